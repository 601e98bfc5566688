//! The bounds of a run.

/// How much a run may use before it ends with the outcome `limit`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Transitions of the machine. By default there is no limit.
    pub steps: Option<u64>,
    /// Bytes of live values and of the calls in progress. The default is 2 GiB.
    pub memory: u64,
    /// Calls in progress, `main` included. The default is 1,000,000.
    pub depth: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { steps: None, memory: 2 << 30, depth: 1_000_000 }
    }
}
