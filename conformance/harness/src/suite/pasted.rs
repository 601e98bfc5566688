//! Names the characters that a word processor or a web page puts in place of quotes and spaces.
//! They look right in an editor, so a message that only quotes them leaves its reader puzzled.

use crate::error::Flaw;

/// Names the first such character of `text`, and what to write instead.
pub(crate) fn name(text: &str) -> Option<String> {
    text.chars().find_map(|character| {
        let (name, advice) = match character {
            '\u{2018}'..='\u{201f}' => ("curly quote", "use a straight quote, or none"),
            '\u{a0}' | '\u{2007}' | '\u{202f}' => ("no-break space", "use a plain space"),
            '\u{200b}' | '\u{feff}' => ("zero-width space", "delete it"),
            _ => return None,
        };
        Some(format!("a {name} (U+{:04X}); {advice}", u32::from(character)))
    })
}

/// `message`, and the first such character that it quotes or that the faulty `line` has.
pub(crate) fn explain(message: String, line: &[u8]) -> String {
    match name(&message).or_else(|| name(&readable(line))) {
        Some(name) => format!("{message} (found {name})"),
        None => message,
    }
}

/// The same for a flaw in the decoded text of a file.
pub(crate) fn explain_flaw(flaw: Flaw, text: &[u8]) -> Flaw {
    let line = text.split(|&byte| byte == b'\n').nth(flaw.line.saturating_sub(1));
    Flaw::new(flaw.line, explain(flaw.message, line.unwrap_or_default()))
}

/// Every Windows code page of one byte has these characters in the same places.
fn readable(line: &[u8]) -> String {
    let legacy = |byte: &u8| match byte {
        0x91 => '\u{2018}',
        0x92 => '\u{2019}',
        0x93 => '\u{201c}',
        0x94 => '\u{201d}',
        0xa0 => '\u{a0}',
        _ => char::REPLACEMENT_CHARACTER,
    };
    let chunks = line.utf8_chunks();
    chunks.flat_map(|part| part.valid().chars().chain(part.invalid().iter().map(legacy))).collect()
}
