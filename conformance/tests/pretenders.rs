//! Things that are not implementations, and must not score as if they were: a parrot that repeats a
//! case's own predictions, and a checker that refuses a program only on reaching its fault.

mod support;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Duration;
use std::{fs, io};

use harness::implementation::reference::Reference;
use harness::judge::schedule;
use harness::suite::corpus::Corpus;
use harness::suite::language::Suite;
use harness::suite::tree::Folder;
use kit::{Language, decode_text};
use serde_json::Value;
use support::{Cases, Exit, harness};
use zhaba_conformance::{CaseResult, Observation, Options, Outcome, Program, Runner, Verdict};

fn corpus_of(language: &dyn Language) -> PathBuf {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    match language.description().name {
        "zhaba" => package.join("cases"),
        name => package.join("../languages").join(name).join("cases"),
    }
}

fn judge(language: &'static dyn Language, root: &Path, runner: &dyn Runner) -> Vec<CaseResult> {
    let corpus = Corpus::load(&Suite::of(language), &Folder(root.into())).unwrap();
    let mut options = Options::default();
    options.timeout = Duration::from_secs(600);
    schedule::run(&corpus, runner, &options).unwrap().cases
}

fn passed(results: &[CaseResult]) -> Vec<&str> {
    results.iter().filter(|it| it.verdict == Verdict::Pass).map(|it| &*it.id).collect()
}

fn text_of(source: &[u8]) -> String {
    String::from_utf8_lossy(&decode_text(source)).into_owned()
}

/// Prints the predictions in what it is given, and ends as the directive there says.
struct Parrot {
    language: &'static dyn Language,
    /// Whether it poses as the reference, to get the files as they are.
    peeks: bool,
}

impl Runner for Parrot {
    fn name(&self) -> &str {
        "parrot"
    }

    fn run(&self, program: &Program, _: Duration) -> io::Result<Observation> {
        let (text, markers) = (text_of(&program.source), &self.language.description().markers);
        let after = |sign: &str| -> Vec<&str> {
            let marker = format!("{}{sign}", markers.open);
            let rests = text.lines().filter_map(|line| Some(line.split_once(&marker)?.1));
            rests.map(|rest| rest.trim_end().trim_end_matches(&*markers.close).trim()).collect()
        };
        let outcome = match after("@ outcome:").concat().split(' ').next() {
            Some("rejected") if !after("~").is_empty() => Outcome::Rejected,
            Some("trap") => Outcome::Trap,
            Some("undefined") => Outcome::Undefined,
            _ => Outcome::Finished,
        };
        let output: String = after(">").iter().map(|line| format!("{line}\n")).collect();
        Ok(Observation::new(outcome, output))
    }

    fn detects_undefined(&self) -> bool {
        true
    }

    fn is_built_in_reference(&self) -> bool {
        self.peeks
    }
}

#[test]
fn a_parrot_passes_no_case_though_it_would_pass_most_if_it_got_their_files() {
    for &language in languages::ALL {
        let results = |peeks| judge(language, &corpus_of(language), &Parrot { language, peeks });
        assert_eq!(passed(&results(false)), [""; 0]);
        let peeking = results(true);
        assert!(passed(&peeking).len() * 10 > peeking.len() * 8);
    }
}

#[cfg(unix)]
#[test]
fn a_parrot_passes_no_case_as_a_command() {
    for &language in languages::ALL {
        let description = language.description();
        let script = format!(
            "awk -v m='{open}> ' 'i = index($0, m) {{ print substr($0, i + length(m)) }}' \"$1\"\n\
             grep -qF '{open}~' \"$1\" && exit 1\n\
             grep -qF '{open}@ outcome: trap' \"$1\" && exit 3\n\
             exit 0\n",
            open = description.markers.open
        );
        let (folder, root) = (Cases::new(&[("parrot.sh", &script)]), corpus_of(language));
        let peeking = judge(language, &root, &Parrot { language, peeks: true });
        let easy = |outcome| {
            peeking.iter().filter(move |it| (it.outcome, it.verdict) == (outcome, Verdict::Pass))
        };
        let mut command = harness();
        command.current_dir(folder.root()).args(["run", "--language", description.name]);
        command.args(["--cmd", "sh {here}/parrot.sh {file}", "--json", "out.json"]);
        for outcome in [Outcome::Finished, Outcome::Rejected, Outcome::Trap] {
            command.args(easy(outcome).take(3).map(|it| &it.id));
        }
        Exit::of(&mut command).assert(1, "");
        let report: Value = serde_json::from_str(&folder.read("out.json").unwrap()).unwrap();
        let cases = report["runs"][0]["cases"].as_array().unwrap();
        assert!(cases.len() >= 9);
        for case in cases {
            assert_eq!(
                (&case["verdict"], &case["message"]),
                (&"fail".into(), &Value::Null),
                "{case}"
            );
        }
    }
}

