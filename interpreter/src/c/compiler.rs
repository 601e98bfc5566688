//! The user's C compiler.

use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

/// How to build what [`Program::c_text`](crate::Program::c_text) gives.
#[derive(Clone, Debug)]
pub struct CCompiler {
    /// The program, then its arguments.
    words: Vec<OsString>,
}

impl CCompiler {
    /// The compiler in `CC`, or `cc`, with the flags in `CFLAGS`, or `-O2`. Both are split into
    /// words as a shell would, unless `CC` is the path of a file. No shell is run.
    pub fn from_env() -> CCompiler {
        let variable = |name: &str| env::var_os(name).filter(|value| !value.is_empty());
        let mut words = match variable("CC") {
            Some(path) if Path::new(&path).is_file() => vec![path],
            other => other.map(split).unwrap_or_default(),
        };
        match words.first_mut() {
            // The build runs in a folder of its own.
            Some(path) if Path::new(path).components().count() > 1 => {
                *path = std::path::absolute(&*path).map_or_else(|_| path.clone(), Into::into);
            }
            Some(_) => {}
            None => words.push("cc".into()),
        }
        words.push("-std=c11".into());
        words.extend(split(variable("CFLAGS").unwrap_or_else(|| "-O2".into())));
        CCompiler { words }
    }

    /// The command that builds one C file.
    pub fn command(&self, source: &Path, executable: &Path) -> Command {
        let mut command = Command::new(&self.words[0]);
        command.args(&self.words[1..]).arg(source).arg("-o").arg(executable);
        command
    }
}

fn split(value: OsString) -> Vec<OsString> {
    match value.to_str().and_then(shlex::split) {
        Some(words) => words.into_iter().map(OsString::from).collect(),
        None => vec![value],
    }
}
