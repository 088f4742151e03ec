//! What Java code may use of the machine.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Instant;

#[derive(Clone, Debug)]
pub(crate) struct Sandbox {
    pub deadline: Option<Instant>,
    /// For all that is allocated between two resets, since nothing is collected.
    pub max_bytes: usize,
    /// The folders whose files may be read.
    pub readable: Vec<PathBuf>,
    /// What `System.getProperty` answers.
    pub properties: BTreeMap<String, String>,
}

impl Default for Sandbox {
    fn default() -> Sandbox {
        Sandbox {
            deadline: None,
            max_bytes: 1 << 30,
            readable: Vec::new(),
            properties: BTreeMap::new(),
        }
    }
}
