//! Tokens to the shape of an expression: the algorithm of the chapter "Expressions".

use super::cursor::Cursor;
use super::expr::{Expr, Parameter, Pattern, Shape, Written};
use super::fault::{Fault, require, require_some};
use super::token::{Bracket, Kind, Name};
use crate::bounds;
use bumpalo::Bump;
use kit::{Result, Span};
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
    fn is_operator(&self, cursor: Cursor<'a>) -> bool;
    fn precedence(&self, name: &'a str) -> Option<u8>;
    fn starts_type(&self, cursor: Cursor<'a>) -> bool;
    fn read_type(&mut self, cursor: &mut Cursor<'a>) -> Result<Written>;
    /// Reads the type and name of a lambda's parameter.
    fn read_parameter(&mut self, cursor: &mut Cursor<'a>) -> Result<Parameter<'a>>;
    /// Records that a rule has a say.
    fn apply_if(&self, condition: bool, rule: Rule);

    fn apply(&self, rule: Rule) {
        self.apply_if(true, rule);
    }
}

pub struct Parser<'a, 's, S> {
    scope: &'s mut S,
    arena: &'a Bump,
    pub cursor: Cursor<'a>,
    /// The position of a word that is to be read as a variable, whatever else it means.
    variable_at: Option<usize>,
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

    /// The same, with its first word read as a variable, whatever else that means.
    pub fn expression_from_variable(&mut self) -> Parsed<'a> {
        self.variable_at = Some(self.cursor.position);
        self.expression()
    }

    /// What follows the `=` of `T x = e`.
    pub fn initialiser(&mut self) -> Parsed<'a> {
        self.parse(ASSIGNMENT)
    }

    /// Reads what binds tighter than `limit`. After a cast, an item of precedence 2 is an error,
    /// since it would apply to the type.
    fn parse(&mut self, limit: u16) -> Parsed<'a> {
        kit::with_stack(|| {
            let mut left = self.operand(limit)?;
            while let Some((next, precedence)) = self.next()?
                && precedence < limit
            {
                let applies_to_type = matches!(left.shape, Shape::Cast(..)) && precedence == CHAIN;
                require(
                    Rule::ExprMalformed,
                    !applies_to_type,
                    Fault::AfterCast(self.cursor.span()),
                )?;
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

    /// An operand must stand here: a literal, a name, a type, brackets, a lambda, a pattern, or a
    /// prefix operator with its own operand.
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
            _ => return Err(Fault::NoExpression(start).error(Rule::ExprMalformed)),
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

    /// An operator where an operand starts is prefix. It takes what binds tighter than 3, and no
    /// more.
    fn prefix(&mut self, operator: Name<'a>) -> Result<Shape<'a>> {
        self.scope.apply(Rule::ExprRolePrefix);
        self.scope.apply(Rule::ExprPrecedencePrefix);
        require(Rule::ExprMalformed, !is_reserved(operator), Fault::ReservedPrefix(operator))?;
        self.cursor.advance();
        require(Rule::ExprMalformed, !self.cursor.at_end(), Fault::NoOperand(operator))?;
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

    /// A lambda is a bracketed list of parameters, `->`, and what binds tighter than that. As the
    /// operand of anything that binds as tightly, it needs brackets.
    fn lambda(&mut self, limit: u16) -> Result<Shape<'a>> {
        require(
            Rule::FnLambdaMalformed,
            limit > LAMBDA,
            Fault::UnbracketedLambda(self.cursor.span()),
        )?;
        self.cursor.advance();
        let (mut parameters, declared) = (Vec::new(), self.declared.len());
        while !self.cursor.at_end() {
            if !parameters.is_empty() {
                self.cursor.eat(",");
            }
            let fault = Fault::NoParameterType(self.cursor.span());
            require(Rule::FnLambdaMalformed, self.scope.starts_type(self.cursor), fault)?;
            parameters.push(self.scope.read_parameter(&mut self.cursor)?);
        }
        self.cursor = self.cursor.ahead(2);
        parameters.iter().for_each(|parameter| self.declare(parameter.name));
        let body = self.parse(LAMBDA)?;
        self.forget_declared(declared);
        Ok(Shape::Lambda(self.arena.alloc_slice_copy(&parameters), body))
    }

    /// `{…}` holds one or more names, and `[…]` names and patterns. A `,` may stand between two
    /// items, and must stand before a `[` that is not the first.
    fn pattern(&mut self) -> Result<Pattern<'a>> {
        let by_index = self.cursor.opens(Bracket::Square);
        self.cursor.advance();
        let mut items = Vec::new();
        while items.is_empty() || !self.cursor.at_end() {
            let separated = items.is_empty() || self.cursor.eat(",");
            let square = self.cursor.opens(Bracket::Square);
            if by_index && (self.cursor.opens(Bracket::Curly) || square && separated) {
                items.push(self.pattern()?);
            } else {
                items.push(Pattern::Name(self.pattern_name(by_index && square)?));
            }
        }
        self.cursor.advance();
        let pattern = Pattern::Indexes(self.arena.alloc_slice_copy(&items));
        if by_index {
            return Ok(pattern);
        }
        Ok(Pattern::Members(self.arena.alloc_slice_copy(&pattern.names())))
    }

    /// A name in a pattern is a word, or a symbol that is no operator.
    fn pattern_name(&mut self, is_subscript: bool) -> Result<Name<'a>> {
        let fault = Fault::NoPatternName { span: self.cursor.span(), is_subscript };
        let is_operator = self.scope.is_operator(self.cursor);
        let name = self.cursor.take_name().filter(|name| name.is_word() || !is_operator);
        require_some(Rule::NamePatternMalformed, name, fault)
    }

    /// The item after a complete operand and its precedence, without passing it.
    fn next(&mut self) -> Result<Option<(Next<'a>, u16)>> {
        if self.cursor.at_end() {
            return Ok(None);
        }
        Ok(Some(match self.operator_at(self.cursor) {
            None if self.cursor.opens(Bracket::Round) => (Next::Call, CHAIN),
            None if self.cursor.opens(Bracket::Square) => (Next::Subscript, CHAIN),
            None => (Next::Comma, COMMA),
            Some(operator) if operator.text == "." => (Next::Member, CHAIN),
            Some(operator) if operator.text == "," => (Next::Comma, COMMA),
            Some(operator) if self.is_postfix() => (Next::Postfix(operator), CHAIN),
            Some(operator) => (Next::Infix(operator), self.infix_precedence(operator)?),
        }))
    }

    /// Of the operators between two operands, the first is infix. It must have a precedence, and a
    /// smaller one binds tighter.
    fn infix_precedence(&mut self, operator: Name<'a>) -> Result<u16> {
        self.scope.apply(Rule::ExprRoleInfix);
        self.scope.apply(Rule::ExprPrecedence);
        let Some(precedence) = self.scope.precedence(operator.text) else {
            let before_operator = self.operator_at(self.cursor.ahead(1)).is_some();
            return Err(Fault::NotInfix { operator, before_operator }.error(Rule::ExprRoleNotInfix));
        };
        Ok(precedence.into())
    }

    /// Reads the item that [`Self::next`] found. After an operand, `(` is a call and `[` a
    /// subscript.
    fn extend(&mut self, left: &'a Expr<'a>, next: Next<'a>, precedence: u16) -> Result<Shape<'a>> {
        match next {
            Next::Member => self.member(left),
            Next::Call => {
                self.scope.apply(Rule::ExprCall);
                Ok(Shape::Call(left, self.bracketed()?))
            }
            Next::Subscript => {
                self.scope.apply(Rule::ExprCall);
                Ok(Shape::Subscript(left, self.bracketed()?))
            }
            Next::Postfix(operator) => self.postfix(left, operator),
            Next::Infix(operator) => self.infix(left, operator, precedence),
            Next::Comma => self.list(left),
        }
    }

    /// The name after `.` is a member's or method's name, whatever else it means.
    fn member(&mut self, left: &'a Expr<'a>) -> Result<Shape<'a>> {
        self.scope.apply(Rule::ExprMemberName);
        self.cursor.advance();
        let fault = Fault::NoMemberName(self.cursor.span());
        let name = require_some(Rule::ExprMalformed, self.cursor.take_name(), fault)?;
        if self.cursor.opens(Bracket::Round) {
            self.scope.apply(Rule::ExprCall);
            return Ok(Shape::Method(left, name, self.bracketed()?));
        }
        Ok(Shape::Member(left, name))
    }

    /// An operator with no operand after it is postfix. It applies to the whole chain before it.
    fn postfix(&mut self, left: &'a Expr<'a>, operator: Name<'a>) -> Result<Shape<'a>> {
        self.scope.apply(Rule::ExprRolePostfix);
        self.scope.apply(Rule::ExprPrecedencePostfix);
        require(Rule::ExprMalformed, !is_reserved(operator), Fault::ReservedPostfix(operator))?;
        self.cursor.advance();
        Ok(Shape::Postfix(operator, left))
    }

    /// Expressions joined by commas form a list. Operands that meet get an implicit comma.
    fn list(&mut self, first: &'a Expr<'a>) -> Result<Shape<'a>> {
        let mut items = vec![first];
        while let Some((Next::Comma, _)) = self.next()? {
            let is_written = self.cursor.eat(",");
            self.scope.apply_if(!is_written, Rule::ExprCommaImplicit);
            items.push(self.parse(COMMA)?);
        }
        Ok(Shape::List(self.arena.alloc_slice_copy(&items)))
    }

    /// The right operand is what binds tighter than the operator, so every one associates to the
    /// left. `as` takes a type instead, and `->` only a list of parameters on its left.
    fn infix(
        &mut self,
        left: &'a Expr<'a>,
        operator: Name<'a>,
        precedence: u16,
    ) -> Result<Shape<'a>> {
        self.cursor.advance();
        self.scope.apply_if(
            matches!(left.shape, Shape::Infix(..) | Shape::Cast(..)),
            Rule::ExprAssociativity,
        );
        require(
            Rule::FnLambdaMalformed,
            operator.text != "->",
            Fault::NoParameterList(operator.span),
        )?;
        if operator.text == "as" {
            let start = self.cursor.span();
            require(
                Rule::ExprMalformed,
                self.scope.starts_type(self.cursor),
                Fault::NoCastType(start),
            )?;
            let written = self.scope.read_type(&mut self.cursor)?;
            return Ok(Shape::Cast(left, self.node(start, Shape::Type(written))));
        }
        let right = self.parse(precedence)?;
        if operator.text == ":="
            && let Some(pattern) = left.pattern()
        {
            for name in pattern.names() {
                self.declare(name);
            }
        }
        Ok(Shape::Infix(operator, left, right))
    }

    /// Whether only operators stand between the cursor and the end or a closing bracket.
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

    /// A name is an operator if the scope says so, unless it is a variable.
    fn operator_at(&mut self, cursor: Cursor<'a>) -> Option<Name<'a>> {
        let name = cursor.name()?;
        let is_operator = match self.classified {
            Some((position, is_operator)) if position == cursor.position => is_operator,
            _ => self.scope.is_operator(cursor),
        };
        self.classified = Some((cursor.position, is_operator));
        if !is_operator {
            return None;
        }
        let hidden = self.is_variable(cursor);
        self.scope.apply(if hidden { Rule::ExprVariableHides } else { Rule::ExprOperator });
        (!hidden).then_some(name)
    }

    /// A word is a variable if `:=` or `=` follows it, or if this expression has declared it.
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
