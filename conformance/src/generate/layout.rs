//! Writes statements as lines, in a random one of the layouts that mean the same.

use super::Feature::*;
use super::Generator;

pub(super) struct Statement {
    head: String,
    block: Option<Vec<Statement>>,
}

impl Statement {
    pub(super) fn simple(head: impl Into<String>) -> Statement {
        Statement { head: head.into(), block: None }
    }

    pub(super) fn with_block(head: impl Into<String>, block: Vec<Statement>) -> Statement {
        Statement { head: head.into(), block: Some(block) }
    }

    /// The head and the `:` that opens its block, which `\` does without.
    fn opening(&self) -> String {
        if self.head == "\\" { self.head.clone() } else { followed_by(&self.head, ":") }
    }

    /// The statement on one line, with its own block left open.
    fn inline(&self) -> String {
        let Some(block) = &self.block else { return self.head.clone() };
        let mut text = self.opening();
        for (index, statement) in block.iter().enumerate() {
            text = format!("{text} {}", statement.inline());
            if statement.block.is_some() {
                text += " ;;";
            } else if index + 1 < block.len() {
                text = followed_by(&text, ";");
            }
        }
        text
    }
}

/// Keeps `mark` from running into a symbol at the end of `text`.
fn followed_by(text: &str, mark: &str) -> String {
    let tight = text.ends_with(|last: char| last.is_alphanumeric() || ")]'`_".contains(last));
    format!("{text}{}{mark}", if tight { "" } else { " " })
}

impl Generator {
    pub(super) fn write(&mut self, statement: &Statement, indentation: &str) {
        let Some(block) = &statement.block else { return self.line(indentation, &statement.head) };
        let inline = statement.inline();
        if inline.len() < 90 && self.sometimes(OneLineBlocks, 50) {
            return self.line(indentation, &inline);
        }
        let colon = self.sometimes(OneLineBlocks, 15);
        self.line(indentation, &if colon { statement.opening() } else { statement.head.clone() });
        let odd = self.sometimes(OddSpacing, 25);
        let step = if odd { self.random.pick(&[" ", "\t", "    ", "   "]) } else { "  " };
        let deeper = format!("{indentation}{step}");
        let mut rest = block.iter().peekable();
        while let Some(first) = rest.next() {
            let pair = |next: &&Statement| first.block.is_none() && next.block.is_none();
            match rest.next_if(|next| pair(next) && self.sometimes(OneLineBlocks, 15)) {
                Some(second) => {
                    self.line(
                        &deeper,
                        &format!("{} {}", followed_by(&first.head, ";"), second.head),
                    );
                }
                None => self.write(first, &deeper),
            }
        }
    }

    fn line(&mut self, indentation: &str, text: &str) {
        self.text += indentation;
        self.text += text;
        if self.sometimes(Comments, 6) {
            self.text +=
                self.random.pick(&[" // it's: a; note", " /* ( */", "// x", " /* a\n b */"]);
        }
        if self.sometimes(OddSpacing, 2) {
            self.text += self.random.pick(&["\n", "\n \t ", "  "]);
        }
        self.text.push('\n');
    }
}
