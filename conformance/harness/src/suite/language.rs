//! The language that a suite is in, as far as the harness has to know it.

use std::fmt;

use kit::{Book, Language, Markers};

use super::program::Program;
use crate::error::Cause;

/// Either a language with a reference, or one that a `suite.toml` describes.
#[derive(Clone)]
pub struct Suite {
    /// As `--language`, runner files and reports write it.
    pub(crate) name: String,
    pub(crate) extension: String,
    pub(crate) markers: Markers,
    /// The text of a program that any implementation which works at all finishes, if one is known.
    pub(crate) trivial: Option<String>,
    /// The files that every case is given, by their paths in the suite.
    pub(crate) helpers: Vec<String>,
    pub(crate) reference: Option<&'static dyn Language>,
}

impl Suite {
    /// The suite of a language that has a reference.
    pub fn of(language: &'static dyn Language) -> Suite {
        let description = language.description();
        Suite {
            name: description.name.into(),
            extension: description.extension.into(),
            markers: description.markers.clone(),
            trivial: Some(description.trivial.into()),
            helpers: Vec::new(),
            reference: Some(language),
        }
    }

    /// Whether a user who writes this name means this language.
    pub(crate) fn is_called(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    pub(crate) fn book(&self) -> Option<&'static Book> {
        self.reference.map(|language| language.description().book)
    }

    /// The reference, without which `what` cannot be done.
    pub(crate) fn reference_for(&self, what: &'static str) -> Result<&'static dyn Language, Cause> {
        self.reference.ok_or(Cause::NoReference { what, advice: "" })
    }

    /// The path of the program with this id.
    pub(crate) fn file_of(&self, id: &str) -> String {
        format!("{id}.{}", self.extension)
    }

    /// The id of the program at this path, which may be an id already.
    pub(crate) fn id_of<'a>(&self, path: &'a str) -> &'a str {
        path.strip_suffix(&self.extension).and_then(|stem| stem.strip_suffix('.')).unwrap_or(path)
    }

    /// The trivial program, or else the empty one.
    pub(crate) fn trivial_program(&self) -> Program {
        Program::new(self.file_of("trivial"), self.trivial.clone().unwrap_or_default())
    }

    /// A marker as a message quotes it, such as `//@`.
    pub(crate) fn marker(&self, sign: char) -> String {
        format!("{}{sign}", self.markers.open)
    }
}

impl fmt::Debug for Suite {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.name)
    }
}

#[cfg(test)]
impl Suite {
    /// A language with no reference, whose files end in `.x` and whose comments start with `//`.
    pub(crate) fn plain() -> Suite {
        Suite {
            name: "plain".into(),
            extension: "x".into(),
            markers: Markers::SLASHES,
            trivial: None,
            helpers: Vec::new(),
            reference: None,
        }
    }
}
