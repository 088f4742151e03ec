//! Counts time and memory, and makes the aborts, each with its trace.

use std::time::Instant;

use super::state::Vm;
use crate::java::abort::{Abort, Exceeded, Outcome, Place, Resource, Unsupported};
use crate::java::value::{ObjectId, Value};

/// Calls and turns of loops between two looks at the clock.
const STEPS_PER_CHECK: isize = 4096;
const BYTES_PER_STEP: usize = 64;
/// The heap's positions have 32 bits.
const MOST_BYTES: usize = u32::MAX as usize;
/// A longer trace loses its middle.
const TRACE_END_LENGTH: usize = 32;

/// About where a JVM's stack ends.
const MAX_DEPTH: usize = 10_000;
/// The native stack that is enough up to the next check, even in an unoptimised build.
const RED_ZONE: usize = 512 << 10;
const SEGMENT_SIZE: usize = 8 << 20;
const MAX_SEGMENTS: usize = 16;

pub(super) const NULL_POINTER: &str = "java.lang.NullPointerException";

/// Runs `work` where the native stack has room for it. This is for recursion that the size of the
/// source bounds; running code uses `Vm::nested`.
pub(super) fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, SEGMENT_SIZE, work)
}

impl Vm {
    /// Counts a call, and makes room for it on the native stack.
    #[inline(always)]
    pub(super) fn nested<T>(&mut self, work: impl FnOnce(&mut Vm) -> Outcome<T>) -> Outcome<T> {
        self.step()?;
        if self.depth >= MAX_DEPTH {
            return Err(self.exceeded(Resource::Depth));
        }
        self.depth += 1;
        let has_room = stacker::remaining_stack().is_some_and(|room| room >= RED_ZONE);
        let result = if has_room { work(self) } else { self.on_new_segment(work) };
        self.depth -= 1;
        result
    }

    #[cold]
    fn on_new_segment<T>(&mut self, work: impl FnOnce(&mut Vm) -> Outcome<T>) -> Outcome<T> {
        if self.segments >= MAX_SEGMENTS {
            return Err(self.exceeded(Resource::Depth));
        }
        self.segments += 1;
        let result = stacker::grow(SEGMENT_SIZE, || work(self));
        self.segments -= 1;
        result
    }

    /// Counts memory, and looks at the clock now and then.
    #[inline]
    pub(crate) fn charge(&mut self, bytes: usize) -> Outcome<()> {
        self.check_room(bytes)?;
        self.used_bytes += bytes;
        self.fuel -= (bytes / BYTES_PER_STEP) as isize;
        self.step()
    }

    #[inline]
    pub(super) fn check_room(&self, bytes: usize) -> Outcome<()> {
        if self.used_bytes.saturating_add(bytes) > self.sandbox.max_bytes.min(MOST_BYTES) {
            return Err(self.exceeded(Resource::Memory));
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn step(&mut self) -> Outcome<()> {
        self.fuel -= 1;
        if self.fuel < 0 { self.check_clock() } else { Ok(()) }
    }

    #[cold]
    pub(super) fn check_clock(&mut self) -> Outcome<()> {
        if self.sandbox.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(self.exceeded(Resource::Time));
        }
        self.fuel = STEPS_PER_CHECK;
        Ok(())
    }

    #[cold]
    pub(super) fn exceeded(&self, resource: Resource) -> Abort {
        Abort::Limit(Box::new(Exceeded { resource, trace: self.trace() }))
    }

    #[cold]
    pub(crate) fn unsupported(&self, reason: impl Into<String>) -> Abort {
        Abort::Unsupported(Box::new(Unsupported { reason: reason.into(), trace: self.trace() }))
    }

    /// Makes an exception with the constructor that takes a message.
    #[cold]
    pub(crate) fn throw(&mut self, class: &str, message: &str) -> Abort {
        match self.string(message) {
            Ok(message) => self.throw_with(class, message),
            Err(abort) => abort,
        }
    }

    pub(super) fn throw_with(&mut self, class: &str, argument: Value) -> Abort {
        let made = self.class(class).and_then(|class| self.construct(class, &[argument]));
        made.map_or_else(|abort| abort, Abort::Thrown)
    }

    /// The calls that are running, innermost first.
    pub(crate) fn trace(&self) -> Vec<Place> {
        let inner_start = self.places.len().saturating_sub(TRACE_END_LENGTH);
        let inner = &self.places[inner_start..];
        let outer = &self.places[..inner_start.min(TRACE_END_LENGTH)];
        outer.iter().chain(inner).rev().copied().collect()
    }

    /// Where an exception was made.
    pub(crate) fn trace_of(&self, thrown: ObjectId) -> &[Place] {
        self.heap.traces.get(&thrown).map_or(&[], Vec::as_slice)
    }
}
