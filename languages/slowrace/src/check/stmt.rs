//! The chapter "Statements": declarations, blocks, branches and loops, and the scopes they make.

use kit::{Result, with_stack};

use super::checker::Checker;
use super::typed::{Block, Branch, Declaration, Expr, ExprKind, For, If, Start, Statement, Type};
use crate::book::Rule;
use crate::syntax::tree::{self, Brackets};

impl<'a> Checker<'a, '_> {
    /// A variable is in scope to the end of the innermost block around it.
    pub fn block(&mut self, block: &tree::Block<'a>) -> Result<Block<'a>> {
        let beginning = self.scope.begin();
        let mut statements = Vec::new();
        for statement in &block.statements {
            statements.push(with_stack(|| self.statement(statement))?);
        }
        Ok(Block { statements, variables: self.scope.end(beginning), end: block.end })
    }

    fn statement(&mut self, statement: &tree::Statement<'a>) -> Result<Statement<'a>> {
        Ok(match statement {
            tree::Statement::Declaration(it) => {
                Statement::Declaration(self.declaration(it)?.into())
            }
            tree::Statement::Expression(it) => Statement::Expression(self.value_or_void(it)?),
            tree::Statement::Block(it) => Statement::Block(self.block(it)?),
            tree::Statement::If(it) => Statement::If(self.if_statement(it)?),
            tree::Statement::While(it) => Statement::While(self.branch(it)?),
            tree::Statement::For(it) => Statement::For(self.for_statement(it)?.into()),
            &tree::Statement::Return { keyword, value } => {
                Statement::Return { keyword, value: self.returned(keyword, value)? }
            }
        })
    }

    /// The size must be an `int`, and the initialiser must fit the declared type. The variable
    /// comes into scope after both, so they still see an older one of its name.
    fn declaration(&mut self, declaration: &tree::Declaration<'a>) -> Result<Declaration<'a>> {
        let tree::Declaration { variable, initialiser } = declaration;
        let ty = self.value_type(&variable.ty)?;
        let size = match variable.brackets {
            Brackets::Sized(size) => Some(self.size(size)?),
            Brackets::Empty | Brackets::Absent => None,
        };
        let initialiser = match initialiser {
            Some(value) => Some(self.value_that_fits(Rule::StmtDeclareType, value, ty)?),
            None => None,
        };
        let start = match (size, initialiser) {
            (None, None) => Start::Default(self.default_of(ty)),
            (None, Some(value)) => Start::Value(value),
            (Some(size), None) => Start::NewArray { size },
            (Some(size), Some(&Expr { kind: ExprKind::Array(elements), span, .. })) => {
                Start::SizedLiteral { size, elements, span }
            }
            (Some(size), Some(array)) => Start::SizedShared { size, array },
        };
        let slot = self.declare_variable(variable.name, ty);
        Ok(Declaration { slot, ty, start, span: variable.name.span })
    }

    fn if_statement(&mut self, statement: &tree::If<'a>) -> Result<If<'a>> {
        let mut branches = Vec::new();
        for branch in &statement.branches {
            branches.push(self.branch(branch)?);
        }
        let otherwise = match &statement.otherwise {
            Some((keyword, block)) => Some((*keyword, self.block(block)?)),
            None => None,
        };
        Ok(If { branches, otherwise })
    }

    fn branch(&mut self, branch: &tree::Branch<'a>) -> Result<Branch<'a>> {
        let condition = self.condition(branch.condition)?;
        Ok(Branch { condition, block: self.block(&branch.block)? })
    }

    /// A variable of the first part is in scope in the condition, the step and the block, and not
    /// after the loop.
    fn for_statement(&mut self, parts: &tree::For<'a>) -> Result<For<'a>> {
        let beginning = self.scope.begin();
        let init = parts.init.as_ref().map(|it| self.statement(it)).transpose()?;
        self.apply(Rule::NameScopeFor);
        let condition = parts.condition.map(|it| self.condition(it)).transpose()?;
        let step = parts.step.map(|it| self.value_or_void(it)).transpose()?;
        let block = self.block(&parts.block)?;
        Ok(For { init, condition, step, block, variables: self.scope.end(beginning) })
    }

    /// The condition of an `if`, `elif`, `while` or `for` must have type `bool`.
    fn condition(&mut self, condition: &tree::Expr<'a>) -> Result<&'a Expr<'a>> {
        self.value_that_fits(Rule::StmtCondition, condition, Type::Bool)
    }
}
