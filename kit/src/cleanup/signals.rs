//! The signals that would end this process before it has cleaned up.

use std::ffi::c_int;
use std::process::{self, Command};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};
use std::{fs, io, thread};

use rustix::process::{Resource, getrlimit};
use signal_hook::iterator::Signals;
use signal_hook::{flag, low_level};

/// The number of the last signal, or 0.
static CAUGHT: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// From now on, such a signal does not end the process. It shows in [`caught`], and `wake` is called
/// on a thread of its own. One that the caller had ignored, as `nohup` does, stays ignored unless it
/// is among `always`.
pub fn catch(always: &[c_int], mut wake: impl FnMut() + Send + 'static) -> io::Result<()> {
    let mut signals = fatal();
    if survive_size_limit()? {
        signals.retain(|&signal| signal != libc::SIGXFSZ);
    }
    let ignored = ignored();
    signals.retain(|signal| always.contains(signal) || (ignored >> (signal - 1)) & 1 == 0);
    let mut arrivals = Signals::new::<[c_int; 0], _>([])?;
    for signal in signals {
        // An emulator may keep some signals for itself.
        if flag::register_usize(signal, Arc::clone(&CAUGHT), signal as usize).is_ok() {
            arrivals.add_signal(signal)?;
        }
    }
    thread::Builder::new().spawn(move || arrivals.forever().for_each(|_| wake()))?;
    Ok(())
}

/// The last signal that was caught.
pub fn caught() -> Option<c_int> {
    Some(CAUGHT.load(Ordering::SeqCst) as c_int).filter(|&signal| signal != 0)
}

/// Ends the process as the signal would have, or else with the status by which a shell tells of it.
pub fn die_by(signal: c_int) -> ! {
    _ = low_level::emulate_default_handler(signal);
    process::exit(128 + signal)
}

/// Makes a write past `ulimit -f` an error and not a death. Gives whether there is such a limit.
pub fn survive_size_limit() -> io::Result<bool> {
    let is_limited = getrlimit(Resource::Fsize).current.is_some();
    if is_limited {
        // Children would inherit an ignored signal, but not a handler.
        flag::register(libc::SIGXFSZ, Arc::default())?;
    }
    Ok(is_limited)
}

/// Those that end a process by default, but for the faults from which it cannot go on.
fn fatal() -> Vec<c_int> {
    use libc::{SIGABRT, SIGALRM, SIGHUP, SIGINT, SIGPROF, SIGQUIT, SIGSYS, SIGTERM, SIGTRAP};
    use libc::{SIGUSR1, SIGUSR2, SIGVTALRM, SIGXCPU, SIGXFSZ};

    let everywhere = [
        SIGHUP, SIGINT, SIGQUIT, SIGTRAP, SIGABRT, SIGUSR1, SIGUSR2, SIGALRM, SIGTERM, SIGXCPU,
        SIGXFSZ, SIGVTALRM, SIGPROF, SIGSYS,
    ];
    let all = everywhere.into_iter();
    #[cfg(target_os = "linux")]
    let all = all
        .chain([libc::SIGIO, libc::SIGPWR, libc::SIGSTKFLT])
        .chain(libc::SIGRTMIN()..=libc::SIGRTMAX());
    all.collect()
}

/// A bit for each signal that is ignored, with the lowest for signal 1.
fn ignored() -> u128 {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()).unwrap_or_else(|| {
        // Without `/proc`, a child shows what it has inherited of the one that matters most.
        let hung_up = Command::new("/bin/sh").args(["-c", "kill -HUP $$"]).status();
        u128::from(hung_up.is_ok_and(|status| status.success())) << (libc::SIGHUP - 1)
    })
}
