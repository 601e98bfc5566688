//! Scopes, types, overloads and generics: from statements to a typed program.
//!
//! There is one pass, in the order of the text, since what has been declared decides how the rest
//! is parsed. The used bodies of generic types follow at the end. The first error stops it.

mod builtins;
mod calls;
mod declarations;
mod expressions;
mod functions;
mod generics;
mod hints;
mod lookup;
mod loops;
mod names;
mod scopes;
mod statements;
pub mod tree;
pub mod types;
mod values;
mod variables;

pub use builtins::Builtin;

use crate::Applied;
use crate::modules::Module;
use crate::syntax::{Scope, Shapes, Statement, TypeId};
use bumpalo::Bump;
use functions::Current;
use generics::{Generics, TypeParameters};
use kit::Span;
use kit::{Error, Result};
use names::{Names, Stamp};
use scopes::Scopes;
use tree::{FnId, Function, Program, Role};
use types::{Types, VOID};
use zhaba_spec::Rule;

/// About how many functions the built-ins and the library have. Tables start with room for them.
const FUNCTIONS: usize = 1700;

/// Checks the modules in order. If `shapes` is given, it receives every expression that is parsed.
pub fn check<'a>(
    modules: &[Module<'a>],
    arena: &'a Bump,
    applied: &mut Applied,
    shapes: Option<&mut Shapes<'a>>,
) -> Result<Program<'a>> {
    let mut checker = Checker {
        arena,
        applied,
        shapes,
        types: Types::new(),
        functions: Vec::with_capacity(FUNCTIONS),
        names: Names::default(),
        scopes: Scopes::default(),
        generics: Generics::default(),
        view: View { stamp: Stamp::BUILT_IN, instance: None, parameters: &[], blame: None },
        current: Current::default(),
    };
    checker.names.top.overloads.reserve(FUNCTIONS);
    checker.declare_builtins();
    for module in modules {
        for declaration in module.declarations {
            let position = checker.view.stamp.position + 1;
            checker.view.stamp = Stamp { position, in_library: module.is_library };
            checker.top_level(declaration)?;
        }
    }
    checker.view.stamp.in_library = false;
    let last = modules.last().and_then(|module| module.declarations.last());
    let main = checker.main(last.map(Statement::span).unwrap_or_default())?;
    checker.check_used_bodies()?;
    Ok(Program { types: checker.types, functions: checker.functions, main })
}

/// Where the code that is being checked stands.
#[derive(Clone, Copy)]
struct View<'a> {
    stamp: Stamp,
    /// The instance for which generic code is being read.
    instance: Option<TypeId>,
    parameters: TypeParameters<'a>,
    /// The place that led to reading it, in the program's own files if there is one.
    blame: Option<Span>,
}

struct Checker<'a, 'r> {
    arena: &'a Bump,
    applied: &'r mut Applied,
    shapes: Option<&'r mut Shapes<'a>>,
    types: Types<'a>,
    functions: Vec<Function<'a>>,
    names: Names<'a>,
    scopes: Scopes<'a>,
    generics: Generics<'a>,
    view: View<'a>,
    /// The function whose body is being checked.
    current: Current<'a>,
}

impl Checker<'_, '_> {
    /// Records a rule, unless the library is what applies it: then every run would.
    fn apply_if(&mut self, condition: bool, rule: Rule) {
        self.applied.add_if(condition && !self.view.stamp.in_library, rule);
    }

    /// The same for a condition that takes work to find out.
    fn apply_when(&mut self, rule: Rule, condition: impl FnOnce(&Self) -> bool) {
        self.apply_if(!self.view.stamp.in_library && condition(self), rule);
    }

    fn main(&mut self, last_declaration: Span) -> Result<FnId> {
        let signature = self.names.wanted("main", Role::Prefix, &[]);
        let main = signature.and_then(|signature| self.names.overloads(signature).next());
        let Some((main, _)) = main else {
            let error = Error::new(
                Rule::FnMainMissing,
                last_declaration,
                "the program ends with no `main`",
            );
            return Err(error.help("add `fn main`, with a block under it"));
        };
        self.apply(Rule::FnMain);
        self.apply_if(self.functions[main.0].head.result.ty != VOID, Rule::FnMainResult);
        Ok(main)
    }
}
