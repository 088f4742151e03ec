//! What may be spent on inputs that msll generates itself, which are not worth a long wait.

use super::host::{HostErrorKind, Report};

/// The memory for one conflict's stacks, and for the tree. Unlike a time limit, it gives the same
/// result on each run.
pub(super) const MEMORY_CAP: usize = 1 << 19;
/// Inputs that may reach the cap before the grammar is taken to be costly throughout.
const TOLERATED_OVERRUNS: u32 = 8;

/// On a grammar with many costly inputs, ever shorter ones are not even tried.
#[derive(Default)]
pub(super) struct Budget {
    overruns: u32,
    too_many_tokens: Option<usize>,
    host_overruns: u32,
}

impl Budget {
    pub fn allows(&self, token_count: usize) -> bool {
        self.too_many_tokens.is_none_or(|too_many| token_count < too_many)
    }

    pub fn is_host_code_too_slow(&self) -> bool {
        self.host_overruns > TOLERATED_OVERRUNS
    }

    pub fn record_host_code(&mut self, report: &Report) {
        if report.errors.iter().any(|error| error.kind == HostErrorKind::Limit) {
            self.host_overruns += 1;
        }
    }

    /// Notes that an input of this length reached a limit.
    pub fn record_overrun(&mut self, token_count: usize) {
        self.overruns += 1;
        if self.overruns > TOLERATED_OVERRUNS {
            self.too_many_tokens = Some(token_count - token_count / 4);
        }
    }
}
