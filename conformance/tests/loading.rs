//! Which files of a folder are cases, what each is given, and the bounds of the reference.

mod support;

use std::io;
use std::sync::Mutex;
use std::time::Duration;

use support::{Cases, Exit, harness};
use zhaba_conformance::{Corpus, Observation, Options, Outcome, Program, Reference, Runner};

const CASE: &str = "//@ outcome: finished\n";

fn list(files: &[(&str, &str)], filters: &[&str]) -> Exit {
    let cases = Cases::new(files);
    Exit::of(harness().current_dir(cases.root()).args(["list", "--cases", "."]).args(filters))
}

/// Rejects every program, and keeps it.
struct Collector(Mutex<Vec<Program>>);

impl Runner for Collector {
    fn name(&self) -> &str {
        "collector"
    }

    fn run(&self, program: &Program, _: Duration) -> io::Result<Observation> {
        self.0.lock().unwrap().push(program.clone());
        Ok(Observation::new(Outcome::Rejected, []))
    }
}

/// The helpers of each run of the file `a.zh`.
fn helpers(files: &[(&str, &str)]) -> Vec<Vec<String>> {
    let collector = Collector(Mutex::default());
    Corpus::load(Cases::new(files).root()).unwrap().run(&collector, &Options::default()).unwrap();
    let runs = collector.0.into_inner().unwrap().into_iter().filter(|it| it.name == "a.zh");
    runs.map(|program| program.modules.into_keys().collect()).collect()
}

#[test]
fn cases_are_sorted_by_id_and_selected_by_any_filter() {
    let files = [("b/x.zh", CASE), ("a/x-y.zh", CASE), ("a/x.zh", CASE), ("c.zh", CASE)];
    let listed = list(&files, &["b/", "a/x"]).text;
    let ids: Vec<_> = listed.lines().filter_map(|line| line.split('\t').next()).collect();
    assert_eq!(ids, ["a/x", "a/x-y", "b/x"]);
}

#[test]
fn each_filter_must_match_a_case() {
    let files = [("a.zh", "//@ outcome: finished\nuse lib"), ("lib.zh", "")];
    list(&files, &["a", "lib"]).assert(2, "`lib` matches no case");
}

#[test]
fn a_stop_needs_its_code_or_kind() {
    list(&[("a.zh", "//@ outcome: trap")], &[]).assert(2, "a.zh:1: `trap` is not an outcome");
}

#[test]
fn a_case_gets_the_helpers_that_it_reaches_and_no_other_case() {
    let files = [
        ("m/a.zh", "//@ outcome: finished\nuse 'sub/one'\nuse std\nuse b"),
        ("m/b.zh", "//@ outcome: finished\nuse other"),
        ("m/sub/one.zh", "use '../two.zh'"),
        ("m/two.zh", "use 'sub/one'\nuse a"),
        ("m/other.zh", ""),
    ];
    assert_eq!(helpers(&files), [["sub/one.zh", "two.zh"]]);
}

#[test]
fn a_faulty_line_does_not_hide_the_helpers_of_the_twin() {
    let files = [("a.zh", "//@ outcome: rejected E1\n/* //~\nuse lib"), ("lib.zh", "")];
    assert_eq!(helpers(&files), [["lib.zh"], ["lib.zh"]]);
}

#[test]
fn a_forgotten_header_cannot_hide_a_case() {
    let files = [
        ("a.zh", "//@ outcome: finished\nuse marked"),
        ("marked.zh", "fn main\n  out 1 //> 1"),
        ("ping.zh", "use pong"),
        ("pong.zh", "use ping"),
    ];
    let exit = list(&files, &[]);
    exit.assert(2, "marked.zh:2: this file has a `//>` or `//~` marker but no `//@ outcome:`");
    exit.assert(2, "ping.zh:1: this file has no `//@` line, so it is a helper module, but no case");
    exit.assert(2, "pong.zh:1: this file has no `//@` line");
}

#[test]
fn a_filter_leaves_out_malformed_files_but_not_the_users_of_a_helper() {
    let files = [("bad.zh", "//@ bad\nuse 'x/lib'"), ("x/lib.zh", ""), ("x/a.zh", CASE)];
    assert_eq!(list(&files, &["x/"]).text, "x/a\tfinished\t\n");
    list(&files, &[]).assert(2, "bad.zh:1: ");
}

fn on_reference(source: &str) -> Observation {
    Reference::default().run(&Program::new("a.zh", source), Duration::MAX).unwrap()
}

#[test]
fn an_endless_loop_meets_the_step_limit() {
    let observation = on_reference("fn main\n  @ true\n    x := 1\n");
    assert_eq!(observation.outcome, Outcome::Limit);
    assert!(observation.message.contains("limit.steps"));
}

#[test]
fn endless_output_is_cut_off() {
    let observation = on_reference("fn main\n  @ true\n    out 1234567890\n");
    assert_eq!((observation.outcome, observation.output.len()), (Outcome::Limit, 1 << 20));
}
