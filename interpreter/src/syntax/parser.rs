//! Tokens to the shape of an expression: the algorithm of the chapter "Expressions".

use super::cursor::Cursor;
use super::expr::{Expr, Parameter, Pattern, Shape, Written};
use super::token::{Bracket, Kind, Name};
use crate::bounds;
use bumpalo::Bump;
use kit::Span;
use kit::{Error, Result, quoted};
use rustc_hash::FxHashMap;
use zhaba_spec::Rule;

const CHAIN: u16 = 2;
const PREFIX: u16 = 3;
const LAMBDA: u16 = 16;
const ASSIGNMENT: u16 = 17;
const COMMA: u16 = 18;
const EVERYTHING: u16 = u16::MAX;

/// The operators that are syntax, with their precedences.
pub const RESERVED: [(&str, u8); 6] =
    [(".", 2), ("as", 4), ("->", 16), ("=", 17), (":=", 17), (",", 18)];

/// What the parser must know about names.
pub trait Scope<'a> {
    fn is_operator(&mut self, name: &'a str) -> bool;
    fn precedence(&self, name: &'a str) -> Option<u8>;
    fn starts_type(&mut self, cursor: Cursor<'a>) -> bool;
    fn read_type(&mut self, cursor: &mut Cursor<'a>) -> Result<Written>;
    /// Reads a type and a name. `malformed` is the rule for a missing name.
    fn read_parameter(&mut self, cursor: &mut Cursor<'a>, malformed: Rule)
    -> Result<Parameter<'a>>;
    fn apply(&mut self, rule: Rule);
}

pub struct Parser<'a, 's, S> {
    scope: &'s mut S,
    arena: &'a Bump,
    pub cursor: Cursor<'a>,
    /// The position of a word that is to be read as a variable, whatever else it means.
    pub variable_at: Option<usize>,
    /// The variables that this expression has declared so far, which `scope` does not know yet.
    declared: Vec<&'a str>,
    declared_count: FxHashMap<&'a str, usize>,
    /// The end of the run of operators that was last found to be postfix.
    postfix_until: usize,
    prefix_depth: usize,
    /// The last position that was classified, and whether it holds an operator of the scope.
    classified: Option<(usize, bool)>,
}

/// What follows a complete operand.
enum Next<'a> {
    Member,
    Call,
    Subscript,
    Postfix(Name<'a>),
    Infix(Name<'a>),
    Comma,
}

type Parsed<'a> = Result<&'a Expr<'a>>;

impl<'a, 's, S: Scope<'a>> Parser<'a, 's, S> {
    pub fn new(scope: &'s mut S, arena: &'a Bump, cursor: Cursor<'a>) -> Self {
        let (declared, declared_count) = Default::default();
        let (variable_at, postfix_until, prefix_depth) = (None, 0, 0);
        Parser {
            scope,
            arena,
            cursor,
            variable_at,
            declared,
            declared_count,
            postfix_until,
            prefix_depth,
            classified: None,
        }
    }

    /// The rest of the head.
    pub fn expression(&mut self) -> Parsed<'a> {
        self.parse(EVERYTHING)
    }

    /// What follows the `=` of `T x = e`.
    pub fn initialiser(&mut self) -> Parsed<'a> {
        self.parse(ASSIGNMENT)
    }

    /// Reads what binds tighter than `limit`.
    fn parse(&mut self, limit: u16) -> Parsed<'a> {
        kit::with_stack(|| {
            let mut left = self.operand(limit)?;
            while let Some((next, precedence)) = self.next()?
                && precedence < limit
            {
                if matches!(left.shape, Shape::Cast(..)) && precedence <= CHAIN {
                    let error = malformed(self.cursor.span(), "this would apply to the type");
                    return Err(error.help("put brackets around the cast"));
                }
                let shape = self.extend(left, next, precedence)?;
                left = self.node(left.span, shape);
            }
            Ok(left)
        })
    }

    /// A node from `start` to the token just passed.
    fn node(&self, start: Span, shape: Shape<'a>) -> &'a Expr<'a> {
        self.arena.alloc(Expr { shape, span: start.to(self.cursor.previous()) })
    }

    fn operand(&mut self, limit: u16) -> Parsed<'a> {
        let start = self.cursor.span();
        let shape = match self.cursor.peek().map(|token| token.kind) {
            Some(Kind::Literal(literal)) => {
                self.cursor.advance();
                Shape::Literal(literal)
            }
            Some(Kind::Open(Bracket::Round, length)) => {
                if !self.cursor.ahead(length as usize + 1).is("->") {
                    return self.bracketed();
                }
                self.lambda(limit)?
            }
            Some(Kind::Open(..)) => Shape::Pattern(self.pattern()?),
            Some(Kind::Name(text)) => self.named(Name { text, span: start })?,
            _ => return Err(malformed(start, "an expression is missing here")),
        };
        Ok(self.node(start, shape))
    }

    fn named(&mut self, name: Name<'a>) -> Result<Shape<'a>> {
        if self.operator_at(self.cursor).is_some() {
            return self.prefix(name);
        }
        if !self.is_variable(self.cursor) && self.scope.starts_type(self.cursor) {
            return Ok(Shape::Type(self.scope.read_type(&mut self.cursor)?));
        }
        self.cursor.advance();
        Ok(Shape::Name(name))
    }

    fn prefix(&mut self, operator: Name<'a>) -> Result<Shape<'a>> {
        self.scope.apply(Rule::ExprRolePrefix);
        self.scope.apply(Rule::ExprPrecedencePrefix);
        reject_reserved(operator, "before")?;
        self.cursor.advance();
        if self.cursor.at_end() {
            let message = format!("{} needs an operand after it", quoted(operator.text));
            let help = "an operator is not a value; with no arguments, write `()` after it";
            return Err(malformed(operator.span, message).help(help));
        }
        self.prefix_depth += 1;
        bounds::nesting(self.prefix_depth, "prefix operators", operator.span)?;
        let declared = self.declared.len();
        let operand = self.parse(PREFIX)?;
        if operator.text == "sizeof" {
            self.forget_declared(declared);
        }
        self.prefix_depth -= 1;
        Ok(Shape::Prefix(operator, operand))
    }

    /// An opening bracket, what is in it, and its closing bracket.
    fn bracketed(&mut self) -> Parsed<'a> {
        let start = self.cursor.span();
        self.cursor.advance();
        let inner = if self.cursor.at_end() { None } else { Some(self.parse(EVERYTHING)?) };
        self.cursor.advance();
        Ok(self.node(start, Shape::List(self.arena.alloc_slice_copy(inner.as_slice()))))
    }

    fn lambda(&mut self, limit: u16) -> Result<Shape<'a>> {
        if limit <= LAMBDA {
            let message = "this lambda needs brackets around it";
            return Err(Error::new(Rule::FnLambdaMalformed, self.cursor.span(), message));
        }
        self.cursor.advance();
        let (mut parameters, declared) = (Vec::new(), self.declared.len());
        while !self.cursor.at_end() {
            if !parameters.is_empty() {
                self.cursor.eat(",");
            }
            if !self.scope.starts_type(self.cursor) {
                let message = "expected the type of a lambda's parameter";
                return Err(Error::new(Rule::FnLambdaMalformed, self.cursor.span(), message));
            }
            parameters.push(self.scope.read_parameter(&mut self.cursor, Rule::FnLambdaMalformed)?);
        }
        self.cursor = self.cursor.ahead(2);
        parameters.iter().for_each(|parameter| self.declare(parameter.name));
        let body = self.parse(LAMBDA)?;
        self.forget_declared(declared);
        Ok(Shape::Lambda(self.arena.alloc_slice_copy(&parameters), body))
    }

    /// `{…}` or `[…]` where an operand starts.
    fn pattern(&mut self) -> Result<Pattern<'a>> {
        let by_index = self.cursor.opens(Bracket::Square);
        self.cursor.advance();
        let mut items = Vec::new();
        while items.is_empty() || !self.cursor.at_end() {
            let separated = items.is_empty() || self.cursor.eat(",");
            let (span, square) = (self.cursor.span(), self.cursor.opens(Bracket::Square));
            if by_index && (self.cursor.opens(Bracket::Curly) || square && separated) {
                items.push(self.pattern()?);
                continue;
            }
            let name = self.cursor.take_name();
            let name = name.filter(|name| name.is_word() || !self.scope.is_operator(name.text));
            items.push(Pattern::Name(name.ok_or_else(|| {
                Error::new(Rule::NamePatternMalformed, span, "expected a name in this pattern")
                    .maybe_help(
                        (by_index && square).then_some("a nested `[` needs a `,` before it"),
                    )
            })?));
        }
        self.cursor.advance();
        let pattern = Pattern::Indexes(self.arena.alloc_slice_copy(&items));
        Ok(if by_index {
            pattern
        } else {
            Pattern::Members(self.arena.alloc_slice_copy(&pattern.names()))
        })
    }

    /// The item after a complete operand and its precedence, without passing it.
    fn next(&mut self) -> Result<Option<(Next<'a>, u16)>> {
        Ok(Some(match self.operator_at(self.cursor) {
            _ if self.cursor.at_end() => return Ok(None),
            None if self.cursor.opens(Bracket::Round) => (Next::Call, CHAIN),
            None if self.cursor.opens(Bracket::Square) => (Next::Subscript, CHAIN),
            None => (Next::Comma, COMMA),
            Some(operator) if operator.text == "." => (Next::Member, CHAIN),
            Some(operator) if operator.text == "," => (Next::Comma, COMMA),
            Some(operator) if self.is_postfix() => (Next::Postfix(operator), CHAIN),
            Some(operator) => {
                self.scope.apply(Rule::ExprRoleInfix);
                self.scope.apply(Rule::ExprPrecedence);
                let precedence = self.scope.precedence(operator.text);
                (Next::Infix(operator), precedence.ok_or_else(|| self.not_infix(operator))?.into())
            }
        }))
    }

    fn not_infix(&mut self, operator: Name<'a>) -> Error {
        let message = format!("{} is not an infix operator", quoted(operator.text));
        let help = match self.operator_at(self.cursor.ahead(1)) {
            Some(_) => "if it is meant as postfix, put brackets around it and its operand",
            None => "if it is meant as prefix, put a `,` or `;` before it",
        };
        Error::new(Rule::ExprRoleNotInfix, operator.span, message).help(help)
    }

    /// Reads the item that [`Self::next`] found.
    fn extend(&mut self, left: &'a Expr<'a>, next: Next<'a>, precedence: u16) -> Result<Shape<'a>> {
        Ok(match next {
            Next::Member => self.member(left)?,
            Next::Call => {
                self.scope.apply(Rule::ExprCall);
                Shape::Call(left, self.bracketed()?)
            }
            Next::Subscript => {
                self.scope.apply(Rule::ExprCall);
                Shape::Subscript(left, self.bracketed()?)
            }
            Next::Postfix(operator) => {
                self.scope.apply(Rule::ExprRolePostfix);
                self.scope.apply(Rule::ExprPrecedencePostfix);
                reject_reserved(operator, "after")?;
                self.cursor.advance();
                Shape::Postfix(operator, left)
            }
            Next::Infix(operator) => self.infix(left, operator, precedence)?,
            Next::Comma => {
                let mut items = vec![left];
                while let Some((Next::Comma, _)) = self.next()? {
                    if !self.cursor.eat(",") {
                        self.scope.apply(Rule::ExprCommaImplicit);
                    }
                    items.push(self.parse(COMMA)?);
                }
                Shape::List(self.arena.alloc_slice_copy(&items))
            }
        })
    }

    fn member(&mut self, left: &'a Expr<'a>) -> Result<Shape<'a>> {
        self.scope.apply(Rule::ExprMemberName);
        self.cursor.advance();
        let name = self.cursor.take_name();
        let name =
            name.ok_or_else(|| malformed(self.cursor.span(), "expected a name after `.`"))?;
        if self.cursor.opens(Bracket::Round) {
            self.scope.apply(Rule::ExprCall);
            return Ok(Shape::Method(left, name, self.bracketed()?));
        }
        Ok(Shape::Member(left, name))
    }

    fn infix(
        &mut self,
        left: &'a Expr<'a>,
        operator: Name<'a>,
        precedence: u16,
    ) -> Result<Shape<'a>> {
        self.cursor.advance();
        if matches!(left.shape, Shape::Infix(..) | Shape::Cast(..)) {
            self.scope.apply(Rule::ExprAssociativity);
        }
        let start = self.cursor.span();
        match operator.text {
            "->" => {
                let message = "`->` needs a bracketed list of parameters before it";
                Err(Error::new(Rule::FnLambdaMalformed, operator.span, message))
            }
            "as" if self.scope.starts_type(self.cursor) => {
                let written = self.scope.read_type(&mut self.cursor)?;
                Ok(Shape::Cast(left, self.node(start, Shape::Type(written))))
            }
            "as" => Err(malformed(start, "expected a type after `as`")),
            _ => {
                let right = self.parse(precedence)?;
                if let (":=", Some(pattern)) = (operator.text, left.pattern()) {
                    pattern.names().into_iter().for_each(|name| self.declare(name));
                }
                Ok(Shape::Infix(operator, left, right))
            }
        }
    }

    /// `expr.role.postfix`: whether only operators stand between the cursor and an end.
    fn is_postfix(&mut self) -> bool {
        if self.cursor.position >= self.postfix_until {
            let mut end = self.cursor.ahead(1);
            while self.operator_at(end).is_some_and(|operator| operator.text != ".") {
                end.advance();
            }
            self.postfix_until = if end.at_end() { end.position } else { 0 };
        }
        self.cursor.position < self.postfix_until
    }

    fn operator_at(&mut self, cursor: Cursor<'a>) -> Option<Name<'a>> {
        let name = cursor.name()?;
        let known = self.classified.filter(|(position, _)| *position == cursor.position);
        let is_operator = known.map_or_else(|| self.scope.is_operator(name.text), |(_, is)| is);
        self.classified = Some((cursor.position, is_operator));
        if !is_operator {
            return None;
        }
        let hidden = self.is_variable(cursor);
        self.scope.apply(if hidden { Rule::ExprVariableHides } else { Rule::ExprOperator });
        (!hidden).then_some(name)
    }

    /// `expr.variable-hides`, for the variables that the scope does not know.
    fn is_variable(&self, cursor: Cursor<'a>) -> bool {
        cursor.name().filter(|name| name.is_word()).is_some_and(|word| {
            cursor.ahead(1).is(":=")
                || cursor.ahead(1).is("=")
                || self.variable_at == Some(cursor.position)
                || self.declared_count.get(word.text).is_some_and(|count| *count > 0)
        })
    }

    fn declare(&mut self, name: Name<'a>) {
        self.declared.push(name.text);
        *self.declared_count.entry(name.text).or_default() += 1;
    }

    fn forget_declared(&mut self, keep: usize) {
        for name in self.declared.drain(keep..) {
            *self.declared_count.entry(name).or_default() -= 1;
        }
    }
}

pub fn is_reserved(name: Name<'_>) -> bool {
    RESERVED.iter().any(|(reserved, _)| *reserved == name.text)
}

fn reject_reserved(operator: Name<'_>, side: &str) -> Result<()> {
    if is_reserved(operator) {
        let message = format!("`{}` needs an operand {side} it", operator.text);
        let help = "an operator just before it counts as infix; if that is postfix, bracket it";
        let error = malformed(operator.span, message);
        return Err(error.maybe_help((side == "before" && operator.text == ",").then_some(help)));
    }
    Ok(())
}

fn malformed(span: Span, message: impl Into<String>) -> Error {
    Error::new(Rule::ExprMalformed, span, message)
}
