//! The frame of a running method.

use crate::java::abort::{Abort, Outcome, Place};
use crate::java::classpath::SourceId;
use crate::java::value::Value;
use crate::java::vm::code::{Offset, Slot};
use crate::java::vm::limits::NULL_POINTER;
use crate::java::vm::state::Vm;

#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// The position of `this` on the stack.
    pub base: usize,
    pub source: SourceId,
}

impl Frame {
    #[inline(always)]
    pub fn position(self, slot: Slot) -> usize {
        self.base + slot.index()
    }
}

impl Vm {
    /// Does something that may call or abort, with this place in the trace.
    #[inline(always)]
    pub(super) fn at<T>(&mut self, frame: Frame, at: Offset, work: impl FnOnce(&mut Vm) -> T) -> T {
        self.places.push(Place { source: frame.source, offset: at as usize });
        let result = work(self);
        self.places.pop();
        result
    }

    /// Counts a turn of a loop.
    #[inline(always)]
    pub(super) fn step_at(&mut self, frame: Frame, at: Offset) -> Outcome<()> {
        self.fuel -= 1;
        if self.fuel < 0 { self.at(frame, at, Vm::check_clock) } else { Ok(()) }
    }

    #[cold]
    pub(super) fn unsupported_at(&mut self, frame: Frame, at: Offset, reason: &str) -> Abort {
        self.at(frame, at, |vm| vm.unsupported(reason))
    }

    /// For a value that is no object, where one is needed to do `action`.
    #[cold]
    pub(super) fn no_object(
        &mut self,
        frame: Frame,
        at: Offset,
        value: Value,
        action: &str,
    ) -> Abort {
        if !value.is_null() {
            return self.unsupported_at(
                frame,
                at,
                &format!("cannot {action} with a primitive value"),
            );
        }
        let message = format!("Cannot {action} because the value is null");
        self.at(frame, at, |vm| vm.throw(NULL_POINTER, &message))
    }
}
