//! The chapter "Functions": calls and returns. A call pushes a frame, and never recurses in Rust.

use kit::{Fault, Label};

use super::state::{Frame, Machine, Step};
use crate::book::Rule;
use crate::lower::code::FunctionId;

impl Machine<'_> {
    // ANCHOR: call
    /// The arguments are on top of the stack. Where they are, they become the parameters.
    pub fn call(&mut self, FunctionId(function): FunctionId) -> Step {
        let function = &self.code.functions[function];
        self.allow_one_more_call()?;
        self.frames.push(Frame { call: self.current(), base: self.base });
        self.base = self.stack.len() - function.parameters;
        self.next = function.entry;
        Ok(Rule::FnCall)
    }
    // ANCHOR_END: call

    // ANCHOR: return
    pub fn return_value(&mut self) -> Step {
        let result = self.pop();
        self.leave();
        self.push(result);
        Ok(Rule::FnReturn)
    }

    /// Ends the innermost call, with all its variables. The caller goes on after the call.
    fn leave(&mut self) {
        let Some(Frame { call, base }) = self.frames.pop() else {
            unreachable!("only `main` has no frame, and it finishes the run instead")
        };
        self.stack.truncate(self.base);
        self.base = base;
        self.next = Label(call.0 + 1);
    }
    // ANCHOR_END: return

    // ANCHOR: return-void
    pub fn return_void(&mut self) -> Step {
        self.leave();
        Ok(Rule::FnReturnVoid)
    }
    // ANCHOR_END: return-void

    // ANCHOR: end
    pub fn end(&mut self) -> Step {
        self.leave();
        Ok(Rule::FnEnd)
    }
    // ANCHOR_END: end

    fn allow_one_more_call(&mut self) -> Result<(), Fault> {
        // The call of `main` counts, though it has no frame.
        let in_progress = 1 + self.frames.len();
        if in_progress >= self.limits.depth {
            return Err(Fault::too_deep(Rule::LimitDepth, self.limits.depth));
        }
        self.make_room_for_call()
    }
}
