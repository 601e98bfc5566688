//! Finding a place, and then reading it, writing it or taking its address.

use super::state::{Location, Lowering};
use crate::check::tree::{Place, Root};
use crate::ir::{self, Access, Instr, Operand, Reg, Value, WORD};
use kit::Span;
use zhaba_spec::Rule;

impl<'a> Lowering<'a, '_> {
    pub(super) fn locate(&mut self, place: Place<'a>) -> Location {
        let whole = match place.root {
            Root::Local(local) => self.homes[local].location,
            Root::Temporary(local, value) => {
                self.create(local, Some(value));
                self.homes[local].location
            }
            Root::Pointer(address) | Root::Reference(address) => {
                Location::Memory { base: self.value(address, None), offset: 0 }
            }
        };
        match whole {
            Location::Registers(first) => {
                Location::Registers(Reg(first.0.saturating_add(place.offset / WORD)))
            }
            Location::Memory { base, .. } => Location::Memory { base, offset: place.offset },
        }
    }

    pub(super) fn read(
        &mut self,
        place: Place<'a>,
        size: u32,
        into: Option<Reg>,
        span: Span,
    ) -> Operand {
        let free = self.code.next_register;
        match self.locate(place) {
            Location::Registers(first) => Operand::Reg(first),
            Location::Memory { base, offset } => {
                let dst = self.destination(free, into, ir::words(size));
                self.code.note_all(&[Rule::MemoryBytes, Rule::MemoryAddress]);
                self.code.emit(Instr::Load { dst, from: Access { base, offset, size } }, span);
                Operand::Reg(dst)
            }
        }
    }

    pub(super) fn write(&mut self, location: Location, value: Operand, size: u32, span: Span) {
        match location {
            Location::Registers(dst) if value == Operand::Reg(dst) => {}
            Location::Registers(dst) => {
                let value = Value { first: value, words: ir::words(size) };
                self.code.emit(Instr::Move { dst, value }, span);
            }
            Location::Memory { base, offset } => {
                self.code.emit(Instr::Store { to: Access { base, offset, size }, value }, span);
            }
        }
    }

    /// `op.deref`: a pointer must be initialised even if nothing is accessed through it, which an
    /// offset of zero checks.
    pub(super) fn address(&mut self, place: Place<'a>, into: Option<Reg>, span: Span) -> Operand {
        let free = self.code.next_register;
        match self.locate(place) {
            Location::Registers(_) => unreachable!("a local whose address is taken is in memory"),
            Location::Memory { base, offset: 0 } if !matches!(place.root, Root::Pointer(_)) => base,
            Location::Memory { base: pointer, offset } => {
                let (dst, index) = (self.destination(free, into, 1), Operand::Const(offset.into()));
                self.code.note(Rule::MemoryLayout);
                self.code.emit(Instr::Offset { dst, scale: 1, pointer, index }, span);
                Operand::Reg(dst)
            }
        }
    }
}
