//! Another output for a case whose literals all matter: one of the lines that print is there again.
//!
//! The case still does all that it did, in its order, so it shows no less.

use std::io;

use kit::{TokenKind, decode_text};
use memchr::memchr;

use super::search::Search;
use crate::suite::saved;

/// The choice is among so many last lines first. They have the least left to disturb.
const LAST: usize = 3;

pub(super) fn vary(search: &mut Search<'_>) -> io::Result<()> {
    let base = search.draft().clone();
    // A new line end would be of one kind, and could merge with its neighbour of another.
    if !saved::has_one_kind_of_line_end(&base.program.source) {
        return Ok(());
    }
    let text = decode_text(&base.program.source);
    let mut starts = search.language.tokens(&text);
    starts.retain(|token| token.kind == TokenKind::Line);
    let mut lines = Vec::new();
    for (index, start) in starts.iter().enumerate().rev() {
        let rest = &text[start.start..];
        let line = &rest[..memchr(b'\n', rest).unwrap_or(rest.len())];
        let opens_block =
            starts.get(index + 1).is_some_and(|next| next.spelling.len() > start.spelling.len());
        if !opens_block && line.iter().any(u8::is_ascii_alphanumeric) {
            lines.push((start.start, line));
        }
    }
    let last = lines.len().min(LAST);
    if last > 0 {
        lines[..last].rotate_left(search.random.range(0, last as u64 - 1) as usize);
    }
    let copies = search.random.range(1, 3) as usize;
    search.adopt_one(&lines, |search, &(start, line)| {
        let edit = (start..start, [line, b"\n"].concat().repeat(copies));
        let mut draft = base.clone();
        draft.program.source = saved::edited(&base.program.source, &[edit]);
        search.examine_longer(draft, |old, new| repeats(old, new, copies))
    })
}

/// Whether `new` is `old` with so many more copies of one part, directly after that part.
fn repeats(old: &[u8], new: &[u8], copies: usize) -> bool {
    let added = new.len().saturating_sub(old.len());
    let (length, at) = (added / copies, old.iter().zip(new).take_while(|(a, b)| a == b).count());
    added > 0
        && added.is_multiple_of(copies)
        && length <= at
        && new[at..at + added] == old[at - length..at].repeat(copies)
        && new[at + added..] == old[at..]
}

#[cfg(test)]
mod tests {
    use super::repeats;

    #[test]
    fn a_line_may_print_the_same_again_and_nothing_else() {
        assert!(repeats(b"1\n23\n24\n", b"1\n23\n23\n23\n24\n", 2));
        assert!(repeats(b"ab", b"abb", 1));
        for new in ["1\n2\n", "1\n", "1\n2\n3\n", "1\n1\n3\n", "0\n1\n2\n"] {
            assert!(!repeats(b"1\n2\n", new.as_bytes(), 1), "{new:?}");
        }
    }
}
