//! The chapter "Expressions": literals, and what assignments do beside their stores.

use super::state::{Machine, Result, Step};
use super::store::value::Value;
use super::trap::Trap;
use crate::book::Rule;
use crate::lower::code::{Binary, Literal};

impl Machine<'_> {
    /// The value of a literal never changes, so each is made once for the whole run.
    pub fn make_literals(&mut self) -> Step {
        for literal in &self.code.literals {
            let value = match literal {
                Literal::Null => Value::Null,
                Literal::Bool(bool) => Value::Bool(*bool),
                Literal::Int(int) => self.new_int(int.clone())?,
                Literal::Float(float) => Value::Float(*float),
                Literal::String(characters) => self.new_string(characters)?,
            };
            self.literals.push(value);
        }
        Ok(Rule::StmtProgram)
    }

    #[inline]
    pub fn discard(&mut self, rule: Rule) -> Step {
        self.pop();
        Ok(rule)
    }

    // ANCHOR: expr-assign-several
    pub fn distribute(&mut self, values: usize, targets: usize) -> Step {
        let values = self.pop_many(values);
        if values.len() < targets {
            return Err(self
                .trap(Rule::ExprAssignSeveral, Trap::TooFew(values.len(), targets))
                .into());
        }
        self.stack.extend(values[..targets].iter().rev());
        Ok(Rule::ExprAssignSeveral)
    }
    // ANCHOR_END: expr-assign-several

    pub fn unpack_for_targets(&mut self, targets: usize) -> Step {
        let value = self.pop();
        self.unpack(value, targets)?;
        Ok(Rule::ExprAssignUnpack)
    }

    // ANCHOR: expr-assign-unpack
    /// Pushes the first so many elements of a sequence, with the first on top.
    pub fn unpack(&mut self, value: Value, count: usize) -> Result<()> {
        self.apply(Rule::ExprAssignUnpack);
        self.apply(Rule::ExprAssignSeveral);
        let (Value::List(sequence) | Value::Tuple(sequence)) = value else {
            return Err(self.trap(Rule::ExprAssignUnpack, Trap::NotUnpackable(value)));
        };
        let length = self.elements(sequence).len();
        if length < count {
            return Err(self.trap(Rule::ExprAssignUnpack, Trap::TooFew(length, count)));
        }
        (0..count).rev().for_each(|index| self.push(self.elements(sequence)[index]));
        Ok(())
    }
    // ANCHOR_END: expr-assign-unpack

    /// The parts of a compound assignment's target are used twice, but evaluated once.
    pub fn copy_parts(&mut self, count: usize) -> Step {
        self.stack.extend_from_within(self.stack.len() - count..);
        Ok(Rule::ExprAssignCompound)
    }

    // ANCHOR: expr-assign-compound
    /// On the stack are the right operand, the parts of the target, and what the target holds. The
    /// result takes the place of the first.
    #[inline]
    pub fn update(&mut self, operator: Binary, parts: usize) -> Step {
        let right = self.position(parts + 1);
        self.push(self.stack[right]);
        let rule = self.binary(operator)?;
        self.stack[right] = self.pop();
        Ok(rule)
    }
    // ANCHOR_END: expr-assign-compound
}
