//! Java's tokens. A literal is only delimited here: `literals` gives its value.

use super::error::{Parsed, SyntaxError};
use super::escapes::Translated;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    /// Also the words that are keywords only in some places, such as `var` and `record`.
    Identifier,
    /// Also `true`, `false` and `null`.
    Keyword,
    Symbol,
    Number,
    Char,
    String,
    TextBlock,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: TokenKind,
    /// With the quotes of a literal, so that the text alone tells a keyword or a symbol.
    pub text: &'a str,
    /// In the original text.
    pub offset: usize,
}

pub(super) struct Lexer<'a> {
    source: &'a Translated<'a>,
    text: &'a str,
    position: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(source: &'a Translated<'a>) -> Lexer<'a> {
        // Old editors end a file with Ctrl-Z, and some start it with a byte-order mark.
        let text = source.text.strip_suffix('\x1a').unwrap_or(&source.text);
        let position = text.len() - text.trim_start_matches('\u{feff}').len();
        Lexer { source, text, position }
    }

    /// The last token is `End`.
    pub(super) fn into_tokens(mut self) -> Parsed<Vec<Token<'a>>> {
        let mut tokens = Vec::with_capacity(self.text.len() / 8);
        loop {
            let token = self.next_token()?;
            tokens.push(token);
            if token.kind == TokenKind::End {
                return Ok(tokens);
            }
        }
    }

    pub(super) fn next_token(&mut self) -> Parsed<Token<'a>> {
        self.skip_trivia()?;
        let rest = &self.text[self.position..];
        let (kind, length) = match rest.as_bytes() {
            [] => (TokenKind::End, 0),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (TokenKind::Number, number_length(rest)),
            [b'"', b'"', b'"', ..] => (TokenKind::TextBlock, self.quoted_length("\"\"\"")?),
            [b'"', ..] => (TokenKind::String, self.quoted_length("\"")?),
            [b'\'', ..] => (TokenKind::Char, self.quoted_length("'")?),
            bytes => match symbol_length(bytes) {
                Some(length) => (TokenKind::Symbol, length),
                None => {
                    let word = self.word()?;
                    (word_kind(word), word.len())
                }
            },
        };
        let offset = self.source.original_offset(self.position);
        self.position += length;
        Ok(Token { kind, text: &rest[..length], offset })
    }

    fn error(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError::new(self.source.original_offset(self.position), message)
    }

    fn skip_trivia(&mut self) -> Parsed<()> {
        loop {
            self.position += match &self.text.as_bytes()[self.position..] {
                [b' ' | b'\t' | b'\n' | b'\r' | b'\x0c', ..] => 1,
                [b'/', b'/', rest @ ..] => {
                    2 + memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())
                }
                [b'/', b'*', rest @ ..] => match memchr::memmem::find(rest, b"*/") {
                    Some(length) => length + 4,
                    None => return Err(self.error("this comment is not closed")),
                },
                _ => return Ok(()),
            };
        }
    }

    fn word(&self) -> Parsed<&'a str> {
        let rest = &self.text[self.position..];
        let length = rest.find(|character| !is_word_part(character)).unwrap_or(rest.len());
        match rest.chars().next() {
            Some(first) if length == 0 => Err(self.error(format!("{first:?} is not part of Java"))),
            _ => Ok(&rest[..length]),
        }
    }

    fn quoted_length(&self, quote: &str) -> Parsed<usize> {
        let rest = &self.text.as_bytes()[self.position..];
        let quote = quote.as_bytes();
        let is_text_block = quote.len() > 1;
        let mut length = quote.len();
        while let Some(&byte) = rest.get(length) {
            match byte {
                b'\\' => length += 2,
                b'\n' | b'\r' if !is_text_block => break,
                _ if byte == quote[0] && rest[length..].starts_with(quote) => {
                    return Ok(length + quote.len());
                }
                _ => length += 1,
            }
        }
        Err(self.error("this literal is not closed"))
    }
}

fn is_word_part(character: char) -> bool {
    match character {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '$' => true,
        '\0'..='\x7f' => false,
        // Currency signs, combining accents and connecting punctuation.
        '¢'..='¥' | '\u{20a0}'..='\u{20c0}' | '\u{300}'..='\u{36f}' | '‿' | '⁀' => true,
        _ => character.is_alphanumeric(),
    }
}

fn word_kind(word: &str) -> TokenKind {
    match word {
        "abstract" | "assert" | "boolean" | "break" | "byte" | "case" | "catch" | "char"
        | "class" | "const" | "continue" | "default" | "do" | "double" | "else" | "enum"
        | "extends" | "false" | "final" | "finally" | "float" | "for" | "goto" | "if"
        | "implements" | "import" | "instanceof" | "int" | "interface" | "long" | "native"
        | "new" | "null" | "package" | "private" | "protected" | "public" | "return" | "short"
        | "static" | "strictfp" | "super" | "switch" | "synchronized" | "this" | "throw"
        | "throws" | "transient" | "true" | "try" | "void" | "volatile" | "while" => {
            TokenKind::Keyword
        }
        _ => TokenKind::Identifier,
    }
}

/// Takes in any letters that follow, so that `1x` is one malformed number.
fn number_length(text: &str) -> usize {
    let is_hex = matches!(text.as_bytes(), [b'0', b'x' | b'X', ..]);
    let exponent = if is_hex { b'p' } else { b'e' };
    let mut previous = 0u8;
    for (length, byte) in text.bytes().enumerate() {
        match byte {
            b'+' | b'-' if previous.to_ascii_lowercase() == exponent => {}
            b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.' => {}
            _ => return length,
        }
        previous = byte;
    }
    text.len()
}

fn symbol_length(bytes: &[u8]) -> Option<usize> {
    Some(match bytes {
        [b'(' | b')' | b'{' | b'}' | b'[' | b']' | b';' | b',' | b'@' | b'~' | b'?', ..] => 1,
        [b'>', b'>', b'>', b'=', ..] => 4,
        [b'>', b'>', b'>' | b'=', ..] | [b'<', b'<', b'=', ..] | [b'.', b'.', b'.', ..] => 3,
        [b'-', b'>', ..] => 2,
        [first @ (b'+' | b'-' | b'&' | b'|' | b'<' | b'>' | b':'), second, ..]
            if first == second =>
        {
            2
        }
        [b'.' | b':', ..] => 1,
        [first, rest @ ..] if b"=<>!+-*/%&|^".contains(first) => {
            1 + usize::from(rest.first() == Some(&b'='))
        }
        _ => return None,
    })
}
