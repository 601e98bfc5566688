//! The chapter "Scopes". [`Machine::seek`] is its procedure, and every use of a name goes through it.

use kit::Label;

use super::state::Machine;
use super::store::search::Accepted;
use super::store::value::{Cell, Value};
use super::trap::{Result, trap};
use crate::book::Rule;
use crate::lower::code::Search;
use crate::symbol::Symbol;

impl Machine<'_> {
    // ANCHOR: seek
    /// The variable that a search finds.
    #[inline(always)]
    pub fn seek(&mut self, search: Search, name: Symbol) -> Option<Cell> {
        let (first_regular, top) = (self.scopes.floor(), self.scopes.len() - 1);
        let (accepted, starts_under_top) = match search {
            Search::Plain | Search::Captured => (Accepted::All, false),
            Search::Outer if first_regular == top => (Accepted::OutsideCallScopes, true),
            Search::Outer => (Accepted::All, true),
            Search::Called => (Accepted::Callable, false),
        };
        let (scope, variable) =
            self.scopes.topmost(name, accepted, starts_under_top, &self.heap)?;
        if search != Search::Plain || scope >= first_regular {
            return Some(variable);
        }
        let (_, variable) =
            self.scopes.topmost(name, Accepted::OfCalledBoxes, false, &self.heap)?;
        self.also(Rule::ScopeBox);
        Some(variable)
    }

    /// The same where a place is needed: a missing variable is made.
    #[inline(always)]
    pub fn seek_or_make(&mut self, search: Search, name: Symbol) -> Cell {
        match self.seek(search, name) {
            Some(variable) => variable,
            None if search == Search::Plain => self.declare(name, Value::Nil),
            None => self.main_variable(name),
        }
    }
    // ANCHOR_END: seek

    /// Puts a new variable in the top scope.
    #[inline]
    pub fn declare(&mut self, name: Symbol, value: Value) -> Cell {
        self.scopes.declare(name, value, &mut self.heap)
    }

    /// The variable of the main scope, which is made if it is missing.
    pub fn main_variable(&mut self, name: Symbol) -> Cell {
        self.scopes.main(name);
        Cell::Main(name)
    }

    /// The variable `#x`.
    pub fn outer_variable(&mut self, name: Symbol, is_needed: bool) -> Option<Cell> {
        self.apply(Rule::ScopeOuter);
        self.also_if(self.topmost_call().is_some(), Rule::ScopeOuterSkip);
        self.also_if(is_needed, Rule::ScopeOuterCreate);
        if is_needed {
            Some(self.seek_or_make(Search::Outer, name))
        } else {
            self.seek(Search::Outer, name)
        }
    }

    #[inline]
    pub fn push_scope(&mut self) -> Result {
        self.apply(Rule::ScopePush);
        self.scopes.push(true, false);
        Ok(())
    }

    #[inline]
    pub fn pop_scope(&mut self) -> Result {
        self.apply(Rule::ScopePush);
        self.scopes.pop_to(self.scopes.len() - 1);
        Ok(())
    }

    // ANCHOR: global
    pub fn global(&mut self, name: Symbol) -> Result {
        let outer = self.outer_variable(name, true);
        self.apply(Rule::ScopeGlobal);
        if let Some(outer) = outer.filter(|_| self.scopes.len() > 1) {
            let reference = self.reference_to(outer)?;
            self.declare(name, reference);
        }
        Ok(())
    }
    // ANCHOR_END: global

    // ANCHOR: delete
    pub fn delete(&mut self, search: Search, name: Symbol) -> Result {
        self.apply(Rule::ScopeDelete);
        self.also(if search == Search::Plain { Rule::ScopePlain } else { Rule::ScopeOuter });
        if let Some(variable) = self.seek(search, name) {
            self.scopes.remove(variable, &mut self.heap);
        }
        Ok(())
    }
    // ANCHOR_END: delete

    pub fn cannot_delete(&mut self) -> Result {
        self.apply(Rule::ScopeDelete);
        trap(Rule::TrapType, "`delete:` takes only a name")
    }

    // ANCHOR: called
    /// What a called name means.
    #[inline]
    pub fn called(&mut self, name: Symbol) -> Result<Value> {
        self.apply(Rule::ScopeCalled);
        if let Some(variable) = self.seek(Search::Called, name) {
            self.also_if(self.builtins.contains_key(&name), Rule::ScopeCalledBuiltin);
            return Ok(self.value_of(variable));
        }
        self.apply(Rule::ScopeCalledBuiltin);
        match self.builtins.get(&name) {
            Some(&builtin) => Ok(Value::Builtin(builtin)),
            None => Err(self.no_function(name)),
        }
    }

    /// A called `#name` that is missing may mean a built-in.
    pub fn if_builtin(&mut self, name: Symbol, label: Label) -> Result {
        self.apply(Rule::ScopeCalledBuiltin);
        if let Some(&builtin) = self.builtins.get(&name)
            && self.seek(Search::Outer, name).is_none()
        {
            self.push(Value::Builtin(builtin));
            self.next = label;
        }
        Ok(())
    }
    // ANCHOR_END: called

    // ANCHOR: capture
    /// What a parameter `%x` gets.
    pub fn capture(&mut self, name: Symbol) -> Result<Value> {
        self.also(Rule::ScopeCapture);
        let variable = self.seek_or_make(Search::Captured, name);
        self.reference_to(variable)
    }
    // ANCHOR_END: capture
}
