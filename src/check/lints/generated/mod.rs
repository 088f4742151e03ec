//! Grammars that ANTLR accepts, but whose generated code does not compile or does not work.

pub(super) mod cpp_macros;
pub(super) mod field_names;
pub(super) mod method_size;
pub(super) mod predicate_scope;
pub(super) mod rule_names;
mod target;
pub(super) mod undefined_method;
