//! Reads a pattern by the grammar of `regexp.literal`, and writes it for `fancy-regex`.

use super::print::Flaw;
use super::text::{Escape, Flags, Group, Reader, literally};
use crate::book::{Applied, Rule};

/// How deep groups may nest. The crate allows 64 levels, and the translation adds some.
const MOST_LEVELS: usize = 30;

/// A part of a pattern, as the crate has it.
struct Part {
    notation: String,
    /// How many characters it matches, if that is always the same.
    length: Option<usize>,
    may_be_empty: bool,
}

impl Part {
    fn new(notation: impl Into<String>, length: usize) -> Part {
        Part { notation: notation.into(), length: Some(length), may_be_empty: length == 0 }
    }
}

// ANCHOR: regexp-literal
/// The pattern in the notation of `fancy-regex`, and its groups.
pub fn translate(
    pattern: &str,
    flags: Flags,
    applied: &mut Applied,
) -> Result<(String, Vec<Group>), Flaw> {
    let leading = pattern.strip_prefix("(?").and_then(|rest| rest.split_once(')'));
    let is_flags = |(letters, _): &(&str, &str)| {
        !letters.is_empty() && letters.chars().all(|it| "ims".contains(it))
    };
    let (letters, rest) = leading.filter(is_flags).unwrap_or(("", pattern));
    let flags = Flags::of(&[&flags.letters(), letters]);
    applied.add_if(flags.ignores_case, Rule::RegexpFlagCase);
    applied.add_if(flags.has_lines, Rule::RegexpFlagLines);
    applied.add_if(flags.dot_is_any, Rule::RegexpFlagDot);
    applied.add_if(flags.is_verbose, Rule::RegexpFlagVerbose);
    applied.add_if(!pattern.is_ascii(), Rule::RegexpBeyondAscii);

    let mut reader = Reader { rest, flags, groups: Vec::new(), backreferences: 0, applied };
    let Part { notation, .. } = reader.choice(0)?;
    if !reader.rest.is_empty() {
        return Err(Flaw::UnopenedGroup);
    }
    Ok((if flags.ignores_case { format!("(?i){notation}") } else { notation }, reader.groups))
}
// ANCHOR_END: regexp-literal

