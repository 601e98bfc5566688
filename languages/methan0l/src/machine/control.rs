//! The chapter "Control".

use kit::{Fault, Label};

use super::activity::{Activity, Task};
use super::state::Machine;
use super::store::value::{Value, with_value};
use super::trap::{Result, Trap};
use crate::book::Rule;
use crate::lower::code::Want;
use crate::symbol::Symbol;

impl Activity {
    // ANCHOR: stops
    fn stops_return(self) -> bool {
        match self {
            Activity::Function { .. } | Activity::Box { .. } | Activity::Task(Task::Init) => true,
            Activity::Unit { stops_return } => stops_return,
            _ => false,
        }
    }

    fn stops_break(self) -> bool {
        self.stops_return() || matches!(self, Activity::Loop | Activity::Unit { .. })
    }
    // ANCHOR_END: stops
}

impl Machine<'_> {
    /// Takes a condition off the stack.
    #[inline(always)]
    pub fn condition(&mut self, rule: Rule) -> Result<bool> {
        self.apply(rule);
        let is_true = with_value!(it = self.stack[self.top(1)] => self.boolean(it))?;
        self.discard(1);
        Ok(is_true)
    }

    #[inline(always)]
    pub fn branch(&mut self, otherwise: Label, rule: Rule) -> Result {
        if !self.condition(rule)? {
            self.next = otherwise;
        }
        Ok(())
    }

    #[inline]
    pub fn jump(&mut self, label: Label, rule: Rule) -> Result {
        self.apply(rule);
        self.next = label;
        Ok(())
    }

    /// Begins a loop or a `try`, which owns so many values and has a weak scope.
    fn begin_block(&mut self, activity: Activity, exit: Label, owned: usize) -> Result {
        let inside = std::mem::replace(&mut self.next, exit);
        self.begin(activity, self.top(owned), Want::Effect)?;
        self.next = inside;
        self.push_scope()
    }

    pub fn begin_loop(&mut self, exit: Label, owned: usize) -> Result {
        self.begin_block(Activity::Loop, exit, owned)?;
        self.apply(Rule::ScopeLoop);
        Ok(())
    }

    #[inline(always)]
    pub fn test_loop(&mut self, rule: Rule) -> Result {
        if self.condition(rule)? { Ok(()) } else { self.end_loop() }
    }

    fn end_loop(&mut self) -> Result {
        self.also(Rule::ControlNoRounds);
        self.finish(Value::Nothing)
    }

    // ANCHOR: foreach
    /// Leaves a List of the elements to visit on the stack, and the index of the next element.
    pub fn begin_foreach(&mut self, exit: Label) -> Result {
        self.also(Rule::ControlForeach);
        self.also(Rule::ControlForeachStart);
        let elements = self.elements_to_visit(self.peek(0))?;
        let copy = self.new_list(elements)?;
        self.replace(1, copy);
        self.push(Value::Int(0));
        self.begin_loop(exit, 2)
    }

    pub fn next_round(&mut self, name: Symbol) -> Result {
        self.apply(Rule::ControlForeach);
        if let (Value::List(copy), Value::Int(index)) = (self.peek(1), self.peek(0))
            && let Some(&element) = self.heap[copy].get(index as usize)
        {
            self.also(Rule::AssignShare);
            self.also(Rule::ScopeVar);
            self.replace(1, Value::Int(index + 1));
            self.declare(name, self.heap.follow(element));
            return Ok(());
        }
        self.end_loop()
    }
    // ANCHOR_END: foreach

    // ANCHOR: return
    #[inline]
    pub fn return_value(&mut self) -> Result {
        self.apply(Rule::ControlReturn);
        let result = self.pop();
        self.also_if(matches!(result, Value::Reference(_)), Rule::AssignReferenceResult);
        self.leave(Activity::stops_return, result)
    }

    pub fn break_out(&mut self) -> Result {
        self.apply(Rule::ControlBreak);
        let nearest = self.frames.iter().rfind(|frame| frame.activity.stops_break());
        let is_loop = nearest.is_some_and(|frame| matches!(frame.activity, Activity::Loop));
        self.also_if(!is_loop, Rule::ControlBreakUnit);
        self.leave(Activity::stops_break, Value::Nothing)
    }

    /// Leaves everything up to the first thing that `stops`, and ends that. The main unit stops all.
    #[inline]
    fn leave(&mut self, stops: fn(Activity) -> bool, result: Value) -> Result {
        let position = self.frames.iter().rposition(|frame| stops(frame.activity));
        self.also_if(position.is_none(), Rule::OutcomeReturn);
        self.abandon_to(position.map_or(0, |position| position + 1));
        self.finish(result)
    }
    // ANCHOR_END: return

    /// The end of a body that gives nothing.
    pub fn end(&mut self) -> Result {
        self.apply(if self.frames.is_empty() { Rule::OutcomeEnd } else { Rule::ScopePush });
        self.finish(Value::Nothing)
    }

    pub fn yield_value(&mut self) -> Result {
        self.apply(Rule::ExecValue);
        self.finish(self.peek(0))
    }

    pub fn begin_try(&mut self, exit: Label) -> Result {
        self.begin_block(Activity::Try { catch: Label(self.next.0 + 1) }, exit, 0)?;
        self.apply(Rule::ControlTry);
        Ok(())
    }

    pub fn is_in_try(&self) -> bool {
        self.frames.iter().rev().any(|frame| matches!(frame.activity, Activity::Try { .. }))
    }

    // ANCHOR: catch
    /// Hands a trap to the innermost `try`. If there is none, the run ends.
    pub fn catch(&mut self, trap: Trap) -> Result {
        self.also(trap.rule);
        for (position, &frame) in self.frames.iter().enumerate().rev() {
            if let Activity::Try { catch } = frame.activity {
                self.abandon_to(position + 1);
                self.turn_to(Activity::Catch);
                self.scopes.pop_to(frame.scopes);
                self.stack.truncate(frame.base);
                let received = trap.thrown.map_or_else(|| self.new_string(trap.message), Ok)?;
                self.stack.extend([received, Value::Boolean(trap.thrown.is_none())]);
                return self.jump(catch, Rule::ControlCatch);
            }
        }
        Err(Fault::new(trap.rule, trap.message).maybe_help(trap.help).into())
    }
    // ANCHOR_END: catch

    /// What the `catch` receives is on the stack, under whether that is a message of ours.
    pub fn begin_catch(&mut self, name: Symbol, is_mentioned: bool) -> Result {
        let (is_message, received) = (matches!(self.pop(), Value::Boolean(true)), self.pop());
        self.also_if(is_message && is_mentioned, Rule::ControlCatchMessage);
        self.also(Rule::ScopeVar);
        self.push_scope()?;
        self.declare(name, received);
        Ok(())
    }

    pub fn fail_assertion(&mut self) -> Result {
        self.apply(Rule::ControlAssert);
        let message = self.text_at(self.top(1))?;
        let message = Value::String(self.copy_string(message)?);
        Err(self.thrown(Rule::TrapAssert, message))
    }
}
