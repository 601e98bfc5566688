//! What makes allowance for a platform fails no correct implementation, and passes no wrong one.

use crate::{Project, TRAPS};

const RUN: &str = "run = ['sh', 'fake.sh', '{file}']\n";

fn verdict(case: &str, printed: &str, settings: &str) -> String {
    let project = Project::new(&[("cases/a.zh", case)], &format!("printf '{printed}'"));
    project.runner(&format!("{RUN}{settings}"));
    project.verdicts().remove(0)
}

#[test]
fn crlf_lets_a_program_print_cr_lf_whether_or_not_line_ends_are_translated() {
    let case = "//@ outcome: finished\n//> a\\r\n//> b\n";
    for (printed, expected) in [
        (r"a\r\nb\n", "pass"),
        (r"a\r\r\nb\r\n", "pass"),
        (r"a\nb\n", "fail"),
        (r"a\r\nb\r\n", "fail"),
        (r"a\r\r\r\nb\r\n", "fail"),
    ] {
        assert_eq!(verdict(case, printed, "crlf = true"), expected, "{printed}");
    }
}

#[test]
fn strip_lets_a_program_print_what_looks_like_noise() {
    let case = "//@ outcome: finished\n//> [info] mine\n//> 1\\r\n";
    for (printed, expected) in [
        (r"[info] mine\n1\r\n", "pass"),
        (r"[info] start\n[info] mine\n1\r\n[info] end\n", "pass"),
        (r"[info] start\r\n[info] mine\r\n1\r\r\n", "pass"),
        (r"[info] start\n1\r\n", "fail"),
        (r"1\r\n[info] mine\n", "fail"),
    ] {
        let settings = "crlf = true\nstrip = '^\\[info\\] .*\\n'";
        assert_eq!(verdict(case, printed, settings), expected, "{printed}");
    }
}

#[test]
fn the_message_of_a_trap_is_no_crash_whatever_the_program_puts_in_it() {
    for (own, before) in [
        ("Segmentation fault", ""),
        ("Traceback (most recent call last):", ""),
        ("x.c:3: error: no", "panic: "),
        ("No space left on device", "panic: "),
    ] {
        let case = format!("{}panic '{own}'\n", TRAPS.1);
        let fake = format!("echo 1; echo '{before}{own}' >&2; exit 3");
        Project::new(&[("cases/a.zh", &case)], &fake).fake(&[]).assert(0, "1 passed");
    }
    let fake = r#"echo 1; echo "$1: line 2: f: not found" >&2; exit 3"#;
    Project::new(&[TRAPS], fake).fake(&[]).assert(0, "1 passed");

    let case = format!("{}panic 'Aborted'\n", TRAPS.1);
    let fake = "echo 1; echo Aborted >&2; echo Segmentation fault >&2; exit 3";
    Project::new(&[("cases/a.zh", &case)], fake).fake(&[]).assert(1, "CRASH");
}

#[test]
fn a_name_that_starts_with_a_dash_is_not_taken_for_an_option() {
    let project = Project::new(&[("cases/-a.zh", "//@ outcome: finished\n//> 1\n")], "");
    let file = "build = ['cp', '{name}', '{stem}.copy']\nrun = ['grep', '-cm1', '', '{stem}.copy']";
    project.runner(file).assert(0, "1 passed");
}
