//! What the tools that compare, change or colour programs need to know of a text.

use kit::{Token, TokenKind};

use super::scan::{Piece, first_piece};

/// The tokens and comments of any bytes, in the kinds that all languages share. The `$` of a format
/// string is a token of its own here.
pub fn tokens_for_tools(text: &[u8]) -> Vec<Token<'_>> {
    kit::scan(text, |rest| match first_piece(rest) {
        (Piece::String, _) if rest[0] == b'$' => (TokenKind::Other, 1),
        (Piece::String, length) => (TokenKind::String, length),
        (Piece::Word, length) => (TokenKind::Word, length),
        (Piece::Number, length) => (TokenKind::Number, length),
        (Piece::Comment, length) => (TokenKind::Comment, length),
        (_, length) => (TokenKind::Other, length),
    })
}

/// A path is a value like any other. So in a text that loads anything, each string that looks like
/// a path may name a module.
pub fn modules_named(text: &[u8]) -> Vec<String> {
    let tokens = tokens_for_tools(text);
    if !tokens.iter().any(|it| matches!(it.spelling, b"load" | b"import" | b"using_module")) {
        return Vec::new();
    }
    let strings = tokens.iter().filter(|token| token.kind == TokenKind::String);
    strings.filter_map(|token| module_file(token.spelling)).collect()
}

fn module_file(string: &[u8]) -> Option<String> {
    const LONGEST: usize = 100;
    let path = str::from_utf8(string).ok()?.trim_matches('"').trim_start_matches("#:/");
    let stem = path.strip_suffix(".mt0").unwrap_or(path);
    let is_plain = stem.chars().all(|it| it.is_alphanumeric() || "_-./ ".contains(it));
    (is_plain && (1..LONGEST).contains(&stem.len())).then(|| format!("{stem}.mt0"))
}
