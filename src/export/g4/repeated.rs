//! ANTLR allows one definition of a name: parser rules are joined, and earlier tokens dropped.

use super::Draft;
use crate::read::syntax::ast;
use crate::source::Span;

pub(super) fn rewrite(draft: &mut Draft) {
    let model = draft.model;
    for rule in &model.parser_rules {
        let [first, later @ ..] = rule.definitions() else { continue };
        if later.is_empty() {
            continue;
        }
        let mut text = draft.patch.text(through_body(first)).trim_end().to_owned();
        for definition in later {
            let whole = draft.patch.text(through_body(definition));
            let head = draft.patch.text(definition.span.before().to(definition.colon));
            text = format!("{text}\n    | {}", whole[head.len()..].trim());
            draft.patch.remove(
                definition.span,
                format!("joined to the first definition of `{}`", rule.name),
            );
        }
        draft.patch.set(first.span, text + "\n    ;");
    }
    let kept: rustc_hash::FxHashSet<Span> = model
        .lexer_rules
        .iter()
        .filter(|rule| !draft.is_twin(rule))
        .map(|rule| rule.span)
        .collect();
    for member in
        model.lexer_unit().lexer_rules().filter(|member| !kept.contains(&member.rule.name.span))
    {
        draft.patch.remove(
            member.rule.span,
            format!(
                "a later rule has the name or the body of `{}`, and stands for it",
                member.rule.name.text
            ),
        );
    }
}

/// A rule up to and including its `;`, less that mark.
fn through_body(rule: &ast::Rule) -> Span {
    Span { end: rule.span.end - 1, ..rule.span }
}
