//! The pages that list rules: decisions, departures from the manual, and error codes.

use kit::{Description, Origin, Rule};

/// What these pages add to `SUMMARY.md`.
pub const CONTENTS: &str = "
# Appendix

- [Decisions](decisions.md)
- [Departures from the manual](departures.md)
- [Error codes](codes.md)
";

/// The path and text of each page.
pub fn pages(language: &Description) -> [(&'static str, String); 3] {
    let table = |head: &str, column, cell| table(language, head, column, cell);
    let decisions = table(
        "# Decisions\n\nNeither the manual nor the original implementation settles these rules.",
        "Why",
        |rule| reason(rule).filter(|_| rule.origin == Origin::Decision),
    );
    let departures = table(
        "# Departures from the manual\n\nFor its faulty examples, see the [errata](errata.md).",
        "What differs, and why",
        |rule| rule.remark("Departs from the manual"),
    );
    let codes = table(
        &format!("# Error codes\n\n`{} --explain CODE` prints the rule.", language.name),
        "Code",
        |rule| rule.code,
    );
    [("decisions.md", decisions), ("departures.md", departures), ("codes.md", codes)]
}

/// Why a decision was made. The transitions share one reason.
pub fn reason(rule: &Rule) -> Option<&'static str> {
    let transition = "The manual has no machine. This is how the book makes its other rules exact.";
    rule.remark("Why").or(rule.id.starts_with("step.").then_some(transition))
}

/// A page with a row for each rule that has a cell.
fn table(
    language: &Description,
    head: &str,
    column: &str,
    cell: fn(&Rule) -> Option<&'static str>,
) -> String {
    let row = |rule: &Rule| {
        Some(format!("| [`{rule}`] | {} |\n", cell(rule)?.replace('|', "\\|").replace('\n', " ")))
    };
    let rows: String = language.book.rules.iter().filter_map(row).collect();
    format!("{head}\n\n| Rule | {column} |\n|---|---|\n{rows}")
}
