//! Help with the slips that are the same in every language.

use super::error::Error;
use crate::book::index::RuleName;
use crate::text::files::Span;

/// The candidate that a misspelt name was most likely meant to be, if any is close.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    /// The distance costs the product of the two lengths.
    const LONGEST: usize = 64;
    let name = name.to_lowercase();
    let short = candidates.into_iter().filter(|other| other.len().max(name.len()) <= LONGEST);
    let measured = short.map(|other| (strsim::osa_distance(&name, &other.to_lowercase()), other));
    measured.filter(|(distance, _)| distance * 3 <= name.len()).min().map(|(_, other)| other)
}

/// The error for a character that starts no token. `rest` is the text from `position` on, and is
/// not empty. `quote` is what the language's strings are written in.
pub fn stray(rule: impl RuleName, position: u32, rest: &[u8], quote: char) -> Error {
    const BEYOND_ASCII: &str = "only strings and comments may hold text beyond ASCII";
    let span = |length: usize| Span { start: position, end: position + length as u32 };
    let example = format!("`{quote}text{quote}`");
    let Some(character) = rest.utf8_chunks().next().and_then(|it| it.valid().chars().next()) else {
        let help = match rest[0] {
            0xA0 => "in Latin-1 this is a no-break space; use a plain space",
            0x91..=0x94 => {
                &format!("in Windows-1252 this is a curly quote; write strings as {example}")
            }
            _ => BEYOND_ASCII,
        };
        return Error::new(rule, span(1), format!("stray byte 0x{:02X}", rest[0])).help(help);
    };
    let kind = if quote == '"' { "double" } else { "single" };
    let quotes = &*format!("strings are written in straight {kind} quotes: {example}");
    let (name, help) = match character {
        '"' => ("double quote", Some(quotes)),
        '\'' => ("single quote", Some(quotes)),
        '\u{2018}'..='\u{201F}' => ("curly quote", Some(quotes)),
        '\u{A0}' | '\u{202F}' => ("no-break space", Some("use a plain space")),
        '\u{200B}'..='\u{200F}' | '\u{FEFF}' => ("zero-width character", Some("delete it")),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => ("dash", Some("use a plain `-`")),
        '\0' => ("zero byte", Some("UTF-16 needs a byte-order mark; save the file as UTF-8")),
        _ if character.is_whitespace() => ("white space", Some("use a plain space")),
        _ if character.is_control() => ("control character", Some("delete it")),
        _ if character.is_ascii() => ("character", None),
        _ => ("character", Some(BEYOND_ASCII)),
    };
    let shown = match character.is_ascii_graphic() {
        true => character.to_string(),
        false => character.escape_debug().to_string(),
    };
    let message = format!("stray {name} `{shown}` (U+{:04X})", u32::from(character));
    Error::new(rule, span(character.len_utf8()), message).maybe_help(help)
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn only_a_close_name_is_offered() {
        let names = ["total", "count", "a"];
        assert_eq!(nearest("cuont", names), Some("count"));
        assert_eq!(nearest("A", names), Some("a"));
        assert_eq!(nearest("b", names), None);
        assert_eq!(nearest("amount", ["total"]), None);
    }
}
