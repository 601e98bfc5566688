//! The code of the expressions that give a place, or change one.
//!
//! A variable that is sure to exist is known by its slot. Any other place is found when the
//! expression runs, and stays on the stack while it is needed.

use kit::{Emit, Span};

use super::builder::Builder;
use super::code::Lookup;
use super::expr::{Gives, Want, literal};
use super::instr::{Instr, LookupId, Operator, Slot};
use crate::book::Rule;
use crate::syntax::tree::{Expr, ExprKind, Literal, Name, Variable};

/// The left side of an assignment, once it has been evaluated: a variable, or else a place on the stack.
type Target = Option<Slot>;

impl Builder {
    pub fn name(&mut self, name: Name, want: Want) -> Gives {
        if let Some(slot) = self.sure_variable(name) {
            return self.variable(slot, name.span, want);
        }
        let lookup = self.lookup(name);
        if want == Want::Place {
            self.emit(Instr::PlaceOfName(lookup), name.span);
            return Gives::Place;
        }
        self.note(Rule::ExprRead);
        self.emit(Instr::Name(lookup), name.span);
        Gives::Value
    }

    fn sure_variable(&mut self, name: Name) -> Option<Slot> {
        let name = self.symbol(name);
        let variable = self.scopes.named(name).next().filter(|variable| variable.is_sure)?;
        self.note(Rule::NameLocal);
        Some(variable.slot)
    }

    /// If an expression is just the name of a variable that is sure to exist: its slot.
    pub fn variable_in(&mut self, expression: &Expr) -> Option<Slot> {
        let ExprKind::Name(name) = expression.kind else { return None };
        self.sure_variable(name)
    }

    fn lookup(&mut self, name: Name) -> LookupId {
        let name = self.symbol(name);
        self.code.lookups.push(Lookup {
            name,
            variables: self.scopes.named(name).map(|variable| variable.slot).collect(),
            tries_this: self.class.is_some() && self.class_members.contains(&name),
            member: self.code.boxes[self.home.0].members.get(&name).copied(),
        });
        LookupId(self.code.lookups.len() - 1)
    }

    fn variable(&mut self, slot: Slot, span: Span, want: Want) -> Gives {
        self.note_if(matches!(want, Want::Value | Want::Followed), Rule::ExprRead);
        match want {
            Want::Value => self.emit(Instr::Read(slot), span),
            Want::Followed => self.emit(Instr::ReadFollowed(slot), span),
            Want::Place => self.emit(Instr::PlaceOfVariable(slot), span),
            Want::Nothing => {}
        }
        Gives::Wanted
    }

    pub fn member(&mut self, owner: &Expr, name: Name, want: Want) -> Gives {
        self.followed(owner);
        let symbol = self.symbol(name);
        self.note(Rule::ExprMember);
        self.note_if(name.text == "ln", Rule::IoLn);
        if want == Want::Place {
            self.emit(Instr::PlaceOfMember(symbol), name.span);
            return Gives::Place;
        }
        self.note(Rule::ExprRead);
        self.emit(Instr::Member(symbol), name.span);
        Gives::Value
    }

    pub fn var_atom(&mut self, variable: &Variable, want: Want) -> Gives {
        self.note(Rule::ExprVar);
        let slot = self.declare(variable);
        self.variable(slot, variable.name.span, want)
    }

    /// The initialiser is translated first, so it does not see the variable.
    pub fn declare(&mut self, variable: &Variable) -> Slot {
        self.note(Rule::NameDeclare);
        self.value_or_null(variable.initialiser, variable.name.span);
        self.declare_top(variable.name)
    }

    /// Declares a variable that holds the value on top of the stack.
    pub fn declare_top(&mut self, name: Name) -> Slot {
        let symbol = self.symbol(name);
        let slot = self.scopes.declare(symbol);
        self.emit(Instr::Declare(slot, symbol), name.span);
        slot
    }

    pub fn assign(&mut self, place: &Expr, value: &Expr, span: Span, want: Want) -> Gives {
        self.note(Rule::ExprAssign);
        let target = self.target(place);
        self.followed(value);
        self.store(target, span, want)
    }

    pub fn compound(
        &mut self,
        operator: Operator,
        place: &Expr,
        value: &Expr,
        span: Span,
        want: Want,
    ) -> Gives {
        let target = self.target(place);
        self.fetch(target, place.span);
        self.infix(target, operator, value, span);
        self.follow_operation(operator, span);
        self.store(target, span, want)
    }

    pub fn prefix(&mut self, operator: Operator, place: &Expr, span: Span, want: Want) -> Gives {
        self.note(Rule::ExprIncrementPrefix);
        self.compound(operator, place, &literal(Literal::Int(1), span), span, want)
    }

    /// A copy of the old value waits below the place.
    pub fn postfix(&mut self, operator: Operator, place: &Expr, span: Span, want: Want) -> Gives {
        self.note(Rule::ExprIncrementPostfix);
        let target = self.target(place);
        self.fetch(target, place.span);
        // To drop a variable's old value at once, it need not be copied.
        let is_dropped = target.is_some() && want == Want::Nothing;
        match target {
            Some(_) if is_dropped => {}
            Some(variable) => self.emit(Instr::ReadFollowed(variable), place.span),
            None => self.emit(Instr::Tuck, span),
        }
        self.infix(target, operator, &literal(Literal::Int(1), span), span);
        self.follow_operation(operator, span);
        if self.store(target, span, Want::Nothing) == Gives::Place {
            self.emit(Instr::Drop(Rule::ExprIncrementPostfix), span);
        }
        if is_dropped { Gives::Wanted } else { Gives::Plain }
    }

    fn target(&mut self, place: &Expr) -> Target {
        self.note(Rule::ExprOrder);
        let variable = self.variable_in(place);
        if variable.is_none() {
            self.expression(place, Want::Place);
        }
        variable
    }

    /// Reads a place on the stack, for an operator. A variable is left to the operator to read.
    fn fetch(&mut self, target: Target, span: Span) {
        if target.is_none() {
            self.emit(Instr::Fetch, span);
        }
    }

    fn store(&mut self, target: Target, span: Span, want: Want) -> Gives {
        let Some(slot) = target else {
            self.emit(Instr::Store, span);
            return Gives::Place;
        };
        self.emit(Instr::Assign(slot), span);
        self.variable(slot, span, want)
    }
}
