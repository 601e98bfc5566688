//! What the checker knows at some point of a program, and how it states a rule.

use super::fault::Fault;
use super::state::function::Current;
use super::state::generics::{Bodies, GenericCode, Instances};
use super::state::position::Position;
use super::state::scopes::Scopes;
use super::state::top_level::TopLevel;
use super::tree::{Expr, Function, Kind, Place, Root, Typed};
use super::types::{Types, VOID};
use crate::Applied;
use crate::modules::Module;
use crate::syntax::{Shapes, TypeId};
use bumpalo::Bump;
use kit::{Error, Result, Span};
use std::cell::RefCell;
use zhaba_spec::Rule;

/// About how many functions the built-ins and the library have. Tables start with room for them.
const FUNCTIONS: usize = 1700;

pub struct Checker<'a, 'r> {
    pub modules: &'r [Module<'a>],
    pub arena: &'a Bump,

    // What has been declared.
    pub types: Types<'a>,
    pub functions: Vec<Function<'a>>,
    pub top_level: TopLevel<'a>,
    pub instances: Instances<'a>,
    pub bodies: Bodies<'a>,

    // Where the code that is being checked stands.
    pub here: Position,
    pub generic: Option<GenericCode<'a>>,
    pub function: Current<'a>,
    pub scopes: Scopes<'a>,

    // What is recorded on the way. No check depends on it.
    pub applied: RefCell<&'r mut Applied>,
    pub shapes: Option<&'r mut Shapes<'a>>,
}

impl<'a, 'r> Checker<'a, 'r> {
    /// A checker that knows no declaration yet.
    pub fn new(
        modules: &'r [Module<'a>],
        arena: &'a Bump,
        applied: &'r mut Applied,
        shapes: Option<&'r mut Shapes<'a>>,
    ) -> Self {
        Checker {
            modules,
            arena,
            types: Types::new(),
            functions: Vec::with_capacity(FUNCTIONS),
            top_level: TopLevel::with_capacity(FUNCTIONS),
            instances: Instances::default(),
            bodies: Bodies::default(),
            here: Position::BUILT_IN,
            generic: None,
            function: Current::default(),
            scopes: Scopes::default(),
            applied: RefCell::new(applied),
            shapes,
        }
    }

    /// By `rule`, something must hold. If it does not, the program is rejected for `fault`.
    #[inline]
    pub fn require(&self, rule: Rule, holds: bool, fault: Fault<'_>) -> Result<()> {
        self.require_some(rule, holds.then_some(()), fault)
    }

    /// By `rule`, something must exist. This gives it, or rejects the program for `fault`.
    #[inline]
    pub fn require_some<T>(&self, rule: Rule, it: Option<T>, fault: Fault<'_>) -> Result<T> {
        self.apply(rule);
        it.ok_or_else(|| self.error(rule, fault))
    }

    /// By `rule`, something must not exist. If it does, the program is rejected for that `fault`.
    #[inline]
    pub fn require_none<'f, T>(
        &self,
        rule: Rule,
        it: Option<T>,
        fault: impl FnOnce(T) -> Fault<'f>,
    ) -> Result<()> {
        self.apply(rule);
        it.map_or(Ok(()), |it| Err(self.error(rule, fault(it))))
    }

    /// By `rule`, something must not be done. Unlike `require`, this does not record the rule where
    /// it holds: it is about a feature that most code which passes the check does not use.
    #[inline]
    pub fn forbid(&self, rule: Rule, is_done: bool, fault: Fault<'_>) -> Result<()> {
        if is_done { Err(self.error(rule, fault)) } else { Ok(()) }
    }

    /// The rejection of a program that breaks `rule`.
    #[cold]
    pub fn error(&self, rule: Rule, fault: Fault<'_>) -> Error {
        self.advise(self.report(rule, fault), fault)
    }

    /// Records that a rule has a say, unless that is in the library: then every run would.
    #[inline]
    pub fn apply(&self, rule: Rule) {
        self.apply_if(true, rule);
    }

    #[inline]
    pub fn apply_if(&self, condition: bool, rule: Rule) {
        self.apply_when(|| condition, rule);
    }

    /// The same for a condition that takes work to find out.
    #[inline]
    pub fn apply_when(&self, condition: impl FnOnce() -> bool, rule: Rule) {
        if !self.here.in_library && condition() {
            self.applied.borrow_mut().add(rule);
        }
    }

    /// A node of the typed tree.
    pub fn typed(&self, kind: Kind<'a>, ty: TypeId, span: Span) -> Typed<'a> {
        self.arena.alloc(Expr { kind, ty, span })
    }

    pub fn typed_place(&self, root: Root<'a>, ty: TypeId, span: Span) -> Typed<'a> {
        self.typed(Kind::Place(Place::whole(root)), ty, span)
    }

    /// Evaluates some expressions with no value, in order.
    pub fn in_order(&self, effects: &[Typed<'a>], span: Span) -> Typed<'a> {
        if let [only] = effects {
            return only;
        }
        let nothing = self.typed(Kind::Nothing, VOID, span);
        self.typed(Kind::Sequence(self.arena.alloc_slice_copy(effects), nothing), VOID, span)
    }
}
