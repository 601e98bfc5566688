//! The entries of a Set or a Map, in the order in which they were added.
//!
//! Removing one leaves a gap, so it takes constant time and the others keep their order. Whether two
//! keys are equal is for the machine to say.

use hashbrown::HashTable;

#[derive(Clone, Copy)]
pub struct Entry<V> {
    pub hash: u64,
    pub key: V,
    /// In a Set, `nil`.
    pub value: V,
}

pub struct Keyed<V> {
    entries: Vec<Option<Entry<V>>>,
    /// The hash and the position of each entry.
    index: HashTable<(u64, usize)>,
}

impl<V> Default for Keyed<V> {
    fn default() -> Keyed<V> {
        Keyed { entries: Vec::new(), index: HashTable::new() }
    }
}

impl<V: Copy> Keyed<V> {
    /// What one entry takes, with its place in the index.
    pub const ENTRY_BYTES: usize = 80;

    pub fn len(&self) -> usize {
        self.index.len()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Entry<V>> {
        self.entries.iter().flatten()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Entry<V>> {
        self.entries.iter_mut().flatten()
    }

    /// The position of each entry, in order. A removal may change them.
    pub fn positions(&self) -> Vec<usize> {
        (0..self.entries.len()).filter(|&position| self.entries[position].is_some()).collect()
    }

    /// The positions of the entries that have this hash.
    pub fn candidates(&self, hash: u64) -> impl Iterator<Item = usize> {
        self.index.iter_hash(hash).filter(move |found| found.0 == hash).map(|found| found.1)
    }

    pub fn at(&self, position: usize) -> &Entry<V> {
        self.entries[position].as_ref().expect("a position is never that of a gap")
    }

    pub fn at_mut(&mut self, position: usize) -> &mut Entry<V> {
        self.entries[position].as_mut().expect("a position is never that of a gap")
    }

    /// Adds an entry whose key is new, and gives its position.
    pub fn push(&mut self, entry: Entry<V>) -> usize {
        let position = self.entries.len();
        self.entries.push(Some(entry));
        self.index.insert_unique(entry.hash, (entry.hash, position), |found| found.0);
        position
    }

    pub fn remove(&mut self, position: usize) -> Entry<V> {
        let entry = *self.at(position);
        self.entries[position] = None;
        if let Ok(found) = self.index.find_entry(entry.hash, |found| found.1 == position) {
            found.remove();
        }
        if self.len() < self.entries.len() / 2 {
            *self = self.iter().copied().collect();
        }
        entry
    }
}

impl<V: Copy> FromIterator<Entry<V>> for Keyed<V> {
    fn from_iter<I: IntoIterator<Item = Entry<V>>>(entries: I) -> Keyed<V> {
        let mut keyed = Keyed::default();
        entries.into_iter().for_each(|entry| _ = keyed.push(entry));
        keyed
    }
}
