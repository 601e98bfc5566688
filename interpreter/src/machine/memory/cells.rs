//! The bytes of one block, kept as words.

use crate::ir::WORD;
use crate::machine::word::Word;

const BYTES: usize = WORD as usize;
/// A dead block keeps a buffer of up to this many words, for the next block of its slot.
const KEPT: usize = 32;

/// Each cell is the two halves of a [`Word`]. They are an array because only for those does
/// `vec!` ask the host for zeroed pages, which cost nothing until they are touched.
#[derive(Default)]
pub struct Cells(Vec<[u64; 2]>);

impl Cells {
    /// Makes room for `size` bytes, all zero or all uninitialised. False if the host has none.
    pub fn reset(&mut self, size: usize, zeroed: bool) -> bool {
        let count = size.div_ceil(BYTES);
        let cell = [0, if zeroed { 0 } else { u64::MAX }];
        if count <= self.0.capacity() {
            self.0.clear();
            self.0.resize(count, cell);
        } else if count <= KEPT || Vec::<[u64; 2]>::new().try_reserve_exact(count).is_ok() {
            self.0 = vec![cell; count];
        }
        self.0.len() == count
    }

    /// Gives a large buffer back to the host.
    pub fn trim(&mut self) {
        if self.0.capacity() > KEPT {
            self.0 = Vec::new();
        }
    }

    #[inline(always)]
    pub fn read(&self, offset: usize, size: u32, into: &mut [Word]) {
        match size {
            ..=WORD => into[0] = self.read_word(offset, size as usize),
            _ => pieces(offset, size)
                .for_each(|(index, at, length)| into[index] = self.read_word(at, length)),
        }
    }

    #[inline(always)]
    pub fn write(&mut self, offset: usize, size: u32, from: &[Word]) {
        match size {
            ..=WORD => self.write_word(offset, size as usize, from[0]),
            _ => pieces(offset, size)
                .for_each(|(index, at, length)| self.write_word(at, length, from[index])),
        }
    }

    /// Up to eight bytes, which may lie across two cells.
    #[inline(always)]
    fn read_word(&self, offset: usize, length: usize) -> Word {
        let (index, skipped) = (offset / BYTES, offset % BYTES);
        let mut halves = self.0[index].map(|half| half >> (8 * skipped));
        if skipped + length > BYTES {
            let rest = self.0[index + 1].map(|half| half << (8 * (BYTES - skipped)));
            halves = [halves[0] | rest[0], halves[1] | rest[1]];
        }
        let [bits, unknown] = halves.map(|half| half & mask(length));
        Word { bits, unknown }
    }

    #[inline(always)]
    fn write_word(&mut self, offset: usize, length: usize, word: Word) {
        let (index, skipped) = (offset / BYTES, offset % BYTES);
        let parts = [word.bits, word.unknown, mask(length)];
        blend(&mut self.0[index], parts.map(|part| part << (8 * skipped)));
        if skipped + length > BYTES {
            blend(&mut self.0[index + 1], parts.map(|part| part >> (8 * (BYTES - skipped))));
        }
    }
}

/// Splits an access into words: the index, offset and length of each.
fn pieces(offset: usize, size: u32) -> impl Iterator<Item = (usize, usize, usize)> {
    let size = size as usize;
    (0..size.div_ceil(BYTES))
        .map(move |index| (index, offset + index * BYTES, BYTES.min(size - index * BYTES)))
}

/// Ones in the first `length` bytes.
fn mask(length: usize) -> u64 {
    u64::MAX >> (8 * (BYTES - length))
}

/// Replaces the bits of a cell that the mask selects.
fn blend(cell: &mut [u64; 2], [bits, unknown, mask]: [u64; 3]) {
    *cell = [cell[0] & !mask | bits & mask, cell[1] & !mask | unknown & mask];
}
