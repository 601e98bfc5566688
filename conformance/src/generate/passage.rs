//! Passages with random holes, for the rules that random statements do not reach.
//!
//! `passages.txt` holds them. Each starts with a line `=== NAME FEATURE…`, and declares the
//! function `try_NAME`, which `main` calls. Its holes are `$T`, a number type that is the same
//! throughout the passage, `$t`, `$i` and `$b`, expressions of type `$T`, `int` and `bool`, and
//! `$n`, a number from 1 to 4. Git may check the file out with either kind of line end.

use clap::ValueEnum;

use super::expr::CHAIN;
use super::types::{INT, Type};
use super::{Feature, Frame, Generator};

const PASSAGES: &str = include_str!("passages.txt");

#[derive(Clone)]
pub(super) struct Passage {
    pub name: &'static str,
    needs: Vec<Feature>,
    text: &'static str,
}

pub(super) fn passages() -> impl Iterator<Item = Passage> {
    PASSAGES.split("=== ").filter_map(|passage| {
        let (head, text) = passage.split_once('\n')?;
        let mut words = head.split_whitespace();
        let name = words.next()?;
        let needs = words.map(|word| Feature::from_str(word, false).ok()).collect::<Option<_>>()?;
        Some(Passage { name, needs, text })
    })
}

impl Generator {
    pub(super) fn allowed_passages(&self) -> Vec<Passage> {
        passages().filter(|passage| passage.needs.iter().all(|&need| self.has(need))).collect()
    }

    pub(super) fn write_passage(&mut self, passage: &Passage) {
        self.frame = Frame::new(None, true);
        let ty = self.number_type();
        for line in passage.text.lines() {
            let mut pieces = line.split('$');
            self.text.extend(pieces.next());
            for piece in pieces {
                let (hole, rest) = piece.split_at_checked(1).unwrap_or_default();
                let filling = match hole {
                    "T" => ty.to_string(),
                    "t" => self.small_expr(&ty).within(CHAIN),
                    "i" => self.small_expr(&INT).within(CHAIN),
                    "b" => self.small_expr(&Type::Bool).within(CHAIN),
                    "n" => self.random.range(1, 4).to_string(),
                    other => format!("${other}"),
                };
                self.text.extend([&filling, rest]);
            }
            self.text.push('\n');
        }
    }
}
