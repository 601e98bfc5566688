//! Declaring and using variables (the chapter "Variables and scopes").

use super::Checker;
use super::declarations::duplicate;
use super::lookup::Meaning;
use super::scopes::Variable;
use super::tree::{Kind, LocalId, LocalKind, Root};
use super::types::{INT, VOID};
use super::values::Typed;
use crate::syntax::{Cursor, Name, Pattern, Scope, TypeId};
use kit::Span;
use kit::{Error, Result, quoted};
use zhaba_spec::Rule;

impl<'a> Checker<'a, '_> {
    pub(super) fn declare_variable(
        &mut self,
        name: Name<'a>,
        ty: TypeId,
        kind: LocalKind,
    ) -> Result<LocalId> {
        self.check_variable_name(name)?;
        self.apply(Rule::NameScope);
        self.apply_when(Rule::NameShadow, |it| it.meaning(name.text).is_some());
        self.apply_when(Rule::ExprVariableHides, |it| {
            matches!(it.meaning(name.text), Some(Meaning::Function { .. }))
        });
        let local = self.new_local(name.text, ty, kind, name.span);
        let (function_depth, scope_depth) = (self.current.depth, self.scopes.depth());
        let variable = Variable { local, function_depth, scope_depth, span: name.span };
        match self.scopes.declare_variable(name.text, variable) {
            Some(first) => Err(duplicate(name, Some(first.span))),
            None => Ok(local),
        }
    }

    pub(super) fn variable(&mut self, variable: Variable, name: Name<'a>) -> Result<Typed<'a>> {
        if variable.function_depth != self.current.depth {
            let message = format!("{} belongs to the function around this one", quoted(name.text));
            let error = Error::new(Rule::NameCapture, name.span, message)
                .label(variable.span, "declared here");
            return Err(error.help("nothing is captured; pass it as a parameter"));
        }
        let local = &self.current.locals[variable.local];
        let place = self.place_node(Root::Local(variable.local), local.ty, name.span);
        Ok(match self.types.pointee(local.ty).filter(|_| local.kind == LocalKind::Reference) {
            Some(ty) => self.place_node(Root::Reference(self.read(place)), ty, name.span),
            None => place,
        })
    }

    /// `pattern := value`.
    pub(super) fn define(
        &mut self,
        pattern: Pattern<'a>,
        value: Typed<'a>,
        span: Span,
    ) -> Result<Typed<'a>> {
        let mut effects = Vec::new();
        match pattern {
            Pattern::Name(name) => {
                self.apply(Rule::NameDefine);
                let value = self.copy_or_move(value, Rule::LifetimeCopyDefine);
                let local = self.declare_variable(name, value.ty, LocalKind::Variable)?;
                effects.push(self.node(Kind::Define(local, Some(value)), VOID, span));
            }
            Pattern::Members(names) => {
                self.apply(Rule::NamePatternMembers);
                let whole = self.hidden_variable(value, &mut effects);
                for &name in names {
                    let member = self.member(whole, name, name.span)?;
                    effects.push(self.define(Pattern::Name(name), member, span)?);
                }
            }
            Pattern::Indexes(items) => {
                self.apply(Rule::NamePatternIndexes);
                let whole = self.hidden_variable(value, &mut effects);
                for (index, &item) in (0..).zip(items) {
                    self.apply_if(!matches!(item, Pattern::Name(_)), Rule::NamePatternNested);
                    let index = self.node(Kind::Const(index), INT, span);
                    let element = self.method(whole, Name { text: "sub", span }, &[index], span)?;
                    effects.push(self.define(item, self.valued(element)?, span)?);
                }
            }
        }
        Ok(self.effects(&effects, span))
    }

    /// Adds `t := value` to `effects`, and gives the place `t`.
    pub(super) fn hidden_variable(
        &mut self,
        value: Typed<'a>,
        effects: &mut Vec<Typed<'a>>,
    ) -> Typed<'a> {
        let value = self.copy_or_move(value, Rule::LifetimeCopyDefine);
        let local = self.new_local("", value.ty, LocalKind::Variable, value.span);
        effects.push(self.node(Kind::Define(local, Some(value)), VOID, value.span));
        self.place_node(Root::Local(local), value.ty, value.span)
    }

    /// The names and initialisers after a type, or after `auto` if `ty` is None.
    pub(super) fn declaration(
        &mut self,
        ty: Option<TypeId>,
        mut cursor: Cursor<'a>,
        span: Span,
    ) -> Result<Typed<'a>> {
        self.apply(if ty.is_some() { Rule::NameTyped } else { Rule::NameAuto });
        self.apply(Rule::LifetimeRaw);
        let mut effects = Vec::new();
        loop {
            let name = cursor.take_name();
            let name =
                name.ok_or_else(|| malformed(cursor.span(), "expected the name of a variable"))?;
            self.check_variable_name(name)?;
            let value = cursor.eat("=").then(|| self.initialiser(&mut cursor)).transpose()?;
            let ty = ty.or(value.map(|value| value.ty));
            let ty = ty.ok_or_else(|| malformed(name.span, "`auto` needs `=` and a value"))?;
            value.map(|value| self.require_type(value, ty)).transpose()?;
            let local = self.declare_variable(name, ty, LocalKind::Variable)?;
            effects.push(self.node(Kind::Define(local, value), VOID, name.span));
            if !cursor.eat(",") && cursor.at_end() {
                return Ok(self.effects(&effects, span));
            }
        }
    }

    fn initialiser(&mut self, cursor: &mut Cursor<'a>) -> Result<Typed<'a>> {
        let expr = self.parse(cursor, |parser| parser.initialiser())?;
        self.value(expr).map(|value| self.read(value))
    }
}

fn malformed(span: Span, message: &str) -> Error {
    Error::new(Rule::NameMalformed, span, message)
}
