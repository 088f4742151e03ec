//! From Java text to a tree.

pub(crate) mod ast;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SyntaxError {
    pub offset: usize,
    pub message: String,
}

pub(crate) fn parse_unit(_text: &str) -> Result<ast::CompilationUnit, SyntaxError> {
    todo!()
}

pub(crate) fn check_statements(_text: &str) -> Result<(), SyntaxError> {
    todo!()
}

pub(crate) fn check_expression(_text: &str) -> Result<(), SyntaxError> {
    todo!()
}

pub(crate) fn check_members(_text: &str) -> Result<(), SyntaxError> {
    todo!()
}

/// What a file declares at its top level.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Outline {
    pub package: String,
    pub classes: Vec<String>,
}

/// A quick scan, which never fails.
pub(crate) fn outline(_text: &str) -> Outline {
    todo!()
}
