//! A syntax tree as a program that means the same, with each operation in brackets.

use std::fmt::{self, Display, Formatter};

use kit::syntax::{Commas, braced};
use kit::with_stack;

use super::operator::Prefix;
use super::tree::{
    Body, Bracket, Constant, Entry, Expr, Exprs, Form, Function, FunctionBody, Parameter, Unit,
};
use super::word::keyword_before;

/// Each expression of the main unit starts a line.
pub fn program(unit: Unit) -> String {
    unit.expressions.iter().map(|&expression| format!("{}\n", At(expression, 0))).collect()
}

/// A part of the tree, on a line that is indented so far.
#[derive(Clone, Copy)]
struct At<T>(T, usize);

impl Display for At<Expr<'_>> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        with_stack(|| form(f, self.0.form, self.1))
    }
}

fn form(f: &mut Formatter, form: Form, indent: usize) -> fmt::Result {
    let (at, all, body) = (|it| At(it, indent), |it| At(it, indent), |it| At(it, indent));
    match form {
        Form::Constant(constant) => write!(f, "{constant}"),
        Form::String(bytes) => write!(f, "\"{}\"", Escaped(bytes)),
        Form::Format(bytes, rest) => write!(f, "($\"{}\" {})", Escaped(bytes), all(rest)),
        Form::Name(name) if keyword_before(name).is_some() => write!(f, "({name})"),
        Form::Name(name) => f.write_str(name),
        Form::Outer(name) => write!(f, "(#{name})"),
        Form::Var(name) => write!(f, "(var: {name})"),
        Form::Global(names) => write!(f, "(global: {})", Commas(names)),
        Form::Prefix(prefix, operand) => write!(f, "({} {})", word(prefix.spelling()), at(operand)),
        Form::Infix(infix, left, right) => {
            write!(f, "({} {} {})", at(left), word(infix.spelling()), at(right))
        }
        Form::Postfix(way, place) => {
            write!(f, "({}{})", at(place), Prefix::Increment(way).spelling())
        }
        Form::Copy(operand) => write!(f, "({}!!)", at(operand)),
        Form::Range(a, b, None) => write!(f, "({}..{})", at(a), at(b)),
        Form::Range(a, b, Some(step)) => write!(f, "({}..{}..{})", at(a), at(b), at(step)),
        Form::List(elements) => write!(f, "$({})", all(elements)),
        Form::Set(elements) => write!(f, "defset $({})", all(elements)),
        Form::Entries(entries) => write!(f, "{}", At(entries, indent)),
        Form::Bracket(container, bracket) => write!(f, "{}{}", at(container), At(bracket, indent)),
        Form::Field(object, name) => write!(f, "({}.{name})", at(object)),
        Form::Unit(unit) => write!(f, "({})", At(unit, indent)),
        Form::Box(unit) => write!(f, "(defbox {})", At(unit, indent)),
        Form::Function(function) => write!(f, "({})", At(function, indent)),
        Form::Call(callee, rest) => write!(f, "{}({})", at(callee), all(rest)),
        Form::Method(first, name, rest) => write!(f, "{}.{name}({})", at(first), all(rest)),
        Form::Class(name, entries) => write!(f, "(class: {name} {})", At(entries, indent)),
        Form::New(model, rest) => match model.form {
            Form::Name(name) => write!(f, "(new: {name}({}))", all(rest)),
            _ => write!(f, "(new: ({}))", at(model)),
        },
        Form::Static(class, name, rest) => write!(f, "{class}@{name}({})", all(rest)),
        Form::Conditional(test, yes, None) => write!(f, "({} ? {})", at(test), body(yes)),
        Form::Conditional(test, yes, Some(no)) => {
            write!(f, "({} ? {} : {})", at(test), body(yes), body(no))
        }
        Form::While(test, round) => write!(f, "(while ({}) {})", at(test), body(round)),
        Form::Foreach(name, list, round) => {
            write!(f, "(for ({name}, {}) {})", at(list), body(round))
        }
        Form::For([start, test, step], round) => {
            write!(f, "(for ({}, {}, {}) {})", at(start), at(test), at(step), body(round))
        }
        Form::Try(tried, catch) => {
            write!(f, "(try {} catch: {} {})", body(tried), catch.name, body(catch.body))
        }
    }
}

fn word(spelling: &str) -> String {
    format!("{spelling}{}", keyword_before(spelling).unwrap_or_default())
}

impl Display for At<Exprs<'_>> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        Commas(&Vec::from_iter(self.0.iter().map(|&each| At(each, self.1)))).fmt(f)
    }
}

impl Display for At<&[Entry<'_>]> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let entry = |it: &Entry| format!("\"{}\" => {}", Escaped(it.key), At(it.value, self.1));
        write!(f, "@({})", Commas(&Vec::from_iter(self.0.iter().map(entry))))
    }
}

impl Display for At<Bracket<'_>> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let (mark, inside) = match self.0 {
            Bracket::Append => return f.write_str("[]"),
            Bracket::Clear => return f.write_str("[~]"),
            Bracket::Index(inside) => ("", inside),
            Bracket::Insert(inside) => ("->", inside),
            Bracket::Remove(inside) => ("~", inside),
            Bracket::Visit(inside) => ("do: ", inside),
        };
        write!(f, "[{mark}{}]", At(inside, self.1))
    }
}

impl Display for At<Unit<'_>> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(if self.0.is_weak { "-> " } else { "" })?;
        braced(f, self.0.expressions, self.1, |f, &each, indent| At(each, indent).fmt(f))
    }
}

impl Display for At<Body<'_>> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self.0.expression.form {
            Form::Unit(unit) => At(unit, self.1).fmt(f),
            _ => At(self.0.expression, self.1).fmt(f),
        }
    }
}

impl Display for At<&Function<'_>> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let At(function, indent) = *self;
        let parameter = |parameter: &Parameter| match *parameter {
            Parameter::Argument(name, None) => name.to_owned(),
            Parameter::Argument(name, Some(default)) => {
                format!("{name} => {}", At(default, indent))
            }
            Parameter::Capture(name) => format!("%{name}"),
        };
        f.write_str(if function.is_lambda { "@: " } else { "func: " })?;
        match function.parameters {
            [] => f.write_str("()")?,
            all => Commas(&Vec::from_iter(all.iter().map(parameter))).fmt(f)?,
        }
        // The `;` keeps a body from continuing the last parameter.
        match function.body {
            FunctionBody::Plain(body) => write!(f, "; {}", At(body, indent)),
            FunctionBody::Short(result) => write!(f, " -> {}", At(result, indent)),
            FunctionBody::Sequence(all) => write!(f, " -> {}", At(all, indent)),
        }
    }
}

impl Display for Constant {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match *self {
            Constant::Nil => f.write_str("nil"),
            Constant::Int(int) => int.fmt(f),
            Constant::Float(float) if float.is_infinite() => write!(f, "{}0.0", f64::MAX),
            Constant::Float(float) if float.fract() == 0.0 => write!(f, "{float}.0"),
            Constant::Float(float) => float.fmt(f),
            Constant::Boolean(boolean) => boolean.fmt(f),
            Constant::Character(b'\'') => f.write_str("'\\''"),
            Constant::Character(byte) => write!(f, "'{}'", Escaped(&[byte])),
        }
    }
}

/// Bytes as they are written between quotes.
pub struct Escaped<'a>(pub &'a [u8]);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        String::from_utf8_lossy(self.0).chars().try_for_each(|character| match character {
            '"' | '\\' | '\0' | '\t' | '\n' | '\r' => character.escape_debug().fmt(f),
            other => other.fmt(f),
        })
    }
}
