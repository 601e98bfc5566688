//! The chapter "Functions".

use super::activity::{Activity, Frame, Task};
use super::state::Machine;
use super::store::value::{Function, Value};
use super::trap::Result;
use crate::book::Rule;
use crate::lower::code::{Parameter, Want};
use crate::symbol::Symbol;

impl Machine<'_> {
    #[inline]
    pub fn callee(&mut self, name: Symbol) -> Result {
        let callee = self.called(name)?;
        self.push(callee);
        Ok(())
    }

    // ANCHOR: method
    /// Puts what `x.g(…)` calls under `x`.
    pub fn method(&mut self, name: Symbol) -> Result {
        let receiver = self.heap.follow(self.peek(0));
        if let Some((table, variable)) = self.box_variable(receiver, name) {
            self.apply(Rule::UnitBoxCall);
            self.replace(1, Value::CalledBox(table));
            return self.read(variable);
        }
        let callee = match self.method_of(receiver, name) {
            Some(method) => method,
            None if self.means_new(receiver, name) => Value::Builtin(self.builtin("new:")),
            None => {
                self.also(Rule::FnMethodCall);
                self.called(name)?
            }
        };
        self.stack.insert(self.top(1), callee);
        Ok(())
    }
    // ANCHOR_END: method

    // ANCHOR: call
    /// Calls what is at `base` of the stack, with the arguments above it.
    #[inline]
    pub fn call(&mut self, base: usize, want: Want) -> Result {
        match self.stack[base] {
            Value::Function(function) => self.call_function(function, base, want),
            Value::Builtin(builtin) => self.call_builtin(builtin, base, want),
            Value::Unit(unit) => self.call_unit(unit, base, want),
            Value::CalledBox(table) => self.call_in_box(table, base, want),
            other => Err(self.wrong_type(other, "a Function or a Unit to call")),
        }
    }

    pub fn call_function(&mut self, function: Function, base: usize, want: Want) -> Result {
        self.apply(Rule::FnCall);
        let (given, hidden) = (self.stack.len() - base - 1, function.hidden as usize);
        let defaults = &self.code().body(function.body).defaults;
        let wanted = hidden + defaults.len();
        if given >= wanted {
            self.also_if(given > wanted, Rule::FnExtra);
            return self.enter(function, base, want);
        }
        let least = hidden + defaults.iter().rposition(Option::is_none).map_or(0, |last| last + 1);
        if given < least {
            self.apply(Rule::FnTooFew);
            return Err(self.too_few(&self.code().body(function.body).name, least, given));
        }
        self.begin_task(Task::Defaults, base, want)
    }
    // ANCHOR_END: call

    // ANCHOR: default
    /// Evaluates the next default, in the caller's scope. After the last, the call goes on.
    pub fn next_default(&mut self, frame: Frame) -> Result {
        self.apply(Rule::FnDefault);
        let Value::Function(function) = self.stack[frame.base] else {
            unreachable!("it is called")
        };
        let position = self.stack.len() - frame.base - 1 - function.hidden as usize;
        if let Some(&Some(default)) = self.code().body(function.body).defaults.get(position) {
            return self.begin_body(Activity::Expression, default, Want::Anything);
        }
        self.frames.pop();
        self.next = frame.resume;
        self.enter(function, frame.base, frame.want)
    }
    // ANCHOR_END: default

    // ANCHOR: enter
    /// Each parameter has its value. They stay on the stack, for `get_args`.
    #[inline]
    fn enter(&mut self, function: Function, base: usize, want: Want) -> Result {
        let (written, captures) = (base + 1 + function.hidden as usize, self.stack.len());
        while let Some(&name) =
            self.code().body(function.body).captures.get(self.stack.len() - captures)
        {
            let reference = self.capture(name)?;
            self.push(reference);
        }
        self.begin(Activity::Function { arguments: captures - base - 1 }, base, want)?;
        self.also(Rule::ScopePush);
        self.also(Rule::AssignShare);
        self.also_if(self.stack.len() > base + 1, Rule::ScopeVar);
        let body = self.program.code.body(function.body);
        self.scopes.push(body.is_weak, true);
        if function.hidden > 0 {
            self.scopes.declare(Symbol::THIS, self.stack[written - 1], &mut self.heap);
        }
        for parameter in &body.parameters {
            let (name, position) = match *parameter {
                Parameter::Argument(name, index) => (name, written + index),
                Parameter::Capture(name, index) => (name, captures + index),
            };
            self.scopes.declare(name, self.stack[position], &mut self.heap);
        }
        self.next = body.entry;
        Ok(())
    }
    // ANCHOR_END: enter

    /// Calls a function of the program for a built-in or an operator.
    pub fn call_back(&mut self, function: Value, arguments: &[Value], want: Want) -> Result {
        self.also(Rule::FnCallback);
        self.push(function);
        self.stack.extend(arguments);
        self.call(self.top(1 + arguments.len()), want)
    }

    /// The function and the arguments of the topmost call.
    pub fn topmost_call(&self) -> Option<&[Value]> {
        let frame = self.frames[self.frames.last()?.call? as usize];
        let Activity::Function { arguments } = frame.activity else { return None };
        Some(&self.stack[frame.base..=frame.base + arguments])
    }
}
