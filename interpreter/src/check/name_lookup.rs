//! The section "Looking up a name": what a name means where the checker stands.

use super::checker::Checker;
use super::state::position::Position;
use super::state::scopes::Variable;
use super::state::top_level::{Declared, FunctionName, TypeName};
use crate::bounds;
use crate::syntax::Cursor;
use zhaba_spec::Rule;

#[derive(Clone, Copy)]
pub enum Meaning {
    Variable(Variable),
    Functions(FunctionName),
    /// The name of a type, which has this length. The rest of the word is suffixes.
    Type(TypeName, usize),
    /// The `F` of `F<…>`.
    FunctionType,
}

/// Where the search for a name ends.
#[derive(Clone, Copy)]
pub enum Found {
    Visible(Meaning),
    /// It is declared after the generic code that uses it.
    Later(Meaning),
    Nothing,
}

impl<'a> Checker<'a, '_> {
    /// A name has the meaning that the first of these steps gives it. `before_angle` says that
    /// the token `<` follows it.
    pub fn look_up(&self, name: &str, before_angle: bool) -> Found {
        self.apply(Rule::NameLookup);
        let (here, end) = (self.here, self.here.end());

        // 1. The nearest variable or parameter, unless a local function is nearer.
        let local = self.scopes.named(name);
        if let Some(variable) = local.variable
            && !local.function_is_nearer
        {
            return Found::Visible(Meaning::Variable(variable));
        }
        // 2. A type parameter, or a visible type.
        let declared = self.top_level.named(name);
        if let Some(ty) = self.type_among(declared, name, here) {
            return Found::Visible(Meaning::Type(ty, name.len()));
        }
        // 3. The visible functions, local and top-level together.
        let outer = self.outside_functions(declared, name, |it| it.functions_from(here));
        if let Some(functions) = local.functions.max(outer) {
            return Found::Visible(Meaning::Functions(functions));
        }
        // 4. A type of step 2 with suffixes.
        if let Some(ty) = self.type_with_suffixes(name, here) {
            return Found::Visible(ty);
        }
        // 5. `F` before `<` starts a function type.
        if name == "F" && before_angle {
            return Found::Visible(Meaning::FunctionType);
        }
        // Only generic code goes on, to what is declared after its block.
        let Some(generic) = self.generic else { return Found::Nothing };

        // 6. A later type.
        if let Some(ty) = declared.type_from(end) {
            return Found::Later(Meaning::Type(ty, name.len()));
        }
        // 7. In the library, its own later functions.
        if here.in_library
            && let Some(functions) =
                self.outside_functions(declared, name, |it| it.functions_from(end))
        {
            return Found::Later(Meaning::Functions(functions));
        }
        // 8. The later overloads that the instance sees.
        if let Some(functions) =
            self.outside_functions(declared, name, |it| self.later_functions(it, generic.instance))
        {
            return Found::Later(Meaning::Functions(functions));
        }
        // 9. A later type with suffixes.
        self.type_with_suffixes(name, end).map_or(Found::Nothing, Found::Later)
    }

    /// The meaning of a name that no `<` follows.
    pub fn meaning(&self, name: &str) -> Option<Meaning> {
        self.look_up(name, false).meaning()
    }

    /// The meaning of the token at the cursor, if it is a name.
    pub fn meaning_at(&self, cursor: Cursor<'_>) -> Option<Meaning> {
        self.look_up(cursor.name()?.text, cursor.ahead(1).is("<")).meaning()
    }

    /// A name is an operator if it means functions, and one of them is built in or declared with
    /// `op`, `lop` or `rop`.
    pub fn is_operator(&self, name: &str) -> bool {
        matches!(self.meaning(name), Some(Meaning::Functions(FunctionName::Operator)))
    }

    pub fn names_functions(&self, name: &str) -> bool {
        matches!(self.meaning(name), Some(Meaning::Functions(_)))
    }

    /// A token starts a type if it means a type, a generic type or the `F` of a function type.
    pub fn starts_type(&self, cursor: Cursor<'_>) -> bool {
        match self.meaning_at(cursor) {
            Some(Meaning::Type(..) | Meaning::FunctionType) => true,
            Some(Meaning::Variable(_) | Meaning::Functions(_)) => {
                self.apply_when(
                    || cursor.name().is_some_and(|name| name.text.ends_with(['P', 'R'])),
                    Rule::TypeSuffixDeclaredWins,
                );
                false
            }
            None => false,
        }
    }

    /// Whether the token is the name of a generic type with no `<` after it.
    pub fn is_bare_generic(&self, cursor: Cursor<'_>) -> bool {
        !cursor.ahead(1).is("<")
            && matches!(self.meaning_at(cursor), Some(Meaning::Type(TypeName::Generic, _)))
    }

    /// The type parameter with this name, or else the type that is visible from `code`.
    pub fn type_named(&self, name: &str, code: Position) -> Option<TypeName> {
        self.type_among(self.top_level.named(name), name, code)
    }

    fn type_among(&self, declared: &Declared, name: &str, code: Position) -> Option<TypeName> {
        match self.generic.and_then(|generic| generic.instance.argument(name)) {
            Some(argument) => Some(TypeName::Plain(argument)),
            None => declared.type_from(code),
        }
    }

    /// The longest name of a type that leaves only `P` and `R` of the word.
    fn type_with_suffixes(&self, word: &str, code: Position) -> Option<Meaning> {
        let shortest = word.trim_end_matches(['P', 'R']).len();
        // Without a bound, a long run of suffixes would take quadratic time.
        let too_long = word.len().min(shortest + bounds::NESTING);
        for length in (shortest..too_long).rev() {
            if let Some(ty) = self.type_named(&word[..length], code) {
                return Some(Meaning::Type(ty, length));
            }
        }
        None
    }

    /// What some functions make of a name. `select` picks them from those that are `declared` at
    /// the top level, and from those in the scope around a generic body.
    fn outside_functions(
        &self,
        declared: &Declared,
        name: &str,
        select: impl Fn(&Declared) -> Option<FunctionName>,
    ) -> Option<FunctionName> {
        match &self.bodies.around {
            Some(around) => select(declared).max(select(around.operators.named(name))),
            None => select(declared),
        }
    }
}

impl Found {
    pub fn meaning(self) -> Option<Meaning> {
        match self {
            Found::Visible(meaning) | Found::Later(meaning) => Some(meaning),
            Found::Nothing => None,
        }
    }
}
