//! What an editor asks about grammars, in spans and plain text. Nothing here knows the protocol.

mod hover;
mod names;
mod rename;
mod workspace;

pub(crate) use hover::hover;
pub(crate) use names::{Kind, Occurrence, occurrences};
pub(crate) use rename::check_new_name;
pub(crate) use workspace::{EXTENSIONS, Workspace, grammar_files_in};
