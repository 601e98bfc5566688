//! Memory: blocks of bytes that lie far apart.
//!
//! An address leads to the *slot* of the one live block that could hold it. So one subtraction and
//! one comparison tell exactly whether an access is allowed, and dead blocks leave nothing behind.

mod addresses;
mod blame;
mod cells;

use super::word::Word;
use crate::ir::{Label, Restriction};
use addresses::{Addresses, LOCAL, ZONES};
use cells::Cells;
use kit::Fault;
use std::collections::VecDeque;
use zhaba_spec::Rule;

/// No block is larger, whatever the limit.
const MAX_BLOCK: u64 = 1 << 35;
/// What a block counts against the memory limit beyond its size.
const OVERHEAD: u64 = 48;
/// How many dead blocks of each kind are remembered for diagnostics.
const REMEMBERED: usize = 1024;

/// What a block is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A variable, parameter or temporary.
    Local,
    /// A result of `malloc`.
    Heap,
    /// A string literal or a result of `in_str`.
    Text,
}

/// Where a block lies, and which instructions began and ended its life.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    start: u64,
    pub size: u64,
    pub allocated: Option<Label>,
    pub released: Option<Label>,
}

/// Holds one block at a time.
struct Slot {
    kind: Kind,
    block: Extent,
    /// How many of the block's first bytes may be read, and how many written. None, once it is dead.
    usable: u64,
    writable: u64,
    cells: Cells,
}

impl Slot {
    fn vacant() -> Slot {
        let block = Extent { start: 0, size: 0, allocated: None, released: Some(Label(0)) };
        Slot { kind: Kind::Text, block, usable: 0, writable: 0, cells: Cells::default() }
    }

    fn is_live(&self) -> bool {
        self.block.released.is_none()
    }

    fn is_heap_block_at(&self, address: u64) -> bool {
        self.kind == Kind::Heap && self.is_live() && self.block.start == address
    }

    /// Where an access starts in the block, if it lies wholly in the first `allowed` bytes.
    #[inline(always)]
    fn offset(&self, address: u64, size: u32, allowed: u64) -> Option<usize> {
        let offset = address.wrapping_sub(self.block.start);
        (offset < allowed && offset + u64::from(size) <= allowed).then_some(offset as usize)
    }
}

/// All the blocks of a run.
pub struct Memory {
    addresses: Addresses,
    /// The first never holds a block.
    slots: Vec<Slot>,
    /// The slots whose block is dead.
    vacant: Vec<u32>,
    /// The blocks of each kind that died last.
    recent: [VecDeque<Extent>; 3],
    /// Bytes that may still be allocated.
    available: u64,
    limit: u64,
}

impl Memory {
    pub fn new(limit: u64) -> Memory {
        Memory {
            addresses: Addresses::new(ZONES),
            slots: vec![Slot::vacant()],
            vacant: Vec::new(),
            recent: Default::default(),
            available: limit,
            limit,
        }
    }

    /// Counts bytes against the limit.
    pub fn charge(&mut self, bytes: u64) -> Result<(), Fault> {
        self.available = self.available.checked_sub(bytes).ok_or_else(|| self.exhausted())?;
        Ok(())
    }

    #[cold]
    pub fn exhausted(&self) -> Fault {
        Fault::new(Rule::LimitMemory, format!("out of memory: the limit is {} bytes", self.limit))
    }

    /// Makes a block and gives its address. Its bytes are uninitialised if it is local, else zero
    /// (`op.malloc`, `memory.zero`).
    pub fn allocate(&mut self, kind: Kind, size: u64, site: Option<Label>) -> Result<u64, Fault> {
        self.charge(size + OVERHEAD)?;
        let index = self.vacant.pop().unwrap_or_else(|| {
            self.slots.push(Slot::vacant());
            self.slots.len() as u32 - 1
        });
        let slot = &mut self.slots[index as usize];
        if size > MAX_BLOCK || !slot.cells.reset(size as usize, kind != Kind::Local) {
            return Err(self.exhausted());
        }
        let Some(start) = self.addresses.take(size, index) else { return Err(self.exhausted()) };
        let start = if kind == Kind::Local { start | LOCAL } else { start };
        slot.kind = kind;
        slot.block = Extent { start, size, allocated: site, released: None };
        slot.usable = size;
        slot.writable = if kind == Kind::Text { 0 } else { size };
        Ok(start)
    }

