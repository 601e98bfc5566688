//! The built-in runner `c` with compilers that are missing or broken. `c_corpus` uses a real one.

use crate::support::{ANSWER, Exit, rejected};
use crate::{Project, assert_one_error};

fn run(project: &Project, compiler: &str) -> Exit {
    Exit::of(project.command(&["--runner", "c"]).env("CC", compiler))
}

#[test]
fn a_missing_compiler_is_one_error() {
    let project = Project::new(&[("cases/a.zh", ANSWER), ("cases/b.zh", ANSWER)], "");
    assert_one_error(&run(&project, "no-such-cc"), "(set `CC` to choose one): cannot start `no-");
}

#[test]
fn a_failed_build_is_a_crash_whatever_its_status() {
    for fake in ["exit 1", "exit 3", "exit 0"] {
        let project = Project::new(&[("cases/a.zh", ANSWER), ("cases/b.zh", &rejected())], fake);
        run(&project, "sh fake.sh").assert(1, "0 passed, 2 failed");
        assert!(project.field("command")[0].contains("CC='sh fake.sh' "), "{fake}");
        assert_eq!(project.verdicts(), ["crash", "crash"], "{fake}");
    }
}
