//! Lines, controls and their bodies.

use kit::Result;
use kit::syntax::Parse;

use super::cursor::Parser;
use crate::book::Rule;
use crate::syntax::token::END;
use crate::syntax::tree::{
    Block, Branch, Case, Control, Expr, ExprKind, Generator, Statement, StatementKind,
};

/// Where a control stands. Only on a line can it have a block.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    OnLine,
    InBrackets,
}

impl Parser<'_, '_> {
    /// Adds the statements of one `line` to a block.
    pub fn line(&mut self, block: &mut Block) -> Result<()> {
        let span = self.peek().span;
        let kind = match self.peek().text {
            "if" => StatementKind::Control(Box::new(self.if_chain()?)),
            "while" | "for" => self.control(Standing::OnLine)?.kind,
            "match" => self.r#match()?,
            "func" => StatementKind::Func(Box::new(self.func()?)),
            "struct" => StatementKind::Struct(self.r#struct()?),
            _ => return self.plain_line().map(|statements| block.extend(statements)),
        };
        block.push(Statement { kind, span });
        Ok(())
    }

    /// `block(line)`
    pub fn lines(&mut self) -> Result<Block> {
        let mut block = Block::new();
        self.block(|parser| parser.line(&mut block))?;
        Ok(block)
    }

    /// `seq END | tall-list | tall-dict`
    fn plain_line(&mut self) -> Result<Block> {
        let mut statements = self.sequence()?;
        if let [Statement { kind: StatementKind::Assign(targets, values), .. }] = &mut *statements
            && let ([_], [value]) = (&**targets, &mut **values)
            && matches!(&value.kind, ExprKind::Name(_))
            && let word @ ("list" | "dict") = self.previous().text
        {
            self.apply(Rule::GrammarTall);
            value.kind = match word {
                "list" => ExprKind::List(self.tall(Self::expression)?),
                _ => ExprKind::Dict(self.tall(Self::entry)?),
            };
        } else {
            self.end_of_line()?;
        }
        Ok(statements)
    }

    /// `block(x [ "," ] END)`
    fn tall<T>(&mut self, x: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        self.block(|parser| {
            items.push(x(parser)?);
            parser.accept(",");
            parser.end_of_line()
        })?;
        Ok(items)
    }

    /// `"if" seq body [ "else" ( if | block(line) ) ]`
    fn if_chain(&mut self) -> Result<Control> {
        let mut branches = vec![self.branch(Standing::OnLine)?];
        while self.accept("else") {
            self.apply(Rule::GrammarElse);
            if !self.at("if") {
                return Ok(Control::If(branches, Some(self.lines()?)));
            }
            branches.push(self.branch(Standing::OnLine)?);
        }
        Ok(Control::If(branches, None))
    }

    pub fn at_control(&self) -> bool {
        matches!(self.peek().text, "if" | "while" | "for")
    }

    /// A `head` and its body.
    pub fn control(&mut self, standing: Standing) -> Result<Statement> {
        self.apply(Rule::GrammarControlPosition);
        let span = self.peek().span;
        let control = match self.peek().text {
            "if" => Control::If(vec![self.branch(standing)?], None),
            "while" => Control::While(self.branch(standing)?),
            _ => {
                self.take();
                let mut control = self.for_head()?;
                if let Control::Count { body, .. } | Control::Each(_, body) = &mut control {
                    *body = self.body(standing)?;
                }
                control
            }
        };
        Ok(Statement { kind: StatementKind::Control(Box::new(control)), span })
    }

    /// `( "if" | "while" ) seq body`
    fn branch(&mut self, standing: Standing) -> Result<Branch> {
        self.take();
        Ok(Branch { condition: self.sequence()?, body: self.body(standing)? })
    }

    /// A `for-head`, as a loop with an empty body.
    fn for_head(&mut self) -> Result<Control> {
        if self.at("(") && matches!(self.after_brackets(), END | "/:" | ")") {
            self.apply(Rule::GrammarParentheses);
            self.open("(")?;
            let control = self.for_head()?;
            self.close(")")?;
            return Ok(control);
        }
        if self.at_names(",", "<-") {
            return Ok(Control::Each(self.generator()?, Block::new()));
        }
        let first = vec![self.statement()?];
        self.require(";")?;
        let condition = self.expression()?;
        self.require(";")?;
        Ok(Control::Count { first, condition, step: vec![self.statement()?], body: Block::new() })
    }

    /// `NAME { "," NAME } "<-" expr`
    pub fn generator(&mut self) -> Result<Generator> {
        let names = self.separated(Self::name)?;
        self.require("<-")?;
        Ok(Generator { names, source: self.expression()? })
    }

    fn body(&mut self, standing: Standing) -> Result<Block> {
        if !self.accept("/:") {
            return if standing == Standing::OnLine { self.lines() } else { Ok(Block::new()) };
        }
        self.apply(Rule::GrammarInline);
        self.nested("bodies", |parser| {
            if parser.at_control() {
                return Ok(vec![parser.control(standing)?]);
            }
            let statements = parser.sequence()?;
            if standing == Standing::OnLine {
                parser.end_of_line()?;
            }
            Ok(statements)
        })
    }

    /// `"match" expr block(case)`
    fn r#match(&mut self) -> Result<StatementKind> {
        self.take();
        let (subject, mut cases): (Expr, _) = (self.expression()?, Vec::new());
        self.block(|parser| parser.case().map(|case| cases.push(case)))?;
        Ok(StatementKind::Match(subject, cases))
    }

    /// `pattern [ ":?" seq ] "!-" [ seq ] block(line)`
    fn case(&mut self) -> Result<Case> {
        let first = self.peek().span;
        let pattern = self.pattern()?;
        let span = self.since(first);
        let guard = self.after(":?", Self::sequence)?;
        self.require("!-")?;
        let mut body = if self.at(END) { Block::new() } else { self.sequence()? };
        body.extend(self.lines()?);
        Ok(Case { pattern, span, guard, body })
    }
}
