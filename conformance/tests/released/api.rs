//! Every documented item of the four crates, used as a dependent crate would use it.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::error::Error as StdError;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::{self, BufRead, Write};
use std::num::NonZeroUsize;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::json;

use crate::data;

/// Compiles only if each type has the traits, and can be sent and shared between threads.
macro_rules! implements {
    ($($type:ty),+ => $($bounds:tt)+) => {{
        fn check<T: $($bounds)+ + Send + Sync + Unpin + 'static>() {}
        $(check::<$type>();)+
    }};
}

mod interpreter {
    use zhaba::{
        CCompiler, Coverage, Diagnostic, Leak, Limits, Location, Outcome, Program, Rejection, Rule,
        Run, Source, decode_text,
    };

    use super::*;

    type Runs<T> = fn(&Program, Limits, &mut dyn BufRead, &mut dyn Write) -> io::Result<T>;
    type Traces =
        fn(&Program, Limits, &mut dyn BufRead, &mut dyn Write, &mut dyn Write) -> io::Result<Run>;
    type Phase<T> = fn(&Source) -> Result<T, Rejection>;

    fn compile(text: &str) -> Program {
        (Source::compile as Phase<Program>)(&Source::new("a.zh", text)).unwrap()
    }

    fn run(text: &str, limits: Limits) -> Run {
        let run: Runs<Run> = Program::run;
        run(&compile(text), limits, &mut &b"0"[..], &mut io::sink()).unwrap()
    }

    #[test]
    fn traits() {
        implements!(Program, Rejection, Run, Leak, Coverage, CCompiler, Diagnostic, Limits,
            Location, Outcome, Source => Debug + UnwindSafe + RefUnwindSafe);
        implements!(CCompiler, Diagnostic, Source => Clone);
        implements!(Limits, Outcome => Copy + Eq);
        implements!(Limits, Coverage => Default);
        implements!(Location => Clone + Eq + Display);
        implements!(Rejection => StdError);
    }

    #[test]
    fn sources() {
        let open: fn(PathBuf) -> io::Result<Source> = Source::open;
        let new: fn(String, Vec<u8>) -> Source = Source::new;
        let with_module: fn(Source, PathBuf, String) -> Source = Source::with_module;
        let with_library: fn(Source, PathBuf) -> Source = Source::with_library;
        assert!(open(data("cases/finished/doubled.zh")).unwrap().compile().is_ok());
        assert_eq!(Source::open("absent.zh").unwrap_err().kind(), io::ErrorKind::NotFound);

        let user = new("a.zh".into(), b"use twice\nfn main: out twice(1)".into());
        assert!(user.compile().is_err());
        let module = include_str!("data/cases/finished/twice.zh");
        assert!(with_module(user.clone(), "twice.zh".into(), module.into()).compile().is_ok());
        assert!(user.clone().with_module("twice.zh", module.as_bytes()).compile().is_ok());
        assert!(with_library(user.clone(), data("cases/finished")).compile().is_ok());
        assert!(user.with_library("absent").compile().is_err());

        let source = Source::new(Path::new("a.zh"), b"fn main: out 42");
        for text in [Source::tokens_text as Phase<String>, Source::syntax_text] {
            assert!(text(&source).unwrap().contains("42"));
        }
        let decode: fn(&[u8]) -> Cow<'_, [u8]> = decode_text;
        assert_eq!(*decode(b"\xef\xbb\xbfa\r\nb\r"), *b"a\nb\n");
    }

