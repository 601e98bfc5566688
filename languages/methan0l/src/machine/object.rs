//! The chapter "Classes and objects": making and copying objects.

use super::activity::{Activity, Frame, Task};
use super::class::ANONYMOUS;
use super::state::Machine;
use super::store::heap::Add;
use super::store::id::Id;
use super::store::value::{Keyed, Native, Object, Table, Value};
use super::trap::Result;
use crate::book::Rule;
use crate::lower::code::Want;
use crate::symbol::Symbol;

impl Machine<'_> {
    pub fn add_object(&mut self, class: usize, fields: Table, native: Native) -> Result<Value> {
        self.objects_made += 1;
        let (class, identity, fields) = (class as u32, self.objects_made, self.heap.add(fields)?);
        Ok(Value::Object(self.heap.add(Object { class, identity, fields, native })?))
    }

    /// Fields that each hold a copy, or the same reference. Of two with one name the first counts.
    fn copied_fields(
        &mut self,
        fields: impl IntoIterator<Item = (Symbol, Value)>,
    ) -> Result<Table> {
        let mut table = Table::default();
        for (name, slot) in fields {
            table.variables.entry(name).or_insert(self.copy(self.heap.held(slot))?);
        }
        Ok(table)
    }

    /// The plain name after `new:` has given a class or a value.
    pub fn require_model(&mut self, name: Symbol) -> Result {
        self.apply(Rule::ClassNew);
        if let Value::Nil = self.peek(0) { Err(self.no_class(name)) } else { Ok(()) }
    }

    /// Whether `x.g(…)` means `new: x(…)`, if `x` has no such method.
    pub fn means_new(&self, receiver: Value, name: Symbol) -> bool {
        let is_model = self.is_anonymous(receiver) || matches!(receiver, Value::Class(_));
        is_model && self.code().symbols.bytes(name) == b"new"
    }

    // ANCHOR: new
    /// The class, Map or anonymous object is at `base` of the stack, with the arguments above it.
    pub fn new_object(&mut self, base: usize) -> Result {
        match self.stack[base] {
            Value::Class(class) => {
                self.apply(Rule::ClassNew);
                if let Some(maker) = self.classes[class].maker {
                    return self.call_builtin(maker, base, Want::Value);
                }
                let fields = self.copied_fields(self.classes[class].fields.clone())?;
                let object = self.add_object(class, fields, Native::None)?;
                self.construct(object, base)
            }
            model if self.is_anonymous(model) => {
                self.apply(Rule::ClassAnonymousNew);
                let copy = self.copy_object(model)?;
                self.construct(copy, base)
            }
            model => {
                self.apply(Rule::ClassAnonymous);
                let Value::Map(map) = model else {
                    return Err(self.wrong_type(model, "a class, a Map or an anonymous object"));
                };
                self.begin_anonymous(map, base)
            }
        }
    }

    /// Calls the constructor, if there is one, with the arguments above `base`. Gives the object.
    fn construct(&mut self, object: Value, base: usize) -> Result {
        self.also(Rule::ClassConstruct);
        let Some(constructor) = self.own_method(object, "construct") else {
            self.stack.truncate(base);
            return self.give(object, Want::Value);
        };
        self.stack.splice(base..=base, [object, constructor, object]);
        self.begin_task(Task::Pass, base, Want::Value)?;
        self.call(base + 1, Want::Effect)
    }
    // ANCHOR_END: new

    /// Puts each key and value on the stack, where the key can wait for its text.
    fn begin_anonymous(&mut self, map: Id<Keyed>, base: usize) -> Result {
        self.stack.truncate(base);
        self.stack.extend(self.heap[map].iter().flat_map(|it| [it.key, self.heap.held(it.value)]));
        self.begin_task(Task::Anonymous { next: base }, base, Want::Value)
    }

    pub fn continue_anonymous(&mut self, frame: Frame, next: usize) -> Result {
        self.apply(Rule::ClassAnonymous);
        for key in (next..self.stack.len()).step_by(2) {
            self.turn_to(Activity::Task(Task::Anonymous { next: key }));
            self.text_at(key)?;
        }
        let mut fields = Vec::new();
        for key in (frame.base..self.stack.len()).step_by(2) {
            let text = self.text_at(key)?;
            fields.push((self.intern(&self.bytes_of(text)?), self.stack[key + 1]));
        }
        let fields = self.copied_fields(fields)?;
        let object = self.add_object(ANONYMOUS, fields, Native::None)?;
        self.finish(object)
    }

    // ANCHOR: objcopy
    pub fn copy_object(&mut self, value: Value) -> Result<Value> {
        let Value::Object(object) = value else { return Err(self.wrong_type(value, "an object")) };
        let Object { class, fields, .. } = self.heap[object];
        let fields = self.copied_fields(self.heap[fields].variables.clone())?;
        let native = self.copy_native(object)?;
        self.add_object(class as usize, fields, native)
    }
    // ANCHOR_END: objcopy
}
