//! Finds the topmost variable of a name, in a time that does not grow with the stack.
//!
//! A search that passes over variables, or over scopes of boxes, has a sieve that remembers so.

use super::heap::Heap;
use super::scopes::{Name, Scopes};
use super::sieve::Sieves;
use super::value::Cell;
use crate::symbol::Symbol;

/// Which variables a search does not pass over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Accepted {
    All,
    OutsideCallScopes,
    Callable,
    OfCalledBoxes,
}

impl Name {
    /// Its local variables from this position on have changed.
    #[inline]
    pub fn forget_from(&mut self, position: usize) {
        if let Some(sieves) = &mut self.sieves {
            sieves.outside_calls.forget_from(position);
            sieves.callable.forget_from(position);
        }
    }
}

impl Scopes {
    /// The topmost accepted variable of a name, and the position of its scope. The top scope is
    /// passed over if `is_under_top`, unless it is the main one.
    #[inline(always)]
    pub fn topmost(
        &mut self,
        name: Symbol,
        accepted: Accepted,
        is_under_top: bool,
        heap: &Heap,
    ) -> Option<(usize, Cell)> {
        let end = if is_under_top { self.len() - 1 } else { usize::MAX };
        let local = self.topmost_local(name, accepted, end, heap);
        if !self.boxes.is_empty()
            && let Some(of_box) = self.topmost_of_box(name, accepted, end, heap)
            && local.is_none_or(|local| local.0 < of_box.0)
        {
            return Some(of_box);
        }
        if local.is_some() {
            return local;
        }
        let main = self.names[name.index()].main.as_ref()?;
        let is_accepted = match accepted {
            Accepted::All | Accepted::OutsideCallScopes => true,
            Accepted::Callable => heap.follow(*main).is_callable(),
            Accepted::OfCalledBoxes => false,
        };
        is_accepted.then_some((0, Cell::Main(name)))
    }

    #[inline(always)]
    fn topmost_local(
        &mut self,
        name: Symbol,
        accepted: Accepted,
        end: usize,
        heap: &Heap,
    ) -> Option<(usize, Cell)> {
        let Name { locals, sieves, .. } = &mut self.names[name.index()];
        let count = locals.len() - usize::from(locals.last()?.scope == end);
        let position = match accepted {
            Accepted::All => count.checked_sub(1),
            Accepted::OutsideCallScopes => {
                let sieve = &mut Sieves::in_epoch(sieves, self.epoch).outside_calls;
                sieve.last(count, |at| !self.stack[locals[at].scope].is_call)
            }
            Accepted::Callable => {
                let sieve = &mut Sieves::in_epoch(sieves, self.epoch).callable;
                sieve.last(count, |at| heap.follow(locals[at].value).is_callable())
            }
            Accepted::OfCalledBoxes => None,
        }?;
        Some((locals[position].scope, Cell::Local(name, position)))
    }

    fn topmost_of_box(
        &mut self,
        name: Symbol,
        accepted: Accepted,
        end: usize,
        heap: &Heap,
    ) -> Option<(usize, Cell)> {
        let boxes = &self.boxes;
        let sieves = Sieves::in_epoch(&mut self.names[name.index()].sieves, self.epoch);
        let known = std::mem::replace(&mut sieves.boxes_pushed, self.boxes_pushed);
        sieves.forget_boxes_from(boxes.partition_point(|scope| scope.serial < known));

        let count = boxes.len() - usize::from(boxes.last()?.scope == end);
        let variable = |at: usize| heap[boxes[at].table].variables.get_full(&name);
        let [having, callable, called] = &mut sieves.boxes;
        let at = match accepted {
            Accepted::All | Accepted::OutsideCallScopes => {
                having.last(count, |at| variable(at).is_some())
            }
            Accepted::Callable => callable.last(count, |at| {
                variable(at).is_some_and(|(_, _, value)| heap.follow(*value).is_callable())
            }),
            Accepted::OfCalledBoxes => {
                called.last(count, |at| boxes[at].is_called && variable(at).is_some())
            }
        }?;
        Some((boxes[at].scope, Cell::Variable(boxes[at].table, variable(at)?.0)))
    }

    /// A search that has passed over this cell may accept it now.
    pub fn reconsider(&mut self, cell: Cell, heap: &Heap) {
        match cell {
            Cell::Local(name, position) => self.names[name.index()].forget_from(position),
            Cell::Variable(table, position) if self.has_box(table, heap) => {
                let name = heap[table].variables.keys()[position];
                if let Some(sieves) = &mut self.names[name.index()].sieves {
                    sieves.forget_boxes_from(heap[table].lowest);
                }
            }
            Cell::Heap(_) => self.epoch += 1,
            Cell::Main(_) | Cell::Variable(..) | Cell::Element(..) | Cell::Entry(..) => {}
        }
    }
}
