//! The Java sources that a program can use, by the names of their top-level classes.
//!
//! A classpath is immutable once it is shared. A source is parsed at its first use, once for all
//! threads.

use std::borrow::Cow;
use std::sync::OnceLock;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::syntax::ast::CompilationUnit;
use super::syntax::{self, SyntaxError};

index_vec::define_index_type! {
    /// A source's place in its [`Classpath`].
    pub(crate) struct SourceId = u32;
}

#[derive(Clone, Debug)]
pub(crate) struct Source {
    /// A path, to show.
    pub name: String,
    pub text: Cow<'static, str>,
    pub is_library: bool,
}

struct Entry {
    source: Source,
    unit: OnceLock<Result<CompilationUnit, SyntaxError>>,
}

/// Where two sources declare one class, the first that was added counts.
#[derive(Default)]
pub(crate) struct Classpath {
    entries: IndexVec<SourceId, Entry>,
    by_qualified_name: FxHashMap<String, SourceId>,
    /// The qualified names of the classes that are not in a library.
    by_simple_name: FxHashMap<String, String>,
}

impl Classpath {
    /// Each pair is the qualified name of a top-level class and the text that declares it.
    pub(crate) fn add_library(&mut self, classes: &[(&'static str, &'static str)]) {
        for &(class, text) in classes {
            let name = format!("{}.java", class.replace('.', "/"));
            let id = self.push(Source { name, text: text.into(), is_library: true });
            self.by_qualified_name.entry(class.to_owned()).or_insert(id);
        }
    }

    pub(crate) fn add_source(&mut self, source: Source) -> SourceId {
        let outline = syntax::outline(&source.text);
        let is_library = source.is_library;
        let id = self.push(source);
        for class in outline.classes {
            let name = match outline.package.as_str() {
                "" => class,
                package => format!("{package}.{class}"),
            };
            if !is_library {
                self.index_simple_name(&name);
            }
            self.by_qualified_name.entry(name).or_insert(id);
        }
        id
    }

    fn push(&mut self, source: Source) -> SourceId {
        self.entries.push(Entry { source, unit: OnceLock::new() })
    }

    fn index_simple_name(&mut self, class: &str) {
        let simple = class.rsplit('.').next().unwrap_or(class);
        self.by_simple_name.entry(simple.to_owned()).or_insert_with(|| class.to_owned());
    }

    pub(crate) fn source(&self, id: SourceId) -> &Source {
        &self.entries[id].source
    }

    pub(crate) fn unit(&self, id: SourceId) -> Result<&CompilationUnit, &SyntaxError> {
        let entry = &self.entries[id];
        entry.unit.get_or_init(|| syntax::parse_unit(&entry.source.text)).as_ref()
    }

    /// The source of a top-level class, such as `java.util.Map`.
    pub(crate) fn find(&self, qualified_name: &str) -> Option<SourceId> {
        self.by_qualified_name.get(qualified_name).copied()
    }

    /// The source of a top-level class of any package, unless it is in a library.
    pub(crate) fn find_by_simple_name(&self, name: &str) -> Option<SourceId> {
        self.find(self.by_simple_name.get(name)?)
    }
}
