//! Reads a file of settings, however it was saved, and names the line of whatever is wrong in it.

use std::path::Path;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Spanned;

use super::pasted;
use crate::error::{Cause, Error, Flaw};

const FORMAT: u32 = 1;

/// What is wrong with a file, after its offset.
pub(crate) type Fault = (usize, String);

/// Makes a message a fault of this value.
pub(crate) fn at<T>(place: &Spanned<T>) -> impl Fn(String) -> Fault + use<T> {
    let offset = place.span().start;
    move |message| (offset, message)
}

/// Parses the file at `path`, which holds `bytes`, and has `build` make something of it.
pub(crate) fn read<Settings: DeserializeOwned, T>(
    path: &Path,
    bytes: &[u8],
    build: impl FnOnce(Settings) -> Result<T, Fault>,
) -> Result<T, Error> {
    let decoded = kit::decode_text(bytes);
    let text = String::from_utf8_lossy(&decoded);
    let built = parse(&text).and_then(|settings| {
        if str::from_utf8(&decoded).is_err() {
            forbid_lost_bytes(&text)?;
        }
        build(settings)
    });
    built.map_err(|(offset, message)| {
        let line = 1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
        let flaw = pasted::explain_flaw(Flaw::new(line, message), &decoded);
        Cause::Malformed(vec![flaw.in_file(path)]).into()
    })
}

fn parse<Settings: DeserializeOwned>(text: &str) -> Result<Settings, Fault> {
    /// A later format may have keys that this one does not know.
    #[derive(Deserialize)]
    struct Head {
        format: Option<Spanned<u32>>,
    }
    let fault = |error: toml::de::Error| {
        let message = error.message().replace("unknown field", "unknown key");
        (error.span().map_or(0, |span| span.start), message.replace("missing field", "missing key"))
    };
    let Head { format } = toml::from_str(text).map_err(fault)?;
    if let Some(format) = format.filter(|format| *format.get_ref() != FORMAT) {
        return Err(at(&format)(format!("this version reads format {FORMAT}, not {format}")));
    }
    toml::from_str(text).map_err(fault)
}

/// Bytes that are not UTF-8 are U+FFFD in `text`. That does no harm in a comment, but in a string
/// it would change a command or a pattern. They are in comments if the file means the same without.
fn forbid_lost_bytes(text: &str) -> Result<(), Fault> {
    const LOST: char = char::REPLACEMENT_CHARACTER;
    let meaning = |text: &str| text.parse::<toml::Table>().ok();
    let whole = meaning(text);
    let lost: Vec<_> = text.match_indices(LOST).map(|(offset, _)| offset).zip(1..).collect();
    let harmless =
        lost.partition_point(|(_, count)| meaning(&text.replacen(LOST, "?", *count)) == whole);
    match lost.get(harmless) {
        Some((offset, _)) => {
            Err((*offset, "this string is not UTF-8; save the file as UTF-8".into()))
        }
        None => Ok(()),
    }
}
