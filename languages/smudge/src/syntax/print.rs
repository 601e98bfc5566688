//! The text form of the syntax tree, for `--emit ast`: a program in a uniform layout, with each
//! operation in round brackets.

use std::fmt::{self, Display, Formatter};

use kit::syntax::{Commas, braced};
use kit::with_stack;

use super::tree::{
    Class, Clause, Declaration, Expr, ExprKind, File, For, Function, Lazy, Literal, Operator,
    Simple, Statement, StatementKind, Variable,
};

impl Display for File<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        for import in &self.imports {
            writeln!(f, "import {} = {};", import.path.text, import.label.text)?;
        }
        for each in &self.declarations {
            declaration(f, each, 0)?;
            writeln!(f)?;
        }
        Ok(())
    }
}

fn declaration(f: &mut Formatter, it: &Declaration, indent: usize) -> fmt::Result {
    match it {
        Declaration::Variable(variable) => write!(f, "var {variable};"),
        Declaration::Function(Function { name, parameters, variadic, body }) => {
            let fixed = parameters.iter().map(Variable::to_string);
            let all: Vec<_> = fixed.chain(variadic.map(|it| format!("{}...", it.text))).collect();
            write!(f, "func {}({}) ", name.text, Commas(&all))?;
            statement(f, body, indent)
        }
        Declaration::Class(Class { name, bases, members }) => {
            write!(f, "class {}({}) ", name.text, Commas(bases))?;
            braced(f, members, indent, declaration)
        }
    }
}

fn statement(f: &mut Formatter, it: &&Statement, indent: usize) -> fmt::Result {
    let headed = |f: &mut Formatter, head: String, body| {
        write!(f, "{head} ")?;
        with_stack(|| statement(f, &body, indent))
    };
    match it.kind {
        StatementKind::Simple(simple) => write!(f, "{simple};"),
        StatementKind::Block(statements) => braced(f, statements, indent, statement),
        StatementKind::Return(value) => write!(f, "return{};", after(" ", value)),
        StatementKind::Break => f.write_str("break;"),
        StatementKind::Continue => f.write_str("continue;"),
        StatementKind::If { condition, then, otherwise } => {
            headed(f, format!("if ({condition})"), then)?;
            otherwise.map_or(Ok(()), |otherwise| headed(f, " else".into(), otherwise))
        }
        StatementKind::While { condition, body } => headed(f, format!("while ({condition})"), body),
        StatementKind::Do { body, condition } => {
            headed(f, "do".into(), body)?;
            write!(f, " while ({condition});")
        }
        StatementKind::For(&For { init, condition, steps, body }) => {
            let steps = after(" ", (!steps.is_empty()).then_some(Commas(steps)));
            headed(f, format!("for ({init};{};{steps})", after(" ", condition)), body)
        }
        StatementKind::ForEach { variable, subject, body } => {
            headed(f, format!("for ({} : {subject})", variable.text), body)
        }
        StatementKind::Switch { value, clauses } => {
            write!(f, "switch ({value}) ")?;
            braced(f, clauses, indent, clause)
        }
    }
}

fn clause(f: &mut Formatter, it: &Clause, indent: usize) -> fmt::Result {
    match it.case {
        Some(case) => write!(f, "case {case}:")?,
        None => f.write_str("default:")?,
    }
    it.statements.iter().try_for_each(|each| {
        f.write_str(" ")?;
        statement(f, each, indent)
    })
}

/// An optional part, with what comes before it if it is there.
fn after(lead: &str, part: Option<impl Display>) -> String {
    part.map(|part| format!("{lead}{part}")).unwrap_or_default()
}

impl Display for Simple<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Simple::Variables(variables) => write!(f, "var {}", Commas(variables)),
            Simple::Expressions(expressions) => Commas(expressions).fmt(f),
        }
    }
}

impl Display for Variable<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(self.name.text)?;
        self.initialiser.map_or(Ok(()), |value| write!(f, " = {value}"))
    }
}

impl Display for Expr<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        with_stack(|| match self.kind {
            ExprKind::Literal(literal) => literal.fmt(f),
            ExprKind::Name(name) => f.write_str(name.text),
            ExprKind::This => f.write_str("this"),
            ExprKind::Box => f.write_str("box"),
            ExprKind::Class => f.write_str("class"),
            ExprKind::Var(variable) => write!(f, "(var {variable})"),
            ExprKind::List(parts) => write!(f, "[{}]", Commas(parts)),
            ExprKind::Tuple(parts) => write!(f, "({})", Commas(parts)),
            ExprKind::IsNull(operand) => write!(f, "null({})", after("", operand)),
            ExprKind::Ref(place) => write!(f, "ref({place})"),
            ExprKind::Super(base, name) => write!(f, "super({}).{}", after("", base), name.text),
            ExprKind::Member(Expr { kind: ExprKind::Literal(literal), .. }, name) => {
                write!(f, "({literal}).{}", name.text)
            }
            ExprKind::Member(owner, name) => write!(f, "{owner}.{}", name.text),
            ExprKind::Call(callee, arguments) => write!(f, "{callee}({})", Commas(arguments)),
            ExprKind::Subscript(owner, arguments) => write!(f, "{owner}[{}]", Commas(arguments)),
            ExprKind::Unary(operator, a) => write!(f, "({operator}{a})"),
            ExprKind::Not(a) => write!(f, "(!{a})"),
            ExprKind::Prefix(operator, a) => write!(f, "({operator}{operator}{a})"),
            ExprKind::Postfix(operator, a) => write!(f, "({a}{operator}{operator})"),
            ExprKind::Binary(operator, a, b) => write!(f, "({a} {operator} {b})"),
            ExprKind::Lazy(operator, a, b) => write!(f, "({a} {operator} {b})"),
            ExprKind::Conditional(condition, a, b) => write!(f, "({condition} ? {a} : {b})"),
            ExprKind::Assign(operator, a, b) => write!(f, "({a} {}= {b})", after("", operator)),
        })
    }
}

impl Display for Literal<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match *self {
            Literal::Null => f.write_str("null"),
            Literal::Truth(truth) => truth.fmt(f),
            Literal::Int(int) => int.fmt(f),
            Literal::Float(f64::INFINITY) => f.write_str("1.0e999"),
            Literal::Float(float) => match format!("{float:?}") {
                text if text.contains('.') => f.write_str(&text),
                text => f.write_str(&text.replace('e', ".0e")),
            },
            Literal::String(bytes) => write!(f, "\"{}\"", bytes.escape_ascii()),
        }
    }
}

impl Display for Operator {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(self.symbol())
    }
}

impl Display for Lazy {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(match self {
            Lazy::And => "&&",
            Lazy::Or => "||",
            Lazy::Elvis => "?:",
        })
    }
}
