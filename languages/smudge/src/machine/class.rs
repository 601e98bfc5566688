//! The chapter "Classes": bases, making an instance, and finding its members.

use std::iter;

use rustc_hash::{FxHashMap, FxHashSet};

use super::agenda::Task;
use super::contents::address;
use super::library;
use super::object::{Found, Instance, Object, Place};
use super::state::{Layout, Machine, Step};
use super::value::{Address, Value};
use crate::book::Rule;
use crate::lower::instr::{ClassId, FunctionId};
use crate::lower::symbol::Symbol;

impl Machine<'_> {
    /// At the outset each class has its methods, and no bases.
    pub fn declare_classes(&mut self) {
        for class in &self.code.classes {
            let methods = class.methods.iter().map(|(name, it)| (*name, Value::Function(*it)));
            self.classes.methods.push(methods.collect());
            self.classes.bases.push(Vec::new());
            self.classes.is_base.push(false);
        }
    }

    // ANCHOR: class-bases
    pub fn set_bases(&mut self, class: ClassId, count: usize) -> Step {
        self.apply(Rule::ClassBases);
        let mut bases = Vec::new();
        for base in self.stack.split_off(self.stack.len() - count) {
            match base.value() {
                Value::Class(base) if !base.is_built_in() && !self.is_kin(class, base) => {
                    bases.push(base)
                }
                other => return Err(self.bad_base(class, other).into()),
            }
        }
        bases.iter().for_each(|base| self.classes.is_base[base.0] = true);
        self.classes.bases[class.0] = bases;
        (self.classes.inherited, self.classes.layout_of) = Default::default();
        Ok(Rule::ClassBases)
    }
    // ANCHOR_END: class-bases

    /// Whether `other` is the class, or is derived from it.
    pub fn is_kin(&self, class: ClassId, other: ClassId) -> bool {
        class == other
            || self.classes.is_base[class.0] && self.ancestry(other).any(|it| it == class)
    }

    // ANCHOR: class-method-inherited
    /// A class and all that it is derived from, depth first from the left, each once.
    pub fn ancestry(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        let (mut waiting, mut seen) = (vec![class], FxHashSet::default());
        iter::from_fn(move || {
            let next = iter::from_fn(|| waiting.pop()).find(|class| seen.insert(*class))?;
            waiting.extend(self.classes.bases[next.0].iter().rev());
            Some(next)
        })
    }
    // ANCHOR_END: class-method-inherited

    #[inline]
    pub fn own_method(&self, class: ClassId, name: Symbol) -> Option<Value> {
        self.classes.methods[class.0].get(&name).copied()
    }

    /// The method of a class, or else of its bases.
    #[inline]
    pub fn method(&mut self, class: ClassId, name: Symbol) -> Option<Value> {
        self.own_method(class, name).or_else(|| self.inherited_method(class, name))
    }

    fn inherited_method(&mut self, class: ClassId, name: Symbol) -> Option<Value> {
        let found = self.classes.inherited.get(&(class, name)).copied().unwrap_or_else(|| {
            let found = self.ancestry(class).find_map(|base| self.own_method(base, name));
            *self.classes.inherited.entry((class, name)).or_insert(found)
        });
        self.apply_if(found.is_some(), Rule::ClassMethodInherited);
        found
    }

    // ANCHOR: class-instantiate
    /// The instance takes the place of its class on the stack. The task added last is done first.
    pub fn instantiate(&mut self, class: ClassId, callee: usize) -> Step {
        if class.is_built_in() {
            return self.run_builtin(library::constructor(class), callee);
        }
        let layout = self.layout(class);
        let Layout { positions, initialisers, .. } = &self.classes.layouts[layout as usize];
        let fields = Vec::with_capacity(positions.len());
        let instance = Object::Instance(Instance { layout, fields, is_deleted: false });
        self.stack[callee] = self.heap.allocate(Value::Instance, instance)?;
        self.agenda.add(Task::New(callee));
        initialisers.iter().for_each(|it| self.agenda.add(Task::Initialise(callee, *it)));
        self.apply_if(self.classes.bases[class.0].len() > 1, Rule::ClassOtherBases);
        Ok(Rule::ClassInstantiate)
    }
    // ANCHOR_END: class-instantiate

    // ANCHOR: class-other-bases
    /// Only the chain of first bases gives fields.
    fn layout(&mut self, class: ClassId) -> u32 {
        if let Some(known) = self.classes.layout_of.get(&class) {
            return *known;
        }
        let chain = iter::successors(Some(&class), |it| self.classes.bases[it.0].first());
        let chain: Vec<_> = chain.map(|it| &self.code.classes[it.0]).collect();
        let mut positions = FxHashMap::default();
        for (position, field) in chain.iter().rev().flat_map(|it| &it.fields).enumerate() {
            positions.entry(*field).or_insert(position);
        }
        let initialisers = chain.iter().filter_map(|it| it.initialisers).collect();
        self.classes.layouts.push(Layout { class, positions, initialisers });
        *self.classes.layout_of.entry(class).or_insert(self.classes.layouts.len() as u32 - 1)
    }
    // ANCHOR_END: class-other-bases

    // ANCHOR: class-initialise
    /// The initialisers of one class run as a method does.
    pub fn initialise(&mut self, instance: usize, initialisers: FunctionId) -> Step {
        self.push_copy(self.stack[instance].value());
        self.enter(initialisers, self.below(0))?;
        Ok(Rule::ClassInitialise)
    }

    pub fn declare_field(&mut self, name: Symbol) -> Step {
        let this = address(&self.stack[self.base - 1]);
        if self.field(this, name).is_some() {
            return Err(self.redeclaration(name, "instance").into());
        }
        let value = self.pop();
        self.heap.instance_mut(this).fields.push(value);
        Ok(Rule::ClassInitialise)
    }
    // ANCHOR_END: class-initialise

    // ANCHOR: class-new
    /// The instance is at this position of the stack, with the arguments above it.
    pub fn call_new(&mut self, position: usize) -> Step {
        let instance = self.stack[position].value();
        let new = self.class_of(instance).and_then(|class| self.own_method(class, Symbol::NEW));
        if let Some(new) = new {
            self.stack.insert(position, self.heap.hold(instance));
            self.agenda.add(Task::Drop(Rule::ClassNew));
            self.run(new, position + 1)?;
        } else {
            self.release_down_to(position + 1, Rule::ClassNew);
        }
        Ok(Rule::ClassNew)
    }
    // ANCHOR_END: class-new

    // ANCHOR: class-method
    #[inline(always)]
    pub fn member_of_instance(&mut self, instance: Address, name: Symbol) -> Option<Found> {
        if let Some(field) = self.field(instance, name) {
            self.apply(Rule::ClassField);
            return Some(Found::Place(field));
        }
        let function = self.method(self.layout_of(instance).class, name)?;
        self.apply(Rule::ClassMethod);
        Some(Found::Method(Value::Instance(instance), function))
    }
    // ANCHOR_END: class-method

    // ANCHOR: class-field
    /// A field exists once it has been declared.
    #[inline(always)]
    fn field(&self, instance: Address, name: Symbol) -> Option<Place> {
        let position = *self.layout_of(instance).positions.get(&name)?;
        let exists = position < self.heap.instance(instance).fields.len();
        exists.then_some(Place::Field(instance, position))
    }
    // ANCHOR_END: class-field

    #[inline(always)]
    pub fn layout_of(&self, instance: Address) -> &Layout {
        &self.classes.layouts[self.heap.instance(instance).layout as usize]
    }

    // ANCHOR: class-method-empty
    /// The built-in classes have just such methods.
    pub fn empty_method(&mut self, owner: Value, name: Symbol) -> Option<Found> {
        let (Value::Instance(_), Symbol::NEW | Symbol::DELETE) = (owner, name) else { return None };
        self.apply(Rule::ClassMethodEmpty);
        Some(Found::Method(owner, self.own_method(ClassId::LIST, name)?))
    }
    // ANCHOR_END: class-method-empty

    /// The class of a string or an instance.
    #[inline]
    pub fn class_of(&self, value: Value) -> Option<ClassId> {
        Some(match value {
            Value::String(_) => ClassId::STRING,
            Value::List(_) => ClassId::LIST,
            Value::Tuple(_) => ClassId::TUPLE,
            Value::Table(_) => ClassId::TABLE,
            Value::StringIterator(_) => ClassId::STRING_ITERATOR,
            Value::ListIterator(_) => ClassId::LIST_ITERATOR,
            Value::Instance(instance) => self.layout_of(instance).class,
            _ => return None,
        })
    }

    // ANCHOR: class-this
    /// In the code of a class, the receiver is just below the slots.
    #[inline]
    pub fn this(&self) -> Value {
        self.stack[self.base - 1].value()
    }

    pub fn push_this(&mut self) -> Step {
        self.push_copy(self.this());
        Ok(Rule::ClassThis)
    }
    // ANCHOR_END: class-this

    // ANCHOR: class-current
    pub fn current_class(&mut self) -> Step {
        self.push_copy(self.class_of(self.this()).map_or(Value::Null, Value::Class));
        Ok(Rule::ClassCurrent)
    }
    // ANCHOR_END: class-current

    // ANCHOR: class-super
    /// The number of the base is on top.
    pub fn super_method(&mut self, written_in: ClassId, name: Symbol) -> Step {
        let (number, this) = (self.peek(0), self.this());
        let base =
            self.base_of(written_in, number).ok_or_else(|| self.no_base(written_in, number))?;
        let found = self.method(base, name).map(|function| Found::Method(this, function));
        let found = found.or_else(|| self.empty_method(this, name));
        let method = self.value_of(found.ok_or_else(|| self.no_method_in_base(base, name))?)?;
        self.replace_top(method);
        Ok(Rule::ClassSuper)
    }

    pub fn base_of(&self, class: ClassId, number: Value) -> Option<ClassId> {
        self.classes.bases[class.0].get(usize::try_from(number.int()?).ok()?).copied()
    }
    // ANCHOR_END: class-super
}
