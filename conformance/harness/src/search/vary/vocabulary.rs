//! The words that mean something in a language, and new words that mean nothing anywhere.

use std::collections::BTreeSet;

use kit::Description;
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};

use crate::search::random::Random;

/// The label of a paragraph that leaves something to the implementation.
pub(super) const OPEN: &str = "Implementation-defined";

/// The keywords and types of a language, and the words that its book sets as code outside its
/// examples: the built-in names, the library's, and those that a rule gives a meaning.
pub(super) struct Vocabulary {
    /// In lower case.
    reserved: Vec<String>,
    quoted: BTreeSet<String>,
    /// Those that a paragraph on what is implementation-defined quotes, if it is in no rule.
    open: BTreeSet<String>,
}

impl Vocabulary {
    pub fn of(language: &Description) -> Vocabulary {
        let reserved = language.keywords.iter().chain(language.types);
        let pages = || language.book.chapters.iter().map(|chapter| chapter.text);
        let is_in_a_rule = |text| language.book.rules.iter().any(|rule| rule.text.contains(text));
        let mark = format!("*{OPEN}:* ");
        let remarks =
            pages().flat_map(|page| page.split("\n\n")).filter(|it| it.starts_with(&mark));
        Vocabulary {
            reserved: reserved.map(|word| word.to_ascii_lowercase()).collect(),
            quoted: pages().flat_map(quoted_words).collect(),
            open: remarks
                .filter(|it| !is_in_a_rule(it.trim_end()))
                .flat_map(quoted_words)
                .collect(),
        }
    }

    /// Whether the language has this word.
    pub fn has(&self, word: &str) -> bool {
        // A book writes single small letters for any expression.
        let is_letter = matches!(word.as_bytes(), [b'a'..=b'z']);
        self.is_reserved(word) || !is_letter && self.quoted.contains(word)
    }

    /// Whether it names something that the book leaves to the implementation.
    pub fn is_open(&self, word: &str) -> bool {
        self.open.contains(word)
    }

    /// Whether it is a keyword or a type, in any case.
    pub fn is_reserved(&self, word: &str) -> bool {
        self.reserved.contains(&word.to_ascii_lowercase())
    }

    /// Whether a careless lexer could take the word, or its start, for a keyword or a type.
    pub fn resembles(&self, word: &str) -> bool {
        let word = word.to_ascii_lowercase();
        self.reserved.iter().any(|reserved| word.starts_with(reserved))
    }
}

/// The words in the code spans of some Markdown, and in its blocks of plain text. A span that starts a
/// heading or stands in square brackets names a rule, so it has none.
pub(super) fn quoted_words(markdown: &str) -> BTreeSet<String> {
    let (mut words, mut is_plain_block, mut names_rule) = (BTreeSet::new(), false, false);
    for event in Parser::new(markdown) {
        match event {
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language))) => {
                is_plain_block = &*language == "text";
            }
            Event::End(TagEnd::CodeBlock) => is_plain_block = false,
            Event::Text(text) if is_plain_block => words.extend(words_of(&text).map(String::from)),
            Event::Code(code) if !names_rule => words.extend(words_of(&code).map(String::from)),
            Event::Start(Tag::Heading { .. }) => names_rule = true,
            Event::Text(text) => names_rule = text.ends_with('['),
            _ => names_rule = false,
        }
    }
    words
}

/// The runs of letters, digits and `_` in a text.
pub(super) fn words_of(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|word| !word.is_empty())
}

/// A word of five small letters, such as `bavok`. Its last letter keeps it from being English, and so
/// from being a name in the language that an implementation translates to, or in its library.
pub(super) fn new_word(random: &mut Random) -> String {
    let (consonants, vowels) = (&b"bdghklmnprstvwz"[..], &b"aeiou"[..]);
    let letters = [consonants, vowels, consonants, vowels, b"kvz"];
    letters.iter().map(|choice| char::from(random.pick(choice))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn examples_and_the_ids_of_rules_are_no_vocabulary() {
        let page = "### `rule.id`\n\nCall `len(v)`, as [`other.rule`] says.\n\n\
                    ```text\nfn push_back\n```\n\n```zh\nfrogs := 1\n```\n";
        assert!(quoted_words(page).iter().eq(["fn", "len", "push_back", "v"]));
    }
}
