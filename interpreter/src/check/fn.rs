//! The chapter "Functions and operators": declarations, `main`, precedences and lambdas.

use super::checker::Checker;
use super::fault::Fault;
use super::head::{FnId, Head, Role, Signature};
use super::state::function::Current;
use super::state::generics::Use;
use super::state::position::Position;
use super::state::top_level::Overload;
use super::tree::{self, Block, Body, Function, LocalKind, Typed};
use super::types::VOID;
use crate::syntax::{
    Cursor, Expr, Kind, Literal, Name, Parameter, Statement, TypeId, Written, is_reserved,
};
use kit::{Result, Span};
use zhaba_spec::Rule;

impl<'a> Checker<'a, '_> {
    /// A function is visible from its declaration on, in its own body too.
    pub fn function_declaration(&mut self, declaration: &Statement<'a>) -> Result<()> {
        let id = self.declare_function(declaration, None)?;
        self.function_body(id, declaration)
    }

    /// Two declarations with one signature in one scope are an error. `owner` is the type of the
    /// `impl` around the declaration.
    pub fn declare_function(
        &mut self,
        declaration: &Statement<'a>,
        owner: Option<TypeId>,
    ) -> Result<FnId> {
        declaration.body()?;
        let mut head = self.function_head(declaration, owner)?;
        if let Some(given) = head.precedence {
            head.precedence = Some(self.fixed_precedence(head.name, given, owner.is_some())?);
        }
        if head.role.is_free() {
            self.apply_if(owner.is_some(), Rule::MemberImplOperator);
            self.free_function_name(&head)?;
        }
        let id = self.add_function(head);
        let first = self.add_to_scope(id, &head);
        self.require_none(Rule::FnOverloadDuplicate, first, |it| Fault::DuplicateOverload(id, it))?;
        self.find_copy_constructor_or_destructor(id, &head);
        Ok(id)
    }

    pub fn add_function(&mut self, head: Head<'a>) -> FnId {
        let id = FnId(self.functions.len());
        self.functions.push(Function { head, builtin: None, body: None });
        id
    }

    /// A function declared inside a block is visible to the end of that block. An operator of an
    /// instance that only generic bodies mention is in the scope around the body. Any other
    /// function is at the top level. Gives the function of that scope that had its signature.
    pub fn add_to_scope(&mut self, id: FnId, head: &Head<'a>) -> Option<FnId> {
        let signature = head.signature(self.arena);
        if self.function.depth > 0 {
            self.apply(Rule::FnLocal);
            self.apply_when(
                || self.scopes.named(signature.name).variable.is_some(),
                Rule::NameShadow,
            );
            return self.scopes.declare_function(signature, head, id);
        }
        let overload = Overload { id, position: self.here, of_instance: self.generic.is_some() };
        match &mut self.bodies.around {
            Some(around) if head.is_operator => {
                around.operators.declare_function(signature, head, overload)
            }
            _ => self.top_level.declare_function(signature, head, overload),
        }
    }

    /// `("fn" | "op" precedence | "lop" | "rop") type? name (type name)*`
    fn function_head(
        &mut self,
        declaration: &Statement<'a>,
        owner: Option<TypeId>,
    ) -> Result<Head<'a>> {
        let (keyword, mut cursor) = (declaration.keyword(), Cursor::new(declaration.head, 1));
        let precedence = match keyword {
            "op" => Some(self.written_precedence(&mut cursor)?),
            _ => None,
        };
        let result = self.written_result(&mut cursor)?;
        let fault = Fault::NoFunctionName(cursor.span());
        let name = self.require_some(Rule::FnMalformed, cursor.take_name(), fault)?;
        let role = self.role(keyword, name, owner);
        let parameters = self.parameters(cursor, role, name);
        let parameters = self.hint_bare_result(parameters, result, name)?;
        self.apply_if(keyword == "fn" && owner.is_none() && result.is_none(), Rule::TypeVoid);
        let result = self.result(result, role);
        Ok(Head { name, role, is_operator: keyword != "fn", precedence, parameters, result })
    }

    /// The precedence is an integer literal from 0 to 255.
    fn written_precedence(&self, cursor: &mut Cursor<'a>) -> Result<u8> {
        let precedence = match cursor.peek().map(|token| token.kind) {
            Some(Kind::Literal(Literal::Int(_, value))) => u8::try_from(value).ok(),
            _ => None,
        };
        let fault = Fault::NoPrecedence(cursor.span());
        cursor.advance();
        self.require_some(Rule::FnMalformed, precedence, fault)
    }

    /// A result is written if the next token starts a type. But the name of a generic type with no
    /// `<` after it is the function's name.
    fn written_result(&mut self, cursor: &mut Cursor<'a>) -> Result<Option<Written>> {
        if !self.starts_type(*cursor) || self.is_bare_generic(*cursor) {
            return Ok(None);
        }
        Ok(Some(self.type_or_void(cursor, 0)?))
    }

    /// With no result written, a constructor gives its type, and any other function no value.
    fn result(&self, written: Option<Written>, role: Role) -> Written {
        let Role::Constructor(owner) = role else { return written.unwrap_or(Written::plain(VOID)) };
        self.apply_if(written.is_some(), Rule::MemberCtorResult);
        written.unwrap_or(Written::plain(owner))
    }

    /// `op`, `lop` and `rop` declare infix, prefix and postfix operators. `fn` declares a function,
    /// which has the prefix role; or in an `impl`, a constructor or a method.
    fn role(&self, keyword: &str, name: Name<'a>, owner: Option<TypeId>) -> Role {
        let (role, rule) = match (keyword, owner) {
            ("op", _) => (Role::Infix, Rule::FnOperatorInfix),
            ("lop", _) => (Role::Prefix, Rule::FnOperatorPrefix),
            ("rop", _) => (Role::Postfix, Rule::FnOperatorPostfix),
            (_, None) => (Role::Prefix, Rule::FnDeclare),
            (_, Some(owner)) if name.text == "ctor" => (Role::Constructor(owner), Rule::MemberCtor),
            (_, Some(owner)) => (Role::Method(owner), Rule::MemberMethod),
        };
        self.apply(rule);
        self.apply_when(
            || self.names_functions(name.text) && self.is_operator(name.text) == (keyword == "fn"),
            Rule::FnOperatorOneSet,
        );
        role
    }

    /// There are no commas or brackets around parameters, and an `op` has at least one. A method
    /// has a first, unwritten parameter `slf`, a pointer to its type.
    fn parameters(
        &mut self,
        mut cursor: Cursor<'a>,
        role: Role,
        name: Name<'a>,
    ) -> Result<&'a [Parameter<'a>]> {
        let mut parameters = Vec::new();
        if let Role::Method(owner) = role {
            let written = Written::plain(self.types.pointer(owner));
            let slf = Name { text: "slf", ..name };
            self.variable_name(slf)?;
            parameters.push(Parameter { written, name: slf });
        }
        while !cursor.at_end() {
            let is_name = cursor.name().is_some() && !cursor.is(",");
            self.require(Rule::FnMalformed, is_name, Fault::PunctuatedParameters(cursor.span()))?;
            parameters.push(self.parameter(&mut cursor, Rule::FnMalformed)?);
        }
        let lacks_left = role == Role::Infix && parameters.is_empty();
        self.require(Rule::FnMalformed, !lacks_left, Fault::NoLeftParameter(name.span))?;
        Ok(self.arena.alloc_slice_copy(&parameters))
    }

    /// A parameter is a type and a name. `malformed` is the rule that asks for the name.
    pub fn parameter(&mut self, cursor: &mut Cursor<'a>, malformed: Rule) -> Result<Parameter<'a>> {
        let written = self.written_type(cursor)?;
        let name = cursor.take_name().filter(|name| name.text != ",");
        let name = self.require_some(malformed, name, Fault::NoParameterName(cursor.span()))?;
        self.variable_name(name)?;
        Ok(Parameter { written, name })
    }

    /// The first infix declaration of a name fixes its precedence for as long as it is visible.
    /// Generic code that sees none takes that of a later declaration.
    pub fn precedence(&self, name: &str) -> Option<u8> {
        if let Some(local) = self.scopes.named(name).precedence {
            return Some(local);
        }
        if let Some(visible) = self.outer_precedence(name, self.here) {
            return Some(visible);
        }
        self.generic?;
        self.outer_precedence(name, Position::END_OF_PROGRAM)
    }

    fn outer_precedence(&self, name: &str, code: Position) -> Option<u8> {
        if let Some(top_level) = self.top_level.named(name).precedence.visible_from(code) {
            return Some(top_level);
        }
        self.bodies.around.as_ref()?.operators.named(name).precedence.visible_from(code)
    }

    /// An `op` that gives another precedence than the name has is an error, but inside an `impl`
    /// its number is ignored. All top-level declarations share one scope, the library's too.
    fn fixed_precedence(&self, name: Name<'a>, given: u8, in_impl: bool) -> Result<u8> {
        self.apply(Rule::FnOperatorPrecedence);
        let fixed = if in_impl || self.function.depth > 0 {
            self.precedence(name.text)
        } else {
            self.outer_precedence(name.text, Position::END_OF_PROGRAM)
        };
        let fixed = fixed.unwrap_or(given);
        if in_impl {
            self.apply_if(fixed != given, Rule::FnOperatorPrecedenceImpl);
        } else if !is_reserved(name) {
            self.require(
                Rule::FnOperatorPrecedence,
                fixed == given,
                Fault::OtherPrecedence(name, fixed),
            )?;
        }
        Ok(fixed)
    }

    /// A free function or operator cannot be named by syntax or by a visible type. `sizeof` is
    /// declared for every type already, and no top-level `main` may have parameters.
    fn free_function_name(&self, head: &Head<'a>) -> Result<()> {
        let Head { name, role, parameters, .. } = *head;
        let is_sizeof = name.text == "sizeof" && role == Role::Prefix && parameters.len() == 1;
        let is_type = self.type_named(name.text, self.here).is_some();
        self.forbid(Rule::FnOperatorReserved, is_reserved(name), Fault::Reserved(name))?;
        self.require(Rule::FnOverloadDuplicate, !is_sizeof, Fault::SizeofDeclared(name.span))?;
        if name.text == "main" && self.function.depth == 0 {
            self.require(
                Rule::FnMainMissing,
                parameters.is_empty(),
                Fault::MainParameters(name.span),
            )?;
        }
        self.require(Rule::NameMalformed, !is_type, Fault::NamedAsType(name))
    }

    /// A program must have a top-level `main`. A run is a call of it, and ignores its result.
    pub fn main(&mut self, last_declaration: Span) -> Result<FnId> {
        let main =
            self.top_level.overload(Signature { name: "main", role: Role::Prefix, types: &[] });
        let main = self.require_some(Rule::FnMainMissing, main, Fault::NoMain(last_declaration))?;
        let head = self.functions[main.id.0].head;
        self.apply(Rule::FnMain);
        self.apply_if(head.result.ty != VOID, Rule::FnMainResult);
        self.uses(Use::Function(main.id), head.name.span);
        Ok(main.id)
    }

    pub fn function_body(&mut self, id: FnId, declaration: &Statement<'a>) -> Result<()> {
        let head = self.functions[id.0].head;
        let body = self.in_function(head.parameters, head.result, |it| it.block(declaration))?;
        self.functions[id.0].body = Some(Box::new(body));
        Ok(())
    }

    /// `(T a, U b) -> e` is the value of a new function whose body returns `e`. Its result is the
    /// type of `e`, and never a reference.
    pub fn lambda(
        &mut self,
        parameters: &'a [Parameter<'a>],
        expr: &'a Expr<'a>,
        span: Span,
    ) -> Result<Typed<'a>> {
        self.apply(Rule::FnLambda);
        let (mut result, mut moved) = (Written::plain(VOID), None);
        let body = self.in_function(parameters, result, |it| {
            let value = it.full(Default::default(), |it| {
                let mut value = it.expr(expr)?;
                it.apply_if(value.place().is_some(), Rule::FnLambdaByValue);
                (value, moved) = it.result_by_value(expr, value);
                Ok(value)
            })?;
            result.ty = value.expr.ty;
            let statement = tree::Statement::Return { value: Some(value), moved, span: expr.span };
            Ok(Block { statements: it.arena.alloc([statement]), end: expr.span })
        })?;
        let (name, role) = (Name { text: "lambda", span }, Role::Prefix);
        let head = Head { name, role, is_operator: false, precedence: None, parameters, result };
        let id = self.add_function(head);
        self.functions[id.0].body = Some(Box::new(body));
        Ok(self.function_value(id, span))
    }

    /// A function's parameters are in a scope of their own, around its body.
    fn in_function(
        &mut self,
        parameters: &[Parameter<'a>],
        result: Written,
        body: impl FnOnce(&mut Self) -> Result<Block<'a>>,
    ) -> Result<Body<'a>> {
        let inner = Current { result, depth: self.function.depth + 1, ..Current::default() };
        let outer = std::mem::replace(&mut self.function, inner);
        let scope = self.scopes.open();
        let block = self.declare_parameters(parameters).and_then(|()| {
            self.scopes.open();
            body(self)
        });
        self.scopes.close(scope);
        let inner = std::mem::replace(&mut self.function, outer);
        Ok(Body { locals: inner.locals, block: block? })
    }

    /// A parameter that is not a reference is a variable of its own. A reference holds an address.
    fn declare_parameters(&mut self, parameters: &[Parameter<'a>]) -> Result<()> {
        for &Parameter { written, name } in parameters {
            if written.reference {
                let pointer = self.types.pointer(written.ty);
                self.declare_variable(name, pointer, LocalKind::Reference)?;
            } else {
                self.declare_variable(name, written.ty, LocalKind::Parameter)?;
            }
        }
        Ok(())
    }
}
