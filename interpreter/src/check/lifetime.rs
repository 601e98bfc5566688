//! The chapter "Object lifetime", as far as it depends on where an expression stands: whether it
//! is read, copied, moved, put in a temporary or left unused. The rest is in `lower/`.

use super::checker::Checker;
use super::head::{FnId, Head, Role};
use super::state::generics::Use;
use super::tree::{Kind, Life, Local, LocalId, LocalKind, Place, Root, Typed};
use super::types::VOID;
use crate::syntax::{Expr, Shape, TypeId, Written};
use kit::Span;
use zhaba_spec::Rule;

impl<'a> Checker<'a, '_> {
    /// A type's copy constructor is its constructor with one parameter, a reference to the type,
    /// and with the type as its result. Its destructor is its method `dtor` with no parameters.
    pub fn find_copy_constructor_or_destructor(&mut self, id: FnId, head: &Head<'a>) {
        match (head.role, head.name.text, head.written_parameters()) {
            (Role::Constructor(ty), _, [only])
                if only.written == (Written { ty, reference: true })
                    && head.result == Written::plain(ty) =>
            {
                self.types[ty].copy_constructor = Some(id);
            }
            (Role::Method(ty), "dtor", []) => self.types[ty].destructor = Some(id),
            _ => {}
        }
    }

    /// The bytes of an expression, with no constructor called.
    pub fn read(&self, expr: Typed<'a>) -> Typed<'a> {
        match expr.place() {
            Some(place) => self.typed(Kind::Read(place), expr.ty, expr.span),
            None => expr,
        }
    }

    /// A place is copied, as `rule` says. An rvalue is moved.
    pub fn copy_or_move(&mut self, expr: Typed<'a>, rule: Rule) -> Typed<'a> {
        let Some(place) = expr.place() else {
            self.apply(Rule::LifetimeMove);
            return expr;
        };
        self.uses(Use::CopyConstructor(expr.ty), expr.span);
        if let Some(local) = place.local() {
            let copied = &mut self.function.locals[local].copied;
            if copied.last() != Some(&expr.ty) {
                copied.push(expr.ty);
            }
        }
        self.typed(Kind::Copy(place, rule), expr.ty, expr.span)
    }

    /// A reference parameter names the place that is passed. For any other parameter, a place is
    /// copied.
    pub fn pass(&mut self, argument: Typed<'a>, parameter: Written) -> Typed<'a> {
        if parameter.reference {
            self.apply(Rule::FnReferenceParameter);
            return self.address(argument);
        }
        self.copy_or_move(argument, Rule::LifetimeCopyArgument)
    }

    /// `<<< x`, where `x` is a variable or by-value parameter, in brackets or not, moves `x` out.
    /// Any other place that is returned by value is copied. Gives the result, and what is moved.
    pub fn result_by_value(
        &mut self,
        expr: &'a Expr<'a>,
        value: Typed<'a>,
    ) -> (Typed<'a>, Option<LocalId>) {
        if let Shape::Name(_) = expr.ungrouped().shape
            && let Some(local) = value.place().and_then(Place::local)
        {
            self.function.locals[local].moved = true;
            return (self.read(value), Some(local));
        }
        (self.copy_or_move(value, Rule::LifetimeCopyResult), None)
    }

    /// An rvalue that is an unused result is kept until it is destroyed. A place that is only named
    /// is not read.
    pub fn unused_result(&mut self, expr: Typed<'a>) -> Typed<'a> {
        if expr.ty == VOID {
            return expr;
        }
        if expr.place().is_some() {
            return self.in_order(&[expr, self.typed(Kind::Nothing, VOID, expr.span)], expr.span);
        }
        let local = self.new_local("", expr.ty, LocalKind::Unused, expr.span);
        self.typed(Kind::Define(local, Some(expr)), VOID, expr.span)
    }

    /// Where a place is needed of an rvalue, that is moved to a temporary.
    pub fn place_or_temporary(&mut self, expr: Typed<'a>) -> Place<'a> {
        self.apply(Rule::ExprPlace);
        if let Some(place) = expr.place() {
            return place;
        }
        let local = self.new_local("", expr.ty, LocalKind::Temporary, expr.span);
        Place::whole(Root::Temporary(local, expr))
    }

    /// A pointer to a place, or to a temporary that holds an rvalue.
    pub fn address(&mut self, expr: Typed<'a>) -> Typed<'a> {
        let place = self.place_or_temporary(expr);
        self.keep_in_memory(place);
        let pointer = self.types.pointer(expr.ty);
        self.typed(Kind::Address(place), pointer, expr.span)
    }

    /// Tells the lowering that registers cannot hold the local that this place is part of.
    pub fn keep_in_memory(&mut self, place: Place<'a>) {
        if let Some(local) = place.local() {
            self.function.locals[local].addressed = true;
        }
    }

    /// Makes an object that dies with its block or its expression. A reference is none, so it has
    /// no destructor.
    pub fn new_local(&mut self, name: &'a str, ty: TypeId, kind: LocalKind, span: Span) -> LocalId {
        if kind != LocalKind::Reference {
            self.uses(Use::Destructor(ty), span);
        }
        let context = self.function.context;
        let life = match kind {
            LocalKind::Variable | LocalKind::Parameter | LocalKind::Reference => context.variables,
            LocalKind::Temporary => context.temporaries,
            LocalKind::Unused => Life::Expression,
        };
        let id = self.function.locals.len();
        self.function.locals.push(Local {
            name,
            ty,
            span,
            kind,
            life,
            conditional: context.may_be_skipped,
            moved: false,
            addressed: false,
            copied: Vec::new(),
        });
        id
    }
}
