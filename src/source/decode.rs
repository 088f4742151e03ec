//! Turns bytes into text: the one place that knows about encodings.

use encoding_rs::{UTF_8, WINDOWS_1252};

use super::Error;

/// How to read a file that has no byte-order mark.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Encoding {
    /// UTF-8, or Windows-1252 with a warning where that fails.
    #[default]
    Detect,
    /// Each byte is its own code point, as in Java. The web's tables give this name to
    /// Windows-1252.
    Latin1,
    Named(&'static encoding_rs::Encoding),
}

impl Encoding {
    pub fn named(name: &str) -> Result<Encoding, Error> {
        let label = name.to_ascii_lowercase().replace('_', "-");
        match label.as_str() {
            "iso-8859-1" | "iso8859-1" | "latin1" | "latin-1" => Ok(Encoding::Latin1),
            "utf-16" => Ok(Encoding::Named(encoding_rs::UTF_16BE)),
            _ => [name, &label]
                .iter()
                .find_map(|label| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()))
                .map(Encoding::Named)
                .ok_or_else(|| Error::Usage(format!("unknown encoding `{name}`"))),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Remark {
    /// The file began with a byte-order mark, which was dropped.
    ByteOrderMark,
    /// The file turned out to be in UTF-16, which Java has this name for.
    Utf16(&'static str),
    /// The first invalid byte; `at` is its offset in the decoded text.
    Invalid { at: usize, byte: u8, expected: &'static str, read_as: &'static str },
}

/// The text, and the bytes again unless they are that text.
pub(super) fn decode(
    bytes: Vec<u8>,
    encoding: Encoding,
) -> (String, Option<Remark>, Option<Vec<u8>>) {
    let is_utf8 = [Encoding::Detect, Encoding::Named(UTF_8)].contains(&encoding);
    let bytes = match String::from_utf8(bytes) {
        Ok(text)
            if is_utf8
                && !text.starts_with('\u{FEFF}')
                && unmarked_utf16(text.as_bytes(), encoding).is_none() =>
        {
            return (text, None, None);
        }
        Ok(text) => text.into_bytes(),
        Err(error) => error.into_bytes(),
    };
    let (text, remark) = convert(&bytes, encoding);
    (text, remark, Some(bytes))
}

fn convert(bytes: &[u8], encoding: Encoding) -> (String, Option<Remark>) {
    if let Some((marked, length)) = encoding_rs::Encoding::for_bom(bytes) {
        let (text, invalid) = decode_as(marked, &bytes[length..]);
        let remark = if marked == UTF_8 {
            Some(Remark::ByteOrderMark)
        } else {
            (encoding == Encoding::Detect).then_some(Remark::Utf16("UTF-16"))
        };
        return (text, invalid.or(remark));
    }
    if let Some(guessed) = unmarked_utf16(bytes, encoding) {
        let (text, invalid) = decode_as(guessed, bytes);
        return (text, invalid.or(Some(Remark::Utf16(guessed.name()))));
    }
    match encoding {
        Encoding::Latin1 => (bytes.iter().map(|&byte| char::from(byte)).collect(), None),
        Encoding::Named(named) => decode_as(named, bytes),
        Encoding::Detect => {
            let valid = encoding_rs::Encoding::utf8_valid_up_to(bytes);
            let at = decode_as(WINDOWS_1252, &bytes[..valid]).0.len();
            let read_as = "the whole file was read as Windows-1252";
            let remark = bytes.get(valid).map(|&byte| Remark::Invalid {
                at,
                byte,
                expected: "UTF-8",
                read_as,
            });
            (decode_as(WINDOWS_1252, bytes).0, remark)
        }
    }
}

/// Mostly Latin text in UTF-16 has a zero in nearly every other byte, and in no byte between.
fn unmarked_utf16(bytes: &[u8], encoding: Encoding) -> Option<&'static encoding_rs::Encoding> {
    let head = Some(&bytes[..bytes.len().min(400)]).filter(|head| {
        encoding == Encoding::Detect && head.len() >= 4 && bytes.len().is_multiple_of(2)
    })?;
    match [0, 1].map(|side| head.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count()) {
        [0, odd] if 3 * odd > head.len() => Some(encoding_rs::UTF_16LE),
        [even, 0] if 3 * even > head.len() => Some(encoding_rs::UTF_16BE),
        _ => None,
    }
}

fn decode_as(encoding: &'static encoding_rs::Encoding, bytes: &[u8]) -> (String, Option<Remark>) {
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    let remark = damaged.then(|| {
        let mut decoder = encoding.new_decoder_without_bom_handling();
        let mut valid = String::with_capacity(text.len() + 16);
        let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut valid, true);
        let back = match result {
            encoding_rs::DecoderResult::Malformed(length, extra) => usize::from(length + extra),
            _ => 1,
        };
        Remark::Invalid {
            at: valid.len(),
            byte: bytes[read.saturating_sub(back)],
            expected: encoding.name(),
            read_as: "invalid bytes were read as U+FFFD",
        }
    });
    (text.into_owned(), remark)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_byte_order_mark_decides_and_is_dropped() {
        for bytes in [&b"\xEF\xBB\xBF\xC3\xA9"[..], b"\xFF\xFE\xE9\x00", b"\xFE\xFF\x00\xE9"] {
            let decoded = convert(bytes, Encoding::Latin1);
            assert_eq!(
                decoded,
                ("é".to_owned(), (bytes.len() == 5).then_some(Remark::ByteOrderMark))
            );
        }
    }

    #[test]
    fn invalid_utf8_is_never_read_in_silence() {
        let (text, remark, _) = decode(b"caf\xE9 \x80".to_vec(), Encoding::Detect);
        assert_eq!(text, "café €");
        assert!(matches!(remark, Some(Remark::Invalid { at: 3, byte: 0xE9, .. })));

        let (text, remark, _) = decode(b"caf\xE9 ".to_vec(), Encoding::named("utf-8").unwrap());
        assert_eq!(text, "caf\u{FFFD} ");
        assert!(matches!(remark, Some(Remark::Invalid { at: 3, byte: 0xE9, .. })));
    }

    #[test]
    fn latin1_is_javas() {
        assert_eq!(decode(vec![0x80], Encoding::named("ISO-8859-1").unwrap()).0, "\u{80}");
    }
}
