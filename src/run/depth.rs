//! Inputs that nest too deep for a parser that recurses.

use super::scene::Scene;
use crate::engine::{Halt, Machine, Memory, Observer};
use crate::source::{Finding, code};

/// Rule calls from which Java's default thread stack may run out.
pub(super) const RISKY: usize = 5000;

struct Deepest;

impl Observer for Deepest {
    const MAY_PAUSE: bool = true;

    fn pauses(&mut self, machine: &Machine) -> bool {
        machine.frames.len() > RISKY
    }
}

pub(super) fn finding(scene: &Scene, memory: &mut Memory) -> Option<Finding> {
    let mut machine = scene.machine();
    (machine.run(memory, &mut Vec::new(), &mut Deepest) == Halt::Paused).then(|| {
        Finding::new(
            &code::DEEP_INPUT,
            scene.span(machine.position),
            format!("rules nest more than {RISKY} deep here"),
        )
        .note("msll does not recurse, but a parser that ANTLR generates may overflow its stack")
    })
}
