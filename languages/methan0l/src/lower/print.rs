//! Instructions as a trace shows them.

use kit::Label;

use super::code::{Change, Code, Instr, Place, Search};
use crate::symbol::Symbol;
use crate::syntax::operator::{Infix, Prefix};
use crate::syntax::print::Escaped;

/// How many bytes of a String are shown.
const SHOWN: usize = 16;

impl Code {
    pub fn instruction_text(&self, label: Label) -> String {
        let instruction = self.listing.instructions[label.index()];
        let text = match instruction {
            Instr::Unary(unary) => Prefix::Unary(unary).spelling().to_owned(),
            Instr::Binary(binary) => Infix::Binary(binary).spelling().to_owned(),
            _ => format!("{} {}", mnemonic(instruction), self.operand(instruction)),
        };
        format!("{label}: {}", text.trim_end())
    }

    fn operand(&self, instruction: Instr) -> String {
        use Instr::*;
        let name = |name: Symbol| self.symbols.text(name).into_owned();
        match instruction {
            Constant(constant) => constant.to_string(),
            String(index) => {
                let bytes = &self.strings[index as usize];
                format!("\"{}\"", Escaped(&bytes[..bytes.len().min(SHOWN)]))
            }
            Unit(body) | Function(body) | Expression(body) => self.body(body).entry.to_string(),
            Read(place) | Find(place, _) | Refer(place) | Assign(place, _) | Unwrap(place, _) => {
                self.place(place)
            }
            HoldsReference(place) | ResetReceiver(place) | ResetArgument(place, _) => {
                self.place(place)
            }
            Update(place, change, _) => format!("{} {}", self.place(place), spelling(change)),
            Delete(Search::Outer, it) => format!("#{}", name(it)),
            Global(it) | Delete(_, it) | Next(it) | Catch { name: it, .. } | Callee(it) => name(it),
            Builtin(it) | Method(it) | ListOfArgument(it) | Class(it) | Model(it) => name(it),
            Static(class, method) => format!("{}@{}", name(class), name(method)),
            IfClass(it, label) | IfBuiltin(it, label) => format!("{} then {label}", name(it)),
            If(label, _) | And(label) => format!("else {label}"),
            Or(label) => format!("then {label}"),
            Jump(label, _) => label.to_string(),
            Loop(label) | Foreach(label) | Try(label) => format!("until {label}"),
            Call(count, _) | List(count) | Set(count) | Entries(count) | New(count) => {
                count.to_string()
            }
            _ => Default::default(),
        }
    }

    fn place(&self, place: Place) -> String {
        match place {
            Place::Name(name) => self.symbols.text(name).into_owned(),
            Place::Outer(name) => format!("#{}", self.symbols.text(name)),
            Place::Declared(name) => format!("var:{}", self.symbols.text(name)),
            Place::Field(name) => format!(".{}", self.symbols.text(name)),
            Place::Index => "[_]".to_owned(),
            Place::Slice => "[_.._]".to_owned(),
            Place::Appended => "[]".to_owned(),
            Place::Found => "_".to_owned(),
        }
    }
}

/// The name of the variant, as in `push-scope`.
fn mnemonic(instruction: Instr) -> String {
    let mut words = String::new();
    for letter in format!("{instruction:?}").chars().take_while(char::is_ascii_alphabetic) {
        if letter.is_ascii_uppercase() && !words.is_empty() {
            words.push('-');
        }
        words.push(letter.to_ascii_lowercase());
    }
    words
}

/// The operator of a change, which is also the name of the method that overloads it.
pub fn spelling(change: Change) -> &'static str {
    match change {
        Change::Compound(operator) => Infix::Compound(operator).spelling(),
        Change::Prefix(way) | Change::Postfix(way) => Prefix::Increment(way).spelling(),
    }
}
