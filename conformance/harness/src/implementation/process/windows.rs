//! A process in a job object. Windows cannot wait for pipes and processes together, so one thread
//! reads each stream while the caller watches the process.

use std::io::{self, Read};
use std::process::Command;
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::Duration;

use process_wrap::std::{ChildWrapper, CommandWrap, JobObject};

use super::capture::{CHUNK, Capture, End, Failure, interrupted, keep};
use crate::implementation::allowance::Allowance;
use crate::implementation::interrupt;

/// How soon an interruption is seen, or the end of a process whose children hold its pipes.
const GLANCE: Duration = Duration::from_millis(20);

pub(super) fn supervise(command: Command, allowance: &mut Allowance) -> Result<Capture, Failure> {
    let mut child = CommandWrap::from(command).wrap(JobObject).spawn().map_err(Failure::Start)?;
    let (stdout, stderr) = (child.stdout().take(), child.stderr().take());
    let (sender, fitted) = mpsc::channel();
    thread::scope(|scope| {
        let other = sender.clone();
        let stdout = scope.spawn(move || collect(stdout, &other));
        let other = sender.clone();
        let stderr = scope.spawn(move || collect(stderr, &other));
        let end = watch(&mut *child, &fitted, allowance);
        // This closes the pipes, and so ends the readers.
        child.kill()?;
        let (stdout, stderr) = (stdout.join(), stderr.join());
        let end = if fitted.try_iter().all(|fitted| fitted) { end? } else { End::Flooded };
        Ok(Capture { end, stdout: stdout.unwrap_or_default(), stderr: stderr.unwrap_or_default() })
    })
}

fn watch(
    child: &mut dyn ChildWrapper,
    fitted: &mpsc::Receiver<bool>,
    allowance: &mut Allowance,
) -> Result<End, Failure> {
    let mut open = 2;
    loop {
        if interrupt::requested() {
            return Err(interrupted());
        }
        // The job's own `try_wait` would wait for every process in it.
        if let Some(status) = child.inner_mut().try_wait()? {
            return Ok(End::Exited(status));
        }
        let left = allowance.next_wait();
        if left.is_zero() {
            return Ok(End::TimedOut);
        }
        // A process whose pipes have closed is usually about to end.
        match fitted.recv_timeout(if open == 0 {
            Duration::from_millis(1)
        } else {
            GLANCE.min(left)
        }) {
            Ok(true) => open -= 1,
            Ok(false) => return Ok(End::Flooded),
            Err(_) => {}
        }
    }
}

/// Reads a stream until it ends or is too long, and then sends whether it fitted.
fn collect(pipe: Option<impl Read>, fitted: &Sender<bool>) -> Vec<u8> {
    let (mut kept, mut buffer, mut fits) = (Vec::new(), vec![0; CHUNK], true);
    if let Some(mut pipe) = pipe {
        while fits && let Ok(count @ 1..) = pipe.read(&mut buffer) {
            fits = keep(&mut kept, &buffer[..count]);
        }
    }
    _ = fitted.send(fits);
    kept
}
