//! `zhaba --c`: builds the program with a C compiler, in a temporary folder, and runs it.

use crate::children::Children;
use kit::cleanup::{folder, processes};
use kit::command::{Failure, Status, tell};
use std::env::{self, consts::EXE_EXTENSION};
use std::path::{self, Path};
use std::process::{Command, ExitStatus, Stdio};
use std::{fs, io};
use zhaba::{CCompiler, Program};

const ELSEWHERE: &str = "set `TMPDIR` to choose another";

pub fn run(program: &Program) -> Result<Status, Failure> {
    let text = program.c_text();
    let children = Children::new().map_err(|error| failed("catch signals", &error))?;
    let made = path::absolute(env::temp_dir()).and_then(tempfile::tempdir_in);
    let root = made.map_err(|error| unusable(&error))?.keep();
    let ended = build_and_run(&text, &root, &children);
    if children.are_interrupted() {
        processes::kill_marked(&root);
    }
    _ = folder::remove(&root);
    children.finish();

    let status = ended?;
    match status.code() {
        Some(0) => Ok(Status::Finished),
        Some(2) => Ok(Status::Usage),
        Some(3) => Ok(Status::Trap),
        Some(5) => Ok(Status::Limit),
        _ => {
            tell(&format!(
                "the program crashed ({status}); run it without `--c` to find its undefined behaviour\n"
            ));
            Ok(Status::Undefined)
        }
    }
}

fn build_and_run(text: &str, root: &Path, children: &Children) -> Result<ExitStatus, Failure> {
    let source = root.join("program.c");
    let executable = source.with_extension(EXE_EXTENSION);
    fs::write(&source, text).map_err(|error| unusable(&error))?;

    let mut build = CCompiler::from_env().command(&source, &executable);
    let compiler = build.get_program().display().to_string();
    // A compiler that is killed leaves its own temporary files.
    build.env("TMPDIR", root).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped());
    processes::mark(&mut build, root);
    // Without `/proc`, only a group leads to the compiler's own children.
    #[cfg(all(unix, not(target_os = "linux")))]
    std::os::unix::process::CommandExt::process_group(&mut build, 0);
    let built = build.spawn().and_then(|child| children.wait(child)).map_err(|error| {
        failed(&format!("start the C compiler `{compiler}` (set `CC` to choose one)"), &error)
    })?;
    if !built.status.success() {
        let said = String::from_utf8_lossy(&built.stderr);
        let is_full = said.contains("No space left on device");
        let hint =
            if is_full { format!(", as its folder is full; {ELSEWHERE}") } else { "".into() };
        return Err(Failure::Usage(format!(
            "the C compiler `{compiler}` failed ({}){hint}\n{}",
            built.status,
            said.trim_end()
        )));
    }

    // It stays in this process's group, where it may read the terminal.
    let child = Command::new(&executable).spawn().map_err(|error| {
        if folder::forbids_programs(root) {
            return unusable(&io::Error::other("it cannot run programs, as if mounted `noexec`"));
        }
        failed("start the built program", &error)
    })?;
    // Where a running program's file can be removed, even `SIGKILL` leaves no folder behind.
    _ = folder::remove(root);
    Ok(children.wait(child).map_err(Failure::Stream)?.status)
}

fn failed(what: &str, error: &io::Error) -> Failure {
    Failure::Usage(format!("cannot {what}: {error}"))
}

fn unusable(error: &io::Error) -> Failure {
    let folder = env::temp_dir();
    failed(&format!("use the temporary folder {} ({ELSEWHERE})", folder.display()), error)
}
