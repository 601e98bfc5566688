//! The facts of a diagnostic.

use super::location::Location;
use crate::book::index::Rule;

/// A broken rule, with its places as spans or as locations.
#[derive(Clone, Debug)]
pub(super) struct Report<Place> {
    pub rule: &'static Rule,
    pub message: String,
    /// The place of the fault, then related ones. Each has a label, which may be empty.
    pub places: Vec<(Place, String)>,
    pub notes: Vec<String>,
    pub helps: Vec<String>,
}

/// Why a program was rejected or stopped, and where.
#[derive(Clone, Debug)]
pub struct Diagnostic(pub(super) Box<Report<Location>>);

impl Diagnostic {
    /// The rule that the program broke.
    pub fn rule(&self) -> &'static Rule {
        self.0.rule
    }

    /// One line on what is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The file of the main place.
    pub fn file(&self) -> &str {
        self.0.places[0].0.file()
    }

    /// The line of the main place, counted from 1.
    pub fn line(&self) -> usize {
        self.0.places[0].0.line()
    }
}
