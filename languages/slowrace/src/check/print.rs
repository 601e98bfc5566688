//! The text forms of types and of faults. Each fault is reported at the place that its rule names.

use std::fmt::{self, Display, Formatter};

use kit::{Error, Span, quoted};

use super::fault::Fault;
use super::typed::{Builtin, Type};
use crate::book::Rule;
use crate::syntax::tree::Infix;

impl Fault<'_> {
    /// The error for this violation of `rule`.
    pub fn report(self, rule: Rule) -> Error {
        let error = rule.broken(self.span(), self.message(rule));
        match self {
            Fault::Duplicate { first, .. } => error.label(first, "this is the first"),
            _ => error,
        }
    }

    fn span(self) -> Span {
        match self {
            Fault::NoMain => Span::default(),
            Fault::Duplicate { second: name, .. }
            | Fault::BuiltinName(name)
            | Fault::Unknown(name)
            | Fault::VoidCall(name)
            | Fault::Count(name, ..)
            | Fault::EndReachable(name)
            | Fault::NoField(name, _) => name.span,
            Fault::Misfit(value, _)
            | Fault::BuiltinArgument(_, value)
            | Fault::UnwantedValue(value)
            | Fault::Disagrees(value, _) => value.span,
            Fault::Operands(operator, ..) => operator.span,
            Fault::VoidType(token)
            | Fault::NotPlace(token)
            | Fault::Operand(token, _)
            | Fault::MissingValue(token, _)
            | Fault::NoElements(token, _) => token,
        }
    }

    fn message(self, rule: Rule) -> String {
        let subject = subject(rule);
        match self {
            Fault::NoMain => "the program has no `main`".to_owned(),
            Fault::Duplicate { second, .. } => {
                format!("there is already a {subject} {}", quoted(second.text))
            }
            Fault::BuiltinName(name) => format!("`{}` is a built-in function", name.text),
            Fault::Unknown(name) => format!("unknown {subject} {}", quoted(name.text)),
            Fault::VoidType(_) => "only the whole result type of a function can be `void`".into(),
            Fault::VoidCall(name) => format!("{} gives no value to use", quoted(name.text)),
            Fault::Misfit(value, wanted) => {
                format!("{subject} must be {}, but this is {}", shown(wanted), shown(value.ty))
            }
            Fault::NotPlace(_) => format!("{subject} must be a variable, an element or a field"),
            Fault::Operand(_, ty) => format!("{subject}, not {}", shown(ty)),
            Fault::Operands(operator, x, y) => {
                let (operator, (x, y)) = (operator.kind, (shown(x), shown(y)));
                format!("`{operator}` takes {}, not {x} and {y}", operands(operator))
            }
            Fault::Count(name, wanted, given) => {
                let plural = if wanted == 1 { "" } else { "s" };
                format!("{} takes {wanted} argument{plural}, not {given}", quoted(name.text))
            }
            Fault::BuiltinArgument(builtin, argument) => {
                format!("`{builtin}` takes {}, not {}", arguments(builtin), shown(argument.ty))
            }
            Fault::UnwantedValue(_) => "a `void` function cannot return a value".to_owned(),
            Fault::MissingValue(_, result) => {
                format!("this `return` needs a value of type {}", shown(result))
            }
            Fault::EndReachable(name) => {
                format!("{} can reach its end without returning a value", quoted(name.text))
            }
            Fault::Disagrees(element, before) => {
                format!(
                    "this element is {}, but those before are {}",
                    shown(element.ty),
                    shown(before)
                )
            }
            Fault::NoElements(_, Type::Array(_)) => {
                "this array is always empty, and its elements have no type".to_owned()
            }
            Fault::NoElements(_, ty) => format!("only an array can be indexed, not {}", shown(ty)),
            Fault::NoField(name, ty @ Type::Struct(_)) => {
                format!("{} has no field {}", shown(ty), quoted(name.text))
            }
            Fault::NoField(_, ty) => format!("only a struct has fields, not {}", shown(ty)),
        }
    }
}

/// What a rule is about, if it shares its kind of fault with other rules.
fn subject(rule: Rule) -> &'static str {
    match rule {
        Rule::ProgramMainDuplicate => "starting point",
        Rule::ProgramFunctionDuplicate | Rule::NameUnknownFunction => "function",
        Rule::ProgramStructDuplicate => "struct",
        Rule::ProgramFieldDuplicate => "field",
        Rule::ProgramParameterDuplicate => "parameter",
        Rule::NameUnknownVariable => "variable",
        Rule::NameUnknownStruct => "type",
        Rule::GrammarAssignPlace => "the left operand of `=`",
        Rule::GrammarIncrementPlace => "the operand of `++` or `--`",
        Rule::ExprAssignType => "the assigned value",
        Rule::StmtDeclareType => "the initialiser",
        Rule::StmtCondition => "a condition",
        Rule::FnArgumentType => "the argument",
        Rule::FnReturnType => "the returned value",
        Rule::ArraySizeType => "a size",
        Rule::ArrayIndexType => "an index",
        Rule::ExprIncrementType => "`++` and `--` take an `int`",
        Rule::OpOperandsNegate => "prefix `-` takes a number",
        Rule::OpOperandsNot => "`!` and `~` take a `bool` or an `int`",
        _ => "this",
    }
}

fn operands(operator: Infix) -> &'static str {
    match operator {
        Infix::Add => "two numbers or two strings",
        Infix::Subtract | Infix::Multiply | Infix::Divide | Infix::Order(_) => "two numbers",
        Infix::Remainder | Infix::BitAnd | Infix::BitOr => "two `int`s",
        Infix::And | Infix::Or => "two `bool`s",
        Infix::Equality(_) => "any two values",
    }
}

fn arguments(builtin: Builtin) -> &'static str {
    match builtin {
        Builtin::Print | Builtin::Println => "a number, a `bool` or a string",
        Builtin::Len => "a string or an array",
        Builtin::ToInt => "a string",
        Builtin::Sqrt => "a number",
        Builtin::Random => "two `int`s",
    }
}

/// A type as a message has it.
fn shown(ty: Type) -> String {
    quoted(&ty.to_string())
}

impl Display for Type<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Type::Int => f.write_str("int"),
            Type::Float => f.write_str("float"),
            Type::Bool => f.write_str("bool"),
            Type::String => f.write_str("string"),
            Type::Array(element) => write!(f, "array {element}"),
            Type::Struct(name) => f.write_str(name),
            Type::Unknown => f.write_str("?"),
            Type::Void => f.write_str("void"),
        }
    }
}

impl Display for Builtin {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let row = Builtin::ALL.into_iter().find(|(_, builtin)| builtin == self);
        f.write_str(row.map_or("", |(name, _)| name))
    }
}
