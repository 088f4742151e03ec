//! Words for sets of tokens and for the branches of a decision.

use crate::read::grammar::{Model, TokenSet, TokenType};
use crate::run::engine::{Branch, Choice};
use crate::source::words;

/// The names of some token types, end of input last.
pub(crate) fn token_list(model: &Model, tokens: &TokenSet) -> Vec<String> {
    let mut names: Vec<String> = tokens
        .iter()
        .filter(|&token| token != TokenType::EOF)
        .map(|token| model.vocabulary.display(token))
        .collect();
    if tokens.contains(TokenType::EOF) {
        names.push("end of input".to_owned());
    }
    names
}

/// A branch of a decision, in the grammar's own words.
pub(crate) fn describe_branch(model: &Model, branch: &Branch) -> String {
    let text = words::one_line(model.sources.text(branch.span));
    match branch.choice {
        Choice::Alternatives { first, .. } if text.is_empty() => {
            format!("alternative {first} (empty)")
        }
        Choice::Alternatives { first, last } if first == last => {
            format!("alternative {first} `{text}`")
        }
        Choice::Alternatives { first, last } => format!("alternatives {first}-{last} `{text}`"),
        Choice::Enter => format!("matching `{text}`"),
        Choice::Leave => format!("going past `{text}`"),
        Choice::Stop => format!("ending `{text}`"),
    }
}
