//! The text form of instructions, for `--trace`. The book's chapter on the machine explains it.

use std::fmt::{self, Display, Formatter};

use kit::Label;

use super::code::Code;
use super::instr::{Instr, LookupId, Slot};
use crate::syntax::tree::Literal;

/// How many bytes of a string literal are shown.
const SHOWN: usize = 16;

impl Code {
    pub fn instruction_text(&self, label: Label) -> String {
        let text = |symbol| self.symbols.text(symbol);
        let name = |LookupId(id)| text(self.lookups[id].name);
        match self.listing.instructions[label.index()] {
            Instr::Start(id) => format!("start {}", self.boxes[id.0].name),
            Instr::DeclareMember(id, _) => format!("declare {}", text(self.members[id.0].name)),
            Instr::Arguments => "arguments".into(),
            Instr::ReleaseBoxes => "release-boxes".into(),
            Instr::Finish => "finish".into(),
            Instr::Box(id, _) => format!("box {}", self.boxes[id.0].name),
            Instr::Read(slot) => format!("read {slot}"),
            Instr::ReadFollowed(slot) => format!("follow {slot}"),
            Instr::Name(id) => format!("read {}", name(id)),
            Instr::PlaceOfName(id) => format!("place {}", name(id)),
            Instr::PlaceOfVariable(slot) => format!("place {slot}"),
            Instr::Declare(slot, symbol) => format!("declare {} {slot}", text(symbol)),
            Instr::Keep(slot, _) => format!("keep {slot}"),
            Instr::Undeclared(slot, _) => format!("undeclared {slot}"),
            Instr::EndScope(slot) => format!("end-scope {slot}"),
            Instr::Null => "literal null".into(),
            Instr::Int(int) => format!("literal {int}"),
            Instr::Float(float) => format!("literal {}", Literal::Float(float)),
            Instr::String(id) => match self.strings[id].split_at_checked(SHOWN) {
                Some((start, [_, ..])) => format!("literal {}…", Literal::String(start)),
                _ => format!("literal {}", Literal::String(&self.strings[id])),
            },
            Instr::List(count) => format!("list {count}"),
            Instr::Tuple(count) => format!("tuple {count}"),
            Instr::Member(symbol) => format!("read .{}", text(symbol)),
            Instr::PlaceOfMember(symbol) => format!("place .{}", text(symbol)),
            Instr::Assign(slot) => format!("assign {slot}"),
            Instr::Store => "assign place".into(),
            Instr::Fetch => "fetch place".into(),
            Instr::Tuck => "tuck".into(),
            Instr::ReadPlace => "read place".into(),
            Instr::NotAPlace => "not-a-place".into(),
            Instr::Elvis(to) => format!("?: then {to}"),
            Instr::IsNull => "is-null".into(),
            Instr::Infix(operator) => operator.to_string(),
            Instr::InfixInt(operator, int) => format!("{operator} {int}"),
            Instr::InfixVariable(operator, y) => format!("{operator} {y}"),
            Instr::VariableInt(operator, x, int) => format!("{x} {operator} {int}"),
            Instr::Variables(operator, x, y) => format!("{x} {operator} {y}"),
            Instr::Prefix(operator) => format!("prefix {operator}"),
            Instr::Not => "!".into(),
            Instr::And(to) => format!("&& else {to}"),
            Instr::Or(to) => format!("|| then {to}"),
            Instr::Subscript(count) => format!("subscript {count}"),
            Instr::Follow => "follow".into(),
            Instr::ReadResult => "read result".into(),
            Instr::FollowResult => "follow result".into(),
            Instr::PlaceOfResult => "place result".into(),
            Instr::Drop(_) => "drop".into(),
            Instr::Jump(to, _) => format!("jump {to}"),
            Instr::When(to, _) => format!("test then {to}"),
            Instr::Unless(to, _) => format!("test else {to}"),
            Instr::Iterate(slot) => format!("iterate {slot}"),
            Instr::Next(slot) => format!("next {slot}"),
            Instr::Item(slot, to) => format!("item {slot} else {to}"),
            Instr::Call(count) => format!("call {count}"),
            Instr::Parameter(slot, to) => format!("given {slot} then {to}"),
            Instr::Return(_) => "return".into(),
            Instr::Leave(_) => "leave".into(),
            Instr::Bases(id, count) => format!("bases {} {count}", self.classes[id.0].name),
            Instr::DeclareField(symbol) => format!("declare .{}", text(symbol)),
            Instr::This => "this".into(),
            Instr::Class => "class".into(),
            Instr::Super(_, symbol) => format!("super .{}", text(symbol)),
            Instr::SuperInNoClass => "super".into(),
        }
    }
}

impl Display for Slot {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "v{}", self.0)
    }
}
