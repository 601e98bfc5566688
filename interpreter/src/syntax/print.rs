//! The text forms of tokens, of blocks with their expressions, and of faults.

use super::blocks::Statement;
use super::expr::{Expr, Shape};
use super::fault::Fault;
use super::token::{Kind, Literal, Name, Token};
use kit::{Error, SourceMap, Span, quoted};
use rustc_hash::FxHashMap;
use zhaba_spec::Rule;

/// The expressions that were parsed, by the position at which they start.
pub type Shapes<'a> = FxHashMap<u32, &'a Expr<'a>>;

/// One token on each line, with its line, byte column and kind.
pub fn tokens_text(tokens: &[Token<'_>], sources: &SourceMap) -> String {
    let line = |token: &Token<'_>| {
        let text = sources.text(token.span).replace('\n', "\\n");
        let described = match token.kind {
            Kind::Line(indentation) => format!("line '{}'", indentation.escape_ascii()),
            Kind::Name(_) => format!("name {text}"),
            Kind::Literal(Literal::Int(ty, _)) => format!("{ty} {text}"),
            Kind::Literal(Literal::Float(ty, _)) => format!("{ty} {text}"),
            Kind::Literal(Literal::Bool(_)) => format!("bool {text}"),
            Kind::Literal(Literal::Str(_)) => format!("str {text}"),
            Kind::Open(..) | Kind::Close => format!("bracket {text}"),
        };
        let (line, _, offset) = sources.file(token.span).line_at(token.span.start);
        format!("{line}:{} {described}\n", offset + 1)
    };
    tokens.iter().map(line).collect()
}

/// One statement on each line, with blocks indented and each operation in brackets. A generic
/// body that is never used is never parsed, so it shows only its tokens.
pub fn blocks_text(
    statements: &[Statement<'_>],
    shapes: &Shapes<'_>,
    sources: &SourceMap,
) -> String {
    let mut printer = Printer { text: String::new(), shapes, sources };
    printer.block(statements, 0);
    printer.text
}

struct Printer<'a> {
    text: String,
    shapes: &'a Shapes<'a>,
    sources: &'a SourceMap,
}

