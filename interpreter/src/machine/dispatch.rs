//! The machine as the kit's loop drives it: which transition each instruction makes.

use super::state::Machine;
use crate::ir::{Access, Instr, IntOp, IntType, Label, Test, Value};
use kit::Step;
use zhaba_spec::Rule;

const INT: IntType = IntType::I64;

impl kit::Machine for Machine<'_> {
    type Rule = Rule;

    const FINISH: Rule = Rule::StepFinish;
    const OUT_OF_STEPS: Rule = Rule::LimitSteps;

    fn start(&mut self) -> Step<Rule> {
        self.enter_main()
    }

    #[inline(always)]
    fn step(&mut self) -> Step<Rule> {
        // A local stays in a register of the processor, where a field would not.
        let next = &mut Label(self.current.0 + 1);
        // Each arm unwraps its own result, so that the compiler keeps none of them in memory.
        let rule = match self.code[self.current.index()] {
            Instr::Move { dst, value } => self.copy(dst, value)?,
            Instr::Forget { dst, words } => self.forget(dst, words)?,
            Instr::Text { dst, text } => self.text(dst, text)?,
            Instr::Function { dst, function } => self.function(dst, function)?,
            Instr::Integer { op, ty, dst, left, right } => {
                self.integer(op, ty, dst, left, right)?
            }
            Instr::Float { op, ty, dst, left, right } => self.float(op, ty, dst, left, right)?,
            Instr::Compare { dst, ref test } => self.compare(dst, test)?,
            Instr::Offset { dst, scale, pointer, index } => {
                self.offset(dst, pointer, index, scale)?
            }
            Instr::Allocate { dst, size } => self.allocate(dst, size)?,
            Instr::Release { address } => self.release(address)?,
            Instr::Load { dst, ref from } => self.load(dst, from)?,
            Instr::Store { ref to, value } => self.store(to, value)?,
            Instr::Malloc { dst, size } => self.malloc(dst, size)?,
            Instr::Free { address } => self.free(address)?,
            Instr::Print { format, newline, value } => self.print(format, value, newline)?,
            Instr::Read { format, dst } => self.read(format, dst)?,
            Instr::Jump { target } => self.jump(next, target)?,
            Instr::Branch { target, ref test } => self.branch(next, target, test)?,
            Instr::IntegerBranch { op, fused } => self.integer_branch(next, op, fused)?,
            Instr::Call { dst, function, ref arguments } => {
                self.call(next, dst, function, arguments)?
            }
            Instr::CallValue { dst, signature, callee, ref arguments } => {
                self.call_value(next, dst, signature, callee, arguments)?
            }
            Instr::Return { value } => self.leave(next, value)?,
            Instr::MissingReturn { ref name } => self.missing_return(name)?,
            Instr::Panic { message } => self.panic(message)?,
            Instr::Restrict { what, block, size } => self.restrict(what, block, size)?,
            Instr::OutOfBounds { index, size } => self.out_of_bounds(index, size)?,
            Instr::Undefined { kind, message } => self.undefined(kind, message)?,

            // A short form makes the transition of the instruction that it stands for.
            Instr::Add(dst, a, b) => self.integer(IntOp::Add, INT, dst, a.into(), b.into())?,
            Instr::Sub(dst, a, b) => self.integer(IntOp::Sub, INT, dst, a.into(), b.into())?,
            Instr::Mul(dst, a, b) => self.integer(IntOp::Mul, INT, dst, a.into(), b.into())?,
            Instr::Div(dst, a, b) => self.integer(IntOp::Div, INT, dst, a.into(), b.into())?,
            Instr::Rem(dst, a, b) => self.integer(IntOp::Rem, INT, dst, a.into(), b.into())?,
            Instr::And(dst, a, b) => self.integer(IntOp::And, INT, dst, a.into(), b.into())?,
            Instr::Xor(dst, a, b) => self.integer(IntOp::Xor, INT, dst, a.into(), b.into())?,
            Instr::Or(dst, a, b) => self.integer(IntOp::Or, INT, dst, a.into(), b.into())?,
            Instr::AddConst(dst, a, b) => self.integer(IntOp::Add, INT, dst, a.into(), b.into())?,
            Instr::SubConst(dst, a, b) => self.integer(IntOp::Sub, INT, dst, a.into(), b.into())?,
            Instr::MulConst(dst, a, b) => self.integer(IntOp::Mul, INT, dst, a.into(), b.into())?,
            Instr::DivConst(dst, a, b) => self.integer(IntOp::Div, INT, dst, a.into(), b.into())?,
            Instr::RemConst(dst, a, b) => self.integer(IntOp::Rem, INT, dst, a.into(), b.into())?,
            Instr::AndConst(dst, a, b) => self.integer(IntOp::And, INT, dst, a.into(), b.into())?,
            Instr::XorConst(dst, a, b) => self.integer(IntOp::Xor, INT, dst, a.into(), b.into())?,
            Instr::OrConst(dst, a, b) => self.integer(IntOp::Or, INT, dst, a.into(), b.into())?,
            Instr::BranchInt(to, how, a, b) => self.branch(next, to, &Test::of_ints(how, a, b))?,
            Instr::BranchIntConst(to, how, a, b) => {
                self.branch(next, to, &Test::of_ints(how, a, b))?
            }
            Instr::BranchByteConst(to, how, a, b) => {
                self.branch(next, to, &Test::of_bytes(how, a, b))?
            }
            Instr::AddBranch(it) => self.integer_branch(next, IntOp::Add, it.in_full())?,
            Instr::AddConstBranch(it) => self.integer_branch(next, IntOp::Add, it.in_full())?,
            Instr::AddConstBranchConst(it) => {
                self.integer_branch(next, IntOp::Add, it.in_full())?
            }
            Instr::RemConstBranchConst(it) => {
                self.integer_branch(next, IntOp::Rem, it.in_full())?
            }
            Instr::OffsetRegs(dst, p, i, scale) => self.offset(dst, p.into(), i.into(), scale)?,
            Instr::LoadWord(dst, p, k) => self.load(dst, &Access::word(p, k))?,
            Instr::LoadByte(dst, p, k) => self.load(dst, &Access::byte(p, k))?,
            Instr::StoreWord(p, k, value) => self.store(&Access::word(p, k), value)?,
            Instr::StoreByte(p, k, value) => self.store(&Access::byte(p, k), value)?,
            Instr::ReturnWord(a) => self.leave(next, Value::word(a))?,
        };
        self.current = *next;
        Ok(rule)
    }

    fn next(&self) -> Label {
        self.current
    }

    fn calls(&self) -> impl Iterator<Item = Label> {
        self.frames.iter().rev().map(|frame| frame.call)
    }

    fn live_blocks(&self) -> Vec<(Label, u64)> {
        let blocks = self.memory.heap_blocks();
        blocks.map(|block| (block.allocated.unwrap_or_default(), block.size)).collect()
    }
}