    /// Makes a read-only block of these bytes and a zero byte (`memory.text`, `io.read.str`).
    pub fn allocate_text(&mut self, bytes: &[u8], site: Option<Label>) -> Result<u64, Fault> {
        let address = self.allocate(Kind::Text, bytes.len() as u64 + 1, site)?;
        let cells = &mut self.slots[self.addresses.slot(address)].cells;
        for (offset, &byte) in bytes.iter().enumerate() {
            cells.write(offset, 1, &[Word::known(byte.into())]);
        }
        Ok(address)
    }

    /// Ends the life of the block that starts at this address.
    pub fn release(&mut self, address: u64, site: Label) {
        let index = self.addresses.slot(address);
        let slot = &mut self.slots[index];
        slot.block.released = Some(site);
        (slot.usable, slot.writable) = (0, 0);
        slot.cells.trim();
        self.available += slot.block.size + OVERHEAD;
        self.addresses.give_back(address, slot.block.size);
        self.vacant.push(index as u32);
        let recent = &mut self.recent[slot.kind as usize];
        if recent.len() == REMEMBERED {
            recent.pop_front();
        }
        recent.push_back(slot.block);
    }

    /// `op.free`: releases a block that `malloc` made.
    pub fn free(&mut self, address: u64, site: Label) -> Result<(), Fault> {
        if !self.slots[self.addresses.slot(address)].is_heap_block_at(address) {
            return Err(self.bad_free(address));
        }
        self.release(address, site);
        Ok(())
    }

    /// `op.library.restrict`: allows only the first `size` bytes of a heap block to be used, or to
    /// be written.
    #[inline(always)]
    pub fn restrict(&mut self, what: Restriction, address: u64, size: u64) -> Result<(), Fault> {
        let slot = &mut self.slots[self.addresses.slot(address)];
        let most = match what {
            Restriction::Usable => slot.block.size,
            Restriction::Writable => slot.usable,
        };
        if !slot.is_heap_block_at(address) || size > most {
            return Err(self.bad_restriction(address, size, most));
        }
        slot.writable = size;
        if what == Restriction::Usable {
            slot.usable = size;
        }
        Ok(())
    }

    /// Copies `size` bytes from memory to the first words of `into`.
    #[inline(always)]
    pub fn load(&self, address: u64, size: u32, into: &mut [Word]) -> Result<(), Fault> {
        let slot = &self.slots[self.addresses.slot(address)];
        let Some(offset) = slot.offset(address, size, slot.usable) else {
            return Err(self.bad_access("read", address, size));
        };
        slot.cells.read(offset, size, into);
        Ok(())
    }

    /// Copies `size` bytes from the first words of `from` to memory.
    #[inline(always)]
    pub fn store(&mut self, address: u64, size: u32, from: &[Word]) -> Result<(), Fault> {
        let slot = &mut self.slots[self.addresses.slot(address)];
        let Some(offset) = slot.offset(address, size, slot.writable) else {
            return Err(self.bad_access("write", address, size));
        };
        slot.cells.write(offset, size, from);
        Ok(())
    }

    /// The live blocks that `malloc` made.
    pub fn heap_blocks(&self) -> impl Iterator<Item = Extent> {
        self.slots
            .iter()
            .filter(|slot| slot.kind == Kind::Heap && slot.is_live())
            .map(|slot| slot.block)
    }

    /// The bytes from an address up to the first zero byte.
    pub fn string(&self, address: u64) -> Result<Vec<u8>, Fault> {
        let mut bytes = Vec::new();
        loop {
            let mut byte = [Word::UNINITIALISED];
            self.load(address + bytes.len() as u64, 1, &mut byte)?;
            match byte[0].bits()? {
                0 => return Ok(bytes),
                bits => bytes.push(bits as u8),
            }
        }
    }
}
