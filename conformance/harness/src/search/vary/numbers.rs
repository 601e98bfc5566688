//! Other numbers, in the program and in its input.
//!
//! A number that is the point of its case stays. It may be a boundary in itself, such as 0 or 255.
//! Or the program may make it one, as in `2 + 3 <= 5` or an index that equals a length. Then the run
//! goes another way on one side of it, so a number moves only if the reference finds both sides alike.

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use kit::TokenKind;

use super::draft::Draft;
use super::search::Search;
use crate::search::random::Random;

/// From here on a number is likely to be chosen for its size.
const LARGE: u64 = 10_000;
/// The widths at which integers of some type, or the exact ones of a float, come to an end.
const WIDTHS: [u32; 10] = [7, 8, 15, 16, 24, 31, 32, 53, 63, 64];
/// What may follow the point of a float that changes. These need no rounding.
const FRACTIONS: [&[u8]; 5] = [b"", b"0", b"5", b"25", b"75"];

/// Each number that is spelt with the value `from` gets the value `to`.
#[derive(Clone, Copy)]
struct Move {
    from: u64,
    to: u64,
}

impl Move {
    /// One step in the other direction.
    fn opposite(self) -> Move {
        Move { to: if self.to > self.from { self.from - 1 } else { self.from + 1 }, ..self }
    }
}

pub(super) fn vary(search: &mut Search<'_>) -> io::Result<()> {
    let mut values = Vec::new();
    search.draft().each_token(search.language, |token, _| {
        if token.kind == TokenKind::Number {
            values.extend(whole_part(token.spelling).map(|(value, _)| value));
        }
    });
    if search.finishes() {
        values.extend(search.draft().input().filter_map(input_number).map(|(_, value, _)| value));
    }
    let moves = draw(&values, &mut search.random);
    search.adopt(&moves, |search, moves| {
        let Some(fair) = search.examine(moved(search, moves), prints_the_same_kinds)? else {
            return Ok(None);
        };
        let opposite: Vec<_> = moves.iter().map(|it| it.opposite()).collect();
        Ok(search.examine(moved(search, &opposite), prints_the_same_frame)?.and(Some(fair)))
    })
}

/// A move for each unremarkable value that has room. No two numbers become equal, and none becomes a
/// multiple of the one before or after it, which would hide how a division rounds.
fn draw(values: &[u64], random: &mut Random) -> Vec<Move> {
    let mut neighbours: BTreeMap<u64, BTreeSet<u64>> = BTreeMap::new();
    for pair in values.windows(2).filter(|pair| pair[0] != pair[1] && pair[0].min(pair[1]) > 1) {
        neighbours.entry(pair[0]).or_default().insert(pair[1]);
        neighbours.entry(pair[1]).or_default().insert(pair[0]);
    }
    let divides = |a: u64, b: u64| a.max(b).is_multiple_of(a.min(b));
    let mut taken = BTreeSet::from_iter(values.iter().copied());
    let mut waiting = Vec::from_iter(taken.iter().copied().filter(|&it| is_unremarkable(it)));
    let mut moves: BTreeMap<u64, u64> = BTreeMap::new();
    while !waiting.is_empty() {
        let from = waiting.swap_remove(random.range(0, waiting.len() as u64 - 1) as usize);
        let strangers =
            neighbours.get(&from).into_iter().flatten().filter(|&&it| !divides(from, it));
        let strangers: Vec<u64> =
            strangers.flat_map(|old| [old].into_iter().chain(moves.get(old))).copied().collect();
        let reach = (from / 8).clamp(7, 50);
        let mut room = Vec::from_iter(from.saturating_sub(reach)..=from + reach);
        room.retain(|&to| {
            is_unremarkable(to)
                && (to.ilog10(), width(to.into())) == (from.ilog10(), width(from.into()))
                && !taken.contains(&to)
                && !strangers.iter().any(|&other| divides(to, other))
        });
        if let Some(to) = random.choose(&room) {
            taken.insert(to);
            moves.insert(from, to);
        }
    }
    moves.into_iter().map(|(from, to)| Move { from, to }).collect()
}

fn moved(search: &Search<'_>, moves: &[Move]) -> Draft {
    let moves: BTreeMap<u64, u64> = moves.iter().map(|it| (it.from, it.to)).collect();
    let spelt = |sign: &[u8], value: u64, rest: &[u8]| {
        Some([sign, moves.get(&value)?.to_string().as_bytes(), rest].concat())
    };
    let draft = search.draft().respelled(search.language, |token| {
        let (value, rest) =
            whole_part(token.spelling).filter(|_| token.kind == TokenKind::Number)?;
        spelt(b"", value, rest)
    });
    if !search.finishes() {
        return draft;
    }
    draft.with_input(|word| input_number(word).and_then(|(sign, it, rest)| spelt(sign, it, rest)))
}

