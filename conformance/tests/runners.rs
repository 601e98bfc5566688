//! How implementations other than the reference are judged, through the public interface.

mod support;

use std::io;
use std::time::Duration;

use support::{Cases, snapshot};
use zhaba_conformance::Outcome::{Crash, Finished, Limit, Rejected, Timeout, Trap};
use zhaba_conformance::{Corpus, Observation, Options, Outcome, Program, Runner, Verdict};

/// An implementation that is one function, and lacks the feature `threads`.
struct Fake<F>(F);

impl<F: Fn(&Program) -> io::Result<Observation> + Sync> Runner for Fake<F> {
    fn name(&self) -> &str {
        "fake"
    }

    fn run(&self, program: &Program, _: Duration) -> io::Result<Observation> {
        self.0(program)
    }

    fn has_feature(&self, feature: &str) -> bool {
        feature != "threads"
    }
}

/// The verdict of the only case in `files`.
fn verdict(files: &[(&str, &str)], fake: impl Fn(&Program) -> Observation + Sync) -> Verdict {
    let corpus = Corpus::load(Cases::new(files).root()).unwrap();
    let runner = Fake(|program: &Program| Ok(fake(program)));
    let run = corpus.run(&runner, &Options::default()).unwrap();
    let [case] = &run.cases[..] else { panic!("not one case: {run:?}") };
    assert_eq!(run.succeeded(), matches!(case.verdict, Verdict::Pass | Verdict::Skip));
    case.verdict
}

fn always(outcome: Outcome, output: &str) -> impl Fn(&Program) -> Observation {
    move |_| Observation::new(outcome, output)
}

#[test]
fn output_must_match_to_the_byte() {
    let files = [("a.zh", "//@ outcome: finished\n//> 1\n//> 2")];
    assert_eq!(verdict(&files, always(Finished, "1\n2\n")), Verdict::Pass);
    for output in ["", "1\n", "1\n2", "1\n2 \n", "1\r\n2\r\n", "1\n2\n\n", "2\n1\n"] {
        assert_eq!(verdict(&files, always(Finished, output)), Verdict::Fail, "{output:?}");
    }
}

#[test]
fn a_trap_needs_its_outcome_and_output_but_not_its_kind_or_wording() {
    let stored = snapshot("outcome: trap own-kind\noutput:\n> 1\ndiagnostic:\n  our words\n");
    let files = [("a.zh", "//@ outcome: trap own-kind\n//> 1"), ("a.snap", &stored)];
    let other_words = |_: &Program| Observation::new(Trap, "1\n").with_message("their words");
    assert_eq!(verdict(&files, other_words), Verdict::Pass);
    assert_eq!(verdict(&files, always(Trap, "")), Verdict::Fail);
    assert_eq!(verdict(&files, always(Finished, "1\n")), Verdict::Fail);
    assert_eq!(verdict(&files, always(Crash, "1\n")), Verdict::Crash);
}

#[test]
fn a_rejection_counts_only_if_the_twin_finishes() {
    let files = [("a.zh", "//@ outcome: rejected E1\ngood\nbad //~\n")];
    for (case, twin, expected) in [
        (Rejected, Finished, Verdict::Pass),
        (Rejected, Rejected, Verdict::Fail),
        (Rejected, Trap, Verdict::Fail),
        (Rejected, Limit, Verdict::Fail),
        (Rejected, Crash, Verdict::Crash),
        (Rejected, Timeout, Verdict::Timeout),
        (Finished, Finished, Verdict::Fail),
        (Crash, Finished, Verdict::Crash),
        (Timeout, Finished, Verdict::Timeout),
    ] {
        let fake = |program: &Program| match &program.source[..] {
            b"\ngood\n" => Observation::new(twin, "anything"),
            _ => Observation::new(case, ""),
        };
        assert_eq!(verdict(&files, fake), expected, "{case}, and the twin {twin}");
    }
}

#[test]
fn a_stop_without_a_twin_or_output_counts_only_if_something_else_finishes() {
    for (case, stop) in [
        ("//@ outcome: rejected E1\n//@ twin: none, why\nbad //~\n", Rejected),
        ("//@ outcome: trap kind\n", Trap),
    ] {
        let only_this = |program: &Program| {
            Observation::new(if program.name == "a.zh" { stop } else { Finished }, "")
        };
        assert_eq!(verdict(&[("a.zh", case)], only_this), Verdict::Pass);
        assert_eq!(verdict(&[("a.zh", case)], always(stop, "")), Verdict::Fail);
    }
}

#[test]
fn without_predictions_a_finished_case_prints_nothing_or_what_its_snapshot_says() {
    let case = ("a.zh", "//@ outcome: finished");
    assert_eq!(verdict(&[case], always(Finished, "")), Verdict::Pass);
    assert_eq!(verdict(&[case], always(Finished, "1\n")), Verdict::Fail);
    let files = [case, ("a.snap", &snapshot("outcome: finished\noutput:\n> 1\n"))];
    assert_eq!(verdict(&files, always(Finished, "")), Verdict::Fail);
    assert_eq!(verdict(&files, always(Finished, "1\n")), Verdict::Pass);
}

#[test]
fn without_predictions_a_trap_prints_nothing_whatever_its_snapshot_says() {
    let stored = snapshot("outcome: trap kind\noutput:\n> 1\n");
    let files = [("a.zh", "//@ outcome: trap kind"), ("a.snap", &stored)];
    assert_eq!(verdict(&files, always(Trap, "1\n")), Verdict::Fail);
}

#[test]
fn a_case_that_does_not_apply_is_skipped_unrun() {
    for case in ["//@ outcome: undefined null", "//@ outcome: finished\n//@ features: std threads"]
    {
        assert_eq!(verdict(&[("a.zh", case)], |_| panic!("it ran")), Verdict::Skip);
    }
    let files = [("a.zh", "//@ outcome: finished\n//@ features: std")];
    assert_eq!(verdict(&files, always(Finished, "")), Verdict::Pass);
}

#[test]
fn a_runner_gets_the_saved_encoding_and_line_ends_the_helpers_and_the_input() {
    let source = "\u{feff}//@ outcome: finished\r\n//@ stdin: 1\\n\r//@ stdin: 2\ruse 'sub/b'";
    let mut expected = Program::new("a.zh", "\u{feff}\r\n\r\ruse 'sub/b'");
    expected.modules.insert("sub/b.zh".into(), "help\r\n".into());
    expected.stdin = "1\n2".into();
    let fake = |program: &Program| {
        assert_eq!(*program, expected);
        Observation::new(Finished, "")
    };
    assert_eq!(verdict(&[("m/a.zh", source), ("m/sub/b.zh", "help\r\n")], fake), Verdict::Pass);
}

#[test]
fn a_runner_that_cannot_start_is_one_error_and_no_verdicts() {
    let corpus = Corpus::load(Cases::new(&[("a.zh", "//@ outcome: finished")]).root()).unwrap();
    let runner = Fake(|_: &Program| Err(io::Error::other("no compiler")));
    let error = corpus.run(&runner, &Options::default()).unwrap_err();
    assert_eq!(error.to_string(), "the runner `fake` could not run a: no compiler");
}
