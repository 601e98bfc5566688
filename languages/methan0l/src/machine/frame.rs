//! How a frame starts, and how it hands its result to what started it.

use kit::{Fault, Label, Stop};

use super::activity::{Activity, Frame, Task};
use super::state::Machine;
use super::store::value::Value;
use super::trap::Result;
use crate::book::Rule;
use crate::lower::code::{BodyId, Want};

/// Stands for the next instruction while the innermost frame is a task.
pub const RESUME: Label = Label(u32::MAX);

/// No more modules than this are running at once, since each has been read and parsed.
const MOST_MODULES: usize = 1000;

impl Machine<'_> {
    /// Pushes a frame, which owns the stack from `base` on.
    #[inline]
    pub fn begin(&mut self, activity: Activity, base: usize, want: Want) -> Result {
        let (mut call, mut depth) = self.frames.last().map_or((None, 1), |it| (it.call, it.depth));
        depth += match activity {
            Activity::Box { is_module: true } => self.limits.depth.div_ceil(MOST_MODULES),
            Activity::Loop | Activity::Try { .. } | Activity::Task(_) => 0,
            _ => 1,
        };
        if depth > self.limits.depth {
            return Err(Fault::too_deep(Rule::LimitDepth, self.limits.depth).into());
        }
        if let Activity::Function { .. } = activity {
            call = Some(self.frames.len() as u32);
        }
        let (resume, scopes) = (self.next, self.scopes.len());
        self.frames.push(Frame { activity, want, resume, base, scopes, call, depth });
        self.count_stacks();
        Ok(())
    }

    /// Begins a task. Each time that what it has started ends, the machine resumes it.
    pub fn begin_task(&mut self, task: Task, base: usize, want: Want) -> Result {
        self.begin(Activity::Task(task), base, want)?;
        self.next = RESUME;
        Ok(())
    }

    /// Begins to run a body in the current scope.
    pub fn begin_body(&mut self, activity: Activity, body: BodyId, want: Want) -> Result {
        self.begin(activity, self.stack.len(), want)?;
        self.next = self.code().body(body).entry;
        Ok(())
    }

    /// Changes what the innermost frame is doing.
    pub fn turn_to(&mut self, activity: Activity) {
        let top = self.frames.len() - 1;
        self.frames[top].activity = activity;
    }

    /// Drops the frames above the lowest `count`.
    #[inline]
    pub fn abandon_to(&mut self, count: usize) {
        for frame in self.frames.drain(count..) {
            if let Activity::Task(Task::Text) = frame.activity {
                self.writers.pop();
            }
        }
    }

    /// Ends the innermost frame with this result. With none, that is the main unit.
    #[inline]
    pub fn finish(&mut self, mut result: Value) -> Result {
        let Some(frame) = self.frames.pop() else { return Err(Stop::Finished.into()) };
        if let Activity::Box { .. } = frame.activity {
            result = self.keep_table(frame)?;
        }
        self.scopes.pop_to(frame.scopes);
        self.stack.truncate(frame.base);
        self.next = frame.resume;
        self.give(result, frame.want)
    }

    // ANCHOR: give
    /// Hands on the result of a call, as its position wants it.
    #[inline]
    pub fn give(&mut self, result: Value, want: Want) -> Result {
        match (result, want) {
            (_, Want::Effect) => {}
            (Value::Reference(cell), Want::Place) => self.push(Value::Cell(cell)),
            (Value::Reference(_), Want::Value | Want::Result) => return self.read(result),
            (Value::Nothing, Want::Value | Want::Place) => {
                self.also(Rule::ExecNothing);
                self.push(Value::Nil);
            }
            _ => self.push(result),
        }
        Ok(())
    }
    // ANCHOR_END: give

    /// The instruction that began the frame at this position, or the task that it works for.
    pub fn origin(&self, position: usize) -> Label {
        let mut resumes = self.frames[..=position].iter().rev().map(|frame| frame.resume);
        resumes.find(|&resume| resume != RESUME).map_or(Label(0), |resume| Label(resume.0 - 1))
    }
}
