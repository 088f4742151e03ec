//! Inputs that nest too deep for a parser that recurses.

use crate::run::engine::{Halt, Interpreter, Observer};
use crate::run::replay::Replay;
use crate::source::{Finding, code};

/// Rule calls from which Java's default thread stack may run out.
pub(super) const RISKY: usize = 5000;

struct PauseWhenTooDeep;

impl Observer for PauseWhenTooDeep {
    const MAY_PAUSE: bool = true;

    fn pauses(&mut self, interpreter: &Interpreter) -> bool {
        interpreter.frames.len() > RISKY
    }
}

pub(super) fn finding(replay: &mut Replay) -> Option<Finding> {
    let stop = replay.run(&mut Vec::new(), &mut PauseWhenTooDeep);
    if stop.halt != Halt::Paused {
        return None;
    }
    let span = replay.context.span(stop.interpreter.position);
    let message = format!("rules nest more than {RISKY} deep here");
    let note = "msll does not recurse, but a parser that ANTLR generates may overflow its stack";
    Some(Finding::new(&code::DEEP_INPUT, span, message).note(note))
}
