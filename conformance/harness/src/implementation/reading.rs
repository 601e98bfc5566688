//! Output from which a runner's `strip` has cut something. The program itself may have printed what
//! looks like its implementation's noise, so each cut is remembered, and may be taken back.

use std::collections::BTreeSet;
use std::ops::Range;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Reading {
    pub kept: Vec<u8>,
    /// What was cut, in order, each with the position in `kept` before which it stood.
    cuts: Vec<(usize, Vec<u8>)>,
}

impl Reading {
    pub fn new(kept: Vec<u8>) -> Reading {
        Reading { kept, cuts: Vec::new() }
    }

    pub fn is_cut(&self) -> bool {
        !self.cuts.is_empty()
    }

    /// Cuts out these parts of `kept`, which are in order and do not overlap.
    pub fn without(&self, parts: impl Iterator<Item = Range<usize>>) -> Reading {
        let (mut rest, mut done) = (Reading::default(), 0);
        let mut earlier = self.cuts.iter().peekable();
        let end = self.kept.len();
        for part in parts.chain(std::iter::once(end..end)) {
            while let Some((at, bytes)) = earlier.next_if(|(at, _)| *at <= part.start) {
                rest.cuts.push((rest.kept.len() + at - done, bytes.clone()));
            }
            rest.kept.extend(&self.kept[done..part.start]);
            // What was cut from the middle of this part goes with it.
            let (mut cut, mut from) = (Vec::new(), part.start);
            while let Some((at, bytes)) = earlier.next_if(|(at, _)| *at < part.end) {
                cut.extend(self.kept[from..*at].iter().chain(bytes));
                from = *at;
            }
            cut.extend(&self.kept[from..part.end]);
            rest.cuts.extend((!cut.is_empty()).then_some((rest.kept.len(), cut)));
            done = part.end;
        }
        rest
    }

    /// Gives what is kept after so many bytes, and forgets it.
    pub fn split_off(&mut self, length: usize) -> Vec<u8> {
        self.cuts.retain(|(at, _)| *at <= length);
        self.kept.split_off(length)
    }

    /// Whether it is `expected`, with any of the cuts taken back.
    pub fn can_be(&self, expected: &[u8]) -> bool {
        let after = |places: &BTreeSet<usize>, bytes: &[u8]| -> BTreeSet<usize> {
            let fitting = places.iter().filter(|&&place| expected[place..].starts_with(bytes));
            fitting.map(|place| place + bytes.len()).collect()
        };
        // How much of `expected` the output so far can stand for.
        let (mut places, mut done) = (BTreeSet::from([0]), 0);
        for (at, cut) in &self.cuts {
            places = after(&places, &self.kept[done..*at]);
            places.extend(after(&places, cut));
            done = *at;
        }
        after(&places, &self.kept[done..]).contains(&expected.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_cut_can_be_taken_back_but_only_whole_and_in_its_place() {
        let reading = Reading::new(b"a<X>bXc".to_vec()).without([2..3, 5..6].into_iter());
        let reading = reading.without(std::iter::once(1..3));
        assert_eq!(reading.kept, b"abc");
        for right in ["abc", "a<X>bc", "abXc", "a<X>bXc"] {
            assert!(reading.can_be(right.as_bytes()), "{right}");
        }
        for wrong in ["", "ab", "abcX", "aXbc", "a<>bc", "abXXc"] {
            assert!(!reading.can_be(wrong.as_bytes()), "{wrong}");
        }
    }
}
