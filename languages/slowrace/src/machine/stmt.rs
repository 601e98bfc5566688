//! The chapter "Statements": where a run goes next, and when variables come and go.

use kit::Label;

use super::state::{Machine, Step};
use crate::book::Rule;

impl Machine<'_> {
    // ANCHOR: declare
    /// The value is on top of the older variables, which is just where the new one belongs.
    pub fn declare(&mut self) -> Step {
        Ok(Rule::StmtDeclare)
    }
    // ANCHOR_END: declare

    // ANCHOR: expression
    pub fn drop_value(&mut self) -> Step {
        self.discard(1);
        Ok(Rule::StmtExpression)
    }
    // ANCHOR_END: expression

    // ANCHOR: block
    pub fn end_block(&mut self, variables: usize) -> Step {
        self.discard(variables);
        Ok(Rule::StmtBlock)
    }
    // ANCHOR_END: block

    // ANCHOR: if
    pub fn test_if(&mut self, otherwise: Label) -> Step {
        self.jump_if_false(otherwise);
        Ok(Rule::StmtIf)
    }

    /// The block of an `if` or an `elif` has run, so the whole statement is over.
    pub fn end_branch(&mut self, end: Label) -> Step {
        self.next = end;
        Ok(Rule::StmtIf)
    }

    /// Takes a condition off the stack. If it is true, its block comes next.
    fn jump_if_false(&mut self, target: Label) {
        if !self.pop().bool() {
            self.next = target;
        }
    }
    // ANCHOR_END: if

    // ANCHOR: elif
    pub fn test_elif(&mut self, otherwise: Label) -> Step {
        self.jump_if_false(otherwise);
        Ok(Rule::StmtIfElif)
    }
    // ANCHOR_END: elif

    // ANCHOR: else
    /// The last condition was false and has led here. The block comes next.
    pub fn enter_else(&mut self) -> Step {
        Ok(Rule::StmtIfElse)
    }
    // ANCHOR_END: else

    // ANCHOR: while
    pub fn test_while(&mut self, end: Label) -> Step {
        self.jump_if_false(end);
        Ok(Rule::StmtWhile)
    }

    /// The block has run.
    pub fn repeat_while(&mut self, condition: Label) -> Step {
        self.next = condition;
        Ok(Rule::StmtWhile)
    }
    // ANCHOR_END: while

    // ANCHOR: for
    pub fn test_for(&mut self, end: Label) -> Step {
        self.jump_if_false(end);
        Ok(Rule::StmtFor)
    }

    /// The block has run, and the step has been evaluated.
    pub fn repeat_for(&mut self, condition: Label) -> Step {
        self.next = condition;
        Ok(Rule::StmtFor)
    }
    // ANCHOR_END: for
}
