//! What a user can set for host code.

use std::collections::BTreeMap;
use std::path::PathBuf;

#[derive(Clone, Debug, Default)]
pub(crate) struct HostOptions {
    /// Further folders of Java sources.
    pub folders: Vec<PathBuf>,
    /// Fields of the lexer or the parser, which are set after construction.
    pub fields: Vec<Assignment>,
    /// What `System.getProperty` gives.
    pub properties: BTreeMap<String, String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Assignment {
    pub name: String,
    pub value: String,
}
