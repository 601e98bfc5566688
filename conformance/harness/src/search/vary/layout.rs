//! Another layout of the main file.
//!
//! Only ordinary layout changes, since the unusual is what a case about layout shows. Tokens that
//! touch still touch, and tabs, odd indentation, comments and the end of the file stay as they are.

use std::io;
use std::ops::Range;

use kit::{Blocks, Markers, Token, TokenKind, decode_text};

use super::draft::line_of;
use super::search::Search;
use super::vocabulary::new_word;
use crate::search::random::Random;
use crate::suite::saved;

type Edit = (Range<usize>, Vec<u8>);

/// Makes each kind of change that is fair.
pub(super) fn vary(search: &mut Search<'_>) -> io::Result<()> {
    let base = search.draft().clone();
    let description = search.language.description();
    let text = decode_text(&base.program.source);
    let tokens = search.language.tokens(&text);
    let faulty = base.fault.map(|number| line_of(&text, number));
    let page = Page { text: &text, tokens: &tokens, faulty: faulty.clone() };
    let random = &mut search.random;
    let mut kinds = vec![page.indentation(random), page.spacing(random)];
    // A new line end would be of one kind, and could merge with its neighbour of another.
    if saved::has_one_kind_of_line_end(&base.program.source) {
        kinds.extend([page.blank_lines(random), page.comments(&description.markers, random)]);
        if description.blocks == Blocks::Braced {
            kinds.push(page.line_breaks(random));
        }
    }
    kinds.retain(|edits| !edits.is_empty());
    search.adopt(&kinds, |search, kinds| {
        let edits = apart(kinds.concat());
        let mut draft = base.clone();
        draft.program.source = saved::edited(&base.program.source, &edits);
        draft.fault = faulty.as_ref().map(|line| line_after(&text, &edits, line.start));
        search.examine(draft, |old, new| old == new)
    })
}

/// The edits in order, without each that overlaps an earlier one.
fn apart(mut edits: Vec<Edit>) -> Vec<Edit> {
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    edits.dedup_by(|(later, _), (earlier, _)| later.start < earlier.end);
    edits
}

/// The number that the line which starts at `start` has after the edits.
fn line_after(text: &[u8], edits: &[Edit], start: usize) -> usize {
    let ends = |text: &[u8]| text.iter().filter(|&&byte| byte == b'\n').count();
    let before = || edits.iter().filter(|(range, _)| range.end <= start);
    let added: usize = before().map(|(_, new)| ends(new)).sum();
    let removed: usize = before().map(|(range, _)| ends(&text[range.clone()])).sum();
    1 + ends(&text[..start]) + added - removed
}

/// A decoded file.
struct Page<'a> {
    text: &'a [u8],
    tokens: &'a [Token<'a>],
    /// The faulty line, which must stay one whole line for the twin to be cut.
    faulty: Option<Range<usize>>,
}

impl Page<'_> {
    /// The start of each line of code, spelt as its indentation.
    fn lines(&self) -> impl Iterator<Item = &Token<'_>> {
        self.tokens.iter().filter(|token| token.kind == TokenKind::Line)
    }

    /// Each token of code that another follows, with the white space between them, but for those
    /// that the faulty line has a part in.
    fn gaps(&self) -> Vec<(&Token<'_>, Range<usize>)> {
        let tokens: Vec<_> = self.tokens.iter().filter(|it| it.kind != TokenKind::Line).collect();
        let is_sound = |gap: &Range<usize>| {
            self.faulty.as_ref().is_none_or(|line| gap.end < line.start || line.end < gap.start)
        };
        let pairs =
            tokens.windows(2).filter(|it| it.iter().all(|it| it.kind != TokenKind::Comment));
        let gaps = pairs.map(|pair| (pair[0], pair[0].range().end..pair[1].start));
        gaps.filter(|(_, gap)| is_sound(gap)).collect()
    }

    /// Another width for each level, if all levels are equally wide and made of spaces.
    fn indentation(&self, random: &mut Random) -> Vec<Edit> {
        let widths = self.lines().map(|line| line.spelling.len());
        let Some(old @ (2 | 4)) = widths.filter(|&width| width > 0).min() else {
            return Vec::new();
        };
        let is_regular = |line: &Token<'_>| {
            line.spelling.len().is_multiple_of(old) && !line.spelling.contains(&b'\t')
        };
        if !self.lines().all(is_regular) {
            return Vec::new();
        }
        let new = random.pick(&[3, 5, 6 - old]);
        let indented = self.lines().filter(|line| !line.spelling.is_empty());
        indented.map(|line| (line.range(), vec![b' '; line.spelling.len() / old * new])).collect()
    }

    fn spacing(&self, random: &mut Random) -> Vec<Edit> {
        let single = self.gaps().into_iter().filter(|(_, gap)| self.text[gap.clone()] == *b" ");
        single.filter(|_| random.chance(10)).map(|(_, gap)| (gap, b"  ".to_vec())).collect()
    }

    /// The lines before which another may go. What starts a file may have to.
    fn later_lines(&self) -> Vec<&Token<'_>> {
        self.lines().filter(|line| line.start > 0).collect()
    }

    fn blank_lines(&self, random: &mut Random) -> Vec<Edit> {
        let lines = self.later_lines().into_iter().filter(|_| random.chance(15));
        lines.map(|line| (line.start..line.start, b"\n".to_vec())).collect()
    }

    /// A comment of no meaning on a line of its own, before at least one line.
    fn comments(&self, markers: &Markers, random: &mut Random) -> Vec<Edit> {
        let lines = self.later_lines();
        let certain = random.choose(&lines).map(|line| line.start);
        let mut edits = Vec::new();
        for line in lines {
            if random.chance(5) || Some(line.start) == certain {
                let Markers { open, close } = markers;
                let comment = format!("{open} {} {} {close}", new_word(random), new_word(random));
                let new = [line.spelling, comment.trim_end().as_bytes(), b"\n"].concat();
                edits.push((line.start..line.start, new));
            }
        }
        edits
    }

    /// A line end in the place of a space, or a space in the place of a line end, after the tokens
    /// where people put either.
    fn line_breaks(&self, random: &mut Random) -> Vec<Edit> {
        let mut edits = Vec::new();
        for (token, gap) in self.gaps() {
            if !matches!(token.spelling, b"{" | b"}" | b";" | b",") || !random.chance(20) {
                continue;
            }
            match &self.text[gap.clone()] {
                b" " => edits.push((gap, b"\n        ".to_vec())),
                [b'\n', rest @ ..] if rest.iter().all(|&byte| byte == b' ') => {
                    edits.push((gap, b" ".to_vec()));
                }
                _ => {}
            }
        }
        edits
    }
}