    #[test]
    fn rejections() {
        let rejection = Source::new("a.zh", "fn main\n  out missing").compile().unwrap_err();
        let rules: fn(&Rejection) -> &BTreeSet<Rule> = Rejection::rules;
        assert!(rules(&rejection).contains(&Rule::NameUnknown));
        let it = (Rejection::diagnostic as fn(&Rejection) -> &Diagnostic)(&rejection);
        assert_eq!((Diagnostic::rule as fn(&Diagnostic) -> Rule)(it), Rule::NameUnknown);
        assert_eq!((Diagnostic::file as fn(&Diagnostic) -> &str)(it), "a.zh");
        assert_eq!((Diagnostic::line as fn(&Diagnostic) -> usize)(it), 2);
        assert!((Diagnostic::message as fn(&Diagnostic) -> &str)(it).contains("missing"));
        let render: fn(&Diagnostic, bool) -> String = Diagnostic::render;
        assert_eq!(render(it, false), rejection.to_string());
        assert!(render(it, false).starts_with("error[E0504]") && render(it, true).contains('\x1b'));

        let text = (Diagnostic::to_json as fn(&Diagnostic) -> String)(it);
        let object: serde_json::Value = serde_json::from_str(&text).unwrap();
        let facts = ["severity", "code", "rule", "file", "line", "column"].map(|key| &object[key]);
        assert_eq!(json!(facts), json!(["error", "E0504", "name.unknown", "a.zh", 2, 7]));
        for key in ["message", "label", "related", "notes", "help", "rendered"] {
            assert!(object.get(key).is_some(), "{key}");
        }
    }

    #[test]
    fn outcomes_and_limits() {
        use zhaba::Outcome::{Finished, Limit, Trap, Undefined};
        let end = |text, limits| match run(text, limits).outcome {
            Finished => None,
            Trap(rule) => Some(("trap", rule)),
            Undefined(rule) => Some(("undefined", rule)),
            Limit(rule) => Some(("limit", rule)),
        };
        let mut limits = Limits::default();
        let Limits { steps, memory, depth, .. } = limits;
        assert_eq!((steps, memory, depth), (None::<u64>, 2_u64 << 30, 1_000_000_usize));
        assert_eq!(end("fn main: out 1", limits), None);
        let trap = Some(("trap", zhaba_spec::Rule::TrapDivisionByZero));
        assert_eq!(end("fn main: out(1 / in_i64())", limits), trap);
        let undefined = include_str!("data/cases/stopped/undefined.zh");
        assert_eq!(end(undefined, limits), Some(("undefined", Rule::UndefinedInvalidFree)));
        (limits.steps, limits.memory, limits.depth) = (Some(100), 1 << 20, 10);
        assert_eq!(run("fn main\n  @ true\n    x := 1", limits).outcome, Limit(Rule::LimitSteps));
    }

    #[test]
    fn runs_and_leaks() {
        let mut run = run("fn main\n  a := malloc(8)", Limits::default());
        let Run { outcome, steps, diagnostic, leaks, .. } = &run;
        let _: (&Outcome, &u64, &Option<Diagnostic>, &Vec<Leak>) =
            (outcome, steps, diagnostic, leaks);
        assert!(*outcome == Outcome::Finished && *steps > 0 && diagnostic.is_none());
        let mut leak = run.leaks.remove(0);
        let Leak { location, blocks, bytes, .. } = leak;
        assert_eq!((blocks, bytes), (1_u64, 8_u64));
        assert_eq!((Location::file as fn(&Location) -> &str)(&location), "a.zh");
        assert_eq!((Location::line as fn(&Location) -> usize)(&location), 2);
        assert_eq!((Location::column as fn(&Location) -> usize)(&location), 8);
        assert_eq!((Location::source_line as fn(&Location) -> &str)(&location), "  a := malloc(8)");
        assert_eq!(location.to_string(), "a.zh:2:8");
        (leak.location, leak.blocks, leak.bytes) = (location, 2, 16);
        (run.outcome, run.steps, run.diagnostic) = (Outcome::Finished, 0, None);
        run.leaks = vec![leak];
        assert_eq!((run.steps, run.leaks[0].bytes), (0, 16));
    }

    #[test]
    fn traces_and_coverage() {
        let (program, limits) = (compile("fn main: out in_i64()"), Limits::default());
        let (mut output, mut trace) = (Vec::new(), Vec::new());
        let traced: Traces = Program::run_traced;
        traced(&program, limits, &mut &b"1"[..], &mut output, &mut trace).unwrap();
        assert!(trace.starts_with(b"step.start"));
        let covered: Runs<(Run, Coverage)> = Program::run_covered;
        let (_, Coverage { rules, .. }) =
            covered(&program, limits, &mut &b"2"[..], &mut output).unwrap();
        assert_eq!(output, b"1\n2\n");
        let mut coverage = Coverage::default();
        assert_eq!(coverage.rules, BTreeSet::<Rule>::new());
        coverage.rules = rules;
        assert!(coverage.rules.contains(&Rule::StepStart));
    }

