//! The core language: what is left of a program once overloads, generics, structured control flow
//! and hidden calls are gone. The machine and the C back end see nothing else.
//!
//! A value is a row of 64-bit words that holds its bytes in little-endian order. Each function
//! keeps its values in registers of one word each.

mod number;
mod print;

pub use kit::Label;
pub use number::{Comparison, FloatOp, FloatType, IntOp, IntType, Number};

use kit::Span;
use zhaba_spec::Rule;

/// The bytes in a word.
pub const WORD: u32 = 8;

/// The words that a value of `size` bytes takes.
pub fn words(size: u32) -> u32 {
    size.div_ceil(WORD)
}

/// A whole program. The basic blocks of all its functions lie in one list.
#[derive(Debug, Default)]
pub struct Program {
    pub code: Vec<Instr>,
    /// The source of each instruction.
    pub spans: Vec<Span>,
    /// Whether that source is in the library. Only diagnostics and coverage care.
    pub in_library: Vec<bool>,
    /// The rules of the language that an instruction carries out, in the order of `code`.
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

    /// The source of an instruction.
    pub fn span_at(&self, label: Label) -> Span {
        self.spans[label.index()]
    }

    /// The first instruction of each block that is the target of a jump or branch.
    pub fn targets(&self, function: &Function) -> std::collections::BTreeSet<Label> {
        let target = |label: Label| match self.code[label.index()] {
            Instr::Jump { target } | Instr::Branch { target, .. } => Some(target),
            _ => None,
        };
        function.labels().filter_map(target).collect()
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

/// The position of a function in [`Program::functions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FunctionId(pub u32);

/// Stands for a function type. Equal types have equal signatures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signature(pub u32);

/// A register of the current call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reg(pub u32);

/// One word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Reg(Reg),
    Const(u64),
}

/// A value of any size. One of several words lies in consecutive registers.
#[derive(Clone, Copy, Debug)]
pub struct Value {
    pub first: Operand,
    pub words: u32,
}

impl Value {
    /// What a function with no result returns.
    pub const NONE: Value = Value { first: Operand::Const(0), words: 0 };
}

/// `size` bytes of memory, `offset` bytes after the address `base`.
#[derive(Clone, Copy, Debug)]
pub struct Access {
    pub base: Operand,
    pub offset: u32,
    pub size: u32,
}

/// A comparison of two numbers.
#[derive(Clone, Copy, Debug)]
pub struct Test {
    pub comparison: Comparison,
    pub ty: Number,
    pub left: Operand,
    pub right: Operand,
}

/// How a value is printed or read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    Int(IntType),
    Float(FloatType),
    Bool,
    Char,
    Str,
}

/// What the bytes at the start of a heap block are, and the others are not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Restriction {
    Usable,
    Writable,
}

/// A kind of undefined behaviour that the library reports in its own words.
#[derive(Clone, Copy, Debug)]
pub enum Complaint {
    Null,
    Misuse,
}

/// One instruction. The chapter "The machine" has a rule for each, and `machine::step` a function.
#[derive(Debug)]
#[repr(u8)]
pub enum Instr {
    Move { dst: Reg, value: Value },
    Forget { dst: Reg, words: u32 },
    Text { dst: Reg, text: u32 },
    Function { dst: Reg, function: FunctionId },
    Integer { op: IntOp, ty: IntType, dst: Reg, left: Operand, right: Operand },
    Float { op: FloatOp, ty: FloatType, dst: Reg, left: Operand, right: Operand },
    Compare { dst: Reg, test: Test },
    Offset { dst: Reg, scale: i32, pointer: Operand, index: Operand },
    Allocate { dst: Reg, size: u32 },
    Release { address: Reg },
    Load { dst: Reg, from: Access },
    Store { to: Access, value: Operand },
    Malloc { dst: Reg, size: Operand },
    Free { address: Operand },
    Print { format: Format, newline: bool, value: Operand },
    Read { format: Format, dst: Reg },
    Jump { target: Label },
    Branch { target: Label, test: Test },
    Call { dst: Reg, function: FunctionId, arguments: Box<[Value]> },
    CallValue { dst: Reg, signature: Signature, callee: Operand, arguments: Box<[Value]> },
    Return { value: Value },
    MissingReturn { name: Box<str> },
    Panic { message: Operand },
    Restrict { what: Restriction, block: Operand, size: Operand },
    OutOfBounds { index: Operand, size: Operand },
    Undefined { kind: Complaint, message: Operand },
}
