//! The code of functions and their parameters.

use std::mem;

use kit::{Emit, Span};

use super::builder::Builder;
use super::code::{self, Signature};
use super::instr::{FunctionId, Instr, Slot};
use crate::book::Rule;
use crate::syntax::tree::{Expr, Function, StatementKind, Variable};

impl Builder {
    /// Adds code that runs in a frame of its own, with no parameters.
    pub fn routine(&mut self, title: String, body: impl FnOnce(&mut Self)) -> FunctionId {
        let (home, entry, signature) = (self.home, self.here(), Signature::default());
        self.scopes.open();
        body(self);
        let scopes = mem::take(&mut self.scopes);
        let (slots, variables) = (scopes.most_slots, scopes.all_names());
        let function = code::Function { title, home, entry, signature, slots, variables };
        self.code.functions.push(function);
        FunctionId(self.code.functions.len() - 1)
    }

    pub fn function(&mut self, function: &Function, title: &str) -> FunctionId {
        let Function { parameters, variadic, body, .. } = function;
        let signature = Signature {
            parameters: parameters.len(),
            before_defaults: parameters.iter().take_while(|it| it.initialiser.is_none()).count(),
            is_variadic: variadic.is_some(),
        };
        let id = self.routine(title.to_owned(), |this| {
            let variadic = variadic.map(|name| Variable { name, initialiser: None });
            let all = parameters.iter().chain(&variadic);
            let slots: Vec<Slot> = all.clone().map(|_| this.scopes.new_slot()).collect();
            let mut is_past_a_default = false;
            for (parameter, slot) in all.zip(slots) {
                is_past_a_default |= parameter.initialiser.is_some();
                this.parameter(parameter, slot, is_past_a_default);
            }
            // The parameters share their scope with the outermost block.
            this.note(Rule::NameScope);
            match body.kind {
                StatementKind::Block(statements) => this.statements(statements),
                _ => this.statement(body),
            }
            this.return_statement(None, body.end);
        });
        self.code.functions[id.0].signature = signature;
        id
    }

    /// The call itself fills the parameters up to the first default. Each later one takes its turn.
    fn parameter(&mut self, parameter: &Variable, slot: Slot, takes_its_turn: bool) {
        let (name, span) = (self.symbol(parameter.name), parameter.name.span);
        if takes_its_turn {
            self.note_if(parameter.initialiser.is_some(), Rule::FnDefault);
            let given = self.emit_jump(move |end| Instr::Parameter(slot, end), span);
            self.note_if(parameter.initialiser.is_none(), Rule::FnMissing);
            self.optional(|this| this.value_or_null(parameter.initialiser, span));
            self.emit(Instr::Declare(slot, name), span);
            self.land(given);
        }
        if let Some(earlier) = self.scopes.in_innermost(name) {
            self.emit(Instr::Undeclared(earlier, name), span);
        }
        self.scopes.bind(name, slot);
    }

    pub fn return_statement(&mut self, value: Option<&Expr>, span: Span) {
        self.value_or_null(value, span);
        self.emit(Instr::Return(if value.is_some() { Rule::FnReturn } else { Rule::FnEnd }), span);
    }
}
