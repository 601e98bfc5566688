//! The code of functions and statements.
//!
//! Between two statements, a call has nothing on the stack but the variables that are in scope. So
//! a declaration leaves its value where the variable belongs, and a block ends by removing its own.

use kit::{Emit, Span, with_stack};

use super::builder::Builder;
use super::code::{self, Instr};
use crate::book::Rule;
use crate::check::typed::{
    Block, Branch, Declaration, Expr, For, Function, FunctionKind, If, Start, Statement, Type,
};

impl<'a> Builder<'a> {
    pub fn function(&mut self, function: &Function<'a>) -> code::Function {
        let Function { name, kind, parameters, ref body } = *function;
        (self.kind, self.parameters) = (kind, parameters);
        let entry = self.here();
        self.block(body);
        match kind {
            FunctionKind::Main => self.emit(Instr::Finish, body.end),
            FunctionKind::Void => self.emit(Instr::End, body.end),
            // The body stops, so its end cannot be reached.
            FunctionKind::WithResult(_) => {}
        }
        code::Function { name: name.text.to_owned(), span: name.span, parameters, entry }
    }

    fn block(&mut self, block: &Block) {
        self.note(Rule::StmtBlock);
        for statement in &block.statements {
            with_stack(|| self.statement(statement));
        }
        self.emit(Instr::EndBlock(block.variables), block.end);
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Declaration(declaration) => self.declaration(declaration),
            Statement::Expression(expression) => {
                self.note(Rule::StmtExpression);
                self.effect(expression);
            }
            Statement::Block(block) => self.block(block),
            Statement::If(statement) => self.if_statement(statement),
            Statement::While(branch) => self.while_statement(branch),
            Statement::For(parts) => self.for_statement(parts),
            Statement::Return { keyword, value } => self.return_statement(*keyword, *value),
        }
    }

    fn declaration(&mut self, &Declaration { slot, ty, ref start, span }: &Declaration) {
        self.note(Rule::StmtDeclare);
        match *start {
            Start::Default(default) => {
                self.note(Rule::TypeDefault);
                self.emit(Instr::Default(default), span);
            }
            Start::Value(value) => self.handed_on(value),
            Start::NewArray { size } => {
                self.size(size);
                self.note_defaults(ty);
                self.emit(Instr::NewArray, size.span);
            }
            Start::SizedLiteral { size, elements, span } => {
                self.size(size);
                self.note(Rule::ArraySizedLiteral);
                self.all_handed_on(elements);
                self.note_defaults(ty);
                self.emit(Instr::SizedLiteral(elements.len()), span);
            }
            Start::SizedShared { size, array } => {
                self.size(size);
                self.note(Rule::ArraySizedShared);
                self.handed_on(array);
                self.emit(Instr::SizedShared, array.span);
            }
        }
        self.emit(Instr::Declare(slot), span);
    }

    /// A size is evaluated, and checked, before the initialiser.
    fn size(&mut self, size: &Expr) {
        self.note(Rule::ArraySize);
        self.value(size);
        self.emit(Instr::Size, size.span);
    }

    /// Notes the rules that say what a new array of this type holds.
    fn note_defaults(&mut self, array: Type) {
        self.note(Rule::TypeDefault);
        self.note_if(matches!(array, Type::Array(Type::Array(_))), Rule::ArrayDefault);
        self.note_if(matches!(array, Type::Array(Type::Struct(_))), Rule::StructDefault);
        self.note_if(matches!(array, Type::Array(Type::Struct(_))), Rule::StructDefaultLazy);
    }

    /// A false condition goes on to the next. After a block, the whole statement is over.
    fn if_statement(&mut self, If { branches, otherwise }: &If) {
        self.note(Rule::StmtIf);
        self.note_if(branches.len() > 1, Rule::StmtIfElif);
        self.note_if(otherwise.is_some(), Rule::StmtIfElse);
        let mut ends = Vec::new();
        for (position, Branch { condition, block }) in branches.iter().enumerate() {
            self.value(condition);
            let test = if position == 0 { Instr::If } else { Instr::Elif };
            let if_false = self.emit_jump(test, condition.span);
            self.block(block);
            ends.push(self.emit_jump(Instr::EndBranch, block.end));
            self.land(if_false);
        }
        if let Some((keyword, block)) = otherwise {
            self.emit(Instr::Else, *keyword);
            self.block(block);
        }
        for end in ends {
            self.land(end);
        }
    }

    fn while_statement(&mut self, Branch { condition, block }: &Branch) {
        let start = self.here();
        self.note(Rule::StmtWhile);
        self.value(condition);
        let if_false = self.emit_jump(Instr::While, condition.span);
        self.block(block);
        self.emit(Instr::RepeatWhile(start), block.end);
        self.land(if_false);
    }

    fn for_statement(&mut self, For { init, condition, step, block, variables }: &For) {
        self.note(Rule::StmtFor);
        self.note_if(init.is_none() || condition.is_none() || step.is_none(), Rule::StmtForAbsent);
        if let Some(init) = init {
            self.statement(init);
        }
        let start = self.here();
        // An absent condition is true, so nothing is tested.
        let mut if_false = None;
        if let Some(condition) = condition {
            self.value(condition);
            if_false = Some(self.emit_jump(Instr::For, condition.span));
        }
        self.block(block);
        if let Some(step) = step {
            self.effect(step);
        }
        self.emit(Instr::RepeatFor(start), block.end);
        if let Some(if_false) = if_false {
            self.land(if_false);
        }
        self.emit(Instr::EndBlock(*variables), block.end);
    }

    fn return_statement(&mut self, keyword: Span, value: Option<&Expr>) {
        let (rule, instruction) = match self.kind {
            FunctionKind::WithResult(_) => (Rule::FnReturn, Instr::Return),
            FunctionKind::Void => (Rule::FnReturnVoid, Instr::ReturnVoid),
            FunctionKind::Main => (Rule::ProgramFinish, Instr::Finish),
        };
        self.note(rule);
        match (self.kind, value) {
            (FunctionKind::WithResult(_), Some(value)) => self.handed_on(value),
            (_, Some(ignored)) => self.effect(ignored),
            (_, None) => {}
        }
        self.emit(instruction, keyword);
    }
}
