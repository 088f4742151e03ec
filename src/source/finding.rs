//! What a pass has to say about a place, before the files are attached for display.

use super::{Code, Severity, Span};

/// Advice costs a search of the grammar, so only this many findings of a pass get any.
pub(crate) const MAX_ADVISED: usize = 200;

#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub code: &'static Code,
    pub severity: Severity,
    /// ANTLR's number, if ANTLR itself raises this on the same text.
    pub antlr: Option<u16>,
    pub message: String,
    pub span: Span,
    /// Shown under `span`.
    pub label: String,
    pub related: Vec<(Span, String)>,
    /// Lines under the excerpt, each starting with `note:` or `help:`.
    pub notes: Vec<String>,
    /// The user wants a check to fail on it, though it is no error.
    pub is_denied: bool,
    pub fix: Option<Box<Fix>>,
}

/// The one clear edit that resolves a finding.
#[derive(Clone, Debug)]
pub(crate) struct Fix {
    pub title: String,
    pub edits: Vec<(Span, String)>,
}

impl Finding {
    pub fn new(code: &'static Code, span: Span, message: impl Into<String>) -> Finding {
        Finding {
            code,
            severity: code.severity,
            antlr: code.antlr,
            message: message.into(),
            span,
            label: String::new(),
            related: Vec::new(),
            notes: Vec::new(),
            is_denied: false,
            fix: None,
        }
    }

    pub fn label(mut self, text: impl Into<String>) -> Finding {
        self.label = text.into();
        self
    }

    pub fn related(mut self, span: Span, text: impl Into<String>) -> Finding {
        self.related.push((span, text.into()));
        self
    }

    pub fn note(mut self, text: impl AsRef<str>) -> Finding {
        self.notes.push(format!("note: {}", text.as_ref()));
        self
    }

    pub fn help(mut self, text: impl AsRef<str>) -> Finding {
        self.notes.push(format!("help: {}", text.as_ref()));
        self
    }

    /// Offers edits, if there are any.
    pub fn fix(
        self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = (Span, String)>,
    ) -> Finding {
        let edits: Vec<_> = edits.into_iter().collect();
        if edits.is_empty() {
            return Finding { fix: None, ..self };
        }
        Finding { fix: Some(Box::new(Fix { title: title.into(), edits })), ..self }
    }

    /// Suggests the name among `known` that `name` is probably a misspelling of, if there is one.
    pub fn suggest<'a>(self, name: &str, known: impl IntoIterator<Item = &'a str>) -> Finding {
        let Some(meant) = super::words::closest(name, known) else { return self };
        let span_is_the_name = self.span.range().len() == name.len();
        let edit = span_is_the_name.then(|| (self.span, meant.to_owned()));
        self.help(format!("did you mean `{meant}`?")).fix(format!("Change to `{meant}`"), edit)
    }

    /// The same finding where ANTLR does not raise it.
    pub fn ours(self, severity: Severity) -> Finding {
        Finding { severity, antlr: None, ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
