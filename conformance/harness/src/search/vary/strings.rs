//! Other letters in strings and in the input.
//!
//! One exchange of letters serves the whole case. So each text keeps its length, its capitals and all
//! that is no letter, and texts that were equal, or part of one another, still are.

use std::collections::BTreeSet;
use std::io;

use kit::TokenKind;

use super::search::Search;
use super::vocabulary::Vocabulary;
use crate::search::random::Random;

/// Letters change within these groups. `a` and `z` stay, as the ends of the alphabet.
const GROUPS: [&[u8]; 2] = [b"eiou", b"bcdfghjklmnpqrstvwxy"];

pub(super) fn vary(search: &mut Search<'_>, vocabulary: &Vocabulary) -> io::Result<()> {
    let mut texts = BTreeSet::new();
    search.draft().each_token(search.language, |token, _| {
        if token.kind == TokenKind::String {
            texts.extend(content(token.spelling).map(<[u8]>::to_vec));
        }
    });
    let with_input = search.finishes();
    if with_input {
        texts.extend(search.draft().input().map(<[u8]>::to_vec));
    }
    let exchange = Exchange::draw(&mut search.random);
    texts.retain(|text| is_unremarkable(text, vocabulary) && exchange.text(text) != *text);
    search.adopt(&Vec::from_iter(texts), |search, texts| {
        let texts: BTreeSet<&[u8]> = texts.iter().map(Vec::as_slice).collect();
        let mut draft = search.draft().respelled(search.language, |token| {
            let text = content(token.spelling).filter(|_| token.kind == TokenKind::String)?;
            texts.contains(text).then(|| exchange.text(token.spelling))
        });
        if with_input {
            draft = draft.with_input(|text| texts.contains(text).then(|| exchange.text(text)));
        }
        search.examine(draft, |old, new| exchange.explains(old, new))
    })
}

/// What stands between the quotes, unless a letter before them makes it a special kind of string.
fn content(spelling: &[u8]) -> Option<&[u8]> {
    match spelling {
        [open, text @ .., close] if !open.is_ascii_alphabetic() && !close.is_ascii_alphabetic() => {
            Some(text)
        }
        _ => None,
    }
}

/// Whether it is printable ASCII with no escape, and looks like no number and no keyword.
fn is_unremarkable(text: &[u8], vocabulary: &Vocabulary) -> bool {
    let is_numeral = |pair: &[u8]| pair[0].is_ascii_digit() && pair[1].is_ascii_alphabetic();
    text.iter().all(|byte| matches!(byte, b' '..=b'~') && *byte != b'\\')
        && !text.windows(2).any(is_numeral)
        && !vocabulary.is_reserved(String::from_utf8_lossy(text).trim())
}

/// For each small letter, the one that takes its place.
struct Exchange([u8; 26]);

impl Exchange {
    fn draw(random: &mut Random) -> Exchange {
        let mut letters = std::array::from_fn(|index| b'a' + index as u8);
        for group in GROUPS {
            // Sattolo's shuffle, which leaves no letter in its place.
            for last in (1..group.len()).rev() {
                let other = random.pick(&group[..last]);
                letters.swap(usize::from(group[last] - b'a'), usize::from(other - b'a'));
            }
        }
        Exchange(letters)
    }

    fn byte(&self, byte: u8) -> u8 {
        match byte {
            b'a'..=b'z' => self.0[usize::from(byte - b'a')],
            b'A'..=b'Z' => self.0[usize::from(byte - b'A')].to_ascii_uppercase(),
            _ => byte,
        }
    }

    fn text(&self, text: &[u8]) -> Vec<u8> {
        text.iter().map(|&byte| self.byte(byte)).collect()
    }

    /// Whether the outputs differ only in exchanged letters. If not, the order or the codes of the
    /// letters matter to the case.
    fn explains(&self, old: &[u8], new: &[u8]) -> bool {
        old.len() == new.len()
            && old.iter().zip(new).all(|(&old, &new)| new == old || new == self.byte(old))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_exchange_moves_each_inner_letter_and_merges_none() {
        let alphabet: Vec<u8> = (b'a'..=b'z').collect();
        for seed in 0..20 {
            let exchange = Exchange::draw(&mut Random::new(seed));
            let new = exchange.text(&alphabet);
            assert_eq!(BTreeSet::from_iter(&new).len(), 26);
            let unmoved = alphabet.iter().zip(&new).filter(|(old, new)| old == new);
            assert!(unmoved.map(|(letter, _)| letter).eq(b"az"));
            assert!(exchange.explains(b"Frog 1", &exchange.text(b"Frog 1")));
            assert!(!exchange.explains(b"Frog 1", &exchange.text(b"Frog 0")));
        }
    }
}
