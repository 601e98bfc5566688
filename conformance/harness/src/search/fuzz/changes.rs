//! Makes a small change to a program, knowing only its tokens.

use kit::Language;

use super::site::Site;
use super::{statements, tokens};
use crate::search::random::Random;
use crate::search::reduce::edit::Edit;
use crate::search::reduce::marking::line_bytes;
use crate::search::reduce::outline::Outline;

/// Gives nothing if the program has no place for it.
type Change = fn(&mut Site) -> Option<Edit>;

/// Each with its weight.
const CHANGES: [(Change, u64); 15] = [
    (tokens::name, 14),
    (tokens::literal, 12),
    (tokens::r#type, 12),
    (tokens::operator, 10),
    (tokens::operand, 10),
    (tokens::operation, 10),
    (tokens::argument, 8),
    (tokens::any, 6),
    (tokens::spelling, 2),
    (statements::delete, 5),
    (statements::repeat, 3),
    (statements::swap, 2),
    (statements::carry, 5),
    (statements::splice, 3),
    (statements::line, 1),
];
/// How many changes are drawn before a text counts as one that has no place for any.
const MOST_DRAWS: usize = 20;

/// A file after one change, in its own encoding. `fault` is the number of the line on which most
/// changes are to fall. Without a donor's text, the result has only tokens that the file had.
pub(super) fn changed(
    language: &dyn Language,
    file: &[u8],
    fault: Option<usize>,
    donor: Option<&[u8]>,
    random: &mut Random,
) -> Option<Vec<u8>> {
    let text = kit::decode_text(file);
    let outline = Outline::of(language, &text);
    let donor = donor.map(kit::decode_text);
    let donor = donor.as_ref().map(|text| Outline::of(language, text));
    let mut site = Site {
        outline: &outline,
        donor: donor.as_ref().unwrap_or(&outline),
        is_open: donor.is_some(),
        focus: fault.and_then(|line| line_bytes(&text, line)),
        random,
    };
    let mut results =
        (0..MOST_DRAWS).filter_map(|_| Some(draw(site.random)(&mut site)?.apply_to_saved(file)));
    results.find(|result| result != file)
}

fn draw(random: &mut Random) -> Change {
    let mut left = random.range(1, CHANGES.iter().map(|(_, weight)| weight).sum());
    let passed = CHANGES.iter().skip_while(|(_, weight)| {
        left = left.saturating_sub(*weight);
        left > 0
    });
    passed.map(|(change, _)| *change).next().unwrap_or(tokens::any)
}
