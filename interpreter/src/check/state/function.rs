//! The function whose body is being checked.

use crate::check::tree::{Life, Local};
use crate::check::types::VOID;
use crate::syntax::Written;

pub struct Current<'a> {
    pub locals: Vec<Local<'a>>,
    /// What `<<<` must give. A lambda has no statements, so it does not matter there.
    pub result: Written,
    /// How many functions are around the code: 0 at the top level.
    pub depth: usize,
    pub context: Context,
}

impl Default for Current<'_> {
    /// Outside all functions.
    fn default() -> Self {
        let (result, context) = (Written::plain(VOID), Context::default());
        Current { locals: Vec::new(), result, depth: 0, context }
    }
}

/// Where in its statement the expression that is being checked stands.
#[derive(Clone, Copy, Default)]
pub struct Context {
    pub may_be_skipped: bool,
    /// It is in a list that is used as a value, so other operands may be waiting.
    pub in_operand: bool,
    /// When the temporaries that it makes die.
    pub temporaries: Life,
    /// When the variables that it declares die.
    pub variables: Life,
}
