//! What the commands are built from, with no terminal and no protocol.

pub(crate) mod batch;
pub(crate) mod editor;
pub(crate) mod inputs;
pub(crate) mod page;
