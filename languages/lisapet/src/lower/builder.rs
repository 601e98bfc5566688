//! The state of the translation, and its tables.

use kit::{Emit, Jump, Listing, Span};
use rustc_hash::FxHashMap;

use super::code::{Code, Instruction, Literal, Symbol};
use super::scope::Scopes;
use crate::book::{Applied, Rule};
use crate::modules::Files;

pub struct Builder<'a> {
    pub files: &'a Files,
    pub applied: &'a mut Applied,
    pub code: Code,
    pub scopes: Scopes,
    pub context: Context,
    symbols: FxHashMap<String, Symbol>,
}

/// What is around a statement, within its function or file.
#[derive(Default)]
pub struct Context {
    pub may_return: bool,
    /// Innermost last.
    pub loops: Vec<Loop>,
}

#[derive(Default)]
pub struct Loop {
    /// Whether the statement is in its body, and not in its head.
    pub is_in_body: bool,
    pub breaks: Vec<Jump<Instruction>>,
    pub continues: Vec<Jump<Instruction>>,
}

impl<'a> Builder<'a> {
    pub fn new(files: &'a Files, applied: &'a mut Applied) -> Builder<'a> {
        let (code, scopes, context, symbols) = Default::default();
        Builder { files, applied, code, scopes, context, symbols }
    }

    pub fn symbol(&mut self, text: &str) -> Symbol {
        *self.symbols.entry(text.to_owned()).or_insert_with(|| {
            self.code.symbols.push(text.to_owned());
            Symbol(self.code.symbols.len() - 1)
        })
    }

    pub fn literal_index(&mut self, literal: Literal) -> usize {
        self.code.literals.push(literal);
        self.code.literals.len() - 1
    }

    pub fn literal(&mut self, literal: Literal, span: Span) {
        let index = self.literal_index(literal);
        self.emit(Instruction::Literal(index), span);
    }

    pub fn jump(&mut self, rule: Rule, span: Span) -> Jump<Instruction> {
        self.emit_jump(move |to| Instruction::Jump(to, rule), span)
    }

    pub fn jump_unless(&mut self, rule: Rule, span: Span) -> Jump<Instruction> {
        self.note(Rule::TypeTruth);
        self.emit_jump(move |to| Instruction::Unless(to, rule), span)
    }

    pub fn land_all(&mut self, jumps: Vec<Jump<Instruction>>) {
        for jump in jumps {
            self.land(jump);
        }
    }
}

impl Emit for Builder<'_> {
    type Instruction = Instruction;
    type Rule = Rule;

    fn listing(&mut self) -> &mut Listing<Instruction, Rule> {
        &mut self.code.listing
    }
}
