//! The chapter "Names and scopes".

use kit_heap::Address;

use super::state::{Machine, Result, Step};
use super::store::object::{Binding, Object, Scope};
use super::store::value::{Type, Value, misplaced};
use super::trap::Trap;
use crate::book::Rule;
use crate::lower::code::{NameId, ScopeId, Slot, WrittenType};

/// Where a binding is.
pub type Place = (Address, Slot);

impl Binding {
    /// Its value, unless there is no binding or it is elsewhere.
    #[inline(always)]
    pub fn value(self) -> Option<Value> {
        match self {
            Binding::Variable(_, value) | Binding::Definition { value, .. } => Some(value),
            Binding::Unbound | Binding::Shared { .. } => None,
        }
    }
}

impl Machine<'_> {
    // ANCHOR: name-lookup
    /// The first binding of a name whose value passes a test, short of the built-in ones.
    #[inline(always)]
    fn look_up(&self, name: NameId, counts: impl Fn(Value) -> bool) -> Option<(Place, Value)> {
        let mut scope = self.current_scope();
        for candidate in &self.code.names[name.0].candidates {
            for _ in 0..candidate.hops {
                scope = self.scope_at(scope).parent?;
            }
            let (place, binding) = self.followed((scope, candidate.slot));
            if let Some(value) = binding.value().filter(|value| counts(*value)) {
                self.apply_if(candidate.is_captured, Rule::NameClosure);
                return Some((place, value));
            }
        }
        None
    }
    // ANCHOR_END: name-lookup

    // ANCHOR: name-unbound
    #[inline(always)]
    pub fn read(&self, name: NameId) -> Result {
        let built_in = self.built_in(name);
        let value = self.look_up(name, |_| true).map(|(_, value)| value).or(built_in);
        value.ok_or_else(|| self.trap(Rule::NameLookup, Trap::Unbound(name)))
    }
    // ANCHOR_END: name-unbound

    #[inline(always)]
    fn built_in(&self, name: NameId) -> Option<Value> {
        let definition = self.built_ins[self.code.names[name.0].symbol.0];
        if let Some(value) = definition {
            self.apply(Rule::NameBuiltin);
            self.apply_if(matches!(value, Value::Type(_)), Rule::TypeValue);
        }
        definition
    }

    // ANCHOR: name-type
    pub fn find_type(&self, written: &WrittenType) -> Result<Type> {
        self.apply(Rule::NameType);
        let is_type = |value| matches!(value, Value::Type(_));
        let found = if written.members.is_empty() {
            let built_in = self.built_in(written.first).filter(|value| is_type(*value));
            let found = self.look_up(written.first, is_type).map(|(_, value)| value).or(built_in);
            found.ok_or_else(|| self.trap(Rule::NameType, Trap::UnknownType(written.first)))?
        } else {
            let mut members = written.members.iter();
            members.try_fold(self.read(written.first)?, |owner, name| self.field(owner, *name))?
        };
        match found {
            Value::Type(found) => Ok(found),
            _ => Err(self.trap(Rule::NameType, Trap::NotAType(written, found))),
        }
    }
    // ANCHOR_END: name-type

    // ANCHOR: name-assign
    #[inline(always)]
    pub fn assign(&mut self, name: NameId) -> Step {
        let (value, found) = (self.pop(), self.look_up(name, |_| true));
        if let Some((place, _)) = found
            && let Binding::Variable(declared, _) = self.binding(place)
        {
            self.apply(Rule::NameAssign);
            return self.store_variable(place, declared, value, Rule::NameAssign);
        }
        let hides = found.map(|(_, value)| value).or(self.built_in(name)).is_some();
        let place = (self.current_scope(), self.code.names[name.0].candidates[0].slot);
        self.store_variable(
            place,
            Type::Any,
            value,
            if hides { Rule::NameHide } else { Rule::NameCreate },
        )
    }
    // ANCHOR_END: name-assign

    // ANCHOR: name-declare
    pub fn declare(&mut self, slot: Slot) -> Step {
        self.apply(Rule::NameDeclare);
        let (value, Value::Type(declared)) = self.pop_pair() else { misplaced() };
        self.store_variable((self.current_scope(), slot), declared, value, Rule::NameDeclare)
    }
    // ANCHOR_END: name-declare

    /// Makes a place a variable of some type, and leaves the converted value that it then has.
    #[inline(always)]
    pub fn store_variable(
        &mut self,
        place: Place,
        declared: Type,
        value: Value,
        rule: Rule,
    ) -> Step {
        let value = self.convert(value, declared)?;
        self.rebind(place, Binding::Variable(declared, value));
        self.give(value, rule)
    }

    // ANCHOR: name-loop-variable
    pub fn bind_loop_variable(&mut self, slot: Slot) -> Step {
        let value = self.pop();
        self.bind(slot, Binding::Variable(Type::Any, value));
        Ok(Rule::NameLoopVariable)
    }
    // ANCHOR_END: name-loop-variable

    #[inline(always)]
    pub fn enter(&mut self, scope: ScopeId, rule: Rule) -> Step {
        let size = self.code.scope_sizes[scope.0];
        if size > 0 {
            let scope = Scope { parent: self.scope, slots: vec![Binding::Unbound; size].into() };
            self.scope = Some(self.new_object(Object::Scope(scope))?);
        }
        Ok(rule)
    }

    #[inline(always)]
    pub fn leave(&mut self, scope: ScopeId, rule: Rule) -> Step {
        if self.code.scope_sizes[scope.0] > 0 {
            self.scope = self.scope_at(self.current_scope()).parent;
        }
        Ok(rule)
    }

    /// Wherever a name is used or bound, there is a scope that can bind it.
    #[inline(always)]
    pub fn current_scope(&self) -> Address {
        self.scope.unwrap_or_else(|| misplaced())
    }

    #[inline(always)]
    pub fn binding(&self, (scope, slot): Place) -> Binding {
        self.scope_at(scope).slots[slot.0]
    }

    /// A place with its binding, or for an imported variable the place where that really is.
    #[inline(always)]
    pub fn followed(&self, place: Place) -> (Place, Binding) {
        match self.binding(place) {
            Binding::Shared { home, .. } => {
                self.apply(Rule::ModuleShared);
                ((home, Slot(0)), self.binding((home, Slot(0))))
            }
            binding => (place, binding),
        }
    }

    /// Replaces any binding of a name in the current scope.
    #[inline(always)]
    pub fn bind(&mut self, slot: Slot, binding: Binding) {
        self.rebind((self.current_scope(), slot), binding);
    }

    #[inline(always)]
    pub fn rebind(&mut self, (scope, slot): Place, binding: Binding) {
        self.scope_at_mut(scope).slots[slot.0] = binding;
    }
}
