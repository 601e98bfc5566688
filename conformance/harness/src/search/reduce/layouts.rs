//! The passes that change only white space. Each gives edits to try, the first first.

use std::collections::BTreeSet;

use super::edit::Edit;
use super::outline::{Bytes, Outline, Tokens};

const INDENTATION: &str = "    ";
/// Deeper blocks are indented no further, so that a text grows only in line with its tokens.
const DEEPEST: usize = 20;
/// The most tokens and groups in brackets that are given a line together.
const LONGEST_PIECE: usize = 6;

/// Gives each statement of a braced language a line, and indents it.
pub(super) fn spread(outline: &Outline) -> Vec<Edit> {
    if !outline.is_braced() || outline.tokens.is_empty() {
        return Vec::new();
    }
    let starts: BTreeSet<_> = outline.statements().iter().map(|it| it.whole.start).collect();
    let (mut edits, mut closers) = (Vec::new(), Vec::new());
    for at in 0..outline.tokens.len() {
        let closes = closers.pop_if(|closer| *closer == at).is_some();
        let gap = gap_before(outline, at);
        let (previous, this) = (outline.spelling(at.wrapping_sub(1)), outline.spelling(at));
        let is_branch = previous == b"}" && this.starts_with(b"el") && outline.is_keyword(at);
        let is_tight = matches!(previous, b"(" | b"[") || matches!(this, b")" | b"]" | b"," | b";");
        let space = if at == 0 {
            String::new()
        } else if closes || starts.contains(&at) && !is_branch {
            format!("\n{}", INDENTATION.repeat(closers.len().min(DEEPEST)))
        } else {
            if gap.is_empty() || is_tight { "" } else { " " }.to_owned()
        };
        edits.extend(respaced(outline, gap, &space));
        closers.extend(outline.braced_block(at).map(|body| body.end));
    }
    edits.extend(respaced(outline, gap_before(outline, outline.tokens.len()), "\n"));
    vec![edits.into_iter().collect()]
}

/// Puts neighbouring statements of a braced language on one line with their blocks, the fewest
/// tokens first.
pub(super) fn gathered(outline: &Outline) -> Vec<Edit> {
    let mut runs = Vec::new();
    for block in outline.blocks().iter().filter(|_| outline.is_braced()) {
        for (index, first) in block.iter().enumerate() {
            let lasts = block[index..].iter().take(LONGEST_PIECE).chain(block.last());
            runs.extend(lasts.map(|last| first.whole.start..last.whole.end));
        }
    }
    runs.sort_by_key(|run| (run.len(), run.start));
    runs.dedup();
    runs.into_iter().map(|run| on_one_line(outline, run)).collect()
}

/// Gives a line to a few tokens inside a statement, such as an argument too many.
pub(super) fn pieces(outline: &Outline) -> Vec<Edit> {
    let mut edits = Vec::new();
    for length in 1..=LONGEST_PIECE {
        for row in outline.rows() {
            for items in row.windows(length) {
                let (start, end) = (items[0].start, items[length - 1].end);
                let indentation = String::from_utf8_lossy(outline.indentation(start));
                let breaks = [start, end].map(|at| gap_before(outline, at));
                let breaks =
                    breaks.into_iter().filter(|gap| !outline.text[gap.clone()].contains(&b'\n'));
                let space = format!("\n{indentation}{INDENTATION}");
                edits.push(breaks.filter_map(|gap| respaced(outline, gap, &space)).collect());
            }
        }
    }
    edits
}

/// Takes the line ends out from between some tokens.
pub(super) fn on_one_line(outline: &Outline, tokens: Tokens) -> Edit {
    let gaps = tokens.skip(1).map(|at| gap_before(outline, at));
    gaps.filter(|gap| outline.text[gap.clone()].contains(&b'\n'))
        .map(|gap| Edit::replace(gap, " "))
        .collect()
}

/// What lies between a token, or the end of the text, and the token before.
fn gap_before(outline: &Outline, token: usize) -> Bytes {
    let start = token.checked_sub(1).map_or(0, |previous| outline.tokens[previous].bytes.end);
    start..outline.tokens.get(token).map_or(outline.text.len(), |token| token.bytes.start)
}

/// A gap that holds a comment stays as it is.
fn respaced(outline: &Outline, gap: Bytes, space: &str) -> Option<Edit> {
    outline.text[gap.clone()].trim_ascii().is_empty().then(|| Edit::replace(gap, space))
}
