//! The one bridge to codespan-reporting.
//!
//! codespan is shown copies of just the lines that it needs, with long lines
//! clipped and control characters made visible, so users' text can neither flood
//! nor control a terminal.

use std::collections::BTreeMap;
use std::ops::Range;

use codespan_reporting::diagnostic::{self, Label, LabelStyle};
use codespan_reporting::files::{self, Files, Location};
use codespan_reporting::term::{self, termcolor};

use super::words::{printable, visible};
use super::{FileId, Finding, Severity, SourceFile, Sources, Span};

/// Bytes kept on either side of a marked spot on a long line.
const MARGIN: usize = 70;
/// Lines that codespan may show next to a marked one.
const CONTEXT_LINES: usize = 3;

pub(super) fn render(finding: &Finding, sources: &Sources, color: bool) -> String {
    let related_spans = finding.related.iter().map(|(span, _)| *span);
    let excerpts = Excerpts::new(sources, related_spans.chain([finding.span]));
    let mut labels = vec![excerpts.label(LabelStyle::Primary, finding.span, &finding.label)];
    for (span, text) in &finding.related {
        labels.push(excerpts.label(LabelStyle::Secondary, *span, text));
    }
    let mut notes: Vec<String> = finding
        .notes
        .iter()
        .map(|note| note.split('\n').map(printable).collect::<Vec<_>>().join("\n"))
        .collect();
    if let Some(number) = finding.antlr {
        notes.push(format!("ANTLR: {} {number}", finding.code.severity));
    }
    let severity = match finding.severity {
        Severity::Error => diagnostic::Severity::Error,
        Severity::Warning => diagnostic::Severity::Warning,
        Severity::Note => diagnostic::Severity::Note,
    };
    let report = diagnostic::Diagnostic::new(severity)
        .with_code(finding.code.name)
        .with_message(printable(&finding.message))
        .with_labels(labels)
        .with_notes(notes);

    let mut buffer = if color { termcolor::Buffer::ansi() } else { termcolor::Buffer::no_color() };
    match term::emit_to_write_style(&mut buffer, &term::Config::default(), &excerpts, &report) {
        Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
        Err(_) => format!("{}: {}\n", sources.place(finding.span), printable(&finding.message)),
    }
}

struct Excerpts<'a> {
    by_file: BTreeMap<FileId, Excerpt<'a>>,
}

struct Excerpt<'a> {
    file: &'a SourceFile,
    text: String,
    lines: Vec<CopiedLine>,
    /// For each marked offset in the file, its offset in `text`.
    offsets: BTreeMap<usize, usize>,
}

struct CopiedLine {
    /// Its offset in the excerpt's text.
    start: usize,
    index_in_file: usize,
}

impl<'a> Excerpts<'a> {
    fn new(sources: &'a Sources, spans: impl Iterator<Item = Span>) -> Self {
        let mut marks: BTreeMap<FileId, Vec<usize>> = BTreeMap::new();
        for span in spans {
            marks.entry(span.file).or_default().extend([span.start as usize, span.end as usize]);
        }
        let by_file = marks.into_iter().map(|(id, at)| (id, Excerpt::new(&sources[id], &at)));
        Excerpts { by_file: by_file.collect() }
    }

    fn label(&self, style: LabelStyle, span: Span, text: &str) -> Label<FileId> {
        let range = self.by_file[&span.file].range(span);
        Label::new(style, span.file, range).with_message(printable(text))
    }

    fn get(&self, id: FileId) -> Result<&Excerpt<'a>, files::Error> {
        self.by_file.get(&id).ok_or(files::Error::FileMissing)
    }
}

impl<'a> Excerpt<'a> {
    fn new(file: &'a SourceFile, marks: &[usize]) -> Self {
        let last = file.line_starts().len() - 1;
        let mut wanted: Vec<usize> = marks
            .iter()
            .map(|&at| file.line_index(at))
            .flat_map(|line| line.saturating_sub(CONTEXT_LINES)..=last.min(line + CONTEXT_LINES))
            .collect();
        wanted.sort_unstable();
        wanted.dedup();
        let mut excerpt =
            Excerpt { file, text: String::new(), lines: Vec::new(), offsets: BTreeMap::new() };
        for line in wanted {
            let here: Vec<_> =
                marks.iter().copied().filter(|&at| file.line_index(at) == line).collect();
            excerpt.copy_line(line, &here);
        }
        excerpt
    }

