//! The chapter "Statements": jumps, loops, and the walk through a loop's source.

use kit::Label;
use kit_heap::Address;

use super::state::{Machine, Result, Step};
use super::store::object::Walk;
use super::store::value::{Value, misplaced};
use super::trap::Trap;
use crate::book::Rule;

/// What one round gets.
pub struct Round {
    /// Only an entry of a dict has one.
    pub key: Option<Value>,
    pub value: Value,
}

impl Machine<'_> {
    #[inline]
    pub fn jump(&mut self, to: Label, rule: Rule) -> Step {
        self.next = to;
        Ok(rule)
    }

    // ANCHOR: stmt-if
    #[inline(always)]
    pub fn jump_unless(&mut self, to: Label, rule: Rule) -> Step {
        let condition = self.pop();
        if self.is_true(condition) { Ok(rule) } else { self.jump(to, rule) }
    }
    // ANCHOR_END: stmt-if

    pub fn begin_loop(&mut self, rule: Rule) -> Step {
        self.loops.push(self.mark());
        Ok(rule)
    }

    pub fn end_loop(&mut self, rule: Rule) -> Step {
        self.loops.pop();
        Ok(rule)
    }

    // ANCHOR: stmt-break
    pub fn exit(&mut self, level: usize, to: Label, rule: Rule) -> Step {
        let exited = self.frames.last().map_or(0, |frame| frame.loops) + level;
        self.loops.truncate(exited + 1);
        self.return_to(self.loops[exited]);
        self.jump(to, rule)
    }
    // ANCHOR_END: stmt-break

    // ANCHOR: stmt-for-source
    pub fn start_walk(&mut self) -> Step {
        let walk = match self.pop() {
            Value::Walk(numbers) => numbers,
            Value::List(sequence) | Value::Tuple(sequence) => self.walk_elements(sequence)?,
            Value::Dict(dict) => {
                self.apply(Rule::StmtForDict);
                self.new_walk(Walk::Entries { dict, keys: self.keys(dict)? })?
            }
            other => return Err(self.trap(Rule::StmtForSource, Trap::Source(other)).into()),
        };
        self.give(Value::Walk(walk), Rule::StmtForSource)
    }
    // ANCHOR_END: stmt-for-source

    pub fn walk_elements(&mut self, sequence: Address) -> Result<Address> {
        self.new_walk(Walk::Elements { sequence, indices: 0..self.elements(sequence).len() })
    }

    // ANCHOR: stmt-for-each
    #[inline]
    pub fn round(&mut self, names: usize, end: Label) -> Step {
        let Value::Walk(walk) = self.peek(0) else { misplaced() };
        match (self.advance(walk)?, names) {
            (None, _) => self.jump(end, Rule::StmtForEach),
            (Some(Round { key: None, value }), 1) => self.give(value, Rule::StmtForEach),
            (Some(Round { key: None, value }), _) => {
                self.apply(Rule::StmtForUnpack);
                self.unpack(value, names)?;
                Ok(Rule::StmtForUnpack)
            }
            (Some(Round { value, .. }), 1) => self.give(value, Rule::StmtForDict),
            (Some(Round { key: Some(key), value }), 2) => {
                self.push(value);
                self.give(key, Rule::StmtForDict)
            }
            _ => Err(self.trap(Rule::StmtForDict, Trap::TooFew(2, names)).into()),
        }
    }
    // ANCHOR_END: stmt-for-each

    // ANCHOR: stmt-for-live
    /// The next round of a walk, if it has one.
    #[inline]
    pub fn advance(&mut self, walk: Address) -> Result<Option<Round>> {
        let (key, value) = match self.walk_mut(walk) {
            Walk::Numbers(numbers) => {
                let Some(number) = numbers.next() else { return Ok(None) };
                (None, Some(self.new_int(number)?))
            }
            &mut Walk::Elements { sequence, ref mut indices } => {
                let Some(index) = indices.next() else { return Ok(None) };
                (None, self.elements(sequence).get(index).copied())
            }
            &mut Walk::Entries { dict, ref mut keys } => {
                let Some(key) = keys.pop_front() else { return Ok(None) };
                (Some(key), self.find_key(dict, key)?.map(|it| self.entries(dict).at(it).value))
            }
            &mut Walk::Characters { string, offset } => {
                let Some(character) = self.heap.str(string)[offset..].chars().next() else {
                    return Ok(None);
                };
                let offset = offset + character.len_utf8();
                *self.walk_mut(walk) = Walk::Characters { string, offset };
                (None, Some(self.new_string(character)?))
            }
        };
        self.apply(Rule::StmtForLive);
        let value = value.ok_or_else(|| self.trap(Rule::StmtForLive, Trap::Gone))?;
        Ok(Some(Round { key, value }))
    }
    // ANCHOR_END: stmt-for-live
}
