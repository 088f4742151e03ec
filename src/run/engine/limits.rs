//! What one run may spend.

use std::time::Instant;

/// The memory for a fork's stacks, and again for the tree, unless the user says otherwise.
pub(crate) const USUAL_BYTES: usize = 1 << 30;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub stacks: u32,
    pub bytes: usize,
    pub deadline: Option<Instant>,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { stacks: u32::MAX, bytes: USUAL_BYTES, deadline: None }
    }
}

impl Limits {
    /// Reads the clock, so it is for the slow paths.
    pub(super) fn check(&self, bytes: usize) -> Result<(), Excess> {
        match self.deadline {
            _ if bytes > self.bytes => Err(Excess::Memory),
            Some(deadline) if Instant::now() > deadline => Err(Excess::Time),
            _ => Ok(()),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Excess {
    Stacks,
    Memory,
    Time,
}
