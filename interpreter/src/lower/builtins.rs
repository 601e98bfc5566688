//! Built-in operations as instructions, and conditions as branches.

use super::code::Target;
use super::state::Lowering;
use crate::check::Builtin;
use crate::check::tree::{Expr, Kind};
use crate::ir::{Comparison, Format, Instr, IntOp, IntType, Number, Operand, Reg, Test, Value};
use kit::Span;
use zhaba_spec::Rule;

const ZERO: Operand = Operand::Const(0);

impl<'a> Lowering<'a, '_> {
    /// The one instruction of a built-in. Those of `op.int.sign`, `op.float.sign`, `op.not`,
    /// `op.pointer.offset`, `op.pointer.compare` and `op.library.report` are chosen here.
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        operands: &[&'a Expr<'a>],
        into: Option<Reg>,
        span: Span,
    ) -> Operand {
        let free = self.code.next_register;
        if let Builtin::And | Builtin::Or = builtin {
            return self.truth_value(builtin, operands, into, span);
        }
        let [a, b] = self.operands(builtin, operands);
        let dst = self.destination(free, into, 1);
        let integer = |op, ty, left, right| Instr::Integer { op, ty, dst, left, right };
        let float = |op, ty, left, right| Instr::Float { op, ty, dst, left, right };
        let instruction = match builtin {
            Builtin::Integer(op, ty) => integer(op, ty, a, b),
            Builtin::Float(op, ty) => float(op, ty, a, b),
            Builtin::Negate(Number::Int(ty)) => integer(IntOp::Sub, ty, ZERO, a),
            Builtin::Plus(Number::Int(ty)) => integer(IntOp::Add, ty, ZERO, a),
            Builtin::Negate(Number::Float(ty)) => {
                let (sign, ty) = ty.sign_bit();
                integer(IntOp::Xor, ty, Operand::Const(sign), a)
            }
            Builtin::Plus(Number::Float(ty)) => integer(IntOp::Xor, ty.sign_bit().1, ZERO, a),
            Builtin::Invert(ty) => integer(IntOp::Xor, ty, Operand::Const(ty.wrap(u64::MAX)), a),
            Builtin::Offset { pointer: 0, scale } => {
                Instr::Offset { dst, scale, pointer: a, index: b }
            }
            Builtin::Offset { scale, .. } => Instr::Offset { dst, scale, pointer: b, index: a },
            Builtin::Malloc => Instr::Malloc { dst, size: a },
            Builtin::Free => Instr::Free { address: a },
            Builtin::Panic => Instr::Panic { message: a },
            Builtin::Restrict(what) => Instr::Restrict { what, block: a, size: b },
            Builtin::OutOfBounds => Instr::OutOfBounds { index: a, size: b },
            Builtin::Undefined(kind) => Instr::Undefined { kind, message: a },
            Builtin::Print { format, newline } => Instr::Print { format, newline, value: a },
            Builtin::Read(format) => Instr::Read { format, dst },
            _ => Instr::Compare { dst, test: test(builtin, a, b) },
        };
        self.produce(instruction, dst, span)
    }

    /// Evaluates up to two operands. Those that are missing are zero.
    fn operands(&mut self, builtin: Builtin, operands: &[&'a Expr<'a>]) -> [Operand; 2] {
        let values =
            [0, 1].map(|index| operands.get(index).map_or(ZERO, |it| self.value(it, None)));
        self.code.note_if(operands.len() > 1, Rule::ExprOrder);
        self.note_rules(builtin);
        values
    }

    /// `&&` or `||` as a value.
    fn truth_value(
        &mut self,
        builtin: Builtin,
        operands: &[&'a Expr<'a>],
        into: Option<Reg>,
        span: Span,
    ) -> Operand {
        let (is_false, end) = (self.code.target(), self.code.target());
        self.logic(builtin, operands, false, is_false);
        let dst = self.destination(self.code.next_register, into, 1);
        let set =
            |bit: u64| Instr::Move { dst, value: Value { first: Operand::Const(bit), words: 1 } };
        self.code.emit(set(1), span);
        self.code.jump(end, span);
        self.code.bind(is_false);
        self.code.emit(set(0), span);
        self.code.bind(end);
        Operand::Reg(dst)
    }

    /// Goes to `target` if the condition has the value `when`, and otherwise on.
    pub(super) fn branch(&mut self, condition: &'a Expr<'a>, when: bool, target: Target) {
        let free = self.code.next_register;
        kit::with_stack(|| match condition.kind {
            Kind::Builtin(builtin @ (Builtin::And | Builtin::Or), operands) => {
                self.logic(builtin, operands, when, target)
            }
            Kind::Builtin(
                builtin @ (Builtin::Compare(..) | Builtin::ComparePointers(_) | Builtin::Not(_)),
                operands,
            ) => {
                let [a, b] = self.operands(builtin, operands);
                self.branch_on(test(builtin, a, b), when, target, condition.span);
            }
            _ => {
                let value = self.value(condition, None);
                self.branch_on(is_true(value), when, target, condition.span);
            }
        });
        self.code.next_register = free;
    }

    pub(super) fn branch_on(&mut self, test: Test, when: bool, target: Target, span: Span) {
        let comparison = if when { test.comparison } else { test.comparison.negated() };
        self.code.emit(
            Instr::Branch { target: target.label(), test: Test { comparison, ..test } },
            span,
        );
    }

    /// `op.logic.short-circuit`: the left operand decides `&&` if false, and `||` if true.
    fn logic(&mut self, builtin: Builtin, operands: &[&'a Expr<'a>], when: bool, target: Target) {
        self.code.note_all(&[Rule::OpLogic, Rule::OpLogicShortCircuit]);
        let (deciding, after) = (matches!(builtin, Builtin::Or), self.code.target());
        self.branch(operands[0], deciding, if deciding == when { target } else { after });
        self.branch(operands[1], when, target);
        self.code.bind(after);
    }

    fn note_rules(&mut self, builtin: Builtin) {
        let wrap = |ty: IntType| if ty.signed { Rule::OpIntWrapSigned } else { Rule::OpIntWrap };
        let rules: &[Rule] = match builtin {
            Builtin::Integer(IntOp::Add | IntOp::Sub | IntOp::Mul, ty) => {
                &[Rule::OpIntArithmetic, wrap(ty)]
            }
            Builtin::Integer(IntOp::Div | IntOp::Rem, ty) => &[Rule::OpIntDivide, wrap(ty)],
            Builtin::Integer(..) | Builtin::Invert(_) => &[Rule::OpIntBitwise],
            Builtin::Negate(Number::Int(ty)) | Builtin::Plus(Number::Int(ty)) => {
                &[Rule::OpIntSign, wrap(ty)]
            }
            Builtin::Negate(_) | Builtin::Plus(_) => &[Rule::OpFloatSign],
            Builtin::Float(..) => &[Rule::OpFloatArithmetic],
            Builtin::Compare(_, Number::Int(_)) => &[Rule::OpIntCompare],
            Builtin::Compare(..) => &[Rule::OpFloatCompare],
            Builtin::ComparePointers(_) => &[Rule::OpPointerCompare, Rule::MemoryAddress],
            Builtin::Not(_) => &[Rule::OpNot],
            Builtin::And | Builtin::Or => &[],
            Builtin::Offset { .. } => &[Rule::OpPointerOffset],
            Builtin::Malloc => &[Rule::OpMalloc, Rule::MemoryZero],
            Builtin::Free => &[Rule::OpFree],
            Builtin::Panic => &[Rule::StepPanic],
            Builtin::Restrict(_) => &[Rule::OpLibraryRestrict],
            Builtin::OutOfBounds => &[Rule::OpLibraryReport, Rule::StepOutOfBounds],
            Builtin::Undefined(_) => &[Rule::OpLibraryReport, Rule::StepUndefined],
            Builtin::Print { format, .. } => match format {
                Format::Int(_) => &[Rule::IoPrint, Rule::IoPrintInt],
                Format::Float(_) => &[Rule::IoPrint, Rule::IoPrintFloat, Rule::IoPrintFloatSpecial],
                Format::Bool => &[Rule::IoPrint, Rule::IoPrintBool],
                Format::Char => &[Rule::IoPrint, Rule::IoPrintChar],
                Format::Str => &[Rule::IoPrint, Rule::IoPrintStr],
            },
            Builtin::Read(format) => &[
                Rule::IoReadWord,
                Rule::IoReadEnd,
                Rule::IoReadEncoding,
                match format {
                    Format::Int(_) => Rule::IoReadInt,
                    Format::Float(_) => Rule::IoReadFloat,
                    Format::Bool => Rule::IoReadBool,
                    Format::Char => Rule::IoReadChar,
                    Format::Str => Rule::IoReadStr,
                },
            ],
        };
        self.code.note_all(rules);
    }
}

/// `type.cast.bool`: any byte but zero is true.
pub fn is_true(value: Operand) -> Test {
    Test { comparison: Comparison::NE, ty: Number::Int(IntType::U8), left: value, right: ZERO }
}

/// A comparison, or prefix `!`, whose missing second operand is zero.
fn test(builtin: Builtin, left: Operand, right: Operand) -> Test {
    let (comparison, ty) = match builtin {
        Builtin::Compare(comparison, ty) => (comparison, ty),
        Builtin::ComparePointers(comparison) => (comparison, Number::Int(IntType::I64)),
        Builtin::Not(ty) => (Comparison::EQ, ty),
        _ => unreachable!("{builtin:?} is no test"),
    };
    Test { comparison, ty, left, right }
}
