//! `match`: its cases, the gaps of a sequence, and the order of a dict's pairs.

use kit::{Emit, Result, Span, with_stack};

use super::builder::Builder;
use super::code::{Gap, Instruction, Part, Pattern};
use crate::book::Rule;
use crate::syntax::tree::{self, Case, Expr, Item, Name};

impl Builder<'_> {
    /// The value stays on the stack while the cases are tried.
    pub fn r#match(&mut self, subject: &Expr, cases: &[Case], span: Span) -> Result<()> {
        self.expression(subject)?;
        let mut ends = Vec::new();
        for case in cases {
            self.note(Rule::MatchRun);
            let scope = self.enter(Rule::NameScopeCase, case.span);
            let pattern = self.whole_pattern(case);
            self.emit(Instruction::Fit(Box::new(pattern)), case.span);
            let mut failures = vec![self.jump_unless(Rule::MatchRun, case.span)];
            if let Some(guard) = &case.guard {
                self.note(Rule::MatchGuard);
                failures.push(self.condition(guard, Rule::MatchGuard)?);
            }
            self.block(&case.body)?;
            self.emit(Instruction::Leave(scope, Rule::NameScopeCase), case.span);
            ends.push(self.jump(Rule::MatchRun, case.span));
            self.land_all(failures);
            self.leave(Rule::NameScopeCase, case.span);
        }
        ends.push(self.jump(Rule::MatchNone, span));
        self.land_all(ends);
        self.emit(Instruction::Discard(Rule::MatchRun), span);
        Ok(())
    }

    fn whole_pattern(&mut self, case: &Case) -> Pattern {
        let is_name = matches!(&case.pattern, tree::Pattern::Name(name) if !is_wildcard(name));
        self.note_if(is_name, Rule::PatternVariable);
        match &case.pattern {
            tree::Pattern::Name(name) if is_name && case.guard.is_none() => {
                Pattern::Variable(self.name(name))
            }
            pattern => self.pattern(pattern),
        }
    }

    fn pattern(&mut self, pattern: &tree::Pattern) -> Pattern {
        with_stack(|| match pattern {
            tree::Pattern::Literal(literal) => {
                Pattern::Literal(self.literal_index(literal.clone()))
            }
            tree::Pattern::Regexp(regexp) => Pattern::Regexp(self.regexp(regexp)),
            tree::Pattern::Name(name) if is_wildcard(name) => Pattern::Wildcard,
            tree::Pattern::Name(name) => Pattern::Name(self.slot(name)),
            tree::Pattern::Typed(name, tested) => {
                let name = name.as_ref().filter(|name| !is_wildcard(name));
                Pattern::Typed(self.tested(tested), name.map(|name| self.slot(name)))
            }
            tree::Pattern::Alternatives(patterns) => {
                Pattern::Alternatives(patterns.iter().map(|it| self.pattern(it)).collect())
            }
            tree::Pattern::List(items) => {
                Pattern::Sequence { is_list: true, parts: self.gaps(items) }
            }
            tree::Pattern::Tuple(items) => {
                Pattern::Sequence { is_list: false, parts: self.gaps(items) }
            }
            tree::Pattern::Dict(items) => self.dict_pattern(items),
            tree::Pattern::Struct(path, fields) => {
                let is_any = is_wildcard(&path.first) && path.rest.is_empty();
                let written_type = (!is_any).then(|| self.written_type(path));
                let field = |(name, it): &(Name, _)| (self.symbol(&name.text), self.pattern(it));
                Pattern::Struct(written_type, fields.iter().map(field).collect())
            }
        })
    }

    /// The items of a list or a tuple, with each gap as one part.
    fn gaps(&mut self, items: &[Item<tree::Pattern>]) -> Vec<Part> {
        let (mut parts, mut open) = (Vec::new(), None::<Gap>);
        for item in items {
            open = match (item, open) {
                (Item::Part(name @ tree::Pattern::Name(_)), Some(mut gap)) => {
                    gap.names.push(self.pattern(name));
                    Some(gap)
                }
                (Item::Part(pattern), gap) => {
                    let pattern = self.pattern(pattern);
                    parts.push(match gap {
                        Some(gap) => Part::Gap(Gap { then: Some(pattern), ..gap }),
                        None => Part::One(pattern),
                    });
                    None
                }
                (mark, gap) => {
                    let gap = gap.unwrap_or_default();
                    Some(Gap { spare: with_mark(gap.spare, mark), ..gap })
                }
            };
        }
        parts.extend(open.map(Part::Gap));
        parts
    }

    fn dict_pattern(&mut self, items: &[Item<(tree::Pattern, tree::Pattern)>]) -> Pattern {
        let mut pairs = Vec::new();
        for item in items {
            if let Item::Part((key, value)) = item {
                pairs.push((self.pattern(key), self.pattern(value)));
            }
        }
        pairs.sort_by_key(turn);
        Pattern::Dict { pairs, spare: items.iter().fold(0, with_mark) }
    }
}

fn is_wildcard(name: &Name) -> bool {
    name.text == "_"
}

/// How many elements or entries may be spare, with one more item.
fn with_mark<T>(spare: usize, item: &Item<T>) -> usize {
    match item {
        Item::Part(_) => spare,
        Item::Optional => spare.saturating_add(1),
        Item::Star => usize::MAX,
    }
}

/// The line of the rule `pattern.dict.order` that describes a pair.
fn turn(pair: &(Pattern, Pattern)) -> u8 {
    match pair {
        (Pattern::Literal(_) | Pattern::Regexp(_), _) => 1,
        (Pattern::Typed(..), _) => 2,
        (_, Pattern::Literal(_) | Pattern::Regexp(_)) => 3,
        (Pattern::Name(_), Pattern::Name(_) | Pattern::Wildcard) => 5,
        (_, Pattern::Name(_) | Pattern::Wildcard) => 6,
        _ => 4,
    }
}
