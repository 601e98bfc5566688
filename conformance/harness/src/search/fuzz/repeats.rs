//! Tells a new finding from a repeat, and bounds the work that is spent on repeats.
//!
//! One bug may spoil most programs, and only reducing a program shows which bug it met. So each
//! repeat doubles the number of programs that its way of disagreeing must wait for the next
//! reduction, and each new finding halves it.

use std::collections::{BTreeMap, BTreeSet};

use kit::{Language, Rule, TokenKind as Kind};

use crate::search::reduce::disagreement::Disagreement;

#[derive(Default)]
pub(super) struct Repeats(BTreeMap<Disagreement, Way>);

/// What is known of one way of disagreeing.
#[derive(Default)]
struct Way {
    is_reported: bool,
    reduced: Vec<Traits>,
    /// One program in two to this power is reduced.
    weariness: u32,
    /// How many programs have come since the last that was due.
    waited: u64,
}

impl Repeats {
    /// Counts a program that disagrees, and gives whether to look closer at it.
    pub fn is_due(&mut self, way: &Disagreement) -> bool {
        let way = self.way(way);
        way.waited += 1;
        let is_due = way.waited >= 2_u64.saturating_pow(way.weariness);
        if is_due {
            way.waited = 0;
        }
        is_due
    }

    /// Records a reduced program, and gives whether it is new.
    pub fn add(&mut self, way: &Disagreement, traits: Traits) -> bool {
        let way = self.way(way);
        let is_new = !way.reduced.iter().any(|earlier| traits.repeat(earlier));
        way.reduced.push(traits);
        way.is_reported = true;
        way.weariness = if is_new { way.weariness.saturating_sub(1) } else { way.weariness + 1 };
        is_new
    }

    /// Records a program that was not reduced. It is new if its way is.
    pub fn add_way(&mut self, way: &Disagreement) -> bool {
        !std::mem::replace(&mut self.way(way).is_reported, true)
    }

    fn way(&mut self, way: &Disagreement) -> &mut Way {
        self.0.entry(way.clone()).or_default()
    }
}

/// What a reduced program is compared by.
pub(super) struct Traits {
    shape: Vec<Vec<u8>>,
    spellings: BTreeSet<Vec<u8>>,
    rules: BTreeSet<&'static Rule>,
}

impl Traits {
    pub fn of(language: &dyn Language, source: &[u8], rules: BTreeSet<&'static Rule>) -> Traits {
        let spellings = language.tokens(source).iter().map(|it| it.spelling.to_vec()).collect();
        Traits { shape: shape(language, source), spellings, rules }
    }

    fn repeat(&self, earlier: &Traits) -> bool {
        // Rules alone would not do here: every program holds those of one that misprints a number.
        let contains_it =
            earlier.rules.is_subset(&self.rules) && earlier.spellings.is_subset(&self.spellings);
        contains_it || self.shape == earlier.shape || self.rules == earlier.rules
    }
}

/// The tokens of a program, without its comments, and with its names and constants blanked.
fn shape(language: &dyn Language, source: &[u8]) -> Vec<Vec<u8>> {
    let is_keyword = |word: &[u8]| {
        language.description().keywords.iter().any(|keyword| keyword.as_bytes() == word)
    };
    let blanked =
        language.tokens(source).into_iter().filter_map(|kit::Token { kind, spelling, .. }| {
            match kind {
                Kind::Comment => None,
                Kind::Line => Some(b"\n".to_vec()),
                Kind::Word if !is_keyword(spelling) => Some(b"_".to_vec()),
                Kind::Number | Kind::String => Some(b"_".to_vec()),
                Kind::Word | Kind::Other => Some(spelling.to_vec()),
            }
        });
    blanked.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::toy::Toy;

    #[test]
    fn a_program_that_holds_all_of_an_earlier_one_repeats_it() {
        let mut repeats = Repeats::default();
        let mut add = |source: &str, rules| {
            let rules = Toy.description().book.rules.iter().take(rules).collect();
            repeats.add(&Disagreement::Output, Traits::of(&Toy, source.as_bytes(), rules))
        };
        assert!(add("out(1 <= 1)", 1));
        assert!(!add("? 1 <= 1: out(1)", 2));
        assert!(add("? 1 % 1: out(1)", 3));
    }

    #[test]
    fn a_shape_ignores_names_and_constants_but_not_operators() {
        let first = shape(&Toy, b"fn main\n  a := 1\n  out a <= 2\n");
        assert_eq!(first, shape(&Toy, b"fn main // it\n    bee := 7\n    out bee <= 5\n"));
        assert_ne!(first, shape(&Toy, b"fn main\n  a := 1\n  out a < 2\n"));
    }
}
