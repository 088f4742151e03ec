//! Recognises what ANTLR 3 wrote differently, and knows its replacement.

use super::ast::{Atom, Rule, Text};
use super::scan::{Lexeme, Token};
use crate::source::{Finding, Span};

/// What to do about an option that only ANTLR 3 had.
pub(crate) fn option_advice(name: &str) -> Option<&'static str> {
    Some(match name {
        "greedy" => "for a non-greedy loop write `*?` or `+?`, as in `.*?`",
        "k" | "backtrack" | "memoize" => "remove it; ANTLR 4 looks ahead as far as it needs",
        "output" | "ASTLabelType" | "rewrite" => {
            "remove it; ANTLR 4 builds a parse tree, for a listener or a visitor"
        }
        "filter" => "end the lexer with `OTHER : . -> skip ;`",
        _ => return None,
    })
}

/// The lexer command that does all that this code does.
pub(crate) fn command_for(code: &str) -> Option<String> {
    let code: String = code.split_whitespace().collect();
    let statement = code.trim_end_matches(';');
    let statement = ["this.", "self.", "state."]
        .iter()
        .find_map(|owner| statement.strip_prefix(owner))
        .unwrap_or(statement);
    let (name, argument) = match statement.split_once('=') {
        Some(assignment) => assignment,
        None => statement.strip_suffix(')')?.split_once('(')?,
    };
    if !argument.chars().all(|part| part.is_alphanumeric() || part == '_' || part == '.') {
        return None;
    }
    let argument = argument.rsplit('.').next()?;
    let is_constant =
        argument.starts_with(|first: char| first.is_uppercase() || first.is_numeric());
    Some(match (name, argument) {
        ("skip" | "Skip", "") | ("$setType", "SKIP") => "skip".to_owned(),
        ("$channel" | "_channel" | "channel" | "setChannel", _) if is_constant => {
            let is_hidden = matches!(argument, "Hidden" | "HIDDEN_CHANNEL" | "99");
            format!("channel({})", if is_hidden { "HIDDEN" } else { argument })
        }
        ("$type" | "_type" | "$setType" | "setType", _) if is_constant => {
            format!("type({argument})")
        }
        _ => return None,
    })
}

/// An action that ends an alternative of a lexer rule, where a command could stand.
pub(crate) struct CommandAction<'a> {
    pub action: &'a Text,
    pub command: String,
    /// None if the rule needs regrouping too.
    pub edit: Option<(Span, String)>,
}

pub(crate) fn command_action(rule: &Rule) -> Option<CommandAction<'_>> {
    let alt = rule.alts.last()?;
    let Atom::Action(action) = &alt.elements.last()?.atom else { return None };
    let command = command_for(action.inner())?;
    let is_simple = rule.alts.len() == 1 && alt.commands.is_empty() && !rule.fragment;
    let edit = is_simple.then(|| (action.span, format!("-> {command}")));
    Some(CommandAction { action, command, edit })
}

/// A syntax error hides the rest of its rule, and stops the later checks. So if one of `errors` is
/// due to ANTLR 3, this marks the file's other such constructs, once for each kind.
pub(super) fn mark_constructs(tokens: &[Token], errors: &mut [Finding]) {
    let is_due = |error: &Finding| {
        error.notes.iter().chain([&error.message]).any(|text| text.contains("ANTLR 3"))
    };
    if !errors.iter().any(is_due) {
        return;
    }
    let mut said: Vec<String> = Vec::new();
    for three in tokens.windows(3) {
        let span = three[1].span;
        let Some(label) = construct(&three[0], &three[1], &three[2]) else { continue };
        if said.contains(&label) || errors.iter().any(|error| error.span == span) {
            continue;
        }
        let nearest = errors.iter().rposition(|error| error.span < span).unwrap_or(0);
        errors[nearest].related.push((span, label.clone()));
        said.push(label);
    }
}

fn construct(previous: &Token, token: &Token, next: &Token) -> Option<String> {
    let fixed = match token.text {
        "=>" if previous.lexeme == Lexeme::Predicate => {
            "ANTLR 3's gated predicate: keep `{…}?` and remove `=>`"
        }
        "=>" => "ANTLR 3's syntactic predicate: remove it, with the group before it",
        "^" | "!" if previous.text != "->" => {
            "ANTLR 3's tree operator: remove each `^` and `!`, and use a visitor"
        }
        "->" if next.text == "^" => "ANTLR 3's tree rewrite: remove it, and use a visitor",
        "scope" if token.starts_line => "ANTLR 3's scope: use `locals […]`",
        "=" if next.lexeme == Lexeme::Literal && super::is_token_name(previous.text) => {
            let rule = format!("{} : {} ;", previous.text, next.text);
            return Some(format!("ANTLR 3's token alias: write the rule `{rule}`"));
        }
        name if next.text == "="
            && (previous.text == ";" || previous.lexeme == Lexeme::SectionStart) =>
        {
            return Some(format!("ANTLR 3's option: {}", option_advice(name)?));
        }
        code if token.lexeme == Lexeme::Action => {
            let command = command_for(code.strip_prefix('{')?.strip_suffix('}')?)?;
            return Some(format!("ANTLR 3's action: write `-> {command}`"));
        }
        _ => return None,
    };
    Some(fixed.to_owned())
}
