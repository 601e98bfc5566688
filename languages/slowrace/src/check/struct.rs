//! The chapter "Structs": their fields, and the type of `p.f`.

use std::collections::HashMap;

use kit::Result;

use super::checker::{Checker, Field, Struct};
use super::fault::Fault;
use super::typed::{DefaultValue, FieldIndex, Name, PlaceKind, Type};
use crate::book::Rule;
use crate::syntax::tree::{self, Brackets};

impl<'a> Checker<'a, '_> {
    /// Makes a struct's name known, so that any field can have its type, even one of its own.
    pub fn name_struct(&mut self, declaration: &tree::Struct<'a>) {
        let tree::Struct { name, span, .. } = *declaration;
        self.structs.insert(name.text, Struct { fields: HashMap::new(), span });
    }

    /// A field may have any type that a variable may have.
    pub fn declare_fields(&mut self, declaration: &tree::Struct<'a>) -> Result<()> {
        let tree::Struct { name, fields: ref written, span } = *declaration;
        self.require_distinct(Rule::ProgramFieldDuplicate, written.iter().map(|it| it.name))?;
        let mut fields = HashMap::new();
        for (position, field) in written.iter().enumerate() {
            let ty = self.value_type(&field.ty)?;
            let size = match field.brackets {
                // A size too large to count is, like `usize::MAX`, too large for any memory.
                Brackets::Sized(digits) => Some(digits.parse().unwrap_or(usize::MAX)),
                Brackets::Empty | Brackets::Absent => None,
            };
            let checked = Field { index: FieldIndex(position), ty, size };
            self.apply_rules_of_field(field.name, checked);
            fields.insert(field.name.text, checked);
        }
        self.structs.insert(name.text, Struct { fields, span });
        Ok(())
    }

    /// In `p.f`, `p` must have a struct type with a field `f`. The whole has that field's type.
    pub fn field(
        &mut self,
        owner: &tree::Expr<'a>,
        name: Name<'a>,
    ) -> Result<(PlaceKind<'a>, Type<'a>)> {
        let owner = self.value(owner)?;
        let fault = Fault::NoField(name, owner.ty);
        let of = self.require_some(Rule::StructNotStruct, struct_name(owner.ty), fault)?;
        let found = self.structs[of].fields.get(name.text).copied();
        let field = self.require_some(Rule::StructUnknownField, found, fault)?;
        let default = match field.size {
            Some(length) => DefaultValue::SizedArray { length },
            None => self.default_of(field.ty),
        };
        Ok((PlaceKind::Field { owner, field: field.index, default }, field.ty))
    }

    /// Records the rules that allow a field to be declared so, even if it is never used.
    fn apply_rules_of_field(&mut self, name: Name<'a>, Field { ty, size, .. }: Field<'a>) {
        let is_new = self.field_names.insert(name.text);
        let holds_structs = matches!(ty, Type::Struct(_) | Type::Array(Type::Struct(_)));
        self.apply_if(!is_new, Rule::NameKinds);
        self.apply_if(holds_structs, Rule::StructRecursive);
        self.apply_if(matches!(ty, Type::Array(Type::Array(_))), Rule::StructRecursive);
        self.apply_if(holds_structs || size.is_some(), Rule::StructDefaultLazy);
        self.apply_if(size.is_some(), Rule::StructFieldSize);
    }
}

fn struct_name(ty: Type<'_>) -> Option<&str> {
    match ty {
        Type::Struct(name) => Some(name),
        _ => None,
    }
}
