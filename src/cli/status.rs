//! The exit status.

/// A later one outranks an earlier.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Passed = 0,
    Failed = 1,
    WrongCall = 2,
}

impl Status {
    pub fn passed_if(condition: bool) -> Status {
        if condition { Status::Passed } else { Status::Failed }
    }
}
