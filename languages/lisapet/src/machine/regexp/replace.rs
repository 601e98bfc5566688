//! `replace` with a regexp.

use super::text::Group;
use crate::book::Rule;
use crate::machine::state::{Machine, Result};
use crate::machine::trap::Trap;

/// A piece of a replacement.
enum Piece<'a> {
    Text(&'a str),
    Group(usize),
}

impl Machine<'_> {
    // ANCHOR: regexp-replace
    pub fn with_matches_replaced(
        &self,
        regexp: usize,
        subject: &str,
        new: &str,
        most: usize,
    ) -> Result<String> {
        self.apply(Rule::RegexpReplace);
        self.apply_if(new.contains('\\'), Rule::RegexpReplaceTemplate);
        let regexp = self.regexps.get(regexp);
        let wrong = || self.trap(Rule::RegexpReplaceTemplate, Trap::Replacement(new));
        let pieces = pieces(new, &regexp.groups).ok_or_else(wrong)?;
        let (mut text, mut last, mut end) = (String::new(), None, 0);
        for _ in 0..most {
            let Some(found) = self.next_match(&regexp, subject, last.as_ref())? else { break };
            self.write(&mut text, &subject[end..found.start])?;
            for piece in &pieces {
                let piece = match *piece {
                    Piece::Text(text) => Some(text),
                    Piece::Group(number) => found.group(number),
                };
                self.apply_if(piece.is_none(), Rule::RegexpGroupUnset);
                self.write(&mut text, piece.unwrap_or_default())?;
            }
            (end, last) = (found.end, Some(found));
        }
        self.write(&mut text, &subject[end..])?;
        Ok(text)
    }
    // ANCHOR_END: regexp-replace
}

/// The pieces of a replacement, if it is allowed for a pattern with these groups.
fn pieces<'a>(mut rest: &'a str, groups: &[Group]) -> Option<Vec<Piece<'a>>> {
    let mut pieces = Vec::new();
    while let Some((before, after)) = rest.split_once('\\') {
        let (piece, length) = escape(after, groups)?;
        pieces.extend([Piece::Text(before), piece]);
        rest = &after[length..];
    }
    pieces.push(Piece::Text(rest));
    Some(pieces)
}

// ANCHOR: regexp-replace-template
/// What a backslash gives, and how many bytes of the text after it belong to it.
fn escape(after: &str, groups: &[Group]) -> Option<(Piece<'static>, usize)> {
    let numbered = |digits: &str| {
        let is_number = digits.bytes().all(|byte| byte.is_ascii_digit());
        digits.parse().ok().filter(|number| is_number && *number <= groups.len())
    };
    let named = |name| Some(1 + groups.iter().position(|it| it.name.as_deref() == Some(name))?);
    Some(match after.as_bytes() {
        [b'1'..=b'9', b'0'..=b'9', ..] => (Piece::Group(numbered(&after[..2])?), 2),
        [b'1'..=b'9', ..] => (Piece::Group(numbered(&after[..1])?), 1),
        [b'g', b'<', ..] => {
            let (inside, _) = after[2..].split_once('>')?;
            (Piece::Group(numbered(inside).or(named(inside))?), "g<>".len() + inside.len())
        }
        [b'n', ..] => (Piece::Text("\n"), 1),
        [b't', ..] => (Piece::Text("\t"), 1),
        [b'\\', ..] => (Piece::Text("\\"), 1),
        [other, ..] if !other.is_ascii_alphanumeric() => (Piece::Text("\\"), 0),
        _ => return None,
    })
}
// ANCHOR_END: regexp-replace-template
