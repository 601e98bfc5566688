//! A process as the leader of a group of its own. The calling thread waits in one `poll` for its
//! output, its end, the deadline and an interruption.

use std::io::{self};
use std::mem::MaybeUninit;
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::thread;
use std::time::Duration;

use kit::cleanup::processes::kill_tree;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::{Errno, retry_on_intr};
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, kill_process_group};

use super::capture::{CHUNK, Capture, End, Failure, interrupted, keep};
use crate::implementation::allowance::Allowance;
use crate::implementation::interrupt;

pub(super) fn supervise(
    mut command: Command,
    allowance: &mut Allowance,
) -> Result<Capture, Failure> {
    let mut child = command.process_group(0).spawn().map_err(Failure::Start)?;
    let mut streams = [Stream::new(child.stdout.take()), Stream::new(child.stderr.take())];
    let cut_short = watch(&child, &mut streams, allowance);

    // The leader is not reaped yet, so its id cannot have passed to another process. To kill what
    // has ended already is an error of no interest.
    let leader = Pid::from_child(&child);
    if !matches!(cut_short, Ok(None)) {
        kill_tree(child.id());
    }
    _ = kill_process_group(leader, Signal::KILL);
    let status = child.wait()?;

    let end = cut_short?.unwrap_or(End::Exited(status));
    let [stdout, stderr] = streams.map(|stream| stream.kept);
    Ok(Capture { end, stdout, stderr })
}

struct Stream {
    /// Until its end.
    pipe: Option<OwnedFd>,
    kept: Vec<u8>,
}

impl Stream {
    fn new(pipe: Option<impl Into<OwnedFd>>) -> Stream {
        Stream { pipe: pipe.map(Into::into), kept: Vec::new() }
    }

    /// Takes what `poll` found, and gives whether it fitted.
    fn read(&mut self) -> io::Result<bool> {
        let Some(pipe) = &self.pipe else { return Ok(true) };
        let mut buffer = [MaybeUninit::uninit(); CHUNK];
        match rustix::io::read(pipe, &mut buffer) {
            Ok(([], _)) => self.pipe = None,
            Ok((bytes, _)) => return Ok(keep(&mut self.kept, bytes)),
            Err(Errno::INTR) => {}
            Err(error) => return Err(error.into()),
        }
        Ok(true)
    }
}

/// Collects output until the child has ended, or gives the reason to stop it. The end of the pipes
/// is no guide: the child may close them early, or leave them to a process that outlives it.
fn watch(
    child: &Child,
    streams: &mut [Stream; 2],
    allowance: &mut Allowance,
) -> Result<Option<End>, Failure> {
    let notice = notice_of_end(Pid::from_child(child))?;
    let mut ended = false;
    loop {
        let left = allowance.next_wait();
        let wait = if ended { Duration::ZERO } else { left };
        let [stdout, stderr] = streams.each_ref().map(|stream| stream.pipe.as_ref());
        let sources = [
            stdout.map(AsFd::as_fd),
            stderr.map(AsFd::as_fd),
            Some(notice.as_fd()),
            interrupt::waker().map(AsFd::as_fd),
        ];
        let present = sources.iter().flatten();
        let mut polled: Vec<_> = present.map(|source| PollFd::new(source, PollFlags::IN)).collect();
        let wait = Timespec::try_from(wait).map_err(io::Error::other)?;
        match poll(&mut polled, Some(&wait)) {
            Err(Errno::INTR) => continue,
            result => result.map_err(io::Error::from)?,
        };
        let mut events = polled.iter().map(|polled| !polled.revents().is_empty());
        let [stdout, stderr, end, woken] =
            sources.map(|source| source.is_some() && events.next() == Some(true));

        if woken {
            return Err(interrupted());
        }
        if (stdout && !streams[0].read()?) || (stderr && !streams[1].read()?) {
            return Ok(Some(End::Flooded));
        }
        let drained = streams.iter().all(|stream| stream.pipe.is_none());
        if (end && drained) || (ended && !stdout && !stderr) {
            return Ok(None);
        }
        ended = end;
        if !ended && left.is_zero() {
            return Ok(Some(End::TimedOut));
        }
    }
}

/// Something that becomes readable when the process ends, and does not reap it.
fn notice_of_end(process: Pid) -> io::Result<OwnedFd> {
    // Old kernels and some containers refuse this.
    #[cfg(target_os = "linux")]
    if let Ok(notice) = rustix::process::pidfd_open(process, rustix::process::PidfdFlags::empty()) {
        return Ok(notice);
    }
    notice_from_thread(process)
}

fn notice_from_thread(process: Pid) -> io::Result<OwnedFd> {
    let (reader, writer) = io::pipe()?;
    thread::Builder::new().spawn(move || {
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOWAIT;
        _ = retry_on_intr(|| rustix::process::waitid(WaitId::Pid(process), options));
        drop(writer);
    })?;
    Ok(reader.into())
}

#[cfg(test)]
mod tests {
    use std::process::Stdio;

    use super::*;

    #[test]
    fn the_thread_gives_notice_at_the_end_and_leaves_the_status() {
        let mut command = Command::new("sh");
        let mut child = command.args(["-c", "cat; exit 7"]).stdin(Stdio::piped()).spawn().unwrap();
        let notice = notice_from_thread(Pid::from_child(&child)).unwrap();
        let ready = |wait| poll(&mut [PollFd::new(&notice, PollFlags::IN)], wait).unwrap();
        assert_eq!(ready(Some(&Timespec { tv_sec: 0, tv_nsec: 0 })), 0);
        drop(child.stdin.take());
        assert_eq!(ready(None), 1);
        assert_eq!(child.wait().unwrap().code(), Some(7));
    }
}
