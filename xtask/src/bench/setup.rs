//! What the groups of rows share: the binaries, the originals, and a folder to run them in.

use std::env::{self, consts::EXE_SUFFIX};
use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::{fs, thread};

use anyhow::{Context, Result, bail, ensure};
use tempfile::TempDir;

use super::meter::Cost;
use super::race::{self, Job};

pub struct Bench {
    bin_dir: PathBuf,
    /// The binary and the library of Zhaba-script's original.
    pub original: Option<(PathBuf, PathBuf)>,
    pub jobs: usize,
    runs: Option<u32>,
    /// Every command runs here, since the original leaves files where it runs.
    scratch: TempDir,
}

impl Bench {
    pub fn new(bin_dir: PathBuf, runs: Option<u32>) -> Result<Bench> {
        let original = match (setting("ZHABA_ORIGINAL")?, setting("ZHABA_ORIGINAL_STD")?) {
            (Some(binary), Some(library)) => Some((binary, library)),
            (None, None) => None,
            _ => bail!("set both ZHABA_ORIGINAL and ZHABA_ORIGINAL_STD, or neither"),
        };
        let jobs = thread::available_parallelism().map_or(1, usize::from);
        let scratch = tempfile::Builder::new().prefix("zhaba-bench-").tempdir()?;
        Ok(Bench { bin_dir, original, jobs, runs, scratch })
    }

    pub fn scratch(&self) -> &Path {
        self.scratch.path()
    }

    pub fn write(&self, name: &str, text: impl AsRef<[u8]>) -> Result<PathBuf> {
        let file = self.scratch().join(name);
        fs::write(&file, text).with_context(|| format!("cannot write {}", file.display()))?;
        Ok(file)
    }

    pub fn binary(&self, name: &str) -> PathBuf {
        self.bin_dir.join(format!("{name}{EXE_SUFFIX}"))
    }

    pub fn zhaba(&self, options: &[&str], file: &Path) -> Command {
        let mut command = Command::new(self.binary("zhaba"));
        command.args(options).arg(file);
        command
    }

    pub fn original(&self, file: &Path, options: &[&str]) -> Option<Command> {
        let (binary, library) = self.original.as_ref()?;
        let mut command = Command::new(binary);
        command.arg(file).args(options).env("zhstd", library);
        Some(command)
    }

    pub fn race(&self, jobs: &[Job]) -> Result<Vec<Cost>> {
        race::race(jobs, self.runs, self.scratch())
    }
}

/// The path in a variable of the environment, made absolute.
fn setting(name: &str) -> Result<Option<PathBuf>> {
    let Some(value) = env::var_os(name).filter(|value| !value.is_empty()) else { return Ok(None) };
    let path = path::absolute(value)?;
    ensure!(path.exists(), "{name} names {}, which does not exist", path.display());
    Ok(Some(path))
}
