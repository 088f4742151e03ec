//! What one run may spend.

use std::time::Instant;

/// The memory for a fork's stacks, and again for the tree, unless the user says otherwise.
const DEFAULT_BYTES: usize = 1 << 30;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub stacks: u32,
    pub bytes: usize,
    pub deadline: Option<Instant>,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { stacks: u32::MAX, bytes: DEFAULT_BYTES, deadline: None }
    }
}

impl Limits {
    /// Reads the clock, so it is for the slow paths.
    pub(super) fn check(&self, bytes: usize) -> Result<(), Excess> {
        if bytes > self.bytes {
            return Err(Excess::Memory);
        }
        self.check_time()
    }

    pub(super) fn check_time(&self) -> Result<(), Excess> {
        match self.deadline {
            Some(deadline) if Instant::now() > deadline => Err(Excess::Time),
            _ => Ok(()),
        }
    }
}

/// The limit that a run went past.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Excess {
    Stacks,
    Memory,
    Time,
}