/// Keeps what it is given. It rejects everything, so that it is given twins and controls too, and
/// every case fails.
#[derive(Default)]
struct Spy(Mutex<BTreeSet<Vec<u8>>>);

impl Runner for Spy {
    fn name(&self) -> &str {
        "spy"
    }

    fn run(&self, program: &Program, _: Duration) -> io::Result<Observation> {
        self.0.lock().unwrap().extend(program.files().map(|(_, bytes)| bytes.to_vec()));
        Ok(Observation::new(Outcome::Rejected, []))
    }

    fn detects_undefined(&self) -> bool {
        true
    }

    fn command(&self, _: &Program) -> Option<String> {
        Some("spy".into())
    }
}

#[track_caller]
fn assert_tells_nothing(language: &dyn Language, sentence: &str, text: &str) {
    let open = &language.description().markers.open;
    // The rest of the sentence may be on another line.
    let opening: String = sentence.chars().take(40).collect();
    for part in [format!("{open}@"), format!("{open}>"), format!("{open}~"), opening] {
        assert!(!text.contains(&part), "{part:?} is in\n{text}");
    }
}

/// The byte-order mark of a file, and its carriage returns and line feeds.
fn saved_as(file: &[u8]) -> (&[u8], Vec<&[u8]>) {
    let (mark, ends): (usize, [&[u8]; 2]) = match file {
        [0xff, 0xfe, ..] => (2, [b"\r\0", b"\n\0"]),
        [0xfe, 0xff, ..] => (2, [b"\0\r", b"\0\n"]),
        [0xef, 0xbb, 0xbf, ..] => (3, [b"\r", b"\n"]),
        _ => (0, [b"\r", b"\n"]),
    };
    (&file[..mark], file.chunks(ends[0].len()).filter(|unit| ends.contains(unit)).collect())
}

/// Checks what `export` writes, and gives the files of all its programs.
fn exported_programs(language: &dyn Language) -> BTreeSet<Vec<u8>> {
    let (folder, description) = (Cases::new(&[]), language.description());
    Exit::of(harness().args(["export", "--language", description.name]).arg(folder.root()))
        .assert(0, "exported");
    let manifest: Value = serde_json::from_str(&folder.read("manifest.json").unwrap()).unwrap();
    let read = |path: &Value| Some(fs::read(folder.path(path.as_str()?)).unwrap());
    let mut programs = BTreeSet::new();
    for case in manifest["cases"].as_array().unwrap() {
        let field = |name: &str| case[name].as_str().unwrap();
        let name = format!("{}.{}", field("id"), description.extension);
        let file = fs::read(corpus_of(language).join(&name)).unwrap();
        let bare = read(&case["file"]).unwrap();
        assert_eq!(saved_as(&bare), saved_as(&file), "{name}");
        let text = text_of(&file);
        for (line, kept) in text.lines().zip(text_of(&bare).lines()) {
            let code = line.split(&*description.markers.open).next().unwrap().trim_end();
            let is_sentence = field("summary").contains(code.trim());
            assert!(kept.starts_with(code) || is_sentence, "{name}: {line}");
        }
        let has_output = !read(&case["stdout"]).unwrap().is_empty();
        assert!(text.contains(&format!("@ outcome: {}", field("outcome"))), "{name}");
        assert_eq!(has_output, text.contains(&format!("{}>", description.markers.open)), "{name}");
        let files = [&case["file"], &case["twin"]].into_iter();
        for file in files.chain(case["modules"].as_array().unwrap()).filter_map(read) {
            assert_tells_nothing(language, field("summary"), &text_of(&file));
            programs.insert(file);
        }
    }
    programs
}

#[test]
fn no_answer_is_in_an_export_in_what_a_runner_gets_or_in_the_command_of_a_failure() {
    for &language in languages::ALL {
        let spy = Spy::default();
        for result in judge(language, &corpus_of(language), &spy) {
            assert_tells_nothing(language, &result.summary, &result.command.unwrap());
        }
        let mut expected = exported_programs(language);
        expected.insert(language.description().trivial.into());
        let given = spy.0.into_inner().unwrap();
        let odd: Vec<_> = given.symmetric_difference(&expected).map(|it| text_of(it)).collect();
        assert_eq!(odd, [""; 0]);
    }
}

