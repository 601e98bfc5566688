//! The patterns of `match`.

use kit::syntax::{Kind, Parse};
use kit::{Result, with_stack};

use super::cursor::Parser;
use crate::syntax::literal::{is_regexp, literal, regexp};
use crate::syntax::tree::{Item, Literal, Pattern};

impl Parser<'_, '_> {
    /// `alternative { "|" alternative }`
    pub fn pattern(&mut self) -> Result<Pattern> {
        let first = with_stack(|| self.alternative())?;
        if !self.at("|") {
            return Ok(first);
        }
        let mut alternatives = vec![first];
        while self.accept("|") {
            alternatives.push(with_stack(|| self.alternative())?);
        }
        Ok(Pattern::Alternatives(alternatives))
    }

    fn alternative(&mut self) -> Result<Pattern> {
        let token = self.peek();
        Ok(match token.text {
            "[" => Pattern::List(self.marked(("[", "]"), Self::pattern)?),
            "(" => Pattern::Tuple(self.marked(("(", ")"), Self::pattern)?),
            "{" => Pattern::Dict(self.marked(("{", "}"), Self::pair)?),
            _ if self.at_names(".", "{") => {
                Pattern::Struct(self.path()?, self.fields(Self::pattern)?)
            }
            _ if self.accept("::") => Pattern::Typed(None, self.tested()?),
            _ if token.kind == Kind::Name => {
                let name = self.name()?;
                match self.after("::", Self::tested)? {
                    Some(tested) => Pattern::Typed(Some(name), tested),
                    None => Pattern::Name(name),
                }
            }
            _ if is_regexp(token) => Pattern::Regexp(regexp(self.take(), self.applied)?),
            _ => Pattern::Literal(self.signed_literal()?),
        })
    }

    /// `literal | "-" ( INT | FLOAT )`
    fn signed_literal(&mut self) -> Result<Literal> {
        let literal = match (self.accept("-"), literal(self.peek(), self.applied)?) {
            (false, Some(literal)) => literal,
            (false, None) => return Err(self.bad_token("a pattern")),
            (true, Some(Literal::Int(int))) => Literal::Int(-int),
            (true, Some(Literal::Float(float))) => Literal::Float(-float),
            (true, _) => return Err(self.bad_token("a number")),
        };
        self.take();
        Ok(literal)
    }

    /// `pattern ":" pattern`
    fn pair(&mut self) -> Result<(Pattern, Pattern)> {
        let key = self.pattern()?;
        self.require(":")?;
        Ok((key, self.pattern()?))
    }

    /// `items(x | mark)`, in brackets.
    fn marked<T>(
        &mut self,
        brackets: (&str, &str),
        x: fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<Item<T>>> {
        self.bracketed(brackets, |parser| {
            Ok(if parser.accept("?") {
                Item::Optional
            } else if parser.accept("*") {
                Item::Star
            } else {
                Item::Part(x(parser)?)
            })
        })
    }
}
