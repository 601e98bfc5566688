//! The code so far, and the bodies that wait for their turn.

use std::collections::{HashMap, VecDeque};

use kit::{Emit, Listing, Span};

use super::code::{Body, BodyId, Code, Instr, Parameter, Place, Want};
use crate::book::Rule;
use crate::symbol::Symbol;
use crate::syntax::tree::{self, Expr, Function, FunctionBody, Unit};

/// What a position keeps, beside values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kept {
    ValueOnly,
    /// A written `**p`.
    Reference,
    /// That, and nothing: the position is what a return gives.
    Result,
}

/// What a body is made from.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    Unit(Unit<'a>),
    Function(&'a Function<'a>, Span),
    Evaluated(Expr<'a>, Kept),
    Executed(Expr<'a>),
    Exec(Span),
}

pub struct Builder<'a, 'c> {
    pub code: &'c mut Code,
    waiting: VecDeque<(BodyId, Source<'a>)>,
    /// The variable or key that the expression at this position is given to, for call stacks.
    pub given_to: Option<(Span, &'a [u8])>,
    /// The instruction for the argument of each `measure_time`, by its position. An argument is
    /// translated twice, so without this one inside another would double the code at each level.
    pub measured: HashMap<u32, Instr>,
}

impl Emit for Builder<'_, '_> {
    type Instruction = Instr;
    type Rule = Rule;

    fn listing(&mut self) -> &mut Listing<Instr, Rule> {
        &mut self.code.listing
    }
}

impl<'a, 'c> Builder<'a, 'c> {
    pub fn new(code: &'c mut Code) -> Self {
        let (waiting, measured) = Default::default();
        Builder { code, waiting, given_to: None, measured }
    }

    pub fn symbol(&mut self, name: &str) -> Symbol {
        self.code.symbols.intern(name.as_bytes())
    }

    pub fn emit_string(&mut self, bytes: &[u8], span: Span) {
        self.emit(Instr::String(self.code.strings.len() as u32), span);
        self.code.strings.push(bytes.into());
    }

    pub fn emit_builtin(&mut self, name: &str, span: Span) {
        let name = self.symbol(name);
        self.emit(Instr::Builtin(name), span);
    }

    /// A new body, whose instructions come after those of all earlier ones.
    pub fn body(&mut self, name: &str, source: Source<'a>) -> BodyId {
        let id = BodyId(self.code.bodies.len() as u32);
        self.code.bodies.push(Body { name: name.to_owned(), ..Body::default() });
        self.waiting.push_back((id, source));
        id
    }

    /// The same for the expression at `span`, which is named for what it is given to.
    pub fn named_body(&mut self, span: Span, otherwise: &str, source: Source<'a>) -> BodyId {
        let name = self.given_to.filter(|(given, _)| *given == span);
        self.body(&name.map_or(otherwise.into(), |(_, name)| String::from_utf8_lossy(name)), source)
    }

    /// Translates every body, and so those inside it.
    pub fn finish(mut self) {
        while let Some((id, source)) = self.waiting.pop_front() {
            let name = std::mem::take(&mut self.code.bodies[id.0 as usize].name);
            let mut body = Body { name, entry: self.here(), ..Body::default() };
            self.translate(source, &mut body);
            self.code.bodies[id.0 as usize] = body;
        }
    }

    fn translate(&mut self, source: Source<'a>, body: &mut Body) {
        match source {
            Source::Unit(unit) => {
                body.is_weak = unit.is_weak;
                self.execute_all(unit.expressions);
                self.emit(Instr::End, unit.end);
            }
            Source::Function(function, span) => {
                body.is_weak = function.is_lambda;
                self.note_if(function.is_lambda, Rule::ScopeLambda);
                self.note_if(function.is_lambda, Rule::ControlReturnWeak);
                function.parameters.iter().for_each(|&it| self.parameter(it, body));
                self.function_body(function.body, span);
            }
            Source::Evaluated(expression, kept) => {
                self.evaluate_keeping(expression, kept);
                self.emit(Instr::Yield, expression.span);
            }
            Source::Executed(expression) => {
                self.execute(expression);
                self.emit(Instr::End, expression.span);
            }
            Source::Exec(span) => self.exec(body, span),
        }
    }

    fn parameter(&mut self, parameter: tree::Parameter<'a>, body: &mut Body) {
        match parameter {
            tree::Parameter::Argument(name, default) => {
                body.parameters.push(Parameter::Argument(self.symbol(name), body.defaults.len()));
                let source = default.map(|it| Source::Evaluated(it, Kept::Reference));
                body.defaults.push(source.map(|source| self.body("a default", source)));
            }
            tree::Parameter::Capture(name) => {
                body.parameters.push(Parameter::Capture(self.symbol(name), body.captures.len()));
                body.captures.push(self.symbol(name));
            }
        }
    }

    fn function_body(&mut self, body: FunctionBody<'a>, span: Span) {
        match body {
            FunctionBody::Short(result) => {
                self.note(Rule::FnBodyShort);
                return self.leave(result, result.span);
            }
            FunctionBody::Sequence(expressions) => {
                self.note(Rule::FnBodySequence);
                self.execute_all(expressions);
            }
            FunctionBody::Plain(body) => {
                self.note(Rule::FnBody);
                self.execute_all(body.expressions());
            }
        }
        self.emit(Instr::End, Span { start: span.end - 1, end: span.end });
    }

    /// The Function of the module `system` hands its argument to a built-in that no name can reach.
    fn exec(&mut self, body: &mut Body, span: Span) {
        self.parameter(tree::Parameter::Argument("command", None), body);
        self.emit_builtin("exec:", span);
        let command = self.symbol("command");
        self.emit(Instr::Read(Place::Name(command)), span);
        self.emit(Instr::Call(1, Want::Value), span);
        self.emit(Instr::Return, span);
    }
}
