//! `map`, `each` and the folds, which call a function for each element.
//!
//! Each of those calls returns to the instruction `Resume` after the built-in's own `Call`.

use kit::Label;

use crate::book::Rule;
use crate::machine::state::{Arguments, Caller, Machine, Step};
use crate::machine::store::object::Walk;
use crate::machine::store::value::{Native, Type, Value, misplaced};
use crate::machine::trap::Trap;

impl Caller {
    fn rule(&self) -> Rule {
        match (self.native, self.result) {
            (Native::Map, Value::String(_)) => Rule::BuiltinMapString,
            (Native::Map, _) => Rule::BuiltinMap,
            (Native::Each, _) => Rule::BuiltinEach,
            _ => Rule::BuiltinFold,
        }
    }
}

impl Machine<'_> {
    // ANCHOR: builtin-map
    pub(super) fn start_calling(
        &mut self,
        native: Native,
        values: &[Value],
        arguments: Arguments,
    ) -> Step {
        use Value::{Builtin, Function, List, String, Tuple};
        let wrong = |it: &Self| it.trap(Rule::BuiltinArgumentType, Trap::Arguments(native, values));
        let &[.., source, function @ (Function(_) | Builtin(_) | Value::Type(Type::Struct(_)))] =
            values
        else {
            return Err(wrong(self).into());
        };
        let walk = match (native, source) {
            (_, List(list)) => {
                let copy = self.new_elements(self.elements(list).clone())?;
                self.walk_elements(copy)?
            }
            (_, Tuple(tuple)) => self.walk_elements(tuple)?,
            (Native::Map, String(string)) => {
                self.new_walk(Walk::Characters { string, offset: 0 })?
            }
            _ => return Err(wrong(self).into()),
        };
        let result = match (native, source) {
            (Native::Map, List(_)) => self.new_list([])?,
            (Native::Map, Tuple(_)) => Tuple(self.new_elements([])?),
            (Native::Map, _) => self.new_string("")?,
            (Native::Each, _) => Value::Null,
            _ => values[0],
        };
        self.stack.truncate(arguments.callee);
        self.call_next(Caller { native, function, walk, result, back: arguments.back })
    }
    // ANCHOR_END: builtin-map

    // ANCHOR: builtin-fold
    /// Calls the function with the next element, or else ends the built-in.
    fn call_next(&mut self, caller: Caller) -> Step {
        self.apply(caller.rule());
        let Some(round) = self.advance(caller.walk)? else {
            self.next = caller.back;
            return self.give(caller.result, caller.rule());
        };
        let callee = self.stack.len();
        self.push(caller.function);
        if caller.native == Native::Fold {
            self.push(caller.result);
        }
        self.push(round.value);
        self.callers.push(caller);
        let (first, first_named, back) = (callee + 1, self.stack.len(), Label(caller.back.0 - 1));
        self.invoke(Arguments { callee, first, first_named, names: &[], back, is_source: false })
    }
    // ANCHOR_END: builtin-fold

    // ANCHOR: builtin-map-string
    /// Takes in what the function gave.
    pub fn resume(&mut self) -> Step {
        let (given, mut caller) = (self.pop(), self.callers.pop().unwrap_or_else(|| misplaced()));
        match (caller.native, caller.result, given) {
            (Native::Map, Value::List(results) | Value::Tuple(results), _) => {
                self.push_element(results, given)?
            }
            (Native::Map, Value::String(head), Value::String(tail)) => {
                caller.result = self.joined_strings(head, tail)?;
            }
            (Native::Map, ..) => {
                return Err(self.trap(Rule::BuiltinMapString, Trap::MapResult(given)).into());
            }
            (Native::Fold, ..) => caller.result = given,
            _ => {}
        }
        self.call_next(caller)
    }
    // ANCHOR_END: builtin-map-string
}
