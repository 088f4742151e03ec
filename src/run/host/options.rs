//! What a user can set for host code.

use std::collections::BTreeMap;
use std::path::PathBuf;

use crate::run::lexer::FoldCase;

#[derive(Clone, Debug, Default)]
pub(crate) struct HostOptions {
    /// Further folders of Java sources.
    pub folders: Vec<PathBuf>,
    /// Fields of the lexer or the parser, which are set after construction.
    pub fields: Vec<Assignment>,
    /// What `System.getProperty` gives.
    pub properties: BTreeMap<String, String>,
    pub fold_case: Option<FoldCase>,
}

#[derive(Clone, Debug)]
pub(crate) struct Assignment {
    pub name: String,
    pub value: String,
}
