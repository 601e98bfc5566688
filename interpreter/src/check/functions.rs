//! Declaring functions and checking their bodies (the chapter "Functions and operators").

use super::Checker;
use super::lookup::{EVERYWHERE, Meaning};
use super::tree::{self, Block, Body, FnId, Function, Head, Kind, Life, Local, LocalKind, Role};
use super::types::VOID;
use crate::syntax::{
    self, Cursor, Literal, Name, Parameter, Scope, Statement, TypeId, Written, is_reserved,
};
use kit::Span;
use kit::{Error, Result, quoted};
use zhaba_spec::Rule;

/// The function whose body is being checked.
#[derive(Default)]
pub struct Current<'a> {
    pub locals: Vec<Local<'a>>,
    /// None in a lambda, whose body decides it.
    pub result: Option<Written>,
    /// How many functions are around this one, itself included.
    pub depth: usize,
    pub mode: Mode,
}

/// Where in its statement the expression that is being checked stands.
#[derive(Clone, Copy, Default)]
pub struct Mode {
    /// It may be skipped.
    pub conditional: bool,
    /// It is in a list that is used as a value, so other operands may be waiting.
    pub in_operand: bool,
    /// It is checked only to see whether it is valid, so it uses no generic body.
    pub trial: bool,
    pub temporaries: Life,
    pub variables: Life,
}

