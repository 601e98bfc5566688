//! Files as people save them, and seeded properties of damaged input: never a panic or a hang.

mod damage;
mod languages;
mod parsers;
mod programs;
mod saved_files;
#[path = "../support/mod.rs"]
mod support;

use support::{Cases, Exit, harness};

/// A case with every directive that a finishing case needs, and its snapshot.
const CASE: &str = "// Doubles a number.\n//@ rules: io.print\n//@ outcome: finished\n\
                    //@ stdin: 21\\n\nfn main\n  out(2 * in_i64())  //> 42\n";
const SNAPSHOT: &str = "---\nsource: a\n---\noutcome: finished\noutput:\n> 42\nend\n";

/// A folder with that case as `a`.
fn project() -> Cases {
    Cases::new(&[("a.zh", CASE), ("a.snap", SNAPSHOT)])
}

/// The harness, started in the folder.
fn command(cases: &Cases, args: &[&str]) -> Exit {
    Exit::of(harness().current_dir(cases.root()).args(args))
}
