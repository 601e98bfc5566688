//! The text forms of tokens and statements, for `--emit tokens` and `--emit ast`.

use super::{Expr, Kind, Literal, Shape, Statement, Token};
use kit::SourceMap;
use rustc_hash::FxHashMap;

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
