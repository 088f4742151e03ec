//! Java text that remembers which parts of it come from the grammar.

use std::fmt::{self, Write};
use std::ops::Range;

use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub(super) struct JavaText {
    pub text: String,
    pub spans: SpanMap,
}

/// The segments are in the order of the text, and do not overlap.
#[derive(Clone, Debug, Default)]
pub(super) struct SpanMap(Vec<Segment>);

#[derive(Clone, Debug)]
struct Segment {
    range: Range<usize>,
    span: Span,
    /// Byte for byte, rather than in translation.
    is_copy: bool,
}

impl JavaText {
    pub fn push(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// What `write!` calls. Unlike the trait's method it has no result to discard.
    pub fn write_fmt(&mut self, arguments: fmt::Arguments) {
        self.text.write_fmt(arguments).expect("a string takes any text");
    }

    /// Adds the grammar's own text at `span`.
    pub fn copy(&mut self, text: &str, span: Span) {
        self.add_segment(text, span, true);
    }

    /// Adds what stands for the grammar's text at `span`.
    pub fn substitute(&mut self, text: &str, span: Span) {
        self.add_segment(text, span, false);
    }

    pub fn append(&mut self, other: &JavaText) {
        let shift = self.text.len();
        for segment in &other.spans.0 {
            let range = segment.range.start + shift..segment.range.end + shift;
            self.spans.0.push(Segment { range, ..*segment });
        }
        self.push(&other.text);
    }

    fn add_segment(&mut self, text: &str, span: Span, is_copy: bool) {
        let start = self.text.len();
        self.push(text);
        self.spans.0.push(Segment { range: start..self.text.len(), span, is_copy });
    }
}

impl SpanMap {
    /// In copied text, this is the span of the word or the character at `offset`.
    pub fn span_at(&self, text: &str, offset: usize) -> Option<Span> {
        let segment = self.0.get(self.0.partition_point(|segment| segment.range.end <= offset))?;
        let start = offset.checked_sub(segment.range.start)?;
        if !segment.is_copy {
            return Some(segment.span);
        }
        let rest = text.get(offset..segment.range.end)?;
        let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        let length = word.max(rest.chars().next()?.len_utf8());
        Some(segment.span.part(start..start + length))
    }
}
