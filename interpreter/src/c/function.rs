//! One function as C.
//!
//! A compiler's time grows with the square of a function's length. So a long one is cut into parts
//! of a fixed length, which share its frame. Each part runs from a label until it must leave, and
//! gives the label at which to go on.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::names::{declarator, function_name, variable_name};
use super::statement::{Frame, Place, Statements};
use crate::ir::{Function, Instr, Label, Operand, Program, Reg, Value, words};

/// The most instructions of a function that stays whole.
const WHOLE: u32 = 2000;

/// The instructions of a part.
const PART: u32 = 250;

pub struct FunctionText<'a> {
    program: &'a Program,
    function: &'a Function,
    name: String,
}

impl<'a> FunctionText<'a> {
    pub fn new(program: &'a Program, index: usize) -> FunctionText<'a> {
        let (function, name) = (&program.functions[index], function_name(program, index));
        FunctionText { program, function, name }
    }

    pub fn head(&self) -> String {
        format!("static {}", declarator(self.function, &self.name))
    }

    pub fn definition(&self) -> String {
        let Function { entry, end, .. } = *self.function;
        if end.0 - entry.0 <= WHOLE { self.whole() } else { self.in_parts() }
    }

    fn whole(&self) -> String {
        let mut text = format!("\n{} {{\n", self.head());
        text += &zeroed_array("r", self.function.registers.into());
        for variable in &self.function.variables {
            let name = variable_name(variable);
            text += &match variable.words {
                1 => format!("    word {name} = 0; (void){name};\n"),
                words => zeroed_array(&name, words.into()),
            };
        }
        for (label, words) in self.blocks() {
            text += &zeroed_array(&format!("block_{}", label.0), words);
        }
        let statements = self.statements(Place::Whole);
        text += &statements.entry();
        let targets = self.program.targets(self.function);
        text + &statements.lines(self.function.entry..self.function.end, &targets) + "}\n"
    }

    fn in_parts(&self) -> String {
        let Function { entry, end, registers, result, .. } = *self.function;
        let (mut frame, mut block_words) = (Frame { blocks: BTreeMap::new() }, 0);
        for (label, words) in self.blocks() {
            frame.blocks.insert(label, block_words);
            block_words += words;
        }
        let (targets, entrances) = (self.program.targets(self.function), self.entrances());

        let (mut text, mut table) = (String::new(), String::new());
        for start in (entry.0..end.0).step_by(PART as usize) {
            let name = format!("part{start}_{}", self.name);
            let labels = Label(start)..Label(end.0.min(start + PART));
            text += &self.part(&name, &frame, labels, &targets, &entrances);
            table += &format!("        {name},\n");
        }

        let statements = self.statements(Place::Frame(&frame));
        text += &format!("\n{} {{\n", self.head());
        text += &format!(
            "    static word (*const parts[])(word *, word *, word) = {{\n{table}    }};\n"
        );
        text += &zeroed_array("r", registers.max(result).into());
        text += &zeroed_array("blocks", block_words);
        text += &statements.entry();
        let (entry, end) = (entry.0, end.0);
        text += &format!("    for (word at = {entry}; at != {end};)\n");
        text += &format!("        at = parts[(at - {entry}) / {PART}](r, blocks, at);\n");
        let result = Value { first: Operand::Reg(Reg(0)), words: result };
        text + &format!("    {}\n}}\n", statements.leave(result))
    }

    /// A part starts at the label `at`, which is its first or one of the `entrances`.
    fn part(
        &self,
        name: &str,
        frame: &Frame,
        labels: Range<Label>,
        targets: &BTreeSet<Label>,
        entrances: &BTreeSet<Label>,
    ) -> String {
        let mut text =
            format!("\nstatic word {name}(word *restrict r, word *blocks, word at) {{\n");
        text += "    (void)r; (void)blocks; (void)at;\n";
        for entrance in entrances.range(labels.clone()) {
            text += &format!("    if (at == {}) goto {entrance};\n", entrance.0);
        }
        let statements = self.statements(Place::Part(frame, labels.clone()));
        text + &statements.lines(labels.clone(), targets)
            + &format!("    return {};\n}}\n", labels.end.0)
    }

    /// The labels to which another part jumps.
    fn entrances(&self) -> BTreeSet<Label> {
        let part_of = |label: Label| (label.0 - self.function.entry.0) / PART;
        let mut entrances = BTreeSet::new();
        for label in self.function.labels() {
            if let Some(target) = self.program.instruction(label).target()
                && part_of(target) != part_of(label)
            {
                entrances.insert(target);
            }
        }
        entrances
    }

    /// Each instruction that makes a block, with the words of that.
    fn blocks(&self) -> impl Iterator<Item = (Label, u64)> {
        self.function.labels().filter_map(|label| match self.program.code[label.index()] {
            Instr::Allocate { size, .. } => Some((label, words(size).max(1).into())),
            _ => None,
        })
    }

    fn statements<'f>(&'f self, place: Place<'f>) -> Statements<'f> {
        Statements { program: self.program, function: self.function, place }
    }
}

/// Everything starts as zero, since C does not allow even copying some indeterminate values. The
/// cast says that the program need not use what it has declared.
fn zeroed_array(name: &str, words: u64) -> String {
    format!("    word {name}[{}] = {{0}}; (void){name};\n", words.max(1))
}
