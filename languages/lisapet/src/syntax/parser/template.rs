//! Reads the value of a string literal as a template.

use std::mem;

use kit::syntax::Parse;
use kit::{Error, Result, Span, quoted};

use super::cursor::Parser;
use crate::book::Rule;
use crate::syntax::hints;
use crate::syntax::lexer::lex_in_brackets;
use crate::syntax::literal::literal;
use crate::syntax::scan::string_length;
use crate::syntax::tree::{Expr, ExprKind, Literal, Spec, TemplatePiece};

impl Parser<'_, '_> {
    /// The template whose literal is the next token.
    pub fn template(&mut self) -> Result<ExprKind> {
        self.apply(Rule::FormatIncludeMalformed);
        let token = self.take();
        let Some(Literal::String(value)) = literal(token, self.applied)? else {
            unreachable!("a template is a string")
        };
        let (mut rest, mut text, mut pieces) = (&*value, String::new(), Vec::new());
        while let Some(brace) = rest.find(['{', '}']) {
            text += &rest[..brace];
            rest = &rest[brace..];
            if rest.starts_with("{{") || rest.starts_with("}}") {
                self.apply(Rule::FormatIncludeBraces);
                text += &rest[..1];
                rest = &rest[2..];
            } else {
                pieces.push(TemplatePiece::Text(mem::take(&mut text)));
                pieces.push(self.include(&mut rest, token.span)?);
            }
        }
        pieces.push(TemplatePiece::Text(text + rest));
        pieces.retain(|piece| !matches!(piece, TemplatePiece::Text(text) if text.is_empty()));
        Ok(ExprKind::Template(pieces, token.text.to_owned()))
    }

    /// Takes `{expr}` or `{expr:spec}` off the start of the rest of a template.
    fn include(&mut self, rest: &mut &str, span: Span) -> Result<TemplatePiece> {
        self.apply(Rule::FormatIncludeSplit);
        let Some(inside) = rest.strip_prefix('{') else {
            return Err(malformed(span, "a `}` closes no include").help(hints::BRACES));
        };
        let unclosed = || malformed(span, "an include is never closed").help(hints::BRACES);
        let (code, after) = inside.split_at(expression_length(inside).ok_or_else(unclosed)?);
        let (written_spec, after) = after.split_once('}').ok_or_else(unclosed)?;
        *rest = after;
        let expr = self.included_expression(code, span).map_err(|error| {
            let message = format!("in the include {}: {}", quoted(code), error.message());
            malformed(span, &message)
        })?;
        let read = |written: &str| {
            let message = format!("{} is not a spec", quoted(written));
            spec(written).ok_or_else(|| malformed(span, &message).help(hints::SPEC))
        };
        Ok(TemplatePiece::Include(expr, written_spec.strip_prefix(':').map(read).transpose()?))
    }

    /// An escape may have moved its tokens, so each has the span of the whole literal.
    fn included_expression(&mut self, code: &str, span: Span) -> Result<Expr> {
        let mut tokens = lex_in_brackets(code, 0, self.applied)?;
        tokens.iter_mut().for_each(|token| token.span = span);
        Parser::new(tokens, self.applied).whole_expression()
    }
}

fn malformed(span: Span, message: &str) -> Error {
    Error::new(Rule::FormatIncludeMalformed, span, message)
}

/// The offset of the first `:` or `}` that is outside all brackets and strings.
fn expression_length(text: &str) -> Option<usize> {
    let (text, mut length, mut open) = (text.as_bytes(), 0, 0_usize);
    loop {
        match *text.get(length)? {
            b':' | b'}' if open == 0 => return Some(length),
            b'\'' | b'"' | b'`' => length += string_length(&text[length..])? - 1,
            b'(' | b'[' | b'{' => open += 1,
            b')' | b']' | b'}' => open = open.saturating_sub(1),
            _ => {}
        }
        length += 1;
    }
}

/// `[ "<" | ">" | "^" ] [ "+" | "-" ] [ "0" ] [ width ] [ "." digit ] kind`
fn spec(written: &str) -> Option<Spec> {
    let mut characters = written.chars().peekable();
    let mut one_of = |choices: &str| characters.next_if(|character| choices.contains(*character));
    let digit = |character: char| character as usize - '0' as usize;
    const DIGITS: &str = "0123456789";

    let align = one_of("<>^").unwrap_or('>');
    let has_plus = one_of("+-") == Some('+');
    let has_zero = one_of("0").is_some();
    let mut width = 0_usize;
    while let Some(next) = one_of(DIGITS) {
        width = width.saturating_mul(10).saturating_add(digit(next));
    }
    let digits = match one_of(".") {
        Some(_) => Some(digit(one_of(DIGITS)?)),
        None => None,
    };
    let spec = Spec { align, has_plus, has_zero, width, digits, kind: one_of("sdxobfe")? };
    characters.next().is_none().then_some(spec)
}
