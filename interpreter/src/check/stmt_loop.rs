//! The section "Loops" of the chapter "Statements". Each loop becomes a condition, a block and
//! perhaps a step.

use super::block::Checked;
use super::checker::Checker;
use super::fault::Fault;
use super::head::Role;
use super::name_lookup::{Found, Meaning};
use super::state::function::Context;
use super::tree::{self, Block, Full, Life, Typed};
use crate::syntax::{Cursor, Expr, Name, Pattern, Statement};
use kit::{Result, Span};
use zhaba_spec::Rule;

type Parts<'a> = Vec<&'a Expr<'a>>;

/// How the first word of a loop's head is read.
#[derive(Clone, Copy, PartialEq)]
enum FirstWord {
    AsUsual,
    AsVariable,
}

impl<'a> Checker<'a, '_> {
    /// The head of `@` must have one, two or three parts. Their number chooses the loop.
    pub fn loop_statement(
        &mut self,
        statement: &Statement<'a>,
        checked: &mut Checked<'a>,
    ) -> Result<tree::Statement<'a>> {
        statement.body()?;
        let head = Cursor::new(statement.head, 1);
        let first_word = self.first_word(head)?;
        let parts = self.parts(head, first_word)?;
        match parts[..] {
            [condition] => self.rounds(Rule::StmtWhile, condition, None, statement),
            [variable, range] => self.foreach(variable, range, statement, checked),
            [init, condition, step] => self.for_loop([init, condition, step], statement, checked),
            _ => {
                let fault = Fault::LoopPartCount(statement.span(), parts.len());
                Err(self.error(Rule::StmtLoopMalformed, fault))
            }
        }
    }

    /// The head is flattened like a list of arguments.
    fn parts(&mut self, mut head: Cursor<'a>, first_word: FirstWord) -> Result<Parts<'a>> {
        if head.at_end() {
            return Ok(Vec::new());
        }
        let list = self.parse(&mut head, |parser| match first_word {
            FirstWord::AsUsual => parser.expression(),
            FirstWord::AsVariable => parser.expression_from_variable(),
        })?;
        Ok(list.flattened())
    }

    /// A first word that is an operator, or a generic type with no `<`, is the variable of a
    /// foreach loop if the head has two parts then, and is no valid condition otherwise. For an
    /// operator or type that is declared after this generic code, two parts are enough.
    fn first_word(&mut self, head: Cursor<'a>) -> Result<FirstWord> {
        let Some(word) = head.name().filter(|name| name.is_word()) else {
            return Ok(FirstWord::AsUsual);
        };
        let found = self.look_up(word.text, false);
        let is_in_doubt = self.is_operator(word.text)
            || self.is_bare_generic(head)
            || matches!(found, Found::Later(Meaning::Type(..)));
        if !is_in_doubt {
            return Ok(FirstWord::AsUsual);
        }
        self.apply(Rule::StmtForeachOperatorName);
        if !self.on_trial(|it| Ok(it.parts(head, FirstWord::AsVariable)?.len() == 2))? {
            return Ok(FirstWord::AsUsual);
        }
        if matches!(found, Found::Visible(_)) && self.on_trial(|it| it.is_condition(head))? {
            return Ok(FirstWord::AsUsual);
        }
        Ok(FirstWord::AsVariable)
    }

    fn is_condition(&mut self, head: Cursor<'a>) -> Result<bool> {
        let [condition] = self.parts(head, FirstWord::AsUsual)?[..] else { return Ok(false) };
        self.loop_condition(condition)?;
        Ok(true)
    }

    /// Whether a reading of the head is valid and gives true. It declares and uses nothing. A fault
    /// in an instance that it mentions rejects the program in any reading.
    fn on_trial(&mut self, read: impl FnOnce(&mut Self) -> Result<bool>) -> Result<bool> {
        let scope = self.scopes.open();
        self.bodies.on_trial = true;
        let answer = read(self);
        self.bodies.on_trial = false;
        self.scopes.close(scope);
        if self.instances.reading { answer } else { Ok(answer.unwrap_or(false)) }
    }

    /// `@ init c step` evaluates `init` as a statement of the enclosing block, so a variable that
    /// it declares lives on after the loop. Then it is `@ c` with a step.
    fn for_loop(
        &mut self,
        [init, condition, step]: [&'a Expr<'a>; 3],
        statement: &Statement<'a>,
        checked: &mut Checked<'a>,
    ) -> Result<tree::Statement<'a>> {
        self.apply(Rule::StmtForScope);
        let init = self.full(Context::default(), |it| it.unused_results(init))?;
        checked.push(tree::Statement::Expr(init));
        self.rounds(Rule::StmtFor, condition, Some(step), statement)
    }

    /// While the condition is true, the block runs and then the step. A variable that the condition
    /// declares is in scope in both.
    fn rounds(
        &mut self,
        rule: Rule,
        condition: &'a Expr<'a>,
        step: Option<&'a Expr<'a>>,
        statement: &Statement<'a>,
    ) -> Result<tree::Statement<'a>> {
        let round = self.scopes.open();
        let condition = self.loop_condition(condition);
        let condition = self.hint_foreach(condition, statement)?;
        let step = match step {
            Some(step) => Some(self.loop_step(step)?),
            None => None,
        };
        self.apply_when(
            || self.function.locals[condition.locals.start..].iter().any(|it| !it.name.is_empty()),
            Rule::StmtLoopConditionVariable,
        );
        let block = self.block(statement)?;
        self.scopes.close(round);
        Ok(tree::Statement::Loop { rule, condition, block, step })
    }

    /// A temporary made in the condition dies as soon as that is done.
    fn loop_condition(&mut self, condition: &'a Expr<'a>) -> Result<Full<'a>> {
        self.full(Context { temporaries: Life::Expression, ..Context::default() }, |it| {
            let value = it.expr(condition)?;
            it.condition(value)
        })
    }

    /// A temporary or variable made in the step dies with the step.
    fn loop_step(&mut self, step: &'a Expr<'a>) -> Result<Full<'a>> {
        let (temporaries, variables) = (Life::Expression, Life::Expression);
        let context = Context { temporaries, variables, ..Context::default() };
        let scope = self.scopes.open();
        let step = self.full(context, |it| it.unused_results(step))?;
        self.scopes.close(scope);
        Ok(step)
    }

    /// `@ x e`, where `x` must be a name or a pattern, means the lines in the comments.
    fn foreach(
        &mut self,
        variable: &'a Expr<'a>,
        range: &'a Expr<'a>,
        statement: &Statement<'a>,
        checked: &mut Checked<'a>,
    ) -> Result<tree::Statement<'a>> {
        let fault = Fault::LoopVariable(variable.span);
        let x = self.require_some(Rule::StmtLoopMalformed, variable.pattern(), fault)?;
        self.apply(Rule::StmtForeach);
        self.apply_if(!matches!(x, Pattern::Name(_)), Rule::StmtForeachPattern);
        let span = range.span;
        let name = |text| Name { text, span };

        // r := iter(e)
        let r = self.define_hidden(checked, |it| {
            let e = it.value(range)?;
            it.foreach_call("iter", Role::Prefix, &[e], span)
        })?;
        // cur := r.begin()
        let cur = self.define_hidden(checked, |it| it.method(r, name("begin"), &[], span))?;
        // end := r.end()
        let end = self.define_hidden(checked, |it| it.method(r, name("end"), &[], span))?;
        // @ cur != end
        let condition = self.full(Context::default(), |it| {
            let test = it.foreach_call("!=", Role::Infix, &[cur, end], span)?;
            it.condition(test)
        })?;
        let round = self.scopes.open();
        //   x := *cur
        let element = self.full(Context::default(), |it| {
            let element = it.foreach_call("*", Role::Prefix, &[cur], span)?;
            it.require_value(element)?;
            it.define(x, element, statement.span())
        })?;
        //   ++cur, which runs after the block
        let advance = self.full(Context::default(), |it| {
            let result = it.foreach_call("++", Role::Prefix, &[cur], span)?;
            Ok(it.unused_result(result))
        })?;
        //   (the loop's block, as a block of its own)
        let inner = self.block(statement)?;
        self.scopes.close(round);

        let statements = self.arena.alloc([
            tree::Statement::Expr(element),
            tree::Statement::Block(inner),
            tree::Statement::Expr(advance),
        ]);
        let block = Block { statements, end: statement.end() };
        Ok(tree::Statement::Loop { rule: Rule::StmtForeach, condition, block, step: None })
    }

    /// A foreach loop calls the overloads that are visible, even if a variable hides their name.
    fn foreach_call(
        &mut self,
        text: &'a str,
        role: Role,
        arguments: &[Typed<'a>],
        span: Span,
    ) -> Result<Typed<'a>> {
        let call = self.call_overload(Name { text, span }, role, arguments, span);
        self.hint_foreach_call(call, text)
    }
}
