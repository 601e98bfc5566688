//! The traps of the chapter "How a run ends", with a message for each of their causes.

use kit::{Fault, quoted};

use super::object::Place;
use super::state::Machine;
use super::value::{Type, Value};
use super::{hints, library};
use crate::book::Rule;
use crate::lower::code::Lookup;
use crate::lower::instr::{ClassId, Operator};
use crate::lower::symbol::Symbol;

fn type_name(kind: Type) -> &'static str {
    match kind {
        Type::Null => "null",
        Type::Integer => "an integer",
        Type::Float => "a float",
        Type::String => "a string",
        Type::Instance => "an instance",
        Type::Class => "a class",
        Type::Function => "a function",
        Type::Method => "a method",
        Type::Box => "a box",
        Type::Reference => "a reference",
    }
}

impl Machine<'_> {
    /// A value as a message names it.
    fn described(&self, value: Value) -> String {
        match value {
            Value::List(_) => "a list".to_owned(),
            Value::Tuple(_) => "a tuple".to_owned(),
            Value::Table(_) => "a table".to_owned(),
            Value::StringIterator(_) | Value::ListIterator(_) => "an iterator".to_owned(),
            Value::Instance(it) => {
                format!("an instance of {}", self.class_title(self.layout_of(it).class))
            }
            Value::Class(class) => format!("the class {}", self.class_title(class)),
            Value::Box(id) => {
                format!("the box {}", quoted(self.code.boxes[id.0].name.trim_end_matches('!')))
            }
            _ => type_name(value.type_of()).to_owned(),
        }
    }

    fn class_title(&self, ClassId(class): ClassId) -> String {
        quoted(&self.code.classes[class].name)
    }

    fn spelt(&self, name: Symbol) -> String {
        quoted(self.code.symbols.text(name))
    }

    #[cold]
    pub fn unknown_name(&self, lookup: &Lookup) -> Fault {
        Fault::new(Rule::TrapUnknownName, format!("unknown name {}", self.spelt(lookup.name)))
            .maybe_help(hints::unknown_name(self, lookup))
    }

    #[cold]
    pub fn unknown_member(&self, owner: Value, name: Symbol) -> Fault {
        let (described, spelt) = (self.described(owner), self.spelt(name));
        if library::is_left_out(owner, self.code.symbols.text(name)) {
            let message = format!("{spelt} of {described} is not supported");
            return Fault::new(Rule::TrapUnsupported, message).help(hints::UNSUPPORTED);
        }
        Fault::new(Rule::TrapUnknownMember, format!("{described} has no member {spelt}"))
            .maybe_help(hints::unknown_member(self, owner, name))
    }

    #[cold]
    pub fn no_method_in_base(&self, base: ClassId, name: Symbol) -> Fault {
        let message =
            format!("the base {} has no method {}", self.class_title(base), self.spelt(name));
        Fault::new(Rule::TrapUnknownMember, message).help(hints::SUPER_FIELD)
    }

    #[cold]
    pub fn no_hash(&self, value: Value) -> Fault {
        Fault::new(Rule::TrapUnknownMember, format!("{} has no `hash`", self.described(value)))
            .help(hints::no_hash(value))
    }

    /// `holder` is what has the name already.
    #[cold]
    pub fn redeclaration(&self, name: Symbol, holder: &str) -> Fault {
        let message = format!("{} is already declared in this {holder}", self.spelt(name));
        Fault::new(Rule::TrapRedeclaration, message).help(hints::redeclaration(holder))
    }

    #[cold]
    pub fn needs_number(&self, left: Value, operator: Operator, right: Value) -> Fault {
        let (x, y) = (self.described(left), self.described(right));
        Fault::new(
            Rule::TrapOperand,
            format!("`{operator}` has {x} on its left, but {y} on its right"),
        )
        .maybe_help(hints::needs_number(operator, right))
    }

    #[cold]
    pub fn needs_integers(&self, operator: Operator) -> Fault {
        Fault::new(Rule::TrapOperand, format!("`{operator}` takes no float")).help(hints::BITS)
    }

    #[cold]
    pub fn no_operator(&self, operand: Value, operator: Operator) -> Fault {
        let message = format!("{} has no operator `{operator}`", self.described(operand));
        Fault::new(Rule::TrapOperand, message).maybe_help(hints::no_operator(operand, operator))
    }

    #[cold]
    pub fn cannot_walk(&self, subject: Value, needed: &str) -> Fault {
        let message = format!("this iterator needs {needed}, not {}", self.described(subject));
        Fault::new(Rule::TrapOperand, message)
    }

    #[cold]
    pub fn division_by_zero(&self) -> Fault {
        Fault::new(Rule::TrapDivisionByZero, "division by zero".to_owned())
    }

    #[cold]
    pub fn not_callable(&self, called: Value) -> Fault {
        Fault::new(Rule::TrapNotCallable, format!("{} cannot be called", self.described(called)))
            .help(hints::not_callable(called))
    }

    #[cold]
    pub fn not_a_place(&self, found: Type) -> Fault {
        Fault::new(Rule::TrapNotAPlace, format!("this gives {}, and not a place", type_name(found)))
            .help(hints::PLACES)
    }

    #[cold]
    pub fn result_is_not_a_place(&self, result: Value) -> Fault {
        self.not_a_place(result.type_of()).help(hints::result_is_not_a_place(result))
    }

    #[cold]
    pub fn stale(&self, place: Place) -> Fault {
        let message = match place {
            Place::Element(list, position) => {
                let size = self.heap.elements(list).len();
                format!("this is element {position} of a list whose size is now {size}")
            }
            _ => "this is an entry that has been erased from its table".to_owned(),
        };
        Fault::new(Rule::TrapStaleElement, message)
    }

    #[cold]
    pub fn not_iterable(&self, owner: Value, name: Symbol) -> Fault {
        let message = format!(
            "a for-each calls {}, which {} does not have",
            self.spelt(name),
            self.described(owner)
        );
        Fault::new(Rule::TrapNotIterable, message).maybe_help(hints::not_iterable(owner))
    }

    #[cold]
    pub fn bad_result(&self, method: &str, needed: &str, result: Value) -> Fault {
        let size = result.sequence().map(|(_, it)| format!(" of {}", self.heap.elements(it).len()));
        let (gave, size) = (self.described(result), size.unwrap_or_default());
        let message = format!("`{method}` must give {needed}, but gave {gave}{size}");
        Fault::new(Rule::TrapBadResult, message).maybe_help(hints::bad_result(result))
    }

    #[cold]
    pub fn bad_base(&self, class: ClassId, base: Value) -> Fault {
        let (class, described) = (self.class_title(class), self.described(base));
        let message = match base {
            Value::Class(it) if !it.is_built_in() => {
                format!("{class} would be derived from itself")
            }
            _ => format!("a base of {class} is {described}, and not a class written in Smudge"),
        };
        Fault::new(Rule::TrapBase, message)
    }

    #[cold]
    pub fn no_base(&self, class: ClassId, number: Value) -> Fault {
        let message = match number {
            Value::Int(number) => format!("{} has no base {number}", self.class_title(class)),
            _ => format!("the number of a base is {}", self.described(number)),
        };
        Fault::new(Rule::TrapBase, message).help(hints::BASES)
    }

    #[cold]
    pub fn super_in_no_class(&self) -> Fault {
        Fault::new(Rule::TrapBase, "this `super` is in no class".to_owned())
    }

    #[cold]
    pub fn endless(&self) -> Fault {
        Fault::new(Rule::LimitDepth, "this value holds itself, so there is no end to it".to_owned())
    }
}
