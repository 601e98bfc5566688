//! The text form of instructions, for `--trace`. The book's chapter on the machine explains it.

use std::fmt::{self, Display, Formatter};

use kit::Label;

use super::code::{Binary, Code, DefaultValue, Instr, Literal, Place, Unary};
use crate::syntax::tree::Infix;

/// How many characters of a string literal are shown.
const SHOWN: usize = 16;

impl Code {
    /// An instruction, after its label.
    pub fn instruction_text(&self, label: Label) -> String {
        let text = match self.listing.instructions[label.index()] {
            Instr::Literal(id) => format!("literal {}", self.literals[id.0]),
            Instr::Default(default) => format!("default {default}"),
            Instr::Read(slot) => format!("read {}", Place::Variable(slot)),
            Instr::Assign(slot) => format!("assign {}", Place::Variable(slot)),
            Instr::Increment(place, direction) => format!("{place}{direction}"),
            Instr::PrefixIncrement(place, direction) => format!("{direction}{place}"),
            Instr::Unary(operation) => operation.to_string(),
            Instr::Binary(operation) => operation.to_string(),
            Instr::And(target) => format!("&& else {target}"),
            Instr::Or(target) => format!("|| then {target}"),
            Instr::Declare(slot) => format!("declare {}", Place::Variable(slot)),
            Instr::Drop => "drop".to_owned(),
            Instr::EndBlock(variables) => format!("end-block {variables}"),
            Instr::If(target) => format!("if else {target}"),
            Instr::Elif(target) => format!("elif else {target}"),
            Instr::Else => "else".to_owned(),
            Instr::EndBranch(target) => format!("end-branch {target}"),
            Instr::While(target) => format!("while else {target}"),
            Instr::For(target) => format!("for else {target}"),
            Instr::RepeatWhile(target) | Instr::RepeatFor(target) => format!("repeat {target}"),
            Instr::Call(function) => format!("call {}", self.functions[function.0].name),
            Instr::Return => "return".to_owned(),
            Instr::ReturnVoid => "return-void".to_owned(),
            Instr::End => "end".to_owned(),
            Instr::Finish => "finish".to_owned(),
            Instr::ArrayLiteral(count) => format!("array {count}"),
            Instr::Size => "size".to_owned(),
            Instr::NewArray => "new-array".to_owned(),
            Instr::SizedLiteral(count) => format!("sized-literal {count}"),
            Instr::SizedShared => "sized-shared".to_owned(),
            Instr::ReadElement(_) => format!("read {}", Place::Element),
            Instr::WriteElement => format!("assign {}", Place::Element),
            Instr::ReadField(field, _) => format!("read {}", Place::Field(field)),
            Instr::WriteField(field) => format!("assign {}", Place::Field(field)),
            Instr::Print => "print".to_owned(),
            Instr::LineFeed => "line-feed".to_owned(),
            Instr::Len => "len".to_owned(),
            Instr::ToInt => "to_int".to_owned(),
            Instr::Sqrt => "sqrt".to_owned(),
            Instr::Random => "random".to_owned(),
        };
        format!("{label}: {text}")
    }
}

impl Display for Literal {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Literal::Int(int) => f.write_str(&int.abridged()),
            Literal::Float(float) => write!(f, "{float:?}"),
            Literal::Bool(value) => value.fmt(f),
            Literal::String(text) => match text.char_indices().nth(SHOWN) {
                Some((end, _)) => write!(f, "{:?}…", &text[..end]),
                None => write!(f, "{text:?}"),
            },
        }
    }
}

impl Display for DefaultValue {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(match self {
            DefaultValue::Int => "int",
            DefaultValue::Float => "float",
            DefaultValue::Bool => "bool",
            DefaultValue::String => "string",
            DefaultValue::EmptyArray | DefaultValue::SizedArray { .. } => "array",
            DefaultValue::Struct { .. } => "struct",
        })
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Place::Variable(slot) => write!(f, "v{}", slot.0),
            Place::Element => f.write_str("element"),
            Place::Field(field) => write!(f, "f{}", field.0),
        }
    }
}

impl Display for Unary {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(match self {
            Unary::Convert => "convert",
            Unary::Negate => "negate",
            Unary::BitNot => "~",
            Unary::Not => "!",
        })
    }
}

impl Display for Binary {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let written = match *self {
            Binary::Add | Binary::Concat => Infix::Add,
            Binary::Subtract => Infix::Subtract,
            Binary::Multiply => Infix::Multiply,
            Binary::Divide | Binary::DivideFloat => Infix::Divide,
            Binary::Remainder => Infix::Remainder,
            Binary::BitAnd => Infix::BitAnd,
            Binary::BitOr => Infix::BitOr,
            Binary::Compare(order) => Infix::Order(order),
            Binary::Equal(test)
            | Binary::EqualIdentity(test)
            | Binary::EqualNumbers(test)
            | Binary::EqualMixed(test) => Infix::Equality(test),
        };
        written.fmt(f)
    }
}
