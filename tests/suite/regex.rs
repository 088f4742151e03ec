//! Regex bodies: their meaning beside `java.util.regex`, and their export.

mod export;
mod judge;
mod meaning;
mod random;

use msll::{Error, Grammar, Parser};

/// The token `A` is the regex, and `B` any other character.
fn grammar(regex: &str) -> Result<Grammar, Error> {
    Grammar::from_text("T.gm", format!("s : (A | B)* ;\nA : /\"{regex}\"/ ;\nB : . ;\n"))
}

/// What `A` matches at the start of the input.
fn first_match(parser: &mut Parser, input: &str) -> String {
    let parse = parser.parse(input);
    let tree = parse.tree().unwrap_or_else(|| panic!("{:?}", parse.diagnostics()));
    match tree.children().next() {
        Some(first) if first.token() == Some("A") => first.text().to_owned(),
        _ => String::new(),
    }
}
