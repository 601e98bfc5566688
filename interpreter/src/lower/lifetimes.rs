//! Where locals are kept, and how they are created and destroyed (the chapter "Object lifetime").

use super::builtins::is_true;
use super::state::{Action, Cleanup, Home, Location, Lowering};
use crate::check::Role;
use crate::check::tree::{Expr, Full, Life, Local, LocalId, LocalKind};
use crate::ir::{self, Instr, Operand, Reg, Value, Variable};
use kit::Span;
use zhaba_spec::Rule;

/// A larger local is kept in memory, so that frames stay small.
const LARGEST_IN_REGISTERS: u32 = 64;

impl<'a> Lowering<'a, '_> {
    /// `member.method.receiver`: a method's `slf` is lent to it, as a reference is.
    fn has_destructor(&self, id: LocalId) -> bool {
        let local = &self.locals[id];
        let is_lent = local.kind == LocalKind::Reference || self.is_receiver(id);
        !is_lent && self.checked.types[local.ty].destructor.is_some()
    }

    fn is_receiver(&self, id: LocalId) -> bool {
        id == 0 && matches!(self.head.role, Role::Method(_))
    }

    /// Gives every local its registers, after those that the arguments arrive in.
    pub(super) fn assign_homes(&mut self, arguments: &[Reg]) -> Vec<Variable> {
        let (types, mut variables) = (&self.checked.types, Vec::new());
        for (id, local) in self.locals.iter().enumerate() {
            let (size, destroyed) = (types.size(local.ty), self.has_destructor(id));
            let in_memory = destroyed
                || local.addressed
                || local.copied.iter().any(|ty| types[*ty].copy_constructor.is_some())
                || size > LARGEST_IN_REGISTERS;
            let words = if in_memory { 1 } else { ir::words(size) };
            let first = arguments.get(id).copied().filter(|_| !in_memory);
            let first = first.unwrap_or_else(|| self.code.registers(words));
            let flag =
                (destroyed && (local.conditional || local.moved)).then(|| self.code.registers(1));
            let (location, prefix) = match in_memory {
                true => (Location::Memory { base: Operand::Reg(first), offset: 0 }, "&"),
                false => (Location::Registers(first), ""),
            };
            self.homes.push(Home { location, flag });
            if !local.name.is_empty() {
                variables.push(Variable { name: format!("{prefix}{}", local.name), first, words });
            }
        }
        variables.sort_by_key(|variable| variable.first);
        variables
    }

    /// Makes a parameter of the argument that arrived in these registers.
    pub(super) fn receive(&mut self, local: LocalId, argument: Reg) {
        self.allocate(local);
        let Local { ty, span, .. } = self.locals[local];
        self.write(
            self.homes[local].location,
            Operand::Reg(argument),
            self.checked.types.size(ty),
            span,
        );
        self.begin_life(local);
    }

    /// Creates a local from a value, or uninitialised.
    pub(super) fn create(&mut self, id: LocalId, value: Option<&'a Expr<'a>>) {
        let (local, location, free) =
            (&self.locals[id], self.homes[id].location, self.code.next_register);
        self.code.note_if(local.kind == LocalKind::Temporary, Rule::LifetimeTemporary);
        self.code.note_if(local.kind == LocalKind::Unused, Rule::LifetimeDropUnused);
        self.code.note_if(value.is_none(), Rule::MemoryUninitialised);
        match (value, location) {
            (Some(value), Location::Registers(_)) => self.evaluate_to(value, location, local.span),
            (Some(value), Location::Memory { .. }) => {
                let operand = self.value(value, None);
                if !local.conditional {
                    self.allocate(id);
                }
                self.write(location, operand, self.size(value), local.span);
            }
            (None, _) => self.make_uninitialised(id),
        }
        self.code.next_register = free;
        self.begin_life(id);
    }

    /// Gives storage, ahead of time, to the locals with this life whose creation may be skipped.
    pub(super) fn prepare(&mut self, full: &Full<'a>, life: Life) {
        for id in full.locals.clone() {
            let local = &self.locals[id];
            if local.conditional && local.life == life {
                self.code.note(match local.kind {
                    LocalKind::Variable => Rule::NameSkipped,
                    _ => Rule::LifetimeTemporarySkipped,
                });
                self.make_uninitialised(id);
                self.set_flag(id, false, local.span);
            }
        }
    }

    fn make_uninitialised(&mut self, local: LocalId) {
        self.allocate(local);
        if let Location::Registers(dst) = self.homes[local].location {
            let Local { ty, span, .. } = self.locals[local];
            self.code
                .emit(Instr::Forget { dst, words: ir::words(self.checked.types.size(ty)) }, span);
        }
    }

    /// Makes the block of a local that is kept in memory.
    fn allocate(&mut self, local: LocalId) {
        if let Location::Memory { base: Operand::Reg(dst), .. } = self.homes[local].location {
            let Local { ty, span, .. } = self.locals[local];
            self.code.emit(Instr::Allocate { dst, size: self.checked.types.size(ty) }, span);
            self.schedule(local, Action::Release(dst));
        }
    }

    fn begin_life(&mut self, id: LocalId) {
        let local = &self.locals[id];
        self.code.note_if(!self.checked.types[local.ty].members.is_empty(), Rule::LifetimeMembers);
        self.code.note_if(local.kind == LocalKind::Reference, Rule::LifetimeDropParameter);
        self.code.note_if(self.is_receiver(id), Rule::MemberMethodReceiver);
        if self.has_destructor(id) {
            self.set_flag(id, true, local.span);
            self.schedule(id, Action::Destructor);
        }
    }

    pub(super) fn set_flag(&mut self, local: LocalId, due: bool, span: Span) {
        if let Some(flag) = self.homes[local].flag {
            self.write(Location::Registers(flag), Operand::Const(due.into()), 1, span);
        }
    }

    fn schedule(&mut self, local: LocalId, action: Action) {
        let cleanups = match self.locals[local].life {
            Life::Block => &mut self.block_cleanups,
            Life::Expression => &mut self.expression_cleanups,
        };
        cleanups.push(Cleanup { local, action, on_return: None });
    }

    /// Ends the lives that the current full expression bounds.
    pub(super) fn end_expression(&mut self, span: Span) {
        while let Some(cleanup) = self.expression_cleanups.pop() {
            self.clean_up(cleanup, span);
        }
    }

    /// Ends the lives that began after the first `kept` cleanups, on this path only.
    pub(super) fn clean_up_to(&mut self, kept: usize, span: Span) {
        for index in (kept..self.block_cleanups.len()).rev() {
            self.clean_up(self.block_cleanups[index], span);
        }
    }

    /// `lifetime.drop.return`: ends every life, and returns the value, which is in `self.result`
    /// unless there is nothing to clean up.
    pub(super) fn leave(&mut self, value: Value, span: Span) {
        self.code.note_if(!self.block_cleanups.is_empty(), Rule::LifetimeDropReturn);
        for index in (0..self.block_cleanups.len()).rev() {
            if let Some(shared) = self.block_cleanups[index].on_return {
                return self.code.jump(shared, span);
            }
            self.block_cleanups[index].on_return = Some(self.code.here());
            self.clean_up(self.block_cleanups[index], self.head.name.span);
        }
        self.code.emit(Instr::Return { value }, span);
    }

    fn clean_up(&mut self, Cleanup { local: id, action, .. }: Cleanup, span: Span) {
        let (local, home) = (&self.locals[id], self.homes[id]);
        self.code.note(Rule::LifetimeDropOrder);
        self.code.note(match (local.kind, local.life) {
            (LocalKind::Variable, _) => Rule::LifetimeDropBlock,
            (LocalKind::Parameter | LocalKind::Reference, _) => Rule::LifetimeDropParameter,
            (LocalKind::Temporary, Life::Block) => Rule::LifetimeTemporaryBlock,
            (LocalKind::Temporary, Life::Expression) => Rule::LifetimeTemporaryLoop,
            (LocalKind::Unused, _) => Rule::LifetimeDropUnused,
        });
        match (action, home.location, self.checked.types[local.ty].destructor) {
            (Action::Destructor, Location::Memory { base, .. }, Some(destructor)) => {
                let (after, free) = (self.code.target(), self.code.next_register);
                if let Some(flag) = home.flag {
                    self.branch_on(is_true(Operand::Reg(flag)), false, after, local.span);
                }
                let words = self.passed_words(self.checked.functions[destructor.0].head.result);
                let ignored = self.code.registers(words);
                self.call(
                    destructor,
                    Box::new([Value { first: base, words: 1 }]),
                    ignored,
                    local.span,
                );
                self.code.next_register = free;
                self.code.bind(after);
            }
            (Action::Release(address), ..) => self.code.emit(Instr::Release { address }, span),
            (Action::Destructor, ..) => unreachable!("a local with a destructor is in memory"),
        }
    }
}
