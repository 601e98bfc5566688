//! The chapter "Functions", but for overloads.

use kit::{Fault, Label};
use kit_heap::Address;

use super::state::{Arguments, Frame, Machine, Mark, Result, Step};
use super::store::object::{Binding, Closure, Object};
use super::store::value::{Type, Value, misplaced};
use super::trap::Trap;
use crate::book::Rule;
use crate::lower::code::{Call, Parameter, Slot, Symbol};

impl<'a> Machine<'a> {
    // ANCHOR: fn-lambda
    /// The written types of the parameters are on the stack.
    pub fn make_function(&mut self, index: usize) -> Step {
        let function = &self.code.functions[index];
        let mut types: Box<[Type]> = vec![Type::Any; function.parameters.len()].into();
        for (declared, parameter) in types.iter_mut().zip(&function.parameters).rev() {
            if parameter.has_type {
                *declared = self.pop_type();
            }
        }
        let closure = Closure { function: index, scope: self.scope, types };
        let closure = self.new_object(Object::Closure(closure))?;
        self.next = function.end;
        self.give(Value::Function(closure), Rule::NameClosure)
    }
    // ANCHOR_END: fn-lambda

    pub fn pop_type(&mut self) -> Type {
        let Value::Type(found) = self.pop() else { misplaced() };
        found
    }

    // ANCHOR: fn-define
    /// The new function stays on the stack, as the value of its `func`.
    pub fn define(&mut self, slot: Slot) -> Step {
        let Value::Function(new) = self.peek(0) else { misplaced() };
        let earlier = match self.binding((self.current_scope(), slot)) {
            Binding::Definition { value: Value::Type(Type::Struct(it)), .. } => {
                return self.define_constructor(it, new);
            }
            Binding::Definition { value: Value::Function(it), is_imported: false } => Some(it),
            _ => None,
        };
        let value = Value::Function(self.overloaded(earlier, new)?);
        self.bind(slot, Binding::Definition { value, is_imported: false });
        Ok(Rule::FnDefine)
    }
    // ANCHOR_END: fn-define

    #[inline]
    pub fn call(&mut self, call: &'a Call) -> Step {
        let first_named = self.stack.len() - call.named.len();
        let first = first_named - call.positional;
        let callee = first - 1 - usize::from(call.has_receiver);
        // The result goes to the instruction after the `Resume`.
        let (back, is_source) = (Label(self.next.0 + 1), call.is_source);
        self.invoke(Arguments { callee, first, first_named, names: &call.named, back, is_source })
    }

    // ANCHOR: fn-not-callable
    #[inline]
    pub fn invoke(&mut self, arguments: Arguments) -> Step {
        self.apply(Rule::FnCall);
        match self.stack[arguments.callee] {
            Value::Function(function) => self.call_function(function, arguments),
            Value::Builtin(builtin) => self.call_builtin(builtin, arguments),
            Value::Type(Type::Struct(it)) => self.construct(it, arguments),
            other => Err(self.trap(Rule::FnNotCallable, Trap::NotCallable(other)).into()),
        }
    }
    // ANCHOR_END: fn-not-callable

    // ANCHOR: fn-call
    /// Leaves the closure on the stack, and above it a value for each parameter.
    #[inline]
    pub fn call_function(&mut self, function: Address, arguments: Arguments) -> Step {
        let closure = self.chosen(function, arguments)?;
        let Closure { function: index, scope, .. } = *self.closure(closure);
        let (function, given) = (&self.code.functions[index], self.stack.len());
        self.push(Value::Function(closure));
        self.stack
            .extend_from_within(arguments.callee + 1..arguments.callee + 1 + function.receivers());

        let parameters = &function.parameters[function.receivers()..];
        let filled = self.fill(arguments, parameters.iter().map(|it| (it.name, it.is_variadic)))?;
        let needs_defaults = self.needs_defaults(parameters, filled)?;
        self.stack.drain(arguments.callee..given);

        let frame = self.frame(arguments.callee, arguments.back)?;
        self.scope = scope;
        if needs_defaults {
            self.next = function.defaults;
        } else {
            self.bind_parameters(index)?;
        }
        self.frames.push(frame);
        Ok(Rule::FnCall)
    }
    // ANCHOR_END: fn-call

