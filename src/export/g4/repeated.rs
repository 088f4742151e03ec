//! ANTLR allows one definition of a name: parser rules are joined, and earlier tokens dropped.

use rustc_hash::FxHashSet;

use super::draft::Draft;
use crate::read::grammar::Rule;
use crate::read::syntax::ast;
use crate::source::Span;

pub(super) fn rewrite(draft: &mut Draft) {
    for rule in &draft.model.parser_rules {
        join_definitions(draft, rule);
    }
    drop_superseded_tokens(draft);
}

fn join_definitions(draft: &mut Draft, rule: &Rule) {
    let [first, later @ ..] = rule.definitions() else { return };
    if later.is_empty() {
        return;
    }
    let reason = format!("joined to the first definition of `{}`", rule.name);
    let mut text = draft.patch.text(without_semicolon(first)).trim_end().to_owned();
    for definition in later {
        let whole = draft.patch.text(without_semicolon(definition));
        let head = draft.patch.text(definition.span.before().to(definition.colon));
        text = format!("{text}\n    | {}", whole[head.len()..].trim());
        draft.patch.remove(definition.span, &reason);
    }
    draft.patch.set(first.span, text + "\n    ;");
}

fn drop_superseded_tokens(draft: &mut Draft) {
    let model = draft.model;
    let kept = model.lexer_rules.iter().filter(|rule| !draft.is_superseded(rule));
    let kept: FxHashSet<Span> = kept.map(|rule| rule.span).collect();
    for member in model.lexer_unit().lexer_rules() {
        let name = &member.rule.name;
        if !kept.contains(&name.span) {
            let reason = format!(
                "a later rule has the name or the body of `{}`, and stands for it",
                name.text
            );
            draft.patch.remove(member.rule.span, reason);
        }
    }
}

fn without_semicolon(rule: &ast::Rule) -> Span {
    Span { end: rule.span.end - 1, ..rule.span }
}