/// The value of the digits that start a plain decimal number, and its fraction and suffix. A number
/// with a leading zero, another base, an exponent or a fraction that is rounded has none.
fn whole_part(spelling: &[u8]) -> Option<(u64, &[u8])> {
    let (digits, rest) = split_digits(spelling);
    let (fraction, suffix) = rest.strip_prefix(b".").map_or((&[][..], rest), split_digits);
    let is_plain = !digits.starts_with(b"0")
        && FRACTIONS.contains(&fraction)
        && !matches!(suffix.first(), Some(b'e' | b'E' | b'_'));
    Some((str::from_utf8(digits).ok()?.parse().ok().filter(|_| is_plain)?, rest))
}

/// The sign, whole part and fraction of a word of the input that is a plain number.
fn input_number(word: &[u8]) -> Option<(&[u8], u64, &[u8])> {
    let (sign, number) = word.split_at(usize::from(matches!(word, [b'-' | b'+', ..])));
    let (value, rest) = whole_part(number)?;
    rest.iter().all(|it| matches!(it, b'.' | b'0'..=b'9')).then_some((sign, value, rest))
}

fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|it| it.is_ascii_digit()).count())
}

fn is_unremarkable(value: u64) -> bool {
    let is_round = value > 1 && 10u64.pow(value.ilog10()) == value;
    (2..LARGE).contains(&value) && !is_round && !is_boundary(value.into(), 4)
}

/// Whether it is a power of two with at least this exponent, or next to one.
fn is_boundary(value: u128, exponent: u32) -> bool {
    let near = [value.saturating_sub(1), value, value.saturating_add(1)];
    near.iter().any(|it| it.is_power_of_two() && it.ilog2() >= exponent)
}

/// How many of the [`WIDTHS`] are too narrow for it.
fn width(value: u128) -> usize {
    WIDTHS.iter().filter(|&&bits| value >> bits != 0).count()
}

/// The runs of digits in an output, and what is between them.
fn pieces(output: &[u8]) -> impl Iterator<Item = &[u8]> {
    output.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit())
}

/// The value of a piece that may change: a number, but neither a row of truth values nor a boundary.
fn free_value(piece: &[u8]) -> Option<u128> {
    let is_truth = matches!(piece, b"0" | b"1" | [b'0', ..])
        && piece.iter().all(|it| matches!(it, b'0' | b'1'));
    let digits = str::from_utf8(piece).ok().filter(|_| piece[0].is_ascii_digit() && !is_truth)?;
    Some(digits.parse().unwrap_or(u128::MAX)).filter(|&it| !is_boundary(it, 7))
}

/// Whether all is as it was but the numbers that may change.
fn prints_the_same_frame(old: &[u8], new: &[u8]) -> bool {
    pieces(old).count() == pieces(new).count()
        && pieces(old).zip(pieces(new)).all(|(old, new)| old == new || free_value(old).is_some())
}

/// Whether each of those also keeps its size class, and as a fraction its length.
fn prints_the_same_kinds(old: &[u8], new: &[u8]) -> bool {
    let kinds = |output| {
        let before = [&b""[..]].into_iter().chain(pieces(output));
        let kind = |(before, piece): (&[u8], &[u8])| {
            (free_value(piece).map(width), (before == b".").then_some(piece.len()))
        };
        before.zip(pieces(output)).map(kind).collect::<Vec<_>>()
    };
    prints_the_same_frame(old, new) && kinds(old) == kinds(new)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_plain_decimal_number_has_a_part_that_changes() {
        assert_eq!(whole_part(b"42u8"), Some((42, &b"u8"[..])));
        assert_eq!(whole_part(b"7.25f32"), Some((7, &b".25f32"[..])));
        for other in ["042", "0x2f", "2.675", "3e5", "4_000", ".5", "99999999999999999999999"] {
            assert_eq!(whole_part(other.as_bytes()), None, "{other}");
        }
    }

    #[test]
    fn boundaries_stay_and_the_others_keep_their_class() {
        let values = [0, 1, 7, 2, 100, 120, 127, 200, 255, 256, 1 << 31, 1 << 63];
        for seed in 0..50 {
            let moves = draw(&values, &mut Random::new(seed));
            let new = |old| moves.iter().find(|it| it.from == old).map_or(old, |it| it.to);
            assert!(moves.iter().all(|it| [2, 7, 120, 200].contains(&it.from)));
            assert!((101..127).contains(&new(120)) && (130..255).contains(&new(200)));
            assert!(new(7) % new(2) != 0 && new(2) % new(7) != 0 && new(120) != 120);
        }
    }

    #[test]
    fn an_output_keeps_its_truth_values_signs_and_size_classes() {
        assert!(prints_the_same_kinds(b"1 -7 3.5 300\n", b"1 -12 4.5 411\n"));
        for (old, new) in [("1", "0"), ("-7", "7"), ("3.5", "4.0"), ("44", "250"), ("255", "254")] {
            assert!(!prints_the_same_kinds(old.as_bytes(), new.as_bytes()), "{old}");
        }
    }
}
