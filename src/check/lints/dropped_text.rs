//! Ways in which the lexer discards text that is probably wrong, and reports nothing.

use crate::check::{Context, LexerTools};
use crate::read::grammar::{Command, ExprKind, Fate, ModeId, Rule};
use crate::run::lexer::DfaCache;
use crate::run::token_advice;
use crate::source::{Finding, Severity, code, words};

pub(super) fn check(context: &Context, tools: &LexerTools, found: &mut Vec<Finding>) {
    let Some(mode) = context.model.modes.first() else { return };
    let has_code = context
        .lexer
        .reaches(|expr| matches!(expr.kind, ExprKind::Action(_) | ExprKind::Predicate(_)));
    let mut cache = DfaCache::default();
    for &id in &mode.rules {
        let rule = &context.lexer.rules[id];
        let is_catch_all = token_advice::discards_anything(rule);
        if has_code[id] || !(is_catch_all || rule.fate() == Fate::More) {
            continue;
        }
        let Some(text) = tools.speller.borrow_mut().winning_text(ModeId::DEFAULT, id) else {
            continue;
        };
        if is_catch_all {
            found.push(discarded_character(rule, &text));
        } else if vanishes_at_eof(tools, &mut cache, &text) {
            found.push(unfinished_token(rule, &text));
        }
    }
}

/// Whether the whole text goes into the `EOF` token, without an error.
fn vanishes_at_eof(tools: &LexerTools, cache: &mut DfaCache, text: &str) -> bool {
    let tokens = tools.lexer.tokenize(cache, text);
    tokens.error_count == 0 && tokens.len() == 1 && !tokens.visible[0].range().is_empty()
}

fn discarded_character(rule: &Rule, text: &str) -> Finding {
    let message = format!("`{}` discards every character that no token matches", rule.name);
    Finding::new(&code::DROPPED_TEXT, rule.span, message)
        .note(format!("a stray {} in an input raises no error", words::quote(text)))
        .help("remove the command, so that the parser reports such characters")
}

fn unfinished_token(rule: &Rule, text: &str) -> Finding {
    let message = format!("a token that `{}` starts is dropped if the input ends first", rule.name);
    let finding = Finding::new(&code::DROPPED_TEXT, rule.span, message)
        .note(format!("on {} the parser sees only `EOF`, and no error", words::quote(text)))
        .help(token_advice::UNFINISHED_TOKEN_ADVICE);
    // With a mode of its own this is the usual way to write a string.
    let is_usual = rule.commands.iter().any(Command::changes_mode);
    if is_usual { finding.ours(Severity::Note) } else { finding }
}
