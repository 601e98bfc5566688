//! The example programs and the benchmarks print what is recorded beside them.

use std::fs;
use std::path::{Path, PathBuf};

use kit::Language;
use slowrace::Slowrace;

use crate::support::{run, run_with};

/// The programs in a folder of the package.
pub fn programs_in(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let mut programs: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    programs.retain(|path| path.extension().is_some_and(|extension| extension == "sr"));
    programs.sort();
    assert!(!programs.is_empty());
    programs
}

/// Runs a text with the arguments of the program at `path`, and expects that program's output.
fn prints_its_output(path: &Path, text: impl AsRef<[u8]>) {
    println!("{}", path.display());
    let arguments = fs::read_to_string(path.with_extension("args")).unwrap_or_default();
    let words: Vec<&str> = ["a.sr"].into_iter().chain(arguments.lines()).collect();
    run_with(&words, text).prints(&fs::read_to_string(path.with_extension("stdout")).unwrap());
}

#[test]
fn each_example_prints_its_output() {
    for path in programs_in("programs") {
        prints_its_output(&path, fs::read(&path).unwrap());
    }
}

#[test]
fn each_benchmark_prints_its_output() {
    for path in programs_in("programs/bench") {
        prints_its_output(&path, fs::read(&path).unwrap());
    }
}

#[test]
fn the_emitted_tree_is_the_same_program() {
    for path in programs_in("programs") {
        let emitted = run_with(&["--emit", "ast", "a.sr"], fs::read(&path).unwrap());
        prints_its_output(&path, emitted.stdout);
    }
}

#[test]
fn the_trivial_program_prints_one() {
    run(Slowrace.description().trivial).prints("1\n");
}
