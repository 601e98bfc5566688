//! `cargo xtask mutants`: how many wrong interpreters the corpus would certify.
//! `docs/mutation.md` gives the method.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::{Args, FromArgMatches};
use harness::cli::catalog::Cases;
use harness::cli::export::ExportArgs;

use crate::checkout::{self, Home, LanguageArg};

/// The phases that are mutated. Hints and text forms only feed messages.
const MUTATED: [&str; 3] = ["check/**/*.rs", "lower/**/*.rs", "machine/**/*.rs"];
const SPARED: [&str; 2] = ["**/hints.rs", "**/print.rs"];
/// So does the recording of applied rules.
const FLAGS: [&str; 7] = [
    "--skip-calls=apply",
    "--skip-calls=apply_if",
    "--skip-calls=apply_when",
    "--skip-calls=add_if",
    "--skip-calls=note_if",
    "--skip-calls=note",
    "--colors=never",
];

#[derive(Args)]
pub struct MutantsArgs {
    /// Chooses the order of the mutants
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// How many to pass over, so that a sample shares none with an earlier one
    #[arg(long, value_name = "N", default_value_t = 0)]
    skip: usize,
    /// How many to try
    #[arg(long, value_name = "N", default_value_t = 100)]
    count: usize,
    /// Try the survivors of the last run again, instead of a sample
    #[arg(long, conflicts_with_all = ["seed", "skip", "count"])]
    survivors: bool,
    #[command(flatten)]
    language: LanguageArg,
}

/// Tries a sample, and prints its score. The results are in `target/mutation/NAME/mutants.out`.
pub fn run(args: &MutantsArgs) -> Result<()> {
    let home = &args.language.home()?;
    let name = home.description.name;
    let folder = checkout::root().join("target/mutation").join(name);
    let results = |kind: &str| -> Result<Vec<String>> {
        let path = folder.join(format!("mutants.out/{kind}.txt"));
        let text =
            fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
        Ok(text.lines().map(String::from).collect())
    };
    let sample = if args.survivors { results("missed")? } else { sample(home, args)? };
    ensure!(!sample.is_empty(), "there is no mutant to try");
    fs::create_dir_all(&folder)?;
    let exported = tempfile::tempdir_in(&folder)?;
    export(name, exported.path()).context("cannot export the corpus")?;

    let mut command = cargo_mutants(home);
    command.args(sample.iter().map(|name| format!("--re=^{}$", literal(name))));
    command
        .args([
            "--profile=mutants",
            "--gitignore=true",
            "--cap-lints=true",
            "--timeout=600",
            "--output",
        ])
        .arg(&folder);
    command.args(["--cargo-arg=--lib", "--", "--", "--ignored", "passes_the_exported_corpus"]);
    let status = command.env(kit::third_party::FOLDER_VARIABLE, exported.path()).status()?;
    // 2 and 3 say that some mutants survived or hung.
    ensure!(matches!(status.code(), Some(0 | 2 | 3)), "`cargo mutants` failed ({status})");

    // cargo-mutants tries every deletion of a struct's field, whatever it is asked for.
    let count = |kind: &str| {
        results(kind).map(|names| names.iter().filter(|name| sample.contains(name)).count())
    };
    let killed = count("caught")? + count("timeout")?;
    let built = killed + count("missed")?;
    ensure!(built > 0, "none of these mutants builds; try more with `--count`");
    println!(
        "killed {killed} of the {built} mutants that build ({:.1}%)",
        100.0 * killed as f64 / built as f64
    );
    Ok(())
}

/// Exports the checkout's cases from this process. The suite's own binary would be a second build
/// of every crate, since it has other features.
fn export(language: &str, folder: &Path) -> Result<()> {
    let words = ["export".as_ref(), "--language".as_ref(), language.as_ref(), folder.as_os_str()];
    let matches = ExportArgs::augment_args(clap::Command::new("export")).get_matches_from(words);
    let cases = |language| Cases::Folder(Home::of(language).cases);
    let catalog = zhaba_conformance::catalog("cargo xtask conformance", cases);
    Ok(ExportArgs::from_arg_matches(&matches)?.execute(&catalog)?)
}

fn cargo_mutants(home: &Home) -> Command {
    let mut command = checkout::cargo();
    command
        .args(["mutants", "--package", &home.package])
        .args(FLAGS)
        .env_remove("CARGO_TARGET_DIR");
    command.args(MUTATED.map(|files| format!("--file={}/src/{files}", home.folder)));
    command.args(SPARED.map(|files| format!("--exclude={}/src/{files}", home.folder)));
    command
}

fn sample(home: &Home, args: &MutantsArgs) -> Result<Vec<String>> {
    let listed = cargo_mutants(home).arg("--list").output().context("cannot start `cargo`")?;
    ensure!(
        listed.status.success(),
        "`cargo mutants --list` failed; if it is missing, get it with `cargo install --locked cargo-mutants`\n{}",
        String::from_utf8_lossy(&listed.stderr)
    );
    let names: Vec<String> = String::from_utf8(listed.stdout)?.lines().map(String::from).collect();
    println!("there are {} mutants", names.len());
    Ok(shuffled(names, args.seed).into_iter().skip(args.skip).take(args.count).collect())
}

/// Sorts by a hash that is the same on every machine: FNV-1a, with its high bits folded in.
fn shuffled(mut names: Vec<String>, seed: u64) -> Vec<String> {
    let mix =
        |hash: u64, byte: u8| (hash ^ hash >> 32 ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    names.sort_by_cached_key(|name| name.bytes().chain(seed.to_le_bytes()).fold(seed, mix));
    names
}

/// A regular expression that matches just this text.
fn literal(text: &str) -> String {
    let escape = |it: char| {
        if it.is_ascii_punctuation() { format!("\\x{:02x}", it as u8) } else { it.to_string() }
    };
    text.chars().map(escape).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_depends_on_the_seed_alone() {
        let names: Vec<String> = (0..50).map(|line| format!("a.rs:{line}")).collect();
        let reversed: Vec<String> = names.iter().rev().cloned().collect();
        assert_eq!(shuffled(names.clone(), 1), shuffled(reversed, 1));
        assert_ne!(shuffled(names.clone(), 1), shuffled(names, 2));
    }
}
