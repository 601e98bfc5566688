//! Reduces programs against the reference with a fault planted in it.

mod support;

use std::io;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use harness::implementation::reference::Reference;
use harness::judge::schedule;
use harness::search::reduce::disagreement::{Comparison, Disagreement, compare};
use harness::search::reduce::search::Reducer;
use harness::search::reduce::tactics::Tactics;
use harness::suite::corpus::Corpus;
use harness::suite::language::Suite;
use harness::suite::tree::Folder;
use kit::{Description, Language, Markers, Rejection, Source, Token};
use support::Cases;
use zhaba::Zhaba;
use zhaba_conformance::{EXTRAS, Observation, Options, Outcome, Program, Runner, Verdict};

const ZHABA: Reference = Reference(&Zhaba);
static SLOWRACE: LazyLock<Reference> = LazyLock::new(|| {
    Reference(*languages::ALL.iter().find(|it| it.description().name == "slowrace").unwrap())
});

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

const MAIN: &str = "main(int argc, array string argv[]) {";
const BRACED: &str = r#"// A queue of jobs, and what they cost.
struct Job {
    string name;
    int cost;
}

struct Queue {
    array Job jobs[8];
    int count;
}

func void push(Queue queue, string name, int cost) {
    queue.jobs[queue.count].name = name;
    queue.jobs[queue.count].cost = cost;
    queue.count++;
}

func int share(int total, int parts, bool rounds) {
    int each = total / parts;
    if (!rounds) {
        return each;
    } elif (parts > 1) {
        int rest = total % parts;
        if (rest > 0) { each = each + 1; }
    } else {
        println("one part");
    }
    return each;
}

func int sum(Queue queue) {
    int total = 0;
    for (int i = 0; i < queue.count; i++) {
        total = total + queue.jobs[i].cost;
    }
    return total;
}

func void show(Queue queue) {
    int i = 0;
    while (i < queue.count) {
        print(queue.jobs[i].name);
        print(": ");
        println(queue.jobs[i].cost);
        i++;
    }
}

main(int argc, array string argv[]) {
    Queue queue;
    push(queue, "sweep", 3);
    push(queue, "paint", 4 * 5);
    push(queue, "dry", 1);
    show(queue);
    int total = sum(queue);
    for (int parts = 1; parts < 4; parts++) {
        println(share(total, parts, true));
    }
    println("done");
}
"#;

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

fn sound_braced(source: &str) -> Observation {
    SLOWRACE.run(&Program::new("a.sr", source), TIMEOUT).unwrap()
}

/// Finishes the programs of which the reference says this, but knows that one needs a `main`.
fn lax(reference: Reference, said: &str) -> impl Runner {
    Faulty(move |source: &str| {
        let run = reference.run(&program(reference, source), TIMEOUT).unwrap();
        let overlooks = run.message.contains(said) && source.contains("main");
        if overlooks { Observation::new(Outcome::Finished, []) } else { run }
    })
}

fn program(reference: Reference, source: impl Into<Vec<u8>>) -> Program {
    Program::new(format!("a.{}", reference.0.description().extension), source)
}

fn reducer(reference: Reference, runner: &dyn Runner) -> Reducer<'_> {
    let is_zhaba = reference.0.description().name == "zhaba";
    let tactics = if is_zhaba { EXTRAS.tactics } else { Tactics::GENERAL };
    Reducer { reference, tactics, runner, timeout: TIMEOUT, deadline: None }
}

fn way(reference: Reference, program: &Program, runner: &dyn Runner) -> Disagreement {
    match compare(program, reference, runner, TIMEOUT).unwrap() {
        Comparison::Disagree(way, _) => *way,
        other => panic!("the fault does not show: {other:?}"),
    }
}

fn reduced(source: &str, runner: &dyn Runner) -> String {
    let program = program(ZHABA, source);
    let small = reducer(ZHABA, runner).reduce(&program, &way(ZHABA, &program, runner));
    String::from_utf8(small.unwrap().source).unwrap()
}

/// The case that a program is reduced to.
fn reduced_case(reference: Reference, source: &str, runner: &dyn Runner) -> String {
    let program = program(reference, source);
    let small = reducer(reference, runner).reduce(&program, &way(reference, &program, runner));
    case(reference, &small.unwrap(), runner)
}

/// The case of a program, which is checked to pass on the reference and not on the runner.
fn case(reference: Reference, program: &Program, runner: &dyn Runner) -> String {
    let way = way(reference, program, runner);
    let case = reducer(reference, runner).case(program, &way, "It //> shows\nthis.", &[]);
    let text = case.unwrap().unwrap().text;
    let cases = Cases::new(&[]);
    cases.write(&program.name, &text);
    let corpus = Corpus::load(&Suite::of(reference.0), &Folder(cases.root().into())).unwrap();
    let passes = |runner| {
        let run = schedule::run(&corpus, runner, &Options::default()).unwrap();
        run.cases[0].verdict == Verdict::Pass
    };
    let text = String::from_utf8(text).unwrap();
    assert!(passes(&reference) && !passes(runner), "{text}");
    text
}

fn code(case: &str) -> Vec<&str> {
    case.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("//")).collect()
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
fn a_braced_program_comes_down_to_a_few_lines() {
    let runner = Faulty(|source: &str| sound_braced(&source.replace('%', "/")));
    let case = reduced_case(*SLOWRACE, BRACED, &runner);
    assert!(code(&case).len() <= 3 && case.contains('%'), "{case}");
}

