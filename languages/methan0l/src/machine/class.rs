//! The chapter "Classes and objects": classes, fields and methods.

use kit::Label;

use super::place::{Need, Target};
use super::state::{Class, Machine};
use super::store::id::Id;
use super::store::value::{Cell, Function, Native, Object, Table, Value};
use super::trap::Result;
use crate::book::Rule;
use crate::lower::code::Want;
use crate::symbol::Symbol;

/// The index of what stands for the class of anonymous objects. Its name is `Object`, which is no
/// name that a program can write.
pub const ANONYMOUS: usize = 0;

impl Machine<'_> {
    pub fn if_class(&mut self, name: Symbol, label: Label) -> Result {
        self.rule = Rule::ClassDefine;
        if let Some(class) = self.classes.get_index_of(&name) {
            self.push(Value::Class(class));
            self.next = label;
        }
        Ok(())
    }

    // ANCHOR: define
    pub fn define_class(&mut self, name: Symbol) -> Result {
        self.also(Rule::ClassMember);
        let mut class = Class::default();
        for (member, value) in self.pop_entries() {
            match value {
                Value::Function(Function { body, hidden }) => {
                    class.methods.insert(member, Function { body, hidden: hidden + 1 });
                }
                _ => class.fields.push((member, value)),
            }
        }
        self.also_if(self.classes.contains_key(&name), Rule::ClassDefineAgain);
        self.classes.entry(name).or_insert(class);
        self.value(Value::Nil, Rule::ClassDefine)
    }
    // ANCHOR_END: define

    pub fn is_anonymous(&self, value: Value) -> bool {
        matches!(value, Value::Object(object) if self.heap[object].class as usize == ANONYMOUS)
    }

    pub fn class_name(&self, object: Id<Object>) -> Symbol {
        self.classes.keys()[self.heap[object].class as usize]
    }

    // ANCHOR: field
    /// `o.x`
    pub fn field(&mut self, owner: Value, name: Symbol, need: Need) -> Result<Target> {
        let table = self.table_of_owner(owner, Rule::ClassField)?;
        if let Value::Object(object) = owner {
            let position = self.heap[table].variables.get_index_of(&name);
            let position = position.ok_or_else(|| self.no_field(object, name))?;
            return Ok(Target::Cell(Cell::Variable(table, position)));
        }
        Ok(self.variable_in(table, name, need))
    }

    /// `o[e]`, whose two parts start at this position of the stack.
    pub fn named_by_text(&mut self, parts: usize, need: Need) -> Result<Target> {
        let table = self.table_of_owner(self.stack[parts], Rule::ClassFieldIndex)?;
        let text = self.text_at(parts + 1)?;
        let name = match self.code().symbols.find(self.heap.bytes(text)) {
            Some(name) => name,
            None if need == Need::Value => return Ok(Target::Value(Value::Nil)),
            None => self.intern(&self.bytes_of(text)?),
        };
        Ok(self.variable_in(table, name, need))
    }
    // ANCHOR_END: field

    /// The fields of an object, which are reached by `rule`, or the variables of a box.
    fn table_of_owner(&mut self, owner: Value, rule: Rule) -> Result<Id<Table>> {
        self.apply(if let Value::Unit(_) = owner { Rule::UnitBoxVariable } else { rule });
        match owner {
            Value::Object(object) => Ok(self.heap[object].fields),
            _ => self.table_of(owner).ok_or_else(|| self.no_parts(owner, rule == Rule::ClassField)),
        }
    }

    /// The method that the program gave an object, if the value is one.
    fn declared_method(&self, value: Value, name: Symbol) -> Option<Value> {
        let Value::Object(object) = value else { return None };
        let Object { class, fields, .. } = self.heap[object];
        if class as usize != ANONYMOUS {
            return self.classes[class as usize].methods.get(&name).copied().map(Value::Function);
        }
        let held = self.heap.follow(*self.heap[fields].variables.get(&name)?);
        matches!(held, Value::Function(_)).then_some(held)
    }

    /// The same for a name that the language gives a meaning.
    pub fn own_method(&self, value: Value, name: &str) -> Option<Value> {
        let Value::Object(_) = value else { return None };
        self.declared_method(value, self.code().symbols.find(name.as_bytes())?)
    }

    /// What `o.g(…)` calls, if the value is an object that has such a method.
    pub fn method_of(&mut self, value: Value, name: Symbol) -> Option<Value> {
        let Value::Object(object) = value else { return None };
        let class = self.heap[object].class as usize;
        self.apply(Rule::ClassMethod);
        self.also_if(class == ANONYMOUS, Rule::ClassAnonymousMethod);
        self.declared_method(value, name).or_else(|| {
            let builtin = |class: usize| self.classes[class].builtins.get(&name).copied();
            builtin(class).or(builtin(ANONYMOUS)).map(Value::Builtin)
        })
    }

    // ANCHOR: static
    /// Leaves the method and its `this` on the stack.
    pub fn static_method(&mut self, class: Symbol, name: Symbol) -> Result {
        self.apply(Rule::ClassStatic);
        let index = self.classes.get_index_of(&class).ok_or_else(|| self.no_class(class))?;
        let this = self.add_object(index, Table::default(), Native::None)?;
        let method = self.method_of(this, name);
        self.push(method.ok_or_else(|| self.no_method(this, &self.code().symbols.text(name)))?);
        self.value(this, Rule::ClassStatic)
    }
    // ANCHOR_END: static

    // ANCHOR: overloaded
    /// Calls the method for an operator, whose operands are off the stack.
    pub fn overloaded(
        &mut self,
        object: Value,
        name: &str,
        operand: Option<Value>,
        want: Want,
        rule: Rule,
    ) -> Result {
        self.also(rule);
        self.also_if(self.is_anonymous(object), Rule::ClassAnonymousMethod);
        let method = self.own_method(object, name).ok_or_else(|| self.no_method(object, name))?;
        let base = self.stack.len();
        self.stack.extend([method, object].into_iter().chain(operand));
        self.call(base, want)?;
        self.apply(rule);
        Ok(())
    }
    // ANCHOR_END: overloaded
}
