//! Edits to the original files, each with its reason.
//!
//! Invariant: edits do not overlap. One that covers earlier edits takes their
//! place, and [`Patch::text`] is how it carries them along.

use crate::source::{FileId, Sources, Span};

struct Edit {
    span: Span,
    text: String,
}

/// Why the text at a place changes, as the diff tells the author.
pub(super) struct Reason {
    pub span: Span,
    pub text: String,
}

pub(super) struct Patch<'a> {
    sources: &'a Sources,
    /// Sorted by span; insertions at one spot keep the order in which they were made.
    edits: Vec<Edit>,
    pub reasons: Vec<Reason>,
}

impl<'a> Patch<'a> {
    pub fn new(sources: &'a Sources) -> Self {
        Patch { sources, edits: Vec::new(), reasons: Vec::new() }
    }

    /// The edits inside `span`. Insertions at its ends lie outside.
    fn inside(&self, span: Span) -> std::ops::Range<usize> {
        let first = self.edits.partition_point(|edit| edit.span <= span.before());
        let end = self.edits.partition_point(|edit| edit.span < span.after());
        first..end.max(first)
    }

    /// Makes a change that another edit's reason explains.
    pub fn set(&mut self, span: Span, text: impl Into<String>) {
        self.edits.splice(self.inside(span), [Edit { span, text: text.into() }]);
    }

    pub fn replace(&mut self, span: Span, text: impl Into<String>, reason: impl Into<String>) {
        self.set(span, text);
        self.explain(span, reason);
    }

    /// Gives a reason for changes that are made with [`Patch::set`].
    pub fn explain(&mut self, span: Span, reason: impl Into<String>) {
        self.reasons.push(Reason { span, text: reason.into() });
    }

    /// Removes a span, and its line if nothing else is on it.
    pub fn remove(&mut self, span: Span, reason: impl Into<String>) {
        self.replace(self.own_lines(span).unwrap_or(span), "", reason);
    }

    /// The text of `span` with the edits so far.
    pub fn text(&self, span: Span) -> String {
        self.apply(span, &self.edits[self.inside(span)], "\n")
    }

    /// Whether an edit has already replaced all of `span`.
    pub fn is_covered(&self, span: Span) -> bool {
        let next = self
            .edits
            .partition_point(|edit| (edit.span.file, edit.span.start) <= (span.file, span.start));
        self.edits[..next].last().is_some_and(|edit| edit.span.contains(span))
    }

    /// Whether only space or a comment follows `span` on its line.
    pub fn ends_line(&self, span: Span) -> bool {
        let after = self.line_after(span).trim_start();
        after.is_empty() || after.starts_with("//")
    }

    pub fn changes(&self, file: FileId) -> bool {
        self.edits.iter().any(|edit| edit.span.file == file)
    }

    /// A whole file with its edits, which take on its line ends.
    pub fn file_text(&self, file: FileId) -> String {
        let text = &self.sources[file].text;
        let line_end = match text.find(['\r', '\n']).map(|at| &text[at..]) {
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) if rest.starts_with('\r') => "\r",
            _ => "\n",
        };
        let first = self.edits.partition_point(|edit| edit.span.file < file);
        let end = self.edits.partition_point(|edit| edit.span.file <= file);
        self.apply(Span::new(file, 0..text.len()), &self.edits[first..end], line_end)
    }

    fn apply(&self, span: Span, edits: &[Edit], line_end: &str) -> String {
        let original = &self.sources[span.file].text;
        let mut text = String::new();
        let mut copied = span.start as usize;
        for edit in edits {
            text.push_str(&original[copied..copied.max(edit.span.start as usize)]);
            text.push_str(&edit.text.replace("\r\n", "\n").replace('\n', line_end));
            copied = copied.max(edit.span.end as usize);
        }
        text + &original[copied..copied.max(span.end as usize)]
    }

    /// What stands on the line before `span`.
    pub fn line_before(&self, span: Span) -> &'a str {
        let before = &self.sources[span.file].text[..span.start as usize];
        &before[before.rfind(['\n', '\r']).map_or(0, |at| at + 1)..]
    }

    /// What stands on the line after `span`, without the line end.
    fn line_after(&self, span: Span) -> &'a str {
        let after = &self.sources[span.file].text[span.end as usize..];
        &after[..after.find(['\n', '\r']).unwrap_or(after.len())]
    }

    /// `span` with the line comment that follows it, if there is one.
    pub fn with_comment(&self, span: Span) -> Span {
        if !self.ends_line(span) {
            return span;
        }
        Span { end: span.end + self.line_after(span).len() as u32, ..span }
    }

    /// The whole lines of `span`, if it has them to itself.
    fn own_lines(&self, span: Span) -> Option<Span> {
        let before = self.line_before(span);
        let after = self.line_after(span);
        let end = span.end as usize + after.len();
        let line_end = ["\r\n", "\n", "\r"]
            .iter()
            .find(|ending| self.sources[span.file].text[end..].starts_with(*ending))?;
        let lines = Span::new(span.file, span.start as usize - before.len()..end + line_end.len());
        let is_alone = before.trim().is_empty() && after.trim().is_empty();
        let has_other_edits = self.inside(lines) != self.inside(span);
        (is_alone && !has_other_edits).then_some(lines)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::SourceFile;

    #[test]
    fn a_moved_span_carries_its_edits_and_takes_the_line_ends() {
        let mut sources = Sources::default();
        let file = sources.add(SourceFile::new("t", "one\r\ntwo\r\n"));
        let mut patch = Patch::new(&sources);
        let span = |range| Span::new(file, range);
        patch.set(span(6..7), "W");
        patch.set(span(0..0), patch.text(span(5..8)) + "\n");
        patch.remove(span(5..8), "moved");
        assert_eq!(patch.file_text(file), "tWo\r\none\r\n");
    }
}