#[test]
fn a_trap_keeps_its_kind() {
    let source = BRACED.replace("parts = 1", "parts = 0");
    let runner = Faulty(|source: &str| match sound_braced(source) {
        run if run.outcome == Outcome::Trap => Observation::new(Outcome::Finished, run.output),
        run => run,
    });
    let case = reduced_case(*SLOWRACE, &source, &runner);
    assert!(case.contains("//@ outcome: trap division-by-zero\n"), "{case}");
    assert!(code(&case).len() <= 3, "{case}");
}

#[test]
fn a_rejected_case_prints_before_its_marked_line() {
    let source = LONG.replace("t % c", "t % missing");
    let case = reduced_case(ZHABA, &source, &lax(ZHABA, "`missing`"));
    assert_eq!(code(&case), ["fn main", "out 1", "missing  //~"], "{case}");

    let source = BRACED.replace("(parts > 1)", "(parts)");
    let case = reduced_case(*SLOWRACE, &source, &lax(*SLOWRACE, "E0802"));
    assert_eq!(code(&case)[..2], [MAIN, "println(1);"], "{case}");
    assert!(code(&case)[2].ends_with("}  //~") && !case.contains("twin"), "{case}");
}

#[test]
fn a_fault_in_a_declaration_gets_a_line_that_a_twin_can_lose() {
    for (reference, source, error) in [
        (*SLOWRACE, BRACED.replace("    return total;\n", ""), "E0906"),
        (*SLOWRACE, BRACED.replace("int count;", "int count; int count;"), "E0306"),
        (*SLOWRACE, BRACED.replace("bool rounds", "bool rounds, int total"), "E0307"),
        (ZHABA, LONG.replace("int a int b", "int a Nothing b"), "`Nothing`"),
    ] {
        let case = reduced_case(reference, &source, &lax(reference, error));
        assert!(case.contains("//~") && !case.contains("twin"), "{case}");
        assert!(code(&case).iter().any(|line| ["out 1", "println(1);"].contains(line)), "{case}");
    }
}

#[test]
fn a_fault_that_no_line_holds_has_no_twin() {
    let source = BRACED.replace(MAIN, "func void mainly() {");
    let case = reduced_case(*SLOWRACE, &source, &lax(*SLOWRACE, "E0301"));
    assert!(case.contains("//@ twin: none, ") && !case.contains("//~"), "{case}");
}

#[test]
fn a_fault_that_needs_line_ends_or_an_end_of_file_keeps_them() {
    let crashes_if = |test: fn(&str) -> bool| {
        Faulty(move |text: &str| if test(text) { crash("") } else { sound(text) })
    };
    let case =
        reduced_case(ZHABA, &LONG.replace('\n', "\r\n"), &crashes_if(|it| it.contains('\r')));
    assert!(code(&case).len() <= 2, "{case}");
    reduced_case(ZHABA, LONG.trim_end(), &crashes_if(|text| !text.ends_with('\n')));
    reduced_case(
        ZHABA,
        "\u{feff}fn main\n  out 1\n",
        &crashes_if(|it| it.starts_with("\u{feff}f")),
    );
}

#[test]
fn the_written_case_holds_the_input_and_the_output() {
    let mut program = program(ZHABA, "fn main\n  put(in_i64() % 5)\n");
    program.stdin = b"12 \n\n\\ 3 ".to_vec();
    let case = case(ZHABA, &program, &Faulty(|_: &str| crash("")));
    assert!(case.starts_with("// It / / > shows this.\n//@ rules: io.read"), "{case}");
    let input = "//@ stdin: 12\\s\\n\n//@ stdin: \\n\n//@ stdin: \\\\ 3 \\c\n";
    assert!(case.contains(input) && case.ends_with("% 5)\n//> 2\\c\n"), "{case}");
}

#[test]
fn the_written_case_holds_odd_arguments() {
    let body = "for (int i = 0; i < argc; i++) { println(argv[i]); } }";
    let mut program = program(*SLOWRACE, format!("{MAIN} {body}"));
    program.args = ["", "it's ", "#", "//~ \\", "\t$HOME \"ж\""].map(String::from).into();
    case(*SLOWRACE, &program, &Faulty(|_: &str| crash("")));
}

/// Zhaba-script, with its markers in `/* */`.
struct Closed;

impl Language for Closed {
    fn description(&self) -> &'static Description {
        static DESCRIPTION: LazyLock<Description> = LazyLock::new(|| Description {
            markers: Markers { open: "/*".into(), close: "*/".into() },
            ..*Zhaba.description()
        });
        &DESCRIPTION
    }

    fn tokens<'a>(&self, text: &'a [u8]) -> Vec<Token<'a>> {
        Zhaba.tokens(text)
    }

    fn compile(&self, source: &Source) -> Result<Box<dyn kit::Program>, Rejection> {
        Zhaba.compile(source)
    }

    fn tokens_text(&self, source: &Source) -> Result<String, Rejection> {
        Zhaba.tokens_text(source)
    }

    fn syntax_text(&self, source: &Source) -> Result<String, Rejection> {
        Zhaba.syntax_text(source)
    }
}

#[test]
fn the_end_of_a_comment_may_stand_in_output_input_and_arguments() {
    let mut program = program(ZHABA, "fn main\n  out 'a */ b /*/'\n");
    (program.stdin, program.args) = (b"*/\n".into(), vec!["*/".into(), "a/*/b".into()]);
    let case = case(Reference(&Closed), &program, &Faulty(|_: &str| crash("")));
    assert!(case.ends_with("/*> a \\x2a/ b \\x2f\\x2a/ */\n"), "{case}");
}
