//! Finds the last item of a stack that passes a test, without testing the same items again.

/// What is known of the lowest items of a stack.
#[derive(Default)]
pub struct Sieve {
    /// How many have been tested.
    tested: usize,
    /// The positions of those that passed, in order.
    passed: Vec<usize>,
}

impl Sieve {
    /// The items from this position on are gone, or may pass now although they did not.
    #[inline]
    pub fn forget_from(&mut self, position: usize) {
        if position < self.tested {
            self.tested = position;
            self.passed.truncate(self.passed.partition_point(|&passed| passed < position));
        }
    }

    /// The position of the last of the lowest `count` items that passes.
    pub fn last(&mut self, count: usize, passes: impl Fn(usize) -> bool) -> Option<usize> {
        let top = count.checked_sub(1)?;
        if passes(top) {
            return Some(top);
        }
        self.forget_from(count);
        self.passed.extend((self.tested..count).filter(|&position| passes(position)));
        self.tested = count;
        while self.passed.pop_if(|position| !passes(*position)).is_some() {}
        self.passed.last().copied()
    }
}

/// What the searches for one name remember.
#[derive(Default)]
pub struct Sieves {
    pub outside_calls: Sieve,
    pub callable: Sieve,
    /// Of the scopes of boxes: those that have the name, can call it, and have it and are called.
    pub boxes: [Sieve; 3],
    /// The two counts of the scopes, when these were last brought up to date.
    pub boxes_pushed: u64,
    epoch: u64,
}

impl Sieves {
    pub fn forget_boxes_from(&mut self, position: usize) {
        self.boxes.iter_mut().for_each(|sieve| sieve.forget_from(position));
    }

    pub fn in_epoch(sieves: &mut Option<Box<Sieves>>, epoch: u64) -> &mut Sieves {
        let sieves = sieves.get_or_insert_default();
        if std::mem::replace(&mut sieves.epoch, epoch) != epoch {
            sieves.callable.forget_from(0);
            sieves.boxes[1].forget_from(0);
        }
        sieves
    }
}
