//! The reader of a pattern: where it is, and what it has found so far.

use super::print::Flaw;
use crate::book::{Applied, Rule};

/// The four flags that change what a pattern means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Flags {
    pub ignores_case: bool,
    pub has_lines: bool,
    pub dot_is_any: bool,
    pub is_verbose: bool,
}

impl Flags {
    /// Those whose letters some texts have.
    pub fn of(texts: &[&str]) -> Flags {
        let [ignores_case, has_lines, dot_is_any, is_verbose] =
            ['i', 'm', 's', 'x'].map(|letter| texts.iter().any(|text| text.contains(letter)));
        Flags { ignores_case, has_lines, dot_is_any, is_verbose }
    }

    pub fn letters(self) -> String {
        let flags = [self.ignores_case, self.has_lines, self.dot_is_any, self.is_verbose];
        "imsx".chars().zip(flags).filter_map(|(letter, is_set)| is_set.then_some(letter)).collect()
    }
}

pub struct Reader<'a> {
    pub rest: &'a str,
    pub flags: Flags,
    /// The groups that have been opened, by their numbers less 1.
    pub groups: Vec<Group>,
    /// How many have been read.
    pub backreferences: usize,
    pub applied: &'a mut Applied,
}

#[derive(Debug)]
pub struct Group {
    pub name: Option<String>,
    pub is_closed: bool,
}

/// What a backslash and the characters after it stand for, in a set or outside.
pub enum Escape {
    Character(char),
    /// In the notation of `fancy-regex`.
    Shorthand(String),
}

impl<'a> Reader<'a> {
    /// Takes this text if it is next, and tells whether it was.
    pub fn accept(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    pub fn take(&mut self) -> Option<char> {
        let mut characters = self.rest.chars();
        let first = characters.next();
        self.rest = characters.as_str();
        first
    }

    pub fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) =
            self.rest.split_at(self.rest.find(|it| !test(it)).unwrap_or(self.rest.len()));
        taken
    }

    // ANCHOR: regexp-flag-verbose
    pub fn skip_layout(&mut self) {
        while self.flags.is_verbose {
            self.take_while(|it| " \t\n\r\x0B\x0C".contains(it));
            if !self.accept("#") {
                return;
            }
            self.take_while(|it| it != '\n');
        }
    }
    // ANCHOR_END: regexp-flag-verbose

    // ANCHOR: regexp-escape
    /// What follows a backslash that starts no anchor and no backreference.
    pub fn escape(&mut self) -> Result<Escape, Flaw> {
        let character = match self.take().ok_or(Flaw::Escape)? {
            letter @ ('d' | 'w' | 's' | 'D' | 'W' | 'S') => {
                self.applied.add(Rule::RegexpShorthand);
                return Ok(Escape::Shorthand(format!("\\{letter}")));
            }
            'n' => '\n',
            't' => '\t',
            'r' => '\r',
            'x' => {
                let digits =
                    self.rest.get(..2).filter(|it| it.bytes().all(|it| it.is_ascii_hexdigit()));
                let code =
                    digits.and_then(|it| u8::from_str_radix(it, 16).ok()).ok_or(Flaw::Escape)?;
                self.rest = &self.rest[2..];
                code.into()
            }
            plain if plain.is_ascii_punctuation() || plain == ' ' => plain,
            _ => {
                self.applied.add(Rule::RegexpEscape);
                return Err(Flaw::Escape);
            }
        };
        self.applied.add(Rule::RegexpEscape);
        Ok(Escape::Character(character))
    }
    // ANCHOR_END: regexp-escape
}

/// What matches just this character, in the notation of `fancy-regex`, in a set or outside.
pub fn literally(character: char) -> String {
    format!("\\x{{{:X}}}", u32::from(character))
}
