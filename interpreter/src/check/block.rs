//! The chapter "Lines and blocks": what the first token makes of a statement.

use super::checker::Checker;
use super::fault::Fault;
use super::tree::{self, Block};
use crate::syntax::Statement;
use kit::{Result, with_stack};
use zhaba_spec::Rule;

/// The checked statements of a block so far.
pub type Checked<'a> = Vec<tree::Statement<'a>>;

impl<'a> Checker<'a, '_> {
    /// A top-level statement starts with `type`, `impl`, `fn`, `op`, `lop` or `rop`. The `use`
    /// statements of a file come before all those.
    pub fn top_level_statement(&mut self, statement: &Statement<'a>) -> Result<()> {
        self.apply(Rule::BlockKeyword);
        self.apply(Rule::BlockTopLevel);
        self.apply(Rule::BlockMissing);
        match statement.keyword() {
            "type" => self.type_declaration(statement),
            "impl" => self.impl_block(statement),
            _ if statement.is_function() => self.function_declaration(statement),
            "use" => Err(self.error(Rule::ModuleMalformed, Fault::LateUse(statement.span()))),
            _ => {
                Err(self.error(Rule::BlockTopLevel, Fault::NotDeclaration(statement.head[0].span)))
            }
        }
    }

    /// The block of a statement in a function. It is a scope.
    pub fn block(&mut self, owner: &Statement<'a>) -> Result<Block<'a>> {
        let mut rest = owner.body()?;
        let mut checked = Vec::new();
        let scope = self.scopes.open();
        while let Some(statement) = rest.split_off_first() {
            with_stack(|| self.statement(statement, &mut rest, &mut checked))?;
        }
        self.scopes.close(scope);
        Ok(Block { statements: self.arena.alloc_slice_fill_iter(checked), end: owner.end() })
    }

    /// Adds a statement to `checked`. A `?` takes the statements that continue it from `rest`; any
    /// other `|` or `\` continues nothing.
    fn statement(
        &mut self,
        statement: &'a Statement<'a>,
        rest: &mut &'a [Statement<'a>],
        checked: &mut Checked<'a>,
    ) -> Result<()> {
        let last = match statement.keyword() {
            "?" => self.branches(statement, rest)?,
            "|" | "\\" => return Err(self.error(Rule::StmtIfDangling, Fault::Dangling(statement))),
            "??" => self.match_statement(statement, checked)?,
            "@" => self.loop_statement(statement, checked)?,
            "<<<" => self.return_statement(statement)?,
            _ if statement.is_function() => return self.function_declaration(statement),
            _ => self.simple_statement(statement)?,
        };
        checked.push(last);
        Ok(())
    }
}
