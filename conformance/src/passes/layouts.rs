//! The passes that move a statement onto a line of its own, or a block onto the line of its head.

use harness::search::reduce::edit::Edit;
use harness::search::reduce::outline::{Line, Outline};

/// Gives each statement of a line its own line, and each block that `:` opens its indentation.
pub(super) fn unfold(outline: &Outline) -> Vec<Edit> {
    let unfolded = |line: &Line| {
        let outer = outline.indentation(line.tokens.start);
        let (mut edit, mut depth) = (Edit::default(), 0_usize);
        for item in outline.items(line.tokens.clone()) {
            depth = match outline.spelling(item.start) {
                b":" => depth + 1,
                b";;" => depth.saturating_sub(1),
                b";" => depth,
                _ => continue,
            };
            if item.end < line.tokens.end {
                let gap = outline.spaced(item.clone()).start..outline.tokens[item.end].bytes.start;
                edit = edit.and(Edit::replace(gap, [b"\n", outer, &b"  ".repeat(depth)].concat()));
            }
        }
        edit
    };
    outline.lines.iter().map(unfolded).collect()
}

/// Puts a statement on one line with its block, and then with the statement after it too, which may
/// be its other branch or the only use of what it declares.
pub(super) fn fold(outline: &Outline) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (at, line) in outline.lines.iter().enumerate().rev() {
        edits.push(folded(outline, &outline.lines[at..line.block_end]));
        let next =
            outline.lines.get(line.block_end).filter(|it| it.indentation == line.indentation);
        edits.extend(next.map(|next| folded(outline, &outline.lines[at..next.block_end])));
    }
    edits
}

fn folded(outline: &Outline, lines: &[Line]) -> Edit {
    let colons =
        |line: &Line| line.tokens.clone().filter(|&at| outline.spelling(at) == b":").count();
    // The indentation of the head of each block that is open.
    let mut open = Vec::new();
    let mut edit = Edit::default();
    for (line, next) in lines.iter().zip(&lines[1..]) {
        open.extend(std::iter::repeat_n(line.indentation, colons(line)));
        let closed = open.iter().filter(|&&head| head >= next.indentation).count();
        open.truncate(open.len() - closed);
        let joint = if closed > 0 {
            " ;;".repeat(closed) + " "
        } else if next.indentation > line.indentation && colons(line) == 0 {
            open.push(line.indentation);
            ": ".into()
        } else {
            "; ".into()
        };
        let gap = outline.bytes(line.tokens.clone()).end..outline.bytes(next.tokens.clone()).start;
        edit = edit.and(Edit::replace(gap, joint));
    }
    edit
}
