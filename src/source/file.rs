//! Decoded files and the spans that point into them.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use index_vec::IndexVec;

use super::decode::Remark;

/// Offsets are 32 bits wide, and decoding can triple a file's size.
pub(crate) const MAX_FILE_BYTES: u64 = 1 << 30;

index_vec::define_index_type! {
    /// A file's place in its [`Sources`].
    pub(crate) struct FileId = u32;
    DEFAULT = FileId::from_raw_unchecked(0);
}

/// A range of bytes in one file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(file: FileId, range: Range<usize>) -> Span {
        Span { file, start: range.start as u32, end: range.end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end.max(self.start), ..self }
    }

    /// The part of this span at `range`, counted from its start.
    pub fn part(self, range: Range<usize>) -> Span {
        let start = self.start as usize;
        Span::new(self.file, start + range.start..start + range.end)
    }

    pub fn before(self) -> Span {
        Span { end: self.start, ..self }
    }

    pub fn after(self) -> Span {
        Span { start: self.end, ..self }
    }

    pub fn contains(self, inner: Span) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }
}

/// The text of one grammar or input, without its byte-order mark.
#[derive(Debug)]
pub(crate) struct SourceFile {
    pub path: PathBuf,
    pub text: String,
    /// What decoding had to drop or guess.
    pub remark: Option<Remark>,
    /// The file itself, if that is not the text in UTF-8.
    pub bytes: Option<Vec<u8>>,
    line_starts: OnceLock<Vec<u32>>,
}

impl SourceFile {
    pub fn new(path: impl Into<PathBuf>, text: impl Into<String>) -> SourceFile {
        SourceFile {
            path: path.into(),
            text: text.into(),
            remark: None,
            bytes: None,
            line_starts: OnceLock::new(),
        }
    }

    pub fn name(&self) -> String {
        self.path.display().to_string()
    }

    /// Where each line starts. LF, CRLF and a lone CR all end a line.
    pub fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
                .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'));
            std::iter::once(0).chain(ends.map(|at| at as u32 + 1)).collect()
        })
    }

    pub fn line_index(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start as usize <= offset) - 1
    }

    /// Line and column of a byte offset, both from 1, the column in characters.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.line_index(offset);
        let start = self.line_starts()[line] as usize;
        (line + 1, self.text[start..offset].chars().count() + 1)
    }
}

/// The files that spans refer to. Cloning shares them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sources {
    files: Arc<IndexVec<FileId, Arc<SourceFile>>>,
}

impl Sources {
    pub fn add(&mut self, file: impl Into<Arc<SourceFile>>) -> FileId {
        Arc::make_mut(&mut self.files).push(file.into())
    }

    pub fn iter(&self) -> impl Iterator<Item = (FileId, &SourceFile)> {
        self.files.iter_enumerated().map(|(id, file)| (id, &**file))
    }

    pub fn text(&self, span: Span) -> &str {
        &self[span.file].text[span.range()]
    }

    /// A span with the rest of its last line, if that is blank.
    pub fn with_line_end(&self, span: Span) -> Span {
        let after = &self[span.file].text[span.end as usize..];
        match after.split_inclusive('\n').next() {
            Some(rest) if rest.trim().is_empty() => {
                Span { end: span.end + rest.len() as u32, ..span }
            }
            _ => span,
        }
    }

    /// The start of a span as `file:line:column`.
    pub fn place(&self, span: Span) -> String {
        let file = &self[span.file];
        let (line, column) = file.position(span.start as usize);
        format!("{}:{line}:{column}", file.name())
    }
}

impl std::ops::Index<FileId> for Sources {
    type Output = SourceFile;
    fn index(&self, id: FileId) -> &SourceFile {
        &self.files[id]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_characters_and_every_kind_of_line_end() {
        let file = SourceFile::new("t", "é1\r\nb\rc\nd");
        let positions = [2, 5, 7, 9].map(|offset| file.position(offset));
        assert_eq!(positions, [(1, 2), (2, 1), (3, 1), (4, 1)]);
    }
}
