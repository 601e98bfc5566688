//! The phases in order: from a source to code for the machine, or to one of the forms on the way.
//!
//! Both trees keep their expressions in an arena. A chain such as `a + b + …` is as deep as it is
//! long, and an arena frees it without recursion.

use bumpalo::Bump;
use kit::{Findings, Label, Rejection, Setup, Source, SourceMap, Span};

use crate::book::{Applied, Rule};
use crate::lower::code::Code;
use crate::machine::Machine;
use crate::{check, lower, syntax};

/// A program's instructions, and what was found on the way to them.
pub struct Compiled {
    code: Code,
    findings: Findings<Rule>,
}

/// Checks the program and translates it.
pub fn compile(source: &Source) -> Result<Compiled, Rejection> {
    let (code, findings) = with_text(source, |text, applied| {
        let arena = Bump::new();
        let tree = syntax::parse(syntax::lex(text, applied)?, &arena, applied)?;
        let typed = check::check(&tree, &arena, applied)?;
        Ok(lower::lower(&typed))
    })?;
    Ok(Compiled { code, findings })
}

/// The program's tokens, one on each line.
pub fn tokens_text(source: &Source) -> Result<String, Rejection> {
    let (printed, _) = with_text(source, |text, applied| {
        Ok(kit::syntax::tokens_text(&syntax::lex(text, applied)?, text.as_bytes()))
    })?;
    Ok(printed)
}

/// The program's declarations, with each operation in brackets.
pub fn syntax_text(source: &Source) -> Result<String, Rejection> {
    let (printed, _) = with_text(source, |text, applied| {
        let arena = Bump::new();
        let tree = syntax::parse(syntax::lex(text, applied)?, &arena, applied)?;
        Ok(syntax::print::program(&tree))
    })?;
    Ok(printed)
}

/// Decodes the file and runs some phases on its text. Gives what they made and what they found.
fn with_text<T>(
    source: &Source,
    phases: impl FnOnce(&str, &mut Applied) -> kit::Result<T>,
) -> Result<(T, Findings<Rule>), Rejection> {
    Findings::gather(|Findings { sources, applied }| {
        let text = syntax::decode(source, sources, applied)?;
        phases(text, applied).map_err(|error| error.maybe_help(syntax::hints::line_ends(text)))
    })
}

impl kit::Code for Compiled {
    type Rule = Rule;

    fn machine<'a>(&'a self, setup: Setup<'a>) -> impl kit::Machine<Rule = Rule> {
        Machine::new(&self.code, setup)
    }

    fn sources(&self) -> &SourceMap {
        &self.findings.sources
    }

    fn start_span(&self) -> Span {
        self.code.main.span
    }

    fn span(&self, instruction: Label) -> Span {
        self.code.listing.span(instruction)
    }

    fn instruction_text(&self, instruction: Label) -> String {
        self.code.instruction_text(instruction)
    }

    fn function_name(&self, instruction: Label) -> &str {
        &self.code.function_at(instruction).name
    }

    fn applied(&self, executed: impl Fn(Label) -> bool) -> Applied {
        self.code.listing.applied(&self.findings.applied, executed)
    }
}
