//! How a checked expression is used: read, copied, referred to, or left unused. These are the
//! decisions of the chapter "Object lifetime" that depend only on where an expression stands.

use super::Checker;
use super::generics::Use;
use super::tree::{Expr, Kind, Life, Local, LocalId, LocalKind, Place, Root};
use super::types::VOID;
use crate::syntax::{Scope, TypeId, Written};
use kit::Span;
use kit::{Error, Result};
use zhaba_spec::Rule;

pub type Typed<'a> = &'a Expr<'a>;

impl<'a> Checker<'a, '_> {
    pub(super) fn node(&self, kind: Kind<'a>, ty: TypeId, span: Span) -> Typed<'a> {
        self.arena.alloc(Expr { kind, ty, span })
    }

    pub(super) fn place_node(&self, root: Root<'a>, ty: TypeId, span: Span) -> Typed<'a> {
        self.node(Kind::Place(Place::whole(root)), ty, span)
    }

    /// Several expressions with no value as one.
    pub(super) fn effects(&self, effects: &[Typed<'a>], span: Span) -> Typed<'a> {
        match effects {
            [only] => only,
            _ => {
                let nothing = self.node(Kind::Nothing, VOID, span);
                self.node(Kind::Sequence(self.arena.alloc_slice_copy(effects), nothing), VOID, span)
            }
        }
    }

    pub(super) fn new_local(
        &mut self,
        name: &'a str,
        ty: TypeId,
        kind: LocalKind,
        span: Span,
    ) -> LocalId {
        let mode = self.current.mode;
        let life = match kind {
            LocalKind::Variable | LocalKind::Parameter | LocalKind::Reference => mode.variables,
            LocalKind::Temporary => mode.temporaries,
            LocalKind::Unused => Life::Expression,
        };
        if kind != LocalKind::Reference {
            self.note_use(Use::Destructor(ty), span);
        }
        let (conditional, moved, addressed, copied) = (mode.conditional, false, false, Vec::new());
        let local = Local { name, ty, span, kind, life, conditional, moved, addressed, copied };
        self.current.locals.push(local);
        self.current.locals.len() - 1
    }

    /// The bytes of an expression, with no constructor called.
    pub(super) fn read(&self, expr: Typed<'a>) -> Typed<'a> {
        expr.place().map_or(expr, |place| self.node(Kind::Read(place), expr.ty, expr.span))
    }

    /// Copies a place as `rule` asks, or moves an rvalue.
    pub(super) fn copy_or_move(&mut self, expr: Typed<'a>, rule: Rule) -> Typed<'a> {
        let Some(place) = expr.place() else {
            self.apply(Rule::LifetimeMove);
            return expr;
        };
        self.note_use(Use::CopyConstructor(expr.ty), expr.span);
        if let Some(copied) = place.local().map(|local| &mut self.current.locals[local].copied)
            && copied.last() != Some(&expr.ty)
        {
            copied.push(expr.ty);
        }
        self.node(Kind::Copy(place, rule), expr.ty, expr.span)
    }

    /// `lifetime.temporary`: the expression's own place, or a temporary that holds it.
    pub(super) fn materialise(&mut self, expr: Typed<'a>) -> Place<'a> {
        self.apply(Rule::ExprPlace);
        expr.place().unwrap_or_else(|| {
            let local = self.new_local("", expr.ty, LocalKind::Temporary, expr.span);
            Place::whole(Root::Temporary(local, expr))
        })
    }

    pub(super) fn address(&mut self, expr: Typed<'a>) -> Typed<'a> {
        let (place, pointer) = (self.materialise(expr), self.types.pointer(expr.ty));
        self.keep_in_memory(place);
        self.node(Kind::Address(place), pointer, expr.span)
    }

    pub(super) fn keep_in_memory(&mut self, place: Place<'a>) {
        if let Some(local) = place.local() {
            self.current.locals[local].addressed = true;
        }
    }

    /// An argument as its parameter takes it.
    pub(super) fn pass(&mut self, argument: Typed<'a>, parameter: Written) -> Typed<'a> {
        self.apply_if(parameter.reference, Rule::FnReferenceParameter);
        match parameter.reference {
            true => self.address(argument),
            false => self.copy_or_move(argument, Rule::LifetimeCopyArgument),
        }
    }

    /// An expression whose value nobody takes, as one with no value.
    pub(super) fn unused(&mut self, expr: Typed<'a>) -> Typed<'a> {
        match expr.place() {
            _ if expr.ty == VOID => expr,
            Some(_) => self.effects(&[expr, self.node(Kind::Nothing, VOID, expr.span)], expr.span),
            None => {
                let local = self.new_local("", expr.ty, LocalKind::Unused, expr.span);
                self.node(Kind::Define(local, Some(expr)), VOID, expr.span)
            }
        }
    }

    /// `expr.place.needed`.
    pub(super) fn require_place(&mut self, expr: Typed<'a>, what: &str) -> Result<Place<'a>> {
        self.apply(Rule::ExprPlace);
        expr.place().ok_or_else(|| {
            let error =
                Error::new(Rule::ExprPlaceNeeded, expr.span, format!("{what} must be a place"));
            error.note(
                "a place is a variable, a member, `*pointer`, or a call that gives a reference",
            )
        })
    }

    /// `type.mismatch`.
    pub(super) fn require_type(&mut self, expr: Typed<'a>, expected: TypeId) -> Result<()> {
        self.apply(Rule::TypeMismatch);
        if expr.ty == expected {
            return Ok(());
        }
        let (expected, found) = (self.types.quoted(expected), self.types.quoted(expr.ty));
        Err(Error::new(
            Rule::TypeMismatch,
            expr.span,
            format!("expected {expected}, found {found}"),
        ))
    }
}
