//! How reports write text. It is always styled, and `anstream` strips that where it is not wanted.

use anstyle::{AnsiColor, Style};

pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BOLD: Style = Style::new().bold();

/// How many columns a line of the summary may have.
pub const WIDTH: usize = 100;

/// Spells out the characters that would steer a terminal or that XML forbids.
pub fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\n' | '\t' => shown.push(character),
            '\u{fffe}' | '\u{ffff}' => shown.extend(character.escape_unicode()),
            _ if character.is_control() => shown.extend(character.escape_default()),
            _ => shown.push(character),
        }
    }
    shown
}

/// How many columns a text takes, if each character takes one.
pub fn width(text: &str) -> usize {
    text.chars().count()
}

/// One [`visible`] line of at most `room` columns. The middle goes, since a message may tell most
/// at either end.
pub fn clipped(text: &str, room: usize) -> String {
    let text: Vec<char> = flat(text).chars().collect();
    if text.len() <= room {
        return String::from_iter(text);
    }
    let head = room / 2;
    let tail = room.saturating_sub(head + 1);
    text[..head].iter().chain(&['…']).chain(&text[text.len() - tail..]).collect()
}

/// The whole text as [`visible`] lines of at most `room` columns, broken after a space if possible.
pub fn wrapped(text: &str, room: usize) -> Vec<String> {
    let text: Vec<char> = flat(text).chars().collect();
    let (mut lines, mut rest) = (Vec::new(), &text[..]);
    while rest.len() > room {
        let space = rest[..room].iter().rposition(|&it| it == ' ').filter(|&at| at > room / 2);
        let (line, after) = rest.split_at(space.map_or(room, |at| at + 1));
        lines.push(String::from_iter(line).trim_end().to_owned());
        rest = after;
    }
    lines.push(String::from_iter(rest));
    lines
}

fn flat(text: &str) -> String {
    visible(text).replace('\t', "    ").replace('\n', "\\n")
}
