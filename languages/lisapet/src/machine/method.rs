//! The section "Methods".

use super::state::{Machine, Result, Step};
use super::store::value::{Builtin, Type, Value, misplaced, named};
use super::trap::Trap;
use crate::book::Rule;
use crate::lower::code::Symbol;

impl Machine<'_> {
    // ANCHOR: method-define
    /// The new function stays on the stack, as the value of its `func`.
    pub fn define_method(&mut self, name: Symbol) -> Step {
        let Value::Function(new) = self.peek(0) else { misplaced() };
        let Type::Struct(owner) = self.closure(new).types[0] else { misplaced() };
        let earlier = self.struct_type(owner).methods.get(&name).copied();
        self.apply_if(earlier.is_some(), Rule::MethodOverload);
        let method = self.overloaded(earlier, new)?;
        self.struct_type_mut(owner).methods.insert(name, method);
        Ok(Rule::MethodDefine)
    }
    // ANCHOR_END: method-define

    // ANCHOR: method-call
    /// The receiver stays, above what is to be called. Only a method then takes it.
    #[inline]
    pub fn find_method(&mut self, name: Symbol) -> Step {
        self.apply(Rule::MethodCall);
        let receiver = self.pop();
        let (callee, rule) = self.callee(receiver, name)?;
        self.push(callee);
        self.give(receiver, rule)
    }
    // ANCHOR_END: method-call

    // ANCHOR: method-lookup
    #[inline]
    fn callee(&self, receiver: Value, name: Symbol) -> Result<(Value, Rule)> {
        let found = match receiver {
            Value::Module(module) => Some((self.member(module, name)?, Rule::ModuleMember)),
            Value::Struct(instance) => {
                self.apply(Rule::MethodLookup);
                let lineage = &self.struct_type(self.instance(instance).struct_type).lineage;
                let field = self.own_value(receiver, name);
                self.apply_if(field.is_some(), Rule::MethodField);
                match lineage.iter().find_map(|it| self.struct_type(*it).methods.get(&name)) {
                    Some(&method) => Some((Value::Function(method), Rule::MethodLookup)),
                    None => field.map(|value| (value, Rule::MethodField)),
                }
            }
            _ => {
                self.apply(Rule::BuiltinMethod);
                let native = named(receiver.methods(), self.code.spelling(name));
                native.map(|it| (Value::Builtin(Builtin::Method(it)), Rule::BuiltinMethod))
            }
        };
        found.ok_or_else(|| self.trap(Rule::MethodUnknown, Trap::NoMethod(receiver, name)))
    }
    // ANCHOR_END: method-lookup
}
