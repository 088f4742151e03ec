//! Ways in which the lexer discards text that is probably wrong, and reports nothing.

use crate::check::{Context, LexerTools};
use crate::read::grammar::{Command, ExprKind, Fate};
use crate::run::lexer::DfaCache;
use crate::run::token_advice;
use crate::source::{Finding, Severity, code, words};

pub(super) fn check(context: &Context, tools: &LexerTools, found: &mut Vec<Finding>) {
    let Some(mode) = context.model.modes.first() else { return };
    let has_code = context
        .lexer
        .reaches(|expr| matches!(expr.kind, ExprKind::Action | ExprKind::Predicate(_)));
    let mut cache = DfaCache::default();
    for &id in &mode.rules {
        let rule = &context.lexer.rules[id];
        let is_catch_all = token_advice::discards_anything(rule);
        if has_code[id] || !(is_catch_all || rule.fate() == Fate::More) {
            continue;
        }
        let Some(text) = tools.speller.borrow_mut().winning_text(0, id) else { continue };
        if is_catch_all {
            let message = format!("`{}` discards every character that no token matches", rule.name);
            found.push(
                Finding::new(&code::DROPPED_TEXT, rule.span, message)
                    .note(format!("a stray {} in an input raises no error", words::quote(&text)))
                    .help("remove the command, so that the parser reports such characters"),
            );
            continue;
        }
        let tokens = tools.lexer.tokenize(&mut cache, &text);
        if tokens.error_count == 0 && tokens.len() == 1 && !tokens.visible[0].range().is_empty() {
            let message =
                format!("a token that `{}` starts is dropped if the input ends first", rule.name);
            let finding = Finding::new(&code::DROPPED_TEXT, rule.span, message)
                .note(format!(
                    "on {} the parser sees only `EOF`, and no error",
                    words::quote(&text)
                ))
                .help(token_advice::UNFINISHED_TOKEN_ADVICE);
            // With a mode of its own this is the usual way to write a string.
            let is_usual = rule.commands.iter().any(Command::changes_mode);
            found.push(if is_usual { finding.ours(Severity::Note) } else { finding });
        }
    }
}
