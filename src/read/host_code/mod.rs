//! What can be read from a grammar's host code without knowing its language.

mod declarations;
mod labels;
mod lexer_calls;
mod references;
mod tokens;

pub(crate) use declarations::{Declarations, Declared};
pub(crate) use labels::{Binding, Labelled, Target, binding_of, is_token, is_token_set, labels_in};
pub(crate) use lexer_calls::lexer_calls;
pub(crate) use references::{Form, RULE_ATTRIBUTES, Reference, code_in, references};
pub(crate) use tokens::{HostToken, tokenize, tokenize_inner, tokenize_text};
