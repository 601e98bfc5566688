//! Where blocks lie, and which one an address can belong to.
//!
//! Addresses are dealt out in *zones* of 8 GiB, in rising order. A block starts in the middle of a
//! zone, and has that zone, and as many more as it reaches, to itself. After the last zone the
//! dealing starts again from the first, and passes over those of live blocks.
//!
//! A table leads from the low bits of a zone's number to its block. A zone whose entry is taken is
//! passed over too, so a search is one index, and the table grows only with the live blocks.

use std::ops::RangeInclusive;

/// More than this many bytes lie between any two blocks.
pub const DISTANCE: u64 = 1 << 32;
const ZONE: u64 = 2 * DISTANCE;
/// Set in the address of a local, so that a dead one can be told from a freed block.
pub const LOCAL: u64 = 1 << 62;
/// How many zones there are.
pub const ZONES: u64 = LOCAL / ZONE;
/// Zone 0 holds the null pointer.
const FIRST_ZONE: u64 = 1;
/// The slot that never holds a block.
pub const NO_SLOT: u32 = 0;

/// A live block's use of a zone.
#[derive(Clone, Copy)]
struct Entry {
    zone: u32,
    slot: u32,
}

const VACANT: Entry = Entry { zone: 0, slot: NO_SLOT };

pub struct Addresses {
    /// Its length is a power of two, and at least twice `taken`.
    table: Vec<Entry>,
    taken: u64,
    /// The zone to try next.
    next: u64,
    /// Whether the dealing has started again.
    reusing: bool,
    zones: u64,
}

/// The zones of the block that has `size` bytes from `start` on.
pub fn zones_of(start: u64, size: u64) -> RangeInclusive<u64> {
    zone_of(start)..=zone_of(start + size)
}

pub fn zone_of(address: u64) -> u64 {
    (address & !LOCAL) / ZONE
}

impl Addresses {
    /// `zones` is a power of two.
    pub fn new(zones: u64) -> Addresses {
        Addresses { table: vec![VACANT; 4], taken: 0, next: FIRST_ZONE, reusing: false, zones }
    }

    /// The slot of the only live block that could hold the address.
    #[inline(always)]
    pub fn slot(&self, address: u64) -> usize {
        self.table[self.index(address / ZONE)].slot as usize
    }

    /// Whether a block may ever have lain in the zone of this address.
    pub fn was_dealt(&self, address: u64) -> bool {
        let end = if self.reusing { self.zones } else { self.next };
        (FIRST_ZONE..end).contains(&zone_of(address))
    }

    /// Finds a start for a new block of this slot. There is none if too many blocks are alive.
    #[inline(always)]
    pub fn take(&mut self, size: u64, slot: u32) -> Option<u64> {
        let count = (DISTANCE + size) / ZONE + 1;
        // With this much room, `count` entries in a row are vacant somewhere.
        while (self.taken + 1) * (count + 1) > self.table.len() as u64 {
            self.grow()?;
        }
        while !(self.next..self.next + count).all(|zone| self.is_free(zone)) {
            self.next += 1;
            if self.next >= self.zones {
                (self.next, self.reusing) = (FIRST_ZONE, true);
            }
        }
        let start = self.next * ZONE + DISTANCE;
        for zone in self.next..self.next + count {
            let index = self.index(zone);
            self.table[index] = Entry { zone: zone as u32, slot };
        }
        self.next += count;
        self.taken += count;
        Some(start)
    }

    /// Forgets a block that has died.
    #[inline(always)]
    pub fn give_back(&mut self, start: u64, size: u64) {
        for zone in zones_of(start, size) {
            let index = self.index(zone);
            self.table[index] = VACANT;
            self.taken -= 1;
        }
    }

    fn index(&self, zone: u64) -> usize {
        zone as usize & (self.table.len() - 1)
    }

    fn is_free(&self, zone: u64) -> bool {
        zone < self.zones && self.table[self.index(zone)].slot == NO_SLOT
    }

    #[cold]
    fn grow(&mut self) -> Option<()> {
        let length = 2 * self.table.len();
        if length as u64 > self.zones {
            return None;
        }
        let old = std::mem::replace(&mut self.table, vec![VACANT; length]);
        for entry in old.into_iter().filter(|entry| entry.slot != NO_SLOT) {
            let index = self.index(entry.zone.into());
            self.table[index] = entry;
        }
        Some(())
    }
}
