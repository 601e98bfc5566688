//! Runs every example in a book, and holds it to the tag of its fence and to its predictions.

use std::collections::BTreeMap;
use std::mem;
use std::time::Duration;

use kit::{Description, Language, Rule};
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};

use crate::implementation::reference::Reference;
use crate::implementation::runner::Runner;
use crate::suite::annotations::Annotations;
use crate::suite::language::Suite;
use crate::suite::outcome::Outcome;
use crate::suite::program::Program;

/// A block that is fenced with the language's extension.
struct Block {
    line: usize,
    tag: String,
    /// What follows the extension in that tag.
    kind: String,
    /// The rule under whose heading it stands.
    rule: Option<&'static Rule>,
    text: String,
}

fn blocks(language: &Description, chapter: &str) -> Vec<Block> {
    let (mut blocks, mut rule) = (Vec::new(), None);
    let mut events = Parser::new(chapter).into_offset_iter();
    while let Some((event, range)) = events.next() {
        match event {
            Event::Start(Tag::Heading { .. }) => {
                let id = chapter[range].strip_prefix("### `").and_then(|it| it.split('`').next());
                rule = id.and_then(|id| language.book.rule(id));
            }
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(tag))) => {
                let Some(kind) = tag.strip_prefix(language.extension).map(String::from) else {
                    continue;
                };
                let text = events.by_ref().map_while(|(event, _)| match event {
                    Event::Text(text) => Some(text.into_string()),
                    _ => None,
                });
                let line = chapter[..range.start].matches('\n').count() + 1;
                blocks.push(Block {
                    line,
                    tag: tag.into_string(),
                    kind,
                    rule,
                    text: text.collect(),
                });
            }
            _ => {}
        }
    }
    blocks
}

/// What is wrong with the examples of a chapter, each as `LINE: MESSAGE`.
pub fn faults(language: &'static dyn Language, chapter: &str) -> Vec<String> {
    let description = language.description();
    let (blocks, extension) = (blocks(description, chapter), description.extension);
    let (mut faults, mut modules, mut waiting) = (Vec::new(), BTreeMap::new(), None);
    let fences = chapter.lines().filter(|line| line.starts_with(&format!("```{extension}")));
    if blocks.len() < fences.count() {
        faults.push("1: an example is hidden in another block".into());
    }
    for block in blocks {
        let checked = match block.kind.strip_prefix(",module=") {
            Some(path) if path.ends_with(&format!(".{extension}")) => {
                waiting = Some(block.line);
                match modules.insert(path.to_owned(), block.text.into_bytes()) {
                    Some(_) => Err(format!("a second `{path}` for one example")),
                    None => Ok(()),
                }
            }
            _ => {
                waiting = None;
                check(language, &block, mem::take(&mut modules))
            }
        };
        faults.extend(checked.err().map(|fault| format!("{}: {fault}", block.line)));
    }
    faults.extend(waiting.map(|line| format!("{line}: no example follows this module")));
    faults
}

/// The outcome that a block promises, and the code or kind if it promises one.
fn promise(block: &Block) -> Result<(Outcome, Option<&'static str>), String> {
    let kind = |prefix| block.rule.and_then(|rule| rule.id.strip_prefix(prefix));
    let names_a_kind = kind("trap.").or(kind("undefined.")).is_some();
    let stop = |outcome, prefix| match kind(prefix) {
        None if names_a_kind => Err(format!("`{}` is not how its rule ends a run", block.tag)),
        kind => Ok((outcome, kind)),
    };
    match &*block.kind {
        "" => Ok((Outcome::Finished, None)),
        ",rejected" => match block.rule.and_then(|rule| rule.code) {
            None => Err("a rejected example must stand in a rule with an error code".into()),
            code => Ok((Outcome::Rejected, code)),
        },
        ",trap" => stop(Outcome::Trap, "trap."),
        ",undefined" => stop(Outcome::Undefined, "undefined."),
        _ => Err(format!("unknown tag `{}`", block.tag)),
    }
}

fn check(
    language: &'static dyn Language,
    block: &Block,
    modules: BTreeMap<String, Vec<u8>>,
) -> Result<(), String> {
    let (outcome, label) = promise(block)?;
    // The parser of cases reads the predictions, and wants a header.
    let suite = Suite::of(language);
    let as_case =
        format!("{} outcome: finished {}\n{}", suite.marker('@'), suite.markers.close, block.text);
    let Annotations { output, stdin, args, .. } =
        Annotations::parse(as_case.as_bytes(), &suite).map_err(|flaw| flaw.message)?;
    let program =
        Program { modules, stdin, args, ..Program::new(suite.file_of("example"), &*block.text) };
    let run = Reference(language).run(&program, Duration::MAX).map_err(|it| it.to_string())?;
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
