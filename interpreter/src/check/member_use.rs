//! The chapter "Declared types and methods": using members, methods and constructors.

use super::checker::Checker;
use super::fault::{Fault, TypeOf};
use super::head::{FnId, Role, Signature};
use super::tree::{Kind, Place, Root, Typed};
use crate::ir::WORD;
use crate::syntax::{Expr, Name, Shape, TypeId, Written};
use kit::{Result, Span};
use zhaba_spec::Rule;

impl<'a> Checker<'a, '_> {
    pub fn member_access(
        &mut self,
        base: &'a Expr<'a>,
        name: Name<'a>,
        span: Span,
    ) -> Result<Typed<'a>> {
        let base = self.value(base)?;
        self.member(base, name, span)
    }

    /// `e.m` is the place of the member `m` within `e`, or within what the pointer `e` points to.
    /// An rvalue `e` is first put in a temporary.
    pub fn member(&mut self, base: Typed<'a>, name: Name<'a>, span: Span) -> Result<Typed<'a>> {
        let pointee = self.types.pointee(base.ty);
        let owner = pointee.unwrap_or(base.ty);
        let member = self.types.member(owner, name.text);
        let member =
            self.require_some(Rule::MemberUnknown, member, Fault::NoMember(name, owner))?;
        self.apply(Rule::MemberAccess);
        self.apply(Rule::MemoryLayout);
        let mut place = if pointee.is_some() {
            self.apply(Rule::MemberAccessPointer);
            Place::whole(Root::Pointer(self.read(base)))
        } else {
            self.place_or_temporary(base)
        };
        place.offset += member.offset;
        if !place.offset.is_multiple_of(WORD) || !self.types.size(member.ty).is_multiple_of(WORD) {
            self.keep_in_memory(place);
        }
        Ok(self.typed(Kind::Place(place), member.ty, span))
    }

    pub fn method_call(
        &mut self,
        receiver: &'a Expr<'a>,
        name: Name<'a>,
        list: &'a Expr<'a>,
        span: Span,
    ) -> Result<Typed<'a>> {
        let receiver = self.value(receiver)?;
        let arguments = self.arguments(list)?;
        let call = self.method(receiver, name, &arguments, span);
        self.hint_comma(call, list)
    }

    /// `e.m(a b)` calls the method `m` whose other parameters fit. If `e` is a pointer to a type
    /// that has one, `e` itself is `slf`. Otherwise it is a method of the type of `e`, and `slf` is
    /// the address of `e`.
    pub fn method(
        &mut self,
        receiver: Typed<'a>,
        name: Name<'a>,
        arguments: &[Typed<'a>],
        span: Span,
    ) -> Result<Typed<'a>> {
        self.apply(Rule::MemberMethodSeparate);
        self.apply_if(name.text == "dtor", Rule::LifetimeDropExplicit);
        let types = self.types_of(arguments);
        let pointee = self.types.pointee(receiver.ty);
        let (id, slf) = if let Some(owner) = pointee
            && let Some(id) = self.function_of_type(name, Role::Method(owner), types)
        {
            self.apply(Rule::MemberMethodPointer);
            (id, self.read(receiver))
        } else {
            let id = self.function_of_type(name, Role::Method(receiver.ty), types);
            let fault =
                Fault::NoOverload(name, Role::Method(pointee.unwrap_or(receiver.ty)), types);
            let id = self.require_some(Rule::FnOverloadNone, id, fault)?;
            self.apply_if(pointee.is_some(), Rule::MemberMethodOfPointer);
            (id, self.address(receiver))
        };
        Ok(self.call_function(id, &[&[slf], arguments].concat(), span))
    }

    /// `e[a b]` means `e.sub(a b)`, also where `e` is a member.
    pub fn subscript(
        &mut self,
        base: &'a Expr<'a>,
        list: &'a Expr<'a>,
        span: Span,
    ) -> Result<Typed<'a>> {
        self.apply(Rule::MemberSubscript);
        self.apply_if(matches!(base.shape, Shape::Member(..)), Rule::MemberSubscriptMember);
        self.method_call(base, Name { text: "sub", span: list.span }, list, span)
    }

    /// `e(a b)`, where `e` is not a function, a function value or a type, means `e.call(a b)`.
    pub fn call_object(
        &mut self,
        callee: Typed<'a>,
        list: Span,
        arguments: &[Typed<'a>],
        span: Span,
    ) -> Result<Typed<'a>> {
        self.apply(Rule::MemberCall);
        self.method(callee, Name { text: "call", span: list }, arguments, span)
    }

    /// `T(a b)` calls the constructor of `T` whose parameters fit.
    pub fn constructor_call(
        &mut self,
        written: Written,
        callee: Span,
        list: &'a Expr<'a>,
        span: Span,
    ) -> Result<Typed<'a>> {
        self.apply(Rule::MemberCtor);
        let owner = self.no_reference(written, callee, TypeOf::Constructor)?;
        let (name, role) = (Name { text: "ctor", span: callee }, Role::Constructor(owner));
        let arguments = self.arguments(list)?;
        let types = self.types_of(&arguments);
        let id = self.function_of_type(name, role, types);
        let id = self.require_some(Rule::FnOverloadNone, id, Fault::NoOverload(name, role, types));
        let id = self.hint_comma(id, list)?;
        Ok(self.call_function(id, &arguments, span))
    }

    /// A method or constructor belongs to its type, so all that have been declared are visible.
    fn function_of_type(&self, name: Name<'a>, role: Role, types: &[TypeId]) -> Option<FnId> {
        Some(self.top_level.overload(Signature { name: name.text, role, types })?.id)
    }
}
