//! How standard input is split into words, and words become values.

use crate::ir::{FloatType, Format};
use kit::{Fault, Stop};
use std::collections::VecDeque;
use std::io::{self, BufRead, ErrorKind, Write};
use zhaba_spec::Rule;

/// The input that the program has not read yet.
pub struct Input<'a> {
    source: &'a mut dyn BufRead,
    /// Bytes taken from `source`.
    raw: VecDeque<u8>,
    /// Bytes that the program will see next.
    decoded: VecDeque<u8>,
    encoding: Encoding,
}

#[derive(Clone, Copy)]
enum Encoding {
    Unknown,
    Bytes,
    Utf16(fn([u8; 2]) -> u16),
}

impl<'a> Input<'a> {
    pub fn new(source: &'a mut dyn BufRead) -> Input<'a> {
        let (raw, decoded) = (VecDeque::new(), VecDeque::new());
        Input { source, raw, decoded, encoding: Encoding::Unknown }
    }

    /// `io.read.word`: skips white space and takes the next word, or its first `most` bytes.
    #[inline(never)]
    pub fn word(&mut self, most: u64, prompt: &mut dyn Write) -> io::Result<Vec<u8>> {
        let mut word = Vec::new();
        while (word.len() as u64) < most {
            match self.byte(prompt)? {
                Some(b' ' | b'\t'..=b'\r') if word.is_empty() => {}
                Some(b' ' | b'\t'..=b'\r') | None => break,
                Some(byte) => word.push(byte),
            }
        }
        Ok(word)
    }

    /// `io.read.encoding`: the next byte, once a byte-order mark has been dealt with.
    fn byte(&mut self, prompt: &mut dyn Write) -> io::Result<Option<u8>> {
        while self.decoded.is_empty() && self.has(1, prompt)? {
            match self.encoding {
                Encoding::Unknown => self.encoding = self.detect(prompt)?,
                Encoding::Bytes => std::mem::swap(&mut self.decoded, &mut self.raw),
                Encoding::Utf16(unit) => self.decode_utf16(unit, prompt)?,
            }
        }
        Ok(self.decoded.pop_front())
    }

    fn detect(&mut self, prompt: &mut dyn Write) -> io::Result<Encoding> {
        let marks: [(&[u8], Encoding); 3] = [
            (b"\xEF\xBB\xBF", Encoding::Bytes),
            (b"\xFF\xFE", Encoding::Utf16(u16::from_le_bytes)),
            (b"\xFE\xFF", Encoding::Utf16(u16::from_be_bytes)),
        ];
        for (mark, encoding) in marks {
            let length = mark.len();
            if self.raw[0] == mark[0]
                && self.has(length, prompt)?
                && self.raw.range(..length).eq(mark)
            {
                self.raw.drain(..length);
                return Ok(encoding);
            }
        }
        Ok(Encoding::Bytes)
    }

    /// Moves one character from `raw` to `decoded`.
    fn decode_utf16(&mut self, unit: fn([u8; 2]) -> u16, prompt: &mut dyn Write) -> io::Result<()> {
        let mut units: Vec<u16> = Vec::new();
        while matches!(units[..], [] | [0xD800..0xDC00]) && self.has(2 * units.len() + 2, prompt)? {
            units.push(unit([self.raw[2 * units.len()], self.raw[2 * units.len() + 1]]));
        }
        let character = char::decode_utf16(units).next().and_then(Result::ok);
        let character = character.unwrap_or(char::REPLACEMENT_CHARACTER);
        self.raw.drain(..self.raw.len().min(2 * character.len_utf16()));
        self.decoded.extend(character.encode_utf8(&mut [0; 4]).bytes());
        Ok(())
    }

    /// Whether `raw` can be given `count` bytes. Before it waits, it lets the user see the prompt.
    fn has(&mut self, count: usize, prompt: &mut dyn Write) -> io::Result<bool> {
        while self.raw.len() < count {
            prompt.flush()?;
            let bytes = match self.source.fill_buf() {
                Ok([]) => return Ok(false),
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                bytes => bytes?,
            };
            self.raw.extend(bytes);
            let taken = bytes.len();
            self.source.consume(taken);
        }
        Ok(true)
    }
}

/// The bits of the value that a word spells (`io.read.int`, `io.read.bool`, `io.read.char`). The
/// empty word, at the end of input, is zero (`io.read.end`).
pub fn value(format: Format, word: &[u8]) -> Result<u64, Stop> {
    let text = String::from_utf8_lossy(word);
    let bits = match (format, &*text) {
        (_, "") | (Format::Bool, "0" | "fls" | "false") => Some(0),
        (Format::Bool, "1" | "tru" | "true") => Some(1),
        (Format::Int(ty), text) => text.parse().ok().and_then(|value| ty.encode(value)),
        (Format::Float(ty), text) => float(ty, text),
        (Format::Char, _) => Some(word[0].into()),
        (Format::Bool | Format::Str, _) => None,
    };
    bits.ok_or_else(|| {
        let shown: String = text.chars().take(40).flat_map(char::escape_debug).collect();
        let pasted = text.chars().find_map(|it| match it {
            '\u{A0}' | '\u{202F}' => Some("; it has a no-break space"),
            '\u{2018}'..='\u{201F}' => Some("; it has a curly quote"),
            _ => None,
        });
        let pasted = pasted.unwrap_or_default();
        let message = format!("the input `{shown}` is not a value of type `{format}`{pasted}");
        Fault::new(Rule::TrapBadInput, message).into()
    })
}

/// Rust also reads `infinity` and `NaN`, which `io.read.float` does not have.
fn float(ty: FloatType, text: &str) -> Option<u64> {
    let named = matches!(text.trim_start_matches(['+', '-']), "inf" | "nan");
    let numeral = text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
    ty.parse(text).filter(|_| named || numeral).map(|bits| ty.round(ty.value(bits)))
}
