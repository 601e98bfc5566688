//! The faults of traceability, of each rule and of each case. `docs/cases.md` lists them.

use kit::{Book, Description, Rule};

use super::corpus::{Audit, excuse};
use super::lateness::Lateness;
use super::likeness;
use super::measure::Measured;
use crate::suite::outcome::{Ending, Outcome};
use crate::suite::selection::is_under;

impl Audit {
    /// Every fault, as `PLACE: MESSAGE`.
    pub fn faults(&self) -> Vec<String> {
        let mut faults = Vec::new();
        for &rule in &self.rules {
            faults.extend(self.rule_faults(rule).iter().map(|fault| format!("{rule}: {fault}")));
        }
        let language = self.language.description();
        for measured in &self.cases {
            let file = measured.case.file.display();
            let found = [
                citation_faults(language.book, measured),
                case_faults(language, measured),
                host_faults(language, measured),
            ]
            .concat();
            faults.extend(found.iter().map(|fault| format!("{file}: {fault}")));
        }
        faults.extend(self.orphans.iter().map(|file| format!("{file}: no case has this snapshot")));
        faults.extend(likeness::faults(self.language, &self.cases));
        faults
    }

    fn rule_faults(&self, rule: &'static Rule) -> Vec<String> {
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
        if let Some(code) = rule.code {
            let ending = Ending { outcome: Outcome::Rejected, label: Some(code.into()) };
            if !self.cases.iter().any(|measured| measured.case.annotations.ending == ending) {
                faults.push(format!("no case is rejected with {code}"));
            }
        }
        faults
    }
}

fn citation_faults(book: &Book, Measured { case, applied, .. }: &Measured) -> Vec<String> {
    let check = |id: &String| match book.rule(id) {
        None => Some(format!("cites the unknown rule `{id}`")),
        Some(rule) if !applied.contains(&rule) => {
            Some(format!("cites `{id}` but never applies it"))
        }
        Some(_) => None,
    };
    case.annotations.rules.iter().filter_map(check).collect()
}

fn case_faults(language: &Description, measured: &Measured) -> Vec<String> {
    let Measured { case, applied, leaked, twin_finished, needs_markers, lateness, .. } = measured;
    let says = &case.annotations;
    let finishes = says.ending.outcome == Outcome::Finished;
    let (open, library) = (&language.markers.open, language.optional_library.unwrap_or_default());
    // To load a module of the library applies a rule of it.
    let uses_library = applied.iter().any(|rule| is_under(rule.id, library));
    let must_not_leak = finishes && uses_library && says.leaks.is_none();
    let checks = [
        (says.summary.is_empty() || says.summary.starts_with("TODO"), "has no sentence"),
        (says.rules.is_empty(), "cites no rule"),
        (
            !exists(language.book, &says.ending),
            "expects a code or kind that the book does not have",
        ),
        (*twin_finished == Some(false), "has a twin that does not finish"),
        (*needs_markers, "ends or prints otherwise without its sentence and markers"),
        (*lateness == Some(Lateness::Silent), "prints nothing before it reaches its faulty line"),
        (
            *lateness == Some(Lateness::Unmeasured),
            "cannot be run up to its faulty statement, to see that it prints first",
        ),
        (finishes && says.output.is_none(), &format!("finishes but has no `{open}>` line")),
        (case.snapshot.is_none(), "has no snapshot"),
        (must_not_leak && *leaked, &format!("leaks but has no `{open}@ leaks:` line")),
        (
            says.leaks.is_some() && !leaked,
            &format!("has a `{open}@ leaks:` line but does not leak"),
        ),
        (
            uses_library && !case.needs(library),
            &format!("uses the library but lacks `{open}@ features: {library}`"),
        ),
    ];
    checks.into_iter().filter(|(failed, _)| *failed).map(|(_, fault)| fault.into()).collect()
}

fn host_faults(language: &Description, Measured { case, requests, .. }: &Measured) -> Vec<String> {
    let open = &language.markers.open;
    let missing = requests.features.iter().map(|it| it.name()).filter(|name| !case.needs(name));
    let missing = missing.map(|name| format!("uses the host but lacks `{open}@ features: {name}`"));
    missing.chain(requests.left_folder.then(|| "tries to leave its folder".into())).collect()
}

fn exists(book: &Book, Ending { outcome, label }: &Ending) -> bool {
    match (outcome, label) {
        (_, None) => true,
        (Outcome::Rejected, Some(code)) => book.find(code).and_then(|rule| rule.code) == Some(code),
        (_, Some(kind)) => book.rule(&format!("{outcome}.{kind}")).is_some(),
    }
}
