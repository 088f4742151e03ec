//! What a rule is: its text, the tokens that it can start with, and a shortest example.

use std::sync::Arc;

use crate::read::grammar::Model;
use crate::read::grammar::predicate::Assumptions;
use crate::run::engine::Paths;
use crate::run::example::{Speller, Texts};
use crate::run::{Compiled, Settings, token_list};
use crate::source::words;

/// In Markdown. A grammar that cannot run gives only the text.
pub(crate) fn hover(model: &Arc<Model>, name: &str) -> Option<String> {
    let rule =
        model.parser_rules.iter().chain(&model.lexer_rules).find(|rule| rule.name == name)?;
    let mut parts: Vec<String> = rule
        .definitions()
        .iter()
        .map(|written| block("antlr", &words::clip(model.sources.text(written.span), 1500)))
        .collect();
    let settings = Settings { assumptions: Assumptions::all_true(), ..Settings::default() };
    if let Some(compiled) =
        (!model.has_errors()).then(|| Compiled::new(model.clone(), settings).ok()).flatten()
    {
        let (texts, atn) = (Texts::of_lexer(model), &compiled.atn);
        let mut speller = Speller::new(model, &compiled.lexer, &texts);
        let example = match model.parser_rule(name) {
            Ok(id) => {
                let (routine, mut tokens) = (&atn.routines[id], Vec::new());
                let nothing = atn.info(routine.entry).is_nullable.then(|| "ε".to_owned());
                parts.push(format!(
                    "FIRST\n{}",
                    block(
                        "text",
                        &words::list(
                            token_list(model, &routine.first).into_iter().chain(nothing),
                            "or",
                            40
                        )
                    )
                ));
                Paths::new(atn, model.usable_tokens(), id)
                    .complete(routine.entry, &mut tokens)
                    .map(|()| speller.phrase(&tokens))
            }
            Err(_) => {
                let id = model.lexer_rules.iter().position(|other| other.name == name)?;
                let mode = model.modes.iter().position(|mode| mode.rules.contains(&id));
                mode.and_then(|mode| speller.winning_text(mode, id))
                    .or_else(|| texts.of_rule(id).map(str::to_owned))
            }
        };
        parts.extend(example.map(|text| match text.as_str() {
            "" => "Shortest example: the empty input".to_owned(),
            _ => format!(
                "Shortest example\n{}",
                block("text", &words::printable(&words::clip(&text, 300)))
            ),
        }));
    }
    Some(parts.join("\n\n"))
}

/// A fence longer than any run of backticks in the text.
fn block(language: &str, text: &str) -> String {
    let fence = "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
    format!("{fence}{language}\n{text}\n{fence}")
}
