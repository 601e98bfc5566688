//! The benchmarks of any language: on its reference, and on its original.

use std::path::{self, Path};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};

use super::race::Job;
use super::setup::Bench;
use super::table::{Table, beside};
use crate::checkout::Home;
use crate::implemented::sources;

/// In `programs/bench`. Each line is a way to start the original: the words before the file.
const MODES: &str = "original-modes.txt";

/// A program of `programs/bench`.
pub struct Benchmark {
    pub name: String,
    pub text: String,
    pub output: String,
}

pub fn benchmarks(home: &Home) -> Result<Vec<Benchmark>> {
    let mut all = Vec::new();
    for (file, text) in sources(&home.path("programs/bench"), home.description.extension)? {
        let name = file.file_stem().unwrap_or_default().display().to_string();
        all.push(Benchmark { name, text, output: read(&file.with_extension("stdout"))? });
    }
    Ok(all)
}

fn read(file: &Path) -> Result<String> {
    let text =
        fs::read_to_string(file).with_context(|| format!("cannot read {}", file.display()))?;
    Ok(text.replace("\r\n", "\n"))
}

/// The original counts with the quickest of its modes.
pub fn programs(bench: &Bench, home: &Home) -> Result<Table> {
    let language = home.description;
    let (original, modes) =
        (original(language.name)?, read(&home.path("programs/bench").join(MODES))?);
    let mut table =
        Table::new(&[language.title, "Reference", "Peak", "Original", "Peak", "Speed-up"]);
    for Benchmark { name, text, output } in benchmarks(home)? {
        let file = bench.write(&format!("{name}.{}", language.extension), text)?;
        let mut ours = Command::new(bench.binary(language.name));
        ours.arg(&file);
        let mut jobs = vec![Job::printing(ours, &output)];
        if let Some((program, arguments)) = original.split_first() {
            for mode in modes.lines() {
                let mut theirs = Command::new(program);
                theirs.args(arguments).args(mode.split_whitespace()).arg(&file);
                // Its command may have paths from the caller's folder.
                theirs.current_dir(env::current_dir()?);
                jobs.push(Job::including(theirs, &output));
            }
        }
        let costs = bench.race(&jobs)?;
        table.row(&name, beside(costs[0], costs[1..].iter().copied().min_by_key(|it| it.time)));
    }
    Ok(table)
}

/// The words of `NAME_ORIGINAL`, which is the path of a program or a command line. None if unset.
fn original(name: &str) -> Result<Vec<String>> {
    let variable = format!("{}_ORIGINAL", name.to_uppercase());
    let command = env::var(&variable).unwrap_or_default();
    if command.is_empty() {
        eprintln!("note: set {variable} to compare with the original");
    } else if Path::new(&command).is_file() {
        return Ok(vec![path::absolute(command)?.display().to_string()]);
    }
    shlex::split(&command).with_context(|| format!("a quotation in {variable} is not closed"))
}
