//! The emitted C gives no compiler a reason to warn. `c_corpus` holds the corpus to that too.

use crate::support::Folder;
use std::process::Command;

const STRICT: [&str; 4] = ["-Wall", "-Wextra", "-pedantic", "-Werror"];

/// Strings and a name on both sides of the longest literal that C promises.
fn long_texts() -> String {
    let name = "f".repeat(5000);
    let outs = [4094, 4095, 4096].map(|length| format!("  out '{}'\n", "?".repeat(length)));
    let mixed = "é\\\\ \"??/".repeat(1000);
    format!("fn int {name}: ? fls: <<< 1\nfn main\n{}  out '{mixed}'\n  {name}()\n", outs.concat())
}

fn builds_cleanly_and_agrees(compiler: &str) {
    if Command::new(compiler).arg("--version").output().is_err() {
        return eprintln!("skipped: there is no `{compiler}`");
    }
    let sample = include_str!("../../programs/std-sorting.zh");
    let (texts, long) = (long_texts(), crate::through_c::long_program(150));
    for program in [include_str!("odd.zh"), &texts, &long, sample, "fn main: x := 1"] {
        let folder = Folder::with(program);
        let reference = folder.run(&["a.zh"]);
        let text = folder.run(&["a.zh", "--emit", "c"]).stdout;
        let folder = folder.and("a.c", text);
        for flags in [&["-std=c11", "-O2"][..], &["-O0"]] {
            let mut build = Command::new(compiler);
            build.args(STRICT).args(flags).arg("a.c").current_dir(folder.0.path());
            let built = build.output().unwrap();
            assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
            let mut run = Command::new(folder.0.path().join("a.out"));
            let ran = run.output().unwrap();
            assert_eq!(ran.status.code(), Some(reference.status), "{}", reference.stderr);
            assert_eq!(ran.stdout, reference.stdout.as_bytes());
        }
    }
}

#[test]
fn gcc_has_no_warning() {
    builds_cleanly_and_agrees("gcc");
}

#[test]
fn clang_has_no_warning() {
    builds_cleanly_and_agrees("clang");
}