impl<'a> Checker<'a, '_> {
    pub(super) fn add_function(&mut self, head: Head<'a>) -> FnId {
        self.functions.push(Function { head, builtin: None, body: None });
        FnId(self.functions.len() - 1)
    }

    /// Declares a function in the current scope. `owner` is the type of the `impl` around it.
    pub(super) fn declare_function(
        &mut self,
        statement: &Statement<'a>,
        owner: Option<TypeId>,
    ) -> Result<FnId> {
        statement.body()?;
        let mut head = self.read_head(statement, owner)?;
        head.precedence = self.settle_precedence(&head, owner.is_some())?;
        self.check_function_name(&head)?;
        let (id, signature) = (self.add_function(head), self.names.signature(&head));
        self.apply_when(Rule::FnOperatorOneSet, |checker| match checker.meaning(head.name.text) {
            Some(Meaning::Function { is_operator }) => is_operator != head.is_operator,
            _ => false,
        });
        let is_free = head.role.is_free();
        self.apply_if(is_free && owner.is_some(), Rule::MemberImplOperator);
        let clash = if owner.is_none() && self.current.depth > 0 {
            self.apply(Rule::FnLocal);
            self.apply_if(self.scopes.binding(head.name.text).variable.is_some(), Rule::NameShadow);
            self.scopes.declare_function(signature, id, &head)
        } else if is_free && self.generics.checking_bodies {
            self.names.mentioned.declare_function(signature, id, self.view.stamp, &head);
            None
        } else {
            self.names.top.declare_function(signature, id, self.view.stamp, &head)
        };
        if let Some(first) = clash {
            return Err(self.duplicate_overload(&head, first));
        }
        self.note_special_member(id, &head);
        Ok(id)
    }

    fn read_head(&mut self, statement: &Statement<'a>, owner: Option<TypeId>) -> Result<Head<'a>> {
        let (keyword, mut cursor) = (statement.keyword(), Cursor::new(statement.head, 1));
        let precedence = if keyword == "op" { Some(read_precedence(&mut cursor)?) } else { None };
        let result =
            self.starts_type(cursor).then(|| self.read_result_type(&mut cursor, 0)).transpose()?;
        let name = cursor.take_name().ok_or_else(|| malformed(cursor.span(), "expected a name"))?;
        let (role, rule) = match (keyword, owner) {
            ("op", _) => (Role::Infix, Rule::FnOperatorInfix),
            ("lop", _) => (Role::Prefix, Rule::FnOperatorPrefix),
            ("rop", _) => (Role::Postfix, Rule::FnOperatorPostfix),
            (_, Some(owner)) if name.text == "ctor" => (Role::Constructor(owner), Rule::MemberCtor),
            (_, Some(owner)) => (Role::Method(owner), Rule::MemberMethod),
            (_, None) => (Role::Prefix, Rule::FnDeclare),
        };
        self.apply(rule);
        self.apply_if(result.is_some() && rule == Rule::MemberCtor, Rule::MemberCtorResult);
        self.apply_if(result.is_none() && rule == Rule::FnDeclare, Rule::TypeVoid);
        let parameters = self.read_parameters(cursor, role, name)?;
        let default = if let Role::Constructor(owner) = role { owner } else { VOID };
        let result = result.unwrap_or(Written::plain(default));
        Ok(Head { name, role, is_operator: keyword != "fn", precedence, parameters, result })
    }

    fn read_parameters(
        &mut self,
        mut cursor: Cursor<'a>,
        role: Role,
        name: Name<'a>,
    ) -> Result<&'a [Parameter<'a>]> {
        let mut parameters = Vec::new();
        if let Role::Method(owner) = role {
            let written = Written::plain(self.types.pointer(owner));
            parameters.push(Parameter { written, name: Name { text: "slf", ..name } });
        }
        while !cursor.at_end() {
            if cursor.name().is_none_or(|name| name.text == ",") {
                let error = malformed(cursor.span(), "expected the type of a parameter");
                return Err(
                    error.help("parameters have no brackets or commas: `fn int add int a int b`")
                );
            }
            parameters.push(self.read_parameter(&mut cursor, Rule::FnMalformed)?);
        }
        if role == Role::Infix && parameters.is_empty() {
            return Err(malformed(
                name.span,
                "an infix operator needs a parameter for its left operand",
            ));
        }
        Ok(self.arena.alloc_slice_copy(&parameters))
    }

    /// `fn.operator.precedence`: the precedence that the declaration really has.
    fn settle_precedence(&mut self, head: &Head<'a>, in_impl: bool) -> Result<Option<u8>> {
        let Some(given) = head.precedence else { return Ok(None) };
        self.apply(Rule::FnOperatorPrecedence);
        let own = self.precedence(head.name.text);
        let anywhere = || self.names.top.entries.get(head.name.text)?.precedence.seen(EVERYWHERE);
        match if self.current.depth == 0 && !in_impl { anywhere() } else { own } {
            Some(fixed) if fixed != given && !in_impl && !is_reserved(head.name) => {
                let message =
                    format!("{} already has the precedence {fixed}", quoted(head.name.text));
                Err(Error::new(Rule::FnOperatorPrecedence, head.name.span, message))
            }
            fixed => {
                self.apply_if(
                    fixed.is_some_and(|fixed| fixed != given),
                    Rule::FnOperatorPrecedenceImpl,
                );
                Ok(fixed.or(Some(given)))
            }
        }
    }

    fn check_function_name(&mut self, head: &Head<'a>) -> Result<()> {
        let Head { name, role, parameters, .. } = *head;
        let error = |rule: Rule, message: String| Err(Error::new(rule, name.span, message));
        match (name.text, role) {
            (_, Role::Method(_) | Role::Constructor(_)) => Ok(()),
            (text, _) if is_reserved(name) => {
                error(Rule::FnOperatorReserved, format!("`{text}` cannot be overloaded"))
            }
            ("sizeof", Role::Prefix) if parameters.len() == 1 => {
                error(Rule::FnOverloadDuplicate, "`sizeof` is built in for every type".to_owned())
            }
            ("main", Role::Prefix) if self.current.depth == 0 && !parameters.is_empty() => {
                error(Rule::FnMainMissing, "`main` cannot have parameters".to_owned())
            }
            _ => self.reject_type_name(name),
        }
    }

    fn duplicate_overload(&self, head: &Head<'a>, first: FnId) -> Error {
        let message = format!("`{}` is already declared", self.signature_text(head));
        let error = Error::new(Rule::FnOverloadDuplicate, head.name.span, message);
        match &self.functions[first.0] {
            Function { builtin: Some(_), .. } => error.note("it is built in"),
            first => error.label(first.head.name.span, "first declared here"),
        }
    }

    /// Remembers a function that is a copy constructor or a destructor.
    fn note_special_member(&mut self, id: FnId, head: &Head<'a>) {
        match (head.role, head.written_parameters()) {
            (Role::Constructor(ty), [only])
                if only.written == (Written { ty, reference: true })
                    && head.result == Written::plain(ty) =>
            {
                self.types[ty].copy_constructor = Some(id);
            }
            (Role::Method(ty), []) if head.name.text == "dtor" => {
                self.types[ty].destructor = Some(id)
            }
            _ => {}
        }
    }

    pub(super) fn check_body(&mut self, id: FnId, declaration: &Statement<'a>) -> Result<()> {
        let head = self.functions[id.0].head;
        let body = self.in_function(head.parameters, Some(head.result), |checker| {
            checker.block(declaration)
        })?;
        self.functions[id.0].body = Some(Box::new(body));
        Ok(())
    }

    pub(super) fn lambda(
        &mut self,
        parameters: &'a [Parameter<'a>],
        body: &'a syntax::Expr<'a>,
        span: Span,
    ) -> Result<&'a tree::Expr<'a>> {
        self.apply(Rule::FnLambda);
        let mut result = Written::plain(VOID);
        let checked = self.in_function(parameters, None, |checker| {
            let statement = checker.lambda_statement(body, &mut result.ty)?;
            Ok(Block {
                statements: checker.arena.alloc_slice_fill_iter([statement]),
                end: body.span,
            })
        })?;
        let name = Name { text: "lambda", span };
        let head = Head {
            name,
            role: Role::Prefix,
            is_operator: false,
            precedence: None,
            parameters,
            result,
        };
        let id = self.add_function(head);
        self.functions[id.0].body = Some(Box::new(checked));
        Ok(self.function_value(id, span))
    }

    pub(super) fn function_value(&mut self, id: FnId, span: Span) -> &'a tree::Expr<'a> {
        let ty = self.types.of_function(&self.functions[id.0].head, self.arena);
        self.node(Kind::Function(id), ty, span)
    }

    /// Checks a body with its parameters in a scope around it.
    fn in_function(
        &mut self,
        parameters: &[Parameter<'a>],
        result: Option<Written>,
        check: impl FnOnce(&mut Self) -> Result<Block<'a>>,
    ) -> Result<Body<'a>> {
        let mode = Mode::default();
        let inner = Current { locals: Vec::new(), result, depth: self.current.depth + 1, mode };
        let (outer, scope) = (std::mem::replace(&mut self.current, inner), self.scopes.open());
        let declared = parameters.iter().try_for_each(|&Parameter { written, name }| match written
            .reference
        {
            true => {
                let pointer = self.types.pointer(written.ty);
                self.declare_variable(name, pointer, LocalKind::Reference).map(drop)
            }
            false => self.declare_variable(name, written.ty, LocalKind::Parameter).map(drop),
        });
        self.scopes.open();
        let block = declared.and_then(|()| check(self));
        self.scopes.close(scope);
        let locals = std::mem::replace(&mut self.current, outer).locals;
        Ok(Body { locals, block: block? })
    }
}

fn read_precedence(cursor: &mut Cursor<'_>) -> Result<u8> {
    let precedence = match cursor.peek().map(|token| token.kind) {
        Some(syntax::Kind::Literal(Literal::Int(_, value))) => u8::try_from(value).ok(),
        _ => None,
    };
    let span = cursor.span();
    cursor.advance();
    precedence.ok_or_else(|| malformed(span, "expected a precedence from 0 to 255 after `op`"))
}

fn malformed(span: Span, message: &str) -> Error {
    Error::new(Rule::FnMalformed, span, message)
}
