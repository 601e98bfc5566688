//! The text form of the core language, for `--emit ir` and `--trace`.

use super::instr::{Access, Format, FunctionId, Fused, Instr, Operand, Reg, Test, Value};
use super::program::{Function, Program};
use kit::Label;
use std::fmt::{self, Display, Formatter};

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.functions.iter().try_for_each(|function| self.write_function(f, function))
    }
}

impl Program {
    fn write_function(&self, f: &mut Formatter<'_>, function: &Function) -> fmt::Result {
        let Function { name, parameters, result, registers, .. } = function;
        writeln!(f, "fn {name}: words {parameters:?} -> {result}, {registers} registers")?;
        for variable in &function.variables {
            let value = Value { first: Operand::Reg(variable.first), words: variable.words };
            writeln!(f, "    // {value} is {}", variable.name)?;
        }
        let targets = self.targets(function);
        for label in function.labels() {
            if targets.contains(&label) {
                writeln!(f, "  {label}:")?;
            }
            writeln!(f, "    {}", self.instruction_text(label))?;
        }
        writeln!(f)
    }

    /// One instruction, as the spec writes it.
    pub fn instruction_text(&self, label: Label) -> String {
        let name = |function: &FunctionId| &self.functions[function.0 as usize].name;
        let list = |values: &[Value]| values.iter().map(Value::to_string).collect::<Vec<_>>();
        let lower = |op: &dyn fmt::Debug| format!("{op:?}").to_lowercase();
        match &self.instruction(label) {
            Instr::Move { dst, value } => format!("{dst} = {value}"),
            Instr::Forget { dst, words } => format!("{dst} = forget {words}"),
            Instr::Text { dst, text } => {
                format!("{dst} = text '{}'", self.texts[*text as usize].escape_ascii())
            }
            Instr::Function { dst, function } => format!("{dst} = function {}", name(function)),
            Instr::Integer { op, ty, dst, left, right } => {
                format!("{dst} = {}.{ty} {left}, {right}", lower(op))
            }
            Instr::Float { op, ty, dst, left, right } => {
                format!("{dst} = {}.{ty} {left}, {right}", lower(op))
            }
            Instr::Compare { dst, test } => format!("{dst} = compare {test}"),
            Instr::Offset { dst, scale, pointer, index } => {
                format!("{dst} = offset {pointer}, {index} * {scale}")
            }
            Instr::Allocate { dst, size } => format!("{dst} = allocate {size}"),
            Instr::Release { address } => format!("release {address}"),
            Instr::Load { dst, from } => format!("{dst} = load {from}"),
            Instr::Store { to, value } => format!("store {to}, {value}"),
            Instr::Malloc { dst, size } => format!("{dst} = malloc {size}"),
            Instr::Free { address } => format!("free {address}"),
            Instr::Print { format, newline, value } => {
                format!("{}.{format} {value}", if *newline { "out" } else { "put" })
            }
            Instr::Read { format, dst } => format!("{dst} = read.{format}"),
            Instr::Jump { target } => format!("jump {target}"),
            Instr::Branch { target, test } => format!("branch {target} if {test}"),
            Instr::IntegerBranch { op, fused } => {
                let Fused { dst, left, right, target, comparison, limit } = *fused;
                let test = Test::of_ints(comparison, dst, limit);
                format!("{dst} = {}.i64 {left}, {right} then branch {target} if {test}", lower(op))
            }
            Instr::Call { dst, function, arguments } => {
                format!("{dst} = call {}({})", name(function), list(arguments).join(", "))
            }
            Instr::CallValue { dst, callee, arguments, .. } => {
                format!("{dst} = call-value {callee}({})", list(arguments).join(", "))
            }
            Instr::Panic { message } => format!("panic {message}"),
            Instr::Restrict { what, block, size } => {
                format!("restrict.{} {block}, {size}", lower(what))
            }
            Instr::OutOfBounds { index, size } => format!("out-of-bounds {index}, {size}"),
            Instr::Undefined { kind, message } => format!("undefined.{} {message}", lower(kind)),
            Instr::Return { value } => format!("return {value}"),
            Instr::MissingReturn { name } => format!("missing-return {name}"),
            short => unreachable!("{short:?} is no full form"),
        }
    }
}

impl Display for Reg {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "r{}", self.0)
    }
}

impl Display for Operand {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Operand::Reg(reg) => reg.fmt(f),
            Operand::Const(bits) => bits.cast_signed().fmt(f),
        }
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.words {
            0 => f.write_str("nothing"),
            1 => self.first.fmt(f),
            words => write!(f, "{}:{words}", self.first),
        }
    }
}

impl Display for Access {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "[{} + {}; {}]", self.base, self.offset, self.size)
    }
}

impl Display for Test {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Test { comparison, ty, left, right } = *self;
        match comparison.symbol() {
            Some(symbol) => write!(f, "{ty} {left} {symbol} {right}"),
            None => write!(f, "not {}", Test { comparison: comparison.negated(), ..*self }),
        }
    }
}

impl Display for Format {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Format::Int(ty) => ty.fmt(f),
            Format::Float(ty) => ty.fmt(f),
            Format::Bool => f.write_str("bool"),
            Format::Char => f.write_str("char"),
            Format::Str => f.write_str("str"),
        }
    }
}
