//! Memory: blocks of bytes at addresses that are never used twice.
//!
//! The high bits of an address name a *slot*, which holds one block at a time. Each new block of a
//! slot starts well past the end of the one before. So one subtraction and one comparison tell
//! exactly whether an access lies in a live block, and dead blocks leave nothing behind.

mod blame;
mod cells;

use super::Fault;
use super::word::Word;
use crate::ir::Label;
use cells::Cells;
use std::collections::VecDeque;
use zhaba_spec::Rule;

/// The bits of an address below its slot number.
const SLOT_BITS: u32 = 37;
/// Slots end here, so that an address is never negative.
const MAX_SLOTS: usize = 1 << (63 - SLOT_BITS);
/// Unused addresses at both ends of a slot, so that a stray index stays in its slot.
const MARGIN: u64 = 1 << 34;
/// Unused addresses between two blocks of a slot.
const GAP: u64 = 1 << 20;
/// No block is larger, whatever the limit.
const MAX_BLOCK: u64 = 1 << 35;
/// What a block counts against the memory limit beyond its size.
const OVERHEAD: u64 = 48;
/// How many dead blocks of each kind are remembered for diagnostics.
const REMEMBERED: usize = 1024;

/// What a block is for. A slot only ever holds blocks of one kind.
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

/// Holds the newest of its blocks, alive or dead.
struct Slot {
    kind: Kind,
    block: Extent,
    cells: Cells,
}

impl Slot {
    fn is_live(&self) -> bool {
        self.block.released.is_none()
    }

    /// Where an access starts in the block, if it lies wholly in it and the block is alive.
    fn offset(&self, address: u64, size: u32) -> Option<usize> {
        let offset = address.checked_sub(self.block.start)?;
        (offset + u64::from(size) <= self.block.size && self.is_live()).then_some(offset as usize)
    }
}

/// The slots of one kind whose block is dead, and the blocks of that kind that died last.
#[derive(Default)]
struct Pool {
    vacant: Vec<usize>,
    recent: VecDeque<Extent>,
}

/// All the blocks of a run.
pub struct Memory {
    /// Slot 0 holds the null pointer and never a block.
    slots: Vec<Slot>,
    pools: [Pool; 3],
    /// Bytes that may still be allocated.
    available: u64,
    limit: u64,
}

fn slot_of(address: u64) -> usize {
    (address >> SLOT_BITS) as usize
}

impl Memory {
    pub fn new(limit: u64) -> Memory {
        let block = Extent { start: 0, size: 0, allocated: None, released: Some(Label(0)) };
        let null = Slot { kind: Kind::Text, block, cells: Cells::default() };
        Memory { slots: vec![null], pools: Default::default(), available: limit, limit }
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

    /// Makes a block and gives its address. Its bytes are uninitialised if it is local, else zero.
    pub fn allocate(&mut self, kind: Kind, size: u64, site: Option<Label>) -> Result<u64, Fault> {
        self.charge(size + OVERHEAD)?;
        let index = match self.pools[kind as usize].vacant.pop() {
            Some(index) => index,
            None => self.new_slot(kind)?,
        };
        let slot = &mut self.slots[index];
        if size > MAX_BLOCK || !slot.cells.reset(size as usize, kind != Kind::Local) {
            return Err(self.exhausted());
        }
        let start = (slot.block.start + slot.block.size + GAP).next_multiple_of(GAP);
        slot.block = Extent { start, size, allocated: site, released: None };
        Ok(start)
    }

    fn new_slot(&mut self, kind: Kind) -> Result<usize, Fault> {
        let index = self.slots.len();
        if index == MAX_SLOTS {
            return Err(self.exhausted());
        }
        let start = ((index as u64) << SLOT_BITS) + MARGIN;
        let block = Extent { start, size: 0, allocated: None, released: None };
        self.slots.push(Slot { kind, block, cells: Cells::default() });
        Ok(index)
    }

    /// Makes a read-only block of these bytes and a zero byte.
    pub fn allocate_text(&mut self, bytes: &[u8], site: Option<Label>) -> Result<u64, Fault> {
        let address = self.allocate(Kind::Text, bytes.len() as u64 + 1, site)?;
        let cells = &mut self.slots[slot_of(address)].cells;
        for (offset, &byte) in bytes.iter().enumerate() {
            cells.write(offset, 1, &[Word::known(byte.into())]);
        }
        Ok(address)
    }

    /// Ends the life of the block that starts at this address.
    pub fn release(&mut self, address: u64, site: Label) {
        let index = slot_of(address);
        let slot = &mut self.slots[index];
        slot.block.released = Some(site);
        slot.cells.trim();
        self.available += slot.block.size + OVERHEAD;
        let pool = &mut self.pools[slot.kind as usize];
        if slot_of(address + 2 * MAX_BLOCK + MARGIN) == index {
            pool.vacant.push(index);
        }
        if pool.recent.len() == REMEMBERED {
            pool.recent.pop_front();
        }
        pool.recent.push_back(slot.block);
    }

    /// Releases a block that `malloc` made.
    pub fn free(&mut self, address: u64, site: Label) -> Result<(), Fault> {
        let freeable =
            |slot: &Slot| slot.kind == Kind::Heap && slot.is_live() && slot.block.start == address;
        if !self.slots.get(slot_of(address)).is_some_and(freeable) {
            return Err(self.bad_free(address));
        }
        self.release(address, site);
        Ok(())
    }

    /// Copies `size` bytes from memory to the first words of `into`.
    #[inline(always)]
    pub fn load(&self, address: u64, size: u32, into: &mut [Word]) -> Result<(), Fault> {
        if let Some(slot) = self.slots.get(slot_of(address))
            && let Some(offset) = slot.offset(address, size)
        {
            slot.cells.read(offset, size, into);
            return Ok(());
        }
        Err(self.bad_access("read", address, size))
    }

    /// Copies `size` bytes from the first words of `from` to memory.
    #[inline(always)]
    pub fn store(&mut self, address: u64, size: u32, from: &[Word]) -> Result<(), Fault> {
        if let Some(slot) = self.slots.get_mut(slot_of(address))
            && let Some(offset) = slot.offset(address, size)
            && slot.kind != Kind::Text
        {
            slot.cells.write(offset, size, from);
            return Ok(());
        }
        Err(self.bad_access("write", address, size))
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
