//! Arithmetic, printing and reading as C, with operands that are C expressions already.

use crate::ir::{FloatOp, FloatType, Format, IntOp, IntType, Number, Operand, Test};

/// The result of a comparison of integers that no value can change, and that a compiler would
/// warn of.
pub fn foregone(test: Test, symbol: &str) -> Option<bool> {
    let Number::Int(ty) = test.ty else { return None };
    let (least, most) = (Operand::Const(0), Operand::Const(u64::MAX));
    match symbol {
        _ if test.left == test.right => Some(matches!(symbol, "==" | "<=" | ">=")),
        _ if ty.signed => None,
        "<" | ">=" if test.right == least || test.left == most => Some(symbol == ">="),
        ">" | "<=" if test.left == least || test.right == most => Some(symbol == "<="),
        _ => None,
    }
}

pub fn signed(ty: IntType, word: &str) -> String {
    format!("zh_signed({word}, {})", ty.bits)
}

fn wrapped(ty: IntType, value: String) -> String {
    if ty.bits == 64 { value } else { format!("({value}) & {:#x}", ty.wrap(u64::MAX)) }
}

pub fn integer(op: IntOp, ty: IntType, left: &str, right: &str) -> String {
    let divisor = format!("zh_divisor({right})");
    wrapped(
        ty,
        match op {
            IntOp::Add => format!("{left} + {right}"),
            IntOp::Sub => format!("{left} - {right}"),
            IntOp::Mul => format!("{left} * {right}"),
            IntOp::Div if ty.signed => {
                format!("zh_div({}, {})", signed(ty, left), signed(ty, &divisor))
            }
            IntOp::Rem if ty.signed => {
                format!("zh_rem({}, {})", signed(ty, left), signed(ty, &divisor))
            }
            IntOp::Div => format!("{left} / {divisor}"),
            IntOp::Rem => format!("{left} % {divisor}"),
            IntOp::And => format!("{left} & {right}"),
            IntOp::Xor => format!("{left} ^ {right}"),
            IntOp::Or => format!("{left} | {right}"),
        },
    )
}

pub fn float(op: FloatOp, ty: FloatType, left: &str, right: &str) -> String {
    let symbol = match op {
        FloatOp::Add => '+',
        FloatOp::Sub => '-',
        FloatOp::Mul => '*',
        FloatOp::Div => '/',
    };
    format!("zh_from_{ty}(zh_{ty}({left}) {symbol} zh_{ty}({right}))")
}

fn float_width(ty: FloatType) -> u32 {
    if ty == FloatType::F32 { 32 } else { 64 }
}

pub fn print(format: Format, word: &str, newline: bool) -> String {
    let value = match format {
        Format::Int(ty) if ty.signed => {
            format!("printf(\"%lld\", (long long){});", signed(ty, word))
        }
        Format::Int(_) => format!("printf(\"%llu\", (unsigned long long){word});"),
        Format::Float(ty) => format!("zh_put_float(zh_{ty}({word}), {});", float_width(ty)),
        Format::Bool => format!("putchar({word} ? '1' : '0');"),
        Format::Char => format!("putchar((int){word});"),
        Format::Str => format!("fputs(zh_pointer({word}), stdout);"),
    };
    value + if newline { " zh_end_line();" } else { " zh_check_output();" }
}

pub fn read(format: Format) -> String {
    match format {
        Format::Int(ty) => {
            let most = ty.wrap(u64::MAX) >> u8::from(ty.signed);
            let least = if ty.signed { most + 1 } else { 0 };
            wrapped(ty, format!("zh_read_int({least:#x}ull, {most:#x}ull)"))
        }
        Format::Float(ty) => {
            format!("zh_from_{ty}(zh_parse_float(zh_read_float(), {}))", float_width(ty))
        }
        Format::Bool | Format::Char | Format::Str => format!("zh_read_{format}()"),
    }
}
