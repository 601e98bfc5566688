//! The section "Running" of the chapter "Modules".

use super::name::Place;
use super::state::{Machine, Result, Step};
use super::store::object::{Binding, Object, Scope};
use super::store::value::{Value, misplaced};
use super::trap::Trap;
use crate::book::Rule;
use crate::lower::code::{Import, Slot, Symbol};

impl Machine<'_> {
    // ANCHOR: module-run
    /// Leaves the module on the stack, once it has run.
    pub fn run_module(&mut self, index: usize) -> Step {
        if self.modules[index].is_some() {
            return self.give(Value::Module(index), Rule::ModuleRun);
        }
        self.frames.push(self.frame(self.stack.len(), self.next)?);
        self.scope = None;
        self.jump(self.code.modules[index].entry, Rule::ModuleRun)
    }
    // ANCHOR_END: module-run

    pub fn end_module(&mut self, index: usize) -> Step {
        self.modules[index] = Some(self.scope);
        self.push(Value::Module(index));
        self.r#return(Rule::ModuleRun)
    }

    // ANCHOR: module-bind
    pub fn import(&mut self, import: &Import) -> Step {
        self.apply(Rule::ModuleBind);
        let value = self.pop();
        self.bind(import.slot, Binding::Definition { value, is_imported: true });
        for &(name, slot) in &import.members {
            self.apply(Rule::ModuleUnknownName);
            let member = self.member_place(import.module, name);
            let unknown =
                || self.trap(Rule::ModuleUnknownName, Trap::NoMember(import.module, name));
            self.bind_member(member.ok_or_else(unknown)?, slot)?;
        }
        if import.takes_all { self.import_all(import) } else { Ok(Rule::ModuleBind) }
    }
    // ANCHOR_END: module-bind

    // ANCHOR: module-all
    /// A member whose name the importer never uses need not be bound.
    fn import_all(&mut self, import: &Import) -> Step {
        for (&name, &slot) in &self.code.modules[import.importer].slots {
            if let Some(member) = self.member_place(import.module, name) {
                self.bind_member(member, slot)?;
            }
        }
        Ok(Rule::ModuleAll)
    }
    // ANCHOR_END: module-all

    // ANCHOR: module-shared
    fn bind_member(&mut self, member: Place, slot: Slot) -> Result<()> {
        let binding = match self.binding(member) {
            Binding::Definition { value, .. } => Binding::Definition { value, is_imported: true },
            Binding::Shared { home, .. } => Binding::Shared { home, is_imported: true },
            variable => {
                self.apply(Rule::ModuleShared);
                let home = self
                    .new_object(Object::Scope(Scope { parent: None, slots: [variable].into() }))?;
                self.rebind(member, Binding::Shared { home, is_imported: false });
                Binding::Shared { home, is_imported: true }
            }
        };
        self.bind(slot, binding);
        Ok(())
    }
    // ANCHOR_END: module-shared

    /// Where a module has a binding that its own code has made.
    fn member_place(&self, module: usize, name: Symbol) -> Option<Place> {
        let place = (self.modules[module]??, *self.code.modules[module].slots.get(&name)?);
        match self.binding(place) {
            Binding::Unbound
            | Binding::Definition { is_imported: true, .. }
            | Binding::Shared { is_imported: true, .. } => None,
            _ => Some(place),
        }
    }

    fn member_binding(&self, module: usize, name: Symbol, rule: Rule) -> Result<(Place, Binding)> {
        self.apply(rule);
        let place = self.member_place(module, name);
        Ok(self.followed(place.ok_or_else(|| self.trap(rule, Trap::NoMember(module, name)))?))
    }

    // ANCHOR: module-member
    pub fn member(&self, module: usize, name: Symbol) -> Result {
        let (_, binding) = self.member_binding(module, name, Rule::ModuleMember)?;
        Ok(binding.value().unwrap_or_else(|| misplaced()))
    }
    // ANCHOR_END: module-member

    // ANCHOR: module-member-store
    pub fn store_member(&mut self, module: usize, name: Symbol, value: Value) -> Step {
        match self.member_binding(module, name, Rule::ModuleMemberStore)? {
            (place, Binding::Variable(declared, _)) => {
                self.store_variable(place, declared, value, Rule::ModuleMemberStore)
            }
            _ => Err(self.trap(Rule::ModuleMemberStore, Trap::NotAVariable(name)).into()),
        }
    }
    // ANCHOR_END: module-member-store
}
