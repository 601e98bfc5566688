//! A time limit that does not run while the harness is suspended.
//!
//! No signal tells of a frozen container, and no clock leaves that time out. So a wait is cut into
//! short slices, and none counts for more than its length, however long it took.

use std::time::{Duration, Instant};

const LONGEST_SLICE: Duration = Duration::from_millis(100);
const SHORTEST_SLICE: Duration = Duration::from_millis(5);
/// One suspension costs no more than this part of the limit.
const SLICES: u32 = 20;

/// The time that a program has left.
pub(super) struct Allowance {
    pub whole: Duration,
    left: Duration,
    last_look: Instant,
}

impl Allowance {
    pub fn new(whole: Duration) -> Allowance {
        Allowance { whole, left: whole, last_look: Instant::now() }
    }

    /// How long to wait before asking again. It is zero when the time is up.
    pub fn next_wait(&mut self) -> Duration {
        self.next_wait_at(Instant::now())
    }

    fn next_wait_at(&mut self, now: Instant) -> Duration {
        let slice = (self.whole / SLICES).clamp(SHORTEST_SLICE, LONGEST_SLICE);
        self.left = self.left.saturating_sub((now - self.last_look).min(slice));
        self.last_look = now;
        self.left.min(slice)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_hour_of_suspension_costs_one_slice() {
        let mut allowance = Allowance::new(Duration::from_secs(10));
        let resumed = allowance.last_look + Duration::from_secs(3600);
        let mut now = resumed;
        while let Some(wait) = Some(allowance.next_wait_at(now)).filter(|wait| !wait.is_zero()) {
            now += wait;
        }
        assert_eq!(now - resumed, allowance.whole - LONGEST_SLICE);
    }
}
