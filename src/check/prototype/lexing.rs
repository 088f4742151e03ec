//! Tokens that the prototype's lexer cuts differently.

use super::wording::{differs, refuses};
use crate::check::{Context, LexerTools};
use crate::read::grammar::{Fate, LexerRuleId, Origin, Rule, built_in_tokens, sole_literal};
use crate::run::lexer::Nfa;
use crate::run::lexer::explore::{Alive, Explorer, find_text, winner};
use crate::source::{Finding, words};

const MAX_STATES: usize = 2000;

pub(in crate::check) fn check(context: &Context, tools: &LexerTools, found: &mut Vec<Finding>) {
    let backtracking = tools.lexer.nfa.with_regex_priority_throughout();
    let recursive = context.lexer.calls.cycles().concat();
    for (id, rule) in context.lexer.rules.iter_enumerated() {
        let name = &rule.name;
        if matches!(rule.origin, Origin::Literal)
            && !context.model.conventions.supplies_tokens
            && built_in_tokens::texts().all(|text| Some(text) != tools.texts.of_rule(id))
        {
            found.push(
                refuses(rule.span, "a literal that is not the whole body of a token")
                    .help("declare a token for it"),
            );
        }
        if recursive.contains(&id) {
            let how = format!("nests the recursive token `{name}` only a few levels deep");
            found.push(differs(rule.span, &how));
            continue;
        }
        if !is_written_pattern(rule) {
            continue;
        }
        if let Some(text) = text_cut_short(&tools.lexer.nfa, &backtracking, id) {
            let how = format!(
                "takes the first alternative of `{name}` that succeeds, so it stops short on {}",
                words::quote(&text)
            );
            found.push(differs(rule.span, &how).help("put longer alternatives first"));
        }
        if let Some(text) = text_of_built_in(tools, id, rule) {
            let how = format!("gives {} to a built-in token, not to `{name}`", words::quote(text));
            found.push(differs(rule.span, &how));
        }
        if let Some(text) = text_across_lines(tools, id, rule) {
            let how =
                format!("lexes line by line, so `{name}` cannot match {}", words::quote(&text));
            found.push(differs(rule.span, &how));
        }
    }
}

/// A token that is written in the grammar, and is more than one literal.
fn is_written_pattern(rule: &Rule) -> bool {
    !rule.is_fragment()
        && rule.definitions().first().is_some_and(|written| sole_literal(written).is_none())
}

/// A text on which the longest match and the first that succeeds disagree.
fn text_cut_short(longest: &Nfa, backtracking: &Nfa, id: LexerRuleId) -> Option<String> {
    let mut ours = Explorer::new(longest);
    let mut theirs = Explorer::new(backtracking);
    let start = [ours.start(&[id]), theirs.start(&[id])];
    find_text([&mut ours, &mut theirs], start, Alive::Either, MAX_STATES, |ours, theirs| {
        winner(ours) != winner(theirs)
    })
    .ok()?
}

/// A text of the rule that one of the prototype's own tokens takes first.
fn text_of_built_in(tools: &LexerTools, id: LexerRuleId, rule: &Rule) -> Option<&'static str> {
    if built_in_tokens::is_name(&rule.name) {
        return None;
    }
    built_in_tokens::texts().chain(["\"a\"", "1d"]).find(|text| tools.matches_whole(id, text))
}

/// A text of a visible token with a line break after its first character.
fn text_across_lines(tools: &LexerTools, id: LexerRuleId, rule: &Rule) -> Option<String> {
    if rule.fate() == Fate::Skip || rule.visible_token().is_none() {
        return None;
    }
    let mut text = tools.texts.of_rule(id)?.to_owned();
    let (second_character, _) = text.char_indices().nth(1)?;
    text.insert(second_character, '\n');
    tools.matches_whole(id, &text).then_some(text)
}