    fn copy_line(&mut self, line: usize, marks: &[usize]) {
        let starts = self.file.line_starts();
        let start = starts[line] as usize;
        let end = starts.get(line + 1).map_or(self.file.text.len(), |&next| next as usize);
        let content = self.file.text[start..end].trim_end_matches(['\r', '\n']);
        let is_kept = |at: usize| {
            if content.len() <= 3 * MARGIN {
                true
            } else if marks.is_empty() {
                at - start < 2 * MARGIN
            } else {
                marks.iter().any(|mark| mark.abs_diff(at) < MARGIN)
            }
        };
        self.lines.push(CopiedLine { start: self.text.len(), index_in_file: line });
        let mut is_clipping = false;
        for (column, character) in content.char_indices() {
            let at = start + column;
            if marks.contains(&at) {
                self.offsets.insert(at, self.text.len());
            }
            if is_kept(at) {
                self.text.push(if character == '\t' { character } else { visible(character) });
                is_clipping = false;
            } else if !is_clipping {
                self.text.push('…');
                is_clipping = true;
            }
        }
        for &at in marks {
            self.offsets.entry(at).or_insert(self.text.len());
        }
        self.text.push('\n');
    }

    fn range(&self, span: Span) -> Range<usize> {
        let start = self.offsets[&(span.start as usize)];
        let end = self.offsets[&(span.end as usize)];
        // A span that ends with its line does not reach into the next.
        if end > start && self.text[..end].ends_with('\n') { start..end - 1 } else { start..end }
    }
}

impl<'a> Files<'a> for Excerpts<'a> {
    type FileId = FileId;
    type Name = String;
    type Source = &'a str;

    fn name(&'a self, id: FileId) -> Result<String, files::Error> {
        Ok(printable(&self.get(id)?.file.name()))
    }

    fn source(&'a self, id: FileId) -> Result<&'a str, files::Error> {
        Ok(&self.get(id)?.text)
    }

    fn line_index(&'a self, id: FileId, offset: usize) -> Result<usize, files::Error> {
        Ok(self.get(id)?.lines.partition_point(|line| line.start <= offset) - 1)
    }

    fn line_number(&'a self, id: FileId, index: usize) -> Result<usize, files::Error> {
        Ok(self.get(id)?.lines.get(index).map_or(0, |line| line.index_in_file + 1))
    }

    fn location(&'a self, id: FileId, offset: usize) -> Result<Location, files::Error> {
        let excerpt = self.get(id)?;
        let mark = excerpt.offsets.iter().find(|(_, shown)| **shown == offset);
        let (line_number, column_number) =
            excerpt.file.position(mark.map_or(0, |(&in_file, _)| in_file));
        Ok(Location { line_number, column_number })
    }

    fn line_range(&'a self, id: FileId, index: usize) -> Result<Range<usize>, files::Error> {
        let excerpt = self.get(id)?;
        let start =
            |index: usize| excerpt.lines.get(index).map_or(excerpt.text.len(), |line| line.start);
        Ok(start(index)..start(index + 1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::code;

    #[test]
    fn long_lines_are_clipped_and_control_characters_shown() {
        let text = format!("first\n{}\x1b[2J{}", "a".repeat(5000), "b".repeat(5000));
        let mut sources = Sources::default();
        let file = sources.add(SourceFile::new("input", text));
        let finding = Finding::new(&code::SYNTAX_ERROR, Span::new(file, 5006..5007), "bad \x1b");
        let shown = render(&finding, &sources, false);
        assert!(shown.contains("input:2:5001") && shown.contains("a␛[2Jb"), "{shown}");
        assert!(shown.len() < 500 && !shown.contains('\x1b'), "{shown}");
    }
}
