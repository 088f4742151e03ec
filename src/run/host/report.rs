//! What became of the host code in one run.

use std::collections::BTreeMap;

use crate::java::{Abort, Place, Resource, Value, Vm};
use crate::read::grammar::{ActionId, PredicateId, Side};
use crate::run::engine::RecordedAnswers;
use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub(crate) struct Report {
    pub errors: Vec<HostError>,
    /// The pieces that the run met and could not carry out.
    pub skipped: BTreeMap<Piece, Skip>,
    /// What the parser's predicates said, for replays.
    pub answers: RecordedAnswers,
}

/// A part of the host code that runs, or fails to, by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Piece {
    Action(ActionId),
    Predicate(PredicateId),
    /// `@init`, `@after`, `finally`, or the arguments of a call.
    RuleCode(Span),
    Members(Span),
    BaseClass(Side),
}

/// Why a piece did not run, or not to its end.
#[derive(Clone, Debug)]
pub(crate) struct Skip {
    pub reason: String,
    /// Innermost first; empty if the piece was never started.
    pub trace: Vec<Place>,
}

#[derive(Clone, Debug)]
pub(crate) struct HostError {
    pub kind: HostErrorKind,
    pub message: String,
    /// Where the lexer or the parser stood in the input, in bytes.
    pub offset: usize,
    /// Innermost first.
    pub trace: Vec<Place>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HostErrorKind {
    /// The code told the error listeners.
    Reported,
    /// It threw an exception that nothing caught.
    Thrown,
    Limit,
}

/// What an [`Abort`] means for the run.
pub(super) enum Failure {
    /// The run can go on without the piece.
    Skip(Skip),
    Error(HostError),
}

impl Failure {
    /// `offset` is where the run stands in the input.
    pub fn of(vm: &mut Vm, abort: Abort, offset: usize) -> Failure {
        let (kind, message, trace) = match abort {
            Abort::Unsupported(unsupported) => {
                return Failure::Skip(Skip {
                    reason: unsupported.reason,
                    trace: unsupported.trace,
                });
            }
            Abort::Thrown(thrown) => {
                let message = vm
                    .to_text(Value::Object(thrown))
                    .unwrap_or_else(|_| vm.class_name(vm.class_of(thrown)).to_owned());
                (HostErrorKind::Thrown, message, vm.trace_of(thrown).to_vec())
            }
            Abort::Limit(exceeded) => {
                let resource = match exceeded.resource {
                    Resource::Time => "time",
                    Resource::Memory => "memory",
                    Resource::Depth => "nested calls",
                };
                (HostErrorKind::Limit, resource.to_owned(), exceeded.trace)
            }
        };
        Failure::Error(HostError { kind, message, offset, trace })
    }
}

impl Report {
    /// Only the first reason for a piece is kept.
    pub(super) fn skip(&mut self, piece: Piece, skip: Skip) {
        self.skipped.entry(piece).or_insert(skip);
    }
}
