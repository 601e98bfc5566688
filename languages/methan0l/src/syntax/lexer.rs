//! Decodes a file, and cuts it into tokens from left to right.

use std::borrow::Cow;

use kit::syntax::{Kind, Token};
use kit::{Error, File, Result, SourceMap, Span, decode_text_keeping_cr, first_bad_utf16};

use super::scan::{Piece, first_piece};
use super::tree::Constant;
use super::word::{RESERVED_WORDS, keyword_before, type_number};
use super::{hints, literal};
use crate::book::{Applied, Rule};

/// The tokens of a file. Every quoted token is of the kind `String`, and a word that is no name is
/// of the kind `Keyword`.
#[derive(Default)]
pub struct Tokens<'a> {
    /// The last is the end of the file.
    pub tokens: Vec<Token<'a>>,
    pub is_first_on_line: Vec<bool>,
}

/// Adds a file to `sources`, with no byte-order mark and no CR before an LF.
pub fn decode<'a>(
    name: String,
    bytes: &[u8],
    sources: &'a mut SourceMap,
    applied: &mut Applied,
) -> Result<&'a File> {
    let file = sources.add(name, Cow::Owned(decode_text_keeping_cr(bytes).into_owned()), false);
    applied.add(Rule::SizeSource);
    Error::if_too_long(Rule::SizeSource, file)?;

    let is_utf16 = matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
    applied.add_if(is_utf16, Rule::LexEncoding);
    applied.add_if(is_utf16 || bytes.starts_with("\u{FEFF}".as_bytes()), Rule::LexByteOrderMark);
    applied.add_if(bytes.contains(&b'\r'), Rule::LexLineEnd);
    applied.add_if(!file.text.is_ascii() || file.text.contains(&0), Rule::LexBytes);
    match first_bad_utf16(bytes).map(|offset| file.start + offset as u32) {
        Some(start) => Err(Error::new(Rule::LexEncoding, Span { start, end: start }, NOT_UTF16)),
        None => Ok(file),
    }
}

const NOT_UTF16: &str = "the file is marked as UTF-16, but is not valid UTF-16";

/// The tokens of a file, or its first fault of spelling.
pub fn lex<'a>(file: &'a File, applied: &mut Applied) -> Result<Tokens<'a>> {
    let (mut found, mut rest, mut start) = (Tokens::default(), &file.text[..], file.start);
    let mut line_ended = false;
    while !rest.is_empty() {
        let (piece, length) = first_piece(rest);
        let (written, span) = (&rest[..length], Span { start, end: start + length as u32 });
        add_rules(piece, written, applied);
        match kind(piece, rest, span, applied)? {
            Some(kind) => {
                let text = str::from_utf8(written).unwrap_or("\"…\"");
                found.add(Token { kind, text, span }, line_ended, applied);
                line_ended = false;
            }
            None => line_ended |= piece == Piece::Semicolon || written.contains(&b'\n'),
        }
        (rest, start) = (&rest[length..], span.end);
    }
    found.add(Token::end(&found.tokens, file.start), false, applied);
    Ok(found)
}

impl<'a> Tokens<'a> {
    /// The token may turn the word before it into a keyword.
    fn add(&mut self, token: Token<'a>, is_first_on_line: bool, applied: &mut Applied) {
        if let Some(last) = self.tokens.last_mut()
            && let Some(follower) = keyword_before(last.text)
        {
            applied.add(if follower == ":" { Rule::LexOperatorWord } else { Rule::LexKeyword });
            if token.text == follower {
                last.kind = Kind::Keyword;
            }
        }
        let is_number = |token: &Token| matches!(token.kind, Kind::Int | Kind::Float);
        applied.add_if(
            is_number(&token) && self.tokens.last().is_some_and(is_number),
            Rule::LexDigitSpace,
        );
        self.tokens.push(token);
        self.is_first_on_line.push(is_first_on_line);
    }
}

/// The kind of the token at the start of `rest`, or nothing if the piece only separates tokens.
fn kind(piece: Piece, rest: &[u8], span: Span, applied: &mut Applied) -> Result<Option<Kind>> {
    let written = &rest[..(span.end - span.start) as usize];
    let fault =
        |rule, message| Err(Error::new(rule, span, message).maybe_help(hints::piece(piece)));
    Ok(Some(match piece {
        Piece::Space | Piece::Semicolon | Piece::Comment => return Ok(None),
        Piece::Symbol => Kind::Symbol,
        Piece::Backquoted => Kind::String,
        Piece::Word => word(&String::from_utf8_lossy(written), applied),
        Piece::Number => match literal::number(&String::from_utf8_lossy(written), span, applied)? {
            Constant::Float(_) => Kind::Float,
            _ => Kind::Int,
        },
        Piece::String | Piece::Character => {
            literal::unescaped(written, span.start, applied)?;
            Kind::String
        }
        Piece::UnclosedString => {
            literal::unescaped(rest, span.start, applied)?;
            return fault(Rule::LexStringUnclosed, "this string is never closed");
        }
        Piece::BadCharacter => {
            let inside = rest[1..].split(|byte| matches!(byte, b'\'' | b'\n')).next();
            literal::unescaped(inside.unwrap_or_default(), span.end, applied)?;
            return fault(
                Rule::LexCharacterMalformed,
                "a Character literal holds exactly one byte",
            );
        }
        Piece::UnclosedComment => {
            return fault(Rule::LexCommentUnclosed, "this comment is never closed");
        }
        Piece::BadBackquote => {
            return fault(Rule::LexBackquote, "this backquoted key is empty or never closed");
        }
        Piece::Stray => return Err(kit::stray(Rule::LexStray, span.start, rest, '"')),
    }))
}

fn word(text: &str, applied: &mut Applied) -> Kind {
    let rule = match text {
        "nil" | "void" | "true" | "false" | "newl" => Rule::LexReserved,
        _ if RESERVED_WORDS.contains(&text) => Rule::LexKeyword,
        _ if type_number(text).is_some() => Rule::LexTypeName,
        _ => Rule::LexName,
    };
    applied.add(rule);
    if rule == Rule::LexName { Kind::Name } else { Kind::Keyword }
}

/// Records the rules that made a piece what it is.
fn add_rules(piece: Piece, written: &[u8], applied: &mut Applied) {
    let rules: &[Rule] = match piece {
        Piece::Space | Piece::Semicolon => &[Rule::LexSpace],
        Piece::Comment | Piece::UnclosedComment => &[Rule::LexComment, Rule::LexCommentUnclosed],
        Piece::String | Piece::UnclosedString => &[Rule::LexString, Rule::LexStringUnclosed],
        Piece::Character | Piece::BadCharacter => {
            &[Rule::LexCharacter, Rule::LexCharacterMalformed]
        }
        Piece::Backquoted => &[Rule::LexBackquote],
        Piece::Symbol | Piece::Word if written.len() > 1 => &[Rule::LexLongest],
        _ => &[],
    };
    rules.iter().chain([&Rule::LexStray]).for_each(|&rule| applied.add(rule));
}
