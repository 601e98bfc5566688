//! The core language: what is left of a program once overloads, generics, structured control flow
//! and hidden calls are gone. The machine and the C back end see nothing else.
//!
//! A value is a row of 64-bit words that holds its bytes in little-endian order. Each function
//! keeps its values in registers of one word each.

mod instr;
mod number;
mod print;
mod program;
mod short;

pub use instr::{
    Access, Complaint, Format, FunctionId, Fused, Instr, Operand, Reg, Restriction, Signature,
    Test, Value, WORD, words,
};
pub use kit::Label;
pub use number::{Comparison, FloatOp, FloatType, IntOp, IntType, Number};
pub use program::{Function, Program, Variable};
