//! Cuts a text into lines and tokens, and rejects it at the first piece that is no token.
//!
//! The shape of the lines becomes tokens too. Whether a line may be deeper than the one before
//! depends on the grammar, so every wrong indent is left for the parser to report.

use kit::syntax::{Kind, Token, run_length};
use kit::{Error, Result, Span, quoted};

use super::hints;
use super::scan::{Piece, first_piece, radix};
use super::token::{DEDENT, END, INDENT, KEYWORDS, MISFIT};
use crate::book::{Applied, Rule};

/// The tokens of a file that starts at the position `start`. The last is the end of the file.
pub fn lex<'a>(text: &'a str, start: u32, applied: &mut Applied) -> Result<Vec<Token<'a>>> {
    let mut lexer = Lexer::new(text, start, applied);
    lexer.line_start = Some(0);
    lexer.pieces()?;
    lexer.end_line();
    let end = Token::end(&lexer.tokens, start);
    (0..lexer.level).for_each(|_| lexer.push_layout(DEDENT, end.span));
    lexer.tokens.push(end);
    Ok(lexer.tokens)
}

/// The tokens of a text that is read as if it stood in brackets.
pub fn lex_in_brackets<'a>(
    text: &'a str,
    start: u32,
    applied: &mut Applied,
) -> Result<Vec<Token<'a>>> {
    let mut lexer = Lexer::new(text, start, applied);
    lexer.open_brackets = 1;
    lexer.pieces()?;
    lexer.tokens.push(Token::end(&lexer.tokens, start));
    Ok(lexer.tokens)
}

struct Lexer<'a, 'r> {
    text: &'a str,
    start: u32,
    applied: &'r mut Applied,
    tokens: Vec<Token<'a>>,
    open_brackets: usize,
    /// The offset of the current line, while that has no token.
    line_start: Option<usize>,
    /// The first indent that is not 0.
    unit: Option<usize>,
    /// How many units deep the last line is.
    level: usize,
}

impl<'a, 'r> Lexer<'a, 'r> {
    fn new(text: &'a str, start: u32, applied: &'r mut Applied) -> Lexer<'a, 'r> {
        let (tokens, line_start, unit) = (Vec::new(), None, None);
        Lexer { text, start, applied, tokens, open_brackets: 0, line_start, unit, level: 0 }
    }

    fn pieces(&mut self) -> Result<()> {
        let mut offset = 0;
        while offset < self.text.len() {
            let (piece, length) = first_piece(&self.text.as_bytes()[offset..]);
            self.piece(piece, offset, &self.text[offset..offset + length])?;
            offset += length;
        }
        Ok(())
    }

    fn piece(&mut self, piece: Piece, offset: usize, text: &'a str) -> Result<()> {
        let start = self.start + offset as u32;
        let span = Span { start, end: start + text.len() as u32 };
        self.add_rules(piece, text);
        let dots_follow = self.text[offset + text.len()..].starts_with("..");
        self.applied.add_if(piece == Piece::Token(Kind::Int) && dots_follow, Rule::LexFloat);
        match piece {
            Piece::Token(_) if matches!(text, "++" | "--") => {
                let message = format!("there is no operator `{text}`");
                return Err(Error::new(Rule::LexDoubledSign, span, message).help(hints::DOUBLED));
            }
            Piece::Token(kind) => self.push(Token { kind, text, span }),
            Piece::Regexp => self.push(Token { kind: Kind::String, text, span }),
            Piece::LineEnd if self.open_brackets > 0 => self.applied.add(Rule::LexContinuation),
            Piece::LineEnd => {
                self.end_line();
                self.line_start = Some(offset + 1);
            }
            Piece::Blank | Piece::Comment | Piece::BlockComment => {}
            Piece::Debug if self.only_blanks_precede(offset) => {}
            Piece::Debug | Piece::Stray => {
                let error = kit::stray(Rule::LexCharacter, start, text.as_bytes(), '\'');
                return Err(error.maybe_help(hints::stray(text)));
            }
            Piece::MalformedNumber => {
                let message = format!("{} is not a number", quoted(text));
                let error = Error::new(Rule::LexNumberMalformed, span, message);
                return Err(error.maybe_help(hints::malformed_number(text)));
            }
            Piece::UnclosedString => {
                let error =
                    Error::new(Rule::LexStringUnclosed, span, "this string is never closed");
                return Err(error.help(hints::UNCLOSED_STRING));
            }
            Piece::UnclosedComment => {
                let error = Error::new(Rule::LexCommentUnclosed, span, "this comment has no end");
                return Err(error.help(hints::UNCLOSED_COMMENT));
            }
        }
        Ok(())
    }

