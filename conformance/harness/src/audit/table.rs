//! The report of `cargo xtask coverage`: by chapter, each rule and the cases that cite it.

use std::fmt;

use kit::Rule;

use super::corpus::{Audit, excuse};

impl Audit {
    fn is_covered(&self, rule: &'static Rule) -> bool {
        self.citing(rule).any(|measured| measured.applied.contains(&rule))
    }

    fn tally(&self, rules: &[&'static Rule]) -> String {
        let covered = rules.iter().filter(|rule| self.is_covered(rule)).count();
        let excused = rules.iter().filter(|rule| excuse(rule).is_some()).count();
        format!("{covered} of {} rules covered, {excused} not testable", rules.len())
    }

    fn write_rule(&self, rule: &'static Rule, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let origin = rule.origin.name();
        match rule.code {
            Some(code) => writeln!(formatter, "  {rule} ({origin}, {code})")?,
            None => writeln!(formatter, "  {rule} ({origin})")?,
        }
        match excuse(rule) {
            Some(reason) => writeln!(formatter, "    not testable: {reason}")?,
            None if self.citing(rule).next().is_none() => writeln!(formatter, "    NO CASE")?,
            None => {}
        }
        self.citing(rule).try_for_each(|measured| {
            let state = if measured.applied.contains(&rule) { "applied" } else { "NOT APPLIED" };
            writeln!(formatter, "    {state}  {}", measured.case.id)
        })
    }
}

impl fmt::Display for Audit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for rules in self.rules.chunk_by(|a, b| a.chapter.path == b.chapter.path) {
            let chapter = rules[0].chapter;
            writeln!(formatter, "{} ({}): {}", chapter.title, chapter.path, self.tally(rules))?;
            rules.iter().try_for_each(|rule| self.write_rule(rule, formatter))?;
            writeln!(formatter)?;
        }
        writeln!(formatter, "In all: {}", self.tally(&self.rules))
    }
}
