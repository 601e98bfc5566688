//! The grammar of a file's imports and declarations.

use kit::Result;
use kit::syntax::{Kind, Parse};

use super::state::Parser;
use crate::book::Rule;
use crate::syntax::tree::{Class, Declaration, File, Function, Import, Name, Operator, Variable};

impl<'a> Parser<'a, '_> {
    /// `file = { imports | class | member }`
    pub fn file(&mut self) -> Result<File<'a>> {
        self.apply(Rule::GrammarSyntax);
        let has_ref = self.cursor().split().1.iter().any(|token| token.text == "ref");
        let mut file = File { has_ref, ..File::default() };
        while self.peek().kind != Kind::End {
            if self.accept("import") {
                file.imports.extend(self.separated(Self::import)?);
                self.semicolon()?;
            } else if self.accept("class") {
                file.declarations.push(Declaration::Class(self.class()?));
            } else {
                file.declarations.extend(self.member("`import`, `class`, `func` or `var`")?);
            }
        }
        Ok(file)
    }

    /// `import = NAME { "." NAME } [ "=" NAME ]`
    fn import(&mut self) -> Result<Import<'a>> {
        let first = self.name()?;
        let (mut path, mut last) = (first.text.to_owned(), first);
        while self.accept(".") {
            last = self.name()?;
            path.extend([".", last.text]);
        }
        let path = Name { text: self.text.arena.alloc_str(&path), span: first.span.to(last.span) };
        Ok(Import { path, label: if self.accept("=") { self.name()? } else { last } })
    }

    /// `class = "class" NAME [ "(" [ list ] ")" ] ( "{" { member } "}" | member )`
    fn class(&mut self) -> Result<Class<'a>> {
        let name = self.name()?;
        let bases = if self.greedy("(") { self.expressions("(", ")")? } else { &[] };
        if !self.at("{") {
            return Ok(Class { name, bases, members: self.member("`{`, `func`, `var` or `;`")? });
        }
        let mut members = Vec::new();
        self.open("{")?;
        while !self.at("}") {
            members.extend(self.member("`func`, `var` or `}`")?);
        }
        self.close("}")?;
        Ok(Class { name, bases, members })
    }

    /// `member = variables ";" | function | ";"`
    fn member(&mut self, expected: &str) -> Result<Vec<Declaration<'a>>> {
        if self.accept("func") {
            return Ok(vec![Declaration::Function(self.function()?)]);
        }
        let variables = match self.peek().text {
            "var" => self.variables()?,
            ";" => &[],
            _ => return Err(self.bad_token(expected)),
        };
        self.semicolon()?;
        Ok(variables.iter().copied().map(Declaration::Variable).collect())
    }

    /// `function = "func" ( NAME | operator ) [ "(" [ parameters ] ")" ] statement`
    fn function(&mut self) -> Result<Function<'a>> {
        let name = self.function_name()?;
        let (mut parameters, mut variadic) = (Vec::new(), None);
        if self.greedy("(") {
            self.open("(")?;
            let mut has_more = !self.at(")");
            while has_more {
                if self.peek().kind == Kind::Name && self.peek_second().text == "..." {
                    variadic = Some(self.name()?);
                    self.take();
                    break;
                }
                parameters.push(self.variable()?);
                has_more = self.accept(",");
            }
            self.close(")")?;
        }
        Ok(Function { name, parameters, variadic, body: self.statement()? })
    }

    /// `NAME | operator`
    fn function_name(&mut self) -> Result<Name<'a>> {
        let first = self.peek();
        let text = match first.text {
            "(" => "()",
            "[" => "[]",
            symbol if Operator::written_as(symbol).is_some() => return Ok(self.take().name()),
            _ => return self.name(),
        };
        self.apply(Rule::GrammarGreedy);
        self.take();
        Ok(Name { text, span: first.span.to(self.require(&text[1..])?.span) })
    }

    /// `variables = "var" variable { "," variable }`
    pub fn variables(&mut self) -> Result<&'a [Variable<'a>]> {
        self.require("var")?;
        let variables = self.separated(Self::variable)?;
        Ok(self.keep(&variables))
    }

    /// `variable = NAME [ "=" expression ]`
    fn variable(&mut self) -> Result<Variable<'a>> {
        let name = self.name()?;
        let initialiser = if self.accept("=") { Some(self.expression()?) } else { None };
        Ok(Variable { name, initialiser })
    }
}