    fn only_blanks_precede(&self, offset: usize) -> bool {
        let before = self.text[..offset].trim_end_matches([' ', '\t']);
        before.ends_with('\n') || before.is_empty() && self.line_start.is_some()
    }

    fn push(&mut self, token: Token<'a>) {
        if let Some(line_start) = self.line_start.take() {
            let line = &self.text.as_bytes()[line_start..];
            self.indent(run_length(line, |byte| matches!(byte, b' ' | b'\t')), token.span);
        }
        match token.text {
            "(" | "[" | "{" => self.open_brackets += 1,
            ")" | "]" | "}" => self.open_brackets = self.open_brackets.saturating_sub(1),
            _ => {}
        }
        self.tokens.push(token);
    }

    /// Adds the tokens for a line with so many blanks before its `first` token.
    fn indent(&mut self, blanks: usize, first: Span) {
        self.applied.add(Rule::LexIndentWrong);
        self.applied.add_if(blanks > 0, Rule::LexIndent);
        let unit = if blanks == 0 { 1 } else { *self.unit.get_or_insert(blanks) };
        let level = blanks / unit;
        if !blanks.is_multiple_of(unit) || level > self.level + 1 {
            return self.push_layout(MISFIT, first);
        }
        (self.level..level).for_each(|_| self.push_layout(INDENT, first));
        (level..self.level).for_each(|_| self.push_layout(DEDENT, first));
        self.level = level;
    }

    fn end_line(&mut self) {
        self.applied.add(Rule::LexLineEnd);
        self.applied.add_if(self.line_start.is_some(), Rule::LexSpace);
        if self.line_start.is_none() {
            self.push_layout(END, Token::end(&self.tokens, self.start).span);
        }
    }

    fn push_layout(&mut self, text: &'static str, span: Span) {
        self.tokens.push(Token { kind: Kind::Symbol, text, span });
    }

    /// Records the rules that made a piece what it is.
    fn add_rules(&mut self, piece: Piece, text: &str) {
        let starts_as_keyword = || KEYWORDS.iter().any(|keyword| text.starts_with(keyword));
        let rules: &[Rule] = match piece {
            Piece::Blank => &[Rule::LexSpace],
            Piece::Comment => &[Rule::LexComment],
            Piece::BlockComment | Piece::UnclosedComment => {
                &[Rule::LexCommentBlock, Rule::LexCommentUnclosed]
            }
            Piece::Debug => &[Rule::LexDebug],
            Piece::Regexp => &[Rule::LexRegexp],
            Piece::Token(Kind::Keyword) => &[Rule::LexKeyword],
            Piece::Token(Kind::Name) if starts_as_keyword() => {
                &[Rule::LexName, Rule::LexKeyword, Rule::LexLongest]
            }
            Piece::Token(Kind::Name) => &[Rule::LexName],
            Piece::Token(Kind::Symbol) if matches!(text, "+" | "-") => &[Rule::LexDoubledSign],
            Piece::Token(Kind::Symbol) if text.len() > 1 => &[Rule::LexLongest],
            Piece::Token(Kind::Int | Kind::Float) | Piece::MalformedNumber => {
                match radix(text.as_bytes()) {
                    10 if text.contains('.') => &[Rule::LexFloat, Rule::LexNumberMalformed],
                    10 => &[Rule::LexInt, Rule::LexNumberMalformed],
                    _ => &[Rule::LexIntRadix, Rule::LexNumberMalformed],
                }
            }
            Piece::Token(Kind::String) | Piece::UnclosedString => &[Rule::LexStringUnclosed],
            Piece::Token(_) | Piece::LineEnd | Piece::Stray => &[],
        };
        for &rule in rules.iter().chain(&[Rule::LexCharacter]) {
            self.applied.add(rule);
        }
    }
}
