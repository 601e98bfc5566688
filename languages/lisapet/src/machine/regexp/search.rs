//! Making a regexp, `=~`, `?~` and `split`.

use kit_heap::{Address, Text};

use super::engine::{Compiled, Match};
use crate::book::Rule;
use crate::lower::code::{Flags, Regexp};
use crate::machine::state::{Machine, Result, Step};
use crate::machine::store::value::Value;
use crate::machine::trap::Trap;

impl<'a> Machine<'a> {
    // ANCHOR: regexp-flags-variable
    pub fn regexp(&mut self, literal: &'a Regexp) -> Result<usize> {
        self.apply(Rule::RegexpLiteral);
        let letters = match literal.flags {
            Flags::Letters(ref letters) => letters,
            Flags::Variable(name) => {
                self.apply(Rule::RegexpFlagsVariable);
                match self.read(name)? {
                    Value::String(letters) => self.heap.str(letters),
                    other => return Err(self.trap(Rule::RegexpFlagsVariable, Trap::Flags(other))),
                }
            }
        };
        self.apply(Rule::RegexpInvalid);
        let regexp = self.regexps.intern(&literal.pattern, letters, self.applied.get_mut());
        regexp.map_err(|flaw| self.trap(Rule::RegexpInvalid, Trap::Pattern(&literal.pattern, flaw)))
    }
    // ANCHOR_END: regexp-flags-variable

    // ANCHOR: regexp-test
    pub fn matches_at_start(&self, regexp: usize, subject: Text) -> Result<bool> {
        self.apply(Rule::RegexpTest);
        self.apply(Rule::RegexpMatch);
        self.apply_if(subject.bytes != subject.characters, Rule::RegexpBeyondAscii);
        let regexp = self.regexps.get(regexp);
        regexp.matches_at_start(self.heap.str(subject)).map_err(|_| self.runaway(&regexp.pattern))
    }
    // ANCHOR_END: regexp-test

    pub(super) fn next_match<'s>(
        &self,
        regexp: &Compiled,
        subject: &'s str,
        last: Option<&Match>,
    ) -> Result<Option<Match<'s>>> {
        self.apply(Rule::RegexpFind);
        self.apply(Rule::RegexpMatch);
        self.apply_if(last.is_none() && !subject.is_ascii(), Rule::RegexpBeyondAscii);
        self.apply_if(last.is_some_and(|last| last.start == last.end), Rule::RegexpFindEmpty);
        regexp.next_match(subject, last).map_err(|_| self.runaway(&regexp.pattern))
    }

    // ANCHOR: regexp-find
    pub fn find_all(&mut self, regexp: usize, subject: Text) -> Step {
        let (regexp, subject) = (self.regexps.get(regexp), self.heap.str(subject).to_owned());
        let (all, mut last) = (self.new_elements([])?, None);
        while let Some(found) = self.next_match(&regexp, &subject, last.as_ref())? {
            let texts = self.new_elements([])?;
            self.push_groups(texts, &found, 0..=regexp.groups.len())?;
            self.push_element(all, Value::List(texts))?;
            last = Some(found);
        }
        self.give(Value::List(all), Rule::RegexpFind)
    }
    // ANCHOR_END: regexp-find

    // ANCHOR: regexp-split
    pub fn split_at_matches(&mut self, regexp: usize, subject: &str) -> Result {
        self.apply(Rule::RegexpSplit);
        let (regexp, pieces) = (self.regexps.get(regexp), self.new_elements([])?);
        let (mut last, mut end) = (None, 0);
        while let Some(found) = self.next_match(&regexp, subject, last.as_ref())? {
            self.push_piece(pieces, Some(&subject[end..found.start]))?;
            self.push_groups(pieces, &found, 1..=regexp.groups.len())?;
            (end, last) = (found.end, Some(found));
        }
        self.push_piece(pieces, Some(&subject[end..]))?;
        Ok(Value::List(pieces))
    }
    // ANCHOR_END: regexp-split

    // ANCHOR: regexp-group-unset
    fn push_groups(
        &mut self,
        list: Address,
        found: &Match,
        numbers: impl Iterator<Item = usize>,
    ) -> Result<()> {
        for text in numbers.map(|number| found.group(number)) {
            self.apply_if(text.is_none(), Rule::RegexpGroupUnset);
            self.push_piece(list, text)?;
        }
        Ok(())
    }
    // ANCHOR_END: regexp-group-unset
}