impl Printer<'_> {
    fn block(&mut self, statements: &[Statement<'_>], depth: usize) {
        for statement in statements {
            self.text += &"  ".repeat(depth);
            let mut printed_to = statement.span().start;
            for token in statement.head {
                if token.span.start > printed_to {
                    self.text.push(' ');
                }
                if token.span.start >= printed_to {
                    let expr = self.shapes.get(&token.span.start);
                    match expr {
                        Some(expr) => self.expr(expr),
                        None => self.text += &self.sources.text(token.span),
                    }
                    printed_to = expr.map_or(token.span, |expr| expr.span).end;
                }
            }
            self.text.push('\n');
            self.block(statement.block.unwrap_or_default(), depth + 1);
        }
    }

    fn expr(&mut self, expr: &Expr<'_>) {
        kit::with_stack(|| match expr.shape {
            Shape::List([only]) => self.expr(only),
            Shape::List(items) => self.operation("list", items),
            Shape::Prefix(name, operand) => {
                self.operation(&format!("prefix {}", name.text), &[operand])
            }
            Shape::Postfix(name, operand) => {
                self.operation(&format!("postfix {}", name.text), &[operand])
            }
            Shape::Infix(name, left, right) => self.operation(name.text, &[left, right]),
            Shape::Member(base, name) => self.operation(&format!("member {}", name.text), &[base]),
            Shape::Method(base, name, arguments) => {
                self.operation(&format!("method {}", name.text), &[base, arguments]);
            }
            Shape::Call(callee, arguments) => self.operation("call", &[callee, arguments]),
            Shape::Subscript(base, arguments) => self.operation("subscript", &[base, arguments]),
            Shape::Cast(value, ty) => self.operation("as", &[value, ty]),
            Shape::Lambda(parameters, body) => {
                let names: Vec<&str> =
                    parameters.iter().map(|parameter| parameter.name.text).collect();
                self.operation(&format!("lambda [{}]", names.join(" ")), &[body]);
            }
            Shape::Literal(_) | Shape::Name(_) | Shape::Type(_) | Shape::Pattern(_) => {
                self.text += &self.sources.text(expr.span);
            }
        });
    }

    fn operation(&mut self, name: &str, operands: &[&Expr<'_>]) {
        self.text.extend(["(", name]);
        for operand in operands {
            self.text.push(' ');
            self.expr(operand);
        }
        self.text.push(')');
    }
}

impl Fault<'_> {
    /// The rejection of a program that breaks `rule`.
    #[cold]
    pub fn error(self, rule: Rule) -> Error {
        let (span, message) = self.describe();
        let error = Error::new(rule, span, message);
        self.advise(match self {
            Fault::WrongBracket(_, open) => error.label(open, "opened here"),
            Fault::UnwantedBlock(_, head) => error.label(head, "this statement takes no block"),
            _ => error,
        })
    }

    fn describe(self) -> (Span, String) {
        let fixed = |span: Span, message: &str| (span, message.to_owned());
        let about =
            |name: Name<'_>, rest: &str| (name.span, format!("{} {rest}", quoted(name.text)));
        match self {
            Fault::UnclosedComment(span) => fixed(span, "this comment is never closed"),
            Fault::UnclosedString(span, _) => fixed(span, "this string is never closed"),
            Fault::BinaryDigit(span) => fixed(span, "a binary literal has only the digits 0 and 1"),
            Fault::BinaryFloat(span) => fixed(span, "a binary literal cannot be a float"),
            Fault::IntegerWithPoint(span) => {
                fixed(span, "a literal with a `.` cannot be an integer")
            }
            Fault::TooLarge(span, ty) => (span, format!("this literal does not fit in `{ty}`")),

            Fault::UnclosedBracket(span) => fixed(span, "this bracket is never closed"),
            Fault::UnopenedBracket(span) => fixed(span, "this bracket closes nothing"),
            Fault::WrongBracket(span, _) => {
                fixed(span, "this bracket does not match the one that is open")
            }
            Fault::Indentation(span, ..) => {
                fixed(span, "this line's indentation is that of no open block")
            }
            Fault::NothingToClose(span) => fixed(span, "no block is open here"),
            Fault::NoHead(span) | Fault::ColonWithoutHead(span, _) => {
                fixed(span, "this block has no head")
            }
            Fault::NoBlock { span, .. } => fixed(span, "this needs a block"),
            Fault::UnwantedBlock(span, _) => fixed(span, "unexpected block"),

            Fault::NoExpression(span) => fixed(span, "an expression is missing here"),
            Fault::NoOperand(name) | Fault::ReservedPostfix(name) => {
                about(name, "needs an operand after it")
            }
            Fault::ReservedPrefix(name) => about(name, "needs an operand before it"),
            Fault::NotInfix { operator, .. } => about(operator, "is not an infix operator"),
            Fault::NoMemberName(span) => fixed(span, "expected a name after `.`"),
            Fault::NoCastType(span) => fixed(span, "expected a type after `as`"),
            Fault::AfterCast(span) => fixed(span, "this would apply to the type"),
            Fault::UnbracketedLambda(span) => fixed(span, "this lambda needs brackets around it"),
            Fault::NoParameterType(span) => {
                fixed(span, "expected the type of a lambda's parameter")
            }
            Fault::NoParameterList(span) => {
                fixed(span, "`->` needs a bracketed list of parameters before it")
            }
            Fault::NoPatternName { span, .. } => fixed(span, "expected a name in this pattern"),

            Fault::UseHead(span) => fixed(span, "`use` takes one word or string"),
            Fault::ForeignModule(span) => {
                fixed(span, "importing C files is not part of the language")
            }
            Fault::NoModule(span, path, library) => {
                let folder = library.map_or(String::new(), |it| format!(" `{}`", it.display()));
                let places = format!("beside this file or in the library{folder}");
                (span, format!("there is no module {} {places}", quoted(path)))
            }
            Fault::Unreadable(span, name, error) => {
                (span, format!("cannot read `{name}`: {error}"))
            }
            Fault::Cycle(span, path) => {
                (span, format!("`{}` is still being loaded, so this is a cycle", path.display()))
            }
            Fault::FileTooLarge(span, name) => (span, format!("`{name}` is larger than 16 MiB")),
            Fault::ProgramTooLarge(span) => {
                fixed(span, "the program's files are larger than 256 MiB together")
            }
        }
    }
}
