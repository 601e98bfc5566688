//! Ctrl-C, the signals with which CI services cancel a job, and all others that would end a run.
//!
//! Children run in groups of their own, where the terminal's signal does not reach them. So the
//! harness must outlive the signal, to stop them and to write its reports.

pub(crate) use system::*;

#[cfg(unix)]
mod system {
    use std::io::{self, PipeReader};
    use std::sync::OnceLock;

    use kit::cleanup::signals;
    use signal_hook::consts::{SIGINT, SIGTERM};

    static WAKER: OnceLock<PipeReader> = OnceLock::new();

    /// From now on a signal asks the run to stop, and does not end the process.
    pub(crate) fn catch() -> io::Result<()> {
        let (reader, writer) = io::pipe()?;
        if WAKER.set(reader).is_err() {
            return Ok(());
        }
        let mut writer = Some(writer);
        // A script's background job starts with `SIGINT` ignored, and may be sent one all the same.
        signals::catch(&[SIGINT, SIGTERM], move || drop(writer.take()))
    }

    /// Whether such a signal has come.
    pub(crate) fn requested() -> bool {
        signals::caught().is_some()
    }

    /// A pipe that ends when such a signal comes, and so wakes every thread.
    pub(crate) fn waker() -> Option<&'static PipeReader> {
        WAKER.get()
    }

    /// From now on a file that grows past `ulimit -f` gives an error.
    pub(crate) fn survive_size_limit() {
        // If this fails, such a write ends the process, and nothing else changes.
        _ = signals::survive_size_limit();
    }
}

#[cfg(windows)]
mod system {
    use std::io;
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::sync::{Arc, LazyLock};

    use signal_hook::consts::{SIGBREAK, SIGINT, SIGTERM};

    static REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

    pub(crate) fn catch() -> io::Result<()> {
        for signal in [SIGINT, SIGTERM, SIGBREAK] {
            signal_hook::flag::register(signal, Arc::clone(&REQUESTED))?;
        }
        Ok(())
    }

    pub(crate) fn requested() -> bool {
        REQUESTED.load(Ordering::SeqCst)
    }

    pub(crate) fn survive_size_limit() {}
}
