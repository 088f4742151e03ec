//! Whether a grammar's code is meant as Java at all.

use crate::java::SyntaxError;
use crate::read::grammar::Model;
use crate::run::host::report::Skip;

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Target {
    /// Also if the grammar names no target.
    Java,
    Other(String),
    /// The notation has no host code.
    None,
}

impl Target {
    pub fn of(model: &Model) -> Target {
        if model.conventions.built_in_predicates_only {
            return Target::None;
        }
        match model.named_target() {
            None | Some("Java") => Target::Java,
            Some(other) => Target::Other(other.to_owned()),
        }
    }

    /// Fails with the reason why code is not run.
    pub fn admit(&self) -> Result<(), String> {
        match self {
            Target::Java => Ok(()),
            Target::Other(name) => Err(format!("the target is {name}, and msll runs only Java")),
            Target::None => Err("a `.gm` grammar runs no host code".to_owned()),
        }
    }
}

pub(super) fn not_java(error: SyntaxError) -> String {
    format!("it is not Java ({})", error.message)
}

pub(super) fn skip(reason: String) -> Skip {
    Skip { reason, trace: Vec::new() }
}
