//! Advice for the usual slips with names and types, most of them habits from C++ and Java.
//!
//! A hint is made only for the one fault that is reported, and never decides whether there is one.

use kit::{Error, nearest, quoted};

use super::checker::Checker;
use super::fault::Fault;
use super::typed::{Builtin, Expr, ExprKind, Literal, Type};
use crate::book::Rule;
use crate::syntax::tree::Infix;

const NO_TEXT: &str = "nothing turns a value into a string: `print` each part on its own";
const NO_ROUNDING: &str = "nothing turns a `float` into an `int`";

impl<'a> Checker<'a, '_> {
    /// Adds what may help to mend a violation of `rule`.
    pub fn advise(&self, error: Error, rule: Rule, fault: Fault<'a>) -> Error {
        match fault {
            Fault::Unknown(name) => error.maybe_help(match rule {
                Rule::NameUnknownVariable => self.unknown_variable(name.text),
                Rule::NameUnknownFunction => self.unknown_function(name.text),
                _ => self.unknown_struct(name.text),
            }),
            Fault::NoField(name, owner) => error.maybe_help(self.no_field(name.text, owner)),
            Fault::Misfit(value, wanted) => error.maybe_help(misfit(rule, value, wanted)),
            Fault::Count(name, ..) | Fault::VoidCall(name) => match self.functions.get(name.text) {
                Some(function) => error.label(function.name.span, "it is declared here"),
                None => error.maybe_help(misused_builtin(name.text, fault)),
            },
            _ => error.maybe_help(fixed_advice(rule, fault)),
        }
    }

    fn unknown_variable(&self, name: &str) -> Option<String> {
        let shown = quoted(name);
        if self.scope.has_declared(name) {
            return Some(format!(
                "the scope of {shown} has ended: declare it before its block or loop"
            ));
        }
        if self.functions.contains_key(name) || Builtin::named(name).is_some() {
            return Some(format!("{shown} is a function, which can only be called"));
        }
        if self.structs.contains_key(name) {
            return Some(format!("{shown} is a struct: declare a variable of that type"));
        }
        if self.field_names.contains(name) {
            return Some(format!("{shown} is a field, which follows a struct and a `.`"));
        }
        let advice = match name {
            "break" => "there is no `break`: put a flag in the loop's condition, or `return`",
            "continue" => "there is no `continue`: put the rest of the block in an `if`",
            "null" | "nullptr" | "NULL" | "nil" | "None" => {
                "there is no null: mark the end of a list with a `bool` field"
            }
            _ => return did_you_mean(name, self.scope.names().chain(["true", "false"])),
        };
        Some(advice.to_owned())
    }

    fn unknown_function(&self, name: &str) -> Option<String> {
        let shown = quoted(name);
        if self.structs.contains_key(name) {
            return Some(format!(
                "there are no constructors: a variable of type {shown} starts as one"
            ));
        }
        if self.scope.find(name).is_some() {
            return Some(format!("{shown} is a variable, which cannot be called"));
        }
        let advice = match name {
            "length" | "size" | "strlen" => "`len` gives the length of a string or an array",
            "to_string" | "str" => NO_TEXT,
            "printf" | "puts" => "write with `print` or `println`",
            _ => {
                let builtins = Builtin::ALL.map(|(name, _)| name);
                return did_you_mean(name, self.functions.keys().copied().chain(builtins));
            }
        };
        Some(advice.to_owned())
    }

    fn unknown_struct(&self, name: &str) -> Option<String> {
        let advice = match name {
            "double" => "a `float` is a double",
            "long" | "short" | "unsigned" | "byte" => "an `int` holds any integer",
            "boolean" => "the type is called `bool`",
            "char" | "str" => "text has the type `string`",
            "auto" | "var" | "let" => "a declaration always gives the type, as in `int n = 1;`",
            _ => {
                let built_in = ["int", "float", "bool", "string"];
                return did_you_mean(name, self.structs.keys().copied().chain(built_in));
            }
        };
        Some(advice.to_owned())
    }

    fn no_field(&self, name: &str, owner: Type) -> Option<String> {
        match (owner, name) {
            (Type::Struct(of), _) => did_you_mean(name, self.structs[of].fields.keys().copied()),
            (Type::Array(_) | Type::String, "length" | "size" | "len" | "count") => {
                Some("write `len(a)` for the length of `a`".to_owned())
            }
            (Type::Array(Type::Struct(_)), _) => Some("pick an element first: `a[i].f`".to_owned()),
            _ => None,
        }
    }
}

