//! The ways in which Java code ends without a value.

use super::classpath::SourceId;
use super::value::{ObjectId, Value};

/// A position in Java source, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub source: SourceId,
    pub offset: usize,
}

/// Java code can catch only what is `Thrown`.
#[derive(Clone, Debug)]
pub(crate) enum Abort {
    Thrown(ObjectId),
    Unsupported(Box<Unsupported>),
    Limit(Box<Exceeded>),
}

/// The code needs something that the interpreter or its library lacks.
#[derive(Clone, Debug)]
pub(crate) struct Unsupported {
    pub reason: String,
    /// Innermost first.
    pub trace: Vec<Place>,
}

/// The code has used up what the sandbox allows.
#[derive(Clone, Debug)]
pub(crate) struct Exceeded {
    pub resource: Resource,
    /// Innermost first.
    pub trace: Vec<Place>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Resource {
    Time,
    Memory,
    Depth,
}

pub(crate) type Outcome<T = Value> = Result<T, Abort>;
