//! Records which parts of a split run a report holds, so that a missing part is noticed.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::corpus::Shard;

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
}
