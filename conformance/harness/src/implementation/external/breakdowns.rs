//! The well-known messages of a crash, as told from a program's own words.

use std::sync::LazyLock;

use memchr::memmem;
use regex::bytes::{Regex, RegexBuilder};

use crate::suite::program::Program;

/// Lines that shells, runtimes and C tools write to standard error when something under them
/// breaks down. Each is tied to the start of its line, since a diagnostic may quote any source.
const BREAKDOWNS: &[&str] = &[
    r"(Segmentation fault|Bus error|Illegal instruction|Floating point exception|Aborted|Abort trap|Killed)(: \d+)?( +\(core dumped\).*)?$",
    r"[^|\n]*: line \d+: +\d+ (Segmentation|Bus|Illegal|Floating|Abort|Killed|Trace)",
    r"[^|\n]*: (line )?\d+: .*: (not found|command not found|No such file or directory|Permission denied)$",
    r"(ba|z|da)?sh: .*not found",
    r"Traceback \(most recent call last\):",
    r"thread '.*' (\(\d+\) )?(panicked at|has overflowed its stack)",
    r"Exception in thread ",
    r"Unhandled exception\. ",
    r"Node\.js v\d",
    r"goroutine \d+ \[running\]",
    r"terminate called ",
    r"(==\d+==ERROR|SUMMARY): \w+Sanitizer",
    r"[^|\n]*\.(c|h|cc|cpp):\d+(:\d+)?: (fatal |runtime )?error: ",
    r"(collect2|cc1|cc|gcc|clang|tcc)(-\d+)?(\.exe)?: (fatal )?error: ",
];

/// How far from its end a match is searched for what the program holds.
const LONGEST_QUOTE: usize = 256;

static BREAKDOWN: LazyLock<Regex> = LazyLock::new(|| {
    let source = format!("^(?:{})", BREAKDOWNS.join("|"));
    let regex = RegexBuilder::new(&source).multi_line(true).unicode(false).build();
    regex.expect("the built-in patterns are valid")
});

/// Whether standard error tells of a breakdown. A diagnostic that starts with a place in the program
/// does not, nor one that only repeats the program, as the message of a trap may.
pub(super) fn tells_of_breakdown(stderr: &[u8], program: &Program) -> bool {
    let is_placed = |found: &[u8]| {
        let mut after = program.files().filter_map(|(path, _)| found.strip_prefix(path.as_bytes()));
        after.any(|rest| rest.starts_with(b":"))
    };
    let is_repeated = |found: &[u8]| {
        let starts = found.len().saturating_sub(LONGEST_QUOTE)..found.len();
        // The implementation may have put words of its own before the program's.
        let mut ends = starts.map(|start| &found[start..]);
        ends.any(|end| BREAKDOWN.is_match(end) && is_quoted(end, program))
    };
    let mut matches = BREAKDOWN.find_iter(stderr).map(|found| found.as_bytes());
    matches.any(|found| !is_placed(found) && !is_repeated(found))
}

/// Whether the program or its input holds these bytes.
pub(super) fn is_quoted(words: &[u8], program: &Program) -> bool {
    let arguments = program.args.iter().map(String::as_bytes);
    let mut texts =
        program.files().map(|(_, text)| text).chain([&program.stdin[..]]).chain(arguments);
    texts.any(|text| memmem::find(text, words).is_some())
}
