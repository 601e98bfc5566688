//! The chapter "Functions": their heads, calls of them, their `return`s, and whether a body stops.

use kit::{Result, Span};

use super::checker::{Checker, Signature};
use super::expr::Meaning;
use super::fault::Fault;
use super::name::Callee;
use super::scope::Scope;
use super::typed::{
    Block, Expr, ExprKind, Function, FunctionId, FunctionKind, If, Literal, Name, Statement, Type,
};
use crate::book::Rule;
use crate::syntax::tree::{self, Brackets};

impl<'a> Checker<'a, '_> {
    /// Checks the head of a function, and makes it known to every call.
    pub fn declare_function(&mut self, id: FunctionId, head: &tree::Function<'a>) -> Result<()> {
        let result = self.result_type(&head.result)?;
        let names = head.parameters.iter().map(|parameter| parameter.name);
        self.require_distinct(Rule::ProgramParameterDuplicate, names)?;
        let mut types = Vec::new();
        for parameter in &head.parameters {
            types.push(self.value_type(&parameter.ty)?);
            // Brackets after the name of a parameter mean nothing.
            self.apply_if(!matches!(parameter.brackets, Brackets::Absent), Rule::FnParameterSize);
        }
        let parameters = self.arena.alloc_slice_copy(&types);
        let signature = Signature { id, name: head.name, parameters, result, end: head.body.end };
        self.functions.insert(head.name.text, signature);
        Ok(())
    }

    /// Checks the body of a function that has been declared. If it has a result, that must stop.
    pub fn function(&mut self, function: &tree::Function<'a>) -> Result<Function<'a>> {
        let Signature { name, parameters, result, .. } = self.functions[function.name.text];
        let names = function.parameters.iter().map(|parameter| parameter.name);
        let parameters: Vec<_> = names.zip(parameters.iter().copied()).collect();
        let kind = match result {
            Type::Void => FunctionKind::Void,
            _ => FunctionKind::WithResult(result),
        };
        let checked = self.body(name, kind, &parameters, &function.body)?;
        if kind != FunctionKind::Void {
            let stops = self.block_stops(&checked.body);
            self.require(Rule::FnEndReachable, stops, Fault::EndReachable(name))?;
        }
        Ok(checked)
    }

    /// A body sees its own parameters, and no variable of another function.
    pub fn body(
        &mut self,
        name: Name<'a>,
        kind: FunctionKind<'a>,
        parameters: &[(Name<'a>, Type<'a>)],
        body: &tree::Block<'a>,
    ) -> Result<Function<'a>> {
        (self.kind, self.scope) = (kind, Scope::default());
        for &(name, ty) in parameters {
            self.declare_variable(name, ty);
        }
        Ok(Function { name, kind, parameters: parameters.len(), body: self.block(body)? })
    }

    /// A call must have exactly as many arguments as its function has parameters.
    pub fn call(&mut self, name: Name<'a>, arguments: &[&tree::Expr<'a>]) -> Result<Meaning<'a>> {
        let callee = self.callee(name)?;
        let (wanted, given) = (callee.parameters(), arguments.len());
        self.require(Rule::FnArgumentCount, given == wanted, Fault::Count(name, wanted, given))?;
        match callee {
            Callee::Function(function) => self.function_call(function, arguments),
            Callee::Builtin(builtin) => self.builtin_call(builtin, arguments),
        }
    }

    /// Each argument must fit the type of its parameter. The call has the result type.
    fn function_call(
        &mut self,
        function: Signature<'a>,
        written: &[&tree::Expr<'a>],
    ) -> Result<Meaning<'a>> {
        let mut arguments = Vec::new();
        for (argument, &parameter) in written.iter().zip(function.parameters) {
            arguments.push(self.value_that_fits(Rule::FnArgumentType, argument, parameter)?);
        }
        Ok((ExprKind::Call(function.id, self.arena.alloc_slice_copy(&arguments)), function.result))
    }

    /// The expression of a `return`. A function with a result must have one, which fits the result
    /// type. A `void` function may have only a `void` call, and `main` may have anything.
    pub fn returned(
        &mut self,
        keyword: Span,
        written: Option<&tree::Expr<'a>>,
    ) -> Result<Option<&'a Expr<'a>>> {
        match (self.kind, written) {
            (FunctionKind::WithResult(result), _) => {
                let fault = Fault::MissingValue(keyword, result);
                let written = self.require_some(Rule::FnReturnMissingValue, written, fault)?;
                Ok(Some(self.value_that_fits(Rule::FnReturnType, written, result)?))
            }
            (FunctionKind::Void, Some(written)) => {
                let call = self.value_or_void(written)?;
                let is_void = call.ty == Type::Void;
                self.require(Rule::FnReturnUnwanted, is_void, Fault::UnwantedValue(call))?;
                Ok(Some(call))
            }
            (FunctionKind::Main, Some(written)) => Ok(Some(self.value_or_void(written)?)),
            (FunctionKind::Void | FunctionKind::Main, None) => {
                self.apply_if(self.kind == FunctionKind::Void, Rule::FnReturnUnwanted);
                Ok(None)
            }
        }
    }

    /// A block stops if any one of its statements stops, not only the last.
    fn block_stops(&mut self, block: &Block) -> bool {
        self.apply(Rule::FnStops);
        block.statements.iter().any(|statement| self.stops(statement))
    }

    /// Whether the end of a statement cannot be reached, judged by its form alone.
    fn stops(&mut self, statement: &Statement) -> bool {
        match statement {
            Statement::Return { .. } => true,
            Statement::Block(block) => self.block_stops(block),
            Statement::If(statement) => self.if_stops(statement),
            Statement::While(branch) => self.loop_stops(Some(branch.condition)),
            Statement::For(parts) => self.loop_stops(parts.condition),
            Statement::Declaration(_) | Statement::Expression(_) => false,
        }
    }

    /// An `if` stops if it has an `else` and every one of its blocks stops.
    fn if_stops(&mut self, If { branches, otherwise }: &If) -> bool {
        self.apply(Rule::FnStopsIf);
        branches.iter().all(|branch| self.block_stops(&branch.block))
            && otherwise.as_ref().is_some_and(|(_, block)| self.block_stops(block))
    }

    /// A loop stops if its condition is the literal `true`, or is absent.
    fn loop_stops(&mut self, condition: Option<&Expr>) -> bool {
        self.apply(Rule::FnStopsLoop);
        let Some(condition) = condition else { return true };
        matches!(condition.kind, ExprKind::Literal(Literal::Bool(true)))
    }
}
