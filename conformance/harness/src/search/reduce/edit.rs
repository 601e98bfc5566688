//! A change to a text, as the passes of the reducer and the changes of the fuzzer propose it.

use std::borrow::Cow;
use std::cmp::Reverse;

use super::outline::Bytes;
use crate::suite::saved;

/// Replacements to make in a text, all at once.
#[derive(Clone, Default)]
pub struct Edit(Vec<(Bytes, Vec<u8>)>);

impl Edit {
    /// Deletes some bytes.
    pub fn delete(bytes: Bytes) -> Edit {
        Edit::replace(bytes, [])
    }

    /// Puts a text in the place of some bytes.
    pub fn replace(bytes: Bytes, text: impl Into<Vec<u8>>) -> Edit {
        Edit(vec![(bytes, text.into())])
    }

    /// Puts a text before the byte at this place.
    pub fn insert(at: usize, text: impl Into<Vec<u8>>) -> Edit {
        Edit::replace(at..at, text)
    }

    /// Both edits.
    pub fn and(mut self, other: Edit) -> Edit {
        self.0.extend(other.0);
        self
    }

    /// The edited text.
    pub fn apply(&self, text: &[u8]) -> Vec<u8> {
        let (mut result, mut done) = (Vec::with_capacity(text.len()), 0);
        for (bytes, replacement) in self.in_order() {
            result.extend_from_slice(&text[done..bytes.start]);
            result.extend_from_slice(replacement);
            done = bytes.end;
        }
        result.extend_from_slice(&text[done..]);
        result
    }

    /// Edits a file by places in its decoded text, and keeps its encoding and line ends.
    pub(crate) fn apply_to_saved(&self, file: &[u8]) -> Vec<u8> {
        if matches!(kit::decode_text(file), Cow::Borrowed(text) if text.len() == file.len()) {
            return self.apply(file);
        }
        saved::edited(file, &self.in_order().into_iter().cloned().collect::<Vec<_>>())
    }

    /// Whether it changes something in these bytes, or right beside them.
    pub(crate) fn touches(&self, place: &Bytes) -> bool {
        self.0.iter().any(|(bytes, _)| bytes.start <= place.end && place.start <= bytes.end)
    }

    /// Of replacements that overlap, the first in the text is made.
    fn in_order(&self) -> Vec<&(Bytes, Vec<u8>)> {
        let mut parts: Vec<_> = self.0.iter().collect();
        parts.sort_by_key(|(bytes, _)| (bytes.start, !bytes.is_empty(), Reverse(bytes.end)));
        let mut done = 0;
        parts.retain(|(bytes, _)| {
            let is_clear = bytes.start >= done;
            done = if is_clear { bytes.end } else { done };
            is_clear
        });
        parts
    }
}

impl FromIterator<Edit> for Edit {
    fn from_iter<I: IntoIterator<Item = Edit>>(edits: I) -> Edit {
        edits.into_iter().fold(Edit::default(), Edit::and)
    }
}
