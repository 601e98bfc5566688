//! What the translation knows as it goes: of the program, and of the function at hand.

use super::code::{Code, Target};
use crate::check::tree::{self, Body, FnId, Head, Local, LocalId};
use crate::ir::{self, FunctionId, Operand, Reg};
use crate::syntax::Written;
use rustc_hash::FxHashMap;

/// A place that has been found.
#[derive(Clone, Copy)]
pub enum Location {
    Registers(Reg),
    Memory { base: Operand, offset: u32 },
}

/// Where a local is kept. Nothing can tell one in registers from one in a block of its own.
#[derive(Clone, Copy)]
pub struct Home {
    pub location: Location,
    /// Holds whether its destructor is due, if that depends on the path that was taken.
    pub flag: Option<Reg>,
}

/// One thing to do at the end of a local's life.
#[derive(Clone, Copy)]
pub struct Cleanup {
    pub local: LocalId,
    pub action: Action,
    /// Where returns do this and then all earlier cleanups. They share that code, so that it does
    /// not grow with the product of locals and returns.
    pub on_return: Option<Target>,
}

#[derive(Clone, Copy)]
pub enum Action {
    Destructor,
    Release(Reg),
}

/// The program so far.
#[derive(Default)]
pub struct Output<'a> {
    pub program: ir::Program,
    /// The functions that have an id, in its order. The last few are not translated yet.
    pub reached: Vec<FnId>,
    ids: FxHashMap<FnId, FunctionId>,
    texts: FxHashMap<&'a [u8], u32>,
}

impl<'a> Output<'a> {
    pub fn function(&mut self, id: FnId) -> FunctionId {
        *self.ids.entry(id).or_insert_with(|| {
            self.reached.push(id);
            FunctionId(self.reached.len() as u32 - 1)
        })
    }

    pub fn text(&mut self, bytes: &'a [u8]) -> u32 {
        *self.texts.entry(bytes).or_insert_with(|| {
            self.program.texts.push(bytes.into());
            self.program.texts.len() as u32 - 1
        })
    }
}

/// The translation of one function.
pub struct Lowering<'a, 'r> {
    pub checked: &'r tree::Program<'a>,
    pub output: &'r mut Output<'a>,
    pub head: Head<'a>,
    pub locals: &'r [Local<'a>],
    /// Where each local is kept.
    pub homes: Vec<Home>,
    /// Holds the result while a return destroys the locals.
    pub result: Reg,
    pub code: Code,
    /// What the open blocks must do when they end, in the order of creation.
    pub block_cleanups: Vec<Cleanup>,
    /// The same for the current full expression.
    pub expression_cleanups: Vec<Cleanup>,
}

impl<'a, 'r> Lowering<'a, 'r> {
    pub fn new(
        checked: &'r tree::Program<'a>,
        output: &'r mut Output<'a>,
        head: Head<'a>,
        body: &'r Body<'a>,
    ) -> Self {
        Lowering {
            checked,
            output,
            head,
            locals: &body.locals,
            homes: Vec::new(),
            result: Reg(0),
            code: Code::default(),
            block_cleanups: Vec::new(),
            expression_cleanups: Vec::new(),
        }
    }

    /// The words of a parameter or result. A reference is passed as an address.
    pub fn passed_words(&self, written: Written) -> u32 {
        if written.reference { 1 } else { ir::words(self.checked.types.size(written.ty)) }
    }
}
