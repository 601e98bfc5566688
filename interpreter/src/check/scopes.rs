//! The variables and functions that are declared inside functions.

use super::names::Signature;
use super::tree::{FnId, Head, LocalId};
use kit::Span;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub struct Variable {
    pub local: LocalId,
    /// How many functions are around the one that it belongs to.
    pub function_depth: usize,
    pub scope_depth: usize,
    pub span: Span,
}

/// What the open scopes say about a name.
#[derive(Clone, Copy, Default)]
pub struct Binding {
    pub variable: Option<Variable>,
    /// The last local function with this name.
    pub function: Option<FnId>,
    pub function_hides_variable: bool,
    pub is_operator: bool,
    pub precedence: Option<u8>,
}

/// What closing a scope must put back.
enum Undo<'a> {
    Binding(&'a str, Binding),
    Overload(Signature<'a>, Option<(FnId, usize)>),
}

/// The open scopes. A look-up takes one step however many there are.
#[derive(Default)]
pub struct Scopes<'a> {
    bindings: FxHashMap<&'a str, Binding>,
    /// The binding of every other name.
    unbound: Binding,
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
                Undo::Binding(name, old) => _ = self.bindings.insert(name, old),
                Undo::Overload(signature, Some(old)) => _ = self.overloads.insert(signature, old),
                Undo::Overload(signature, None) => _ = self.overloads.remove(&signature),
            }
        }
        self.marks.truncate(depth);
    }

    #[inline]
    pub fn binding(&self, name: &str) -> &Binding {
        self.bindings.get(name).unwrap_or(&self.unbound)
    }

    pub fn overload(&self, signature: Signature<'a>) -> Option<FnId> {
        self.overloads.get(&signature).map(|(id, _)| *id)
    }

    pub fn functions(&self) -> impl Iterator<Item = FnId> {
        self.overloads.values().map(|(id, _)| *id)
    }

    /// Adds a variable, and gives back the one of the same scope that had its name.
    pub fn declare_variable(&mut self, name: &'a str, variable: Variable) -> Option<Variable> {
        let binding = self.change(name);
        binding.function_hides_variable = false;
        binding.variable.replace(variable).filter(|old| old.scope_depth == variable.scope_depth)
    }

    /// Adds a function, and gives back the one of the same scope that had its signature.
    pub fn declare_function(
        &mut self,
        signature: Signature<'a>,
        id: FnId,
        head: &Head<'a>,
    ) -> Option<FnId> {
        let binding = self.change(head.name.text);
        binding.function = Some(id);
        binding.function_hides_variable = true;
        binding.is_operator |= head.is_operator;
        binding.precedence = binding.precedence.or(head.precedence);
        let old = self.overloads.insert(signature, (id, self.depth()));
        self.undo.push(Undo::Overload(signature, old));
        old.filter(|(_, depth)| *depth == self.depth()).map(|(old, _)| old)
    }

    fn change(&mut self, name: &'a str) -> &mut Binding {
        let binding = self.bindings.entry(name).or_default();
        self.undo.push(Undo::Binding(name, *binding));
        binding
    }
}
