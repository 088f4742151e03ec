//! A text that is indexed by code points, as a `CharStream` is.

use std::ops::Range;
use std::sync::Arc;

use super::access::EOF;
use crate::run::lexer::FoldCase;
use crate::source::SourceFile;

pub(super) struct Characters {
    file: Arc<SourceFile>,
    /// The byte offset of each character, and of the end. Empty for ASCII.
    offsets: Vec<u32>,
    fold_case: Option<FoldCase>,
}

impl Characters {
    pub fn new(file: Arc<SourceFile>, fold_case: Option<FoldCase>) -> Characters {
        let mut offsets = Vec::new();
        if !file.text.is_ascii() {
            offsets.extend(file.text.char_indices().map(|(offset, _)| offset as u32));
            offsets.push(file.text.len() as u32);
        }
        Characters { file, offsets, fold_case }
    }

    pub fn text(&self) -> &str {
        &self.file.text
    }

    pub fn byte_size(&self) -> usize {
        self.text().len() + size_of_val(&self.offsets[..])
    }

    #[inline]
    pub fn count(&self) -> i32 {
        self.offsets.len().checked_sub(1).unwrap_or(self.text().len()) as i32
    }

    /// The byte offset of the character, or of the nearer end of the text.
    #[inline]
    pub fn offset(&self, index: i32) -> usize {
        let index = index.clamp(0, self.count()) as usize;
        self.offsets.get(index).map_or(index, |&offset| offset as usize)
    }

    /// The number of characters in some bytes.
    #[inline]
    pub fn count_in(&self, bytes: Range<usize>) -> i32 {
        if self.offsets.is_empty() {
            return bytes.len() as i32;
        }
        self.text()[bytes].chars().count() as i32
    }

    /// The bytes from the character `first` to `last`, as far as they exist.
    pub fn range(&self, first: i32, last: i32) -> Range<usize> {
        let start = self.offset(first);
        start..self.offset(last.saturating_add(1)).max(start)
    }

    /// The code point as the lexer sees it, or [`EOF`].
    pub fn seen_at(&self, index: i32) -> i32 {
        match self.text()[self.offset(index)..].chars().next() {
            Some(character) if index >= 0 => {
                self.fold_case.map_or(character, |fold| fold.apply(character)) as i32
            }
            _ => EOF,
        }
    }
}
