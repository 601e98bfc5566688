//! The specification as the code sees it: `Rule` has a variant for each rule of the book.

use kit::{Error, RuleName, Span};

include!(concat!(env!("OUT_DIR"), "/book.rs"));

/// The rules that a program has exercised. They measure the corpus, and never affect a program.
pub type Applied = kit::Applied<Rule>;

/// The manual's name for any fault in the text or the grammar.
pub const SYNTAX_ERROR: &str = "Syntax Error";

impl Rule {
    /// Rejects a program that breaks this rule at `span`.
    pub fn broken(self, span: Span, message: impl Into<String>) -> Error {
        let error = Error::new(self, span, message);
        match self.kind_of_error() {
            Some(kind) => error.of_kind(kind),
            None => error,
        }
    }

    /// The manual's name for a violation, as the book's index of errors gives it.
    fn kind_of_error(self) -> Option<&'static str> {
        let number: u16 = self.rule().code?.strip_prefix('E')?.parse().ok()?;
        match number {
            100..300 => Some(SYNTAX_ERROR),
            300..500 | 901 | 1102 | 1300.. => None,
            905 | 906 => Some("Return Error"),
            _ => Some("Type Error"),
        }
    }
}

#[cfg(test)]
#[test]
fn each_kind_of_error_is_that_of_the_index() {
    let index = include_str!("../book/errors.md");
    for name in Rule::ALL {
        let (rule, kind) = (name.rule(), name.kind_of_error().unwrap_or("other"));
        if let Some(code) = rule.code {
            assert!(index.contains(&format!("| `{code}` | [`{rule}`] | {kind} |")), "{rule}");
        }
    }
}
