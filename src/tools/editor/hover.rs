//! What a rule is: its text, the tokens that it can start with, and a shortest example.

use std::sync::Arc;

use crate::read::grammar::predicate::Assumptions;
use crate::read::grammar::{Model, ParserRuleId};
use crate::run::engine::{Paths, RoutineId};
use crate::run::example::{Speller, Texts};
use crate::run::{Compiled, Settings, token_list};
use crate::source::words;

/// In Markdown. A grammar that cannot run gives only the text.
pub(crate) fn hover(model: &Arc<Model>, name: &str) -> Option<String> {
    let rule =
        model.parser_rules.iter().chain(&model.lexer_rules).find(|rule| rule.name == name)?;
    let mut parts = Vec::new();
    for definition in rule.definitions() {
        parts.push(code_block("antlr", &words::clip(model.sources.text(definition.span), 1500)));
    }
    let settings = Settings { assumptions: Assumptions::all_true(), ..Settings::default() };
    if !model.has_errors()
        && let Ok(compiled) = Compiled::new(model.clone(), settings)
    {
        let example = match model.parser_rule(name) {
            Ok(rule) => {
                parts.push(describe_first_set(&compiled, rule));
                shortest_phrase(&compiled, rule)
            }
            Err(_) => shortest_token_text(&compiled, name),
        };
        parts.extend(example.as_deref().map(describe_example));
    }
    Some(parts.join("\n\n"))
}

fn shortest_phrase(compiled: &Compiled, rule: ParserRuleId) -> Option<String> {
    let Compiled { model, atn, lexer, .. } = compiled;
    let entry = atn.routines[RoutineId::from(rule)].entry;
    let mut tokens = Vec::new();
    Paths::new(atn, model.usable_tokens(), rule).complete(entry, &mut tokens)?;
    let texts = Texts::of_lexer(model);
    Some(Speller::new(model, lexer, &texts).phrase(&tokens))
}

/// A text that the lexer gives to this rule or, failing that, one that the rule matches.
fn shortest_token_text(compiled: &Compiled, name: &str) -> Option<String> {
    let Compiled { model, lexer, .. } = compiled;
    let rule = model.lexer_rules.position(|rule| rule.name == name)?;
    let texts = Texts::of_lexer(model);
    if let Some(mode) = model.modes.position(|mode| mode.rules.contains(&rule))
        && let Some(text) = Speller::new(model, lexer, &texts).winning_text(mode, rule)
    {
        return Some(text);
    }
    texts.of_rule(rule).map(str::to_owned)
}

fn describe_first_set(compiled: &Compiled, rule: ParserRuleId) -> String {
    let routine = &compiled.atn.routines[RoutineId::from(rule)];
    let mut names = token_list(&compiled.model, &routine.first);
    if compiled.atn.info(routine.entry).is_nullable {
        names.push("ε".to_owned());
    }
    format!("FIRST\n{}", code_block("text", &words::list(names, "or", 40)))
}

fn describe_example(text: &str) -> String {
    if text.is_empty() {
        return "Shortest example: the empty input".to_owned();
    }
    format!("Shortest example\n{}", code_block("text", &words::printable(&words::clip(text, 300))))
}

/// A fence longer than any run of backticks in the text.
fn code_block(language: &str, text: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}{language}\n{text}\n{fence}")
}
