//! Tokens that the prototype's lexer cuts differently.

use super::{differs, refuses};
use crate::check::{Context, LexerTools};
use crate::read::grammar::{Fate, Origin, dialect, sole_literal};
use crate::run::lexer::explore::{Alive, Explorer, find_text, winner};
use crate::source::{Finding, words};

const MAX_STATES: usize = 2000;

pub(in crate::check) fn check(context: &Context, tools: &LexerTools, found: &mut Vec<Finding>) {
    let (model, nfa) = (context.model, &tools.lexer.nfa);
    let (backtracking, recursive) =
        (nfa.with_regex_priority_throughout(), context.lexer.calls.cycles().concat());
    for (id, rule) in context.lexer.rules.iter().enumerate() {
        let name = &rule.name;
        if matches!(rule.origin, Origin::Literal)
            && !model.is_dialect
            && dialect::built_in_texts().all(|text| Some(text) != tools.texts.of_rule(id))
        {
            found.push(
                refuses(rule.span, "a literal that is not the whole body of a token")
                    .help("declare a token for it"),
            );
        }
        if recursive.contains(&id) {
            found.push(differs(
                rule.span,
                &format!("nests the recursive token `{name}` only a few levels deep"),
            ));
        }
        if rule.is_fragment()
            || rule.definitions().first().is_none_or(|written| sole_literal(written).is_some())
            || recursive.contains(&id)
        {
            continue;
        }
        let (mut ours, mut theirs) = (Explorer::new(nfa), Explorer::new(&backtracking));
        let start = [ours.start(&[id]), theirs.start(&[id])];
        if let Ok(Some(text)) =
            find_text([&mut ours, &mut theirs], start, Alive::Either, MAX_STATES, |ours, theirs| {
                winner(ours) != winner(theirs)
            })
        {
            let how = format!(
                "takes the first alternative of `{name}` that succeeds, so it stops short on {}",
                words::quote(&text)
            );
            found.push(differs(rule.span, &how).help("put longer alternatives first"));
        }
        let matches =
            |text: &&str| nfa.matches(&[id], text).first().is_some_and(|own| own.1 == text.len());
        let is_built_in = dialect::is_built_in_name(name);
        if let Some(text) =
            dialect::built_in_texts().chain(["\"a\"", "1d"]).find(matches).filter(|_| !is_built_in)
        {
            found.push(differs(
                rule.span,
                &format!("gives {} to a built-in token, not to `{name}`", words::quote(text)),
            ));
        }
        let is_seen = rule.fate() != Fate::Skip && rule.visible_token().is_some();
        if let Some(text) = tools
            .texts
            .of_rule(id)
            .and_then(|text| Some(text.split_at(text.char_indices().nth(1)?.0)))
            .map(|(head, tail)| format!("{head}\n{tail}"))
            && is_seen
            && matches(&text.as_str())
        {
            found.push(differs(
                rule.span,
                &format!("lexes line by line, so `{name}` cannot match {}", words::quote(&text)),
            ));
        }
    }
}
