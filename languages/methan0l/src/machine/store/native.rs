//! What a `Random` and a `File` keep.

use kit::host::OpenFile;
use rand_mt::Mt64;

#[derive(Clone)]
pub struct Generator {
    pub seed: i64,
    pub twister: Mt64,
}

impl Generator {
    pub fn new(seed: i64) -> Generator {
        Generator { seed, twister: Mt64::new(seed as u64) }
    }

    /// The `u` of a draw.
    pub fn fraction(&mut self) -> f64 {
        (self.twister.next_u64() as f64 / 2_f64.powi(64)).min(1_f64.next_down())
    }
}

#[derive(Clone)]
pub struct File {
    pub path: Vec<u8>,
    pub open: Option<OpenFile>,
}

impl File {
    pub fn closed(path: Vec<u8>) -> Box<File> {
        Box::new(File { path, open: None })
    }
}
