//! Reduces programs against the reference with a fault planted in it.

use std::io;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use harness::implementation::reference::Reference;
use harness::search::reduce::disagreement::{Comparison, Disagreement, compare};
use harness::search::reduce::search::Reducer;
use harness::search::reduce::written::case_text;
use zhaba_conformance::{EXTRAS, Observation, Outcome, Program, Runner};

const ZHABA: Reference = Reference(&zhaba::Zhaba);

const TIMEOUT: Duration = Duration::from_secs(60);
const LONG: &str = "\
// Sums and remainders.
type Spot: int x y
fn int square int n: <<< n * n
fn int mix int a int b int c
  t := a + square(b)
  ? t > 3
    @ i:=0 i<2 i=i+1
      out(t % c) /* here */
  \\ out 'small'
  <<< t
fn main
  Spot s
  s.x = 4; s.y = 5
  out square(s.y)
  out mix(s.x, s.y + 1,
    6)
  out 'done'
";

struct Faulty<F>(F);

impl<F: Fn(&str) -> Observation + Sync> Runner for Faulty<F> {
    fn name(&self) -> &str {
        "faulty"
    }

    fn run(&self, program: &Program, _: Duration) -> io::Result<Observation> {
        Ok(self.0(&String::from_utf8_lossy(&program.source)))
    }
}

fn sound(source: &str) -> Observation {
    ZHABA.run(&Program::new("a.zh", source), TIMEOUT).unwrap()
}

fn reduced(source: &str, runner: &dyn Runner) -> String {
    let program = Program::new("a.zh", source);
    let Comparison::Disagree(way) = compare(&program, ZHABA, runner, TIMEOUT).unwrap() else {
        panic!("the fault does not show");
    };
    let reducer = Reducer { reference: ZHABA, tactics: EXTRAS.tactics, runner, timeout: TIMEOUT };
    String::from_utf8(reducer.reduce(&program, &way).unwrap().source).unwrap()
}

fn crash(message: &str) -> Observation {
    Observation::new(Outcome::Crash, []).with_message(message)
}

#[test]
fn a_wrong_operator_is_reduced_to_one_line() {
    let text = reduced(LONG, &Faulty(|source: &str| sound(&source.replace('%', "/"))));
    assert!(text.starts_with("fn main: out") && text.contains('%'), "{text}");
    assert_eq!(text.lines().count(), 1, "{text}");
}

#[test]
fn a_crash_does_not_slip_into_another() {
    let runner = Faulty(|source: &str| match source.find("'small'") {
        Some(at) => crash(&format!("a.zh:{at}:1: no room for 'v{at}'")),
        None => crash("something else"),
    });
    let text = reduced(LONG, &runner);
    assert!(text.contains("'small'") && text.lines().count() <= 2, "{text}");
}

#[test]
fn a_fault_that_needs_a_comment_keeps_it() {
    let runner = Faulty(|text: &str| if text.contains("/*") { crash("") } else { sound(text) });
    let text = reduced(LONG, &runner);
    assert!(text.contains("/* here */") && !text.contains("Sums"), "{text}");
}

#[test]
fn a_runner_that_hangs_is_given_up_on() {
    let hangs = AtomicUsize::new(0);
    let runner = Faulty(|source: &str| {
        if source == LONG {
            return crash("");
        }
        hangs.fetch_add(1, Ordering::Relaxed);
        Observation::new(Outcome::Timeout, [])
    });
    assert_eq!(reduced(LONG, &runner), LONG);
    assert_eq!(hangs.into_inner(), 40);
}

#[test]
fn a_disagreement_by_chance_is_taken_back() {
    let runs = AtomicUsize::new(0);
    let runner = Faulty(|source: &str| {
        let is_fluke = runs.fetch_add(1, Ordering::Relaxed) == 5;
        if source == LONG || is_fluke { crash("") } else { sound(source) }
    });
    assert_eq!(reduced(LONG, &runner), LONG);
}

#[test]
fn the_gist_of_a_message_has_no_place_name_or_number() {
    let way = |message| Disagreement::of(b"", &crash(message)).unwrap().to_string();
    assert_eq!(
        way("error :( -> a.zh:3:8\n3 |   out(x)\n  |   ^\n  | No 'f' for types: i64 Spot boolP"),
        "crashes: No _ for types: _"
    );
    assert_eq!(
        way("t.c: In function ‘main’:\nt.c:4:2: error: ‘v12’ undeclared"),
        "crashes: error: _ undeclared"
    );
    assert_eq!(
        way("(exit status 0)\nerror -> unknown file:-1:0\n-1 | no source\n | no else"),
        "crashes: no else"
    );
    assert_eq!(way("(killed by signal: 6 (SIGABRT))\n"), "crashes: killed by signal: _ (SIGABRT)");
}

#[test]
fn the_written_case_holds_the_input_and_the_output() {
    let mut program = Program::new("a.zh", "fn main\n  put(in_i64() % 5)  //> stale\n");
    program.stdin = b"12 \n\n\\ 3 ".to_vec();
    let case = case_text(ZHABA, EXTRAS.tactics, &program, "It //> shows\nthis.").unwrap();
    let case = String::from_utf8(case).unwrap();
    assert!(case.starts_with("// It / / > shows this.\n//@ rules: io.read"), "{case}");
    let input = "//@ stdin: 12\\s\\n\n//@ stdin: \\n\n//@ stdin: \\\\ 3 \\c\n";
    assert!(case.contains(input) && case.ends_with("% 5)\n//> 2\\c\n"), "{case}");
}
