//! Units, and the forms that have a body: loops, `try` and functions.

use kit::syntax::{Kind, Parse};
use kit::{Error, Result};

use super::cursor::Parser;
use crate::book::Rule;
use crate::syntax::hints;
use crate::syntax::tree::{Body, Catch, Form, Function, FunctionBody, Parameter, Unit};

impl<'a> Parser<'a, '_> {
    /// `[ "->" ] "{" { e } "}"`
    pub fn unit(&mut self) -> Result<Unit<'a>> {
        let is_weak = self.accept("->");
        self.open("{")?;
        let expressions = self.sequence(|next| next.text == "}" || next.kind == Kind::End)?;
        Ok(Unit { expressions, is_weak, end: self.close("}")? })
    }

    /// `unit | e`
    pub fn body(&mut self) -> Result<Body<'a>> {
        self.apply(Rule::GrammarBody);
        let start = self.peek().span;
        let expression = match self.at_unit() {
            true => self.unit().map(|unit| self.node(Form::Unit(unit), start))?,
            false => self.expression()?,
        };
        Ok(Body { expression })
    }

    fn at_unit(&self) -> bool {
        self.at("{") || self.at("->") && self.peek_second().text == "{"
    }

    /// `( "for" | "while" | "do" ) arguments body`
    pub fn repetition(&mut self) -> Result<Form<'a>> {
        let (keyword, parts) = (self.take(), self.arguments()?);
        let fault = |rule, message| Err(Error::new(rule, keyword.span, message).help(hints::LOOPS));
        self.apply(Rule::GrammarLoopParts);
        match (keyword.text, parts) {
            ("while" | "do", &[test]) => Ok(Form::While(test, self.body()?)),
            ("for" | "do", &[start, test, step]) => {
                Ok(Form::For([start, test, step], self.body()?))
            }
            ("for" | "do", &[variable, container]) => {
                self.apply(Rule::GrammarForeachName);
                let Form::Name(name) = variable.form else {
                    let message = "the first of a loop's two parts must be a name".to_owned();
                    return fault(Rule::GrammarForeachName, message);
                };
                Ok(Form::Foreach(name, container, self.body()?))
            }
            (word, _) => {
                let parts = if parts.len() == 1 {
                    "1 part".into()
                } else {
                    format!("{} parts", parts.len())
                };
                fault(Rule::GrammarLoopParts, format!("`{word}` cannot have {parts}"))
            }
        }
    }

    /// `"try" body "catch:" NAME body`
    pub fn attempt(&mut self) -> Result<Form<'a>> {
        self.take();
        let tried = self.body()?;
        self.require("catch")?;
        self.require(":")?;
        let name = self.name()?;
        let (start, body) = (self.cursor().split().0.len(), self.body()?);
        let is_mentioned = self.cursor().split().0[start..].iter().any(|it| it.text == name);
        Ok(Form::Try(tried, self.arena.alloc(Catch { name, body, is_mentioned })))
    }

    pub fn function(&mut self) -> Result<Form<'a>> {
        self.apply(Rule::GrammarFunction);
        let word = self.take().text;
        let parameters = if word != "@:" && !self.accept(":") {
            self.bracketed(if self.at("@(") { "@(" } else { "(" }, Self::parameter)?
        } else if self.accept("(") {
            self.require(")").map(|_| &[])?
        } else {
            self.greedy(Self::parameter)?
        };
        let (is_lambda, body) = (matches!(word, "f" | "@:"), self.function_body()?);
        Ok(Form::Function(self.arena.alloc(Function { is_lambda, parameters, body })))
    }

    /// `NAME [ "=>" e ] | "%" NAME`
    fn parameter(&mut self) -> Result<Parameter<'a>> {
        if self.accept("%") {
            return Ok(Parameter::Capture(self.name()?));
        }
        let name = self.name()?;
        let default = if self.accept("=>") { Some(self.expression()?) } else { None };
        Ok(Parameter::Argument(name, default))
    }

    /// `body | "->" e { "," e }`
    fn function_body(&mut self) -> Result<FunctionBody<'a>> {
        if self.at_unit() || !self.accept("->") {
            return Ok(FunctionBody::Plain(self.body()?));
        }
        Ok(match self.greedy(Self::expression)? {
            &[result] => FunctionBody::Short(result),
            sequence => FunctionBody::Sequence(sequence),
        })
    }
}
