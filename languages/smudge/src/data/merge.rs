//! A stable merge sort that stops at each comparison, so that a machine can run the program's `<`.

/// Sorts the positions of some elements. Runs of one width are merged in pairs, and then the width
/// is doubled.
#[derive(Debug)]
pub struct MergeSort {
    /// The positions, in runs of `width` that are each sorted.
    runs: Vec<usize>,
    width: usize,
    /// What this pass has merged so far.
    merged: Vec<usize>,
    /// What is left of the two runs that are being merged.
    earlier: std::ops::Range<usize>,
    later: std::ops::Range<usize>,
}

impl MergeSort {
    pub fn new(size: usize) -> MergeSort {
        let (runs, merged) = ((0..size).collect(), Vec::with_capacity(size));
        MergeSort { runs, width: 1, merged, earlier: 0..0, later: 0..0 }
    }

    /// The two positions whose order is needed next, the earlier first, unless all is sorted.
    pub fn question(&mut self) -> Option<(usize, usize)> {
        while self.earlier.is_empty() || self.later.is_empty() {
            self.merged.extend(&self.runs[self.earlier.clone()]);
            self.merged.extend(&self.runs[self.later.clone()]);
            let size = self.runs.len();
            if self.merged.len() == size {
                std::mem::swap(&mut self.runs, &mut self.merged);
                self.merged.clear();
                self.width *= 2;
            }
            if self.width >= size {
                return None;
            }
            let [start, middle, end] =
                [0, 1, 2].map(|runs| size.min(self.merged.len() + runs * self.width));
            (self.earlier, self.later) = (start..middle, middle..end);
        }
        Some((self.runs[self.earlier.start], self.runs[self.later.start]))
    }

    /// Answers the question: whether the later element must go before the earlier.
    pub fn answer(&mut self, later_goes_first: bool) {
        let run = if later_goes_first { &mut self.later } else { &mut self.earlier };
        self.merged.push(self.runs[run.start]);
        run.start += 1;
    }

    /// The sorted positions, once there is no question left.
    pub fn order(&self) -> &[usize] {
        &self.runs
    }
}
