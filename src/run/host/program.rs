//! All the Java that a grammar needs, ready to run.

use std::path::PathBuf;
use std::sync::Arc;

use super::generate::{GeneratedCode, Recognizer, generate};
use super::options::HostOptions;
use super::{runtime, sources};
use crate::java::{Classpath, Place, Source, SourceId};
use crate::read::grammar::Model;
use crate::source::{SourceFile, Span};

pub(crate) struct HostProgram {
    pub code: Arc<GeneratedCode>,
    /// None if nothing runs.
    pub(super) classes: Option<Classes>,
    /// Those of the grammar's files. Host code may read in them.
    pub(super) folders: Vec<PathBuf>,
}

pub(super) struct Classes {
    pub classpath: Arc<Classpath>,
    lexer: SourceId,
    parser: Option<SourceId>,
}

/// A place in code that the user wrote.
pub(crate) enum Location {
    Grammar(Span),
    Java { file: Arc<SourceFile>, offset: usize },
}

impl Location {
    /// As `file:line:column`.
    pub fn describe(&self, model: &Model) -> String {
        match self {
            Location::Grammar(span) => model.sources.place(*span),
            Location::Java { file, offset } => {
                let mut sources = model.sources.clone();
                let id = sources.add(file.clone());
                sources.place(Span::new(id, *offset..*offset))
            }
        }
    }
}

impl HostProgram {
    /// None if the grammar has no code that runs, and none that is left out.
    pub fn new(model: &Model, options: &HostOptions) -> Option<HostProgram> {
        let sources = sources::find(model, options);
        let code = generate(model, &sources);
        if !code.has_code() && code.skipped.is_empty() {
            return None;
        }
        let classes = code.has_code().then(|| Classes::new(&code, sources));
        let folders = model.sources.iter().filter_map(|(_, file)| folder_of(file)).collect();
        Some(HostProgram { code: Arc::new(code), classes, folders })
    }

    /// The innermost place of a trace that lies in the user's code.
    pub fn locate(&self, trace: &[Place]) -> Option<Location> {
        let classes = self.classes.as_ref()?;
        trace.iter().find_map(|&Place { source, offset }| {
            if source == classes.lexer {
                return self.code.lexer.span_at(offset).map(Location::Grammar);
            }
            if Some(source) == classes.parser {
                return self.code.parser.as_ref()?.span_at(offset).map(Location::Grammar);
            }
            let source = classes.classpath.source(source);
            let file = || Arc::new(SourceFile::new(source.name.as_str(), &*source.text));
            (!source.is_library).then(|| Location::Java { file: file(), offset })
        })
    }
}

impl Classes {
    fn new(code: &GeneratedCode, sources: Vec<Source>) -> Classes {
        let mut classpath = Classpath::new();
        classpath.add_library(runtime::SOURCES);
        let mut add = |recognizer: &Recognizer| {
            let name = format!("{}.java", recognizer.class);
            classpath.add_source(Source {
                name,
                text: recognizer.text.clone().into(),
                is_library: false,
            })
        };
        let lexer = add(&code.lexer);
        let parser = code.parser.as_ref().map(add);
        for source in sources {
            classpath.add_source(source);
        }
        Classes { classpath: Arc::new(classpath), lexer, parser }
    }
}

/// None for a text that was not read from a file.
pub(super) fn folder_of(file: &SourceFile) -> Option<PathBuf> {
    if !file.path.is_file() {
        return None;
    }
    Some(std::path::absolute(&file.path).ok()?.parent()?.to_owned())
}
