//! Reads files within a size limit, and reports what decoding had to guess.

use std::io::{self, Read};
use std::path::Path;

use super::decode::{Encoding, Remark, decode};
use super::{Error, FileId, Finding, MAX_FILE_BYTES, SourceFile, Span, code};

impl Encoding {
    /// The encoding that a user asks for.
    pub fn named(name: &str) -> Result<Encoding, Error> {
        Encoding::for_label(name).ok_or_else(|| Error::Usage(format!("unknown encoding `{name}`")))
    }
}

impl SourceFile {
    pub fn read(path: &Path, encoding: Encoding) -> Result<SourceFile, Error> {
        SourceFile::read_within(path, encoding, MAX_FILE_BYTES)
    }

    pub fn read_within(
        path: &Path,
        encoding: Encoding,
        max_bytes: u64,
    ) -> Result<SourceFile, Error> {
        let unreadable = |source| Error::Read { path: path.to_owned(), source };
        let metadata = std::fs::metadata(path).map_err(unreadable)?;
        if metadata.is_dir() {
            return Err(unreadable(io::Error::other("it is a folder, not a file")));
        }
        let file = std::fs::File::open(path).map_err(unreadable)?;
        SourceFile::read_from(path, file, metadata.len(), encoding, max_bytes)
    }

    /// A pipe or a device may give more than `size_hint` bytes.
    pub fn read_from(
        path: &Path,
        reader: impl Read,
        size_hint: u64,
        encoding: Encoding,
        max_bytes: u64,
    ) -> Result<SourceFile, Error> {
        let unreadable = |source| Error::Read { path: path.to_owned(), source };
        let too_large = || {
            let reason = format!("it is over the limit of {} MiB", max_bytes >> 20);
            unreadable(io::Error::other(reason))
        };
        if size_hint > max_bytes {
            return Err(too_large());
        }
        let mut bytes = Vec::with_capacity(size_hint as usize + 1);
        reader.take(max_bytes + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        if bytes.len() as u64 > max_bytes {
            return Err(too_large());
        }
        let decoded = decode(bytes, encoding);
        let mut file = SourceFile::new(path, decoded.text);
        file.remark = decoded.remark;
        file.bytes = decoded.bytes;
        Ok(file)
    }

    /// A warning if some of the file's bytes were not valid in its encoding, or ANTLR would not
    /// guess that encoding.
    pub fn encoding_warning(&self, id: FileId) -> Option<Finding> {
        match self.remark? {
            Remark::ByteOrderMark => None,
            Remark::Utf16(name) => {
                let message = format!("this file is in {name}");
                let finding = Finding::new(&code::BAD_ENCODING, Span::new(id, 0..0), message)
                    .note(format!("msll reads it, but ANTLR does only with `-encoding {name}`"))
                    .help("save it as UTF-8, or pass `--encoding` to say that this is meant");
                Some(finding)
            }
            Remark::Invalid { at, byte, expected, read_as } => {
                let width = self.text[at..].chars().next().map_or(0, char::len_utf8);
                let span = Span::new(id, at..at + width);
                let message = format!("byte 0x{byte:02X} is not valid {expected}");
                let finding = Finding::new(&code::BAD_ENCODING, span, message)
                    .note(read_as)
                    .help("name the file's encoding with `--encoding`");
                Some(finding)
            }
        }
    }
}
