//! What the checker knows at some point of a program, and how it states a rule.

use std::collections::{HashMap, HashSet};

use bumpalo::Bump;
use kit::{Error, Result, Span};

use super::fault::Fault;
use super::scope::Scope;
use super::typed::{Expr, ExprKind, FieldIndex, FunctionId, FunctionKind, Name, Type};
use crate::book::{Applied, Rule};

pub struct Checker<'a, 'r> {
    pub arena: &'a Bump,
    pub structs: HashMap<&'a str, Struct<'a>>,
    /// The names of the fields of all structs together. No check depends on them.
    pub field_names: HashSet<&'a str>,
    pub functions: HashMap<&'a str, Signature<'a>>,
    /// The kind of the function whose body is being checked.
    pub kind: FunctionKind<'a>,
    /// The variables of that function that are in scope.
    pub scope: Scope<'a>,
    applied: &'r mut Applied,
}

/// What a use of a struct type must know.
pub struct Struct<'a> {
    pub fields: HashMap<&'a str, Field<'a>>,
    /// The whole declaration.
    pub span: Span,
}

#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub index: FieldIndex,
    pub ty: Type<'a>,
    pub size: Option<usize>,
}

/// What a call must know.
#[derive(Clone, Copy)]
pub struct Signature<'a> {
    pub id: FunctionId,
    pub name: Name<'a>,
    pub parameters: &'a [Type<'a>],
    pub result: Type<'a>,
    /// The `}` that ends the declaration.
    pub end: Span,
}

impl<'a, 'r> Checker<'a, 'r> {
    /// A checker that knows no declaration yet.
    pub fn new(arena: &'a Bump, applied: &'r mut Applied) -> Self {
        Checker {
            arena,
            structs: HashMap::new(),
            field_names: HashSet::new(),
            functions: HashMap::new(),
            kind: FunctionKind::default(),
            scope: Scope::default(),
            applied,
        }
    }

    /// By `rule`, something must hold. If it does not, the program is rejected for `fault`.
    pub fn require(&mut self, rule: Rule, holds: bool, fault: Fault<'a>) -> Result<()> {
        self.require_some(rule, holds.then_some(()), fault)
    }

    /// By `rule`, something must exist. This gives it, or rejects the program for `fault`.
    pub fn require_some<T>(&mut self, rule: Rule, it: Option<T>, fault: Fault<'a>) -> Result<T> {
        self.apply(rule);
        it.ok_or_else(|| self.error(rule, fault))
    }

    /// The rejection of a program that breaks `rule`.
    #[cold]
    pub fn error(&self, rule: Rule, fault: Fault<'a>) -> Error {
        self.advise(fault.report(rule), rule, fault)
    }

    /// Records a rule that cannot be broken, where it has a say.
    pub fn apply(&mut self, rule: Rule) {
        self.applied.add(rule);
    }

    pub fn apply_if(&mut self, condition: bool, rule: Rule) {
        self.applied.add_if(condition, rule);
    }

    /// A node of the typed tree.
    pub fn typed(&self, kind: ExprKind<'a>, ty: Type<'a>, span: Span) -> &'a Expr<'a> {
        self.arena.alloc(Expr { kind, ty, span })
    }
}
