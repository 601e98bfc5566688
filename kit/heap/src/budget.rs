//! The policy of memory: when to collect garbage, and when a run has used too much.

use kit::{Fault, RuleName};

/// With less than this in use, a collection is not worth its time, unless the limit is lower.
const LEAST_COLLECTED: u64 = 1 << 20;

/// One integer may take this fraction of the limit. Multiplying or printing it needs many times its
/// size as working space, and far longer than it takes to fill as much memory in another way.
const SHARE_OF_ONE_INT: u64 = 64;

/// Garbage may exceed the limit by this fraction of it. Otherwise a run whose live values nearly
/// fill the memory would be collected at almost every step.
const SHARE_OF_GARBAGE: u64 = 16;

/// A run's limit on memory, which only what the program can reach counts against.
#[derive(Debug)]
pub struct Budget<R> {
    rule: R,
    limit: u64,
    next_collection: u64,
}

impl<R: RuleName> Budget<R> {
    /// A run that needs more than `limit` bytes ends by `rule`.
    pub fn new(rule: R, limit: u64) -> Budget<R> {
        // The first collection, of a heap that is all but empty, sets the next from the limit.
        Budget { rule, limit, next_collection: 0 }
    }

    /// Whether it is time to collect, with so many bytes in use, garbage included.
    #[inline]
    pub fn is_due(&self, in_use: u64) -> bool {
        in_use > self.next_collection
    }

    /// Plans the next collection, after one that left `live` bytes. Ends the run if they are too many.
    pub fn collected(&mut self, live: u64) -> Result<(), Fault> {
        if live > self.limit {
            return Err(Fault::out_of_memory(self.rule, self.limit));
        }
        // A collection takes time in line with what is live, so as much again pays for the next.
        let doubled = live.saturating_mul(2).max(LEAST_COLLECTED);
        let ceiling = self.limit.max(live.saturating_add(self.limit / SHARE_OF_GARBAGE));
        self.next_collection = doubled.min(ceiling);
        Ok(())
    }

    /// Ends the run if an integer of so many bytes is too large to compute.
    #[inline]
    pub fn allow_int(&self, bytes: usize) -> Result<(), Fault> {
        // However low the limit is, two small integers can be multiplied.
        let most = (self.limit / SHARE_OF_ONE_INT).max(size_of::<i128>() as u64);
        if bytes as u64 <= most {
            return Ok(());
        }
        let message = format!("an integer needs more than {most} bytes");
        let help = format!("one integer may take 1/{SHARE_OF_ONE_INT} of `--max-memory`");
        Err(Fault::new(self.rule, message).help(help))
    }
}
