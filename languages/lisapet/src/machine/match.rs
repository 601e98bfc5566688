//! The chapter "Patterns". No pattern runs any of the program's code, so trying one is one step.

use kit::with_stack;
use kit_heap::Address;
use rustc_hash::FxHashSet;

use super::state::{Machine, Result, Step};
use super::store::object::Binding;
use super::store::value::{Type, Value};
use crate::book::Rule;
use crate::lower::code::{Gap, Part, Pattern, Slot, Symbol, WrittenType};

/// One try of a case's pattern.
#[derive(Default)]
struct Attempt {
    /// What the parts that have fitted so far would bind, in the order in which they were tried.
    names: Vec<(Slot, Value)>,
    /// The parts that a search has found not to fit a container or a struct. Where values share
    /// their parts, searches within searches would otherwise take exponential time.
    failures: FxHashSet<(*const Pattern, Address)>,
}

impl<'a> Machine<'a> {
    // ANCHOR: match-run
    pub fn fit(&mut self, pattern: &'a Pattern) -> Step {
        let mut attempt = Attempt::default();
        let fits = self.fits(pattern, self.peek(0), &mut attempt)?;
        for (slot, value) in attempt.names {
            self.bind(slot, Binding::Variable(Type::Any, value));
        }
        self.give(Value::Bool(fits), Rule::MatchRun)
    }
    // ANCHOR_END: match-run

    /// A pattern that does not fit adds no name.
    fn fits(&mut self, pattern: &'a Pattern, value: Value, attempt: &mut Attempt) -> Result<bool> {
        self.apply(rule_of(pattern));
        let bound = attempt.names.len();
        let fits = with_stack(|| self.try_pattern(pattern, value, attempt))?;
        if !fits {
            attempt.names.truncate(bound);
        }
        Ok(fits)
    }

    // ANCHOR: pattern-literal
    fn try_pattern(
        &mut self,
        pattern: &'a Pattern,
        value: Value,
        attempt: &mut Attempt,
    ) -> Result<bool> {
        match (pattern, value) {
            (Pattern::Literal(index), _) => {
                let literal = self.literals[*index];
                Ok(self.type_of(literal) == self.type_of(value) && self.equal(literal, value)?)
            }
            (Pattern::Wildcard, _) => Ok(true),
            (Pattern::Name(slot), _) => {
                attempt.names.push((*slot, value));
                Ok(true)
            }
            (Pattern::Variable(name), _) => self.equal(value, self.read(*name)?),
            (Pattern::Typed(tested, slot), _) => {
                attempt.names.extend(slot.map(|slot| (slot, value)));
                self.passes(value, tested)
            }
            (Pattern::Regexp(literal), _) => match (self.regexp(literal)?, value) {
                (regexp, Value::String(subject)) => self.matches_at_start(regexp, subject),
                _ => Ok(false),
            },
            (Pattern::Alternatives(patterns), _) => self.one_fits(patterns, value, attempt),
            (Pattern::Sequence { is_list: true, parts }, Value::List(sequence))
            | (Pattern::Sequence { is_list: false, parts }, Value::Tuple(sequence)) => {
                self.sequence_fits(parts, sequence, attempt)
            }
            (Pattern::Dict { pairs, spare }, Value::Dict(dict)) => {
                self.dict_fits(pairs, *spare, dict, attempt)
            }
            (Pattern::Sequence { .. } | Pattern::Dict { .. }, _) => Ok(false),
            (Pattern::Struct(written, fields), _) => {
                self.struct_fits(written.as_ref(), fields, value, attempt)
            }
        }
    }
    // ANCHOR_END: pattern-literal

    /// Like `fits`, for a pattern that is tried on one value after another.
    fn found(&mut self, pattern: &'a Pattern, value: Value, attempt: &mut Attempt) -> Result<bool> {
        let (Value::List(it) | Value::Tuple(it) | Value::Dict(it) | Value::Struct(it)) = value
        else {
            return self.fits(pattern, value, attempt);
        };
        let fits =
            !attempt.failures.contains(&(pattern, it)) && self.fits(pattern, value, attempt)?;
        attempt.failures.extend((!fits).then_some((pattern as *const Pattern, it)));
        Ok(fits)
    }

