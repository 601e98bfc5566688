//! Ctrl-C, and the signals with which CI services cancel a job.
//!
//! Children run in groups of their own, where the terminal's signal does not reach them. So the
//! harness must outlive the signal, to stop them and to write its reports.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};

static REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on a signal asks the run to stop, and does not end the process.
pub(crate) fn catch() -> io::Result<()> {
    let signals = [
        Some(SIGINT),
        Some(SIGTERM),
        // The signal of a terminal that closes. Without one, as under `nohup`, it is left alone.
        #[cfg(unix)]
        io::IsTerminal::is_terminal(&io::stderr()).then_some(signal_hook::consts::SIGHUP),
    ];
    for &signal in signals.iter().flatten() {
        signal_hook::flag::register(signal, Arc::clone(&REQUESTED))?;
    }
    #[cfg(unix)]
    {
        let (reader, writer) = io::pipe()?;
        if WAKER.set(reader).is_ok() {
            for &signal in signals.iter().flatten() {
                signal_hook::low_level::pipe::register(signal, writer.try_clone()?)?;
            }
        }
    }
    Ok(())
}

/// Whether such a signal has come.
pub(crate) fn requested() -> bool {
    REQUESTED.load(Ordering::SeqCst)
}

#[cfg(unix)]
static WAKER: std::sync::OnceLock<io::PipeReader> = std::sync::OnceLock::new();

/// What becomes readable when such a signal comes. It is never read, so it wakes every thread.
#[cfg(unix)]
pub(crate) fn waker() -> Option<&'static io::PipeReader> {
    WAKER.get()
}
