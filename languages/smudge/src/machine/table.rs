//! How the entries of a `Table` are kept. Hashing and comparing keys may call the program, so they
//! are the machine's business, and this only finds the entries that have a hash.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::value::{Held, Value};

/// Tells an entry from all others that its table ever has. A later entry has a greater one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EntryId(u64);

#[derive(Debug)]
pub struct Entry {
    pub hash: i64,
    pub key: Held,
    pub value: Held,
}

#[derive(Debug, Default)]
pub struct Table {
    entries: FxHashMap<EntryId, Entry>,
    by_hash: BTreeSet<(i64, EntryId)>,
    newest: EntryId,
}

impl Table {
    /// What one entry counts against the limit on memory, with its share of spare room.
    pub const ENTRY_BYTES: usize = 160;

    pub fn size(&self) -> usize {
        self.entries.len()
    }

    pub fn entry(&self, id: EntryId) -> Option<&Entry> {
        self.entries.get(&id)
    }

    pub fn entry_mut(&mut self, id: EntryId) -> Option<&mut Entry> {
        self.entries.get_mut(&id)
    }

    /// The entries with this hash that are newer than `after`, oldest first, and their keys. The
    /// default id is older than all.
    pub fn keys_with_hash(
        &self,
        hash: i64,
        after: EntryId,
    ) -> impl Iterator<Item = (EntryId, Value)> {
        let found =
            self.by_hash.range((hash, EntryId(after.0 + 1))..).take_while(move |it| it.0 == hash);
        found.map(|(_, id)| (*id, self.entries[id].key.value()))
    }

    pub fn add(&mut self, entry: Entry) -> EntryId {
        self.newest.0 += 1;
        self.by_hash.insert((entry.hash, self.newest));
        self.entries.insert(self.newest, entry);
        self.newest
    }

    pub fn remove(&mut self, id: EntryId) -> Option<Entry> {
        let entry = self.entries.remove(&id)?;
        self.by_hash.remove(&(entry.hash, id));
        if self.entries.len() < self.entries.capacity() / 4 {
            self.entries.shrink_to_fit();
        }
        Some(entry)
    }

    /// The entries, oldest first.
    pub fn in_order(&self) -> impl Iterator<Item = &Entry> {
        self.ids().into_iter().filter_map(|id| self.entry(id))
    }

    fn ids(&self) -> Vec<EntryId> {
        let mut ids: Vec<EntryId> = self.entries.keys().copied().collect();
        ids.sort_unstable();
        ids
    }

    /// The key and then the value of each entry, oldest first.
    pub fn into_contents(mut self) -> Vec<Held> {
        let entries = self.ids().into_iter().filter_map(|id| self.entries.remove(&id));
        entries.flat_map(|entry| [entry.key, entry.value]).collect()
    }
}
