//! The grammar of a file's declarations, and of types.

use kit::syntax::{Kind, Parse, Token};
use kit::{Result, quoted};

use super::cursor::{NameOf, Parser};
use crate::book::Rule;
use crate::syntax::hints;
use crate::syntax::tree::{
    Brackets, Declarator, Function, Main, Member, Name, Program, Struct, Type,
};

impl<'a> Parser<'a, '_> {
    /// `program = { struct | function | main }`
    pub fn program(&mut self) -> Result<Program<'a>> {
        self.apply(Rule::GrammarSyntax);
        let mut program = Program::default();
        while self.peek().kind != Kind::End {
            self.apply_if(!program.mains.is_empty(), Rule::ProgramOrder);
            match self.peek().text {
                "struct" => program.structs.push(self.struct_declaration()?),
                "func" => program.functions.push(self.function()?),
                "main" => program.mains.push(self.main()?),
                _ => return Err(self.bad_token("`struct`, `func` or `main`")),
            }
        }
        Ok(program)
    }

    /// `struct = "struct" NAME "{" { field } "}"`
    fn struct_declaration(&mut self) -> Result<Struct<'a>> {
        let start = self.require("struct")?.span;
        let name = self.name(NameOf::Struct)?;
        self.open("{")?;
        let mut fields = Vec::new();
        while !self.at("}") {
            fields.push(self.member(NameOf::Field)?);
            self.semicolon()?;
        }
        Ok(Struct { name, fields, span: start.to(self.close("}")?) })
    }

    /// `function = "func" type NAME "(" [ parameter { "," parameter } ] ")" block`
    fn function(&mut self) -> Result<Function<'a>> {
        self.require("func")?;
        let result = self.written_type(1)?;
        let name = self.name(NameOf::Function)?;
        let parameters = self.list("(", ")", |parser| parser.member(NameOf::Variable))?;
        Ok(Function { result, name, parameters, body: self.block()? })
    }

    /// `main = "main" "(" "int" NAME "," "array" "string" NAME "[" "]" ")" block`
    fn main(&mut self) -> Result<Main<'a>> {
        let Token { text, span, .. } = self.require("main")?;
        let parameters = self.parameters_of_main();
        let (count, arguments) = parameters.map_err(|error| error.help(hints::HEAD_OF_MAIN))?;
        Ok(Main { keyword: Name { text, span }, count, arguments, body: self.block()? })
    }

    fn parameters_of_main(&mut self) -> Result<(Name<'a>, Name<'a>)> {
        self.open("(")?;
        self.require("int")?;
        let count = self.name(NameOf::Variable)?;
        self.require(",")?;
        self.require("array")?;
        self.require("string")?;
        let arguments = self.name(NameOf::Variable)?;
        self.apply(Rule::GrammarBrackets);
        self.open("[")?;
        self.close("]")?;
        self.close(")")?;
        Ok((count, arguments))
    }

    /// A field or a parameter: `type NAME [ "[" [ INT ] "]" ]`
    fn member(&mut self, set: NameOf) -> Result<Member<'a>> {
        self.declarator(set, |parser| match parser.peek().kind {
            Kind::Int => Ok(parser.take().text),
            _ => Err(parser.bad_token("an integer literal or `]`")),
        })
    }

    /// `type NAME [ "[" [ size ] "]" ]`
    pub fn declarator<Size>(
        &mut self,
        set: NameOf,
        size: impl FnOnce(&mut Self) -> Result<Size>,
    ) -> Result<Declarator<'a, Size>> {
        let ty = self.written_type(1)?;
        let name = self.name(set)?;
        self.apply_if(matches!(ty, Type::Array(_)), Rule::GrammarBrackets);
        if !self.at("[") {
            return Ok(Declarator { ty, name, brackets: Brackets::Absent });
        }
        let bracket = self.open("[")?;
        if !matches!(ty, Type::Array(_)) {
            let message = format!("{} has brackets, but is not an array", quoted(name.text));
            return Err(Rule::GrammarBrackets.broken(bracket, message).help(hints::ARRAY_TYPE));
        }
        let brackets = if self.at("]") { Brackets::Empty } else { Brackets::Sized(size(self)?) };
        self.close("]")?;
        Ok(Declarator { ty, name, brackets })
    }

    /// `type = "int" | "float" | "string" | "bool" | "void" | "array" type | NAME`
    ///
    /// An `array` here would be the one at `level`, counted from 1.
    fn written_type(&mut self, level: usize) -> Result<Type<'a>> {
        if self.peek().kind == Kind::Name {
            return Ok(Type::Struct(self.name(NameOf::Struct)?));
        }
        if self.accept("array") {
            self.nest(level, "array types")?;
            return Ok(Type::Array(self.arena.alloc(self.written_type(level + 1)?)));
        }
        let ty = match self.peek().text {
            "int" => Type::Int,
            "float" => Type::Float,
            "string" => Type::String,
            "bool" => Type::Bool,
            "void" => Type::Void(self.peek().span),
            _ => return Err(self.bad_token("a type")),
        };
        self.take();
        Ok(ty)
    }
}
