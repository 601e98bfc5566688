//! How many cases of each sort the corpus has.

use std::{fmt, iter};

use kit::{Language, TokenKind, decode_text};

use super::corpus::Audit;
use super::measure::Measured;
use crate::suite::case::Case;
use crate::suite::outcome::Outcome;
use crate::suite::selection::is_under;

/// The fewest lines of code that make a case in `programs/` count as a whole program.
const PROGRAM_LINES: usize = 50;

/// The size of a corpus.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// All cases.
    pub total: usize,
    /// Those that finish.
    pub finished: usize,
    /// Those that are rejected.
    pub rejected: usize,
    /// Those that trap.
    pub trap: usize,
    /// Those with undefined behaviour.
    pub undefined: usize,
    /// The rejected ones whose twin finishes.
    pub with_twins: usize,
    /// Those that cite a rule of the library.
    pub library: usize,
    /// Those in `programs/` with 50 lines of code or more.
    pub programs: usize,
    /// Those made from a template.
    pub generated: usize,
}

impl Audit {
    /// Counts the cases.
    pub fn counts(&self) -> Counts {
        let count =
            |test: &dyn Fn(&Measured) -> bool| self.cases.iter().filter(|m| test(m)).count();
        let ending = |outcome| count(&|it| it.case.annotations.ending.outcome == outcome);
        let library = self.language.description().optional_library;
        let is_of_library = |id: &String| library.is_some_and(|library| is_under(id, library));
        Counts {
            total: self.cases.len(),
            finished: ending(Outcome::Finished),
            rejected: ending(Outcome::Rejected),
            trap: ending(Outcome::Trap),
            undefined: ending(Outcome::Undefined),
            with_twins: count(&|it| it.twin_finished == Some(true)),
            library: count(&|it| it.case.annotations.rules.iter().any(is_of_library)),
            programs: count(&|it| is_whole_program(self.language, &it.case)),
            generated: count(&|it| it.case.annotations.generated.is_some()),
        }
    }
}

fn is_whole_program(language: &dyn Language, case: &Case) -> bool {
    let lines = |source: &Vec<u8>| {
        language.tokens(&decode_text(source)).iter().filter(|it| it.kind == TokenKind::Line).count()
    };
    let files = iter::once(&case.program.source).chain(case.program.modules.values());
    case.id.starts_with("programs/") && files.map(lines).sum::<usize>() >= PROGRAM_LINES
}

impl fmt::Display for Counts {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = [
            (self.total, "cases"),
            (self.finished, "finished"),
            (self.rejected, "rejected"),
            (self.trap, "trap"),
            (self.undefined, "undefined"),
            (self.with_twins, "rejected with twins"),
            (self.library, "library"),
            (self.programs, &format!("whole programs of {PROGRAM_LINES} lines or more")),
            (self.generated, "generated"),
        ];
        rows.iter().try_for_each(|(count, name)| writeln!(formatter, "{count:>6}  {name}"))
    }
}
