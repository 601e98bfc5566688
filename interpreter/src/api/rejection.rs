//! Why a program was rejected or stopped.

use kit::RuleName;
use std::collections::BTreeSet;
use std::fmt;
use zhaba_spec::Rule;

/// The outcome `rejected`.
#[derive(Debug)]
pub struct Rejection {
    diagnostic: Diagnostic,
    rules: BTreeSet<Rule>,
}

impl Rejection {
    pub(super) fn new(kit::Rejection { diagnostic, rules }: kit::Rejection) -> Rejection {
        let rules = rules.into_iter().map(Rule::of).collect();
        Rejection { diagnostic: Diagnostic(diagnostic), rules }
    }

    /// The first fault that was found.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }

    /// The rules that were applied up to the fault, and the one that it breaks.
    pub fn rules(&self) -> &BTreeSet<Rule> {
        &self.rules
    }
}

impl From<Rejection> for kit::Rejection {
    fn from(Rejection { diagnostic, rules }: Rejection) -> kit::Rejection {
        let rules = rules.into_iter().map(Rule::rule).collect();
        kit::Rejection { diagnostic: diagnostic.0, rules }
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.diagnostic.render(false))
    }
}

impl std::error::Error for Rejection {}

/// Why a program was rejected or stopped, and where.
#[derive(Clone, Debug)]
pub struct Diagnostic(pub(super) kit::Diagnostic);

impl Diagnostic {
    /// The rule that the program broke.
    pub fn rule(&self) -> Rule {
        Rule::of(self.0.rule())
    }

    /// One line on what is wrong.
    pub fn message(&self) -> &str {
        self.0.message()
    }

    /// The file of the main place.
    pub fn file(&self) -> &str {
        self.0.file()
    }

    /// The line of the main place, counted from 1.
    pub fn line(&self) -> usize {
        self.0.line()
    }

    /// The message with its source lines, in the manner of rustc, with or without ANSI colours.
    pub fn render(&self, color: bool) -> String {
        self.0.render(color)
    }

    /// The same facts as one line of JSON.
    pub fn to_json(&self) -> String {
        self.0.to_json()
    }
}
