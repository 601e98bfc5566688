//! The chapter "Expressions": values, places, lists and operators. Its algorithm of parsing is in
//! `syntax/parser.rs`, and asks the checker what names mean.

use super::checker::Checker;
use super::fault::{Fault, PlaceFor};
use super::head::Role;
use super::name_lookup::Meaning;
use super::state::function::Context;
use super::state::top_level::FunctionName;
use super::tree::{Full, Kind, Place, Typed};
use super::types::VOID;
use crate::syntax::{Cursor, Expr, Name, Parameter, Parser, Scope, Shape, Statement, Written};
use kit::{Result, Span, with_stack};
use zhaba_spec::Rule;

impl<'a> Checker<'a, '_> {
    /// Any expression: a place, an rvalue, or one with no value.
    pub fn expr(&mut self, expr: &'a Expr<'a>) -> Result<Typed<'a>> {
        let span = expr.span;
        with_stack(|| match expr.shape {
            Shape::Literal(literal) => self.literal(literal, span),
            Shape::Name(name) => self.name(name),
            Shape::List([only]) => self.brackets(only),
            Shape::List(items) => self.list(items, span),
            Shape::Prefix(Name { text: "sizeof", .. }, operand) => self.size_of(operand, span),
            Shape::Prefix(operator, operand) => self.prefix(operator, operand, span),
            Shape::Postfix(operator, operand) => self.postfix(operator, operand, span),
            Shape::Infix(operator, left, right) => match operator.text {
                ":=" => self.definition(left, right, span),
                "=" => self.assignment(left, right, span),
                _ => self.infix(operator, left, right, span),
            },
            Shape::Member(base, name) => self.member_access(base, name, span),
            Shape::Method(receiver, name, list) => self.method_call(receiver, name, list, span),
            Shape::Subscript(base, list) => self.subscript(base, list, span),
            Shape::Call(callee, list) => self.call(callee, list, span),
            Shape::Cast(operand, target) => self.cast(operand, target, span),
            Shape::Lambda(parameters, body) => self.lambda(parameters, body, span),
            Shape::Type(_) => Err(self.error(Rule::ExprMalformed, Fault::TypeAsValue(span))),
            Shape::Pattern(_) => {
                Err(self.error(Rule::NamePatternMalformed, Fault::StrayPattern(span)))
            }
        })
    }

    /// An expression where a value is needed.
    pub fn value(&mut self, expr: &'a Expr<'a>) -> Result<Typed<'a>> {
        let value = self.expr(expr)?;
        self.require_value(value)?;
        Ok(value)
    }

    /// `=`, `:=`, `()` and a call of something with no result cannot be used as a value.
    pub fn require_value(&self, expr: Typed<'a>) -> Result<()> {
        self.require(Rule::ExprNoValue, expr.ty != VOID, Fault::NoValue(expr.span))
    }

    /// The left side of `=`, the operand of `&` and a reference result must be places.
    pub fn require_place(&self, expr: Typed<'a>, needed: PlaceFor) -> Result<Place<'a>> {
        self.apply(Rule::ExprPlace);
        self.require_some(Rule::ExprPlaceNeeded, expr.place(), Fault::NotPlace(expr.span, needed))
    }

    /// Round brackets around one expression only group.
    fn brackets(&mut self, only: &'a Expr<'a>) -> Result<Typed<'a>> {
        self.apply(Rule::ExprBrackets);
        self.expr(only)
    }

    /// Where one value is needed, a list is an rvalue with the value of its last item. The other
    /// items are unused results. The empty list has no value.
    fn list(&mut self, items: &'a [&'a Expr<'a>], span: Span) -> Result<Typed<'a>> {
        self.apply(Rule::ExprCommaValue);
        let [others @ .., last] = items else { return Ok(self.typed(Kind::Nothing, VOID, span)) };
        let outer = std::mem::replace(&mut self.function.context.in_operand, true);
        let mut effects = Vec::new();
        for item in others {
            effects.push(self.unused_results(item)?);
        }
        let last = self.expr(last)?;
        self.function.context.in_operand = outer;
        let last = self.copy_or_move(last, Rule::LifetimeCopyResult);
        Ok(self.typed(Kind::Sequence(self.arena.alloc_slice_copy(&effects), last), last.ty, span))
    }

    /// Where no value is needed, every item of a list is an unused result.
    pub fn unused_results(&mut self, expr: &'a Expr<'a>) -> Result<Typed<'a>> {
        self.apply_if(matches!(expr.shape, Shape::List(_)), Rule::ExprCommaValue);
        let mut effects = Vec::new();
        for item in expr.flattened() {
            let item = self.expr(item)?;
            effects.push(self.unused_result(item));
        }
        Ok(self.in_order(&effects, expr.span))
    }

    /// A list gives one argument for each item, and the lists nested in it are flattened.
    pub fn arguments(&mut self, list: &'a Expr<'a>) -> Result<Vec<Typed<'a>>> {
        self.apply_if(matches!(list.shape, Shape::List(_)), Rule::ExprCommaFlatten);
        self.apply_if(matches!(list.shape, Shape::List([_])), Rule::ExprBrackets);
        list.flattened().into_iter().map(|item| self.value(item)).collect()
    }

    fn prefix(&mut self, name: Name<'a>, operand: &'a Expr<'a>, span: Span) -> Result<Typed<'a>> {
        if let Some(minimum) = self.minimum(name, operand) {
            return Ok(minimum);
        }
        let arguments = self.arguments(operand)?;
        let call = self.call_overload(name, Role::Prefix, &arguments, span);
        self.hint_comma(call, operand)
    }

    fn postfix(&mut self, name: Name<'a>, operand: &'a Expr<'a>, span: Span) -> Result<Typed<'a>> {
        let arguments = self.arguments(operand)?;
        self.call_overload(name, Role::Postfix, &arguments, span)
    }

    /// The left operand is always one argument, and the right one is a list of them. That of `&&`
    /// or `||` may be skipped.
    fn infix(
        &mut self,
        name: Name<'a>,
        left: &'a Expr<'a>,
        right: &'a Expr<'a>,
        span: Span,
    ) -> Result<Typed<'a>> {
        let first = self.expr(left)?;
        self.hint_grouping(self.require_value(first), name, left, right)?;

        let outer = self.function.context;
        if matches!(name.text, "&&" | "||") {
            self.apply(Rule::OpLogicShortCircuit);
            self.function.context.may_be_skipped = true;
        }
        let others = self.arguments(right);
        let mut arguments = self.hint_constructor(others, right)?;
        self.function.context = outer;

        arguments.insert(0, first);
        let call = self.call_overload(name, Role::Infix, &arguments, span);
        self.hint_grouping(call, name, left, right)
    }

    /// `a = b` stores the value of `b` in the place `a`. The two must have the same type, and `b`
    /// is copied if it is a place.
    fn assignment(
        &mut self,
        left: &'a Expr<'a>,
        right: &'a Expr<'a>,
        span: Span,
    ) -> Result<Typed<'a>> {
        self.apply(Rule::ExprAssign);
        let target = self.value(left)?;
        let place = self.require_place(target, PlaceFor::Assignment)?;
        let value = self.value(right)?;
        self.require_type(value, target.ty)?;
        if self.function.context.in_operand {
            self.keep_in_memory(place);
        }
        let value = self.copy_or_move(value, Rule::LifetimeCopyAssign);
        Ok(self.typed(Kind::Assign(place, value), VOID, span))
    }

    /// Checks an expression that is not part of another.
    pub fn full(
        &mut self,
        context: Context,
        check: impl FnOnce(&mut Self) -> Result<Typed<'a>>,
    ) -> Result<Full<'a>> {
        let first_local = self.function.locals.len();
        self.function.context = context;
        let expr = check(self);
        self.function.context = Context::default();
        Ok(Full { expr: expr?, locals: first_local..self.function.locals.len() })
    }

    /// Parses a head from the token at `start` on.
    pub fn parse_head(&mut self, statement: &Statement<'a>, start: usize) -> Result<&'a Expr<'a>> {
        self.parse(&mut Cursor::new(statement.head, start), |parser| parser.expression())
    }

    /// What a name means decides the shape of an expression, so it is parsed in its scope.
    pub fn parse(
        &mut self,
        cursor: &mut Cursor<'a>,
        read: impl FnOnce(&mut Parser<'a, '_, Self>) -> Result<&'a Expr<'a>>,
    ) -> Result<&'a Expr<'a>> {
        let (arena, start) = (self.arena, *cursor);
        let mut parser = Parser::new(self, arena, start);
        let parsed = read(&mut parser);
        *cursor = parser.cursor;
        let expr = self.hint_misspelt_operator(parsed, start, *cursor)?;
        if let Some(shapes) = &mut self.shapes {
            shapes.insert(expr.span.start, expr);
        }
        Ok(expr)
    }
}

impl<'a> Scope<'a> for Checker<'a, '_> {
    fn is_operator(&self, cursor: Cursor<'a>) -> bool {
        matches!(self.meaning_at(cursor), Some(Meaning::Functions(FunctionName::Operator)))
    }

    fn precedence(&self, name: &'a str) -> Option<u8> {
        Checker::precedence(self, name)
    }

    fn starts_type(&self, cursor: Cursor<'a>) -> bool {
        Checker::starts_type(self, cursor)
    }

    fn read_type(&mut self, cursor: &mut Cursor<'a>) -> Result<Written> {
        self.written_type(cursor)
    }

    fn read_parameter(&mut self, cursor: &mut Cursor<'a>) -> Result<Parameter<'a>> {
        self.parameter(cursor, Rule::FnLambdaMalformed)
    }

    fn apply_if(&self, condition: bool, rule: Rule) {
        Checker::apply_if(self, condition, rule);
    }
}
