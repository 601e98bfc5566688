//! `cargo xtask bench`: measures the release binaries side by side, and prints Markdown tables.
//!
//! A time is the least of several runs, from the start of a process to its end. Every run's output
//! is checked, so a wrong program gives no figure.

mod corpus;
mod meter;
mod programs;
mod race;
mod table;

use std::env::{self, consts::EXE_SUFFIX};
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, thread};

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, ValueEnum, value_parser};
use serde_json::Value;
use tempfile::TempDir;

use meter::Cost;
use race::Job;
use table::Table;

#[derive(Args)]
#[command(after_help = "To compare with the original implementation, set ZHABA_ORIGINAL to its \
                        binary and ZHABA_ORIGINAL_STD to the folder of its library.")]
pub struct BenchArgs {
    /// Only these groups of rows
    #[arg(value_name = "GROUP")]
    groups: Vec<Group>,
    /// Measure the binaries in this folder, and build none
    #[arg(long, value_name = "DIR")]
    bin_dir: Option<PathBuf>,
    /// Run each command this many times [default: 2 to 30, more for quicker ones]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    runs: Option<u32>,
    /// Act as the meter of `command`, and write the figures to this file.
    #[arg(long, hide = true)]
    meter: Option<PathBuf>,
    #[arg(last = true, hide = true, requires = "meter")]
    command: Vec<OsString>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Group {
    /// The programs in interpreter/programs/bench
    Programs,
    /// Hello world, interpreted and through C
    Hello,
    /// The whole corpus on the reference
    Corpus,
    /// The harness with --cmd, against xargs
    Cmd,
    /// Checking 5,000 and 50,000 lines
    Check,
    /// The corpus against ten copies of it
    Tenfold,
    /// A loop that calls, allocates and frees
    Memory,
}

impl Group {
    fn measure(self, bench: &Bench) -> Result<Table> {
        match self {
            Group::Programs => programs::programs(bench),
            Group::Hello => programs::hello(bench),
            Group::Corpus => corpus::whole(bench),
            Group::Cmd => corpus::command(bench),
            Group::Check => programs::check(bench),
            Group::Tenfold => corpus::tenfold(bench),
            Group::Memory => programs::memory(bench),
        }
    }
}

/// Gives whether every group could be measured.
pub fn run(checkout: &Path, args: &BenchArgs) -> Result<bool> {
    if let Some(report) = &args.meter {
        return meter::serve(&args.command, report).map(|()| true);
    }
    let bench = Bench::new(checkout, args)?;
    let mut stdout = io::stdout();
    writeln!(stdout, "Least wall time and highest peak memory, with {} jobs.", bench.jobs)?;
    if bench.original.is_none() {
        eprintln!("note: set ZHABA_ORIGINAL and ZHABA_ORIGINAL_STD to compare with the original");
    }
    let mut all_measured = true;
    for group in if args.groups.is_empty() { Group::value_variants() } else { &args.groups } {
        match group.measure(&bench) {
            Ok(table) => write!(stdout, "\n{table}")?,
            Err(error) => {
                eprintln!("\nerror: {error:#}");
                all_measured = false;
            }
        }
    }
    Ok(all_measured)
}

/// What the groups share.
struct Bench<'a> {
    checkout: &'a Path,
    bin_dir: PathBuf,
    /// Its binary and its library.
    original: Option<(PathBuf, PathBuf)>,
    jobs: usize,
    runs: Option<u32>,
    /// Every command runs here, since the original leaves files where it runs.
    scratch: TempDir,
}

impl Bench<'_> {
    fn new<'a>(checkout: &'a Path, args: &BenchArgs) -> Result<Bench<'a>> {
        let original = match (setting("ZHABA_ORIGINAL")?, setting("ZHABA_ORIGINAL_STD")?) {
            (Some(binary), Some(library)) => Some((binary, library)),
            (None, None) => None,
            _ => bail!("set both ZHABA_ORIGINAL and ZHABA_ORIGINAL_STD, or neither"),
        };
        let bin_dir = match &args.bin_dir {
            Some(folder) => path::absolute(folder)?,
            None => build(checkout)?,
        };
        let jobs = thread::available_parallelism().map_or(1, usize::from);
        let scratch = tempfile::Builder::new().prefix("zhaba-bench-").tempdir()?;
        Ok(Bench { checkout, bin_dir, original, jobs, runs: args.runs, scratch })
    }

    fn scratch(&self) -> &Path {
        self.scratch.path()
    }

    fn write(&self, name: &str, text: impl AsRef<[u8]>) -> Result<PathBuf> {
        let file = self.scratch().join(name);
        fs::write(&file, text).with_context(|| format!("cannot write {}", file.display()))?;
        Ok(file)
    }

    fn binary(&self, name: &str) -> PathBuf {
        self.bin_dir.join(format!("{name}{EXE_SUFFIX}"))
    }

    fn zhaba(&self, options: &[&str], file: &Path) -> Command {
        let mut command = Command::new(self.binary("zhaba"));
        command.args(options).arg(file);
        command
    }

    fn original(&self, file: &Path, options: &[&str]) -> Option<Command> {
        let (binary, library) = self.original.as_ref()?;
        let mut command = Command::new(binary);
        command.arg(file).args(options).env("zhstd", library);
        Some(command)
    }

    fn race(&self, jobs: &[Job]) -> Result<Vec<Cost>> {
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

/// Builds the release binaries, and gives the folder in which Cargo says that it put them.
fn build(checkout: &Path) -> Result<PathBuf> {
    let built = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
        .args(["build", "--release", "-p", "zhaba", "-p", "zhaba-conformance"])
        .arg("--message-format=json-render-diagnostics")
        .current_dir(checkout)
        .stderr(Stdio::inherit())
        .output()
        .context("cannot start cargo")?;
    ensure!(built.status.success(), "the release build failed");
    let messages = serde_json::Deserializer::from_slice(&built.stdout).into_iter::<Value>();
    let folder = messages
        .flatten()
        .find_map(|message| Some(Path::new(message["executable"].as_str()?).parent()?.to_owned()));
    folder.context("cargo names no binary that it built")
}
