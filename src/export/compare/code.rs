//! Host code without the layout that means nothing in any of ANTLR's target languages.

use crate::read::syntax::is_name_part;

/// Line breaks and relative indentation stay, as comments and Python depend on them. Spaces within
/// a line stay if the code has any quote, since they may lie in a string.
pub(super) fn without_layout(code: &str) -> String {
    let has_quotes = code.contains(['"', '\'', '`', '/']);
    let lines: Vec<&str> = code.trim_end().lines().skip_while(|line| is_blank(line)).collect();
    let indent_of = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let margin = lines.iter().filter(|line| !is_blank(line)).map(|line| indent_of(line)).min();
    let mut result = String::new();
    for line in lines {
        if !is_blank(line) {
            let line = &line[margin.unwrap_or(0)..];
            let (indent, rest) = line.split_at(indent_of(line));
            result.push_str(indent);
            if has_quotes {
                result.push_str(rest);
            } else {
                push_squeezed(&mut result, rest);
            }
        }
        result.push('\n');
    }
    result
}

fn is_blank(line: &str) -> bool {
    line.trim().is_empty()
}

/// Keeps a space only where two names, or two operators, would otherwise run together.
fn push_squeezed(result: &mut String, line: &str) {
    let is_word = |c: char| is_name_part(c) || matches!(c, '$' | '.' | '\\');
    let is_operator = |c: char| !is_word(c) && !"()[]{},;".contains(c);
    for (index, piece) in line.split_whitespace().enumerate() {
        let would_join = (result.ends_with(is_word) && piece.starts_with(is_word))
            || (result.ends_with(is_operator) && piece.starts_with(is_operator));
        if index > 0 && would_join {
            result.push(' ');
        }
        result.push_str(piece);
    }
}
