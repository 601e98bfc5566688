//! The chapter "Structs", but for methods.

use kit_heap::Address;
use rustc_hash::{FxHashMap, FxHashSet};

use super::state::{Arguments, Machine, Result, Step};
use super::store::object::{Binding, Instance, Object, StructType};
use super::store::value::{Type, Value, misplaced};
use super::trap::Trap;
use crate::book::Rule;
use crate::lower::code::{FieldType, Struct, Symbol, WrittenType};

impl Machine<'_> {
    /// A written type that must be a struct type, as `rule` says.
    pub fn find_struct(&self, written: &WrittenType, rule: Rule) -> Result<Address> {
        self.apply(rule);
        match self.find_type(written)? {
            Type::Struct(found) => Ok(found),
            other => Err(self.trap(rule, Trap::NotAStruct(other))),
        }
    }

    pub fn pop_struct_type(&mut self) -> Address {
        let Type::Struct(found) = self.pop_type() else { misplaced() };
        found
    }

    // ANCHOR: struct-define
    pub fn define_struct(&mut self, line: &Struct) -> Step {
        let new = self.reserve_address()?;
        let mut own: Vec<_> = line.fields.iter().rev().map(|it| self.own_field(*it, new)).collect();
        let mut parents: Vec<_> = (0..line.parents).map(|_| self.pop_struct_type()).collect();
        own.reverse();
        parents.reverse();
        let defined = self.inherited(line.name, new, &parents, own);
        self.complete(new, Object::StructType(Box::new(defined)))?;
        self.apply(Rule::StructRedefine);
        let value = Value::Type(Type::Struct(new));
        self.bind(line.slot, Binding::Definition { value, is_imported: false });
        Ok(Rule::StructDefine)
    }
    // ANCHOR_END: struct-define

    // ANCHOR: struct-recursive
    fn own_field(&mut self, (name, written): (Symbol, FieldType), new: Address) -> (Symbol, Type) {
        self.apply_if(written == FieldType::Own, Rule::StructRecursive);
        match written {
            FieldType::Any => (name, Type::Any),
            FieldType::Own => (name, Type::Struct(new)),
            FieldType::Written => (name, self.pop_type()),
        }
    }
    // ANCHOR_END: struct-recursive

    // ANCHOR: struct-inherit
    fn inherited(
        &self,
        name: Symbol,
        new: Address,
        parents: &[Address],
        own: Vec<(Symbol, Type)>,
    ) -> StructType {
        let parents = || parents.iter().map(|parent| self.struct_type(*parent));
        let mut met = FxHashSet::default();
        let ancestors = parents().flat_map(|it| it.lineage.iter().copied());
        let lineage = [new].into_iter().chain(ancestors.filter(|it| met.insert(*it))).collect();

        let (mut names, mut field_types, mut positions) =
            (Vec::new(), Vec::new(), FxHashMap::default());
        let fields = parents()
            .flat_map(|it| it.field_names.iter().copied().zip(it.field_types.iter().copied()));
        for (field, declared) in fields.chain(own) {
            let is_first = *positions.entry(field).or_insert(names.len()) == names.len();
            self.apply_if(!is_first, Rule::StructFieldFirst);
            if is_first {
                names.push(field);
                field_types.push(declared);
            }
        }
        let (field_names, methods) = (names.into(), FxHashMap::default());
        StructType {
            name,
            lineage,
            field_names,
            field_types,
            positions,
            methods,
            constructor: None,
        }
    }
    // ANCHOR_END: struct-inherit

    // ANCHOR: struct-literal
    /// The type and then the values of the fields are on the stack.
    pub fn struct_literal(&mut self, names: &[Symbol]) -> Step {
        let (values, struct_type) = (self.pop_many(names.len()), self.pop_struct_type());
        let mut fields = Vec::new();
        for declared in self.struct_type(struct_type).field_types.clone() {
            fields.push(self.default(declared)?);
        }
        let instance =
            self.new_object(Object::Instance(Instance { struct_type, fields: fields.into() }))?;
        for (name, value) in names.iter().zip(values) {
            self.write_field(instance, *name, value)?;
        }
        self.give(Value::Struct(instance), Rule::StructLiteral)
    }
    // ANCHOR_END: struct-literal

    // ANCHOR: struct-default
    fn default(&mut self, declared: Type) -> Result {
        self.apply(Rule::StructDefault);
        match declared {
            Type::Int => Ok(Value::Int(0)),
            Type::Float => Ok(Value::Float(0.0)),
            Type::Bool => Ok(Value::Bool(false)),
            Type::String => self.new_string(""),
            Type::List => self.new_list([]),
            Type::Tuple => self.new_elements([]).map(Value::Tuple),
            Type::Dict => self.new_dict().map(Value::Dict),
            _ => Ok(Value::Null),
        }
    }
    // ANCHOR_END: struct-default

    // ANCHOR: struct-constructor
    pub fn construct(&mut self, struct_type: Address, arguments: Arguments) -> Step {
        if let Some(constructor) = self.struct_type(struct_type).constructor {
            self.apply(Rule::StructConstructorOwn);
            return self.call_function(constructor, arguments);
        }
        self.apply(Rule::StructConstructor);
        let names = self.struct_type(struct_type).field_names.clone();
        let filled = self.fill(arguments, names.iter().map(|name| (*name, false)))?;
        let (values, types) = (&self.stack[filled..], &self.struct_type(struct_type).field_types);
        if let Some(empty) = values.iter().position(|value| matches!(value, Value::Missing)) {
            return Err(self.missing(names[empty]).into());
        }
        let fields =
            values.iter().zip(types).map(|(value, declared)| self.convert(*value, *declared));
        let instance = Instance { struct_type, fields: fields.collect::<Result<_>>()? };
        let instance = self.new_object(Object::Instance(instance))?;
        self.give_back(Value::Struct(instance), arguments, Rule::StructConstructor)
    }
    // ANCHOR_END: struct-constructor

    // ANCHOR: struct-constructor-own
    pub fn define_constructor(&mut self, struct_type: Address, new: Address) -> Step {
        let constructor = self.overloaded(self.struct_type(struct_type).constructor, new)?;
        self.struct_type_mut(struct_type).constructor = Some(constructor);
        Ok(Rule::StructConstructorOwn)
    }
    // ANCHOR_END: struct-constructor-own

    #[inline]
    pub fn read_field(&mut self, name: Symbol) -> Step {
        let owner = self.pop();
        let rule = if let Value::Module(_) = owner { Rule::ModuleMember } else { Rule::StructRead };
        self.give(self.field(owner, name)?, rule)
    }

    // ANCHOR: struct-read
    #[inline]
    pub fn field(&self, owner: Value, name: Symbol) -> Result {
        if let Value::Module(module) = owner {
            return self.member(module, name);
        }
        self.own_value(owner, name).ok_or_else(|| {
            self.apply(Rule::StructRead);
            self.trap(Rule::StructFieldUnknown, Trap::NoField(owner, name))
        })
    }
    // ANCHOR_END: struct-read

    /// The value of a field, if the owner is a struct that has it.
    #[inline]
    pub fn own_value(&self, owner: Value, name: Symbol) -> Option<Value> {
        let Value::Struct(instance) = owner else { return None };
        let Instance { struct_type, fields } = self.instance(instance);
        Some(fields[*self.struct_type(*struct_type).positions.get(&name)?])
    }

    #[inline]
    pub fn store_field(&mut self, name: Symbol) -> Step {
        match self.pop_pair() {
            (value, Value::Struct(instance)) => {
                self.apply(Rule::TypeShared);
                let stored = self.write_field(instance, name, value)?;
                self.give(stored, Rule::StructWrite)
            }
            (value, Value::Module(module)) => self.store_member(module, name, value),
            (_, other) => {
                Err(self.trap(Rule::StructFieldUnknown, Trap::NoField(other, name)).into())
            }
        }
    }

    // ANCHOR: struct-write
    #[inline]
    fn write_field(&mut self, instance: Address, name: Symbol, value: Value) -> Result {
        self.apply(Rule::StructWrite);
        let struct_type = self.struct_type(self.instance(instance).struct_type);
        let Some(&position) = struct_type.positions.get(&name) else {
            return Err(
                self.trap(Rule::StructFieldUnknown, Trap::NoField(Value::Struct(instance), name))
            );
        };
        let value = self.convert(value, struct_type.field_types[position])?;
        self.instance_mut(instance).fields[position] = value;
        Ok(value)
    }
    // ANCHOR_END: struct-write
}
