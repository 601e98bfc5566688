//! The chapter "Built-in functions": its table of their names, arguments and results.

use kit::Result;

use super::checker::Checker;
use super::expr::Meaning;
use super::fault::Fault;
use super::typed::{Builtin, ExprKind, Type};
use crate::book::Rule;
use crate::syntax::tree;

impl Builtin {
    pub const ALL: [(&str, Builtin); 6] = [
        ("print", Builtin::Print),
        ("println", Builtin::Println),
        ("len", Builtin::Len),
        ("to_int", Builtin::ToInt),
        ("sqrt", Builtin::Sqrt),
        ("random", Builtin::Random),
    ];

    pub fn named(name: &str) -> Option<Builtin> {
        Builtin::ALL.into_iter().find(|(its_name, _)| *its_name == name).map(|(_, builtin)| builtin)
    }

    /// How many arguments it takes.
    pub fn parameters(self) -> usize {
        if self == Builtin::Random { 2 } else { 1 }
    }

    /// Whether an argument may have this type.
    fn takes(self, ty: Type) -> bool {
        match self {
            Builtin::Print | Builtin::Println => ty.is_plain(),
            Builtin::Len => matches!(ty, Type::String | Type::Array(_)),
            Builtin::ToInt => ty == Type::String,
            Builtin::Sqrt => ty.is_number(),
            Builtin::Random => ty == Type::Int,
        }
    }

    fn result(self) -> Type<'static> {
        match self {
            Builtin::Print | Builtin::Println => Type::Void,
            Builtin::Len | Builtin::ToInt | Builtin::Random => Type::Int,
            Builtin::Sqrt => Type::Float,
        }
    }
}

impl<'a> Checker<'a, '_> {
    /// Each argument must have a type that the table allows. Only `sqrt` converts its own.
    pub fn builtin_call(
        &mut self,
        builtin: Builtin,
        written: &[&tree::Expr<'a>],
    ) -> Result<Meaning<'a>> {
        let mut arguments = Vec::new();
        for argument in written {
            let argument = self.value(argument)?;
            let fault = Fault::BuiltinArgument(builtin, argument);
            self.require(Rule::BuiltinArgumentType, builtin.takes(argument.ty), fault)?;
            arguments.push(match (builtin, argument.ty) {
                (Builtin::Sqrt, Type::Int) => self.converted(argument),
                _ => argument,
            });
        }
        Ok((ExprKind::Builtin(builtin, self.arena.alloc_slice_copy(&arguments)), builtin.result()))
    }
}
