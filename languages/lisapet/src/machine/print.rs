//! The traps and limits of the chapter "How a run ends": for each cause, its kind and its message.

use kit::{Fault, quoted};

use super::regexp::print::Flaw;
use super::state::Machine;
use super::store::value::{Native, Type, Value};
use super::trap::Trap;
use crate::book::Rule;
use crate::lower::code::{Function, Symbol};

impl Machine<'_> {
    /// Ends the run, as `rule` says that it must.
    #[cold]
    pub fn trap(&self, rule: Rule, trap: Trap) -> Fault {
        self.apply(rule);
        let hint = self.hint(&trap);
        let (kind, message) = self.kind_and_message(trap);
        Fault::new(kind, message).maybe_help(hint)
    }

    fn kind_and_message(&self, trap: Trap) -> (Rule, String) {
        let (a, word) = (|value| self.a_value(value), |name| quoted(self.code.spelling(name)));
        let name = |name| quoted(self.code.name_text(name));
        match trap {
            Trap::Unbound(it) => (Rule::TrapName, format!("{} is not bound", name(it))),
            Trap::UnknownType(it) => (Rule::TrapName, format!("there is no type {}", name(it))),
            Trap::NoField(owner, it) => {
                (Rule::TrapName, format!("{} has no field {}", a(owner), word(it)))
            }
            Trap::NoMethod(owner, it) => {
                (Rule::TrapName, format!("{} has no method {}", a(owner), word(it)))
            }
            Trap::NoMember(module, it) => {
                let module = quoted(&self.code.modules[module].name);
                (Rule::TrapName, format!("the module {module} has no member {}", word(it)))
            }

            Trap::NotAType(written, it) => (
                Rule::TrapType,
                format!("{} is {}, not a type", quoted(&self.code.type_text(written)), a(it)),
            ),
            Trap::NotAStruct(it) => {
                (Rule::TrapType, format!("`{}` is not a struct type", self.type_name(it)))
            }
            Trap::NotAVariable(it) => {
                (Rule::TrapType, format!("{} is a definition, not a variable", word(it)))
            }
            Trap::Mismatch(it, declared) => (
                Rule::TrapType,
                format!("{} cannot be stored as {}", a(it), quoted(self.type_name(declared))),
            ),
            Trap::Operands(it, x, y) => {
                (Rule::TrapType, format!("`{it}` does not take {} and {}", a(x), a(y)))
            }
            Trap::Operand(it, x) => (Rule::TrapType, format!("`{it}` does not take {}", a(x))),
            Trap::NotUnpackable(it) => (Rule::TrapType, format!("{} cannot be unpacked", a(it))),
            Trap::Source(it) => (Rule::TrapType, format!("a loop cannot go through {}", a(it))),
            Trap::NotAnInt(what, it) => {
                (Rule::TrapType, format!("{what} must be an `int`, not {}", a(it)))
            }
            Trap::NoElements(it) => (Rule::TrapType, format!("{} has no elements", a(it))),
            Trap::NoSlices(it) => {
                (Rule::TrapType, format!("{} has no slices; only a list does", a(it)))
            }
            Trap::Immutable(it) => {
                (Rule::TrapType, format!("no element of {} can be replaced", a(it)))
            }
            Trap::NotAKey(it) => {
                (Rule::TrapType, format!("{} cannot be a key, or be in one", a(it)))
            }
            Trap::NotCallable(it) => (Rule::TrapType, format!("{} cannot be called", a(it))),
            Trap::Arguments(native, values) => (
                Rule::TrapType,
                format!("this built-in takes {}, not {}", takes(native), self.types_of(values)),
            ),
            Trap::MapResult(it) => {
                (Rule::TrapType, format!("`map` on a string needs strings, but got {}", a(it)))
            }
            Trap::Flags(it) => {
                (Rule::TrapType, format!("the flags must be a string, not {}", a(it)))
            }

            Trap::TooFew(given, needed) => {
                (Rule::TrapIndex, format!("{needed} values are needed, not {given}"))
            }
            Trap::OutOfRange(index, length) => (
                Rule::TrapIndex,
                format!("the index {} is out of range for the length {length}", self.shown(index)),
            ),
            Trap::NoKey(key) => {
                (Rule::TrapIndex, format!("the dict has no key {}", self.shown(key)))
            }
            Trap::Gone => {
                (Rule::TrapIndex, "the next element has been deleted since the start".to_owned())
            }

            Trap::Missing(it) => (Rule::TrapCall, format!("there is no argument for {}", word(it))),
            Trap::Overloads { values, is_ambiguous, .. } => {
                let how_many = if is_ambiguous { "more than one" } else { "no" };
                (Rule::TrapCall, format!("{how_many} overload accepts {}", self.types_of(values)))
            }
            Trap::Count { counts, given, receivers } => {
                let [least, most, given] =
                    [*counts.start(), *counts.end(), given].map(|it| it - receivers);
                let counts =
                    if least == most { most.to_string() } else { format!("{least} to {most}") };
                let plural = if counts == "1" { "" } else { "s" };
                (
                    Rule::TrapCall,
                    format!("this built-in takes {counts} argument{plural}, not {given}"),
                )
            }

            Trap::ZeroDivisor => (Rule::TrapArithmetic, "division by zero".to_owned()),
            Trap::Power(0.0, _) => (Rule::TrapArithmetic, "zero has no negative power".to_owned()),
            Trap::Power(_, it) if it.is_nan() => {
                (Rule::TrapArithmetic, "the power is not real".to_owned())
            }
            Trap::Power(..) => (
                Rule::TrapArithmetic,
                "the power or an operand is too large for a `float`".to_owned(),
            ),
            Trap::NegativeShift => {
                (Rule::TrapArithmetic, "the count of a shift is negative".to_owned())
            }

            Trap::NoInt(it) => (Rule::TrapValue, format!("{} is not an integer", self.shown(it))),
            Trap::ZeroStep => (Rule::TrapValue, "the step is 0".to_owned()),
            Trap::EmptySeparator => (Rule::TrapValue, "the separator is empty".to_owned()),
            Trap::Conversion => {
                (Rule::TrapValue, "a `%` of the format starts no conversion".to_owned())
            }
            Trap::FormatCount(how) => {
                (Rule::TrapValue, format!("there are {how} values than conversions"))
            }
            Trap::FormatKind(kind, it) => (
                Rule::TrapValue,
                format!("the kind `{kind}` does not take {}, {}", self.shown(it), a(it)),
            ),
            Trap::Pattern(pattern, flaw) => {
                let kind =
                    if let Flaw::TooLarge = flaw { Rule::LimitRegexp } else { Rule::TrapValue };
                (kind, format!("the pattern {} cannot be used: {flaw}", quoted(pattern)))
            }
            Trap::Replacement(it) => (
                Rule::TrapValue,
                format!("the replacement {} has an unknown escape or group", quoted(it)),
            ),
        }
    }

    /// A value by its type, as in "an `int`".
    fn a_value(&self, value: Value) -> String {
        match self.type_of(value) {
            Type::Null => "`null`".to_owned(),
            Type::Int => "an `int`".to_owned(),
            it @ Type::Struct(_) => format!("a struct {}", quoted(self.type_name(it))),
            it => format!("a `{}`", self.type_name(it)),
        }
    }

    fn types_of(&self, values: &[Value]) -> String {
        self.type_list(values.iter().map(|value| self.type_of(*value)))
    }

    pub(super) fn type_list(&self, types: impl Iterator<Item = Type>) -> String {
        quoted(&format!("({})", types.map(|it| self.type_name(it)).collect::<Vec<_>>().join(", ")))
    }

    /// The start of a value's text, if that is cheap to make. It applies no rule.
    fn shown(&self, value: Value) -> String {
        let is_simple = |it: &Value| {
            matches!(it, Value::Null | Value::Bool(_) | Value::Int(_) | Value::Float(_))
        };
        let applied = self.applied.take();
        let text = match value {
            Value::BigInt(int) => self.heap.int(int).abridged(),
            Value::String(it) => {
                format!("{:?}", self.heap.str(it).chars().take(100).collect::<String>())
            }
            Value::Tuple(it) if self.elements(it).iter().all(is_simple) => {
                self.plain_text(value).unwrap_or_default()
            }
            _ if is_simple(&value) => self.plain_text(value).unwrap_or_default(),
            _ => "…".to_owned(),
        };
        self.applied.replace(applied);
        quoted(&text)
    }

    #[cold]
    pub fn in_parameter(&self, fault: Fault, function: &Function, parameter: Symbol) -> Fault {
        let (parameter, function) = (quoted(self.code.spelling(parameter)), quoted(&function.name));
        fault.help(format!("that is the type of the parameter {parameter} of {function}"))
    }

    /// The limit for a `what` that has no end.
    #[cold]
    pub fn endless(&self, what: &str) -> Fault {
        Fault::new(Rule::LimitCycle, format!("a value holds itself, so this {what} has no end"))
    }

    #[cold]
    pub fn runaway(&self, pattern: &str) -> Fault {
        Fault::new(
            Rule::LimitRegexp,
            format!("the pattern {} backtracks too much, or is too large", quoted(pattern)),
        )
        .help("look for a repeat within a repeat, or alternatives that match the same text")
    }

    #[cold]
    pub fn too_large(&self) -> Fault {
        Fault::out_of_memory(Rule::LimitMemory, self.limits.memory / 2)
            .help("one value, or one step, may take half of `--max-memory`")
    }
}

fn takes(native: Native) -> &'static str {
    match native {
        Native::Len => "a string or a container",
        Native::Iter => "`int`s",
        Native::ToInt => "a number, a bool or a string",
        Native::ToList => "a sequence or a string",
        Native::Fold => "a start, a sequence and a function",
        Native::Join => "a sequence and a string",
        Native::Split => "a string, and a string or a regexp",
        Native::Replace => "a string, a string or a regexp, a string and perhaps an `int`",
        Native::Keys | Native::Items => "a dict",
        Native::Map | Native::Each => "a function after its receiver",
        Native::Print | Native::Type | Native::ToStr | Native::Reverse => "any value",
    }
}
