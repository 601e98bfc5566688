//! The entries of a dict: in the order of their adding, and found by the hashes of their keys.
//!
//! A deleted entry leaves a hole, so that deleting is as quick as finding. Whether two keys are the
//! same is for the caller to say, since that takes the heap.

use hashbrown::HashTable;

use super::value::{Value, misplaced};

#[derive(Clone, Copy)]
pub struct Entry {
    pub hash: u64,
    pub key: Value,
    pub value: Value,
}

#[derive(Default)]
pub struct Entries {
    rows: Vec<Option<Entry>>,
    /// The position of each entry among the rows.
    positions: HashTable<usize>,
}

impl Entries {
    pub fn len(&self) -> usize {
        self.positions.len()
    }

    pub fn bytes(&self) -> usize {
        let rows = self.rows.capacity().saturating_mul(size_of::<Option<Entry>>());
        [size_of::<Entries>(), rows, self.positions.allocation_size()].iter().sum()
    }

    /// The entries from a position on, each with its own.
    pub fn starting_at(&self, position: usize) -> impl Iterator<Item = (usize, Entry)> {
        (position..)
            .zip(&self.rows[position..])
            .filter_map(|(position, row)| Some((position, (*row)?)))
    }

    pub fn iter(&self) -> impl Iterator<Item = Entry> {
        self.rows.iter().flatten().copied()
    }

    pub fn keys_and_values(&mut self) -> impl Iterator<Item = &mut Value> {
        self.rows.iter_mut().flatten().flat_map(|entry| [&mut entry.key, &mut entry.value])
    }

    /// The position of the entry whose key has this hash and passes the test.
    #[inline]
    pub fn find(&self, hash: u64, is_key: impl Fn(Value) -> bool) -> Option<usize> {
        self.positions.find(hash, |&position| is_key(self.at(position).key)).copied()
    }

    #[inline]
    pub fn at(&self, position: usize) -> Entry {
        self.rows[position].unwrap_or_else(|| misplaced())
    }

    pub fn replace(&mut self, position: usize, value: Value) {
        self.rows[position] = Some(Entry { value, ..self.at(position) });
    }

    /// Adds an entry with a new key, unless the host has no memory for it.
    pub fn push(&mut self, entry: Entry) -> Option<()> {
        let Entries { rows, positions } = self;
        rows.try_reserve(1).ok()?;
        rows.push(Some(entry));
        let hash = |position: &usize| rows[*position].unwrap_or_else(|| misplaced()).hash;
        positions.try_reserve(1, hash).ok()?;
        positions.insert_unique(entry.hash, rows.len() - 1, hash);
        Some(())
    }

    /// Takes an entry out. The positions of the others may change.
    pub fn remove(&mut self, position: usize) -> Value {
        let Entry { hash, value, .. } = self.at(position);
        if let Ok(found) = self.positions.find_entry(hash, |other| *other == position) {
            found.remove();
        }
        self.rows[position] = None;
        // Closing the holes takes no longer than it took to make them.
        if self.rows.len() > 2 * self.len() {
            self.close_holes();
        }
        value
    }

    fn close_holes(&mut self) {
        self.rows.retain(Option::is_some);
        self.rows.shrink_to_fit();
        let mut positions = HashTable::with_capacity(self.rows.len());
        for (position, entry) in self.starting_at(0) {
            positions.insert_unique(entry.hash, position, |other| self.at(*other).hash);
        }
        self.positions = positions;
    }
}
