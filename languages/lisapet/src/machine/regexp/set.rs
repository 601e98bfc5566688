//! Sets of characters.

use super::print::Flaw;
use super::text::{Escape, Reader, literally};
use crate::book::Rule;

impl Reader<'_> {
    // ANCHOR: regexp-set
    /// A set, after its `[`.
    pub fn set(&mut self) -> Result<String, Flaw> {
        self.applied.add(Rule::RegexpSet);
        let mut set = if self.accept("^") { "[^" } else { "[" }.to_owned();
        loop {
            let first = self.member()?;
            let is_range = !self.rest.starts_with("-]") && self.accept("-");
            set += &match (first, is_range.then(|| self.member()).transpose()?) {
                (Escape::Character(single), None) => literally(single),
                (Escape::Shorthand(shorthand), None) => shorthand,
                (Escape::Character(low), Some(Escape::Character(high))) if low <= high => {
                    format!("{}-{}", literally(low), literally(high))
                }
                _ => return Err(Flaw::Range),
            };
            if self.accept("]") {
                return Ok(set + "]");
            }
        }
    }
    // ANCHOR_END: regexp-set

    fn member(&mut self) -> Result<Escape, Flaw> {
        match self.take().ok_or(Flaw::UnclosedSet)? {
            '\\' => self.escape(),
            character => Ok(Escape::Character(character)),
        }
    }
}
