//! The chapter "Statements": where a run goes next.

use kit::Label;

use super::state::{Machine, Step};
use crate::book::Rule;
use crate::lower::instr::Slot;
use crate::lower::symbol::Symbol;

impl Machine<'_> {
    // ANCHOR: stmt-expression
    #[inline(always)]
    pub fn drop_value(&mut self, rule: Rule) -> Step {
        self.release_top();
        Ok(rule)
    }
    // ANCHOR_END: stmt-expression

    // ANCHOR: stmt-if
    /// Every branch and loop tests its condition so.
    #[inline(always)]
    pub fn jump_if(&mut self, truth: bool, to: Label, rule: Rule) -> Step {
        let condition = self.pop();
        if condition.value().is_true() == truth {
            self.next = to;
        }
        self.release(condition, Rule::LifeTemporary);
        Ok(rule)
    }

    #[inline(always)]
    pub fn jump(&mut self, to: Label, rule: Rule) -> Step {
        self.next = to;
        Ok(rule)
    }
    // ANCHOR_END: stmt-if

    // ANCHOR: stmt-for-each
    pub fn iterate(&mut self, subject: Slot) -> Step {
        self.call_for_loop(subject, Symbol::ITERATE, Rule::StmtForEach)
    }

    #[inline]
    fn call_for_loop(&mut self, owner: Slot, name: Symbol, rule: Rule) -> Step {
        self.apply(rule);
        let owner = self.stack[self.position(owner)].value();
        match self.find_member(owner, name) {
            Some(member) => self.call_member(member),
            None => Err(self.not_iterable(owner, name).into()),
        }
    }
    // ANCHOR_END: stmt-for-each

    // ANCHOR: stmt-for-each-next
    pub fn call_next(&mut self, iterator: Slot) -> Step {
        self.call_for_loop(iterator, Symbol::NEXT, Rule::StmtForEachNext)
    }

    /// The pair that `next` gave is on top.
    pub fn take_item(&mut self, variable: Slot, end: Label) -> Step {
        let pair = self.peek(0).sequence().map(|(_, pair)| self.heap.elements(pair));
        let Some(pair) = pair.filter(|pair| pair.len() == 2) else {
            return Err(self.bad_result("next", "a list or a tuple of two", self.peek(0)).into());
        };
        let (item, is_valid) = (pair[0].value(), pair[1].value());
        if self.followed(is_valid)?.is_true() {
            self.store(self.variable(variable), self.heap.hold(item))?;
        } else {
            self.next = end;
        }
        self.release_top();
        Ok(Rule::StmtForEachNext)
    }
    // ANCHOR_END: stmt-for-each-next
}
