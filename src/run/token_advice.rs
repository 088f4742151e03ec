//! Why the lexer did not make the token that was meant, for parse errors and lints alike.

use super::context::ParseContext;
use crate::read::grammar::{Command, Fate, Model, Rule, RuleId};
use crate::read::syntax::antlr3;
use crate::source::{Finding, Span, words};

/// Tokens before an error at which the token that was meant may start.
const LOOK_BACK: usize = 3;

pub(crate) const UNFINISHED_TOKEN_ADVICE: &str =
    "give the mode a rule such as `UNCLOSED : EOF ;`, or match the whole token in one rule";

pub(crate) fn parser_rule_advice(rule: &Rule) -> String {
    let name = rule.name.to_lowercase();
    format!("make it a parser rule, such as `{name}`, whose parts are tokens of their own")
}

/// Whether a rule takes any one character and keeps it from the parser, as `. -> skip` does.
pub(crate) fn discards_anything(rule: &Rule) -> bool {
    const HIDDEN: u32 = 1;
    let [only] = &rule.alts[..] else { return false };
    let is_discarded = rule.fate() == Fate::Skip || rule.channel() == Some(HIDDEN);
    is_discarded
        && !rule.definitions().is_empty()
        && !rule.is_fragment()
        && !rule.commands.iter().any(Command::changes_mode)
        && only.body.as_symbols().is_some_and(|set| set.other_chars().is_empty())
}

/// Adds the cause and the remedy, if `winner` comes before `loser` because of an import.
pub(crate) fn explain_import_order(
    model: &Model,
    winner: &Rule,
    loser: &Rule,
    finding: Finding,
) -> Finding {
    if !are_in_different_files(winner, loser) {
        return finding;
    }
    let file_of = |rule: &Rule| {
        let path = &model.sources[rule.span.file].path;
        path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    };
    let cause = if winner.span.file == model.lexer_unit().root().span.file {
        "imported rules follow all of the importing grammar's own"
    } else {
        "rules come in the order of the imports, each grammar's own before those that it imports"
    };
    finding.note(cause).help(format!(
        "define `{lost}` in {} above `{won}`, or move `{won}` to the end of {}",
        file_of(winner),
        file_of(loser),
        lost = loser.name,
        won = winner.name,
    ))
}

pub(crate) fn are_in_different_files(first: &Rule, second: &Rule) -> bool {
    let are_written = !first.definitions().is_empty() && !second.definitions().is_empty();
    are_written && first.span.file != second.span.file
}

/// A token that would cover an error's place, but for the white space within it.
pub(super) struct SpacedToken {
    rule: RuleId,
    text: std::ops::Range<usize>,
}

impl SpacedToken {
    /// Looks among `rules` for one that starts at the offset `at`, or a few tokens before it.
    pub fn find(context: &ParseContext, rules: &[RuleId], at: usize) -> Option<SpacedToken> {
        let (text, visible) = (&context.input.text, &context.tokens.visible);
        let nfa = &context.compiled.lexer.nfa;
        let all = &context.model.lexer_rules;
        let is_skipped = |&(id, length): &(RuleId, usize)| {
            length > 0 && all[id].visible_token().is_none() && all[id].fate() != Fate::More
        };
        if !nfa.matches(rules, " ").iter().any(is_skipped) {
            return None;
        }
        let before = &visible[..visible.partition_point(|token| (token.start as usize) < at)];
        let earlier = before.iter().rev().take(LOOK_BACK).map(|token| token.start as usize);
        std::iter::once(at).chain(earlier).find_map(|start| {
            let mut tokens = nfa
                .starting_like(rules, &text[start..])
                .into_iter()
                .filter(|&id| all[id].visible_token().is_some());
            tokens.find_map(|rule| {
                let end = start + nfa.match_across_blanks(rule, &text[start..])?;
                (end > at).then_some(SpacedToken { rule, text: start..end })
            })
        })
    }

    pub fn explain(&self, context: &ParseContext, finding: Finding) -> Finding {
        let rule = &context.model.lexer_rules[self.rule];
        finding
            .related(rule.span, "this is a lexer rule")
            .note(format!(
                "`{}` would match {} without the spaces, but nothing is skipped inside a lexer rule",
                rule.name,
                words::quote(&context.input.text[self.text.clone()])
            ))
            .help(parser_rule_advice(rule))
    }
}

/// Names the tokens that got as far as the end of `read`, and shows what they needed there.
pub(super) fn explain_dead_end(
    context: &ParseContext,
    rules: &[RuleId],
    read: &str,
    mut finding: Finding,
) -> Finding {
    let model = context.model;
    let mut titles: Vec<String> = Vec::new();
    let mut places: Vec<Span> = Vec::new();
    for waiting in context.compiled.lexer.nfa.waiting_after(rules, read) {
        let rule = &model.lexer_rules[waiting.rule];
        if !titles.contains(&rule.title(model)) {
            titles.push(rule.title(model));
        }
        if !rule.definitions().is_empty() && !places.contains(&waiting.place) {
            places.push(waiting.place);
        }
    }
    if titles.is_empty() {
        return finding;
    }
    finding = finding.note(format!(
        "{} could not go on after {}",
        words::list(&titles, "and", 4),
        words::quote(read)
    ));
    for &place in places.iter().take(3) {
        finding = finding.related(place, "the lexer stopped here");
        let written = model.sources.text(place);
        if let Some(rest) = written.strip_prefix("[^").filter(|rest| *rest != "]")
            && !model.is_dialect
        {
            finding =
                finding.help(format!("a leading `^` does not negate a set; write `~[{rest}`"));
        }
    }
    finding
}

/// Says so if the token at this index was meant to be hidden by an action.
pub(super) fn explain_hiding_action(
    context: &ParseContext,
    at: usize,
    finding: Finding,
) -> Finding {
    let kind = context.token(at).kind;
    let makers = context.model.lexer_rules.iter().filter(|rule| rule.visible_token() == Some(kind));
    match makers.flat_map(Rule::definitions).find_map(|rule| antlr3::command_action(rule)) {
        Some(old) => finding
            .related(old.action.span, "this is ANTLR 3's way, and is not run")
            .help(format!("write `-> {}` in place of the action", old.command)),
        None => finding,
    }
}
