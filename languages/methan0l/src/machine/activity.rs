//! What is running: a frame for each thing that a return, a break or a trap must know of.

use kit::Label;

use crate::lower::code::{Change, Want};

// ANCHOR: frame
#[derive(Clone, Copy)]
pub struct Frame {
    pub activity: Activity,
    /// What is wanted of its result, and where the run goes on with that.
    pub want: Want,
    pub resume: Label,
    /// How many values and scopes were on the stacks before it.
    pub base: usize,
    pub scopes: usize,
    /// The position of the topmost frame, up to this one, that is a call of a function.
    pub call: Option<u32>,
    /// How much is in progress, as `--max-depth` counts it.
    pub depth: usize,
}

#[derive(Clone, Copy)]
pub enum Activity {
    /// The function is at the base, and so many arguments are above it.
    Function {
        arguments: usize,
    },
    Unit {
        stops_return: bool,
    },
    /// The Unit at the base is running, and then becomes a box.
    Box {
        is_module: bool,
    },
    Loop,
    Try {
        catch: Label,
    },
    Catch,
    Expression,
    Task(Task),
}

/// An operation that runs code of the program's, and has more to do afterwards.
#[derive(Clone, Copy)]
pub enum Task {
    /// It gives what is then on top of the stack.
    Pass,
    Defaults,
    /// An update of a place that holds an Expression.
    Update(Change),
    /// The init block of the Unit at the base.
    Init,
    Local {
        has_acted: bool,
    },
    Import,
    Text,
    Anonymous {
        next: usize,
    },
    ForEach {
        next: usize,
    },
    Map {
        next: usize,
    },
}
// ANCHOR_END: frame
