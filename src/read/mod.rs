//! Reads grammar files into one resolved model, and works out what follows from its rules.

pub(crate) mod analysis;
pub(crate) mod grammar;
pub(crate) mod host_code;
pub(crate) mod repair;
pub(crate) mod syntax;
