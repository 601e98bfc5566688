//! Short forms: the commonest instructions, with their operation, their type and the kinds of their
//! operands in the variant itself, so that a run need not find these out again at each step.
//!
//! A short form means what its full form does. The machine makes the same transition for both, and
//! the text of the core language and the C back end know only the full one.

use super::instr::{Access, Instr, Operand, Reg, Test, Value, WORD};
use super::number::{IntOp, IntType, Number};

const INT: Number = Number::Int(IntType::I64);
const BYTE: Number = Number::Int(IntType::U8);

impl Instr {
    /// The short form of this instruction, if it has one.
    pub fn short_form(&self) -> Option<Instr> {
        use Operand::{Const, Reg};
        Some(match *self {
            Instr::Integer { op, ty: IntType::I64, dst, left: Reg(a), right } => match right {
                Reg(b) => of_registers(op)(dst, a, b),
                Const(b) => of_constant(op)(dst, a, b),
            },
            Instr::Branch { target, test: Test { comparison, ty, left: Reg(a), right } } => {
                match (ty, right) {
                    (INT, Reg(b)) => Instr::BranchInt(target, comparison, a, b),
                    (INT, Const(b)) => Instr::BranchIntConst(target, comparison, a, b),
                    (BYTE, Const(b)) => Instr::BranchByteConst(target, comparison, a, b),
                    _ => return None,
                }
            }
            Instr::IntegerBranch { op, fused } => match (op, fused.right, fused.limit) {
                (IntOp::Add, Reg(b), Reg(c)) => Instr::AddBranch(fused.with(b, c)),
                (IntOp::Add, Const(b), Reg(c)) => Instr::AddConstBranch(fused.with(b, c)),
                (IntOp::Add, Const(b), Const(c)) => Instr::AddConstBranchConst(fused.with(b, c)),
                (IntOp::Rem, Const(b), Const(c)) => Instr::RemConstBranchConst(fused.with(b, c)),
                _ => return None,
            },
            Instr::Offset { dst, scale, pointer: Reg(pointer), index: Reg(index) } => {
                Instr::OffsetRegs(dst, pointer, index, scale)
            }
            Instr::Load { dst, from: Access { base: Reg(base), offset, size } } => match size {
                WORD => Instr::LoadWord(dst, base, offset),
                1 => Instr::LoadByte(dst, base, offset),
                _ => return None,
            },
            Instr::Store { to: Access { base: Reg(base), offset, size }, value } => match size {
                WORD => Instr::StoreWord(base, offset, value),
                1 => Instr::StoreByte(base, offset, value),
                _ => return None,
            },
            Instr::Return { value: Value { first: Reg(a), words: 1 } } => Instr::ReturnWord(a),
            _ => return None,
        })
    }

    /// This instruction if it is no short form, and otherwise the one that it stands for.
    pub fn full_form(&self) -> Instr {
        let int = |op, dst, left: Reg, right| Instr::Integer {
            op,
            ty: IntType::I64,
            dst,
            left: left.into(),
            right,
        };
        let branch = |target, test| Instr::Branch { target, test };
        let fused = |op, fused| Instr::IntegerBranch { op, fused };
        match *self {
            Instr::Add(dst, a, b) => int(IntOp::Add, dst, a, b.into()),
            Instr::Sub(dst, a, b) => int(IntOp::Sub, dst, a, b.into()),
            Instr::Mul(dst, a, b) => int(IntOp::Mul, dst, a, b.into()),
            Instr::Div(dst, a, b) => int(IntOp::Div, dst, a, b.into()),
            Instr::Rem(dst, a, b) => int(IntOp::Rem, dst, a, b.into()),
            Instr::And(dst, a, b) => int(IntOp::And, dst, a, b.into()),
            Instr::Xor(dst, a, b) => int(IntOp::Xor, dst, a, b.into()),
            Instr::Or(dst, a, b) => int(IntOp::Or, dst, a, b.into()),
            Instr::AddConst(dst, a, b) => int(IntOp::Add, dst, a, b.into()),
            Instr::SubConst(dst, a, b) => int(IntOp::Sub, dst, a, b.into()),
            Instr::MulConst(dst, a, b) => int(IntOp::Mul, dst, a, b.into()),
            Instr::DivConst(dst, a, b) => int(IntOp::Div, dst, a, b.into()),
            Instr::RemConst(dst, a, b) => int(IntOp::Rem, dst, a, b.into()),
            Instr::AndConst(dst, a, b) => int(IntOp::And, dst, a, b.into()),
            Instr::XorConst(dst, a, b) => int(IntOp::Xor, dst, a, b.into()),
            Instr::OrConst(dst, a, b) => int(IntOp::Or, dst, a, b.into()),
            Instr::BranchInt(target, how, a, b) => branch(target, Test::of_ints(how, a, b)),
            Instr::BranchIntConst(target, how, a, b) => branch(target, Test::of_ints(how, a, b)),
            Instr::BranchByteConst(target, how, a, b) => branch(target, Test::of_bytes(how, a, b)),
            Instr::AddBranch(it) => fused(IntOp::Add, it.in_full()),
            Instr::AddConstBranch(it) => fused(IntOp::Add, it.in_full()),
            Instr::AddConstBranchConst(it) => fused(IntOp::Add, it.in_full()),
            Instr::RemConstBranchConst(it) => fused(IntOp::Rem, it.in_full()),
            Instr::OffsetRegs(dst, pointer, index, scale) => {
                Instr::Offset { dst, scale, pointer: pointer.into(), index: index.into() }
            }
            Instr::LoadWord(dst, p, k) => Instr::Load { dst, from: Access::word(p, k) },
            Instr::LoadByte(dst, p, k) => Instr::Load { dst, from: Access::byte(p, k) },
            Instr::StoreWord(p, k, value) => Instr::Store { to: Access::word(p, k), value },
            Instr::StoreByte(p, k, value) => Instr::Store { to: Access::byte(p, k), value },
            Instr::ReturnWord(a) => Instr::Return { value: Value::word(a) },
            _ => self.clone(),
        }
    }
}

fn of_registers(op: IntOp) -> fn(Reg, Reg, Reg) -> Instr {
    match op {
        IntOp::Add => Instr::Add,
        IntOp::Sub => Instr::Sub,
        IntOp::Mul => Instr::Mul,
        IntOp::Div => Instr::Div,
        IntOp::Rem => Instr::Rem,
        IntOp::And => Instr::And,
        IntOp::Xor => Instr::Xor,
        IntOp::Or => Instr::Or,
    }
}

fn of_constant(op: IntOp) -> fn(Reg, Reg, u64) -> Instr {
    match op {
        IntOp::Add => Instr::AddConst,
        IntOp::Sub => Instr::SubConst,
        IntOp::Mul => Instr::MulConst,
        IntOp::Div => Instr::DivConst,
        IntOp::Rem => Instr::RemConst,
        IntOp::And => Instr::AndConst,
        IntOp::Xor => Instr::XorConst,
        IntOp::Or => Instr::OrConst,
    }
}