fn did_you_mean<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    Some(format!("did you mean `{}`?", nearest(name, candidates)?))
}

fn misfit(rule: Rule, value: &Expr, wanted: Type) -> Option<String> {
    let advice = match (&value.kind, value.ty, wanted) {
        (ExprKind::Assign(..), ..) if rule == Rule::StmtCondition => {
            "`=` assigns, and `==` compares"
        }
        (ExprKind::Literal(Literal::Int(digits)), _, Type::Float) => {
            let float = quoted(&format!("{digits}.0"));
            return Some(format!("an `int` is not converted: write {float}"));
        }
        (_, Type::Int, Type::Float) => "an `int` is not converted: multiply it by `1.0`",
        (_, Type::Float, Type::Int) => NO_ROUNDING,
        (_, Type::Int | Type::Float, Type::Bool) => "a number is not a `bool`: write `n != 0`",
        (_, Type::String, Type::Int) => "`to_int` reads an integer from a string",
        (_, Type::Int | Type::Float | Type::Bool, Type::String) => NO_TEXT,
        (ExprKind::Array(_), Type::Array(Type::Int), Type::Array(Type::Float)) => {
            "an `int` is not converted: write each element with a point, as in `[1.0, 2.0]`"
        }
        _ => return None,
    };
    Some(advice.to_owned())
}

fn misused_builtin(name: &str, fault: Fault) -> Option<&'static str> {
    match (Builtin::named(name)?, fault) {
        (Builtin::Println, Fault::Count(_, _, 0)) => Some("`println(\"\")` ends a line"),
        (Builtin::Print | Builtin::Println, Fault::Count(_, _, 2..)) => {
            Some("`print` each value on its own")
        }
        (Builtin::Random, _) => Some("`random(min, max)` is at least `min` and less than `max`"),
        _ => None,
    }
}

/// Advice that needs to know nothing but the fault.
fn fixed_advice(rule: Rule, fault: Fault) -> Option<&'static str> {
    Some(match fault {
        Fault::NoMain => "a run starts in `main(int argc, array string argv[]) { … }`",
        Fault::Duplicate { .. } if rule == Rule::ProgramFunctionDuplicate => {
            "there is no overloading: give each function a name of its own"
        }
        Fault::BuiltinName(_) => "give your function another name",
        Fault::NotPlace(_) if rule == Rule::GrammarAssignPlace => "to compare, write `==`",
        Fault::Operand(_, Type::Float) if rule == Rule::ExprIncrementType => "write `x = x + 1`",
        Fault::Operands(operator, x, y) => return operands(operator.kind, x, y),
        Fault::BuiltinArgument(builtin, argument) => match (builtin, argument.ty) {
            (Builtin::Print | Builtin::Println, Type::Array(_)) => "print its elements in a loop",
            (Builtin::Print | Builtin::Println, _) => "print its fields one by one",
            (Builtin::ToInt, Type::Float) => NO_ROUNDING,
            _ => return None,
        },
        Fault::UnwantedValue(_) => "give the function a result type in place of `void`",
        Fault::EndReachable(_) => {
            "end it with a `return`: an `if` will do only with an `else`, and a loop only on `true`"
        }
        Fault::Disagrees(element, before) if element.ty.is_number() && before.is_number() => {
            "an `int` is not converted: write each element with a point, as in `[1.0, 2.5]`"
        }
        Fault::NoElements(_, Type::String) => "keep the characters in an `array string` instead",
        _ => return None,
    })
}

fn operands(operator: Infix, x: Type, y: Type) -> Option<&'static str> {
    Some(match (operator, x, y) {
        (Infix::Add, Type::String, _) | (Infix::Add, _, Type::String) => NO_TEXT,
        (Infix::BitAnd | Infix::BitOr, Type::Bool, Type::Bool) => "`bool`s take `&&` and `||`",
        (Infix::BitAnd | Infix::BitOr, Type::Int, Type::Bool)
        | (Infix::BitAnd | Infix::BitOr, Type::Bool, Type::Int) => {
            "a comparison binds more tightly than `&` and `|`: write `(x & 1) == 0`"
        }
        (Infix::Order(_), Type::Bool, Type::Int | Type::Float) => {
            "comparisons do not chain: write `x < y && y < z`"
        }
        (Infix::Order(_), Type::String, Type::String) => "strings have only `==` and `!=`",
        (Infix::And | Infix::Or, Type::Int, _) | (Infix::And | Infix::Or, _, Type::Int) => {
            "a number is not a `bool`: write `n != 0`"
        }
        _ => return None,
    })
}
