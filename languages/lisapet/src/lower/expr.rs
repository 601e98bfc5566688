//! Expressions. The instructions of each leave its value on top of the stack.

use kit::{Emit, Result, Span, with_stack};

use super::builder::Builder;
use super::code::{Call, Flags, Instruction, Lazy, Literal, Regexp, Tested, WrittenType};
use crate::book::Rule;
use crate::syntax::tree::{self, Argument, Expr, ExprKind, Link, Name, TemplatePiece};

impl Builder<'_> {
    pub fn expression(&mut self, expr: &Expr) -> Result<()> {
        with_stack(|| self.evaluate(expr, false))
    }

    /// An expression whose value is only walked, so that a list of numbers need not be built.
    pub fn source(&mut self, expr: &Expr) -> Result<()> {
        with_stack(|| self.evaluate(expr, true))
    }

    pub fn expressions<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Result<()> {
        for expr in exprs {
            self.note(Rule::ExprOrder);
            self.expression(expr)?;
        }
        Ok(())
    }

    fn evaluate(&mut self, &Expr { ref kind, span }: &Expr, is_source: bool) -> Result<()> {
        match kind {
            ExprKind::Literal(literal) => self.literal(literal.clone(), span),
            ExprKind::Name(name) => self.read(name),
            ExprKind::Regexp(regexp) => {
                let regexp = self.regexp(regexp);
                self.emit(Instruction::Regexp(Box::new(regexp)), span);
            }
            ExprKind::Template(pieces, _) => self.template(pieces, span)?,
            ExprKind::Prefix(operator, operand) => {
                self.operation([&**operand], Instruction::Prefix(*operator), span)?;
            }
            ExprKind::Chain(operand, links) => {
                self.expressions([&**operand])?;
                for (index, (link, span)) in links.iter().enumerate() {
                    self.link(link, is_source && index + 1 == links.len(), *span)?;
                }
            }
            ExprKind::Choice(parts) => self.choice(parts, span)?,
            ExprKind::Lambda(parameters, body) => self.lambda(parameters, body, span)?,
            ExprKind::Brackets(statements) => {
                self.note(Rule::ExprSequence);
                self.note(Rule::NameScopeNone);
                self.block_value(statements, Rule::ExprControl, span)?;
            }
            ExprKind::Tuple(items) => {
                self.operation(items, Instruction::Tuple(items.len()), span)?
            }
            ExprKind::List(items) => self.operation(items, Instruction::List(items.len()), span)?,
            ExprKind::Dict(entries) => {
                let parts = entries.iter().flat_map(|(key, value)| [key, value]);
                self.operation(parts, Instruction::Dict(entries.len()), span)?;
            }
            ExprKind::Range(ends) => {
                self.operation(&**ends, Instruction::Range { is_source }, span)?
            }
            ExprKind::Comprehension(element, clauses) => {
                self.comprehension(element, clauses, span)?
            }
            ExprKind::Instance(written_type, fields) => {
                self.find_struct(written_type, Rule::StructLiteral);
                let names = fields.iter().map(|(name, _)| self.symbol(&name.text)).collect();
                self.operation(fields.iter().map(|it| &it.1), Instruction::Instance(names), span)?;
            }
        }
        Ok(())
    }

    /// The operands from left to right, and then the operation.
    fn operation<'e>(
        &mut self,
        operands: impl IntoIterator<Item = &'e Expr>,
        instruction: Instruction,
        span: Span,
    ) -> Result<()> {
        self.expressions(operands)?;
        self.emit(instruction, span);
        Ok(())
    }

    fn link(&mut self, link: &Link, is_source: bool, span: Span) -> Result<()> {
        match link {
            Link::Binary(operator, right) => {
                self.operation([right], Instruction::Binary(*operator), span)?;
            }
            Link::Lazy(operator, right) => self.lazy(*operator, right, span)?,
            Link::Test(tested) => {
                let tested = self.tested(tested);
                self.emit(Instruction::Test(Box::new(tested)), span);
            }
            Link::Call(arguments) => self.call(arguments, false, is_source, span)?,
            Link::Method(name, arguments) => {
                let symbol = self.symbol(&name.text);
                self.emit(Instruction::FindMethod(symbol), name.span);
                self.call(arguments, true, is_source, span)?;
            }
            Link::Field(name) => self.field(name, name.span),
            Link::Index(index) => self.operation([index], Instruction::Index, span)?,
            Link::Slice(from, to) => {
                let slice = Instruction::Slice { has_from: from.is_some(), has_to: to.is_some() };
                self.operation(from.iter().chain(to).map(|bound| &**bound), slice, span)?;
            }
        }
        Ok(())
    }

    pub fn field(&mut self, name: &Name, span: Span) {
        let symbol = self.symbol(&name.text);
        self.emit(Instruction::Field(symbol), span);
    }

    fn lazy(&mut self, operator: Lazy, right: &Expr, span: Span) -> Result<()> {
        self.note(Rule::TypeTruth);
        let decided = self.emit_jump(move |to| Instruction::Lazy(operator, to), span);
        self.expression(right)?;
        if operator != Lazy::Fallback {
            self.emit(Instruction::Truth, span);
        }
        self.land(decided);
        Ok(())
    }

    fn choice(&mut self, [condition, then, otherwise]: &[Expr; 3], span: Span) -> Result<()> {
        self.expressions([condition])?;
        let is_false = self.jump_unless(Rule::OpChoice, span);
        self.expression(then)?;
        let end = self.jump(Rule::OpChoice, span);
        self.land(is_false);
        self.expression(otherwise)?;
        self.land(end);
        Ok(())
    }

    fn call(
        &mut self,
        arguments: &[Argument],
        has_receiver: bool,
        is_source: bool,
        span: Span,
    ) -> Result<()> {
        let names = arguments.iter().flat_map(|argument| &argument.name);
        let named: Vec<_> = names.map(|name| self.symbol(&name.text)).collect();
        let call =
            Call { has_receiver, positional: arguments.len() - named.len(), named, is_source };
        self.operation(
            arguments.iter().map(|it| &it.value),
            Instruction::Call(Box::new(call)),
            span,
        )?;
        self.emit(Instruction::Resume, span);
        Ok(())
    }

    fn template(&mut self, pieces: &[TemplatePiece], span: Span) -> Result<()> {
        self.note(Rule::FormatInclude);
        self.literal(Literal::String(String::new()), span);
        for piece in pieces {
            match piece {
                TemplatePiece::Text(text) => {
                    self.literal(Literal::String(text.clone()), span);
                    self.emit(Instruction::Include(None), span);
                }
                TemplatePiece::Include(expr, spec) => {
                    self.operation([expr], Instruction::Include(*spec), span)?;
                }
            }
        }
        Ok(())
    }

    pub fn regexp(&mut self, regexp: &tree::Regexp) -> Regexp {
        let flags = match &regexp.flags {
            Flags::Letters(letters) => Flags::Letters(letters.clone()),
            Flags::Variable(name) => Flags::Variable(self.name(name)),
        };
        Regexp { pattern: regexp.pattern.clone(), flags }
    }

    pub fn tested(&mut self, tested: &Tested) -> Tested<WrittenType> {
        match tested {
            Tested::Null => Tested::Null,
            Tested::Struct => Tested::Struct,
            Tested::Type(path) => Tested::Type(self.written_type(path)),
        }
    }
}
