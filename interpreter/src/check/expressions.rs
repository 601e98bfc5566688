//! Gives an expression its type, and turns its shape into a typed tree.

use super::Checker;
use super::lookup::{Meaning, reject_reference};
use super::tree::{Kind, Place, Role, Root};
use super::types::{BOOL, Form, INT, STR, VOID};
use super::values::Typed;
use crate::ir::{Format, Number, WORD};
use crate::syntax::{self, Cursor, Expr, Literal, Name, Parser, Scope, Shape, TypeId};
use kit::Span;
use kit::{Error, Result};
use zhaba_spec::Rule;

impl<'a> Checker<'a, '_> {
    /// Runs the parser in the current scope.
    pub(super) fn parse(
        &mut self,
        cursor: &mut Cursor<'a>,
        how: impl FnOnce(&mut Parser<'a, '_, Self>) -> Result<&'a Expr<'a>>,
    ) -> Result<&'a Expr<'a>> {
        let arena = self.arena;
        let mut parser = Parser::new(self, arena, *cursor);
        let (parsed, end) = (how(&mut parser), parser.cursor);
        let expr = parsed.map_err(|error| self.root_cause(error, *cursor, end))?;
        *cursor = end;
        if let Some(shapes) = &mut self.shapes {
            shapes.insert(expr.span.start, expr);
        }
        Ok(expr)
    }

    /// An expression that must have a value.
    pub(super) fn value(&mut self, expr: &'a Expr<'a>) -> Result<Typed<'a>> {
        let typed = self.expr(expr)?;
        self.valued(typed)
    }

    /// `expr.no-value`.
    pub(super) fn valued(&self, typed: Typed<'a>) -> Result<Typed<'a>> {
        if typed.ty == VOID {
            return Err(Error::new(Rule::ExprNoValue, typed.span, "this expression has no value"));
        }
        Ok(typed)
    }

    /// Expressions that are evaluated only for their effects.
    pub(super) fn effect(&mut self, expr: &'a Expr<'a>) -> Result<Typed<'a>> {
        let mut effects = Vec::new();
        self.apply_if(matches!(expr.shape, Shape::List(_)), Rule::ExprCommaValue);
        for item in expr.flattened() {
            let item = self.expr(item)?;
            effects.push(self.unused(item));
        }
        Ok(self.effects(&effects, expr.span))
    }

    /// Any expression: a place, an rvalue, or one with no value.
    pub(super) fn expr(&mut self, expr: &'a Expr<'a>) -> Result<Typed<'a>> {
        let span = expr.span;
        kit::with_stack(|| match expr.shape {
            Shape::Literal(literal) => self.literal(literal, false, span),
            Shape::Name(name) => self.name(name),
            Shape::List(items) => self.list(items, span),
            Shape::Prefix(Name { text: "sizeof", .. }, operand) => self.size_of(operand, span),
            Shape::Prefix(operator, operand) => self.prefix(operator, operand, span),
            Shape::Postfix(operator, operand) => {
                let arguments = self.arguments(operand)?;
                self.overloaded(operator, Role::Postfix, &arguments, span)
            }
            Shape::Infix(Name { text: ":=", .. }, left, right) => {
                self.definition(left, right, span)
            }
            Shape::Infix(Name { text: "=", .. }, left, right) => self.assignment(left, right, span),
            Shape::Infix(operator, left, right) => self.infix(operator, left, right, span),
            Shape::Member(base, name) => {
                let base = self.value(base)?;
                self.member(base, name, span)
            }
            Shape::Method(receiver, name, arguments) => {
                self.method_call(receiver, name, arguments, span)
            }
            Shape::Subscript(base, arguments) => {
                self.apply(Rule::MemberSubscript);
                self.apply_if(matches!(base.shape, Shape::Member(..)), Rule::MemberSubscriptMember);
                self.method_call(base, Name { text: "sub", span: arguments.span }, arguments, span)
            }
            Shape::Call(callee, arguments) => self.call(callee, arguments, span),
            Shape::Cast(value, target) => self.cast(value, target, span),
            Shape::Lambda(parameters, body) => self.lambda(parameters, body, span),
            Shape::Type(_) => {
                Err(Error::new(Rule::ExprMalformed, span, "expected a value, found a type"))
            }
            Shape::Pattern(_) => {
                let message = "a pattern can stand only before `:=` or as a foreach variable";
                Err(Error::new(Rule::NamePatternMalformed, span, message))
            }
        })
    }

    fn literal(&mut self, literal: Literal<'a>, negated: bool, span: Span) -> Result<Typed<'a>> {
        let (format, bits) = match literal {
            Literal::Str(bytes) => return Ok(self.node(Kind::Text(bytes), STR, span)),
            Literal::Bool(value) => return Ok(self.node(Kind::Const(value.into()), BOOL, span)),
            Literal::Float(ty, bits) => (Format::Float(ty), bits),
            Literal::Int(ty, bits) => {
                if ty.value(bits) < 0 && !negated {
                    return Err(syntax::too_large(Number::Int(ty), span));
                }

                (Format::Int(ty), bits)
            }
        };
        self.apply(Rule::TypePrimitive);
        let ty = self.types.intern(Form::Primitive(format));
        Ok(self.node(Kind::Const(bits), ty, span))
    }

    fn name(&mut self, name: Name<'a>) -> Result<Typed<'a>> {
        self.apply(Rule::NameUnknown);
        let function = match self.meaning(name.text) {
            Some(Meaning::Variable(variable)) => return self.variable(variable, name),
            Some(Meaning::Function { is_operator: false }) => self.last_overload(name.text),
            _ => None,
        };
        match function {
            Some(id) => {
                self.apply(Rule::FnValue);
                self.apply(Rule::FnValueLast);
                Ok(self.function_value(id, name.span))
            }
            None => Err(self.unknown_name(name)),
        }
    }

    /// `expr.comma.value`.
    fn list(&mut self, items: &'a [&'a Expr<'a>], span: Span) -> Result<Typed<'a>> {
        let (last, earlier) = match items {
            [] => {
                self.apply(Rule::ExprCommaValue);
                return Ok(self.node(Kind::Nothing, VOID, span));
            }
            [only] => {
                self.apply(Rule::ExprBrackets);
                return self.expr(only);
            }
            [earlier @ .., last] => (last, earlier),
        };
        self.apply(Rule::ExprCommaValue);
        let outer = std::mem::replace(&mut self.current.mode.in_operand, true);
        let earlier: Vec<Typed> =
            earlier.iter().map(|item| self.effect(item)).collect::<Result<_>>()?;
        let last = self.expr(last)?;
        self.current.mode.in_operand = outer;
        let last = self.copy_or_move(last, Rule::LifetimeCopyResult);
        Ok(self.node(Kind::Sequence(self.arena.alloc_slice_copy(&earlier), last), last.ty, span))
    }

    fn prefix(
        &mut self,
        operator: Name<'a>,
        operand: &'a Expr<'a>,
        span: Span,
    ) -> Result<Typed<'a>> {
        let arguments = match (operator.text, operand.shape) {
            ("-", Shape::Literal(literal)) => vec![self.literal(literal, true, operand.span)?],
            _ => self.arguments(operand)?,
        };
        self.overloaded(operator, Role::Prefix, &arguments, span)
            .map_err(|error| self.with_comma_hint(error, operand))
    }

    fn infix(
        &mut self,
        operator: Name<'a>,
        left: &'a Expr<'a>,
        right: &'a Expr<'a>,
        span: Span,
    ) -> Result<Typed<'a>> {
        let hinted = |error: Error| error.maybe_help(super::hints::grouping(operator, left, right));
        let first = self.expr(left)?;
        let mut arguments = vec![self.valued(first).map_err(hinted)?];
        let outer = self.current.mode.conditional;
        let is_logic = matches!(operator.text, "&&" | "||");
        self.apply_if(is_logic, Rule::OpLogicShortCircuit);
        self.current.mode.conditional |= is_logic;
        let is_type = matches!(right.shape, Shape::Type(_));
        arguments.extend(
            self.arguments(right).map_err(|error| if is_type { hinted(error) } else { error })?,
        );
        self.current.mode.conditional = outer;
        self.overloaded(operator, Role::Infix, &arguments, span).map_err(hinted)
    }

    fn definition(
        &mut self,
        left: &'a Expr<'a>,
        right: &'a Expr<'a>,
        span: Span,
    ) -> Result<Typed<'a>> {
        let Some(pattern) = left.pattern() else {
            let error = Error::new(
                Rule::NameMalformed,
                left.span,
                "`:=` needs a name or a pattern before it",
            );
            return Err(error
                .help("`=` assigns to what exists; a `[…]` pattern after an operand needs a `,`"));
        };
        let value = self.value(right)?;
        self.define(pattern, value, span)
    }

    fn assignment(
        &mut self,
        left: &'a Expr<'a>,
        right: &'a Expr<'a>,
        span: Span,
    ) -> Result<Typed<'a>> {
        self.apply(Rule::ExprAssign);
        let target = self.value(left)?;
        let place = self.require_place(target, "the left side of `=`")?;
        let value = self.value(right)?;
        self.require_type(value, target.ty)?;
        if self.current.mode.in_operand {
            self.keep_in_memory(place);
        }
        let value = self.copy_or_move(value, Rule::LifetimeCopyAssign);
        Ok(self.node(Kind::Assign(place, value), VOID, span))
    }

    pub(super) fn member(
        &mut self,
        base: Typed<'a>,
        name: Name<'a>,
        span: Span,
    ) -> Result<Typed<'a>> {
        let pointee = self.types.pointee(base.ty);
        let owner = pointee.unwrap_or(base.ty);
        let member =
            self.types.member(owner, name.text).ok_or_else(|| self.no_member(owner, name))?;
        self.apply(Rule::MemberAccess);
        self.apply(Rule::MemoryLayout);
        self.apply_if(pointee.is_some(), Rule::MemberAccessPointer);
        let whole = match pointee {
            Some(_) => Place::whole(Root::Pointer(self.read(base))),
            None => self.materialise(base),
        };
        let place = Place { offset: whole.offset + member.offset, ..whole };
        if !place.offset.is_multiple_of(WORD) || !self.types.size(member.ty).is_multiple_of(WORD) {
            self.keep_in_memory(place);
        }
        Ok(self.node(Kind::Place(place), member.ty, span))
    }

    fn cast(&mut self, value: &'a Expr<'a>, target: &'a Expr<'a>, span: Span) -> Result<Typed<'a>> {
        let value = self.value(value)?;
        let target = self.type_of(target, "the type of a cast")?;
        let (from, to) = (self.types.size(value.ty), self.types.size(target));
        if from != to {
            let (source, target) = (self.types.quoted(value.ty), self.types.quoted(target));
            let message = format!("cannot cast {source} (size {from}) to {target} (size {to})");
            let error = Error::new(Rule::TypeCastSize, span, message);
            return Err(error.note("`as` keeps the bits; it does not convert the value"));
        }
        self.apply(Rule::TypeCast);
        self.apply(Rule::TypeCastSize);
        self.apply_if(target == BOOL, Rule::TypeCastBool);
        self.apply_when(Rule::MemoryAddress, |checker| {
            [value.ty, target].iter().any(|ty| checker.types.pointee(*ty).is_some() || *ty == STR)
        });
        self.apply_if(value.ty != target, Rule::MemoryBytes);
        Ok(self.node(Kind::Cast(self.read(value)), target, span))
    }

    fn size_of(&mut self, operand: &'a Expr<'a>, span: Span) -> Result<Typed<'a>> {
        self.apply(Rule::TypeSizeof);
        let scope = self.scopes.open();
        let ty = self.type_of(operand, "the operand of `sizeof`")?;
        self.scopes.close(scope);
        self.apply_if(
            !matches!(operand.ungrouped().shape, Shape::Type(_)),
            Rule::TypeSizeofUnevaluated,
        );
        self.apply_if(matches!(self.types[ty].form, Form::Declared(..)), Rule::MemoryLayout);
        Ok(self.node(Kind::Const(self.types.size(ty).into()), INT, span))
    }

    /// The type that an expression is or has.
    fn type_of(&mut self, expr: &'a Expr<'a>, what: &str) -> Result<TypeId> {
        match expr.ungrouped().shape {
            Shape::Type(written) => reject_reference(written, expr.span, what),
            _ => Ok(self.value(expr)?.ty),
        }
    }
}
