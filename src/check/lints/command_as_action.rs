//! Lexer actions such as `{skip();}`, from before ANTLR had commands.

use crate::check::Context;
use crate::read::syntax::antlr3;
use crate::source::{Finding, code, words};

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    for rule in context.lexer.rules.iter().filter(|rule| !rule.is_fragment()) {
        let Some(written) = rule.definitions().first() else { continue };
        let Some(old) = antlr3::command_action(written) else { continue };
        // ANTLR itself refuses the forms with `$`, and that finding has the advice.
        if old.action.text.contains('$') {
            continue;
        }
        let message = format!(
            "`{}` does the work of the command `-> {}`",
            words::one_line(&old.action.text),
            old.command
        );
        found.push(
            Finding::new(&code::COMMAND_AS_ACTION, old.action.span, message)
                .note("this is ANTLR 3's way; a command works in every target, and msll runs it")
                .help(format!("write `-> {}` at the end of the rule", old.command))
                .fix("Use the command", old.edit),
        );
    }
}
