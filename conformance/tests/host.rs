//! No changed program gets to use the host, on the reference or on another implementation.

mod support;

use std::io;
use std::sync::Mutex;
use std::time::Duration;

use harness::audit::corpus::Audit;
use harness::implementation::reference::Reference;
use harness::judge::schedule;
use harness::search::reduce::disagreement::{Comparison, compare};
use harness::search::reduce::search::Reducer;
use harness::search::reduce::tactics::Tactics;
use harness::search::vary::variants;
use harness::suite::corpus::Corpus;
use harness::suite::language::Suite;
use harness::suite::tree::Folder;
use kit::host::Host;
use kit::{Language, Limits, Setup, Source};
use support::Cases;
use zhaba_conformance::{Observation, Options, Outcome, Program, Runner};

/// It asks for nothing, but most of its neighbours would, inside a `try`.
const GUARDED: &str = "armed = true\narmed = false\n<% 42\n\
                       try { if (armed) ? { File@write_contents(\"made\", 7); now() } } catch: e {}\n";
const ASKING: &str = "<% 42\ntry { File@write_contents(\"made\", 7) } catch: e {}\n";

fn methan0l() -> &'static dyn Language {
    *languages::ALL.iter().find(|it| it.description().name == "methan0l").unwrap()
}

fn case(features: &str, program: &str) -> String {
    format!("/* Prints. */\n/*@ outcome: finished */\n{features}\n{program}/*> 42 */\n")
}

fn asks(text: &[u8]) -> bool {
    let (host, mut limits) = (Host::refusing(), Limits::default());
    limits.steps = Some(1_000_000);
    if let Ok(program) = methan0l().compile(&Source::new("a.mt0", text).with_host(host.clone())) {
        let (input, output) = (&mut io::empty(), &mut io::sink());
        program.run(Setup { limits, arguments: &[], input, output }).unwrap();
    }
    !host.requests().features.is_empty()
}

/// Keeps what it is given, runs nothing, and crashes on a program that mentions a File.
#[derive(Default)]
struct Spy(Mutex<Vec<Vec<u8>>>);

impl Runner for Spy {
    fn name(&self) -> &str {
        "spy"
    }

    fn run(&self, program: &Program, _: Duration) -> io::Result<Observation> {
        self.0.lock().unwrap().push(program.source.clone());
        let has_file = String::from_utf8_lossy(&program.source).contains("File@write");
        Ok(Observation::new(if has_file { Outcome::Crash } else { Outcome::Finished }, "42\n"))
    }
}

/// The programs that the spy gets while this one is reduced.
fn steps_of_reducing(text: &str) -> Vec<Vec<u8>> {
    let (reference, program) = (Reference(methan0l()), Program::new("a.mt0", text));
    let timeout = Duration::from_secs(60);
    let Comparison::Disagree(way, _) =
        compare(&program, reference, &Spy::default(), timeout).unwrap()
    else {
        panic!("the spy agrees");
    };
    let runner = &Spy::default();
    let reducer = Reducer { reference, tactics: Tactics::GENERAL, runner, timeout, deadline: None };
    reducer.reduce(&program, &way).unwrap();
    runner.0.lock().unwrap().clone()
}

#[test]
fn no_step_of_a_reduction_uses_the_host() {
    assert!(asks(GUARDED.replace("armed = false\n", "").as_bytes()));
    let steps = steps_of_reducing(GUARDED);
    assert!(steps.len() > 3 && !steps.iter().any(|step| asks(step)));
    assert!(steps_of_reducing(ASKING).is_empty());
}

#[test]
fn a_case_that_uses_the_host_has_no_variant_whether_or_not_it_says_so() {
    let files = "/*@ features: files */";
    for (features, program, is_varied) in
        [("", GUARDED, true), ("", ASKING, false), (files, ASKING, false)]
    {
        let cases = Cases::new(&[("a.mt0", &case(features, program))]);
        let mut corpus =
            Corpus::load(&Suite::of(methan0l()), &Folder(cases.root().into())).unwrap();
        variants::replace_cases(&mut corpus, 1, Options::default().jobs).unwrap();
        let run = schedule::run(&corpus, &Spy::default(), &Options::default()).unwrap();
        assert_eq!(serde_json::to_value(&run.cases[0]).unwrap()["varied"] == true, is_varied);
    }
}

#[cfg(unix)]
#[test]
fn no_fuzzing_input_uses_the_host() {
    let folder = Cases::new(&[
        ("spy.sh", r#"cat "$1" >"$(mktemp "$SEEN/XXXXXX")"; exit 1"#),
        ("seeds/guarded.mt0", &case("", GUARDED)),
        ("seeds/declared.mt0", &case("/*@ features: clock */", "<% 42\npause(0)\n")),
    ]);
    let (seen, mut fuzz) = (Cases::new(&[]), support::harness());
    fuzz.current_dir(folder.root()).env("SEEN", seen.root());
    fuzz.args([
        "fuzz",
        "--language=methan0l",
        "--cases=seeds",
        "--count=150",
        "--cmd=sh spy.sh {file}",
    ]);
    let exit = support::Exit::of(&mut fuzz);
    let files =
        seen.root().read_dir().unwrap().map(|it| std::fs::read(it.unwrap().path()).unwrap());
    let inputs = Vec::from_iter(files.map(|bytes| String::from_utf8_lossy(&bytes).into_owned()));
    assert!(inputs.iter().filter(|it| it.contains("File@")).count() > 50, "{}", exit.text);
    assert!(!inputs.iter().any(|it| asks(it.as_bytes()) || it.contains("pause")));
}

#[test]
fn the_audit_finds_a_case_that_uses_the_host_without_its_feature_or_leaves_its_folder() {
    let faults = |features, program| {
        let cases = Cases::new(&[("a.mt0", &case(features, program))]);
        let audit = Audit::of(methan0l(), &Folder(cases.root().into()), Vec::new(), [].into());
        audit.unwrap().faults().join("\n")
    };
    let (files, lack) = ("/*@ features: files */", "uses the host but lacks `/*@ features: files`");
    assert!(faults("", ASKING).contains(lack));
    assert!(!faults(files, ASKING).contains(lack) && !faults("", GUARDED).contains(lack));
    let leaving = "<% 42\ntry { File@exists(\"../beside\") } catch: e {}\n";
    assert!(faults(files, leaving).contains("tries to leave its folder"));
    assert!(!faults(files, ASKING).contains("tries to leave"));
}
