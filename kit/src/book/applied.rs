//! Which rules of a book have been applied to a program.

use std::collections::BTreeSet;
use std::marker::PhantomData;

use super::index::{Rule, RuleName};

/// A set of rules that is cheap enough to keep on every run.
#[derive(Clone, Debug)]
pub struct Applied<R>(Vec<bool>, PhantomData<R>);

impl<R: RuleName> Default for Applied<R> {
    fn default() -> Applied<R> {
        Applied(vec![false; R::ALL.len()], PhantomData)
    }
}

impl<R: RuleName> Applied<R> {
    /// Records a rule.
    #[inline]
    pub fn add(&mut self, rule: R) {
        self.0[rule.index()] = true;
    }

    /// Records a rule if the condition holds.
    #[inline]
    pub fn add_if(&mut self, condition: bool, rule: R) {
        self.0[rule.index()] |= condition;
    }

    /// All that were recorded.
    pub fn rules(&self) -> BTreeSet<&'static Rule> {
        R::book().rules.iter().filter(|rule| self.0[rule.index]).collect()
    }
}
