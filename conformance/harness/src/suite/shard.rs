//! Splits a selection of cases into parts for several machines, and records which parts a run holds,
//! so that a missing one is noticed.
//!
//! The cases are dealt out like cards, in the order of their ids. So the parts differ by at most
//! one case, and a slow chapter is spread over all of them.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// One part of several, written `I/N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shard {
    /// From 1 to `count`.
    pub index: usize,
    pub count: usize,
}

impl Shard {
    /// The items that fall to this part.
    pub fn take<T>(self, items: Vec<T>) -> Vec<T> {
        items.into_iter().skip(self.index - 1).step_by(self.count).collect()
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Shard, Self::Err> {
        let read = |(index, count): (&str, &str)| {
            Some(Shard { index: index.parse().ok()?, count: count.parse().ok()? })
        };
        let shard = text.split_once('/').and_then(read);
        shard
            .filter(|shard| (1..=shard.count).contains(&shard.index))
            .ok_or("expected I/N with I from 1 to N, such as 2/4")
    }
}

/// The parts of a split selection that a run holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Shards {
    /// Counted from 1.
    pub parts: BTreeSet<usize>,
    pub of: usize,
    /// A digest of the ids before the split. Parts of different selections would leave gaps.
    pub selection: String,
}

impl Shards {
    /// One part of the selection with these ids.
    pub fn one<'a>(shard: Shard, ids: impl Iterator<Item = &'a str>) -> Shards {
        // FNV-1a, since the standard hasher may differ between the machines of a matrix.
        let bytes = ids.flat_map(|id| id.bytes().chain([0]));
        let digest = bytes.fold(0xcbf2_9ce4_8422_2325_u64, |digest, byte| {
            (digest ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
        });
        Shards { parts: [shard.index].into(), of: shard.count, selection: format!("{digest:016x}") }
    }

    /// Whether every part is one that the split has.
    pub fn is_sound(&self) -> bool {
        !self.parts.is_empty() && self.parts.iter().all(|part| (1..=self.of).contains(part))
    }

    /// The problem that a merged run has if these are all its parts, unless none is missing.
    pub fn gap(&self) -> Option<String> {
        const MAX_NAMED: usize = 20;
        let mut missing = (1..=self.of).filter(|part| !self.parts.contains(part));
        let named: Vec<_> =
            missing.by_ref().take(MAX_NAMED).map(|part| format!("{part}/{}", self.of)).collect();
        let more = if missing.next().is_some() { " and more" } else { "" };
        match &*named {
            [] => None,
            [one] => Some(format!("shard {one} is missing")),
            _ => Some(format!("shards {}{more} are missing", named.join(", "))),
        }
    }
}

impl fmt::Display for Shards {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts: Vec<_> = self.parts.iter().map(|part| format!("{part}/{}", self.of)).collect();
        let noun = if parts.len() == 1 { "shard" } else { "shards" };
        write!(formatter, "{noun} {}", parts.join(", "))
    }
}
