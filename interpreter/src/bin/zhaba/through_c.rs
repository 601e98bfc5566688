//! `zhaba --c`: builds the program with a C compiler, in a temporary folder, and runs it.

use kit::command::{Failure, Status, tell};
use std::env::consts::EXE_EXTENSION;
use std::fs;
use std::process::{Command, Stdio};
use zhaba::{CCompiler, Program};

pub fn run(program: &Program) -> Result<Status, Failure> {
    let failed =
        |what: &str, error: std::io::Error| Failure::Usage(format!("cannot {what}: {error}"));
    let folder = tempfile::tempdir().map_err(|error| failed("make a temporary folder", error))?;
    let source = folder.path().join("program.c");
    let executable = source.with_extension(EXE_EXTENSION);
    fs::write(&source, program.c_text()).map_err(|error| failed("write the C file", error))?;

    let mut build = CCompiler::from_env().command(&source, &executable);
    let compiler = build.get_program().display().to_string();
    let built = build.stdin(Stdio::null()).output();
    let built = built.map_err(|error| {
        failed(&format!("start the C compiler `{compiler}` (set `CC` to choose one)"), error)
    })?;
    if !built.status.success() {
        let said = String::from_utf8_lossy(&built.stderr);
        return Err(Failure::Usage(format!(
            "the C compiler `{compiler}` failed ({})\n{}",
            built.status,
            said.trim_end()
        )));
    }

    let mut child = Command::new(&executable)
        .spawn()
        .map_err(|error| failed("start the built program", error))?;
    // Where a running program's file can be removed, an interrupted run leaves nothing behind.
    _ = fs::remove_dir_all(folder.path());
    let status = child.wait().map_err(Failure::Stream)?;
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
