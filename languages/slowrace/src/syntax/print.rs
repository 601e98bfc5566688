//! The text form of the syntax tree, for messages and for `--emit`.

use std::fmt::{self, Display, Formatter};

use kit::syntax::{Commas, braced};
use kit::with_stack;

use super::tree::{
    Block, Brackets, Branch, Declaration, Declarator, Direction, Equality, Expr, ExprKind, For,
    Function, If, Increment, Infix, Literal, Main, Order, Place, Prefix, Program, Statement,
    Struct, Type,
};

/// The program in a uniform layout, with each operation in round brackets.
pub fn program(program: &Program) -> String {
    let structs = program.structs.iter().map(|it| (it.name.span.start, it.to_string()));
    let functions = program.functions.iter().map(|it| (it.name.span.start, it.to_string()));
    let mains = program.mains.iter().map(|it| (it.keyword.span.start, it.to_string()));
    let mut declarations: Vec<_> = structs.chain(functions).chain(mains).collect();
    declarations.sort();
    declarations.into_iter().map(|(_, text)| text + "\n").collect()
}

impl Display for Struct<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "struct {} {{", self.name.text)?;
        for field in &self.fields {
            writeln!(f, "    {field};")?;
        }
        f.write_str("}")
    }
}

impl Display for Function<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "func {} {}({}) ", self.result, self.name.text, Commas(&self.parameters))?;
        block(f, &self.body, 0)
    }
}

impl Display for Main<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "main(int {}, array string {}[]) ", self.count.text, self.arguments.text)?;
        block(f, &self.body, 0)
    }
}

impl<Size: Display> Display for Declarator<'_, Size> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{} {}", self.ty, self.name.text)?;
        match &self.brackets {
            Brackets::Absent => Ok(()),
            Brackets::Empty => f.write_str("[]"),
            Brackets::Sized(size) => write!(f, "[{size}]"),
        }
    }
}

impl Display for Type<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Type::Int => f.write_str("int"),
            Type::Float => f.write_str("float"),
            Type::String => f.write_str("string"),
            Type::Bool => f.write_str("bool"),
            Type::Void(_) => f.write_str("void"),
            Type::Array(element) => write!(f, "array {element}"),
            Type::Struct(name) => f.write_str(name.text),
        }
    }
}

/// A block whose braces are indented by `indent` spaces.
fn block(f: &mut Formatter, block: &Block, indent: usize) -> fmt::Result {
    braced(f, &block.statements, indent, statement)
}

fn statement(f: &mut Formatter, statement: &Statement, indent: usize) -> fmt::Result {
    match statement {
        Statement::Declaration(declaration) => match **declaration {
            Declaration { variable, initialiser: Some(value) } => {
                write!(f, "{variable} = {value};")
            }
            Declaration { variable, initialiser: None } => write!(f, "{variable};"),
        },
        Statement::Expression(expression) => write!(f, "{expression};"),
        Statement::Block(inner) => block(f, inner, indent),
        Statement::If(statement) => if_statement(f, statement, indent),
        Statement::While(body) => branch(f, "while", body, indent),
        Statement::For(statement) => for_statement(f, statement, indent),
        Statement::Return { value: Some(value), .. } => write!(f, "return {value};"),
        Statement::Return { value: None, .. } => f.write_str("return;"),
    }
}

fn if_statement(f: &mut Formatter, statement: &If, indent: usize) -> fmt::Result {
    for (index, each) in statement.branches.iter().enumerate() {
        branch(f, if index == 0 { "if" } else { " elif" }, each, indent)?;
    }
    if let Some((_, otherwise)) = &statement.otherwise {
        f.write_str(" else ")?;
        block(f, otherwise, indent)?;
    }
    Ok(())
}

fn branch(f: &mut Formatter, keyword: &str, branch: &Branch, indent: usize) -> fmt::Result {
    write!(f, "{keyword} ({}) ", branch.condition)?;
    block(f, &branch.block, indent)
}

fn for_statement(f: &mut Formatter, parts: &For, indent: usize) -> fmt::Result {
    let spaced = |part: Option<&Expr>| part.map(|it| format!(" {it}")).unwrap_or_default();
    f.write_str("for (")?;
    match &parts.init {
        Some(init) => statement(f, init, indent)?,
        None => f.write_str(";")?,
    }
    write!(f, "{};{}) ", spaced(parts.condition), spaced(parts.step))?;
    block(f, &parts.block, indent)
}

impl Display for Expr<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        with_stack(|| match self.kind {
            ExprKind::Literal(literal) => literal.fmt(f),
            ExprKind::Place(Place::Variable(name)) => f.write_str(name.text),
            ExprKind::Place(Place::Element { array, index, .. }) => write!(f, "{array}[{index}]"),
            ExprKind::Place(Place::Field { owner, name }) => write!(f, "{owner}.{}", name.text),
            ExprKind::Array(elements) => write!(f, "[{}]", Commas(elements)),
            ExprKind::Call(name, arguments) => write!(f, "{}({})", name.text, Commas(arguments)),
            ExprKind::Prefix(operator, operand) => write!(f, "({}{operand})", operator.kind),
            ExprKind::Infix(operator, x, y) => write!(f, "({x} {} {y})", operator.kind),
            ExprKind::Increment(operator, operand) => match operator.kind {
                Increment::Prefix(direction) => write!(f, "({direction}{operand})"),
                Increment::Postfix(direction) => write!(f, "({operand}{direction})"),
            },
            ExprKind::Assign(_, place, value) => write!(f, "({place} = {value})"),
        })
    }
}

impl Display for Literal<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Literal::Int(digits) | Literal::Float(digits) => f.write_str(digits),
            Literal::String(text) => write!(f, "\"{text}\""),
            Literal::Bool(value) => value.fmt(f),
        }
    }
}

impl Display for Prefix {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(match self {
            Prefix::Negate => "-",
            Prefix::Not => "!",
        })
    }
}

impl Display for Direction {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(match self {
            Direction::Up => "++",
            Direction::Down => "--",
        })
    }
}

impl Display for Infix {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(match self {
            Infix::Multiply => "*",
            Infix::Divide => "/",
            Infix::Remainder => "%",
            Infix::Add => "+",
            Infix::Subtract => "-",
            Infix::Order(Order::Less) => "<",
            Infix::Order(Order::LessOrEqual) => "<=",
            Infix::Order(Order::Greater) => ">",
            Infix::Order(Order::GreaterOrEqual) => ">=",
            Infix::Equality(Equality::Equal) => "==",
            Infix::Equality(Equality::Unequal) => "!=",
            Infix::BitAnd => "&",
            Infix::BitOr => "|",
            Infix::And => "&&",
            Infix::Or => "||",
        })
    }
}
