//! Operations on numbers, as functions from bits to bits.

use crate::ir::{FloatOp, FloatType, IntOp, IntType, Number};
use kit::Fault;
use std::cmp::Ordering;
use zhaba_spec::Rule;

/// `op.int.arithmetic`, `op.int.divide`, `op.int.bitwise`, `op.int.wrap` and `op.int.wrap-signed`.
#[inline(always)]
pub fn integer(op: IntOp, ty: IntType, left: u64, right: u64) -> Result<u64, Fault> {
    let signed = |bits: u64| ty.sign_extend(bits);
    Ok(ty.wrap(match op {
        IntOp::Add => left.wrapping_add(right),
        IntOp::Sub => left.wrapping_sub(right),
        IntOp::Mul => left.wrapping_mul(right),
        IntOp::Div | IntOp::Rem if right == 0 => return Err(division_by_zero()),
        IntOp::Div if ty.signed => signed(left).wrapping_div(signed(right)).cast_unsigned(),
        IntOp::Rem if ty.signed => signed(left).wrapping_rem(signed(right)).cast_unsigned(),
        IntOp::Div => left / right,
        IntOp::Rem => left % right,
        IntOp::And => left & right,
        IntOp::Xor => left ^ right,
        IntOp::Or => left | right,
    }))
}

#[cold]
fn division_by_zero() -> Fault {
    Fault::new(Rule::TrapDivisionByZero, "integer division by zero".to_owned())
}

/// `op.float.arithmetic`. An `f64` has more than twice the digits of an `f32`, so computing in it
/// and rounding again gives the correctly rounded `f32` result.
pub fn float(op: FloatOp, ty: FloatType, left: u64, right: u64) -> u64 {
    let (left, right) = (ty.value(left), ty.value(right));
    ty.round(match op {
        FloatOp::Add => left + right,
        FloatOp::Sub => left - right,
        FloatOp::Mul => left * right,
        FloatOp::Div => left / right,
    })
}

/// `op.int.compare` and `op.float.compare`. NaN has no order.
#[inline(always)]
pub fn order(ty: Number, left: u64, right: u64) -> Option<Ordering> {
    match ty {
        Number::Int(ty) if ty.signed => Some(ty.sign_extend(left).cmp(&ty.sign_extend(right))),
        Number::Int(_) => Some(left.cmp(&right)),
        Number::Float(ty) => ty.value(left).partial_cmp(&ty.value(right)),
    }
}
