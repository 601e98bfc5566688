//! The groups that run one Zhaba-script program: on the reference, through C, and on the original.

use std::env::consts::EXE_EXTENSION;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use super::language::{Benchmark, benchmarks};
use super::race::Job;
use super::setup::Bench;
use super::table::{Table, beside, peak, ratio, time};
use crate::checkout::Home;

const HELLO: &str = "use std\n\nfn main\n  out 'Hello, world!'\n";
const GREETING: &str = "Hello, world!\n";

/// Lines of one function in the generated program, with its call in `main`.
const FUNCTION_LINES: usize = 10;

pub fn programs(bench: &Bench) -> Result<Table> {
    let mut table = Table::new(&[
        "Program",
        "Reference",
        "Peak",
        "Original `--B`",
        "Peak",
        "Speed-up",
        "C at `-O2`",
        "Peak",
        "Reference / C",
    ]);
    for Benchmark { name, text, output } in benchmarks(&Home::of(&zhaba::Zhaba))? {
        let file = bench.write(&format!("{name}.zh"), text)?;
        let mut jobs = vec![
            Job::printing(bench.zhaba(&[], &file), &output),
            Job::printing(Command::new(build_c(bench, &file)?), &output),
        ];
        jobs.extend(bench.original(&file, &["--B", "--pure"]).map(|c| Job::printing(c, &output)));
        let costs = bench.race(&jobs)?;
        let (ours, c) = (costs[0], costs[1]);
        let limit = [time(c), peak(c), ratio(ours, c)];
        table.row(&name, beside(ours, costs.get(2).copied()).into_iter().chain(limit));
    }
    Ok(table)
}

/// Builds our C for `file`, so that its run can be timed alone.
fn build_c(bench: &Bench, file: &Path) -> Result<PathBuf> {
    let emitted = bench.zhaba(&["--emit", "c"], file).env_remove("zhstd").output()?;
    let said = String::from_utf8_lossy(&emitted.stderr);
    anyhow::ensure!(emitted.status.success(), "no C for {}:\n{said}", file.display());
    let (source, executable) = (file.with_extension("c"), file.with_extension(EXE_EXTENSION));
    fs::write(&source, &emitted.stdout)?;
    let mut compiler = zhaba::CCompiler::from_env().command(&source, &executable);
    // The last level counts, whatever `CFLAGS` holds.
    compiler.arg("-O2");
    Job::including(compiler, "").run(bench.scratch())?;
    Ok(executable)
}

pub fn hello(bench: &Bench) -> Result<Table> {
    let file = bench.write("hello.zh", HELLO)?;
    let mut table =
        Table::new(&["Hello world with `use std`", "Ours", "Peak", "Original", "Peak", "Speed-up"]);
    for (name, ours, theirs) in [
        ("interpreted", &[][..], &["--B", "--pure"][..]),
        ("through C", &["--c"], &["--pure", "-r", "./zhaba_tmp"]),
    ] {
        let mut jobs = vec![Job::printing(bench.zhaba(ours, &file), GREETING)];
        jobs.extend(bench.original(&file, theirs).map(|c| Job::including(c, GREETING)));
        let costs = bench.race(&jobs)?;
        table.row(name, beside(costs[0], costs.get(1).copied()));
    }
    Ok(table)
}

pub fn check(bench: &Bench) -> Result<Table> {
    let (mut names, mut jobs) = (Vec::new(), Vec::new());
    for (name, lines) in [("5,000 lines", 5_000), ("50,000 lines", 50_000)] {
        let file = bench.write(&format!("long-{lines}.zh"), long_program(lines))?;
        names.push(name.to_owned());
        jobs.push(Job::printing(bench.zhaba(&["--check"], &file), ""));
    }
    Ok(Table::against_first("`zhaba --check`", &names, &bench.race(&jobs)?))
}

/// Many functions and a long `main` that calls them all, so that both kinds of size grow.
fn long_program(lines: usize) -> String {
    let functions = 1..lines / FUNCTION_LINES;
    let function = |n| {
        format!(
            "fn int step{n} int x\n  total := x * {n} + 1\n  @ i:=0 i<3 i=i+1\n    \
             ? (total + i) % 2 == 0: total = total / 2\n    \\ total = total + (i ^ x)\n  \
             place := &total\n  *place = *place % 1000\n  <<< total\n\n"
        )
    };
    let calls = functions.clone().map(|n| format!("  v{n} := step{n}(v{})\n", n - 1));
    let main = format!("fn main\n  v0 := 1\n{}", calls.collect::<String>());
    // `main` is two lines and the calls, which leaves this many of its share.
    functions.map(function).collect::<String>() + &main + &"  out v0\n".repeat(FUNCTION_LINES - 2)
}

pub fn memory(bench: &Bench) -> Result<Table> {
    let (mut names, mut jobs) = (Vec::new(), Vec::new());
    for (name, turns) in [("100,000 times", 100_000_u64), ("10,000,000 times", 10_000_000)] {
        let text = format!(
            "fn int churn int n\n  block := malloc(8) as intP\n  *block = n\n  value := *block\n  \
             free(block as int)\n  <<< value\n\nfn main\n  total := 0\n  \
             @ i:=1 i<={turns} i=i+1: total = total + churn(i)\n  out total\n"
        );
        let file = bench.write(&format!("churn-{turns}.zh"), text)?;
        let sum = turns * (turns + 1) / 2;
        names.push(name.to_owned());
        jobs.push(Job::printing(bench.zhaba(&[], &file), &format!("{sum}\n")));
    }
    Ok(Table::against_first("Call, allocate and free", &names, &bench.race(&jobs)?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_generated_program_has_the_stated_length() {
        assert_eq!(long_program(5_000).lines().count(), 5_000);
    }
}
