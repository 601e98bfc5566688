//! Finds and kills the processes that descend from a child. Beyond its group, that needs `/proc`.

use std::path::Path;
use std::process::Command;

/// The environment variable by which a process is known after it has left its parent and its group.
const MARK: &str = "CONFORMANCE_FOLDER";

/// Marks the command, and all that it will start, as working for this temporary folder.
pub fn mark(command: &mut Command, folder: &Path) {
    command.env(MARK, folder);
}

/// Kills the processes that are marked with this folder or with one inside it.
#[cfg(not(unix))]
pub fn kill_marked(_: &Path) {}

#[cfg(unix)]
pub use unix::{kill_marked, kill_tree};

#[cfg(unix)]
mod unix {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;
    use std::path::Path;
    use std::time::Duration;
    use std::{fs, thread};

    use rustix::process::{Pid, Signal, kill_process, kill_process_group};

    /// How often to look again for processes that were started meanwhile, or are slow to die.
    const ROUNDS: usize = 200;

    /// Kills the processes that are marked with this folder or with one inside it, and waits until
    /// they are gone.
    pub fn kill_marked(folder: &Path) {
        let is_mark = |setting: &[u8]| {
            let value = setting.strip_prefix(super::MARK.as_bytes());
            let value = value.and_then(|rest| rest.strip_prefix(b"="));
            value.is_some_and(|value| Path::new(OsStr::from_bytes(value)).starts_with(folder))
        };
        for _ in 0..ROUNDS {
            let mut marked = of_each("environ");
            marked.retain(|(_, settings)| settings.split(|&byte| byte == 0).any(is_mark));
            if marked.is_empty() {
                return;
            }
            marked.into_iter().for_each(|(process, _)| kill(process));
            thread::sleep(Duration::from_millis(5));
        }
    }

    /// Kills a child that is not reaped yet, the group that it leads, and all that descend from
    /// either. That finds those that have left the group, as the children of `timeout` do.
    pub fn kill_tree(child: u32) {
        let Ok(leader) = i32::try_from(child) else { return };
        let table = of_each("stat").into_iter().filter_map(|(process, stat)| {
            // The fields are `ID (NAME) STATE PARENT GROUP …`, and a name may hold anything.
            let rest = str::from_utf8(stat.rsplit(|&byte| byte == b')').next()?).ok()?;
            let mut numbers = rest.split_whitespace().skip(1).map(|it| it.parse::<i32>().ok());
            Some((process, numbers.next()??, numbers.next()??))
        });
        let mut others: Vec<_> = table.collect();
        let mut found = vec![leader];
        while let Some(index) =
            others.iter().position(|(_, parent, group)| *group == leader || found.contains(parent))
        {
            found.push(others.swap_remove(index).0);
        }
        found.into_iter().for_each(kill);
        _ = Pid::from_raw(leader).map(|group| kill_process_group(group, Signal::KILL));
    }

    /// To kill what has ended already is an error of no interest.
    fn kill(process: i32) {
        _ = Pid::from_raw(process).map(|process| kill_process(process, Signal::KILL));
    }

    /// The id of each process, with this file of it.
    fn of_each(file: &str) -> Vec<(i32, Vec<u8>)> {
        let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
        let read = |entry: fs::DirEntry| {
            let process = entry.file_name().to_str()?.parse().ok()?;
            Some((process, fs::read(entry.path().join(file)).ok()?))
        };
        entries.filter_map(read).collect()
    }
}
