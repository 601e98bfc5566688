//! The program that is being changed, and the choices that every change makes in it.

use kit::TokenKind as Kind;

use crate::search::random::Random;
use crate::search::reduce::outline::{Bytes, Outline, Statement, Tokens};

/// In so many of a hundred choices a change stays in the focus, if it can.
const FOCUSED: u64 = 75;

pub(super) struct Site<'a> {
    pub outline: &'a Outline<'a>,
    /// Another program, which lends tokens and statements. It is the same one where nothing may come
    /// in from outside.
    pub donor: &'a Outline<'a>,
    /// Whether tokens may come in that the program does not have.
    pub is_open: bool,
    /// The faulty line of a rejected case. A change there tries the same rule on something else.
    pub focus: Option<Bytes>,
    pub random: &'a mut Random,
}

impl<'a> Site<'a> {
    /// One of some rows of tokens.
    pub fn among(&mut self, rows: &[Tokens]) -> Option<Tokens> {
        let is_focused = |row: &&Tokens| {
            let start = self.outline.tokens[row.start].bytes.start;
            self.focus.as_ref().is_some_and(|focus| focus.contains(&start))
        };
        let focused: Vec<_> = rows.iter().filter(is_focused).cloned().collect();
        let stays = !focused.is_empty() && self.random.chance(FOCUSED);
        self.random.choose(if stays { &focused } else { rows })
    }

    /// A token that passes a test.
    pub fn token(&mut self, test: impl Fn(&Outline, usize) -> bool) -> Option<usize> {
        let passing = (0..self.outline.tokens.len()).filter(|&at| test(self.outline, at));
        Some(self.among(&passing.map(|at| at..at + 1).collect::<Vec<_>>())?.start)
    }

    pub fn statement(&mut self) -> Option<Tokens> {
        self.among(&wholes(&self.outline.statements()))
    }

    /// The program, or in so many of a hundred choices the donor.
    pub fn lender(&mut self, percent: u64) -> &'a Outline<'a> {
        if self.random.chance(percent) { self.donor } else { self.outline }
    }

    /// One of the spellings that pass a test in a program. A rare one is as likely as a common one.
    pub fn spelling(
        &mut self,
        lender: &'a Outline<'a>,
        test: impl Fn(&Outline, usize) -> bool,
    ) -> Option<&'a [u8]> {
        let passing = (0..lender.tokens.len()).filter(|&at| test(lender, at));
        let mut spellings: Vec<_> = passing.map(|at| lender.spelling(at)).collect();
        spellings.sort_unstable();
        spellings.dedup();
        self.random.choose(&spellings)
    }

    /// One of some words that the program need not have, in so many of a hundred choices.
    pub fn stock(&mut self, percent: u64, words: &[&'static str]) -> Option<&'static [u8]> {
        let is_wanted = self.is_open && self.random.chance(percent);
        self.random.choose(words).filter(|_| is_wanted).map(str::as_bytes)
    }
}

pub(super) fn wholes(statements: &[Statement]) -> Vec<Tokens> {
    statements.iter().map(|statement| statement.whole.clone()).collect()
}

/// How languages commonly spell the truth values.
pub(super) const TRUTHS: [&str; 6] = ["true", "false", "tru", "fls", "True", "False"];

pub(super) fn is_literal(outline: &Outline, token: usize) -> bool {
    matches!(outline.tokens[token].kind, Kind::Number | Kind::String)
        || TRUTHS.iter().any(|truth| truth.as_bytes() == outline.spelling(token))
}

/// A symbol that is no bracket and no separator.
pub(super) fn is_operator(outline: &Outline, token: usize) -> bool {
    let is_punctuation = |byte: &u8| b"()[]{},;:.".contains(byte);
    outline.tokens[token].kind == Kind::Other && !outline.spelling(token).iter().all(is_punctuation)
}

/// Whether an operand ends with the token before, on the same line, so that an operator here has one
/// on its left.
pub(super) fn follows_operand(outline: &Outline, token: usize) -> bool {
    let Some(previous) = token.checked_sub(1) else { return false };
    let gap = outline.tokens[previous].bytes.end..outline.tokens[token].bytes.start;
    let ends_operand = outline.is_name(previous)
        || is_literal(outline, previous)
        || matches!(outline.spelling(previous), b")" | b"]");
    ends_operand && !outline.text[gap].contains(&b'\n')
}