    #[test]
    fn translations() {
        for text in [Program::core_text as fn(&Program) -> String, Program::c_text] {
            assert!(text(&compile("fn main: out 42")).contains("main"));
        }
        let compiler = (CCompiler::from_env as fn() -> CCompiler)();
        let command: fn(&CCompiler, &Path, &Path) -> Command = CCompiler::command;
        let command = command(&compiler, Path::new("a.c"), Path::new("a"));
        for word in ["-std=c11", "a.c", "-o", "a"] {
            assert!(command.get_args().any(|argument| argument == word), "{word}");
        }
    }
}

mod spec {
    use zhaba_spec::{Chapter, Origin, Rule};

    use super::*;

    #[test]
    fn traits() {
        implements!(Origin, Rule => Copy + Debug + Ord + Hash + UnwindSafe + RefUnwindSafe);
        implements!(Rule => Display);
        implements!(Chapter => Debug + Eq + UnwindSafe + RefUnwindSafe);
    }

    #[test]
    fn origins() {
        use zhaba_spec::Origin::{Decision, Manual, Original};
        const ALL: [Origin; 3] = Origin::ALL;
        assert!(ALL == [Manual, Original, Decision] && ALL.is_sorted());
        for origin in ALL {
            let name = match origin {
                Manual => "manual",
                Original => "original",
                Decision => "decision",
            };
            assert_eq!((Origin::name as fn(Origin) -> &'static str)(origin), name);
        }
    }

    #[test]
    fn rules_and_chapters() {
        use zhaba_spec::Rule::NameUnknown;
        let rule = (Rule::find as fn(&str) -> Option<Rule>)("E0504").unwrap();
        assert!(matches!(rule, NameUnknown) && Rule::find("absent").is_none());
        let all = (Rule::all as fn() -> &'static [Rule])();
        assert!(all.contains(&rule) && all.is_sorted());
        assert_eq!((Rule::id as fn(Rule) -> &'static str)(rule), "name.unknown");
        assert_eq!(format!("{rule:>13}"), " name.unknown");
        assert_eq!((Rule::code as fn(Rule) -> Option<&'static str>)(rule), Some("E0504"));
        assert_eq!((Rule::origin as fn(Rule) -> Origin)(rule), Origin::Original);
        let remark: fn(Rule, &str) -> Option<&'static str> = Rule::remark;
        assert!(all.iter().any(|&rule| remark(rule, "Why").is_some()));
        assert_eq!(remark(rule, "Absent"), None);

        let chapter = (Rule::chapter as fn(Rule) -> &'static Chapter)(Rule::LexEncoding);
        assert!((Chapter::all as fn() -> &'static [Chapter])().contains(chapter));
        assert_eq!((Chapter::name as fn(&Chapter) -> &'static str)(chapter), "lex");
        let Chapter { title, path, text, .. } = *chapter;
        let [title, path, text]: [&'static str; 3] = [title, path, text];
        assert!(!title.is_empty() && path == "lex.md");
        assert!(text.contains((Rule::text as fn(Rule) -> &'static str)(Rule::LexEncoding)));
    }
}

#[test]
fn library() {
    const MODULES: &[(&str, &str)] = zhaba_std::MODULES;
    let module: fn(&str) -> Option<&'static str> = zhaba_std::module;
    assert!(MODULES.is_sorted() && module("absent.zh").is_none());
    let names =
        "avl complex err frog io map operators option pair range result rng std str util vec";
    for file in names.split(' ').map(|name| format!("{name}.zh")) {
        assert!(module(&file).is_some_and(|text| MODULES.contains(&(&file, text))), "{file}");
    }
}

mod conformance {
    use zhaba_conformance::{
        CaseResult, Corpus, Error, Observation, Options, Outcome, Program, Reference, Run, Runner,
        Verdict,
    };

    use super::*;

    /// Has only the required methods. It ends every program in one way, or cannot be tried.
    struct Least(Option<Outcome>);

    impl Runner for Least {
        fn name(&self) -> &str {
            "least"
        }

        fn run(&self, _: &Program, _: Duration) -> io::Result<Observation> {
            let outcome = self.0.ok_or_else(|| io::Error::other("unplugged"))?;
            Ok(Observation::new(outcome, []).with_message("said"))
        }
    }

    /// Has every method.
    struct Full;

    impl Runner for Full {
        fn name(&self) -> &str {
            "full"
        }

        fn run(&self, _: &Program, timeout: Duration) -> io::Result<Observation> {
            assert_eq!(timeout, Duration::from_secs(60));
            Ok(Observation::new(Outcome::Undefined, ""))
        }

        fn detects_undefined(&self) -> bool {
            true
        }

        fn has_feature(&self, feature: &str) -> bool {
            feature != "std"
        }

        fn command(&self, program: &Program) -> Option<String> {
            Some(format!("full {}", program.name))
        }
    }

    /// Hands on what the reference observed.
    struct Delegate(Reference);

    impl Runner for Delegate {
        fn name(&self) -> &str {
            "delegate"
        }

        fn run(&self, program: &Program, timeout: Duration) -> io::Result<Observation> {
            self.0.run(program, timeout)
        }

        fn detects_undefined(&self) -> bool {
            self.0.detects_undefined()
        }
    }

    fn judge(runner: &dyn Runner) -> Result<Run, Error> {
        let load: fn(PathBuf) -> Result<Corpus, Error> = Corpus::load;
        let run: fn(&Corpus, &dyn Runner, &Options) -> Result<Run, Error> = Corpus::run;
        let mut options = Options::default();
        (options.jobs, options.timeout) = (NonZeroUsize::MIN, Duration::from_secs(60));
        run(&load(data("cases"))?, runner, &options)
    }

    fn verdicts(run: &Run) -> Vec<Verdict> {
        run.cases.iter().map(|case| case.verdict).collect()
    }

    #[test]
    fn traits() {
        implements!(CaseResult, Corpus, Observation, Options, Outcome, Program, Reference, Run,
            Verdict => Debug + UnwindSafe + RefUnwindSafe);
        implements!(CaseResult, Observation, Program, Run => Clone + Eq);
        implements!(CaseResult, Run, Verdict => Serialize + DeserializeOwned);
        implements!(Outcome, Verdict => Copy + Eq + Hash + Display + Serialize);
        implements!(Verdict => Ord);
        implements!(Options => Clone + Default);
        implements!(Reference => Copy + Default + Runner);
        implements!(Error => StdError);
        fn shared<T: Sync + ?Sized>() {}
        shared::<dyn Runner>();
    }

    #[test]
    fn outcomes_and_verdicts() {
        {
            use zhaba_conformance::Outcome::{
                Crash, Finished, Limit, Rejected, Timeout, Trap, Undefined,
            };
            let all = [Finished, Rejected, Trap, Undefined, Limit, Crash, Timeout];
            let names = ["finished", "rejected", "trap", "undefined", "limit", "crash", "timeout"];
            assert_eq!(all.map(|outcome| outcome.to_string()), names);
            assert_eq!(json!(all), json!(names));
        }
        use zhaba_conformance::Verdict::{
            Crash, Fail, KnownFailure, Pass, Skip, Timeout, UnexpectedPass,
        };
        let all = [Pass, Fail, Crash, Timeout, Skip, KnownFailure, UnexpectedPass];
        let names =
            ["pass", "fail", "crash", "timeout", "skip", "known-failure", "unexpected-pass"];
        assert!(all.is_sorted());
        assert_eq!(all.map(|verdict| verdict.to_string()), names);
        assert_eq!(json!(all), json!(names));
        assert_eq!(serde_json::from_value::<[Verdict; 7]>(json!(names)).unwrap(), all);
    }

    #[test]
    fn programs_and_observations() {
        let mut program = (Program::new as fn(String, Vec<u8>) -> Program)("a.zh".into(), vec![]);
        assert_eq!(program, Program::new("a.zh", ""));
        program.name = String::from("b.zh");
        program.source = b"use m\nfn main: out in_i64()".to_vec();
        program.modules = BTreeMap::from([(String::from("m.zh"), Vec::<u8>::new())]);
        program.stdin = b"5".to_vec();
        let Program { name, source, modules, stdin, .. } = &program;
        assert_eq!((modules.len(), stdin.len()), (1, 1));
        let files: Vec<(&str, &[u8])> = program.files().collect();
        assert_eq!(files, [(&**name, &**source), ("m.zh", &[][..])]);

        let reference = Reference::default();
        assert!(reference.name() == "reference" && reference.has_feature("std"));
        assert!(reference.command(&program).unwrap().contains("b.zh"));
        let Observation { outcome, output, message, .. } =
            reference.run(&program, Duration::from_secs(60)).unwrap();
        assert_eq!((outcome, &*output, &*message), (Outcome::Finished, &b"5\n"[..], ""));

        let new: fn(Outcome, Vec<u8>) -> Observation = Observation::new;
        let with_message: fn(Observation, String) -> Observation = Observation::with_message;
        let mut changed = Observation::new(Outcome::Crash, "");
        (changed.outcome, changed.output) = (outcome, output.clone());
        changed.message = String::from("said");
        assert_eq!(changed, with_message(new(outcome, output), "said".into()));
    }

    #[test]
    fn options_and_errors() {
        let Options { jobs, timeout, .. } = Options::default();
        assert!(jobs >= NonZeroUsize::MIN && timeout == Duration::from_secs(10));
        assert!(Corpus::load("absent").unwrap_err().to_string().contains("absent"));
        assert!(judge(&Least(None)).unwrap_err().to_string().contains("unplugged"));
    }

    #[test]
    fn a_runner_with_only_the_required_methods() {
        use Verdict::{Crash, Skip};
        let least = Least(Some(Outcome::Crash));
        assert!(!least.detects_undefined() && least.has_feature("any"));
        assert_eq!(least.command(&Program::new("a.zh", "")), None);
        let run = judge(&least).unwrap();
        assert_eq!(verdicts(&run), [Crash, Crash, Crash, Crash, Crash, Crash, Skip]);
        assert_eq!(run.cases[0].message.as_deref(), Some("said"));
        assert!(!(Run::succeeded as fn(&Run) -> bool)(&run));
    }

    #[test]
    fn a_runner_with_every_method() {
        let run = judge(&Full).unwrap();
        assert_eq!(verdicts(&run)[..2], [Verdict::Fail, Verdict::Skip]);
        assert_ne!(run.cases[6].verdict, Verdict::Skip);
        let CaseResult { reason, diff, command, .. } = &run.cases[0];
        assert!(reason.is_some() && diff.as_ref().unwrap().contains("-> 42"));
        assert!(command.as_ref().unwrap().contains("full doubled.zh"));
        assert_eq!(serde_json::from_value::<Run>(json!(run)).unwrap(), run);
    }

    #[test]
    fn a_runner_that_delegates_to_the_reference() {
        let run = judge(&Delegate(Reference::default())).unwrap();
        assert_eq!(verdicts(&run), [Verdict::Pass; 7], "{run:#?}");
        assert!(run.succeeded());
        assert_eq!(run.cases, judge(&Reference::default()).unwrap().cases);
    }

    #[test]
    fn results() {
        let report: serde_json::Value =
            serde_json::from_str(include_str!("data/whole.json")).unwrap();
        let mut run: Run = serde_json::from_value(report["runs"][0].clone()).unwrap();
        let Run { runner, problems, interrupted, cases, .. } = run.clone();
        assert!(runner == "reference" && problems.is_empty() && !interrupted && run.succeeded());

        let mut case = cases[0].clone();
        let CaseResult {
            id, verdict, outcome, rules, summary, reason, diff, message, command, ..
        } = cases[4].clone();
        assert_eq!(
            (&*id, verdict, outcome),
            ("stopped/rejected", Verdict::Pass, Outcome::Rejected)
        );
        assert!(rules == ["name.unknown"] && summary == "An unknown name is rejected.");
        assert_eq!([reason, diff, message, command], [const { None::<String> }; 4]);
        (case.id, case.summary) = (String::from("a"), String::new());
        (case.verdict, case.outcome, case.rules) = (Verdict::Skip, outcome, Vec::<String>::new());
        (case.reason, case.diff, case.message, case.command) = (None, None, None, None);

        (run.runner, run.cases) = (String::from("mine"), vec![case]);
        assert!(run.succeeded());
        run.interrupted = true;
        assert!(!run.succeeded());
        (run.interrupted, run.problems) = (false, vec![String::from("a problem")]);
        assert!(!run.succeeded());
    }
}
