//! The variables and functions that are declared inside functions.

use super::top_level::FunctionName;
use crate::check::head::{FnId, Head, Signature};
use crate::check::tree::LocalId;
use kit::Span;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub struct Variable {
    pub local: LocalId,
    /// How many functions are around its declaration.
    pub function_depth: usize,
    pub scope_depth: usize,
    pub span: Span,
}

/// What the open scopes declare with one name.
#[derive(Clone, Copy, Default)]
pub struct Local {
    /// The last variable or parameter.
    pub variable: Option<Variable>,
    /// The last function.
    pub function: Option<FnId>,
    /// The function was declared after the variable.
    pub function_is_nearer: bool,
    /// What all the functions make of the name.
    pub functions: Option<FunctionName>,
    pub precedence: Option<u8>,
}

/// What closing a scope must put back.
enum Undo<'a> {
    Name(&'a str, Local),
    Overload(Signature<'a>, Option<(FnId, usize)>),
}

/// The open scopes. A look-up takes one step however many there are.
#[derive(Default)]
pub struct Scopes<'a> {
    names: FxHashMap<&'a str, Local>,
    /// What is declared with every other name.
    nothing: Local,
    /// Each with the depth of its scope.
    overloads: FxHashMap<Signature<'a>, (FnId, usize)>,
    undo: Vec<Undo<'a>>,
    /// The length of `undo` when each scope was opened.
    marks: Vec<usize>,
}

impl<'a> Scopes<'a> {
    pub fn depth(&self) -> usize {
        self.marks.len()
    }

    /// Opens a scope, and gives the depth to close it with.
    pub fn open(&mut self) -> usize {
        self.marks.push(self.undo.len());
        self.marks.len() - 1
    }

    /// Closes a scope and all those inside it.
    pub fn close(&mut self, depth: usize) {
        for undo in self.undo.drain(self.marks[depth]..).rev() {
            match undo {
                Undo::Name(name, old) => _ = self.names.insert(name, old),
                Undo::Overload(signature, Some(old)) => _ = self.overloads.insert(signature, old),
                Undo::Overload(signature, None) => _ = self.overloads.remove(&signature),
            }
        }
        self.marks.truncate(depth);
    }

    #[inline]
    pub fn named(&self, name: &str) -> &Local {
        self.names.get(name).unwrap_or(&self.nothing)
    }

    pub fn overload(&self, signature: Signature<'_>) -> Option<FnId> {
        self.overloads.get(&signature).map(|(id, _)| *id)
    }

    /// In no particular order.
    pub fn functions(&self) -> impl Iterator<Item = FnId> {
        self.overloads.values().map(|(id, _)| *id)
    }

    /// Adds a variable, and gives back the one of the same scope that had its name.
    pub fn declare_variable(&mut self, name: &'a str, variable: Variable) -> Option<Variable> {
        let local = self.change(name);
        local.function_is_nearer = false;
        local.variable.replace(variable).filter(|old| old.scope_depth == variable.scope_depth)
    }

    /// Adds a function, and gives back the one of the same scope that had its signature.
    pub fn declare_function(
        &mut self,
        signature: Signature<'a>,
        head: &Head<'a>,
        id: FnId,
    ) -> Option<FnId> {
        let local = self.change(signature.name);
        local.function = Some(id);
        local.function_is_nearer = true;
        local.functions = local.functions.max(Some(FunctionName::of(head)));
        local.precedence = local.precedence.or(head.precedence);
        let old = self.overloads.insert(signature, (id, self.depth()));
        self.undo.push(Undo::Overload(signature, old));
        let (old, depth) = old?;
        (depth == self.depth()).then_some(old)
    }

    fn change(&mut self, name: &'a str) -> &mut Local {
        let local = self.names.entry(name).or_default();
        self.undo.push(Undo::Name(name, *local));
        local
    }
}
