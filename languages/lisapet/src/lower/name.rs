//! The instructions that start and end a scope, and that look a name up.

use kit::{Emit, Span};

use super::builder::Builder;
use super::code::{Instruction, NameId, ScopeId, Slot, WrittenType};
use crate::book::Rule;
use crate::syntax::tree::{self, Path};

impl Builder<'_> {
    /// Starts a scope that is not that of a call.
    pub fn enter(&mut self, rule: Rule, span: Span) -> ScopeId {
        let scope = self.scopes.open(false);
        self.emit(Instruction::Enter(scope, rule), span);
        scope
    }

    pub fn leave(&mut self, rule: Rule, span: Span) {
        self.emit(Instruction::Leave(self.scopes.current(), rule), span);
        self.scopes.close();
    }

    /// The slot of a name that the current scope can bind.
    pub fn slot(&mut self, name: &tree::Name) -> Slot {
        let symbol = self.symbol(&name.text);
        self.scopes.slot(self.scopes.current(), symbol)
    }

    pub fn name(&mut self, name: &tree::Name) -> NameId {
        let symbol = self.symbol(&name.text);
        self.scopes.name(symbol)
    }

    pub fn read(&mut self, name: &tree::Name) {
        self.note(Rule::NameUnbound);
        let id = self.name(name);
        self.emit(Instruction::Read(id), name.span);
    }

    pub fn written_type(&mut self, path: &Path) -> WrittenType {
        let members = path.rest.iter().map(|name| self.symbol(&name.text)).collect();
        WrittenType { first: self.name(&path.first), members }
    }

    pub fn find_type(&mut self, path: &Path) {
        let written = self.written_type(path);
        self.emit(Instruction::FindType(written), path.span());
    }

    pub fn find_struct(&mut self, path: &Path, rule: Rule) {
        let written = self.written_type(path);
        self.emit(Instruction::FindStruct(written, rule), path.span());
    }
}
