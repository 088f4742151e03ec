//! Defines, in the lexer's members, the helpers that its predicates call.

use std::collections::BTreeSet;

use crate::export::g4::draft::Draft;
use crate::export::g4::language::Language;
use crate::read::grammar::regex::Helper;

fn definition(helper: Helper, language: Language) -> &'static str {
    match (helper, language) {
        (Helper::Ahead, Language::Java) => include_str!("helpers/ahead.java"),
        (Helper::Ahead, Language::Python3) => include_str!("helpers/ahead.py"),
        (Helper::Ahead, Language::JavaScript) => include_str!("helpers/ahead.js"),
        (Helper::WordBoundary, Language::Java) => include_str!("helpers/boundary.java"),
        (Helper::WordBoundary, Language::Python3) => include_str!("helpers/boundary.py"),
        (Helper::WordBoundary, Language::JavaScript) => include_str!("helpers/boundary.js"),
    }
}

pub(super) fn add(draft: &mut Draft, helpers: &BTreeSet<Helper>) {
    if helpers.is_empty() {
        return;
    }
    let document = draft.model.lexer_unit().root();
    let code: Vec<&str> = helpers.iter().map(|&own| definition(own, draft.language)).collect();
    let code = code.join("\n");
    let reason = format!("the {} code behind the look-arounds", draft.language.name());
    let members = document.actions.iter().find(|action| {
        action.name.text == "members"
            && action.scope.as_ref().is_none_or(|scope| scope.text == "lexer")
    });
    let is_combined =
        document.rules.iter().any(|rule| rule.name.text.starts_with(char::is_lowercase));
    match members {
        Some(old) if old.scope.is_none() && is_combined => draft.refuse(
            old.name.span,
            "the look-arounds need members in the lexer alone, and these go to the parser too",
            "write `@parser::members` or `@lexer::members`",
        ),
        Some(old) => draft.append_code(old, &code, &reason),
        None => draft.add_section(document, &format!("@lexer::members {{\n{code}}}"), &reason),
    }
}
