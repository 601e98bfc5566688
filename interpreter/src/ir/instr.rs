//! The instructions of the core language, and their operands.

use super::number::{Comparison, FloatOp, FloatType, IntOp, IntType, Number};
use kit::Label;

/// The bytes in a word.
pub const WORD: u32 = 8;

/// The words that a value of `size` bytes takes.
pub fn words(size: u32) -> u32 {
    size.div_ceil(WORD)
}

/// The position of a function among those of the program.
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

impl From<Reg> for Operand {
    fn from(reg: Reg) -> Operand {
        Operand::Reg(reg)
    }
}

impl From<u64> for Operand {
    fn from(bits: u64) -> Operand {
        Operand::Const(bits)
    }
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

    pub fn word(word: impl Into<Operand>) -> Value {
        Value { first: word.into(), words: 1 }
    }
}

/// `size` bytes of memory, `offset` bytes after the address `base`.
#[derive(Clone, Copy, Debug)]
pub struct Access {
    pub base: Operand,
    pub offset: u32,
    pub size: u32,
}

impl Access {
    pub fn word(base: Reg, offset: u32) -> Access {
        Access { base: base.into(), offset, size: WORD }
    }

    pub fn byte(base: Reg, offset: u32) -> Access {
        Access { base: base.into(), offset, size: 1 }
    }
}

/// A comparison of two numbers.
#[derive(Clone, Copy, Debug)]
pub struct Test {
    pub comparison: Comparison,
    pub ty: Number,
    pub left: Operand,
    pub right: Operand,
}

impl Test {
    pub fn of_ints(comparison: Comparison, left: Reg, right: impl Into<Operand>) -> Test {
        Test { comparison, ty: Number::Int(IntType::I64), left: left.into(), right: right.into() }
    }

    pub fn of_bytes(comparison: Comparison, left: Reg, right: u64) -> Test {
        Test { comparison, ty: Number::Int(IntType::U8), left: left.into(), right: right.into() }
    }
}

/// The operands of `dst = op.i64 left, right` and of `branch target if i64 dst comparison limit`.
#[derive(Clone, Copy, Debug)]
pub struct Fused<Right, Limit> {
    pub dst: Reg,
    pub left: Reg,
    pub right: Right,
    pub target: Label,
    pub comparison: Comparison,
    pub limit: Limit,
}

impl<Right: Into<Operand> + Copy, Limit: Into<Operand> + Copy> Fused<Right, Limit> {
    /// The same with other types for two of the operands.
    pub fn with<R, L>(self, right: R, limit: L) -> Fused<R, L> {
        let Fused { dst, left, target, comparison, .. } = self;
        Fused { dst, left, right, target, comparison, limit }
    }

    pub fn in_full(self) -> Fused<Operand, Operand> {
        self.with(self.right.into(), self.limit.into())
    }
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
///
/// Its size is a power of two, so that a shift finds it in the code.
#[derive(Clone, Debug)]
#[repr(u8, align(64))]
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
    IntegerBranch { op: IntOp, fused: Fused<Operand, Operand> },
    Call { dst: Reg, function: FunctionId, arguments: Box<[Value]> },
    CallValue { dst: Reg, signature: Signature, callee: Operand, arguments: Box<[Value]> },
    Return { value: Value },
    MissingReturn { name: Box<str> },
    Panic { message: Operand },
    Restrict { what: Restriction, block: Operand, size: Operand },
    OutOfBounds { index: Operand, size: Operand },
    Undefined { kind: Complaint, message: Operand },

    // The short forms of some of the above. `short.rs` says what each stands for.
    Add(Reg, Reg, Reg),
    Sub(Reg, Reg, Reg),
    Mul(Reg, Reg, Reg),
    Div(Reg, Reg, Reg),
    Rem(Reg, Reg, Reg),
    And(Reg, Reg, Reg),
    Xor(Reg, Reg, Reg),
    Or(Reg, Reg, Reg),
    AddConst(Reg, Reg, u64),
    SubConst(Reg, Reg, u64),
    MulConst(Reg, Reg, u64),
    DivConst(Reg, Reg, u64),
    RemConst(Reg, Reg, u64),
    AndConst(Reg, Reg, u64),
    XorConst(Reg, Reg, u64),
    OrConst(Reg, Reg, u64),
    BranchInt(Label, Comparison, Reg, Reg),
    BranchIntConst(Label, Comparison, Reg, u64),
    BranchByteConst(Label, Comparison, Reg, u64),
    AddBranch(Fused<Reg, Reg>),
    AddConstBranch(Fused<u64, Reg>),
    AddConstBranchConst(Fused<u64, u64>),
    RemConstBranchConst(Fused<u64, u64>),
    OffsetRegs(Reg, Reg, Reg, i32),
    LoadWord(Reg, Reg, u32),
    LoadByte(Reg, Reg, u32),
    StoreWord(Reg, u32, Operand),
    StoreByte(Reg, u32, Operand),
    ReturnWord(Reg),
}

impl Instr {
    /// Where a jump or a branch in its full form leads.
    pub fn target(&self) -> Option<Label> {
        match *self {
            Instr::Jump { target } | Instr::Branch { target, .. } => Some(target),
            _ => None,
        }
    }
}