    // ANCHOR: pattern-alternatives
    fn one_fits(
        &mut self,
        patterns: &'a [Pattern],
        value: Value,
        attempt: &mut Attempt,
    ) -> Result<bool> {
        for pattern in patterns {
            if self.fits(pattern, value, attempt)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
    // ANCHOR_END: pattern-alternatives

    // ANCHOR: pattern-sequence
    fn sequence_fits(
        &mut self,
        parts: &'a [Part],
        sequence: Address,
        attempt: &mut Attempt,
    ) -> Result<bool> {
        let length = self.elements(sequence).len();
        if parts.iter().all(|part| matches!(part, Part::One(_))) && parts.len() != length {
            return Ok(false);
        }
        let mut next = 0;
        for part in parts {
            let after = match (part, self.elements(sequence).get(next)) {
                (Part::Gap(gap), _) => self.gap(gap, sequence, next, attempt)?,
                (Part::One(pattern), Some(&element)) => {
                    self.fits(pattern, element, attempt)?.then_some(next + 1)
                }
                (Part::One(_), None) => None,
            };
            let Some(after) = after else { return Ok(false) };
            next = after;
        }
        Ok(next == length)
    }
    // ANCHOR_END: pattern-sequence

    // ANCHOR: pattern-gap
    /// If a gap that starts at `start` fits, with any pattern after it: the index that comes next.
    fn gap(
        &mut self,
        gap: &'a Gap,
        sequence: Address,
        start: usize,
        attempt: &mut Attempt,
    ) -> Result<Option<usize>> {
        self.apply(Rule::PatternGap);
        let (length, earliest) = (self.elements(sequence).len(), start + gap.names.len());
        let (latest, bound) = (earliest.saturating_add(gap.spare), attempt.names.len());
        let Some(then) = &gap.then else {
            self.apply(Rule::PatternGapFinal);
            let fits = (earliest..=latest).contains(&length);
            return Ok(fits
                .then(|| self.name_gap(gap, sequence, length, bound, attempt))
                .map(|()| length));
        };
        for end in (earliest..=latest).take_while(|end| *end < length) {
            if self.found(then, self.elements(sequence)[end], attempt)? {
                self.name_gap(gap, sequence, end, bound, attempt);
                return Ok(Some(end + 1));
            }
        }
        Ok(None)
    }
    // ANCHOR_END: pattern-gap

    // ANCHOR: pattern-gap-names
    /// Gives the names of a gap the elements before `end`. They come after the `bound` names that
    /// were there before the gap, and before those of the pattern that ended it.
    fn name_gap(
        &self,
        gap: &Gap,
        sequence: Address,
        end: usize,
        bound: usize,
        attempt: &mut Attempt,
    ) {
        self.apply_if(!gap.names.is_empty(), Rule::PatternGapNames);
        let elements = self.elements(sequence).range(end - gap.names.len()..end);
        let names = gap.names.iter().zip(elements).filter_map(|(name, element)| {
            self.apply(rule_of(name));
            if let Pattern::Name(slot) = name { Some((*slot, *element)) } else { None }
        });
        attempt.names.splice(bound..bound, names);
    }
    // ANCHOR_END: pattern-gap-names

    // ANCHOR: pattern-dict
    fn dict_fits(
        &mut self,
        pairs: &'a [(Pattern, Pattern)],
        spare: usize,
        dict: Address,
        attempt: &mut Attempt,
    ) -> Result<bool> {
        self.apply_if(pairs.len() > 1, Rule::PatternDictOrder);
        self.apply_if(spare > 0, Rule::PatternDictRest);
        let mut used = FxHashSet::default();
        for pair in pairs {
            let Some(position) = self.entry_for(pair, dict, &used, attempt)? else {
                return Ok(false);
            };
            used.insert(position);
        }
        Ok(self.entries(dict).len() - used.len() <= spare)
    }
    // ANCHOR_END: pattern-dict

    // ANCHOR: pattern-dict-key
    /// The position of the first entry that is not yet used, and that a pair fits.
    fn entry_for(
        &mut self,
        (key, value): &'a (Pattern, Pattern),
        dict: Address,
        used: &FxHashSet<usize>,
        attempt: &mut Attempt,
    ) -> Result<Option<usize>> {
        if let Pattern::Literal(index) = key {
            self.apply(Rule::PatternDictKey);
            let found = self.find_key(dict, self.literals[*index])?.filter(|it| !used.contains(it));
            let Some(position) = found else { return Ok(None) };
            return Ok(self
                .fits(value, self.entries(dict).at(position).value, attempt)?
                .then_some(position));
        }
        let (mut from, bound) = (0, attempt.names.len());
        loop {
            let unused = self.entries(dict).starting_at(from).find(|(it, _)| !used.contains(it));
            let Some((position, entry)) = unused else { return Ok(None) };
            if self.found(key, entry.key, attempt)? && self.found(value, entry.value, attempt)? {
                return Ok(Some(position));
            }
            attempt.names.truncate(bound);
            from = position + 1;
        }
    }
    // ANCHOR_END: pattern-dict-key

    // ANCHOR: pattern-struct
    fn struct_fits(
        &mut self,
        written: Option<&WrittenType>,
        fields: &'a [(Symbol, Pattern)],
        value: Value,
        attempt: &mut Attempt,
    ) -> Result<bool> {
        let is_instance = match written {
            Some(it) => {
                self.has_type(value, Type::Struct(self.find_struct(it, Rule::PatternStruct)?))
            }
            None => matches!(value, Value::Struct(_)),
        };
        if !is_instance {
            return Ok(false);
        }
        for (name, pattern) in fields {
            let Some(field) = self.own_value(value, *name) else { return Ok(false) };
            if !self.fits(pattern, field, attempt)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
    // ANCHOR_END: pattern-struct
}

fn rule_of(pattern: &Pattern) -> Rule {
    match pattern {
        Pattern::Literal(_) => Rule::PatternLiteral,
        Pattern::Regexp(_) => Rule::PatternRegexp,
        Pattern::Wildcard => Rule::PatternWildcard,
        Pattern::Name(_) => Rule::PatternName,
        Pattern::Variable(_) => Rule::PatternVariable,
        Pattern::Typed(..) => Rule::PatternType,
        Pattern::Alternatives(_) => Rule::PatternAlternatives,
        Pattern::Sequence { .. } => Rule::PatternSequence,
        Pattern::Dict { .. } => Rule::PatternDict,
        Pattern::Struct(Some(_), _) => Rule::PatternStruct,
        Pattern::Struct(None, _) => Rule::PatternStructAny,
    }
}
