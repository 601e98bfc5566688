//! How values are printed.

use super::memory::Memory;
use crate::ir::{FloatType, Format};
use kit::Stop;
use std::io::Write;

/// `io.print`, by `io.print.int`, `io.print.char`, `io.print.bool` or `io.print.str`.
#[inline(never)]
pub fn print(format: Format, bits: u64, memory: &Memory, to: &mut dyn Write) -> Result<(), Stop> {
    match format {
        Format::Int(ty) => write!(to, "{}", ty.value(bits))?,
        Format::Float(ty) => to.write_all(float_text(ty, bits).as_bytes())?,
        Format::Bool => write!(to, "{}", u8::from(bits != 0))?,
        Format::Char => to.write_all(&[bits as u8])?,
        Format::Str => to.write_all(&memory.string(bits)?)?,
    }
    Ok(())
}

/// `io.print.float` and `io.print.float.special`. Rust's `Display` gives the shortest digits that
/// read back, and never an exponent.
fn float_text(ty: FloatType, bits: u64) -> String {
    let value = ty.value(bits);
    let text = match ty {
        FloatType::F32 => (value as f32).to_string(),
        FloatType::F64 => value.to_string(),
    };
    if value.is_finite() && !text.contains('.') { text + ".0" } else { text.to_lowercase() }
}
