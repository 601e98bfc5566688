//! The forms with which a chain can start.

use kit::syntax::{Kind, Parse};
use kit::{Error, Result};

use super::cursor::Parser;
use crate::book::Rule;
use crate::number::{PLACES, float_text};
use crate::syntax::operator::{PREFIX, spelt};
use crate::syntax::tree::{Constant, Entry, Expr, Form};
use crate::syntax::word::type_number;
use crate::syntax::{hints, literal};

impl<'a> Parser<'a, '_> {
    pub fn primary(&mut self) -> Result<Expr<'a>> {
        let first = self.peek();
        let form = match (first.kind, first.text) {
            (Kind::Name, _) => self.named()?,
            (Kind::String, _) if self.bytes(first)[0] == b'$' => self.format()?,
            (_, "(") => return self.group(),
            (_, "if") => return self.announced_conditional(),
            (_, "{" | "->") => Form::Unit(self.unit()?),
            (_, "$(") => Form::List(self.arguments()?),
            (_, "@(") => Form::Entries(self.entries()?),
            (_, "for" | "while" | "do") => self.repetition()?,
            (_, "func" | "method" | "f" | "@:") => self.function()?,
            (_, "try") => self.attempt()?,
            (_, "#" | "box" | "defbox" | "defset") => self.marked()?,
            (_, "class" | "new" | "var" | "global") => self.declaration()?,
            (_, word) => match spelt(PREFIX, word).filter(|_| first.kind == Kind::Keyword) {
                Some((_, prefix)) => {
                    self.word()?;
                    Form::Prefix(prefix, self.expression()?)
                }
                None => self.literal("an expression")?,
            },
        };
        Ok(self.node(form, first.span))
    }

    /// Takes a word and its `:`.
    fn word(&mut self) -> Result<&str> {
        let word = self.take().text;
        self.apply_if(word != "class" && word != "global", Rule::GrammarWord);
        self.require(":")?;
        Ok(word)
    }

    /// `NAME | NAME "@" NAME arguments`
    fn named(&mut self) -> Result<Form<'a>> {
        let name = self.name()?;
        if !self.accept("@") {
            return Ok(Form::Name(name));
        }
        Ok(Form::Static(name, self.name()?, self.arguments()?))
    }

    fn group(&mut self) -> Result<Expr<'a>> {
        self.apply(Rule::GrammarBrackets);
        self.open("(")?;
        let inside = self.expression()?;
        self.close(")")?;
        Ok(inside)
    }

    /// `"if" e`
    fn announced_conditional(&mut self) -> Result<Expr<'a>> {
        self.apply(Rule::GrammarIf);
        let (keyword, conditional) = (self.take(), self.expression()?);
        if !matches!(conditional.form, Form::Conditional(..)) {
            let message = "`if` must be followed by a conditional, with a `?`";
            return Err(Error::new(Rule::GrammarIf, keyword.span, message).help(hints::IF));
        }
        Ok(conditional)
    }

    /// The forms that one token with no `:` starts.
    fn marked(&mut self) -> Result<Form<'a>> {
        Ok(match self.take().text {
            "#" => Form::Outer(self.name()?),
            "defset" => Form::Set(self.bracketed("$(", Self::expression)?),
            _ => Form::Box(self.unit()?),
        })
    }

    /// The words whose operand is no whole `e`.
    fn declaration(&mut self) -> Result<Form<'a>> {
        Ok(match self.word()? {
            "var" => Form::Var(self.name()?),
            "global" => Form::Global(self.greedy(Self::name)?),
            "class" => {
                let name = self.name()?;
                self.accept("=");
                Form::Class(name, self.entries()?)
            }
            _ => {
                let is_name = self.peek().kind == Kind::Name && self.peek_second().text != "@";
                let model = self.deeper(Self::primary)?;
                Form::New(
                    model,
                    if is_name && self.at_arguments() { self.arguments()? } else { &[] },
                )
            }
        })
    }

    fn format(&mut self) -> Result<Form<'a>> {
        self.apply(Rule::GrammarFormat);
        let format = self.quoted(2)?;
        if !format.iter().skip_while(|&&byte| byte != b'{').any(|&byte| byte == b'}') {
            return Ok(Form::String(format));
        }
        self.accept(",");
        Ok(Form::Format(format, self.greedy(Self::expression)?))
    }

    /// Takes a quoted token that opens with so many bytes, and gives its value.
    fn quoted(&mut self, opening: usize) -> Result<&'a [u8]> {
        let token = self.take();
        let written = self.bytes(token);
        let inside = &written[opening..written.len() - 1];
        Ok(self.arena.alloc_slice_copy(&literal::unescaped(
            inside,
            token.span.start,
            self.applied,
        )?))
    }

    /// Takes a `LITERAL`. If none is next, the error says what was `expected`.
    fn literal(&mut self, expected: &str) -> Result<Form<'a>> {
        let token = self.peek();
        let form = match (token.kind, token.text) {
            (Kind::String, _) => match self.bytes(token)[0] {
                b'"' => return Ok(Form::String(self.quoted(1)?)),
                b'\'' => return Ok(Form::Constant(Constant::Character(self.quoted(1)?[0]))),
                _ => return Err(self.bad_token(expected)),
            },
            (Kind::Int | Kind::Float, text) => {
                Form::Constant(literal::number(text, token.span, self.applied)?)
            }
            (_, "nil" | "void") => Form::Constant(Constant::Nil),
            (_, "true" | "false") => Form::Constant(Constant::Boolean(token.text == "true")),
            (_, "newl") => Form::String(b"\n"),
            (_, word) => {
                let number = type_number(word).ok_or_else(|| self.bad_token(expected))?;
                Form::Constant(Constant::Int(number))
            }
        };
        self.take();
        Ok(form)
    }

    fn entries(&mut self) -> Result<&'a [Entry<'a>]> {
        self.bracketed("@(", |parser| {
            parser.apply(Rule::GrammarEntry);
            let key = parser.key()?;
            let value = match parser.accept("=>") {
                true => parser.expression()?,
                false => parser.node(Form::Constant(Constant::Nil), parser.previous().span),
            };
            Ok(Entry { key, value })
        })
    }

    fn key(&mut self) -> Result<&'a [u8]> {
        let token = self.peek();
        if token.kind == Kind::Name {
            return Ok(self.name()?.as_bytes());
        }
        if let (Kind::String, [b'`', inside @ .., b'`']) = (token.kind, self.bytes(token)) {
            self.take();
            return Ok(self.arena.alloc_slice_copy(inside));
        }
        let text = match self.literal("a key")? {
            Form::String(bytes) => return Ok(bytes),
            Form::Constant(Constant::Character(byte)) => vec![byte],
            Form::Constant(Constant::Float(float)) => float_text(float, PLACES).into(),
            Form::Constant(Constant::Int(int)) => int.to_string().into(),
            Form::Constant(Constant::Boolean(_)) => token.text.into(),
            _ => "nil".into(),
        };
        Ok(self.arena.alloc_slice_copy(&text))
    }
}
