//! Shows how two snapshots differ, in a bounded number of lines however much a program printed.

use similar::TextDiff;

use crate::suite::snapshot::Snapshot;

/// How much output past the expected length is compared. The first difference is before that.
const SURPLUS_BYTES: usize = 2048;
const MAX_LINES: usize = 60;

/// A unified diff between two sides, each with the name that heads it.
pub(crate) fn between(expected: (&str, &Snapshot), actual: (&str, &Snapshot)) -> String {
    let mut shown = actual.1.clone();
    shown.output.truncate(expected.1.output.len() + SURPLUS_BYTES);
    let (old, new) = (expected.1.to_string(), shown.to_string());
    let diff = TextDiff::from_lines(&old, &new);
    let diff = diff.unified_diff().header(expected.0, actual.0).to_string();
    let mut lines = diff.split_inclusive('\n');
    let mut text: String = lines.by_ref().take(MAX_LINES).collect();
    if lines.next().is_some() || shown.output.len() < actual.1.output.len() {
        text += &format!("(cut short; the output has {} bytes)\n", actual.1.output.len());
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::implementation::runner::Observation;
    use crate::suite::outcome::Outcome;

    fn diff(expected: &str, actual: &str) -> String {
        let snapshot = |output| Observation::new(Outcome::Finished, output).snapshot();
        between(("a", &snapshot(expected)), ("b", &snapshot(actual)))
    }

    #[test]
    fn a_missing_newline_shows() {
        let expected =
            "--- a\n+++ b\n@@ -1,4 +1,4 @@\n outcome: finished\n output:\n-> 1\n+> 1\\c\n end\n";
        assert_eq!(diff("1\n", "1"), expected);
    }

    #[test]
    fn a_flood_is_cut_short() {
        for unit in ["1\n", "11"] {
            let text = diff("", &unit.repeat(500_000));
            assert!(text.len() < 2 * SURPLUS_BYTES && text.lines().count() <= MAX_LINES + 1);
            assert!(text.ends_with("(cut short; the output has 1000000 bytes)\n"));
        }
    }
}
