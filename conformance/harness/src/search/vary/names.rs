//! Other names, for the author's own words and for the main file.
//!
//! Only the head of a word changes: its first letter and the small letters after it. Words with one
//! head change together, so that `Point`, `PointP` and `point_2` stay related as they were.

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use kit::{Language, Token, TokenKind, decode_text};

use super::search::Search;
use super::vocabulary::{Vocabulary, new_word, quoted_words, words_of};
use crate::search::random::Random;
use crate::suite::language::Suite;
use crate::suite::program::Program;

/// The length of a longer name is likely to be the point.
const LONGEST: usize = 20;
/// A case whose id or sentence has a word that starts so is about how its names are spelt.
const ABOUT_SPELLING: [&str; 5] = ["names", "named", "keyword", "reserve", "spel"];

/// A name for the main file that says nothing, unless its name matters: if it is an unusual one, or if
/// a module is looked for under it.
pub(super) fn file_name(
    language: &dyn Language,
    suite: &Suite,
    program: &Program,
    random: &mut Random,
) -> String {
    let (old, new) = (suite.id_of(&program.name), new_word(random));
    let is_usual = old.starts_with(|it: char| it.is_ascii_alphanumeric())
        && old.chars().all(|it| it.is_ascii_alphanumeric() || "-_".contains(it));
    let modules = modules_named(language, suite, program);
    let matters = !is_usual || modules.contains(old) || modules.contains(&new);
    suite.file_of(if matters { old } else { &new })
}

pub(super) fn vary(
    search: &mut Search<'_>,
    suite: &Suite,
    vocabulary: &Vocabulary,
) -> io::Result<()> {
    let told = format!("{} {}", search.case.id, search.case.annotations.summary).to_lowercase();
    if words_of(&told).any(|word| ABOUT_SPELLING.iter().any(|start| word.starts_with(start))) {
        return Ok(());
    }
    let words = words(search);
    let mut taken: BTreeSet<String> = words.keys().map(|word| head(word)).collect();
    let mut changes = Vec::new();
    for old in free_heads(search, suite, vocabulary, &words) {
        let new = new_word(&mut search.random);
        if !vocabulary.has(&new) && !vocabulary.resembles(&new) && taken.insert(new.clone()) {
            changes.push((old, new));
        }
    }
    search.adopt(&changes, |search, changes| {
        let heads = changes.iter().cloned().collect();
        let draft = search.draft().respelled(search.language, |token| renamed(token, &heads));
        search.examine(draft, |old, new| old == new)
    })
}

/// Each word of the program, and whether it stands anywhere but on the faulty line.
fn words(search: &Search<'_>) -> BTreeMap<String, bool> {
    let mut words = BTreeMap::new();
    search.draft().each_token(search.language, |token, is_faulty| {
        if token.kind == TokenKind::Word {
            let word = String::from_utf8_lossy(token.spelling).into_owned();
            *words.entry(word).or_default() |= !is_faulty;
        }
    });
    words
}

/// The heads that no word has whose spelling could matter. The reference cannot tell these: a case
/// that hides a built-in, or uses a name from another language, goes the same way with any name.
fn free_heads(
    search: &Search<'_>,
    suite: &Suite,
    vocabulary: &Vocabulary,
    words: &BTreeMap<String, bool>,
) -> Vec<String> {
    let quoted = quoted_words(&search.case.annotations.summary);
    let modules = modules_named(search.language, suite, &search.draft().program);
    let mut heads_in_any_case: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for word in words.keys() {
        heads_in_any_case.entry(word.to_lowercase()).or_default().insert(head(word));
    }
    let mut is_free: BTreeMap<String, bool> = BTreeMap::new();
    for (word, &stands_elsewhere) in words {
        let is_plain = word.is_ascii()
            && word.starts_with(|it: char| it.is_ascii_alphabetic())
            && word.len() <= LONGEST
            && heads_in_any_case[&word.to_lowercase()].len() == 1;
        let has_meaning = vocabulary.has(word) || vocabulary.resembles(word);
        let is_the_point = !stands_elsewhere || quoted.contains(word);
        *is_free.entry(head(word)).or_insert(true) &=
            is_plain && !has_meaning && !is_the_point && !modules.contains(word);
    }
    is_free.into_iter().filter_map(|(head, is_free)| is_free.then_some(head)).collect()
}

/// The folders and files, without their extension, in the paths of the modules that may be loaded.
fn modules_named(language: &dyn Language, suite: &Suite, program: &Program) -> BTreeSet<String> {
    let paths = program.files().flat_map(|(_, saved)| language.modules_named(&decode_text(saved)));
    let mut parts = BTreeSet::new();
    for path in paths {
        parts.extend(suite.id_of(&path).split('/').map(String::from));
    }
    parts
}

/// In lower case. It is empty unless the word starts with an ASCII letter.
fn head(word: &str) -> String {
    let length = match word.as_bytes() {
        [first, rest @ ..] if first.is_ascii_alphabetic() => {
            1 + rest.iter().take_while(|it| it.is_ascii_lowercase()).count()
        }
        _ => 0,
    };
    word[..length].to_ascii_lowercase()
}

fn renamed(token: &Token<'_>, heads: &BTreeMap<String, String>) -> Option<Vec<u8>> {
    let word = str::from_utf8(token.spelling).ok().filter(|_| token.kind == TokenKind::Word)?;
    let old = head(word);
    let mut new = [heads.get(&old)?, &word[old.len()..]].concat().into_bytes();
    if token.spelling[0].is_ascii_uppercase() {
        new[0].make_ascii_uppercase();
    }
    Some(new)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_keeps_its_capital_and_all_after_its_head() {
        let heads = BTreeMap::from([("point".into(), "bavok".into())]);
        let new = |word: &str| {
            let token = Token { kind: TokenKind::Word, spelling: word.as_bytes(), start: 0 };
            renamed(&token, &heads).map(|it| String::from_utf8(it).unwrap())
        };
        assert_eq!(new("PointPR").unwrap(), "BavokPR");
        assert_eq!(new("point_2").unwrap(), "bavok_2");
        assert_eq!((new("pointer"), new("_point"), new("жаба")), (None, None, None));
    }
}
