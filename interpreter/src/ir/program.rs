//! A program in the core language, and its functions.

use super::instr::{Instr, Reg, Signature};
use kit::{Label, Span};
use std::collections::BTreeSet;
use zhaba_spec::Rule;

/// A whole program. The basic blocks of all its functions lie in one list.
#[derive(Debug, Default)]
pub struct Program {
    pub code: Vec<Instr>,
    /// The source of each instruction.
    pub spans: Vec<Span>,
    /// Whether that source is in the library. Only diagnostics and coverage care.
    pub in_library: Vec<bool>,
    /// The rules of the language that an instruction carries out.
    pub rules: Vec<(Label, Rule)>,
    /// In the order of `code`. The first is `main`.
    pub functions: Vec<Function>,
    /// The string literals, without their final zero byte.
    pub texts: Vec<Box<[u8]>>,
}

impl Program {
    /// The function that holds an instruction.
    pub fn function_at(&self, label: Label) -> &Function {
        &self.functions[self.functions.partition_point(|function| function.end <= label)]
    }

    /// An instruction, in its full form.
    pub fn instruction(&self, label: Label) -> Instr {
        self.code[label.index()].full_form()
    }

    /// The source of an instruction.
    pub fn span_at(&self, label: Label) -> Span {
        self.spans[label.index()]
    }

    /// The first instruction of each block that is the target of a jump or branch.
    pub fn targets(&self, function: &Function) -> BTreeSet<Label> {
        function.labels().filter_map(|label| self.instruction(label).target()).collect()
    }
}

/// A function: the instructions from `entry` up to `end`.
#[derive(Debug)]
pub struct Function {
    /// The name for people, such as `Vec<int>.sort`.
    pub name: String,
    pub span: Span,
    pub signature: Signature,
    pub entry: Label,
    pub end: Label,
    /// The words of each argument. Arguments arrive in the first registers.
    pub parameters: Vec<u32>,
    /// The words of the result.
    pub result: u32,
    /// How many registers the function uses.
    pub registers: u32,
    /// The registers that stand for variables of the source, in rising order.
    pub variables: Vec<Variable>,
}

impl Function {
    /// The label of each instruction.
    pub fn labels(&self) -> impl Iterator<Item = Label> + use<> {
        (self.entry.0..self.end.0).map(Label)
    }
}

/// The registers that hold a variable, or its address.
#[derive(Debug)]
pub struct Variable {
    pub name: String,
    pub first: Reg,
    pub words: u32,
}
