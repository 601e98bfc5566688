//! Which rules of the spec have been applied to a program.

use std::collections::BTreeSet;
use zhaba_spec::Rule;

/// A set of rules that is cheap enough to keep on every run.
#[derive(Clone, Debug)]
pub struct Applied(Vec<bool>);

impl Default for Applied {
    fn default() -> Applied {
        Applied(vec![false; Rule::all().len()])
    }
}

impl Applied {
    pub fn add(&mut self, rule: Rule) {
        self.0[rule as usize] = true;
    }

    pub fn add_if(&mut self, condition: bool, rule: Rule) {
        self.0[rule as usize] |= condition;
    }

    pub fn rules(&self) -> BTreeSet<Rule> {
        Rule::all().iter().copied().filter(|rule| self.0[*rule as usize]).collect()
    }
}
