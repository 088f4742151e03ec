//! The unit of a batch: a grammar, a start rule and its inputs.

use std::path::PathBuf;

#[derive(Debug)]
pub(crate) struct Suite {
    /// Relative to the root of the batch.
    pub folder: String,
    pub grammar: PathBuf,
    pub libs: Vec<PathBuf>,
    pub start: Option<String>,
    /// Whether a rule that only adds `EOF` to `start` is meant, as `desc.xml` implies for a rule
    /// from `pom.xml`.
    pub prefers_eof: bool,
    pub encoding: Option<String>,
    pub inputs: Vec<PathBuf>,
    /// The patterns of each test that has no input at all.
    pub unmatched: Vec<String>,
    /// Why the folder's settings could not be followed.
    pub problem: Option<String>,
}

impl Suite {
    /// The grammar's file name.
    pub fn grammar_name(&self) -> String {
        self.grammar.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// Whether the two differ only in their inputs.
    pub(super) fn runs_like(&self, other: &Suite) -> bool {
        self.grammar == other.grammar
            && self.start == other.start
            && self.encoding == other.encoding
    }

    pub(super) fn merge(&mut self, other: Suite) {
        self.unmatched.extend(other.unmatched);
        self.inputs.extend(other.inputs);
        self.inputs.sort();
        self.inputs.dedup();
        if self.problem.is_none() {
            self.problem = other.problem;
        }
    }
}
