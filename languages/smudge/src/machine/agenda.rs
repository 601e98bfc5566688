//! The work that must be done before the next instruction.
//!
//! Whatever may call the program is a *task*: destroying a value, initialising an instance, or the
//! rest of a built-in. A task that makes a call first puts what remains of it back on the agenda, where
//! that waits for the call to end. So nothing recurses in Rust.

use std::collections::VecDeque;

use super::object::Found;
use super::table::EntryId;
use super::value::{Address, Held, Value};
use crate::book::Rule;
use crate::data::merge::MergeSort;
use crate::lower::instr::{FunctionId, MemberId, Operator};

// ANCHOR: task
/// A task that waits for an *answer* finds it on top of the stack.
#[derive(Debug)]
pub enum Task {
    // Lifetimes. The rule is the one by which the values are released.
    Release(Held, Rule),
    ReleaseAll(VecDeque<Held>, Rule),
    /// The `delete` of this instance has given its result.
    EndDelete(Held),
    /// The members of boxes that are yet to be visited, the next last.
    ReleaseMembers(Vec<MemberId>),

    // Expressions
    /// Goes on following the value on top, which so many references have led to.
    Follow(usize),
    /// Applies an operator whose right operand has been followed.
    Infix(Operator),
    /// Runs these initialisers on the new instance at this position of the stack.
    Initialise(usize, FunctionId),
    /// Calls its `new`.
    New(usize),
    Drop(Rule),

    // Built-ins
    /// The built-in whose receiver is at this position of the stack has given its result.
    EndBuiltin(usize, Rule),
    /// Calls a member with no arguments. It takes a step, since the member may be a built-in too.
    Callback(Found),
    /// A callback has given its result.
    EndCallback(Purpose),
    /// Adds the texts of the elements from `next` on to `text`. A `join` has a separator.
    Texts {
        text: Address,
        sequence: Held,
        next: usize,
        separator: Option<Address>,
    },
    /// Has the text of the right operand as its answer.
    Concatenate(Address),
    /// Has the text of the argument before `next` as its answer, if there is one.
    Print {
        arguments: usize,
        next: usize,
        rule: Rule,
    },
    /// Each of these has its answer for the element before `next`.
    Equal {
        left: Address,
        right: Address,
        next: usize,
        rule: Rule,
    },
    Find {
        list: Address,
        sought: Value,
        next: usize,
    },
    Count {
        list: Address,
        sought: Value,
        next: usize,
        found: usize,
    },
    Hash {
        tuple: Address,
        next: usize,
        sum: i64,
    },
    Unique(Box<Filter>, Address),
    /// A `|` or an `&`.
    Combine(Box<Filter>, Combination),
    Sort(Box<Sort>),
    /// Has the hash of the key as its answer.
    Hashed(TableCall),
    /// Has as its answer whether the key matches the entry `tried`.
    Probe {
        call: TableCall,
        hash: i64,
        tried: EntryId,
    },
}
// ANCHOR_END: task

/// What a built-in wants of a callback.
#[derive(Clone, Copy, Debug)]
pub enum Purpose {
    /// Of an `==` or a `<`.
    Truth,
    Hash,
    /// To add it to this string.
    Text(Address),
}

/// Decides for each element of a snapshot whether it is added to a result.
#[derive(Debug)]
pub struct Filter {
    pub snapshot: Held,
    pub result: Held,
    /// The element that is being decided.
    pub next: usize,
    /// With how many others it has been compared.
    pub compared: usize,
    pub rule: Rule,
}

#[derive(Debug)]
pub struct Combination {
    pub is_union: bool,
    /// The snapshot of the receiver.
    pub left: Held,
}

#[derive(Debug)]
pub struct Sort {
    pub list: Address,
    pub snapshot: Held,
    pub is_reversed: bool,
    pub order: MergeSort,
    /// Whether it has asked a question, and so has an answer.
    pub has_asked: bool,
}

/// A method of a table that starts by finding a key.
#[derive(Clone, Copy, Debug)]
pub struct TableCall {
    pub table: Address,
    pub key: Value,
    /// The second argument, for `set`.
    pub value: Value,
    pub method: Rule,
}

/// The tasks of all calls in progress. The next is last.
#[derive(Debug, Default)]
pub struct Agenda {
    tasks: Vec<Task>,
    /// How many belong to the innermost call.
    due: usize,
    /// How many of those are releases that the step in progress has asked for. They come before all
    /// else, and are still in the order of the asking, which is the reverse of the others'.
    fresh: usize,
}

impl Agenda {
    #[inline]
    pub fn due(&self) -> usize {
        self.due
    }

    #[inline]
    pub fn has_fresh_releases(&self) -> bool {
        self.fresh > 0
    }

    /// What it counts against the limit on memory, with its room to grow.
    pub fn bytes(&self) -> usize {
        2 * self.tasks.len() * size_of::<Task>()
    }

    /// Adds a release, after the others of this step.
    pub fn add_release(&mut self, task: Task) {
        self.tasks.push(task);
        (self.due, self.fresh) = (self.due + 1, self.fresh + 1);
    }

    /// Adds a task that comes after the releases of this step, and before all other tasks.
    #[inline]
    pub fn add(&mut self, task: Task) {
        self.tasks.insert(self.tasks.len() - self.fresh, task);
        self.due += 1;
    }

    #[inline]
    pub fn take_next(&mut self) -> Option<Task> {
        let fresh = self.tasks.len() - std::mem::take(&mut self.fresh);
        self.tasks[fresh..].reverse();
        self.due -= 1;
        self.tasks.pop()
    }

    /// A call starts. Gives how many of the caller's tasks must wait for it.
    #[inline]
    pub fn suspend(&mut self) -> usize {
        std::mem::replace(&mut self.due, self.fresh) - self.fresh
    }

    /// The call ends.
    #[inline]
    pub fn resume(&mut self, waiting: usize) {
        self.due += waiting;
    }
}
