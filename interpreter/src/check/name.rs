//! The chapter "Variables and scopes": declaring variables, patterns, and names as operands.

use super::checker::Checker;
use super::fault::{Fault, TypeOf};
use super::name_lookup::Meaning;
use super::state::scopes::Variable;
use super::state::top_level::{FunctionName, TypeName};
use super::tree::{Kind, LocalId, LocalKind, Root, Typed};
use super::types::{INT, VOID};
use crate::syntax::{Bracket, Cursor, Expr, Name, Pattern, Statement, TypeId};
use kit::{Result, Span};
use zhaba_spec::Rule;

impl<'a> Checker<'a, '_> {
    /// A name used as an operand must be a visible variable or function.
    pub fn name(&mut self, name: Name<'a>) -> Result<Typed<'a>> {
        self.apply(Rule::NameUnknown);
        match self.meaning(name.text) {
            Some(Meaning::Variable(variable)) => self.variable(variable, name),
            Some(Meaning::Functions(FunctionName::Operand)) => self.function_as_value(name),
            _ => Err(self.error(Rule::NameUnknown, Fault::Unknown(name))),
        }
    }

    /// A function cannot use a variable of a function around it. A reference parameter is another
    /// name for the place that was passed.
    fn variable(&mut self, variable: Variable, name: Name<'a>) -> Result<Typed<'a>> {
        let is_outer = variable.function_depth != self.function.depth;
        self.forbid(Rule::NameCapture, is_outer, Fault::Captured(name, variable.span))?;
        let local = &self.function.locals[variable.local];
        let place = self.typed_place(Root::Local(variable.local), local.ty, name.span);
        if local.kind == LocalKind::Reference
            && let Some(ty) = self.types.pointee(local.ty)
        {
            return Ok(self.typed_place(Root::Reference(self.read(place)), ty, name.span));
        }
        Ok(place)
    }

    /// The left side of `:=` must be a name or a pattern.
    pub fn definition(
        &mut self,
        left: &'a Expr<'a>,
        right: &'a Expr<'a>,
        span: Span,
    ) -> Result<Typed<'a>> {
        let fault = Fault::NotNameOrPattern(left.span);
        let pattern = self.require_some(Rule::NameMalformed, left.pattern(), fault)?;
        let value = self.value(right)?;
        self.define(pattern, value, span)
    }

    /// `pattern := value`.
    pub fn define(
        &mut self,
        pattern: Pattern<'a>,
        value: Typed<'a>,
        span: Span,
    ) -> Result<Typed<'a>> {
        match pattern {
            Pattern::Name(name) => self.define_name(name, value, span),
            Pattern::Members(names) => self.define_members(names, value, span),
            Pattern::Indexes(items) => self.define_indexes(items, value, span),
        }
    }

    /// `x := e` declares `x`, with the type and value of `e`. It copies `e` if that is a place.
    fn define_name(&mut self, name: Name<'a>, value: Typed<'a>, span: Span) -> Result<Typed<'a>> {
        self.apply(Rule::NameDefine);
        let value = self.copy_or_move(value, Rule::LifetimeCopyDefine);
        self.variable_name(name)?;
        let local = self.declare_variable(name, value.ty, LocalKind::Variable)?;
        Ok(self.typed(Kind::Define(local, Some(value)), VOID, span))
    }

    /// `{a b} := e` means `t := e`, `a := t.a`, `b := t.b`.
    fn define_members(
        &mut self,
        names: &[Name<'a>],
        value: Typed<'a>,
        span: Span,
    ) -> Result<Typed<'a>> {
        self.apply(Rule::NamePatternMembers);
        let (definition, whole) = self.hidden_variable(value);
        let mut definitions = vec![definition];
        for &name in names {
            let member = self.member(whole, name, name.span)?;
            definitions.push(self.define_name(name, member, span)?);
        }
        Ok(self.in_order(&definitions, span))
    }

    /// `[a b] := e` means `t := e`, `a := t[0]`, `b := t[1]`. An item that is a pattern takes its
    /// element apart in turn.
    fn define_indexes(
        &mut self,
        items: &[Pattern<'a>],
        value: Typed<'a>,
        span: Span,
    ) -> Result<Typed<'a>> {
        self.apply(Rule::NamePatternIndexes);
        let (definition, whole) = self.hidden_variable(value);
        let mut definitions = vec![definition];
        for (index, &item) in (0..).zip(items) {
            self.apply_if(!matches!(item, Pattern::Name(_)), Rule::NamePatternNested);
            let index = self.typed(Kind::Const(index), INT, span);
            let element = self.method(whole, Name { text: "sub", span }, &[index], span)?;
            self.require_value(element)?;
            definitions.push(self.define(item, element, span)?);
        }
        Ok(self.in_order(&definitions, span))
    }

    /// Gives `t := value` for a hidden variable `t`, and the place `t`.
    pub fn hidden_variable(&mut self, value: Typed<'a>) -> (Typed<'a>, Typed<'a>) {
        let value = self.copy_or_move(value, Rule::LifetimeCopyDefine);
        let local = self.new_local("", value.ty, LocalKind::Variable, value.span);
        let definition = self.typed(Kind::Define(local, Some(value)), VOID, value.span);
        (definition, self.typed_place(Root::Local(local), value.ty, value.span))
    }

    /// A statement that starts with `auto` or a type declares variables, unless `(` follows the
    /// type. A first word that `:=` follows is never a type. Any other statement is an expression.
    pub fn variables_or_expression(&mut self, statement: &Statement<'a>) -> Result<Typed<'a>> {
        let mut cursor = Cursor::new(statement.head, 0);
        if cursor.eat("auto") {
            self.apply(Rule::NameAuto);
            return self.variables(None, cursor, statement.span());
        }
        if self.starts_type(cursor) && !cursor.ahead(1).is(":=") {
            self.apply(Rule::NameTypedOrCall);
            let written = self.written_type(&mut cursor)?;
            if !cursor.opens(Bracket::Round) {
                self.apply(Rule::NameTyped);
                let ty = self.no_reference(written, statement.head[0].span, TypeOf::Variable)?;
                return self.variables(Some(ty), cursor, statement.span());
            }
        }
        self.expression_statement(statement)
    }

    /// What follows the type `ty`, or `auto`: one or more variables, with optional commas.
    fn variables(
        &mut self,
        ty: Option<TypeId>,
        mut cursor: Cursor<'a>,
        span: Span,
    ) -> Result<Typed<'a>> {
        let mut definitions = vec![self.one_variable(ty, &mut cursor)?];
        while !cursor.at_end() {
            cursor.eat(",");
            definitions.push(self.one_variable(ty, &mut cursor)?);
        }
        Ok(self.in_order(&definitions, span))
    }

    /// A name and perhaps an initialiser, whose bytes it takes with no constructor. After `auto`
    /// there must be one, and it gives the type.
    fn one_variable(&mut self, ty: Option<TypeId>, cursor: &mut Cursor<'a>) -> Result<Typed<'a>> {
        self.apply(Rule::LifetimeRaw);
        let fault = Fault::NoVariableName(cursor.span());
        let name = self.require_some(Rule::NameMalformed, cursor.take_name(), fault)?;
        self.variable_name(name)?;
        let mut initialiser = None;
        if cursor.eat("=") {
            let expr = self.parse(cursor, |parser| parser.initialiser())?;
            let value = self.value(expr)?;
            initialiser = Some(self.read(value));
        }
        let ty = ty.or(initialiser.map(|value| value.ty));
        let ty = self.require_some(Rule::NameMalformed, ty, Fault::NoInitialiser(name.span))?;
        if let Some(value) = initialiser {
            self.require_type(value, ty)?;
        }
        let local = self.declare_variable(name, ty, LocalKind::Variable)?;
        Ok(self.typed(Kind::Define(local, initialiser), VOID, name.span))
    }

    /// A variable is in scope from here to the end of its block, and hides what had its name. Two
    /// variables of one scope cannot have the same name.
    pub fn declare_variable(
        &mut self,
        name: Name<'a>,
        ty: TypeId,
        kind: LocalKind,
    ) -> Result<LocalId> {
        self.apply(Rule::NameScope);
        self.apply_when(|| self.meaning(name.text).is_some(), Rule::NameShadow);
        self.apply_when(|| self.names_functions(name.text), Rule::ExprVariableHides);
        let local = self.new_local(name.text, ty, kind, name.span);
        let (function_depth, scope_depth) = (self.function.depth, self.scopes.depth());
        let variable = Variable { local, function_depth, scope_depth, span: name.span };
        let first = self.scopes.declare_variable(name.text, variable);
        self.require_none(Rule::NameDuplicate, first, |it| Fault::Duplicate(name, Some(it.span)))?;
        Ok(local)
    }

    /// A variable, parameter or member cannot be named by a visible type's own name, unless the
    /// type is generic, nor by a symbol that is an operator.
    pub fn variable_name(&self, name: Name<'a>) -> Result<()> {
        let ty = self.type_named(name.text, self.here);
        self.apply_if(matches!(ty, Some(TypeName::Generic)), Rule::NameGenericName);
        let is_type = matches!(ty, Some(TypeName::Plain(_)));
        self.require(Rule::NameMalformed, !is_type, Fault::NamedAsType(name))?;
        self.apply_if(!name.is_word(), Rule::NameSymbol);
        let is_operator = !name.is_word() && self.is_operator(name.text);
        self.require(Rule::NameMalformed, !is_operator, Fault::NamedAsOperator(name))
    }
}
