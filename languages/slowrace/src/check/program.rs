//! The chapter "Programs": which declarations a file may have.
//!
//! Every struct and function is visible in the whole file. So all the structs are named first,
//! then come their fields and the heads of the functions, and only then the bodies.

use std::collections::HashMap;

use kit::Result;

use super::checker::Checker;
use super::fault::Fault;
use super::typed::{Builtin, Function, FunctionId, FunctionKind, Name, Program, Type};
use crate::book::Rule;
use crate::syntax::tree;

impl<'a> Checker<'a, '_> {
    pub fn program(&mut self, program: &tree::Program<'a>) -> Result<Program<'a>> {
        let tree::Program { structs, functions, mains } = program;
        let main = self.require_some(Rule::ProgramMainMissing, mains.first(), Fault::NoMain)?;
        self.require_distinct(Rule::ProgramMainDuplicate, mains.iter().map(|it| it.keyword))?;
        for name in functions.iter().map(|it| it.name) {
            let is_free = Builtin::named(name.text).is_none();
            self.require(Rule::ProgramFunctionBuiltin, is_free, Fault::BuiltinName(name))?;
        }
        self.require_distinct(Rule::ProgramFunctionDuplicate, functions.iter().map(|it| it.name))?;
        self.require_distinct(Rule::ProgramStructDuplicate, structs.iter().map(|it| it.name))?;

        for declaration in structs {
            self.name_struct(declaration);
        }
        for declaration in structs {
            self.declare_fields(declaration)?;
        }
        for (position, function) in functions.iter().enumerate() {
            self.declare_function(FunctionId(position), function)?;
        }

        let functions = functions.iter().map(|it| self.function(it)).collect::<Result<_>>()?;
        Ok(Program { functions, main: self.main(main)? })
    }

    /// The parameters of `main` are ordinary variables, with the names that its head gives them.
    fn main(&mut self, main: &tree::Main<'a>) -> Result<Function<'a>> {
        self.require_distinct(Rule::ProgramParameterDuplicate, [main.count, main.arguments])?;
        let parameters = [(main.count, Type::Int), (main.arguments, Type::Array(&Type::String))];
        self.body(main.keyword, FunctionKind::Main, &parameters, &main.body)
    }

    /// By `rule`, no two of these names may be the same.
    pub fn require_distinct(
        &mut self,
        rule: Rule,
        names: impl IntoIterator<Item = Name<'a>>,
    ) -> Result<()> {
        let mut first_places = HashMap::new();
        for name in names {
            let first = *first_places.entry(name.text).or_insert(name.span);
            self.require(rule, first == name.span, Fault::Duplicate { second: name, first })?;
        }
        Ok(())
    }
}
