//! Overload resolution, and calls of every kind.

use super::Checker;
use super::generics::Use;
use super::lookup::{Meaning, reject_reference};
use super::names::Signature;
use super::tree::{FnId, Kind, Role, Root};
use super::types::{Form, VOID};
use super::values::Typed;
use crate::syntax::{Expr, Name, Scope, Shape, TypeId, Written};
use kit::Span;
use kit::{Error, Result};
use zhaba_spec::Rule;

fn types_of(arguments: &[Typed<'_>]) -> Vec<TypeId> {
    arguments.iter().map(|argument| argument.ty).collect()
}

impl<'a> Checker<'a, '_> {
    /// `expr.comma.flatten`.
    pub(super) fn arguments(&mut self, list: &'a Expr<'a>) -> Result<Vec<Typed<'a>>> {
        self.apply_if(matches!(list.shape, Shape::List(_)), Rule::ExprCommaFlatten);
        self.apply_if(matches!(list.shape, Shape::List([_])), Rule::ExprBrackets);
        list.flattened().into_iter().map(|item| self.value(item)).collect()
    }

    /// `callee(arguments)`.
    pub(super) fn call(
        &mut self,
        callee: &'a Expr<'a>,
        list: &'a Expr<'a>,
        span: Span,
    ) -> Result<Typed<'a>> {
        let called = match callee.shape {
            Shape::Type(written) => {
                self.apply(Rule::MemberCtor);
                let owner = reject_reference(written, callee.span, "the type of a constructor")?;
                let (name, role) =
                    (Name { text: "ctor", span: callee.span }, Role::Constructor(owner));
                let arguments = self.arguments(list)?;
                match self.member_function(name, role, &arguments) {
                    Some(id) => Ok(self.call_function(id, &arguments, span)),
                    None => Err(self.no_overload(name, role, &types_of(&arguments))),
                }
            }
            Shape::Name(name)
                if matches!(self.meaning(name.text), Some(Meaning::Function { .. })) =>
            {
                let arguments = self.arguments(list)?;
                self.overloaded(name, Role::Prefix, &arguments, span)
            }
            _ => {
                let (callee, arguments) = (self.value(callee)?, self.arguments(list)?);
                match self.types[callee.ty].form {
                    Form::Function(parts) => self.call_value(callee, parts, &arguments, span),
                    _ => {
                        self.apply(Rule::MemberCall);
                        self.method(
                            callee,
                            Name { text: "call", span: list.span },
                            &arguments,
                            span,
                        )
                    }
                }
            }
        };
        called.map_err(|error| self.with_comma_hint(error, list))
    }

    /// `fn.overload`: calls the function or operator that fits.
    pub(super) fn overloaded(
        &mut self,
        name: Name<'a>,
        role: Role,
        arguments: &[Typed<'a>],
        span: Span,
    ) -> Result<Typed<'a>> {
        self.apply(Rule::FnOverload);
        self.applied.add_if(self.view.instance.is_some(), Rule::GenericBodyLater);
        let types = types_of(arguments);
        let signature = self.names.wanted(name.text, role, &types);
        if let Some(id) = signature.and_then(|signature| self.visible_overload(signature)) {
            let on_pointers =
                name.text == "&" || types.iter().any(|ty| self.types.pointee(*ty).is_some());
            let declared = &self.functions[id.0];
            let (is_builtin, is_operator) = (declared.builtin.is_some(), declared.head.is_operator);
            self.apply_if(on_pointers && !is_builtin, Rule::FnOverloadPointer);
            let joins_set = role == Role::Prefix && !is_operator && self.is_operator(name.text);
            self.apply_if(joins_set, Rule::FnOperatorOneSet);
            return Ok(self.call_function(id, arguments, span));
        }
        if let Some(result) = self.pointer_operation(name.text, role, arguments, span)? {
            self.apply(Rule::FnOverloadPointer);
            return Ok(result);
        }
        let mut later = signature.into_iter().flat_map(|signature| self.names.overloads(signature));
        let found = later.find(|(id, stamp)| self.sees_later(*id, *stamp));
        drop(later);

        let (id, _) = found.ok_or_else(|| self.no_overload(name, role, &types))?;
        Ok(self.call_function(id, arguments, span))
    }

    fn visible_overload(&mut self, signature: Signature<'a>) -> Option<FnId> {
        let local = self.scopes.overload(signature);
        self.apply_if(local.is_some(), Rule::FnOverloadHide);
        let mut outer = self.names.overloads(signature);
        local.or_else(|| Some(outer.find(|(_, stamp)| self.view.stamp.sees(*stamp))?.0))
    }

    /// The built-in operators that exist for every type: `&`, `*`, and those on pointers.
    fn pointer_operation(
        &mut self,
        name: &str,
        role: Role,
        arguments: &[Typed<'a>],
        span: Span,
    ) -> Result<Option<Typed<'a>>> {
        Ok(match (name, role, arguments) {
            ("&", Role::Prefix, [place]) => {
                self.apply(Rule::OpAddress);
                self.require_place(place, "the operand of `&`")?;
                let address = self.address(place);
                Some(self.node(address.kind, address.ty, span))
            }
            ("*", Role::Prefix, [pointer]) => {
                self.apply(Rule::OpDeref);
                let pointee = self.types.pointee(pointer.ty);
                pointee.map(|ty| self.place_node(Root::Pointer(self.read(pointer)), ty, span))
            }
            (_, Role::Infix, [left, right]) => {
                self.pointer_builtin(name, left.ty, right.ty).map(|(builtin, ty)| {
                    let operands = self.arena.alloc([self.read(left), self.read(right)]);
                    self.node(Kind::Builtin(builtin, operands), ty, span)
                })
            }
            _ => None,
        })
    }

    pub(super) fn method_call(
        &mut self,
        receiver: &'a Expr<'a>,
        name: Name<'a>,
        list: &'a Expr<'a>,
        span: Span,
    ) -> Result<Typed<'a>> {
        let (receiver, arguments) = (self.value(receiver)?, self.arguments(list)?);
        self.method(receiver, name, &arguments, span)
            .map_err(|error| self.with_comma_hint(error, list))
    }

    /// `member.method`, `member.method.pointer` and `member.method.of-pointer`.
    pub(super) fn method(
        &mut self,
        receiver: Typed<'a>,
        name: Name<'a>,
        arguments: &[Typed<'a>],
        span: Span,
    ) -> Result<Typed<'a>> {
        self.apply(Rule::MemberMethodSeparate);
        self.apply_if(name.text == "dtor", Rule::LifetimeDropExplicit);
        let pointee = self.types.pointee(receiver.ty);
        let find = |owner: TypeId| self.member_function(name, Role::Method(owner), arguments);
        let (id, slf) = match (pointee.and_then(find), find(receiver.ty)) {
            (Some(id), _) => {
                self.apply(Rule::MemberMethodPointer);
                (id, self.read(receiver))
            }
            (None, Some(id)) => {
                self.apply_if(pointee.is_some(), Rule::MemberMethodOfPointer);
                (id, self.address(receiver))
            }
            (None, None) => {
                let role = Role::Method(pointee.unwrap_or(receiver.ty));
                return Err(self.no_overload(name, role, &types_of(arguments)));
            }
        };
        Ok(self.call_function(id, &[&[slf], arguments].concat(), span))
    }

    /// A method or constructor. All that are declared are visible.
    fn member_function(&self, name: Name<'a>, role: Role, arguments: &[Typed<'a>]) -> Option<FnId> {
        let signature = self.names.wanted(name.text, role, &types_of(arguments))?;
        self.names.overloads(signature).next().map(|(id, _)| id)
    }

    fn call_function(&mut self, id: FnId, arguments: &[Typed<'a>], span: Span) -> Typed<'a> {
        let head = self.functions[id.0].head;
        if let Some(builtin) = self.functions[id.0].builtin {
            let operands =
                self.arena.alloc_slice_fill_iter(arguments.iter().map(|it| self.read(it)));
            return self.node(Kind::Builtin(builtin, operands), head.result.ty, span);
        }
        self.note_use(Use::Function(id), span);
        let arguments = self.pass_all(arguments, head.parameters.iter().map(|it| it.written));
        self.call_result(Kind::Call(id, arguments), head.result, span)
    }

    /// `fn.value.call`, where `parts` are the result and parameters of the callee's type.
    fn call_value(
        &mut self,
        callee: Typed<'a>,
        parts: &'a [Written],
        arguments: &[Typed<'a>],
        span: Span,
    ) -> Result<Typed<'a>> {
        self.apply(Rule::FnValueCall);
        let (parameters, types) = (parts[1..].iter().copied(), types_of(arguments));
        if !parameters.clone().map(|parameter| parameter.ty).eq(types.iter().copied()) {
            let (callee, types) = (self.types.quoted(callee.ty), self.type_list(&types));
            let message = format!("a function of type {callee} cannot be called with `({types})`");
            return Err(Error::new(Rule::FnOverloadNone, span, message));
        }
        let arguments = self.pass_all(arguments, parameters);
        Ok(self.call_result(Kind::CallValue(self.read(callee), arguments), parts[0], span))
    }

    fn pass_all(
        &mut self,
        arguments: &[Typed<'a>],
        parameters: impl ExactSizeIterator<Item = Written>,
    ) -> &'a [Typed<'a>] {
        let arena = self.arena;
        arena.alloc_slice_fill_iter(
            arguments.iter().zip(parameters).map(|(it, to)| self.pass(it, to)),
        )
    }

    fn call_result(&mut self, call: Kind<'a>, result: Written, span: Span) -> Typed<'a> {
        if result.reference {
            self.apply(Rule::FnReferenceResult);
            let pointer = self.types.pointer(result.ty);
            return self.place_node(
                Root::Reference(self.node(call, pointer, span)),
                result.ty,
                span,
            );
        }
        if result.ty != VOID {
            self.note_use(Use::Destructor(result.ty), span);
        }
        self.node(call, result.ty, span)
    }
}
