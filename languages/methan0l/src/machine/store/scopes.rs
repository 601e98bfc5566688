//! The stack of scopes, and their variables.
//!
//! Variables are kept by name and not by scope: each name has a stack of its own, so the topmost
//! variable of a name is at hand however deep the scopes are. Only the table of a box is kept as a
//! table, since it outlives its scope and may be on the stack many times.

use kit_heap::Collector;

use super::heap::{Heap, Thing};
use super::id::Id;
use super::sieve::Sieves;
use super::value::{Cell, Table, Value};
use crate::symbol::Symbol;

// ANCHOR: scope
#[derive(Clone, Copy)]
pub struct Scope {
    /// The position of the first regular scope, going down from this one.
    pub floor: usize,
    pub is_call: bool,
    /// How many variables it has, unless it is the main scope or has the table of a box.
    count: usize,
}
// ANCHOR_END: scope

/// A scope that has the table of a box.
pub(super) struct BoxScope {
    pub scope: usize,
    pub table: Id<Table>,
    /// Whether `b.g(…)` pushed it.
    pub is_called: bool,
    /// How many such scopes were pushed before it, in the whole run.
    pub serial: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Local {
    pub scope: usize,
    pub value: Value,
}

/// The variables of one name, but for those of boxes.
#[derive(Default)]
pub(super) struct Name {
    pub main: Option<Value>,
    /// The lowest comes first.
    pub locals: Vec<Local>,
    pub sieves: Option<Box<Sieves>>,
}

pub struct Scopes {
    pub(super) stack: Vec<Scope>,
    /// The floor of the top scope.
    floor: usize,
    pub(super) boxes: Vec<BoxScope>,
    pub(super) boxes_pushed: u64,
    /// By the index of their symbols.
    pub(super) names: Vec<Name>,
    /// The names of the local variables, scope after scope.
    declared: Vec<Symbol>,
    /// Counts the times that something which can be called was stored through a reference.
    pub(super) epoch: u64,
}

impl Default for Scopes {
    /// Just the main scope.
    fn default() -> Scopes {
        let stack = vec![Scope { floor: 0, is_call: false, count: 0 }];
        let (boxes, names, declared) = Default::default();
        Scopes { stack, floor: 0, boxes, boxes_pushed: 0, names, declared, epoch: 0 }
    }
}

impl Scopes {
    /// Gets ready for so many names.
    pub fn know(&mut self, names: usize) {
        self.names.resize_with(names, Name::default);
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.stack.len()
    }

    /// The position of the topmost regular scope.
    #[inline]
    pub fn floor(&self) -> usize {
        self.floor
    }

    #[inline]
    pub fn push(&mut self, is_weak: bool, is_call: bool) {
        self.floor = if is_weak { self.floor } else { self.len() };
        self.stack.push(Scope { floor: self.floor, is_call, count: 0 });
    }

    pub fn push_box(&mut self, table: Id<Table>, is_weak: bool, is_called: bool, heap: &mut Heap) {
        if !self.has_box(table, heap) {
            heap[table].lowest = self.boxes.len();
        }
        self.boxes.push(BoxScope {
            scope: self.len(),
            table,
            is_called,
            serial: self.boxes_pushed,
        });
        self.boxes_pushed += 1;
        self.push(is_weak, false);
    }

    pub(super) fn has_box(&self, table: Id<Table>, heap: &Heap) -> bool {
        self.boxes.get(heap[table].lowest).is_some_and(|scope| scope.table == table)
    }

    /// Makes the top scope weak or regular. It is not the main one.
    pub fn change_top(&mut self, is_weak: bool) {
        let top = self.len() - 1;
        self.floor = if is_weak { self.stack[top - 1].floor } else { top };
        self.stack[top].floor = self.floor;
    }

    /// Pops scopes until so many are left.
    #[inline]
    pub fn pop_to(&mut self, count: usize) {
        let variables: usize = self.stack.drain(count..).map(|scope| scope.count).sum();
        for name in self.declared.drain(self.declared.len() - variables..) {
            let name = &mut self.names[name.index()];
            name.locals.pop();
            name.forget_from(name.locals.len());
        }
        while self.boxes.pop_if(|top| top.scope >= count).is_some() {}
        self.floor = self.stack[count - 1].floor;
    }

    /// The variables of the top scope, which has a table of its own.
    pub fn top_variables(&self) -> Table {
        let names = &self.declared[self.declared.len() - self.stack[self.len() - 1].count..];
        let variable = |name: &Symbol| Some((*name, self.names[name.index()].locals.last()?.value));
        Table { variables: names.iter().filter_map(variable).collect(), lowest: 0 }
    }

    /// Puts a new variable in the top scope, in the place of any of its name there.
    #[inline]
    pub fn declare(&mut self, name: Symbol, value: Value, heap: &mut Heap) -> Cell {
        let top = self.len() - 1;
        if top == 0 {
            *self.main(name) = value;
            return Cell::Main(name);
        }
        if let Some(table) = self.boxes.last().filter(|it| it.scope == top).map(|it| it.table) {
            return self.declare_in_box(table, name, value, heap);
        }
        let variables = &mut self.names[name.index()];
        if variables.locals.pop_if(|old| old.scope == top).is_some() {
            variables.forget_from(variables.locals.len());
        } else {
            self.declared.push(name);
            self.stack[top].count += 1;
        }
        variables.locals.push(Local { scope: top, value });
        Cell::Local(name, variables.locals.len() - 1)
    }

    /// The same for the table of a box, which need not be on the stack.
    pub fn declare_in_box(
        &mut self,
        table: Id<Table>,
        name: Symbol,
        value: Value,
        heap: &mut Heap,
    ) -> Cell {
        let cell = Cell::Variable(table, heap.set_variable(table, name, value));
        self.reconsider(cell, heap);
        cell
    }

    /// Removes a variable that a search has found.
    pub fn remove(&mut self, variable: Cell, heap: &mut Heap) {
        match variable {
            Cell::Main(name) => self.names[name.index()].main = None,
            Cell::Variable(table, position) => {
                _ = heap[table].variables.swap_remove_index(position)
            }
            Cell::Local(name, position) => {
                let variables = &mut self.names[name.index()];
                self.stack[variables.locals.remove(position).scope].count -= 1;
                variables.forget_from(position);
                let mut of_name = (0..self.declared.len()).filter(|&at| self.declared[at] == name);
                if let Some(at) = of_name.nth_back(variables.locals.len() - position) {
                    self.declared.remove(at);
                }
            }
            Cell::Element(..) | Cell::Entry(..) | Cell::Heap(_) => {}
        }
    }

    /// The variable of the main scope, which is made if it is missing.
    #[inline]
    pub fn main(&mut self, name: Symbol) -> &mut Value {
        self.names[name.index()].main.get_or_insert(Value::Nil)
    }

    #[inline(always)]
    pub fn local(&mut self, name: Symbol, position: usize) -> &mut Value {
        &mut self.names[name.index()].locals[position].value
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.stack[..]) + self.declared.len() * size_of::<(Local, Symbol)>()
    }

    /// Keeps what the variables hold, in a collection.
    pub fn keep(&mut self, collector: &mut Collector<Thing>) {
        self.boxes.iter_mut().for_each(|scope| scope.table.keep(collector));
        for Name { main, locals, .. } in &mut self.names {
            let locals = locals.iter_mut().map(|local| &mut local.value);
            main.iter_mut().chain(locals).for_each(|value| value.keep(collector));
        }
    }
}
