//! The code so far.

use kit::{Emit, Listing, Span};

use super::code::{Code, Function, Instr, Literal, LiteralId};
use crate::book::Rule;
use crate::check::typed::FunctionKind;

#[derive(Default)]
pub struct Builder<'a> {
    /// The kind of the function that is being translated.
    pub kind: FunctionKind<'a>,
    /// How many parameters that function has.
    pub parameters: usize,
    listing: Listing<Instr, Rule>,
    literals: Vec<Literal>,
}

impl Emit for Builder<'_> {
    type Instruction = Instr;
    type Rule = Rule;

    fn listing(&mut self) -> &mut Listing<Instr, Rule> {
        &mut self.listing
    }
}

impl Builder<'_> {
    pub fn emit_literal(&mut self, literal: Literal, span: Span) {
        self.emit(Instr::Literal(LiteralId(self.literals.len())), span);
        self.literals.push(literal);
    }

    pub fn finish(self, functions: Vec<Function>, main: Function) -> Code {
        Code { listing: self.listing, literals: self.literals, functions, main }
    }
}
