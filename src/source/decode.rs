//! Turns bytes into text: the one place that knows about encodings.

use encoding_rs::{UTF_8, WINDOWS_1252};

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
    /// Takes Java's names as well as the web's.
    pub(super) fn for_label(name: &str) -> Option<Encoding> {
        let find = |label: &str| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        let label = name.to_ascii_lowercase().replace('_', "-");
        match label.as_str() {
            "iso-8859-1" | "iso8859-1" | "latin1" | "latin-1" => Some(Encoding::Latin1),
            "utf-16" => Some(Encoding::Named(encoding_rs::UTF_16BE)),
            _ => find(name).or_else(|| find(&label)).map(Encoding::Named),
        }
    }
}

/// What decoding had to drop or guess.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Remark {
    /// The file began with a byte-order mark, which was dropped.
    ByteOrderMark,
    /// The file turned out to be in UTF-16, which Java has this name for.
    Utf16(&'static str),
    /// The first invalid byte; `at` is its offset in the decoded text.
    Invalid { at: usize, byte: u8, expected: &'static str, read_as: &'static str },
}

pub(super) struct Decoded {
    pub text: String,
    pub remark: Option<Remark>,
    /// The original bytes, unless they are `text` in UTF-8.
    pub bytes: Option<Vec<u8>>,
}

impl Decoded {
    fn new(text: String) -> Decoded {
        Decoded { text, remark: None, bytes: None }
    }

    /// An invalid byte matters more than anything else there is to say.
    fn or_remark(self, remark: Remark) -> Decoded {
        Decoded { remark: self.remark.or(Some(remark)), ..self }
    }
}

pub(super) fn decode(bytes: Vec<u8>, encoding: Encoding) -> Decoded {
    let may_be_plain_utf8 = [Encoding::Detect, Encoding::Named(UTF_8)].contains(&encoding)
        && !bytes.starts_with("\u{FEFF}".as_bytes())
        && unmarked_utf16(&bytes, encoding).is_none();
    let bytes = match String::from_utf8(bytes) {
        Ok(text) if may_be_plain_utf8 => return Decoded::new(text),
        Ok(text) => text.into_bytes(),
        Err(error) => error.into_bytes(),
    };
    let decoded = convert(&bytes, encoding);
    Decoded { bytes: Some(bytes), ..decoded }
}

fn convert(bytes: &[u8], encoding: Encoding) -> Decoded {
    if let Some((marked, mark_length)) = encoding_rs::Encoding::for_bom(bytes) {
        let decoded = decode_as(marked, &bytes[mark_length..]);
        return if marked == UTF_8 {
            decoded.or_remark(Remark::ByteOrderMark)
        } else if encoding == Encoding::Detect {
            decoded.or_remark(Remark::Utf16("UTF-16"))
        } else {
            decoded
        };
    }
    if let Some(guessed) = unmarked_utf16(bytes, encoding) {
        return decode_as(guessed, bytes).or_remark(Remark::Utf16(guessed.name()));
    }
    match encoding {
        Encoding::Latin1 => Decoded::new(bytes.iter().map(|&byte| char::from(byte)).collect()),
        Encoding::Named(named) => decode_as(named, bytes),
        Encoding::Detect => {
            let valid = encoding_rs::Encoding::utf8_valid_up_to(bytes);
            let remark = bytes.get(valid).map(|&byte| Remark::Invalid {
                at: decode_as(WINDOWS_1252, &bytes[..valid]).text.len(),
                byte,
                expected: "UTF-8",
                read_as: "the whole file was read as Windows-1252",
            });
            Decoded { remark, ..decode_as(WINDOWS_1252, bytes) }
        }
    }
}

/// Mostly Latin text in UTF-16 has a zero in nearly every other byte, and in no byte between.
fn unmarked_utf16(bytes: &[u8], encoding: Encoding) -> Option<&'static encoding_rs::Encoding> {
    if encoding != Encoding::Detect || bytes.len() < 4 || !bytes.len().is_multiple_of(2) {
        return None;
    }
    let head = &bytes[..bytes.len().min(400)];
    let zeros_from = |first| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros_from(0), zeros_from(1)) {
        (0, odd) if 3 * odd > head.len() => Some(encoding_rs::UTF_16LE),
        (even, 0) if 3 * even > head.len() => Some(encoding_rs::UTF_16BE),
        _ => None,
    }
}

fn decode_as(encoding: &'static encoding_rs::Encoding, bytes: &[u8]) -> Decoded {
    let (text, has_errors) = encoding.decode_without_bom_handling(bytes);
    let remark = has_errors.then(|| first_invalid_byte(encoding, bytes, text.len()));
    Decoded { text: text.into_owned(), remark, bytes: None }
}

fn first_invalid_byte(
    encoding: &'static encoding_rs::Encoding,
    bytes: &[u8],
    decoded_length: usize,
) -> Remark {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut valid = String::with_capacity(decoded_length + 16);
    let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut valid, true);
    let read_past_it = match result {
        encoding_rs::DecoderResult::Malformed(length, extra) => usize::from(length + extra),
        _ => 1,
    };
    Remark::Invalid {
        at: valid.len(),
        byte: bytes[read.saturating_sub(read_past_it)],
        expected: encoding.name(),
        read_as: "invalid bytes were read as U+FFFD",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_byte_order_mark_decides_and_is_dropped() {
        for bytes in [&b"\xEF\xBB\xBF\xC3\xA9"[..], b"\xFF\xFE\xE9\x00", b"\xFE\xFF\x00\xE9"] {
            let decoded = convert(bytes, Encoding::Latin1);
            assert_eq!(decoded.text, "é");
            assert_eq!(decoded.remark, (bytes.len() == 5).then_some(Remark::ByteOrderMark));
        }
    }

    #[test]
    fn invalid_utf8_is_never_read_in_silence() {
        let decoded = decode(b"caf\xE9 \x80".to_vec(), Encoding::Detect);
        assert_eq!(decoded.text, "café €");
        assert!(matches!(decoded.remark, Some(Remark::Invalid { at: 3, byte: 0xE9, .. })));

        let decoded = decode(b"caf\xE9 ".to_vec(), Encoding::named("utf-8").unwrap());
        assert_eq!(decoded.text, "caf\u{FFFD} ");
        assert!(matches!(decoded.remark, Some(Remark::Invalid { at: 3, byte: 0xE9, .. })));
    }

    #[test]
    fn latin1_is_javas() {
        assert_eq!(decode(vec![0x80], Encoding::named("ISO-8859-1").unwrap()).text, "\u{80}");
    }
}
