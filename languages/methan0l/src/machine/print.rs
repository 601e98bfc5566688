//! The messages of traps.

use std::io::{self, ErrorKind};

use kit::quoted;

use super::hints;
use super::state::Machine;
use super::store::id::Id;
use super::store::value::{Object, Value};
use super::trap::{Halt, Trap};
use super::r#type::Type;
use crate::book::Rule;
use crate::lower::code::Search;
use crate::symbol::Symbol;
use crate::syntax::print::Escaped;

/// How many bytes of a String a message shows.
const SHOWN: usize = 200;

fn shown(bytes: &[u8]) -> String {
    format!(
        "{}{}",
        Escaped(&bytes[..bytes.len().min(SHOWN)]),
        if bytes.len() > SHOWN { "…" } else { "" }
    )
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl Machine<'_> {
    /// A value as a message names it. No `to_string` is called.
    pub fn described(&self, value: Value) -> String {
        match value {
            Value::Nil => "nil".to_owned(),
            Value::Int(int) => format!("the Int {int}"),
            Value::Float(float) => format!("the Float {float:?}"),
            Value::Boolean(boolean) => format!("the Boolean {boolean}"),
            Value::Character(byte) => format!("the Character '{}'", byte.escape_ascii()),
            Value::String(string) => format!("the String \"{}\"", shown(self.heap.bytes(string))),
            Value::Object(_) if self.is_anonymous(value) => "an anonymous object".to_owned(),
            Value::Object(_) => {
                format!("an object of the class `{}`", shown(self.type_name(value)))
            }
            Value::Expression(_) => "an Expression".to_owned(),
            other => format!("a {}", other.type_().name()),
        }
    }

    fn name(&self, name: Symbol) -> String {
        quoted(&self.code().symbols.text(name))
    }

    #[cold]
    pub fn thrown(&self, rule: Rule, value: Value) -> Halt {
        let message = match value {
            Value::String(string) => shown(self.heap.bytes(string)),
            other => self.described(other),
        };
        let start =
            if rule == Rule::TrapAssert { "an assertion failed" } else { "nothing caught this" };
        Trap { thrown: Some(value), ..Trap::new(rule, format!("{start}: {message}")) }.into()
    }

    #[cold]
    pub fn wrong_type(&self, value: Value, wanted: &str) -> Halt {
        let message = format!("expected {wanted}, found {}", self.described(value));
        Trap::new(Rule::TrapType, message).help(hints::wrong_type(value)).into()
    }

    #[cold]
    pub fn cannot_convert(&self, value: Value, wanted: Type) -> Halt {
        let message = format!("{} does not convert to {}", self.described(value), wanted.name());
        Trap::new(Rule::TrapType, message).help(hints::cannot_convert(value, wanted)).into()
    }

    #[cold]
    pub fn beyond_ints(&self, value: Value) -> Halt {
        Trap::new(Rule::TrapArithmetic, format!("{} does not fit in an Int", self.described(value)))
            .into()
    }

    #[cold]
    pub fn not_a_place(&mut self) -> Halt {
        self.also(Rule::AssignNotPlace);
        Trap::new(Rule::TrapType, "this changes something that is no place")
            .help(Some(hints::NOT_A_PLACE))
            .into()
    }

    #[cold]
    pub fn no_parts(&self, owner: Value, is_field: bool) -> Halt {
        let lack = if is_field { "has no fields" } else { "cannot be indexed" };
        let message = format!("{} {lack}", self.described(owner));
        Trap::new(Rule::TrapType, message).help(hints::no_parts(owner)).into()
    }

    #[cold]
    pub fn negative(&self, int: i64) -> Halt {
        let message = format!("{int} is negative, so it is no index, length or count");
        Trap::new(Rule::TrapIndex, message).help(Some(hints::NEGATIVE)).into()
    }

    #[cold]
    pub fn beyond_end(&self, index: usize, length: usize) -> Halt {
        Trap::new(Rule::TrapIndex, format!("{index} is beyond the end: the length is {length}"))
            .into()
    }

    #[cold]
    pub fn too_few(&self, callee: &str, least: usize, given: usize) -> Halt {
        let callee = if callee.contains(' ') { "the function".to_owned() } else { quoted(callee) };
        let message = format!("{callee} needs {}, and got {given}", counted(least, "argument"));
        Trap::new(Rule::TrapArity, message).into()
    }

    /// The advice takes time in line with the number of names, so only a trap that ends the run has it.
    fn name_trap(
        &mut self,
        message: String,
        advice: impl FnOnce(&mut Self) -> Option<String>,
    ) -> Halt {
        let help = if self.is_in_try() { None } else { advice(self) };
        Trap::new(Rule::TrapName, message).help(help).into()
    }

    #[cold]
    pub fn no_function(&mut self, name: Symbol) -> Halt {
        self.name_trap(format!("there is no function {}", self.name(name)), |machine| {
            let text = machine.code().symbols.text(name).into_owned();
            if machine.classes.contains_key(&name) {
                return Some(format!("an object is made by `new: {text}(…)`"));
            }
            let mut known = Vec::from_iter(machine.builtins.keys().copied());
            let names = machine.code().symbols.all();
            known.extend(names.filter(|&other| machine.seek(Search::Called, other).is_some()));
            Self::foreign_function(&text).or_else(|| machine.did_you_mean(&text, known.into_iter()))
        })
    }

    #[cold]
    pub fn no_class(&mut self, name: Symbol) -> Halt {
        self.name_trap(format!("there is no class {}", self.name(name)), |machine| {
            machine
                .did_you_mean(&machine.code().symbols.text(name), machine.classes.keys().copied())
        })
    }

    #[cold]
    pub fn no_field(&mut self, object: Id<Object>, name: Symbol) -> Halt {
        let message =
            format!("{} has no field {}", self.described(Value::Object(object)), self.name(name));
        self.name_trap(message, |machine| {
            let fields = machine.heap[machine.heap[object].fields].variables.keys().copied();
            machine.did_you_mean(&machine.code().symbols.text(name), fields)
        })
    }

    #[cold]
    pub fn no_method(&self, object: Value, name: &str) -> Halt {
        Trap::new(
            Rule::TrapName,
            format!("{} has no method {}", self.described(object), quoted(name)),
        )
        .into()
    }

    #[cold]
    pub fn bad_cell(&self, cell: &[u8]) -> Halt {
        Trap::new(Rule::TrapFormat, format!("`{}` is not a cell", shown(cell)))
            .help(Some(hints::CELL))
            .into()
    }

    #[cold]
    pub fn no_argument(&self, number: usize, count: usize) -> Halt {
        let message = format!(
            "a cell takes argument {number}, but the format has {}",
            counted(count, "argument")
        );
        Trap::new(Rule::TrapFormat, message).into()
    }

    #[cold]
    pub fn no_module(&self, path: &[u8]) -> Halt {
        Trap::new(Rule::TrapModule, format!("there is no module `{}`", shown(path)))
            .help(Some(hints::MODULE))
            .into()
    }

    #[cold]
    pub fn unreadable_module(&self, name: &str, error: &io::Error) -> Halt {
        Trap::new(
            Rule::TrapModule,
            format!("cannot read the module {}: {}", quoted(name), cause(error)),
        )
        .into()
    }

    #[cold]
    pub fn ill_formed(&self, error: kit::Error) -> Halt {
        let fault = error.resolve(&self.program.sources);
        let (file, line, code) = (fault.file(), fault.line(), fault.rule().label());
        let message =
            format!("the module is ill-formed: {file}:{line}: {code}: {}", fault.message());
        Trap::new(Rule::TrapModule, message)
            .help(Some(format!("`methan0l --check {file}` shows the place")))
            .into()
    }

    /// The host could not do something with this path or command.
    #[cold]
    pub fn host_failed(&self, subject: &[u8], error: &io::Error) -> Halt {
        if error.kind() == ErrorKind::OutOfMemory {
            return self.out_of_memory();
        }
        Trap::new(Rule::TrapIo, format!("`{}`: {}", shown(subject), cause(error))).into()
    }
}

/// The system's own words differ between systems, and a case's snapshot must not.
fn cause(error: &io::Error) -> String {
    if error.raw_os_error().is_some() { error.kind().to_string() } else { error.to_string() }
}
