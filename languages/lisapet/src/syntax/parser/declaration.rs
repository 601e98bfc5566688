//! The lines that start with `import`, `func` and `struct`.

use kit::Result;
use kit::syntax::{Kind, Parse};

use super::cursor::Parser;
use crate::book::Rule;
use crate::syntax::token::END;
use crate::syntax::tree::{Func, Import, Name, Parameter, Path, Statement, StatementKind, Struct};

impl Parser<'_, '_> {
    /// `"import" path [ ">" ( "*" | imported { "," imported } ) ] END`
    pub fn import(&mut self) -> Result<Statement> {
        self.apply(Rule::GrammarImport);
        let first = self.take().span;
        let mut import = Import { path: self.path()?, takes_all: false, members: Vec::new() };
        if self.accept(">") {
            import.takes_all = self.accept("*");
            if !import.takes_all {
                import.members = self.separated(Self::imported)?;
            }
        }
        let span = self.since(first);
        self.end_of_line()?;
        Ok(Statement { kind: StatementKind::Import(import), span })
    }

    /// `NAME [ NAME ]`
    fn imported(&mut self) -> Result<(Name, Option<Name>)> {
        let member = self.name()?;
        Ok((member, (self.peek().kind == Kind::Name).then(|| self.name()).transpose()?))
    }

    /// `"func" [ NAME ":" type ] NAME "(" items(parameter) ")" block(line)`
    pub fn func(&mut self) -> Result<Func> {
        self.take();
        let (first, written_type) = self.field()?;
        let (receiver, name) = match written_type {
            Some(written_type) => (Some((first, written_type)), self.name()?),
            None => (None, first),
        };
        Ok(Func { receiver, name, parameters: self.parameters()?, body: self.lines()? })
    }

    /// `"(" items(parameter) ")"`
    pub fn parameters(&mut self) -> Result<Vec<Parameter>> {
        self.bracketed(("(", ")"), |parser| {
            let (name, written_type) = parser.field()?;
            let is_variadic = written_type.is_none() && parser.accept("...");
            let default = if is_variadic { None } else { parser.after("=", Self::expression)? };
            Ok(Parameter { name, written_type, default, is_variadic })
        })
    }

    /// `"struct" NAME [ "(" items(type) ")" ] items(field) block(field END)`
    pub fn r#struct(&mut self) -> Result<Struct> {
        self.take();
        let name = self.name()?;
        let parents =
            if self.at("(") { self.bracketed(("(", ")"), Self::path)? } else { Vec::new() };
        let mut fields = self.items(END, Self::field)?;
        self.block(|parser| {
            fields.push(parser.field()?);
            parser.end_of_line()
        })?;
        Ok(Struct { name, parents, fields })
    }

    /// `NAME [ ":" type ]`
    fn field(&mut self) -> Result<(Name, Option<Path>)> {
        Ok((self.name()?, self.after(":", Self::path)?))
    }
}
