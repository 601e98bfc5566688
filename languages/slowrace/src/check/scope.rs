//! The variables that are in scope at some point of a function.

use std::collections::HashMap;

use super::typed::{Slot, Type};

#[derive(Clone, Copy)]
pub struct Variable<'a> {
    pub slot: Slot,
    pub ty: Type<'a>,
}

#[derive(Default)]
pub struct Scope<'a> {
    /// The name of each variable in scope, in the order of their declarations.
    names: Vec<&'a str>,
    /// For each name that the function has declared, those of its variables that are still in
    /// scope, the latest last.
    variables: HashMap<&'a str, Vec<Variable<'a>>>,
}

/// The point at which a block or a `for` began.
pub struct Beginning(usize);

impl<'a> Scope<'a> {
    /// Makes a new variable, and leaves any other of its name as it is.
    pub fn declare(&mut self, name: &'a str, ty: Type<'a>) -> Slot {
        let slot = Slot(self.names.len());
        self.names.push(name);
        self.variables.entry(name).or_default().push(Variable { slot, ty });
        slot
    }

    /// The latest declared of the variables in scope that have this name.
    pub fn find(&self, name: &str) -> Option<Variable<'a>> {
        self.variables.get(name)?.last().copied()
    }

    pub fn begin(&self) -> Beginning {
        Beginning(self.names.len())
    }

    /// Takes the variables declared since the beginning out of scope, and counts them.
    pub fn end(&mut self, Beginning(kept): Beginning) -> usize {
        let ended = self.names.split_off(kept);
        for name in &ended {
            self.variables.entry(name).or_default().pop();
        }
        ended.len()
    }

    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.names.iter().copied()
    }

    /// Whether the function has declared a variable of this name so far, in scope or not.
    pub fn has_declared(&self, name: &str) -> bool {
        self.variables.contains_key(name)
    }
}
