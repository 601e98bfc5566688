//! The grammar of blocks and statements.

use kit::syntax::{Kind, Parse};
use kit::{Result, with_stack};

use super::cursor::{NameOf, Parser};
use crate::book::Rule;
use crate::syntax::token::is_type_keyword;
use crate::syntax::tree::{Block, Branch, Declaration, Expr, For, If, Statement};

impl<'a> Parser<'a, '_> {
    /// `block = "{" { statement } "}"`
    pub fn block(&mut self) -> Result<Block<'a>> {
        self.open("{")?;
        let mut statements = Vec::new();
        while !self.at("}") {
            statements.push(with_stack(|| self.statement())?);
        }
        Ok(Block { statements, end: self.close("}")? })
    }

    /// `statement = declaration | expression ";" | block | if | while | for | return`
    fn statement(&mut self) -> Result<Statement<'a>> {
        match self.peek().text {
            "{" => Ok(Statement::Block(self.block()?)),
            "if" => self.if_statement(),
            "while" => self.while_statement(),
            "for" => self.for_statement(),
            "return" => self.return_statement(),
            _ if self.at_declaration() => self.declaration(),
            _ if self.at_expression() => {
                let expression = self.expression()?;
                self.semicolon()?;
                Ok(Statement::Expression(expression))
            }
            _ => Err(self.bad_token("a statement or `}`")),
        }
    }

    /// A declaration starts with the keyword of a type, or with two names.
    fn at_declaration(&mut self) -> bool {
        let first = self.peek();
        self.apply_if(is_type_keyword(first) || first.kind == Kind::Name, Rule::GrammarDeclaration);
        is_type_keyword(first) || first.kind == Kind::Name && self.peek_second().kind == Kind::Name
    }

    /// `declaration = type NAME [ "[" [ expression ] "]" ] [ "=" expression ] ";"`
    fn declaration(&mut self) -> Result<Statement<'a>> {
        let variable = self.declarator(NameOf::Variable, Self::expression)?;
        let initialiser = if self.accept("=") { Some(self.expression()?) } else { None };
        self.semicolon()?;
        Ok(Statement::Declaration(Box::new(Declaration { variable, initialiser })))
    }

    /// `if = "if" branch { "elif" branch } [ "else" block ]`
    fn if_statement(&mut self) -> Result<Statement<'a>> {
        self.require("if")?;
        let mut branches = vec![self.branch()?];
        while self.accept("elif") {
            branches.push(self.branch()?);
        }
        let otherwise =
            if self.at("else") { Some((self.take().span, self.block()?)) } else { None };
        Ok(Statement::If(If { branches, otherwise }))
    }

    /// `while = "while" branch`
    fn while_statement(&mut self) -> Result<Statement<'a>> {
        self.require("while")?;
        Ok(Statement::While(self.branch()?))
    }

    /// `"(" expression ")" block`
    fn branch(&mut self) -> Result<Branch<'a>> {
        self.open("(")?;
        let condition = self.expression()?;
        self.close(")")?;
        Ok(Branch { condition, block: self.block()? })
    }

    /// `for = "for" "(" ( declaration | [ expression ] ";" ) [ expression ] ";" [ expression ] ")"
    /// block`
    fn for_statement(&mut self) -> Result<Statement<'a>> {
        self.require("for")?;
        self.open("(")?;
        let init = if self.at_declaration() {
            Some(self.declaration()?)
        } else {
            self.up_to_semicolon()?.map(Statement::Expression)
        };
        let condition = self.up_to_semicolon()?;
        let step = self.optional_expression()?;
        self.close(")")?;
        Ok(Statement::For(Box::new(For { init, condition, step, block: self.block()? })))
    }

    /// `return = "return" [ expression ] ";"`
    fn return_statement(&mut self) -> Result<Statement<'a>> {
        let keyword = self.require("return")?.span;
        Ok(Statement::Return { keyword, value: self.up_to_semicolon()? })
    }

    /// `[ expression ] ";"`
    fn up_to_semicolon(&mut self) -> Result<Option<&'a Expr<'a>>> {
        let expression = self.optional_expression()?;
        self.semicolon()?;
        Ok(expression)
    }

    /// `[ expression ]`
    fn optional_expression(&mut self) -> Result<Option<&'a Expr<'a>>> {
        if self.at_expression() { Ok(Some(self.expression()?)) } else { Ok(None) }
    }
}
