//! The chapter "Modules", once the files are loaded: the order in which a program is checked.

use super::checker::Checker;
use super::state::position::Position;
use super::tree::Program;
use kit::{Result, Span};

impl<'a> Checker<'a, '_> {
    /// The declarations are checked in order, with each module in the place of its first `use`.
    /// The generic bodies that are used come after everything else.
    pub fn program(mut self) -> Result<Program<'a>> {
        self.declare_builtins();
        for module in self.modules {
            for declaration in module.declarations {
                let statement = self.here.statement + 1;
                self.here = Position { statement, in_library: module.is_library };
                self.top_level_statement(declaration)?;
            }
        }
        self.here = Position::END_OF_PROGRAM;
        let main = self.main(self.last_declaration())?;
        self.used_bodies()?;
        Ok(Program { types: self.types, functions: self.functions, main })
    }

    /// Where the main file ends.
    fn last_declaration(&self) -> Span {
        let last = self.modules.last().and_then(|module| module.declarations.last());
        last.map(|declaration| declaration.span()).unwrap_or_default()
    }
}