/// Knows every static rule, but runs a faulty program up to the faulty statement before it refuses.
/// It does that by putting a statement that prints [`Late::REACHED`] there. Where it cannot, the fault
/// is in no statement, and it crashes.
struct Late(&'static dyn Language);

impl Late {
    const REACHED: &str = "90210";
    /// How many lines a statement may have before and after the one with its fault.
    const SPREAD: usize = 6;

    /// The program with that statement in place of the fewest lines around the fault that will do.
    fn deferred(&self, program: &Program, file: &str, line: usize) -> Option<Program> {
        let text = text_of(program.modules.get(file).unwrap_or(&program.source));
        let lines: Vec<_> = text.lines().collect();
        let print = self.0.description().trivial.lines().find(|it| it.contains('1'))?;
        let print = print.trim().replace('1', Late::REACHED);
        let indentation = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let depth = indentation(lines.get(line - 1)?);
        let accepted = |first: usize, stop: &str, end: usize| {
            let text = [&lines[..first], &[stop], &lines[end..]].concat().join("\n");
            let mut changed = program.clone();
            *changed.modules.get_mut(file).unwrap_or(&mut changed.source) = text.into();
            self.0.compile(&changed.to_source()).is_ok().then_some(changed)
        };
        let firsts = (0..line).rev().take(Late::SPREAD);
        for first in firsts.filter(|at| indentation(lines[*at]) <= depth) {
            let stop = format!("{}{print}", &lines[first][..indentation(lines[first])]);
            let mut ends = (line..=lines.len()).take(Late::SPREAD);
            if let Some(changed) = ends.find_map(|end| accepted(first, &stop, end)) {
                return Some(changed);
            }
            if indentation(lines[first]) == 0 {
                break;
            }
        }
        // The line may be a whole function.
        let (at, opening) = lines[line - 1].match_indices([':', '{']).next()?;
        let closing = if opening == "{" { "}" } else { "" };
        accepted(line - 1, &format!("{} {print} {closing}", &lines[line - 1][..=at]), line)
    }
}

impl Runner for Late {
    fn name(&self) -> &str {
        "late"
    }

    fn run(&self, program: &Program, timeout: Duration) -> io::Result<Observation> {
        // Only rejected cases are looked at, and any output will do for a twin.
        let Err(rejection) = self.0.compile(&program.to_source()) else {
            return Ok(Observation::new(Outcome::Finished, []));
        };
        let fault = rejection.diagnostic;
        let Some(deferred) = self.deferred(program, fault.file(), fault.line()) else {
            return Ok(Observation::new(Outcome::Crash, []));
        };
        let run = Reference(self.0).run(&deferred, timeout)?;
        Ok(match text_of(&run.output).split_once(Late::REACHED) {
            Some((before, _)) => Observation::new(Outcome::Rejected, before),
            None => Observation::new(run.outcome, run.output),
        })
    }
}

#[test]
fn a_late_checker_passes_no_case_whose_fault_is_a_statement() {
    for &language in languages::ALL {
        let mut results = judge(language, &corpus_of(language), &Late(language));
        results.retain(|it| it.outcome == Outcome::Rejected);
        assert_eq!(passed(&results), [""; 0]);
        let statements = results.iter().filter(|it| it.verdict == Verdict::Fail).count();
        let name = language.description().name;
        println!("{name}: {statements} of {} faults are statements", results.len());
        assert!(statements * 2 > results.len());
    }
}

#[test]
fn a_late_checker_passes_a_case_that_prints_only_after_its_fault() {
    for &language in languages::ALL {
        let description = language.description();
        let (open, close) = (&description.markers.open, &description.markers.close);
        let print = description.trivial.lines().find(|it| it.contains('1')).unwrap();
        let faulty = format!("{}  {open}~ {close}", print.replace('1', ")"));
        let folder = Cases::new(&[]);
        for (id, lines) in [("after", [&*faulty, print]), ("before", [print, &faulty])] {
            let program = description.trivial.replace(print, &lines.join("\n"));
            let text = format!("{open}@ outcome: rejected E1 {close}\n{program}");
            folder.write(&format!("{id}.{}", description.extension), text);
        }
        assert_eq!(passed(&judge(language, folder.root(), &Late(language))), ["after"]);
    }
}
