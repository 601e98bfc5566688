//! Calls. What is called goes on the stack first, and its arguments above it.

use kit::{Emit, Span};

use super::builder::Kept;
use super::builder::{Builder, Source};
use super::code::{Instr, Place, Want};
use crate::book::Rule;
use crate::syntax::operator::Prefix;
use crate::syntax::tree::{Bracket, Expr, Exprs, Form};

impl<'a> Builder<'a, '_> {
    /// Translates an expression if it is of a form that calls, and tells whether it is.
    pub fn call(&mut self, expression: Expr<'a>, want: Want) -> bool {
        let span = expression.span;
        let count = match expression.form {
            Form::Call(callee, arguments) => self.plain_call(callee, arguments),
            Form::Method(receiver, name, arguments) => {
                self.method_call(receiver, name, arguments, span)
            }
            Form::Static(class, name, arguments) => {
                let method = Instr::Static(self.symbol(class), self.symbol(name));
                self.emit(method, span);
                self.operands(arguments, Kept::Reference);
                1 + arguments.len()
            }
            Form::Format(format, arguments) => {
                self.emit_builtin("format", span);
                self.emit_string(format, span);
                self.operands(arguments, Kept::ValueOnly);
                1 + arguments.len()
            }
            Form::Bracket(container, Bracket::Clear) => self.builtin("clear", &[container], span),
            Form::Bracket(container, Bracket::Visit(visitor)) => {
                self.builtin("for_each", &[container, visitor], span)
            }
            Form::Prefix(Prefix::Import, module) => self.builtin("import:", &[module], span),
            _ => return false,
        };
        self.emit(Instr::Call(count as u32, want), span);
        true
    }

    /// Each of the next three gives the number of arguments.
    fn builtin(&mut self, name: &str, arguments: &[Expr<'a>], span: Span) -> usize {
        self.emit_builtin(name, span);
        self.operands(arguments, Kept::ValueOnly);
        arguments.len()
    }

    fn plain_call(&mut self, callee: Expr<'a>, arguments: Exprs<'a>) -> usize {
        if let Form::Name(name) = callee.form {
            let symbol = self.symbol(name);
            self.emit(Instr::Callee(symbol), callee.span);
            self.arguments(name, arguments, 0);
        } else if let Form::Outer(name) = callee.form {
            self.note(Rule::FnCallValue);
            let symbol = self.symbol(name);
            let is_builtin = self.emit_jump(move |end| Instr::IfBuiltin(symbol, end), callee.span);
            self.evaluate(callee);
            self.land(is_builtin);
            self.arguments(name, arguments, 0);
        } else {
            self.note(Rule::FnCallValue);
            self.evaluate(callee);
            self.operands(arguments, Kept::Reference);
        }
        arguments.len()
    }

    fn method_call(
        &mut self,
        receiver: Expr<'a>,
        name: &str,
        arguments: Exprs<'a>,
        span: Span,
    ) -> usize {
        match name {
            "new" => self.class_or_value(receiver, Kept::Reference),
            "reset" => self.place_or_value(receiver, Instr::ResetReceiver),
            _ => self.evaluate_keeping(receiver, Kept::Reference),
        }
        let method = Instr::Method(self.symbol(name));
        self.emit(method, span);
        self.arguments(name, arguments, 1);
        1 + arguments.len()
    }

    /// Three built-ins do not evaluate an argument. Only a run can tell whether one is hidden, so
    /// such an argument has an instruction that looks at what is called.
    fn arguments(&mut self, name: &str, arguments: Exprs<'a>, first: u8) {
        self.note_if(usize::from(first) + arguments.len() > 1, Rule::ExecOrder);
        for (position, &argument) in (usize::from(first)..).zip(arguments) {
            match (name, position, argument.form) {
                ("reset", 0 | 1, _) => self
                    .place_or_value(argument, |place| Instr::ResetArgument(place, position as u8)),
                ("list_of", 1, Form::Name(part @ ("keys" | "values"))) => {
                    let part = self.symbol(part);
                    self.emit(Instr::ListOfArgument(part), argument.span);
                }
                ("measure_time", 0, _) => self.measured(argument),
                _ => self.evaluate_keeping(argument, Kept::Reference),
            }
        }
    }

    fn place_or_value(&mut self, argument: Expr<'a>, choice: impl Fn(Place) -> Instr) {
        if let Form::Prefix(Prefix::Reference, _) | Form::Conditional(..) = argument.form {
            return self.evaluate_keeping(argument, Kept::Reference);
        }
        let place = self.place(argument);
        self.emit(choice(place), argument.span);
    }

    fn measured(&mut self, argument: Expr<'a>) {
        let known = self.measured.get(&argument.span.start).copied();
        let instruction = known.unwrap_or_else(|| Instr::MeasuredArgument {
            executed: self.body("an argument", Source::Executed(argument)),
            evaluated: self.body("an argument", Source::Evaluated(argument, Kept::Reference)),
        });
        self.measured.insert(argument.span.start, instruction);
        self.emit(instruction, argument.span);
    }

    pub fn new_object(&mut self, model: Expr<'a>, arguments: Exprs<'a>, span: Span) {
        self.class_or_value(model, Kept::ValueOnly);
        if let Form::Name(name) = model.form {
            let name = self.symbol(name);
            self.emit(Instr::Model(name), model.span);
        }
        self.operands(arguments, Kept::Reference);
        self.emit(Instr::New(arguments.len() as u32), span);
    }
}
