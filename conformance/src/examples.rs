//! Runs every example in the book, and holds it to the tag of its fence and to its `//>` lines.

use std::collections::BTreeMap;
use std::mem;
use std::time::Duration;

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};
use zhaba_spec::{Chapter, Rule};

use crate::case::Annotations;
use crate::reference::Reference;
use crate::runner::{Outcome, Program, Runner};

/// A fenced block of Zhaba-script.
struct Block {
    line: usize,
    tag: String,
    /// The rule under whose heading it stands.
    rule: Option<Rule>,
    text: String,
}

fn blocks(chapter: &str) -> Vec<Block> {
    let (mut blocks, mut rule) = (Vec::new(), None);
    let mut events = Parser::new(chapter).into_offset_iter();
    while let Some((event, range)) = events.next() {
        match event {
            Event::Start(Tag::Heading { .. }) => {
                let id = chapter[range].strip_prefix("### `").and_then(|it| it.split('`').next());
                rule = id.and_then(Rule::find);
            }
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(tag))) if tag.starts_with("zh") => {
                let text = events.by_ref().map_while(|(event, _)| match event {
                    Event::Text(text) => Some(text.into_string()),
                    _ => None,
                });
                let line = chapter[..range.start].matches('\n').count() + 1;
                blocks.push(Block { line, tag: tag.into_string(), rule, text: text.collect() });
            }
            _ => {}
        }
    }
    blocks
}

/// What is wrong with the examples of a chapter, each as `LINE: MESSAGE`.
fn faults(chapter: &str) -> Vec<String> {
    let (mut faults, mut modules, mut waiting) = (Vec::new(), BTreeMap::new(), None);
    for block in blocks(chapter) {
        let checked = match block.tag.strip_prefix("zh,module=") {
            Some(path) if path.ends_with(".zh") => {
                waiting = Some(block.line);
                match modules.insert(path.to_owned(), block.text.into_bytes()) {
                    Some(_) => Err(format!("a second `{path}` for one example")),
                    None => Ok(()),
                }
            }
            _ => {
                waiting = None;
                check(&block, mem::take(&mut modules))
            }
        };
        faults.extend(checked.err().map(|fault| format!("{}: {fault}", block.line)));
    }
    faults.extend(waiting.map(|line| format!("{line}: no example follows this module")));
    faults
}

/// The outcome that a block promises, and the code or kind if it promises one.
fn promise(block: &Block) -> Result<(Outcome, Option<&'static str>), String> {
    let kind = |prefix| block.rule.and_then(|rule| rule.id().strip_prefix(prefix));
    let names_a_kind = kind("trap.").or(kind("undefined.")).is_some();
    let stop = |outcome, prefix| match kind(prefix) {
        None if names_a_kind => Err(format!("`{}` is not how its rule ends a run", block.tag)),
        kind => Ok((outcome, kind)),
    };
    match &*block.tag {
        "zh" => Ok((Outcome::Finished, None)),
        "zh,rejected" => match block.rule.and_then(Rule::code) {
            None => Err("a rejected example must stand in a rule with an error code".into()),
            code => Ok((Outcome::Rejected, code)),
        },
        "zh,trap" => stop(Outcome::Trap, "trap."),
        "zh,undefined" => stop(Outcome::Undefined, "undefined."),
        tag => Err(format!("unknown tag `{tag}`")),
    }
}

fn check(block: &Block, modules: BTreeMap<String, Vec<u8>>) -> Result<(), String> {
    let (outcome, label) = promise(block)?;
    // The parser of cases reads the `//>` lines, and wants a header.
    let as_case = format!("//@ outcome: finished\n{}", block.text);
    let Annotations { output, stdin, .. } =
        Annotations::parse(as_case.as_bytes()).map_err(|flaw| flaw.message)?;
    let program = Program { modules, stdin, ..Program::new("example.zh", &*block.text) };
    let run = Reference::default().run(&program, Duration::MAX).map_err(|it| it.to_string())?;
    let found = run.detail.and_then(|detail| detail.label);
    if run.outcome != outcome || label.is_some_and(|label| Some(label) != found.as_deref()) {
        let (label, found) = (label.unwrap_or_default(), found.unwrap_or_default());
        let (ended, message) = (run.outcome, run.message);
        return Err(format!("expected {outcome} {label}, got {ended} {found}\n{message}"));
    }
    let output = output.unwrap_or_default();
    if run.output != output {
        let (predicted, printed) = (output.escape_ascii(), run.output.escape_ascii());
        return Err(format!("predicted \"{predicted}\", printed \"{printed}\""));
    }
    Ok(())
}

#[test]
fn every_example_in_the_book_does_what_it_says() {
    let mut all = Vec::new();
    for chapter in Chapter::all() {
        let fences = chapter.text.lines().filter(|line| line.starts_with("```zh")).count();
        assert!(blocks(chapter.text).len() >= fences, "{} hides an example", chapter.path);
        let place = |fault| format!("spec/book/{}:{fault}", chapter.path);
        all.extend(faults(chapter.text).into_iter().map(place));
    }
    assert!(all.is_empty(), "{}", all.join("\n"));
}

#[test]
fn an_example_that_breaks_its_promise_is_found() {
    let (one, divide) = ("fn main: out 1", "fn main: out(1 / (1 - 1))");
    let null = "fn main\n  p := 0 as intP\n  out *p";
    for (rule, tag, text, fault) in [
        ("lex.word", "zh", "fn main: out 1 //> 2", r#"predicted "2\n", printed "1\n""#),
        ("lex.word", "zh", one, r#"predicted """#),
        ("lex.word", "zh", divide, "expected finished , got trap"),
        ("lex.word", "zh,rejected", "\"", "a rule with an error code"),
        ("lex.stray", "zh,rejected", one, "got finished"),
        ("lex.stray", "zh,rejected", "/*", "expected rejected E0101, got rejected E0102"),
        ("lex.word", "zh,trap", null, "got undefined"),
        ("trap.panic", "zh,trap", divide, "expected trap panic, got trap division-by-zero"),
        ("trap.panic", "zh,undefined", null, "not how its rule ends"),
        ("undefined.read-only", "zh,undefined", null, "got undefined null"),
        ("lex.word", "zh,ignore", one, "unknown tag `zh,ignore`"),
        ("lex.word", "zh,module=a", one, "unknown tag"),
        ("lex.word", "zh,module=a.zh", one, "no example follows"),
    ] {
        let found = faults(&format!("### `{rule}` (manual)\n\n```{tag}\n{text}\n```\n")).concat();
        assert!(found.starts_with("3: ") && found.contains(fault), "{tag} {text}: {found}");
    }
}

#[test]
fn a_module_serves_only_the_next_example() {
    let user = "```zh\nuse a\nfn main: f()  //> 1\n```\n";
    let found = faults(&format!("```zh,module=a.zh\nfn f: out 1\n```\n{user}{user}"));
    assert!(matches!(&found[..], [only] if only.starts_with("8: expected finished")), "{found:?}");
}
