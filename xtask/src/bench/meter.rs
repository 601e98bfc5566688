//! Takes the time and the peak memory of one process.
//!
//! The kernel counts towards a child's peak what the child held of its parent before `exec`. So
//! each command is started by a fresh copy of this program, the meter, which holds next to nothing.

use std::ffi::OsString;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, io};

use anyhow::{Context, Result, bail};
use wait4::Wait4;

/// What one run took.
#[derive(Clone, Copy)]
pub struct Cost {
    pub time: Duration,
    /// The largest resident set of the process, or of any that it waited for, in bytes.
    pub peak: u64,
}

/// What one run gave.
pub struct Ending {
    /// None after a signal.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// Runs `command` under the meter. Its streams go to files in `scratch`, so no reader slows it.
pub fn measure(command: &Command, scratch: &Path) -> Result<(Cost, Ending)> {
    let [report, stdout, stderr] = ["report", "stdout", "stderr"].map(|name| scratch.join(name));
    let mut meter = Command::new(env::current_exe()?);
    meter.args(["bench", "--meter"]).arg(&report).arg("--");
    meter.arg(command.get_program()).args(command.get_args());
    meter.current_dir(command.get_current_dir().unwrap_or(scratch));
    // The user's own settings would change what is measured.
    meter.env_remove("zhstd").env_remove("CFLAGS");
    meter.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
    meter.stdin(Stdio::null()).stdout(File::create(&stdout)?).stderr(File::create(&stderr)?);
    let measured = meter.status().context("cannot start the meter")?.success();
    let (stdout, stderr) = (text(&stdout)?, text(&stderr)?);
    if !measured {
        bail!("{}", stderr.trim_start_matches("error: ").trim_end());
    }
    let (time, peak, status) = serde_json::from_slice(&fs::read(report)?)?;
    Ok((Cost { time, peak }, Ending { status, stdout, stderr }))
}

fn text(file: &Path) -> io::Result<String> {
    Ok(String::from_utf8_lossy(&fs::read(file)?).replace("\r\n", "\n"))
}

/// The meter's side: runs the command in `words`, and writes what it took to `report`.
pub fn serve(words: &[OsString], report: &Path) -> Result<()> {
    let (program, arguments) = words.split_first().context("the meter needs a command")?;
    let mut command = Command::new(program);
    command.args(arguments);
    // To name a group makes `spawn` fork. Otherwise the child would share all the meter's pages,
    // and the megabytes of its code would hide the peak of a small program.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::gid(&mut command, rustix::process::getegid().as_raw());
    let start = Instant::now();
    let child = command.spawn().with_context(|| format!("cannot start `{}`", program.display()));
    let used = child?.wait4()?;
    let figures = (start.elapsed(), used.rusage.maxrss, used.status.code());
    Ok(fs::write(report, serde_json::to_vec(&figures)?)?)
}
