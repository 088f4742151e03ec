//! Why a call could not be carried out at all.

use std::fmt;
use std::path::PathBuf;

use super::Diagnostic;

/// A failure to do what was asked, as opposed to a verdict on a grammar or an input.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read.
    #[non_exhaustive]
    Read {
        /// The file, as it was named.
        path: PathBuf,
        /// The cause.
        source: std::io::Error,
    },
    /// A file could not be written.
    #[non_exhaustive]
    Write {
        /// The file, as it was named.
        path: PathBuf,
        /// The cause.
        source: std::io::Error,
    },
    /// An option names something that does not exist, such as a start rule or an encoding.
    Usage(String),
    /// The grammar has errors that stand in the way.
    Grammar(Vec<Diagnostic>),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Read { path, source } => write!(f, "cannot read {}: {source}", path.display()),
            Error::Write { path, source } => write!(f, "cannot write {}: {source}", path.display()),
            Error::Usage(message) => f.write_str(message),
            Error::Grammar(found) => {
                f.write_str("the grammar has errors")?;
                found.iter().try_for_each(|diagnostic| write!(f, "\n{diagnostic}"))
            }
        }
    }
}

impl std::error::Error for Error {}
