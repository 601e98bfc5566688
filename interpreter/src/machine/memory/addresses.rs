//! Where blocks lie, and which one an address can belong to.
//!
//! Addresses are dealt out in *zones* of 8 GiB, in rising order. A block starts near the middle of a
//! zone, and has that zone, and as many more as it reaches, to itself. After the last zone the
//! dealing starts again from the first, and passes over those of live blocks.
//!
//! A table leads from the low bits of a zone's number to its block. A zone whose entry is taken is
//! passed over too, so a search is one index, and the table grows only with the live blocks.

use std::ops::Range;

/// More than this many bytes lie between any two blocks.
pub const DISTANCE: u64 = 1 << 32;
const ZONE: u64 = 2 * DISTANCE;
/// Blocks start up to this far past the middle of their zones. If all started alike, a pointer that
/// is out by a large power of two would land exactly on another block.
const MAX_SKEW: u64 = 1021 * SKEW_STEP;
const SKEW_STEP: u64 = 1 << 20;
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
    /// That of the newest block.
    skew: u64,
    /// Whether the dealing has started again.
    reusing: bool,
    zones: u64,
}

/// The zones of the block that has `size` bytes from `start` on.
pub fn zones_of(start: u64, size: u64) -> Range<u64> {
    zone_of(start)..zone_of(start) + zones_for(size)
}

fn zones_for(size: u64) -> u64 {
    (DISTANCE + MAX_SKEW + size) / ZONE + 1
}

pub fn zone_of(address: u64) -> u64 {
    (address & !LOCAL) / ZONE
}

impl Addresses {
    /// `zones` is a power of two.
    pub fn new(zones: u64) -> Addresses {
        let table = vec![VACANT; 4];
        Addresses { table, taken: 0, next: FIRST_ZONE, skew: 0, reusing: false, zones }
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

    /// Finds a start for a new block of this slot (`memory.address`). There is none if too many
    /// blocks are alive.
    #[inline(always)]
    pub fn take(&mut self, size: u64, slot: u32) -> Option<u64> {
        let count = zones_for(size);
        // With this much room, `count` zones in a row are free somewhere.
        while (self.taken + 1) * (count + 1) > self.table.len() as u64 {
            self.grow()?;
        }
        while !(self.next..self.next + count).all(|zone| self.is_free(zone)) {
            self.next += 1;
            if self.next >= self.zones {
                (self.next, self.reusing) = (FIRST_ZONE, true);
            }
        }
        self.skew = if self.skew < MAX_SKEW { self.skew + SKEW_STEP } else { 0 };
        let start = self.next * ZONE + DISTANCE + self.skew;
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

#[cfg(test)]
mod tests {
    use super::*;

    const SIZES: [u64; 7] = [0, 1, 4_000_000, 3 << 30, DISTANCE, 8, 1 << 35];

    fn are_apart((a, a_size): (u64, u64), (b, b_size): (u64, u64)) -> bool {
        a + a_size + DISTANCE < b || b + b_size + DISTANCE < a
    }

    #[test]
    fn blocks_lie_apart_whether_they_are_live_or_dead() {
        let (mut addresses, mut blocks) = (Addresses::new(ZONES), Vec::new());
        for (slot, size) in (1..3000).zip(SIZES.into_iter().cycle()) {
            let block = (addresses.take(size, slot).unwrap(), size);
            assert!(blocks.iter().all(|&other| are_apart(block, other)), "{block:?}");
            blocks.push(block);
            if slot % 5 != 0 {
                addresses.give_back(block.0, size);
            }
        }
    }

    #[test]
    fn when_the_zones_run_out_those_of_dead_blocks_are_used_again() {
        let (mut addresses, mut live) = (Addresses::new(1024), Vec::new());
        for (slot, size) in (1..20_000).zip(SIZES.into_iter().cycle()) {
            let start = addresses.take(size, slot).unwrap();
            assert!(start > ZONE && start + size < 1024 * ZONE);
            for &(other, other_size, other_slot) in &live {
                assert!(are_apart((start, size), (other, other_size)));
                assert_eq!(addresses.slot(other), other_slot as usize);
                assert_eq!(addresses.slot(other + other_size), other_slot as usize);
            }
            live.push((start, size, slot));
            // The first ten blocks outlive every round.
            if live.len() > 30 {
                let (start, size, _) = live.remove(10 + slot as usize * 7 % 20);
                addresses.give_back(start, size);
            }
        }
        assert!(addresses.reusing);
    }

    #[test]
    fn dead_blocks_leave_nothing_behind() {
        let mut addresses = Addresses::new(ZONES);
        for _ in 0..100_000 {
            let start = addresses.take(8, 1).unwrap();
            addresses.give_back(start, 8);
        }
        assert_eq!(addresses.table.len(), Addresses::new(ZONES).table.len());
    }

    #[test]
    fn with_the_table_half_full_about_half_of_the_zones_are_used_before_any_is_again() {
        let mut addresses = Addresses::new(4096);
        for slot in 1..128 {
            addresses.take(8, slot).unwrap();
        }
        let mut made = 127;
        while !addresses.reusing {
            let start = addresses.take(8, 128).unwrap();
            addresses.give_back(start, 8);
            made += 1;
        }
        assert!((2048..2300).contains(&made), "{made}");
    }

    #[test]
    fn too_many_live_blocks_get_no_address() {
        let mut addresses = Addresses::new(64);
        assert_eq!((1..100).map_while(|slot| addresses.take(8, slot)).count(), 32);
    }
}
