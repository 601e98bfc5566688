//! The phases in order: from a source to code for the machine.

use bumpalo::Bump;
use kit::{Findings, Label, Rejection, Setup, Source, SourceMap, Span};

use crate::book::{Applied, Rule};
use crate::load::load;
use crate::lower::code::Code;
use crate::lower::lower;
use crate::machine::Machine;
use crate::syntax::{Text, decode};

/// A program's instructions, and what was found on the way to them.
pub struct Compiled {
    code: Code,
    findings: Findings<Rule>,
    has_stderr: bool,
}

/// Checks all the files of a program, and translates them.
pub fn compile(source: &Source, has_stderr: bool) -> Result<Compiled, Rejection> {
    let arena = Bump::new();
    let (code, findings) = Findings::gather(|found| Ok(lower(&load(source, &arena, found)?)))?;
    Ok(Compiled { code, findings, has_stderr })
}

/// Prints a form of the main file alone.
pub fn with_main_file(
    source: &Source,
    print: impl FnOnce(Text, &mut Applied) -> kit::Result<String>,
) -> Result<String, Rejection> {
    let arena = Bump::new();
    let (printed, _) = Findings::gather(|found| {
        print(decode(source.path(), source.bytes(), &arena, found)?, &mut found.applied)
    })?;
    Ok(printed)
}

impl kit::Code for Compiled {
    type Rule = Rule;

    fn machine<'a>(&'a self, setup: Setup<'a>) -> impl kit::Machine<Rule = Rule> {
        Machine::new(&self.code, setup, self.has_stderr)
    }

    fn sources(&self) -> &SourceMap {
        &self.findings.sources
    }

    fn start_span(&self) -> Span {
        self.span(self.code.entry)
    }

    fn span(&self, instruction: Label) -> Span {
        self.code.listing.span(instruction)
    }

    fn instruction_text(&self, instruction: Label) -> String {
        format!("{instruction}: {}", self.code.instruction_text(instruction))
    }

    fn function_name(&self, instruction: Label) -> &str {
        &self.code.function_at(instruction).title
    }

    fn applied(&self, executed: impl Fn(Label) -> bool) -> Applied {
        self.code.listing.applied(&self.findings.applied, executed)
    }
}
