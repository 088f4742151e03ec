//! Inputs that nest too deep for a parser that recurses.

use super::context::ParseContext;
use crate::run::engine::{Halt, Interpreter, Observer, PredictionCache};
use crate::source::{Finding, code};

/// Rule calls from which Java's default thread stack may run out.
pub(super) const RISKY: usize = 5000;

struct Deepest;

impl Observer for Deepest {
    const MAY_PAUSE: bool = true;

    fn pauses(&mut self, interpreter: &Interpreter) -> bool {
        interpreter.frames.len() > RISKY
    }
}

pub(super) fn finding(context: &ParseContext, cache: &mut PredictionCache) -> Option<Finding> {
    let mut interpreter = context.interpreter();
    (interpreter.run(cache, &mut Vec::new(), &mut Deepest) == Halt::Paused).then(|| {
        Finding::new(
            &code::DEEP_INPUT,
            context.span(interpreter.position),
            format!("rules nest more than {RISKY} deep here"),
        )
        .note("msll does not recurse, but a parser that ANTLR generates may overflow its stack")
    })
}