    // ANCHOR: fn-named
    /// Pushes the argument of each parameter, or `Missing`, and gives the position of the first. A
    /// parameter is its name, and whether it is variadic.
    #[inline]
    pub fn fill(
        &mut self,
        arguments: Arguments,
        parameters: impl Iterator<Item = (Symbol, bool)> + Clone,
    ) -> Result<usize> {
        self.apply(Rule::FnMissing);
        let (filled, mut positional) = (self.stack.len(), arguments.first..arguments.first_named);
        for (_, is_variadic) in parameters.clone() {
            let value = if is_variadic {
                self.apply(Rule::FnVariadic);
                self.new_list(positional.by_ref().map(|it| self.stack[it]).collect::<Vec<_>>())?
            } else {
                positional.next().map_or(Value::Missing, |it| self.stack[it])
            };
            self.push(value);
        }
        self.apply_if(!positional.is_empty(), Rule::FnSurplus);
        for (name, argument) in arguments.names.iter().zip(arguments.first_named..) {
            self.apply(Rule::FnNamed);
            match parameters.clone().position(|(other, _)| other == *name).map(|it| filled + it) {
                Some(place) if matches!(self.stack[place], Value::Missing) => {
                    self.stack[place] = self.stack[argument];
                }
                _ => self.apply(Rule::FnNamedIgnored),
            }
        }
        Ok(filled)
    }
    // ANCHOR_END: fn-named

    /// Whether a parameter is still empty. Their arguments start at `filled` on the stack.
    // ANCHOR: fn-missing
    #[inline]
    fn needs_defaults(&self, parameters: &[Parameter], filled: usize) -> Result<bool> {
        let mut needs_defaults = false;
        for (parameter, value) in parameters.iter().zip(&self.stack[filled..]) {
            self.apply_if(parameter.has_default, Rule::FnDefault);
            match value {
                Value::Missing if parameter.has_default => needs_defaults = true,
                Value::Missing => return Err(self.missing(parameter.name)),
                _ => {}
            }
        }
        Ok(needs_defaults)
    }
    // ANCHOR_END: fn-missing

    pub fn missing(&self, parameter: Symbol) -> Fault {
        self.trap(Rule::FnMissing, Trap::Missing(parameter))
    }

    // ANCHOR: limit-depth
    /// The frame for one more call, whose result is to lie at `height` on the stack.
    #[inline]
    pub fn frame(&self, height: usize, back: Label) -> Result<Frame> {
        // The main file counts as a call.
        if self.frames.len() + 1 >= self.limits.depth {
            return Err(Fault::too_deep(Rule::LimitDepth, self.limits.depth));
        }
        let before = Mark { height, scope: self.scope };
        Ok(Frame { call: self.current(), back, before, loops: self.loops.len() })
    }
    // ANCHOR_END: limit-depth

    // ANCHOR: fn-default
    pub fn needs_default(&mut self, above: usize, given: Label) -> Step {
        match self.peek(above) {
            Value::Missing => Ok(Rule::FnDefault),
            _ => self.jump(given, Rule::FnDefault),
        }
    }
    // ANCHOR_END: fn-default

    pub fn give_default(&mut self, above: usize) -> Step {
        let default = self.pop();
        let place = self.position(above);
        self.stack[place] = default;
        Ok(Rule::FnDefault)
    }

    // ANCHOR: name-scope-call
    #[inline]
    pub fn bind_parameters(&mut self, index: usize) -> Step {
        self.apply(Rule::NameScopeCall);
        let function = &self.code.functions[index];
        let below = self.position(function.parameters.len());
        let Value::Function(closure) = self.stack[below] else { misplaced() };
        self.enter(function.scope, Rule::NameScopeCall)?;
        for (index, parameter) in function.parameters.iter().enumerate() {
            let declared = self.closure(closure).types[index];
            let value = self.convert(self.stack[below + 1 + index], declared);
            let value =
                value.map_err(|fault| self.in_parameter(fault, function, parameter.name))?;
            self.bind(parameter.slot, Binding::Variable(declared, value));
        }
        self.stack.truncate(below);
        self.jump(function.body, Rule::NameScopeCall)
    }
    // ANCHOR_END: name-scope-call

    // ANCHOR: fn-return
    #[inline]
    pub fn r#return(&mut self, rule: Rule) -> Step {
        let result = self.pop();
        let frame = self.frames.pop().unwrap_or_else(|| misplaced());
        self.return_to(frame.before);
        self.loops.truncate(frame.loops);
        self.next = frame.back;
        self.give(result, rule)
    }
    // ANCHOR_END: fn-return

    /// Ends a call that needed no frame.
    #[inline]
    pub fn give_back(&mut self, result: Value, arguments: Arguments, rule: Rule) -> Step {
        self.stack.truncate(arguments.callee);
        self.next = arguments.back;
        self.give(result, rule)
    }
}
