//! A finding together with the files that it points into.

use std::fmt;
use std::path::Path;

use super::{Finding, Severity, SourceFile, Sources, words};

/// One thing that msll has to say about a grammar or an input.
///
/// It displays as one line, `file:line:column: severity[code]: message`;
/// [`render`](Diagnostic::render) adds source excerpts and advice.
#[derive(Clone)]
pub struct Diagnostic {
    pub(crate) finding: Finding,
    pub(crate) sources: Sources,
}

impl Diagnostic {
    /// The name of this kind of finding, such as `undefined-rule`.
    pub fn code(&self) -> &str {
        self.finding.code.name
    }

    /// ANTLR's number for it, if ANTLR itself raises it.
    pub fn antlr_code(&self) -> Option<u16> {
        self.finding.antlr
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.finding.severity
    }

    /// Whether an option or a comment in the grammar asks to fail on it, though it is no error.
    pub fn is_denied(&self) -> bool {
        self.finding.is_denied
    }

    /// The fact, in one line.
    pub fn message(&self) -> &str {
        &self.finding.message
    }

    /// The file that it is about.
    pub fn file(&self) -> &Path {
        &self.source().path
    }

    /// The line where it starts, from 1.
    pub fn line(&self) -> usize {
        self.source().line_index(self.finding.span.start as usize) + 1
    }

    /// The column where it starts, in characters from 1.
    pub fn column(&self) -> usize {
        let (_, column) = self.source().position(self.finding.span.start as usize);
        column
    }

    /// The text that the command line prints: message, excerpts, notes and help.
    pub fn render(&self) -> String {
        self.render_in_color(false)
    }

    pub(crate) fn render_in_color(&self, color: bool) -> String {
        super::render::render(&self.finding, &self.sources, color)
    }

    pub(crate) fn is_error(&self) -> bool {
        self.finding.is_error()
    }

    pub(crate) fn source(&self) -> &SourceFile {
        &self.sources[self.finding.span.file]
    }
}

impl Sources {
    pub fn attach(&self, found: impl IntoIterator<Item = Finding>) -> Vec<Diagnostic> {
        found.into_iter().map(|finding| Diagnostic { finding, sources: self.clone() }).collect()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = self.sources.place(self.finding.span);
        let line = format!("{place}: {}[{}]: {}", self.severity(), self.code(), self.message());
        f.write_str(&words::printable(&line))
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
