//! The phases in order: from a source to code for the machine, or to one of the forms on the way.

use std::borrow::Borrow;
use std::path::Path;

use kit::{Findings, Label, Rejection, Setup, Source, SourceMap, Span};

use crate::book::{Applied, Rule};
use crate::data::Data;
use crate::lower::code::Code;
use crate::lower::{self, Runs};
use crate::machine::Machine;
use crate::modules::{self, File, Search};
use crate::syntax::tree::Name;
use crate::syntax::{self, decode, is_layout, lex, parse_expression};

/// The name in diagnostics of the expression that gives the data.
pub const DATA_SOURCE: &str = "<datasource>";

/// What the command line can add to a program.
#[derive(Default)]
pub struct Options<'a> {
    /// The source is no file, so no module is beside it.
    pub is_code_line: bool,
    pub root: Option<&'a Path>,
    /// Parts with `;` between them, each of which is the rest of an `import` line.
    pub imports: Option<&'a str>,
    /// The variable to write at the end.
    pub result: Option<&'a str>,
    pub runs: Runs<&'a str>,
}

/// A program's instructions, and what was found on the way to them.
#[derive(Debug)]
pub struct Compiled {
    code: Code,
    findings: Findings<Rule>,
}

/// Checks the program with its modules, and translates it.
pub fn compile(source: &Source, options: &Options) -> Result<Compiled, Rejection> {
    let (code, findings) = Findings::gather(|findings| {
        let (mut lines, start) = modules::read(name_of(source), source.bytes(), findings)?;
        if let Some(imports) = options.imports {
            let parts = imports.split(';').map(str::trim).filter(|part| !part.is_empty());
            let text: String = parts.map(|part| format!("import {part}\n")).collect();
            lines.splice(..0, modules::read("<imports>".to_owned(), text.as_bytes(), findings)?.0);
        }
        let main = File { name: "main".to_owned(), lines, start };
        let files = modules::load(main, source.path(), &search(source, options), findings)?;
        let runs = match options.runs {
            Runs::Once => Runs::Once,
            Runs::ForData => Runs::ForData,
            Runs::ForItemsOf(text) => {
                let (text, start) = decode(DATA_SOURCE.to_owned(), text.as_bytes(), findings)?;
                Runs::ForItemsOf(parse_expression(&text, start, &mut findings.applied)?)
            }
        };
        let result = options.result.map(|name| result_name(name, findings)).transpose()?;
        lower::lower(&files, &runs, result.as_ref(), &mut findings.applied)
    })?;
    Ok(Compiled { code, findings })
}

fn search<'a>(source: &'a Source, options: &Options<'a>) -> Search<'a> {
    let source = Some(source).filter(|_| !options.is_code_line);
    let root = options.root.unwrap_or(Path::new(""));
    let beside_main = source.and_then(|source| source.path().parent());
    Search { folders: [root].into_iter().chain(beside_main).collect(), source }
}

/// The name gets a file of its own, so that a trap can show it.
fn result_name(name: &str, findings: &mut Findings<Rule>) -> kit::Result<Name> {
    let (text, start) = decode("<result>".to_owned(), name.as_bytes(), findings)?;
    Ok(Name { span: Span { start, end: start + text.len() as u32 }, text })
}

/// The tokens of the main file, one on each line.
pub fn tokens_text(source: &Source) -> Result<String, Rejection> {
    let (printed, _) = Findings::gather(|findings| {
        let (text, start) = decode(name_of(source), source.bytes(), findings)?;
        let mut tokens = lex(&text, start, &mut findings.applied)?;
        tokens.retain(|token| !is_layout(token));
        Ok(kit::syntax::tokens_text(&tokens, text.as_bytes()))
    })?;
    Ok(printed)
}

/// The lines of the main file, with each operation in brackets.
pub fn syntax_text(source: &Source) -> Result<String, Rejection> {
    let read = |findings: &mut _| modules::read(name_of(source), source.bytes(), findings);
    let ((lines, _), _) = Findings::gather(read)?;
    Ok(syntax::print::file(&lines))
}

fn name_of(source: &Source) -> String {
    source.path().display().to_string()
}

/// A compiled program, with the data for its runs if it takes any.
pub struct Job<'a, C> {
    pub compiled: C,
    pub data: &'a [Data],
}

impl<C: Borrow<Compiled>> Job<'_, C> {
    fn code(&self) -> &Code {
        &self.compiled.borrow().code
    }
}

impl<C: Borrow<Compiled>> kit::Code for Job<'_, C> {
    type Rule = Rule;

    fn machine<'a>(&'a self, setup: Setup<'a>) -> impl kit::Machine<Rule = Rule> {
        Machine::new(self.code(), self.data, setup)
    }

    fn sources(&self) -> &SourceMap {
        &self.compiled.borrow().findings.sources
    }

    fn start_span(&self) -> Span {
        Span::default()
    }

    fn span(&self, instruction: Label) -> Span {
        self.code().listing.span(instruction)
    }

    fn instruction_text(&self, instruction: Label) -> String {
        self.code().instruction_text(instruction)
    }

    fn function_name(&self, instruction: Label) -> &str {
        self.code().owner(instruction)
    }

    fn applied(&self, executed: impl Fn(Label) -> bool) -> Applied {
        self.code().listing.applied(&self.compiled.borrow().findings.applied, executed)
    }
}
