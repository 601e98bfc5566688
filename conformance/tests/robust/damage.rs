//! Random edits of a text, and the seeded runner that tries them.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestRunner};

/// Tries the same `cases` values on every run, unless `PROPTEST_RNG_SEED` gives another seed.
pub fn check<S: Strategy>(cases: u32, values: S, test: impl Fn(S::Value) -> TestCaseResult) {
    let mut config = Config { cases, failure_persistence: None, ..Config::default() };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    if let Err(failure) = TestRunner::new(config).run(&values, test) {
        panic!("{failure}");
    }
}

/// A text that a failure prints readably, whatever its bytes.
#[derive(Clone)]
pub struct Text(pub Vec<u8>);

impl std::fmt::Debug for Text {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "b\"{}\"", self.0.escape_ascii())
    }
}

#[derive(Clone, Copy, Debug)]
enum Kind {
    DeleteToken,
    SwapTokens,
    SpliceTokens,
    DeleteLine,
    SwapLines,
    SpliceLines,
    Indent,
    Number,
    Byte,
    Insert,
    Truncate,
}

const KINDS: &[Kind] = {
    use Kind::*;
    &[
        DeleteToken,
        SwapTokens,
        SpliceTokens,
        DeleteLine,
        SwapLines,
        SpliceLines,
        Indent,
        Number,
        Byte,
        Insert,
        Truncate,
    ]
};
const INDENTS: &[&str] = &["", " ", "  ", "    ", "      ", "\t", " \t"];
const NUMBERS: &[&str] =
    &["0", "1", "-1", "64", "256", "4294967296", "9223372036854775807", "18446744073709551615"];
const INSERTS: &[&str] = &[
    "\r", "\n", "\0", "\\", "\"", "'", "(", "[", "{", "${", "#", "\u{a0}", "“", "ж", "\u{feff}",
    "🐸",
];

/// From one to `most` edits.
pub fn edits(most: usize) -> impl Strategy<Value = Edits> {
    vec((select(KINDS), any::<[Index; 3]>()), 1..=most).prop_map(Edits)
}

#[derive(Clone, Debug)]
pub struct Edits(Vec<(Kind, [Index; 3])>);

impl Edits {
    /// A splice takes its tokens or lines from `donor`.
    pub fn apply(&self, text: &[u8], donor: &[u8]) -> Text {
        Text(self.0.iter().fold(text.to_vec(), |text, (kind, at)| edit(&text, donor, *kind, at)))
    }
}

/// `text` after up to three edits.
pub fn damaged(text: impl Into<Vec<u8>>) -> impl Strategy<Value = Text> {
    let text = text.into();
    edits(3).prop_map(move |edits| edits.apply(&text, &text))
}

fn edit(text: &[u8], donor: &[u8], kind: Kind, [first, second, third]: &[Index; 3]) -> Vec<u8> {
    let (mut parts, donor) = (split(text, kind), split(donor, kind));
    let is_target = |index: &usize| match kind {
        Kind::Number => parts[*index][0].is_ascii_digit(),
        Kind::DeleteToken | Kind::SwapTokens => !parts[*index][0].is_ascii_whitespace(),
        _ => true,
    };
    let targets: Vec<_> = (0..parts.len()).filter(is_target).collect();
    if targets.is_empty() || donor.is_empty() {
        return text.to_vec();
    }
    let at = *first.get(&targets);
    let byte = [second.index(256) as u8];
    match kind {
        Kind::DeleteToken | Kind::DeleteLine => parts[at] = b"",
        Kind::SwapTokens | Kind::SwapLines => parts.swap(at, *second.get(&targets)),
        Kind::SpliceTokens | Kind::SpliceLines => {
            let piece = donor[second.index(donor.len())..].iter().take(1 + third.index(4));
            parts.splice(at..=at, piece.copied());
        }
        Kind::Indent => {
            parts[at] = parts[at].trim_ascii_start();
            parts.insert(at, second.get(INDENTS).as_bytes());
        }
        Kind::Number => parts[at] = second.get(NUMBERS).as_bytes(),
        Kind::Byte => parts[at] = &byte,
        Kind::Insert => parts.insert(at, second.get(INSERTS).as_bytes()),
        Kind::Truncate => parts.truncate(at),
    }
    parts.concat()
}

/// The lines, bytes or tokens that an edit of this kind works on. A token is a word or one byte.
fn split(text: &[u8], kind: Kind) -> Vec<&[u8]> {
    let in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    match kind {
        Kind::DeleteLine | Kind::SwapLines | Kind::SpliceLines | Kind::Indent => {
            text.split_inclusive(|&byte| byte == b'\n').collect()
        }
        Kind::Byte | Kind::Insert | Kind::Truncate => text.chunks(1).collect(),
        _ => text.chunk_by(|left, right| in_word(left) && in_word(right)).collect(),
    }
}
