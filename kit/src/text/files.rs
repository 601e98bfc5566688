//! The text of a program's files, and positions in it.

use std::borrow::Cow;
use std::sync::OnceLock;

/// A range of bytes. The files of a program lie one after another, so it also tells the file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// The position of the first byte.
    pub start: u32,
    /// The position after the last.
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of a later one.
    #[inline]
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }
}

/// One file, after [`decode_text`](crate::decode_text).
#[derive(Clone, Debug)]
pub struct File {
    /// The name in diagnostics.
    pub name: String,
    /// All of it.
    pub text: Cow<'static, [u8]>,
    /// The position of its first byte.
    pub start: u32,
    /// Whether it is part of the language's library, and not of the program.
    pub is_library: bool,
    line_starts: OnceLock<Vec<usize>>,
}

impl File {
    /// The number, from 1, of the line that holds a position; that line; and the offset in it.
    pub fn line_at(&self, position: u32) -> (usize, &[u8], usize) {
        let starts = self.line_starts.get_or_init(|| {
            let ends = self.text.iter().enumerate().filter(|(_, byte)| **byte == b'\n');
            std::iter::once(0).chain(ends.map(|(index, _)| index + 1)).collect()
        });
        let offset = (position - self.start) as usize;
        let number = starts.partition_point(|start| *start <= offset);
        let end = starts.get(number).map_or(self.text.len(), |next| next - 1);
        (number, &self.text[starts[number - 1]..end], offset - starts[number - 1])
    }
}

/// All the files of a program. The first is the one that was asked for.
#[derive(Clone, Debug, Default)]
pub struct SourceMap {
    files: Vec<File>,
}

impl SourceMap {
    /// The position that the next file will start at.
    pub fn end(&self) -> u32 {
        self.files.last().map_or(0, |last| last.start + last.text.len() as u32 + 1)
    }

    /// Puts a file after the others.
    pub fn add(&mut self, name: String, text: Cow<'static, [u8]>, is_library: bool) -> &File {
        let (start, line_starts) = (self.end(), OnceLock::new());
        self.files.push(File { name, text, start, is_library, line_starts });
        &self.files[self.files.len() - 1]
    }

    /// The files, in the order in which they were added.
    pub fn files(&self) -> &[File] {
        &self.files
    }

    /// The file that holds a span.
    #[inline]
    pub fn file(&self, span: Span) -> &File {
        &self.files[self.files.partition_point(|file| file.start <= span.start) - 1]
    }

    /// The text of a span.
    pub fn text(&self, span: Span) -> Cow<'_, str> {
        let file = self.file(span);
        let range = (span.start - file.start) as usize..(span.end - file.start) as usize;
        String::from_utf8_lossy(&file.text[range])
    }
}
