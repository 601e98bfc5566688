//! A syntax tree as a program that does the same, with each operation in brackets.

use std::fmt::{self, Display, Formatter};

use kit::syntax::Commas;
use kit::with_stack;

use super::tree::{
    Argument, Binary, Branch, Clause, Control, Expr, ExprKind, Generator, INFIXES, Import, Infix,
    Item, Lazy, Link, Literal, Name, PREFIXES, Parameter, Path, Pattern, Prefix, Statement,
    StatementKind, Target, Tested,
};

/// The lines of a file.
pub fn file(statements: &[Statement]) -> String {
    let mut text = String::new();
    block(&mut text, statements, 0);
    text
}

fn block(text: &mut String, statements: &[Statement], indent: usize) {
    for statement in statements {
        with_stack(|| lines(text, statement, indent));
    }
}

fn lines(text: &mut String, statement: &Statement, indent: usize) {
    let mut head = |deeper: usize, head: &str, body: &[Statement]| {
        text.extend([&" ".repeat(indent + deeper), head, "\n"]);
        block(text, body, indent + deeper + 4);
    };
    match &statement.kind {
        StatementKind::Control(control) => {
            let (first, body) = head_and_body(control);
            head(0, &first, body);
            if let Control::If(branches, otherwise) = &**control {
                for Branch { condition, body } in &branches[1..] {
                    head(0, &format!("else if {}", joined(condition, "; ")), body);
                }
                otherwise.iter().for_each(|body| head(0, "else", body));
            }
        }
        StatementKind::Match(subject, cases) => {
            head(0, &format!("match {subject}"), &[]);
            for case in cases {
                let guard = case.guard.as_ref().map(|guard| joined(guard, "; "));
                head(4, &format!("{}{} !-", case.pattern, after(" :? ", &guard)), &case.body);
            }
        }
        StatementKind::Func(func) => {
            let receiver = func.receiver.iter().map(|(name, path)| format!("{name}:{path} "));
            let receiver: String = receiver.collect();
            head(
                0,
                &format!("func {receiver}{}({})", func.name, Commas(&func.parameters)),
                &func.body,
            );
        }
        StatementKind::Struct(it) => {
            let fields =
                it.fields.iter().map(|(name, path)| format!(" {name}{}", after(":", path)));
            head(
                0,
                &format!("struct {}({}){}", it.name, Commas(&it.parents), joined(fields, ",")),
                &[],
            );
        }
        _ => {
            let line = statement.to_string();
            let would_be_tall = line.ends_with("= list") || line.ends_with("= dict");
            head(0, &(line + if would_be_tall { ";" } else { "" }), &[]);
        }
    }
}

fn head_and_body(control: &Control) -> (String, &[Statement]) {
    match control {
        Control::If(branches, _) => {
            (format!("if {}", joined(&branches[0].condition, "; ")), &branches[0].body)
        }
        Control::While(it) => (format!("while {}", joined(&it.condition, "; ")), &it.body),
        Control::Count { first, condition, step, body } => {
            (format!("for {}; {condition}; {}", Commas(first), Commas(step)), body)
        }
        Control::Each(generator, body) => (format!("for {generator}"), body),
    }
}

fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

fn pairs(pairs: &[(impl Display, impl Display)]) -> String {
    joined(pairs.iter().map(|(key, value)| format!("{key}: {value}")), ", ")
}

/// A part that may be left out, after its symbol.
fn after(symbol: &str, part: &Option<impl Display>) -> String {
    part.as_ref().map(|part| format!("{symbol}{part}")).unwrap_or_default()
}

/// Implements `Display` for a node by an expression that gives its text.
macro_rules! shown {
    ($($node:ty: $it:ident => $text:expr;)*) => {$(
        impl Display for $node {
            fn fmt(&self, f: &mut Formatter) -> fmt::Result {
                let $it = self;
                f.write_str(&with_stack(|| $text))
            }
        }
    )*};
}

shown! {
    Name: name => name.text.clone();
    Path: path => joined([&path.first].into_iter().chain(&path.rest), ".");
    Prefix: operator => joined(PREFIXES.iter().filter(|it| it.1 == *operator).map(|it| it.0), "");
    Binary: operator => symbol(Infix::Binary(*operator));
    Lazy: operator => symbol(Infix::Lazy(*operator));
    Generator: it => format!("{} <- {}", Commas(&it.names), it.source);
    Argument: it => format!("{}{}", joined(it.name.iter().map(|it| format!("{it}=")), ""), it.value);
    Parameter: it => parameter(it);
    Statement: it => statement(it);
    Target: it => target(it);
    Expr: it => expression(it);
    Clause: it => clause(it);
    Tested: it => tested(it);
    Literal: it => literal(it);
    Pattern: it => pattern(it);
}

fn symbol(operator: Infix) -> String {
    INFIXES.iter().filter(|it| it.2 == operator).map(|it| it.0).collect()
}

fn parameter(Parameter { name, written_type, default, is_variadic }: &Parameter) -> String {
    let dots = if *is_variadic { "..." } else { "" };
    format!("{name}{}{}{dots}", after(":", written_type), after(" = ", default))
}

