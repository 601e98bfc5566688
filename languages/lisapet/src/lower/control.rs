//! Branches, loops and comprehensions.

use kit::{Emit, Error, Jump, Label, Result, Span};

use super::builder::{Builder, Loop};
use super::code::Instruction;
use crate::book::Rule;
use crate::syntax::tree::{Block, Branch, Clause, Control, Expr, Generator, Statement};

/// A generator of a comprehension, while the clauses after it are translated.
struct OpenGenerator {
    round: Label,
    end: Jump<Instruction>,
    /// Those of the guards before it, which have yet to land.
    outer_skips: Vec<Jump<Instruction>>,
}

impl Builder<'_> {
    pub fn control(&mut self, control: &Control, span: Span) -> Result<()> {
        match control {
            Control::If(branches, otherwise) => self.r#if(branches, otherwise.as_ref(), span),
            Control::While(branch) => self.r#while(branch, span),
            Control::Count { first, condition, step, body } => {
                self.block(first)?;
                self.for_count(condition, step, body, span)
            }
            Control::Each(generator, body) => self.for_each(generator, body, span),
        }
    }

    fn r#if(&mut self, branches: &[Branch], otherwise: Option<&Block>, span: Span) -> Result<()> {
        self.note_if(branches.len() > 1, Rule::StmtElseIf);
        self.note_if(branches.len() > 1 || otherwise.is_some(), Rule::StmtElse);
        self.enter(Rule::NameScopeIf, span);
        let mut ends = Vec::new();
        for Branch { condition, body } in branches {
            let next = self.condition(condition, Rule::StmtIf)?;
            self.block(body)?;
            ends.push(self.jump(Rule::StmtIf, span));
            self.land(next);
        }
        self.block(otherwise.map_or(&[], Vec::as_slice))?;
        self.land_all(ends);
        self.leave(Rule::NameScopeIf, span);
        Ok(())
    }

    /// Runs the statements of a condition, and jumps if it is false.
    pub fn condition(&mut self, statements: &[Statement], rule: Rule) -> Result<Jump<Instruction>> {
        let span = statements[0].span;
        self.note(Rule::StmtCondition);
        self.block_value(statements, Rule::StmtCondition, span)?;
        Ok(self.jump_unless(rule, span))
    }

    fn r#while(&mut self, Branch { condition, body }: &Branch, span: Span) -> Result<()> {
        self.note(Rule::NameScopeNone);
        let again = self.begin_loop(Rule::StmtWhile, span);
        let end = self.condition(condition, Rule::StmtWhile)?;
        self.loop_body(body)?;
        self.end_loop(again, end, Rule::StmtWhile, span);
        Ok(())
    }

    fn for_count(&mut self, test: &Expr, step: &Block, body: &Block, span: Span) -> Result<()> {
        self.note(Rule::NameScopeNone);
        let again = self.begin_loop(Rule::StmtForCount, span);
        self.expression(test)?;
        let end = self.jump_unless(Rule::StmtForCount, test.span);
        self.loop_body(body)?;
        self.block(step)?;
        self.end_loop(again, end, Rule::StmtForCount, span);
        Ok(())
    }

    fn for_each(&mut self, generator: &Generator, body: &Block, span: Span) -> Result<()> {
        self.enter(Rule::NameScopeFor, span);
        self.start_walk(&generator.source)?;
        let again = self.begin_loop(Rule::StmtForEach, span);
        let end = self.round(generator);
        self.bind_names(generator);
        self.loop_body(body)?;
        self.end_loop(again, end, Rule::StmtForEach, span);
        self.emit(Instruction::Discard(Rule::StmtForEach), span);
        self.leave(Rule::NameScopeFor, span);
        Ok(())
    }

    fn start_walk(&mut self, source: &Expr) -> Result<()> {
        self.source(source)?;
        self.emit(Instruction::StartWalk, source.span);
        Ok(())
    }

    fn round(&mut self, Generator { names, source }: &Generator) -> Jump<Instruction> {
        let (span, names) = (names[0].span.to(source.span), names.len());
        self.emit_jump(move |end| Instruction::Round { names, end }, span)
    }

    fn bind_names(&mut self, generator: &Generator) {
        for name in &generator.names {
            let slot = self.slot(name);
            self.emit(Instruction::BindLoopVariable(slot), name.span);
        }
    }

    /// Gives the label at which each round starts.
    fn begin_loop(&mut self, rule: Rule, span: Span) -> Label {
        self.emit(Instruction::BeginLoop(rule), span);
        self.context.loops.push(Loop::default());
        self.here()
    }

    fn loop_body(&mut self, body: &Block) -> Result<()> {
        let level = self.context.loops.len() - 1;
        self.context.loops[level].is_in_body = true;
        self.block(body)?;
        self.context.loops[level].is_in_body = false;
        let continues = std::mem::take(&mut self.context.loops[level].continues);
        self.land_all(continues);
        Ok(())
    }

    fn end_loop(&mut self, again: Label, end: Jump<Instruction>, rule: Rule, span: Span) {
        self.emit(Instruction::Jump(again, rule), span);
        let Loop { breaks, .. } = self.context.loops.pop().unwrap_or_default();
        self.land_all(breaks);
        self.land(end);
        self.emit(Instruction::EndLoop(rule), span);
    }

    /// `break` or `continue`, as `rule` says.
    pub fn exit(&mut self, rule: Rule, span: Span) -> Result<()> {
        self.applied.add(Rule::GrammarLoopExit);
        let Some(level) = self.context.loops.iter().rposition(|it| it.is_in_body) else {
            let message = "this is in the body of no loop of its function";
            return Err(Error::new(Rule::GrammarLoopExit, span, message));
        };
        let jump = self.emit_jump(move |to| Instruction::Exit { level, to, rule }, span);
        let Loop { breaks, continues, .. } = &mut self.context.loops[level];
        if rule == Rule::StmtBreak { breaks } else { continues }.push(jump);
        Ok(())
    }

    pub fn comprehension(&mut self, element: &Expr, clauses: &[Clause], span: Span) -> Result<()> {
        self.note(Rule::ComprehensionRun);
        self.emit(Instruction::List(0), span);
        let (mut generators, mut skips) = (Vec::new(), Vec::new());
        for clause in clauses {
            match clause {
                Clause::Generator(generator) => {
                    self.note(Rule::ComprehensionGenerator);
                    self.start_walk(&generator.source)?;
                    let (round, end) = (self.here(), self.round(generator));
                    self.enter(Rule::NameScopeRound, span);
                    self.bind_names(generator);
                    let outer_skips = std::mem::take(&mut skips);
                    generators.push(OpenGenerator { round, end, outer_skips });
                }
                Clause::Assignment(assignment) => {
                    self.note(Rule::ComprehensionAssign);
                    self.block(std::slice::from_ref(assignment))?;
                }
                Clause::Guard(guard) => {
                    self.expression(guard)?;
                    skips.push(self.jump_unless(Rule::ComprehensionGuard, guard.span));
                }
            }
        }
        self.expression(element)?;
        self.emit(Instruction::Collect(generators.len()), element.span);
        self.land_all(skips);
        for OpenGenerator { round, end, outer_skips } in generators.into_iter().rev() {
            self.leave(Rule::NameScopeRound, span);
            self.emit(Instruction::Jump(round, Rule::ComprehensionGenerator), span);
            self.land(end);
            self.emit(Instruction::Discard(Rule::ComprehensionGenerator), span);
            self.land_all(outer_skips);
        }
        Ok(())
    }
}
