//! The faults of traceability, of each rule and of each case. `docs/cases.md` lists them.

use zhaba_spec::Rule;

use super::measure::Measured;
use super::{Audit, excuse, likeness};
use crate::case::Ending;
use crate::runner::Outcome;

impl Audit {
    /// Every fault, as `PLACE: MESSAGE`.
    pub fn faults(&self) -> Vec<String> {
        let mut faults = Vec::new();
        for &rule in &self.rules {
            faults.extend(self.rule_faults(rule).iter().map(|fault| format!("{rule}: {fault}")));
        }
        for measured in &self.cases {
            let file = measured.case.file.display();
            let found = [citation_faults(measured), case_faults(measured)].concat();
            faults.extend(found.iter().map(|fault| format!("{file}: {fault}")));
        }
        faults.extend(self.orphans.iter().map(|file| format!("{file}: no case has this snapshot")));
        faults.extend(likeness::faults(&self.cases));
        faults
    }

    fn rule_faults(&self, rule: Rule) -> Vec<String> {
        let mut faults = Vec::new();
        if !self.implemented.contains(&rule) {
            faults.push("no code implements this rule".into());
        }
        if excuse(rule).is_some() {
            return faults;
        }
        if self.citing(rule).next().is_none() {
            faults.push("no case cites this rule".into());
        }
        if let Some(code) = rule.code() {
            let ending = Ending { outcome: Outcome::Rejected, label: Some(code.into()) };
            if !self.cases.iter().any(|measured| measured.case.annotations.ending == ending) {
                faults.push(format!("no case is rejected with {code}"));
            }
        }
        faults
    }
}

fn citation_faults(Measured { case, applied, .. }: &Measured) -> Vec<String> {
    // `Rule::find` also takes an error code, which is no citation.
    let check = |id: &String| match Rule::find(id).filter(|rule| rule.id() == id) {
        None => Some(format!("cites the unknown rule `{id}`")),
        Some(rule) if !applied.contains(&rule) => {
            Some(format!("cites `{id}` but never applies it"))
        }
        Some(_) => None,
    };
    case.annotations.rules.iter().filter_map(check).collect()
}

fn case_faults(measured: &Measured) -> Vec<String> {
    let Measured { case, leaked, twin_finished, .. } = measured;
    let says = &case.annotations;
    let finishes = says.ending.outcome == Outcome::Finished;
    let must_not_leak = finishes && measured.uses_library() && says.leaks.is_none();
    let checks = [
        (says.summary.is_empty() || says.summary.starts_with("TODO"), "has no sentence"),
        (says.rules.is_empty(), "cites no rule"),
        (!exists(&says.ending), "expects a code or kind that the book does not have"),
        (*twin_finished == Some(false), "has a twin that does not finish"),
        (finishes && says.output.is_none(), "finishes but has no `//>` line"),
        (case.snapshot.is_none(), "has no snapshot"),
        (must_not_leak && *leaked, "leaks but has no `//@ leaks:` line"),
        (says.leaks.is_some() && !leaked, "has a `//@ leaks:` line but does not leak"),
        (
            measured.uses_library() && !case.needs("std"),
            "uses the library but lacks `//@ features: std`",
        ),
    ];
    checks.into_iter().filter(|(failed, _)| *failed).map(|(_, fault)| fault.into()).collect()
}

fn exists(Ending { outcome, label }: &Ending) -> bool {
    match (outcome, label) {
        (_, None) => true,
        (Outcome::Rejected, Some(code)) => Rule::find(code).and_then(Rule::code) == Some(code),
        (_, Some(kind)) => Rule::find(&format!("{outcome}.{kind}")).is_some(),
    }
}
