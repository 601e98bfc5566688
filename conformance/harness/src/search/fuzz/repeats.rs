//! Tells a new finding from a repeat, and bounds the work that is spent on repeats.
//!
//! One bug may spoil most programs, and only reducing a program shows which bug it met. So each
//! repeat doubles the number of programs that its way of disagreeing must wait for the next
//! reduction, and each new finding halves it.

use std::collections::BTreeSet;
use std::io;

use kit::{Language, Rule, TokenKind as Kind};

use crate::implementation::reference::{MAX_STEPS, Reference};
use crate::search::reduce::disagreement::{Deed, Disagreement};
use crate::search::reduce::gist::Gist;
use crate::suite::outcome::Outcome;
use crate::suite::program::Program;

#[derive(Default)]
pub(super) struct Repeats(Vec<Way>);

/// What is known of one way of disagreeing.
struct Way {
    first: Disagreement,
    is_reported: bool,
    reduced: Vec<Traits>,
    /// One program in two to this power is reduced.
    weariness: u32,
    /// How many programs have come since the last that was due.
    waited: u64,
}

impl Repeats {
    /// Counts a program that disagrees, and gives whether to look closer at it.
    pub fn is_due(&mut self, disagreement: &Disagreement) -> bool {
        let way = self.way(disagreement);
        way.waited += 1;
        // Each program of that kind costs many timeouts, and shows no more than a missing check.
        let is_slow =
            is_acceptance(disagreement) && matches!(disagreement.deed, Deed::Timeout | Deed::Limit);
        let is_known = way.is_reported && (is_slow || names_its_bug(disagreement));
        let is_due = !is_known && way.waited >= 2_u64.saturating_pow(way.weariness);
        if is_due {
            way.waited = 0;
        }
        is_due
    }

    /// Records a program, and gives whether it is new. One that was not fully reduced has no traits,
    /// and is new if its way is.
    pub fn add(&mut self, disagreement: &Disagreement, traits: Option<Traits>) -> bool {
        let way = self.way(disagreement);
        let is_first = !std::mem::replace(&mut way.is_reported, true);
        let Some(traits) = traits.filter(|_| !names_its_bug(disagreement)) else { return is_first };
        let is_new = !way.reduced.iter().any(|earlier| traits.repeat(earlier));
        way.reduced.push(traits);
        way.weariness = if is_new { way.weariness.saturating_sub(1) } else { way.weariness + 1 };
        is_new
    }

    fn way(&mut self, disagreement: &Disagreement) -> &mut Way {
        let known = self.0.iter().position(|way| is_same_way(&way.first, disagreement));
        let index = known.unwrap_or_else(|| {
            let (first, reduced) = (disagreement.clone(), Vec::new());
            self.0.push(Way { first, is_reported: false, reduced, weariness: 0, waited: 0 });
            self.0.len() - 1
        });
        &mut self.0[index]
    }
}

/// A message tells its own bug, whatever the program should have done. A missing check is told by its
/// error code, whatever the program then does.
fn is_same_way(this: &Disagreement, that: &Disagreement) -> bool {
    match this.deed {
        _ if is_acceptance(this) => is_acceptance(that) && this.expected == that.expected,
        Deed::Finishes => this.deed.is_like(&that.deed) && this.expected == that.expected,
        _ => this.deed.is_like(&that.deed) && !is_acceptance(that),
    }
}

/// Whether the runner started a program that it should have rejected.
fn is_acceptance(way: &Disagreement) -> bool {
    way.expected.outcome == Outcome::Rejected && !matches!(way.deed, Deed::Crashes(_))
}

/// Whether the runner said where in its own code it broke down.
fn names_its_bug(way: &Disagreement) -> bool {
    matches!(&way.deed, Deed::Crashes(gist) if gist.has_place())
}

/// What a reduced program is compared by.
pub(super) struct Traits {
    shape: Vec<Vec<u8>>,
    spellings: BTreeSet<Vec<u8>>,
    rules: BTreeSet<&'static Rule>,
    /// What the reference says, if it rejects the program.
    complaint: Option<Gist>,
}

impl Traits {
    pub fn of(reference: Reference, program: &Program) -> io::Result<Traits> {
        let run = reference.measure(program, MAX_STEPS)?;
        let is_rejected = run.observation.outcome == Outcome::Rejected;
        let complaint =
            is_rejected.then(|| Gist::of(&run.observation.message, reference.0, program));
        let text = kit::decode_text(&program.source);
        Ok(Traits { complaint, ..Traits::of_text(reference.0, &text, run.rules) })
    }

    fn of_text(language: &dyn Language, text: &[u8], rules: BTreeSet<&'static Rule>) -> Traits {
        let spellings = language.tokens(text).iter().map(|it| it.spelling.to_vec()).collect();
        Traits { shape: shape(language, text), spellings, rules, complaint: None }
    }

    fn repeat(&self, earlier: &Traits) -> bool {
        // A rejection cuts the rules short, so they say little.
        if let (Some(this), Some(that)) = (&self.complaint, &earlier.complaint) {
            return this.is_like(that);
        }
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
        let traits = |source: &str, rules| {
            let rules = Toy.description().book.rules.iter().take(rules).collect();
            Traits::of_text(&Toy, source.as_bytes(), rules)
        };
        let earlier = traits("out(1 <= 1)", 1);
        assert!(traits("? 1 <= 1: out(1)", 2).repeat(&earlier));
        assert!(!traits("? 1 % 1: out(1)", 3).repeat(&earlier));
    }

    #[test]
    fn a_shape_ignores_names_and_constants_but_not_operators() {
        let first = shape(&Toy, b"fn main\n  a := 1\n  out a <= 2\n");
        assert_eq!(first, shape(&Toy, b"fn main // it\n    bee := 7\n    out bee <= 5\n"));
        assert_ne!(first, shape(&Toy, b"fn main\n  a := 1\n  out a < 2\n"));
    }
}
