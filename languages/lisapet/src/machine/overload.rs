//! The section "Overloads".

use std::iter::zip;
use std::slice;

use kit_heap::Address;

use super::state::{Arguments, Machine, Result};
use super::store::object::Object;
use super::store::value::{Type, Value};
use super::trap::Trap;
use crate::book::Rule;

impl Machine<'_> {
    // ANCHOR: fn-overload
    /// The function that a name stands for, when a `new` closure joins any `earlier` function.
    pub fn overloaded(&mut self, earlier: Option<Address>, new: Address) -> Result<Address> {
        let Some(earlier) = earlier else { return Ok(new) };
        self.apply(Rule::FnOverload);
        let mut closures = self.closures(&earlier).to_vec();
        match closures.iter().position(|it| self.signature(*it) == self.signature(new)) {
            Some(replaced) => {
                self.apply(Rule::FnOverloadReplace);
                closures[replaced] = new;
            }
            None => closures.push(new),
        }
        if closures.len() == 1 { Ok(new) } else { self.new_object(Object::Overloads(closures)) }
    }
    // ANCHOR_END: fn-overload

    /// The overloads of a set, or a single function.
    pub fn closures<'s>(&'s self, function: &'s Address) -> &'s [Address] {
        match self.heap.get(*function) {
            Object::Overloads(closures) => closures,
            _ => slice::from_ref(function),
        }
    }

    pub fn signature(&self, closure: Address) -> &[Type] {
        let closure = self.closure(closure);
        &closure.types[self.code.functions[closure.function].receivers()..]
    }

    // ANCHOR: fn-overload-exact
    /// The closure that a call of a function runs.
    #[inline]
    pub fn chosen(&self, function: Address, arguments: Arguments) -> Result<Address> {
        let Object::Overloads(closures) = self.heap.get(function) else { return Ok(function) };
        self.apply(Rule::FnOverloadExact);
        let values = &self.stack[arguments.first..arguments.first_named];
        let candidates = |suits: fn(&Self, Value, Type) -> bool| {
            closures.iter().copied().filter(move |closure| {
                let signature = self.signature(*closure);
                signature.len() == values.len()
                    && zip(values, signature)
                        .all(|(value, declared)| suits(self, *value, *declared))
            })
        };
        if let Some(exact) = candidates(|it, value, declared| it.type_of(value) == declared).next()
        {
            return Ok(exact);
        }
        self.apply(Rule::FnOverloadAccept);
        let mut accepting =
            candidates(|it, value, declared| it.accepted(value, declared).is_some());
        match (accepting.next(), accepting.next()) {
            (Some(only), None) => Ok(only),
            (first, _) => {
                let trap = Trap::Overloads { closures, values, is_ambiguous: first.is_some() };
                Err(self.trap(Rule::FnOverloadFail, trap))
            }
        }
    }
    // ANCHOR_END: fn-overload-exact
}
