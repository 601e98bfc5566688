//! Files that are saved oddly, very long or damaged.

use std::{fs, io};

use kit::{FILE_BYTES, Limits, Setup, Source};
use rand_pcg::Pcg64;
use rand_pcg::rand_core::{Rng, SeedableRng};

use crate::ran::REJECTED;
use crate::subject::Subject;

/// How many terms a long chain has, and how many parts a wide program.
pub const LONG: usize = 50_000;

/// The texts for the numbers from 0 up to [`LONG`], one after another.
pub fn many(text: impl Fn(usize) -> String) -> String {
    (0..LONG).map(text).collect()
}

/// A text as UTF-16 with a byte-order mark.
pub fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{FEFF}{text}").encode_utf16().flat_map(bytes).collect()
}

impl Subject {
    /// A byte-order mark, UTF-16 and CR LF change nothing in what the command does with a text.
    #[track_caller]
    pub fn reads_the_same_however_saved(&self, clean: &str) {
        let (expected, windows) = (self.run(clean), clean.replace('\n', "\r\n"));
        for saved in [
            format!("\u{FEFF}{clean}").into_bytes(),
            utf16(clean, u16::to_be_bytes),
            utf16(&windows, u16::to_le_bytes),
            windows.into_bytes(),
        ] {
            assert_eq!(self.run(saved), expected);
        }
    }

    /// One more byte breaks the rule `size.source`.
    pub fn a_file_may_have_sixteen_mebibytes_and_no_more(&self) {
        let description = self.language.description();
        let markers = &description.markers;
        let start = format!("{}{}", description.trivial, markers.open);
        let filled = |size: usize| {
            [&*start, &"x".repeat(size - start.len() - markers.close.len()), &markers.close]
                .concat()
        };
        self.run(filled(FILE_BYTES)).prints("1\n");
        let code = description.book.rule("size.source").unwrap().label();
        self.run(filled(FILE_BYTES + 1)).says(REJECTED, &[code, &format!("{}:1:1", self.file())]);
    }

    /// Each sample program is cut short, or has a token dropped or replaced, in 400 seeded ways.
    pub fn damaged_programs_never_make_it_panic(&self) {
        let mut generator = Pcg64::seed_from_u64(1);
        let mut below = |bound: usize| generator.next_u32() as usize % bound;
        for path in self.programs_in("programs") {
            let text = fs::read(path).unwrap();
            let tokens = self.language.tokens(&text);
            for round in 0..400 {
                let (target, other) = (tokens[below(tokens.len())], tokens[below(tokens.len())]);
                let byte = [below(256) as u8];
                let (range, new) = match round % 8 {
                    0 => (target.start..text.len(), &[][..]),
                    1 => (target.range(), &[][..]),
                    2 => (target.range(), &byte[..]),
                    _ => (target.range(), other.spelling),
                };
                self.compile_and_run([&text[..range.start], new, &text[range.end..]].concat());
            }
        }
    }

    fn compile_and_run(&self, text: Vec<u8>) {
        let mut limits = Limits::default();
        (limits.steps, limits.memory) = (Some(20_000), 100_000);
        let (input, output) = (&mut io::empty(), &mut io::sink());
        let diagnostic = match self.language.compile(&Source::new(self.file(), text)) {
            Ok(it) => it.run(Setup { limits, arguments: &[], input, output }).unwrap().diagnostic,
            Err(rejection) => Some(rejection.diagnostic),
        };
        assert!(diagnostic.is_none_or(|it| it.render(false).contains(&self.file())));
    }
}
