//! The values of literals, and the faults that they can have inside.

use kit::syntax::{Kind, Token};
use kit::{Error, Result, Span};
use kit_heap::Int;

use super::hints;
use super::scan::{Piece, first_piece, quotes, radix, string_length};
use super::tree::{Flags, Literal, Name, Regexp};
use crate::book::{Applied, Rule};

/// The value of a token, if it is a `literal`.
pub fn literal(token: Token, applied: &mut Applied) -> Result<Option<Literal>> {
    Ok(match (token.kind, token.text) {
        (Kind::Keyword, "null") => Some(Literal::Null),
        (Kind::Keyword, "true" | "false") => Some(Literal::Bool(token.text == "true")),
        (Kind::Int, text) => match radix(text.as_bytes()) {
            10 => Some(Literal::Int(Int::from_decimal(text))),
            radix => Int::from_digits(&text[2..], radix).map(Literal::Int),
        },
        (Kind::Float, text) => text.parse().ok().map(Literal::Float),
        (Kind::String, text) if !is_regexp(token) => {
            Some(Literal::String(string(text, token.span.start, applied)?))
        }
        _ => None,
    })
}

/// Among the kit's kinds of token, a regexp literal is a string.
pub fn is_regexp(token: Token) -> bool {
    token.kind == Kind::String && token.text.starts_with("re")
}

pub fn regexp(token: Token, applied: &mut Applied) -> Result<Regexp> {
    applied.add(Rule::LexRegexpMalformed);
    let malformed = |message: &str| Error::new(Rule::LexRegexpMalformed, token.span, message);
    let rest = &token.text["re".len()..];
    if quotes(rest.as_bytes()) == 3 {
        return Err(malformed("a regexp cannot be in triple quotes"));
    }
    let (quoted, after) = rest.split_at(string_length(rest.as_bytes()).unwrap_or(rest.len()));
    let flags = if let Some(braced) = after.strip_prefix('{') {
        let is_name = |text: &&str| {
            !text.is_empty() && first_piece(text.as_bytes()).0 == Piece::Token(Kind::Name)
        };
        let name = braced.strip_suffix('}').filter(is_name);
        let name =
            name.ok_or_else(|| malformed("the `{` after a regexp needs a name and a `}`"))?;
        Flags::Variable(Name { text: name.to_owned(), span: token.span })
    } else if let Some(wrong) = after.chars().find(|letter| !"aiLmsux".contains(*letter)) {
        return Err(malformed(&format!("`{wrong}` is not a flag")).help(hints::FLAGS));
    } else {
        Flags::Letters(after.to_owned())
    };
    let pattern = string(quoted, token.span.start + "re".len() as u32, applied)?;
    Ok(Regexp { pattern, flags, written: token.text.to_owned() })
}

/// The characters of a closed string, which is written at `start`.
fn string(written: &str, start: u32, applied: &mut Applied) -> Result<String> {
    let quotes = quotes(written.as_bytes());
    let rule = match (written.starts_with('`'), quotes) {
        (true, 1) => Rule::LexStringBacktick,
        (true, _) => Rule::LexStringTripleBacktick,
        (false, 1) => Rule::LexString,
        (false, _) => Rule::LexStringTriple,
    };
    applied.add(rule);
    applied.add_if(quotes == 3, Rule::LexStringTriple);
    let mut value = String::new();
    let mut characters = written[quotes..written.len() - quotes].char_indices();
    while let Some((offset, character)) = characters.next() {
        let escaped = if character == '\\' { characters.next() } else { None };
        let Some((_, escaped)) = escaped else {
            value.push(character);
            continue;
        };
        applied.add_if(!written.starts_with('`'), Rule::LexEscapeUnknown);
        match (rule, escape(escaped)) {
            (Rule::LexStringBacktick, _) if escaped != '`' => value.extend(['\\', escaped]),
            (_, Some(meant)) => {
                applied.add(Rule::LexEscape);
                value.push(meant);
            }
            (Rule::LexStringTripleBacktick, None) => value.extend(['\\', escaped]),
            (_, None) => {
                let start = start.saturating_add((quotes + offset) as u32);
                let message = format!("`\\{}` is not an escape", escaped.escape_debug());
                let error =
                    Error::new(Rule::LexEscapeUnknown, Span { start, end: start + 1 }, message);
                return Err(error.help(hints::ESCAPES));
            }
        }
    }
    Ok(value)
}

/// What a backslash and this character stand for.
fn escape(character: char) -> Option<char> {
    match character {
        'n' => Some('\n'),
        't' => Some('\t'),
        'r' => Some('\r'),
        '\\' | '/' | '\'' | '"' | '`' => Some(character),
        _ => None,
    }
}
