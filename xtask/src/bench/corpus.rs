//! The groups that run the corpus: on the reference, at ten times its size, and with `--cmd`.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use serde_json::Value;
use walkdir::WalkDir;

use super::race::Job;
use super::setup::Bench;
use super::table::{Table, peak, time};
use crate::checkout::Home;

const COPIES: usize = 10;

/// The program that the harness runs after a stop with neither output nor a twin.
const TRIVIAL: &str = "fn main\n  out 1\n";

/// `$1` is `zhaba` and `$2` the number of jobs. Only a program with input pays for a shell.
const XARGS: &str = r#"xargs -0 -r -n 1 -P "$2" "$1" <plain
first=$?
xargs -0 -r -n 2 -P "$2" sh -c 'exec "$0" "$1" <"$2"' "$1" <fed
second=$?
exit $((first > second ? first : second))"#;

/// The status of `xargs` when it ran every command, and some ended with an error of their own.
const SOME_STOPPED: i32 = 123;

/// A run of the harness, which succeeds only if every case does.
fn harness(bench: &Bench, arguments: impl FnOnce(&mut Command) -> &mut Command) -> Job {
    let mut command = Command::new(bench.binary("zhaba-conformance"));
    arguments(command.args(["run", "--jobs", &bench.jobs.to_string()]));
    Job::including(command, " passed, 0 failed")
}

pub fn whole(bench: &Bench) -> Result<Table> {
    let cost = bench.race(&[harness(bench, |command| command)])?[0];
    let mut table = Table::new(&["On the reference", "Time", "Peak"]);
    table.row("the whole corpus", [time(cost), peak(cost)]);
    Ok(table)
}

pub fn tenfold(bench: &Bench) -> Result<Table> {
    let (cases, large) = (Home::of(&zhaba::Zhaba).cases, bench.scratch().join("tenfold"));
    for copy in 0..COPIES {
        copy_tree(&cases, &large.join(copy.to_string()))?;
    }
    let jobs = [large.join("0"), large]
        .map(|folder| harness(bench, |command| command.arg("--cases").arg(folder)));
    let names = ["the corpus".to_owned(), format!("{COPIES} copies of it")];
    Ok(Table::against_first("With `--cases`", &names, &bench.race(&jobs)?))
}

fn copy_tree(from: &Path, to: &Path) -> Result<()> {
    for entry in WalkDir::new(from) {
        let entry = entry?;
        let target = to.join(entry.path().strip_prefix(from)?);
        if entry.file_type().is_dir() {
            fs::create_dir_all(target)?;
        } else {
            fs::copy(entry.path(), target).with_context(|| entry.path().display().to_string())?;
        }
    }
    Ok(())
}

pub fn command(bench: &Bench) -> Result<Table> {
    let runs = Runs::export(bench)?;
    bench.write("plain", runs.plain.join("\0"))?;
    bench.write("fed", runs.fed.concat().join("\0"))?;
    let zhaba = bench.binary("zhaba");
    let mut shell = Command::new("sh");
    shell.args(["-c", XARGS, "sh"]).arg(&zhaba).arg(bench.jobs.to_string());
    // Parallel runs mix their output, and that of a twin is unknown. So only characters are counted.
    let expected = census(&runs.output);
    let xargs = Job::new(shell, "the output of every case", move |ending| {
        let found = census(&ending.stdout);
        matches!(ending.status, Some(0 | SOME_STOPPED))
            && found.iter().zip(expected).all(|(&found, expected)| found >= expected)
    });
    let line = format!("{} {{file}}", shlex::try_quote(&zhaba.to_string_lossy())?);
    let jobs = [xargs, harness(bench, |command| command.args(["--cmd", &line]))];
    let names = ["`xargs -P`".to_owned(), "`run --cmd 'zhaba {file}'`".to_owned()];
    let work = format!("{} runs of `zhaba`", runs.plain.len() + runs.fed.len());
    Ok(Table::against_first(&work, &names, &bench.race(&jobs)?))
}

/// How often each ASCII character but the carriage return occurs.
fn census(text: &str) -> [usize; 128] {
    let mut counts = [0; 128];
    for byte in text.bytes().filter(|&byte| byte.is_ascii() && byte != b'\r') {
        counts[usize::from(byte)] += 1;
    }
    counts
}

/// The runs that the harness makes under `--cmd`, by paths from the scratch folder.
#[derive(Default)]
struct Runs {
    plain: Vec<String>,
    /// Programs with their input.
    fed: Vec<[String; 2]>,
    /// All that the cases print.
    output: String,
}

impl Runs {
    fn export(bench: &Bench) -> Result<Runs> {
        let mut export = Command::new(bench.binary("zhaba-conformance"));
        export.args(["export", "export"]);
        Job::including(export, "exported").run(bench.scratch())?;
        bench.write("trivial.zh", TRIVIAL)?;
        let read = |path: &str| fs::read(bench.scratch().join(path)).context(path.to_owned());
        let manifest: Value = serde_json::from_slice(&read("export/manifest.json")?)?;
        let cases = manifest["cases"].as_array().context("the manifest has no cases")?;
        let mut runs = Runs::default();
        // `--cmd` skips these.
        for case in cases.iter().filter(|case| case["outcome"] != "undefined") {
            let path = |key: &str| Some(format!("export/{}", case[key].as_str()?));
            let required = |key| path(key).with_context(|| format!("a case has no `{key}`"));
            let (stdin, output) = (required("stdin")?, read(&required("stdout")?)?);
            let (twin, has_input) = (path("twin"), !read(&stdin)?.is_empty());
            if twin.is_none() && output.is_empty() && case["outcome"] != "finished" {
                runs.plain.push("trivial.zh".into());
            }
            for file in [required("file")?].into_iter().chain(twin) {
                if has_input {
                    runs.fed.push([file, stdin.clone()]);
                } else {
                    runs.plain.push(file);
                }
            }
            runs.output += &String::from_utf8_lossy(&output);
        }
        Ok(runs)
    }
}
