//! `cargo xtask bench`: measures the release binaries side by side, and prints Markdown tables.
//!
//! A time is the least of several runs, from the start of a process to its end. Every run's output
//! is checked, so a wrong program gives no figure.

mod c_build;
mod corpus;
mod language;
mod lua;
mod meter;
mod programs;
mod race;
mod setup;
mod table;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{self, PathBuf};

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum, value_parser};

use crate::checkout::{LanguageArg, build_release};
use setup::Bench;
use table::Table;

#[derive(Args)]
#[command(after_help = "To compare with an original implementation, set NAME_ORIGINAL to its \
                        command, and for Zhaba-script ZHABA_ORIGINAL_STD to the folder of its library.")]
pub struct BenchArgs {
    /// Only these groups of rows
    #[arg(value_name = "GROUP")]
    groups: Vec<Group>,
    #[command(flatten)]
    language: LanguageArg,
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

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Group {
    /// The programs in the reference's programs/bench; the other groups are Zhaba-script's alone
    Programs,
    /// Those of them that have a twin in Lua, beside Lua 5.4
    Lua,
    /// Hello world, interpreted and through C
    Hello,
    /// The whole corpus on the reference
    Corpus,
    /// The harness with --cmd, against xargs
    Cmd,
    /// Checking 5,000 and 50,000 lines
    Check,
    /// Building a chain of 500 and of 2,000 branches through C
    Build,
    /// The corpus against ten copies of it
    Tenfold,
    /// A loop that calls, allocates and frees
    Memory,
}

impl Group {
    fn measure(self, bench: &Bench) -> Result<Table> {
        match self {
            Group::Programs => programs::programs(bench),
            Group::Lua => lua::programs(bench),
            Group::Build => c_build::chains(bench),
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
pub fn run(args: &BenchArgs) -> Result<bool> {
    if let Some(report) = &args.meter {
        return meter::serve(&args.command, report).map(|()| true);
    }
    let homes = args.language.homes();
    let (zhaba, others): (Vec<_>, Vec<_>) =
        homes.iter().partition(|it| it.description.name == "zhaba");
    let groups = if args.groups.is_empty() { Group::value_variants() } else { &args.groups };
    let has_programs = groups.contains(&Group::Programs);
    ensure!(has_programs || !zhaba.is_empty(), "this language has only the group `programs`");
    let bin_dir = match &args.bin_dir {
        Some(folder) => path::absolute(folder)?,
        None => build_release(&homes)?,
    };
    let bench = Bench::new(bin_dir, args.runs)?;
    let mut stdout = io::stdout();
    writeln!(stdout, "Least wall time and highest peak memory, with {} jobs.", bench.jobs)?;
    if !zhaba.is_empty() && bench.original.is_none() {
        eprintln!("note: set ZHABA_ORIGINAL and ZHABA_ORIGINAL_STD to compare with the original");
    }
    let of_zhaba = zhaba.iter().flat_map(|_| groups).map(|group| group.measure(&bench));
    let of_others =
        others.iter().filter(|_| has_programs).map(|home| language::programs(&bench, home));
    let mut all_measured = true;
    for table in of_zhaba.chain(of_others) {
        match table {
            Ok(table) => write!(stdout, "\n{table}")?,
            Err(error) => {
                eprintln!("\nerror: {error:#}");
                all_measured = false;
            }
        }
    }
    Ok(all_measured)
}