impl Reader<'_> {
    /// `{ piece } { "|" { piece } }`, inside so many groups.
    fn choice(&mut self, level: usize) -> Result<Part, Flaw> {
        if level > MOST_LEVELS {
            return Err(Flaw::TooLarge);
        }
        let mut choice = self.pieces(level)?;
        while self.accept("|") {
            let Part { notation, length, may_be_empty } = self.pieces(level)?;
            choice.notation.extend(["|", &notation]);
            choice.length = length.filter(|_| length == choice.length);
            choice.may_be_empty |= may_be_empty;
        }
        Ok(choice)
    }

    fn pieces(&mut self, level: usize) -> Result<Part, Flaw> {
        let mut pieces = Part::new("", 0);
        loop {
            self.skip_layout();
            if self.rest.is_empty() || self.rest.starts_with(['|', ')']) {
                return Ok(pieces);
            }
            let Part { notation, length, may_be_empty } = self.piece(level)?;
            pieces.notation += &notation;
            pieces.length =
                pieces.length.zip(length).map(|(before, more)| before.saturating_add(more));
            pieces.may_be_empty &= may_be_empty;
        }
    }

    /// `anchor | look | atom [ repeat [ "?" ] ]`
    fn piece(&mut self, level: usize) -> Result<Part, Flaw> {
        if self.counts()?.is_some() {
            return Err(Flaw::NothingToRepeat);
        }
        if let Some(anchor) = self.anchor() {
            return Ok(Part::new(anchor, 0));
        }
        if let Some(opening) = ["(?=", "(?!", "(?<=", "(?<!"].into_iter().find(|it| self.accept(it))
        {
            return self.look(opening, level);
        }
        let atom = self.atom(level)?;
        self.skip_layout();
        Ok(match self.counts()? {
            Some(counts) => self.repeated(atom, counts),
            None => atom,
        })
    }

    // ANCHOR: regexp-anchor
    fn anchor(&mut self) -> Option<&'static str> {
        let (start, end) =
            if self.flags.has_lines { ("(?m:^)", "(?m:$)") } else { (r"\A", r"(?=\n?\z)") };
        let anchors = [
            ("^", start),
            ("$", end),
            (r"\A", r"\A"),
            (r"\Z", r"\z"),
            (r"\b", r"\b"),
            (r"\B", r"(?!\A\z)\B"),
        ];
        let (written, notation) = anchors.into_iter().find(|(written, _)| self.accept(written))?;
        let is_boundary = written.ends_with(['b', 'B']);
        self.applied.add(if is_boundary { Rule::RegexpBoundary } else { Rule::RegexpAnchor });
        Some(notation)
    }
    // ANCHOR_END: regexp-anchor

    // ANCHOR: regexp-lookbehind
    fn look(&mut self, opening: &str, level: usize) -> Result<Part, Flaw> {
        let is_behind = opening.contains('<');
        self.applied.add(if is_behind { Rule::RegexpLookbehind } else { Rule::RegexpLookahead });
        let references = self.backreferences;
        let Part { notation, length, .. } = self.enclosed(opening, level)?;
        if is_behind && (length.is_none() || self.backreferences > references) {
            return Err(Flaw::Lookbehind);
        }
        Ok(Part::new(notation, 0))
    }
    // ANCHOR_END: regexp-lookbehind

    /// `choice ")"`, after an opening that the crate has in this way.
    fn enclosed(&mut self, opening: &str, level: usize) -> Result<Part, Flaw> {
        let inner = self.choice(level + 1)?;
        self.accept(")")
            .then(|| Part { notation: format!("{opening}{})", inner.notation), ..inner })
            .ok_or(Flaw::UnclosedGroup)
    }

    // ANCHOR: regexp-match
    fn atom(&mut self, level: usize) -> Result<Part, Flaw> {
        let notation = match self.take().ok_or(Flaw::NothingToRepeat)? {
            '(' if self.accept("?:") => return self.enclosed("(?:", level),
            '(' => return self.group(level),
            '\\' if self.rest.starts_with(|it| matches!(it, '1'..='9')) => {
                return self.backreference();
            }
            '\\' => match self.escape()? {
                Escape::Character(character) => literally(character),
                Escape::Shorthand(shorthand) => shorthand,
            },
            '[' => self.set()?,
            '.' => if self.flags.dot_is_any { "(?s:.)" } else { r"[^\n]" }.to_owned(),
            character => literally(character),
        };
        Ok(Part::new(notation, 1))
    }
    // ANCHOR_END: regexp-match

    // ANCHOR: regexp-group
    /// A group, after its `(`.
    fn group(&mut self, level: usize) -> Result<Part, Flaw> {
        self.applied.add(Rule::RegexpGroup);
        let name = self.accept("?P<").then(|| self.group_name()).transpose()?;
        if name.is_none() && self.rest.starts_with('?') {
            return Err(Flaw::UnknownGroup);
        }
        let index = self.groups.len();
        self.groups.push(Group { name, is_closed: false });
        let group = self.enclosed("(", level)?;
        self.groups[index].is_closed = true;
        Ok(group)
    }
    // ANCHOR_END: regexp-group

    fn group_name(&mut self) -> Result<String, Flaw> {
        let name = self.take_while(|it| it == '_' || it.is_ascii_alphanumeric());
        let is_new = self.groups.iter().all(|group| group.name.as_deref() != Some(name));
        let is_name = name.starts_with(|first: char| !first.is_ascii_digit());
        (is_name && is_new && self.accept(">")).then(|| name.to_owned()).ok_or(Flaw::GroupName)
    }

    // ANCHOR: regexp-backreference
    fn backreference(&mut self) -> Result<Part, Flaw> {
        self.applied.add(Rule::RegexpBackreference);
        self.backreferences += 1;
        match self.take_while(|it| it.is_ascii_digit()).parse::<usize>() {
            Ok(number @ 1..=9) if self.groups.get(number - 1).is_some_and(|it| it.is_closed) => {
                Ok(Part { notation: format!(r"\k<{number}>"), length: None, may_be_empty: true })
            }
            _ => Err(Flaw::Backreference),
        }
    }
    // ANCHOR_END: regexp-backreference

    // ANCHOR: regexp-repeat
    /// Takes a `repeat` if one is next. Gives its least count, and its most if it has one.
    fn counts(&mut self) -> Result<Option<(usize, Option<usize>)>, Flaw> {
        let marks = [("*", (0, None)), ("+", (1, None)), ("?", (0, Some(1)))];
        if let Some((_, counts)) = marks.into_iter().find(|(mark, _)| self.accept(mark)) {
            self.applied.add(Rule::RegexpRepeat);
            return Ok(Some(counts));
        }
        let before = self.rest;
        let braced = self.accept("{").then(|| {
            let least = self.count();
            let has_comma = self.accept(",");
            (least, has_comma, if has_comma { self.count() } else { least })
        });
        let Some((least @ Some(_), _, most) | (least, true, most)) =
            braced.filter(|_| self.accept("}"))
        else {
            self.rest = before;
            return Ok(None);
        };
        self.applied.add(Rule::RegexpRepeat);
        match (least, most) {
            (None, None) => Err(Flaw::Counts),
            (Some(least), Some(most)) if least > most => Err(Flaw::Counts),
            _ => Ok(Some((least.unwrap_or(0), most))),
        }
    }
    // ANCHOR_END: regexp-repeat

    fn count(&mut self) -> Option<usize> {
        let digits = self.take_while(|it| it.is_ascii_digit());
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
    }

    // ANCHOR: regexp-repeat-lazy
    fn repeated(&mut self, atom: Part, (least, most): (usize, Option<usize>)) -> Part {
        let lazy = if self.accept("?") { "?" } else { "" };
        self.applied.add_if(!lazy.is_empty(), Rule::RegexpRepeatLazy);
        let length = atom.length.filter(|_| most == Some(least)).map(|it| it.saturating_mul(least));
        let may_be_empty = atom.may_be_empty || least == 0;
        self.applied.add_if(atom.may_be_empty, Rule::RegexpCorner);
        // A lookahead makes the crate backtrack, and only then does it keep an empty round. It also
        // repeats nothing that is only an anchor or a lookaround, unless that has company.
        let never = if atom.may_be_empty { "|(?!)" } else { "" };
        let (atom, most) = (atom.notation, most.map(|it| it.to_string()).unwrap_or_default());
        Part {
            notation: format!("(?:{atom}{never}){{{least},{most}}}{lazy}"),
            length,
            may_be_empty,
        }
    }
    // ANCHOR_END: regexp-repeat-lazy
}
