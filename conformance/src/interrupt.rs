//! Ctrl-C, and the signals with which CI services cancel a job.
//!
//! Children run in groups of their own, where the terminal's signal does not reach them. So the
//! harness must outlive the signal, to stop them and to write its reports.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::process;

static REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on a signal asks the run to stop, and does not end the process.
pub(crate) fn catch() -> io::Result<()> {
    let mut signals = vec![SIGINT, SIGTERM];
    signals.extend(process::hang_up_signal());
    for &signal in &signals {
        signal_hook::flag::register(signal, Arc::clone(&REQUESTED))?;
    }
    process::wake_on(&signals)
}

/// Whether such a signal has come.
pub(crate) fn requested() -> bool {
    REQUESTED.load(Ordering::SeqCst)
}
