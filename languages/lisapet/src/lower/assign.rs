//! Assignments. Each leaves the value that it stored last.

use kit::{Emit, Result, Span};

use super::builder::Builder;
use super::code::{Binary, Instruction};
use crate::book::Rule;
use crate::syntax::tree::{Expr, Target};

impl Builder<'_> {
    pub fn assignment(&mut self, targets: &[Target], values: &[Expr], span: Span) -> Result<()> {
        self.note(Rule::ExprAssign);
        self.expressions(values)?;
        match (targets.len(), values.len()) {
            (1, 1) => {}
            (targets, 1) => self.emit(Instruction::Unpack(targets), span),
            (targets, values) => self.emit(Instruction::Distribute { values, targets }, span),
        }
        for (index, target) in targets.iter().enumerate() {
            if index > 0 {
                self.emit(Instruction::Discard(Rule::ExprAssignSeveral), span);
            }
            self.parts(target)?;
            if let Target::Name(name) = target {
                // The store may make the variable here.
                self.slot(name);
            }
            self.store(target, span);
        }
        Ok(())
    }

    /// It never makes a variable for a plain name: it has read the name, and no operator takes the
    /// value of a definition.
    pub fn compound_assignment(
        &mut self,
        target: &Target,
        operator: Binary,
        value: &Expr,
        span: Span,
    ) -> Result<()> {
        self.note(Rule::ExprAssignCompound);
        self.expression(value)?;
        let parts = self.parts(target)?;
        match target {
            Target::Name(name) | Target::Declared(name, _) => self.read(name),
            Target::Element(..) => {
                self.emit(Instruction::Copy(parts), span);
                self.emit(Instruction::Index, span);
            }
            Target::Field(_, name) => {
                self.emit(Instruction::Copy(parts), span);
                self.field(name, span);
            }
        }
        self.emit(Instruction::Update(operator, parts), span);
        self.store(target, span);
        Ok(())
    }

    /// Evaluates the parts of a target, and gives their number.
    fn parts(&mut self, target: &Target) -> Result<usize> {
        match target {
            Target::Name(_) | Target::Declared(..) => Ok(0),
            Target::Field(owner, _) => self.expression(owner).map(|()| 1),
            Target::Element(container, key) => self.expressions([container, key]).map(|()| 2),
        }
    }

    /// Stores the value that is below the target's parts.
    fn store(&mut self, target: &Target, span: Span) {
        let instruction = match target {
            Target::Name(name) => Instruction::Assign(self.name(name)),
            Target::Declared(name, written_type) => {
                self.find_type(written_type);
                Instruction::Declare(self.slot(name))
            }
            Target::Element(..) => Instruction::StoreElement,
            Target::Field(_, name) => Instruction::StoreField(self.symbol(&name.text)),
        };
        self.note(Rule::ExprAssignValue);
        self.emit(instruction, span);
    }
}
