//! Puts the causes of a run's failures into words: the summary's first lines, and a table.

use std::fmt;

use super::causes::Cause;
use super::column::Column;
use super::evidence::{Counts, Evidence, Trait};
use super::style::{BAD, BOLD, WIDTH, clipped, visible, width, wrapped};
use super::{examples, gist, rules};
use crate::suite::outcome::Outcome;

/// How many rows the table has.
const MAX_ROWS: usize = 10;
/// How many columns the name of a cause gets. The books' ids are shorter.
const MAX_NAME: usize = 40;
/// How many columns of a message are worth quoting.
const MIN_QUOTED: usize = 20;

pub(super) struct Blame<'a> {
    pub column: &'a Column<'a>,
    pub evidence: &'a Evidence<'a>,
    pub causes: &'a [Cause<'a>],
}

impl Blame<'_> {
    /// A line that names the likeliest cause, and what to do about it.
    pub fn write_likeliest(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(cause) = self.causes.first() else { return Ok(()) };
        let failing = cause.failures.len();
        let claim = match cause.common {
            Some(id) => {
                let passing = self.evidence.passes.having(id);
                let title = self.title(cause).map(|it| format!(" ({it})")).unwrap_or_default();
                format!("{}{title}: {failing} fail, {passing} pass", self.name(cause))
            }
            None if self.evidence.passes.cases == 0 => format!("{failing} fail and none passes"),
            None => format!("{failing} fail, with no rule in common"),
        };
        let quote = cause.gist.map(|gist| format!("; \"{gist}\"")).unwrap_or_default();
        let counts = Counts::of(&cause.failures);
        let is_weak = cause.common.is_some_and(|id| !self.evidence.mostly_fails(id, &counts));
        let (long, short) =
            if is_weak { ("Possible cause:", "Possibly:") } else { ("Likely cause:", "Likely:") };
        let lead = match (cause.common, cause.gist) {
            (None, None) => "No cause stands out:",
            _ if width(&format!("{long} {claim}{quote}")) <= WIDTH => long,
            _ => short,
        };
        write!(out, "{BAD}{lead}{BAD:#} {BOLD}{claim}{BOLD:#}")?;
        let room = WIDTH.saturating_sub(width(&format!("{lead} {claim}; \"\"")));
        let shown =
            cause.gist.filter(|it| room >= MIN_QUOTED.min(width(it))).map(|it| clipped(it, room));
        shown.iter().try_for_each(|gist| write!(out, "; \"{gist}\""))?;
        writeln!(out)?;
        if let Some(gist) = cause.gist.filter(|gist| shown.as_deref() != Some(&visible(gist))) {
            writeln!(out, "  The message: \"{}\"", clipped(gist, WIDTH - 17))?;
        }
        for line in self.advice(cause).iter().flat_map(|advice| wrapped(advice, WIDTH - 2)) {
            writeln!(out, "  {line}")?;
        }
        writeln!(out)
    }

    fn advice(&self, cause: &Cause<'_>) -> Option<String> {
        let all = cause.failures.len();
        if all == 1 {
            return None;
        }
        let is_unexplained = cause.common.is_none() && !cause.gist.is_some_and(gist::names_a_gap);
        if is_unexplained && self.evidence.passes.cases == 0 {
            return Some("If some should pass, check the command or the runner file.".into());
        }
        let (prefixes, skipped) = cause.prefixes(self.evidence);
        let list = prefixes.join(",");
        let is_plain = |it: char| it.is_ascii_alphanumeric() || ".,-_".contains(it);
        let list = match list.chars().all(is_plain) {
            true => list,
            false => shlex::try_quote(&list).ok()?.into_owned(),
        };
        let which =
            if skipped == all { "these".into() } else { format!("{skipped} or more of these") };
        (skipped > 0).then(|| format!("To set {which} aside, run with `--without {list}`."))
    }

    /// A row for each cause. One failure needs none.
    pub fn write_table(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Evidence { failures, passes, .. } = self.evidence;
        if failures.len() < 2 {
            return Ok(());
        }
        let listed = &self.causes[..self.causes.len().min(MAX_ROWS)];
        let room = listed.iter().map(|cause| width(&self.name(cause))).fold(5, usize::max);
        writeln!(
            out,
            "{BOLD}failures  {:room$}  passes  origin    message or simplest case{BOLD:#}",
            "cause"
        )?;
        for cause in listed {
            let passing = cause.common.map_or("-".into(), |id| passes.having(id).to_string());
            let rule = self.prefix(cause).and_then(|id| self.column.rule(id));
            let origin = rule.map_or("-", |rule| rule.origin.name());
            let rest = WIDTH - room - 30;
            let sample = match cause.gist {
                Some(gist) => format!("\"{}\"", clipped(gist, rest - 2)),
                None => clipped(&examples::simplest_first(cause)[0].id, rest),
            };
            let (count, name) = (cause.failures.len(), self.name(cause));
            writeln!(
                out,
                "{BAD}{count:>8}{BAD:#}  {name:room$}  {passing:>6}  {origin:8}  {sample}"
            )?;
        }
        let others = failures.len() - listed.iter().map(|it| it.failures.len()).sum::<usize>();
        if others > 0 {
            writeln!(out, "{BAD}{others:>8}{BAD:#}  of other causes")?;
        }
        writeln!(out)
    }

    fn name(&self, cause: &Cause<'_>) -> String {
        match cause.common.map(|id| self.evidence.traits[id]) {
            Some(Trait::Rule(name) | Trait::Check(name)) => clipped(name, MAX_NAME),
            Some(Trait::Stop(Outcome::Rejected)) => "programs that must be rejected".into(),
            Some(Trait::Stop(Outcome::Undefined)) => "programs with undefined behaviour".into(),
            Some(Trait::Stop(_)) => "programs that must trap".into(),
            None => "(no rule)".into(),
        }
    }

    fn prefix(&self, cause: &Cause<'_>) -> Option<&str> {
        match self.evidence.traits[cause.common?] {
            Trait::Rule(name) | Trait::Check(name) => Some(name),
            Trait::Stop(_) => None,
        }
    }

    fn title(&self, cause: &Cause<'_>) -> Option<&'static str> {
        let prefix = self.prefix(cause)?;
        rules::chapter_title(self.column.description?.book, prefix).filter(|title| *title != prefix)
    }
}
