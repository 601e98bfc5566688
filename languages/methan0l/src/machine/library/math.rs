//! The chapter "Mathematics".

use std::f64::consts::PI;

use super::builtin::{Builtin, Call, gives};
use crate::book::Rule;
use crate::machine::state::Machine;
use crate::machine::store::value::Value;
use crate::machine::trap::{Result, trap};

pub static FUNCTIONS: &[Builtin] = &[
    gives("abs", 1, Rule::MathAbs, abs),
    gives("pow", 2, Rule::BuiltinArguments, pow),
    gives("sqrt", 1, Rule::MathSqrt, |m, call| of_one(m, call, f64::sqrt)),
    gives("ceil", 1, Rule::MathWhole, |m, call| of_one(m, call, f64::ceil)),
    gives("floor", 1, Rule::MathWhole, |m, call| of_one(m, call, f64::floor)),
    gives("round", 1, Rule::MathRound, round),
    gives("rad", 1, Rule::MathAngle, |m, call| of_one(m, call, |x| x * PI / 180.0)),
    gives("deg", 1, Rule::MathAngle, |m, call| of_one(m, call, |x| x * 180.0 / PI)),
    gives("sin", 1, Rule::MathTrig, |m, call| of_one(m, call, f64::sin)),
    gives("cos", 1, Rule::MathTrig, |m, call| of_one(m, call, f64::cos)),
    gives("tan", 1, Rule::MathTrig, |m, call| of_one(m, call, f64::tan)),
    gives("asin", 1, Rule::MathTrig, |m, call| of_one(m, call, f64::asin)),
    gives("acos", 1, Rule::MathTrig, |m, call| of_one(m, call, f64::acos)),
    gives("atan", 1, Rule::MathTrig, |m, call| of_one(m, call, f64::atan)),
    gives("atan2", 2, Rule::MathTrig, |m, call| of_two(m, call, f64::atan2)),
    gives("exp", 1, Rule::MathLog, |m, call| of_one(m, call, f64::exp)),
    gives("log", 1, Rule::MathLog, |m, call| of_one(m, call, f64::ln)),
    gives("log10", 1, Rule::MathLog, |m, call| of_one(m, call, f64::log10)),
    gives("logn", 2, Rule::MathLog, |m, call| of_two(m, call, |base, x| x.ln() / base.ln())),
];

fn of_one(m: &mut Machine, call: Call, function: fn(f64) -> f64) -> Result<Value> {
    Ok(Value::Float(function(m.float_argument(call, 0)?)))
}

fn of_two(m: &mut Machine, call: Call, function: fn(f64, f64) -> f64) -> Result<Value> {
    Ok(Value::Float(function(m.float_argument(call, 0)?, m.float_argument(call, 1)?)))
}

fn abs(m: &mut Machine, call: Call) -> Result<Value> {
    match m.argument(call, 0) {
        Value::Int(int) => Ok(Value::Int(int.wrapping_abs())),
        _ => of_one(m, call, f64::abs),
    }
}

fn pow(m: &mut Machine, call: Call) -> Result<Value> {
    let (Value::Int(x), Value::Int(n)) = (m.argument(call, 0), m.argument(call, 1)) else {
        m.apply(Rule::MathPow);
        return of_two(m, call, f64::powf);
    };
    m.apply(Rule::MathPowInt);
    Ok(Value::Int(match (x, n) {
        (_, 0..) | (1 | -1, _) => wrapping_power(x, n.unsigned_abs()),
        (0, _) => return trap(Rule::TrapArithmetic, "a negative power of 0 is a division by zero"),
        _ => 0,
    }))
}

/// Squares for each bit of the exponent, from the highest.
fn wrapping_power(x: i64, n: u64) -> i64 {
    (0..u64::BITS).rev().fold(1, |power: i64, bit| {
        power.wrapping_mul(power).wrapping_mul(if n >> bit & 1 == 1 { x } else { 1 })
    })
}

fn round(m: &mut Machine, call: Call) -> Result<Value> {
    let x = m.float_argument(call, 0)?;
    let places = if call.count > 1 { m.int_argument(call, 1)? } else { 0 };
    // Reading a number rounds correctly, and `powi` does not.
    let p: f64 = format!("1e{places}").parse().unwrap_or(f64::NAN);
    Ok(Value::Float(match x * p {
        scaled if !scaled.is_finite() => x,
        scaled if p == 0.0 => scaled,
        scaled => scaled.round() / p,
    }))
}
