//! Text as it comes from users: files, encodings, spans, and findings as data.

pub(crate) mod code;
mod decode;
mod diagnostic;
mod error;
mod file;
mod finding;
mod manual;
mod read;
mod render;
pub(crate) mod words;
mod write;

pub(crate) use code::Code;
pub use code::Severity;
pub(crate) use decode::{Encoding, Remark};
pub use diagnostic::Diagnostic;
pub use error::Error;
pub(crate) use file::{FileId, MAX_FILE_BYTES, SourceFile, Sources, Span};
pub(crate) use finding::{Finding, MAX_ADVISED};
pub(crate) use write::{Staged, write_file};
