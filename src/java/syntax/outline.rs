//! What a file declares at its top level, found without parsing it.

use super::escapes::Translated;
use super::lexer::{Lexer, TokenKind};

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Outline {
    pub package: String,
    pub classes: Vec<String>,
}

/// Of a file with a broken token, this gives what comes before it.
pub(crate) fn outline(text: &str) -> Outline {
    let source = Translated::new(text);
    let mut lexer = Lexer::new(&source);
    let mut outline = Outline::default();
    let mut depth = 0usize;
    let mut previous = "";
    let mut is_in_package = false;
    while let Ok(token) = lexer.next_token() {
        match token.text {
            _ if token.kind == TokenKind::End => break,
            "{" | "(" => depth += 1,
            "}" | ")" => depth = depth.saturating_sub(1),
            _ if depth > 0 => {}
            "package" => is_in_package = true,
            ";" => is_in_package = false,
            part if is_in_package => outline.package.push_str(part),
            name if token.kind == TokenKind::Identifier
                && matches!(previous, "class" | "interface" | "enum" | "record") =>
            {
                outline.classes.push(name.to_owned());
            }
            _ => {}
        }
        previous = token.text;
    }
    outline
}