/// A statement on one line.
fn statement(statement: &Statement) -> String {
    match &statement.kind {
        StatementKind::Expr(expr) => expr.to_string(),
        StatementKind::Assign(targets, values) => {
            format!("{} = {}", Commas(targets), Commas(values))
        }
        StatementKind::Compound(target, operator, value) => format!("{target} {operator}= {value}"),
        StatementKind::Return(result) => format!("return{}", after(" ", result)),
        StatementKind::Break => "break".to_owned(),
        StatementKind::Continue => "continue".to_owned(),
        StatementKind::Control(control) => match head_and_body(control) {
            (head, []) => head,
            (head, body) => format!("{head} /: {}", joined(body, "; ")),
        },
        StatementKind::Import(Import { path, takes_all: true, .. }) => format!("import {path} > *"),
        StatementKind::Import(Import { path, members, .. }) => {
            let names = members.iter().map(|(name, alias)| format!("{name}{}", after(" ", alias)));
            let names = Some(joined(names, ", ")).filter(|names| !names.is_empty());
            format!("import {path}{}", after(" > ", &names))
        }
        StatementKind::Match(..) | StatementKind::Func(_) | StatementKind::Struct(_) => {
            unreachable!("it only starts a line")
        }
    }
}

fn target(target: &Target) -> String {
    match target {
        Target::Name(name) => name.to_string(),
        Target::Declared(name, path) => format!("{name}:{path}"),
        Target::Element(container, key) => format!("{container}[{key}]"),
        Target::Field(owner, name) => format!("{owner}.{name}"),
    }
}

fn expression(expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Literal(literal) => literal.to_string(),
        ExprKind::Regexp(regexp) => regexp.written.clone(),
        ExprKind::Template(_, written) => format!("(~{written})"),
        ExprKind::Name(name) => name.to_string(),
        ExprKind::Prefix(operator, operand) => format!("({operator}{operand})"),
        ExprKind::Chain(operand, links) => {
            let texts: Vec<(bool, String)> = links.iter().map(|(it, _)| link(it)).collect();
            let opening = "(".repeat(texts.iter().filter(|(is_infix, _)| *is_infix).count());
            format!("{opening}{operand}{}", joined(texts.iter().map(|(_, text)| text), ""))
        }
        ExprKind::Choice(parts) => format!("({} ? {} : {})", parts[0], parts[1], parts[2]),
        ExprKind::Lambda(parameters, body) => format!("(({}) -> {body})", Commas(parameters)),
        ExprKind::Brackets(statements) => format!("({})", joined(statements, "; ")),
        ExprKind::Tuple(items) if items.len() == 1 => format!("({},)", items[0]),
        ExprKind::Tuple(items) => format!("({})", Commas(items)),
        ExprKind::List(items) => format!("[{}]", Commas(items)),
        ExprKind::Dict(entries) => format!("{{{}}}", pairs(entries)),
        ExprKind::Range(bounds) => format!("[{} .. {}]", bounds[0], bounds[1]),
        ExprKind::Comprehension(element, clauses) => {
            format!("[{element}; {}]", joined(clauses, "; "))
        }
        ExprKind::Instance(path, fields) => format!("{path}{{{}}}", pairs(fields)),
    }
}

/// Whether a link is infix, so that it closes a bracket, and its text.
fn link(link: &Link) -> (bool, String) {
    match link {
        Link::Binary(operator, right) => (true, format!(" {operator} {right})")),
        Link::Lazy(operator, right) => (true, format!(" {operator} {right})")),
        Link::Test(tested) => (true, format!(" :: {tested})")),
        Link::Call(arguments) => (false, format!("({})", Commas(arguments))),
        Link::Method(name, arguments) => (false, format!(".{name}({})", Commas(arguments))),
        Link::Field(name) => (false, format!(".{name}")),
        Link::Index(index) => (false, format!("[{index}]")),
        Link::Slice(from, to) => (false, format!("[{}:{}]", after("", from), after("", to))),
    }
}

fn clause(clause: &Clause) -> String {
    match clause {
        Clause::Generator(generator) => generator.to_string(),
        Clause::Assignment(assignment) => assignment.to_string(),
        Clause::Guard(guard) => guard.to_string(),
    }
}

fn tested(tested: &Tested) -> String {
    match tested {
        Tested::Null => "null".to_owned(),
        Tested::Struct => "struct".to_owned(),
        Tested::Type(path) => path.to_string(),
    }
}

fn literal(literal: &Literal) -> String {
    match literal {
        Literal::Null => "null".to_owned(),
        Literal::Bool(bool) => bool.to_string(),
        Literal::Int(int) => int.to_string(),
        Literal::Float(float) if float.is_infinite() => {
            format!("{}{}.0", float.signum(), "0".repeat(f64::MAX_10_EXP as usize + 1))
        }
        Literal::Float(float) if float.fract() == 0.0 => format!("{float}.0"),
        Literal::Float(float) => float.to_string(),
        Literal::String(text) => {
            let escapes = [("\\", "\\\\"), ("'", "\\'"), ("\n", "\\n"), ("\r", "\\r")];
            format!("'{}'", escapes.iter().fold(text.clone(), |text, it| text.replace(it.0, it.1)))
        }
    }
}

fn pattern(pattern: &Pattern) -> String {
    fn items<T>(items: &[Item<T>], part: fn(&T) -> String) -> String {
        let item = |item: &Item<T>| match item {
            Item::Part(it) => part(it),
            Item::Optional => "?".to_owned(),
            Item::Star => "*".to_owned(),
        };
        joined(items.iter().map(item), ", ")
    }
    match pattern {
        Pattern::Literal(literal) => literal.to_string(),
        Pattern::Regexp(regexp) => regexp.written.clone(),
        Pattern::Name(name) => name.to_string(),
        Pattern::Typed(name, tested) => format!("{}::{tested}", after("", name)),
        Pattern::Alternatives(alternatives) => joined(alternatives, " | "),
        Pattern::List(parts) => format!("[{}]", items(parts, Pattern::to_string)),
        Pattern::Tuple(parts) => format!("({})", items(parts, Pattern::to_string)),
        Pattern::Dict(parts) => format!("{{{}}}", items(parts, |(key, it)| format!("{key}: {it}"))),
        Pattern::Struct(path, fields) => format!("{path}{{{}}}", pairs(fields)),
    }
}
