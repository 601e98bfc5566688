//! The chapter "Built-ins": how one is called, and how it calls the program.
//!
//! A function named `ask_…` leaves an answer on the stack, or starts the callback that will. The task
//! that wants the answer must be on the agenda by then.

use std::ops::Range;

use kit::{Fault, Stop};

use super::agenda::{Purpose, Task};
use super::object::Found;
use super::op::compare;
use super::state::{Body, Builtin, Call, Machine, Step};
use super::value::{BuiltinId, Held, Value};
use crate::book::Rule;
use crate::data::index;
use crate::lower::instr::Operator;
use crate::lower::symbol::Symbol;

/// How often callbacks may lead a walk round a circle, in case they break it in the end.
const ROUNDS: usize = 1000;

/// At most so many tasks wait for each sequence that a built-in has gone into.
const TASKS_PER_LEVEL: usize = 3;

impl Machine<'_> {
    // ANCHOR: builtin-arguments
    /// The receiver is at this position of the stack, with the arguments above it.
    pub fn run_builtin(&mut self, BuiltinId(id): BuiltinId, callee: usize) -> Step {
        let &Builtin { rule, body, .. } = self.builtins[id];
        self.apply(rule);
        self.apply(Rule::BuiltinArguments);
        let given = [1, 2].map(|index| self.stack.get(callee + index).map(Held::value));
        let call =
            Call { receiver: self.stack[callee].value(), given, arguments: callee + 1, rule };
        match body {
            Body::Now(body) => {
                let result = body(self, call)?;
                self.end_builtin(callee, result);
            }
            Body::Later(body) => {
                self.allow_nesting()?;
                self.agenda.add(Task::EndBuiltin(callee, rule));
                body(self, call)?;
            }
        }
        Ok(rule)
    }
    // ANCHOR_END: builtin-arguments

    // ANCHOR: life-builtin
    /// What the built-in removed, and its snapshots, have been released before.
    #[inline]
    pub fn end_builtin(&mut self, receiver: usize, result: Held) {
        self.release_down_to(receiver, Rule::LifeBuiltin);
        self.push(result);
    }
    // ANCHOR_END: life-builtin

    // ANCHOR: builtin-index
    #[inline]
    pub fn index(&mut self, index: Value, size: usize) -> Option<usize> {
        self.apply(Rule::BuiltinIndex);
        index::position(index.int()?, size)
    }
    // ANCHOR_END: builtin-index

    // ANCHOR: builtin-range
    /// An omitted start is 0, and an omitted end is the size.
    pub fn range(&mut self, [start, end]: [Option<Value>; 2], size: usize) -> Option<Range<usize>> {
        self.apply(Rule::BuiltinRange);
        index::range(
            start.map_or(Some(0), Value::int)?,
            end.map_or(Some(size as i64), Value::int)?,
            size,
        )
    }
    // ANCHOR_END: builtin-range

    /// Ends the run if a walk from one object into the next has taken so many steps that it must be
    /// going round a circle.
    #[inline]
    pub fn allow_depth(&self, depth: usize) -> Result<(), Fault> {
        if depth > self.heap.live_objects() + ROUNDS { Err(self.endless()) } else { Ok(()) }
    }

    /// The same for a built-in that goes into one more sequence.
    pub fn allow_nesting(&self) -> Result<(), Fault> {
        self.heap.allow(self.agenda.bytes())?;
        self.allow_depth(self.agenda.due() / TASKS_PER_LEVEL)
    }

    // ANCHOR: builtin-callback
    /// Calls a member of a value, which stays on the stack until the callback has ended.
    pub fn call_back(&mut self, owner: Value, member: Found, purpose: Purpose) {
        self.apply(Rule::BuiltinCallback);
        self.push_copy(owner);
        self.agenda.add(Task::EndCallback(purpose));
        self.agenda.add(Task::Callback(member));
    }

    /// The same for an operator.
    fn call_operator_back(&mut self, a: Value, operator: Operator, b: Value) {
        self.apply(Rule::BuiltinCallback);
        [a, b, a, b].into_iter().for_each(|operand| self.push_copy(operand));
        self.agenda.add(Task::EndCallback(Purpose::Truth));
        self.agenda.add(Task::Infix(operator));
    }

    pub fn end_callback(&mut self, purpose: Purpose) -> Step {
        let result = self.followed(self.peek(0))?;
        let (passed, answer) = match (purpose, result) {
            (Purpose::Truth, _) => (2, Some(Held::from(result.is_true()))),
            (Purpose::Hash, Value::Int(hash)) => (1, Some(hash.into())),
            (Purpose::Hash, _) => return Err(self.bad_result("hash", "an integer", result).into()),
            (Purpose::Text(text), Value::String(string)) => {
                self.heap.append_string(text, string)?;
                (1, None)
            }
            (Purpose::Text(_), _) => {
                return Err(self.bad_result("to_string", "a string", result).into());
            }
        };
        self.release_down_to(self.below(passed), Rule::BuiltinCallback);
        self.stack.extend(answer);
        Ok(Rule::BuiltinCallback)
    }
    // ANCHOR_END: builtin-callback

    /// Takes the answer to a question of truth.
    #[inline]
    pub fn answer(&mut self) -> bool {
        self.pop().value().is_true()
    }

    /// Takes the answer of [`Machine::ask_hash`].
    pub fn hash_answer(&mut self) -> i64 {
        self.pop().value().int().expect("a hash is an integer")
    }

    // ANCHOR: builtin-equivalent
    pub fn ask_equivalent(&mut self, a: Value, b: Value) {
        self.apply(Rule::BuiltinEquivalent);
        let answer = match (a, b) {
            (Value::String(a), Value::String(b)) => self.heap.bytes(a) == self.heap.bytes(b),
            (Value::Reference(a), Value::Reference(b)) => {
                self.heap.target(a) == self.heap.target(b)
            }
            (Value::String(_), _) => false,
            _ if self.operator_function(a, Operator::Equal).is_some() => {
                return self.call_operator_back(a, Operator::Equal, b);
            }
            _ => match self.numbers(a, b) {
                Some(numbers) => compare(numbers, Operator::Equal),
                None => self.are_same(a, b),
            },
        };
        self.push(answer);
    }
    // ANCHOR_END: builtin-equivalent

    // ANCHOR: list-sort-compare
    pub fn ask_less(&mut self, a: Value, b: Value) -> Result<(), Fault> {
        let a = self.followed(a)?;
        self.call_operator_back(a, Operator::Less, b);
        Ok(())
    }
    // ANCHOR_END: list-sort-compare

    // ANCHOR: builtin-hash
    pub fn ask_hash(&mut self, value: Value) -> Result<(), Stop> {
        self.apply(Rule::BuiltinHash);
        let hash = match value {
            Value::Null => 0,
            Value::Int(int) => int,
            Value::Float(bits) => {
                self.apply_if(bits.float().is_nan(), Rule::BuiltinHashNan);
                bits.0 as i64
            }
            _ => {
                let hash =
                    self.find_member(value, Symbol::HASH).ok_or_else(|| self.no_hash(value))?;
                self.call_back(value, hash, Purpose::Hash);
                return Ok(());
            }
        };
        self.push(hash);
        Ok(())
    }
    // ANCHOR_END: builtin-hash

    // ANCHOR: cast-same
    /// Whether two values that have been followed are the same.
    pub fn are_same(&self, a: Value, b: Value) -> bool {
        match (a, b) {
            (Value::Float(a), Value::Float(b)) => a.float() == b.float(),
            (Value::Method(a), Value::Method(b)) => self.heap.method(a) == self.heap.method(b),
            _ => a == b,
        }
    }
    // ANCHOR_END: cast-same
}
