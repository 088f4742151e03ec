//! Why the lexer did not make the token that was meant, for parse errors and lints alike.

use std::ops::Range;

use crate::read::grammar::{Command, Fate, LexerRuleId, Mode, Model, Rule, TokenSet, TokenType};
use crate::read::syntax::antlr3;
use crate::run::context::ParseContext;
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
    rule: LexerRuleId,
    text: Range<usize>,
}

impl SpacedToken {
    /// Looks among `rules` for one that starts at the offset `at`, or a few tokens before it.
    pub fn find(context: &ParseContext, rules: &[LexerRuleId], at: usize) -> Option<SpacedToken> {
        let text = &context.input.text;
        let visible = &context.tokens.visible;
        let nfa = &context.compiled.lexer.nfa;
        let all = &context.model.lexer_rules;
        let skips_spaces = nfa.matches(rules, " ").iter().any(|found| {
            let rule = &all[found.rule];
            found.length > 0 && rule.visible_token().is_none() && rule.fate() != Fate::More
        });
        if !skips_spaces {
            return None;
        }
        let before = &visible[..visible.partition_point(|token| token.range().start < at)];
        let earlier = before.iter().rev().take(LOOK_BACK).map(|token| token.range().start);
        for start in std::iter::once(at).chain(earlier) {
            for rule in nfa.starting_like(rules, &text[start..]) {
                if all[rule].visible_token().is_some()
                    && let Some(length) = nfa.match_across_blanks(rule, &text[start..])
                    && start + length > at
                {
                    return Some(SpacedToken { rule, text: start..start + length });
                }
            }
        }
        None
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
    rules: &[LexerRuleId],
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
            && !model.conventions.has_regex_syntax
        {
            finding =
                finding.help(format!("a leading `^` does not negate a set; write `~[{rest}`"));
        }
    }
    finding
}

/// Adds why the lexer may have made the token at the index `at`, and none of those `expected`.
pub(super) fn explain_unexpected_token(
    context: &ParseContext,
    at: usize,
    expected: &TokenSet,
    mut finding: Finding,
) -> Finding {
    let model = context.model;
    let token = context.token(at);
    let emits_it = |&rule: &LexerRuleId| model.lexer_rules[rule].fate() == Fate::Emit(token.kind);
    let mode = model.modes.iter().find(|mode| mode.rules.iter().any(emits_it));
    if let Some(mode) = mode.or(model.modes.first())
        && let Some(spaced) = SpacedToken::find(context, &mode.rules, token.range().start)
    {
        return spaced.explain(context, finding);
    }
    if let Some(lost) = model.modes.iter().find_map(|it| LostMatch::find(context, it, at, expected))
    {
        finding = lost.explain(model, finding);
    } else if let Some(rule) = never_emitted(model, expected) {
        finding = finding.note(format!("the lexer never hands `{}` to the parser", rule.name));
    }
    explain_hiding_action(context, at, finding)
}

/// An expected token that lost its text to another rule.
struct LostMatch<'a> {
    winner: &'a Rule,
    winner_text: &'a str,
    loser: &'a Rule,
    loser_text: &'a str,
}

impl<'a> LostMatch<'a> {
    fn find(
        context: &ParseContext<'a>,
        mode: &Mode,
        at: usize,
        expected: &TokenSet,
    ) -> Option<Self> {
        let token = context.token(at);
        if token.kind == TokenType::EOF {
            return None;
        }
        let rules = &context.model.lexer_rules;
        let text = &context.input.text[token.range()];
        let matches = context.compiled.lexer.nfa.matches(&mode.rules, text);
        let winner = &rules[matches.iter().find(|found| found.length == text.len())?.rule];
        if winner.fate() != Fate::Emit(token.kind) {
            return None;
        }
        let is_word = |character: char| character.is_alphanumeric() || character == '_';
        let splits_word =
            |end: usize| text[..end].ends_with(is_word) && text[end..].starts_with(is_word);
        let losers = matches.iter().filter(|found| {
            rules[found.rule].visible_token().is_some_and(|kind| expected.contains(kind))
                && found.length > 0
                && !splits_word(found.length)
        });
        // Reversed, so that the first of the longest is chosen.
        let longest = losers.rev().max_by_key(|found| found.length)?;
        let loser = &rules[longest.rule];
        Some(LostMatch { winner, winner_text: text, loser, loser_text: &text[..longest.length] })
    }

    fn explain(&self, model: &Model, finding: Finding) -> Finding {
        let won = self.winner.title(model);
        let lost = self.loser.title(model);
        if self.loser_text == self.winner_text {
            let finding = finding.note(format!(
                "{lost} also matches this text, but {won} comes first, and of equally long \
                 matches the first wins"
            ));
            return explain_import_order(model, self.winner, self.loser, finding);
        }
        let characters = |text: &str| words::count(text.chars().count(), "character");
        finding
            .note(format!(
                "{lost} matches {} here, but {won} matches {}, and length outranks order",
                characters(self.loser_text),
                characters(self.winner_text)
            ))
            .help(format!("narrow {won}, or move it to a lexer mode of its own"))
    }
}

/// The rule of an expected token that never reaches the parser, if only a few are expected.
fn never_emitted<'a>(model: &'a Model, expected: &TokenSet) -> Option<&'a Rule> {
    if expected.len() > 3 {
        return None;
    }
    let rules = &model.lexer_rules;
    let is_emitted = |kind| rules.iter().any(|rule| rule.visible_token() == Some(kind));
    rules
        .iter()
        .find(|rule| rule.token.is_some_and(|kind| expected.contains(kind) && !is_emitted(kind)))
}

/// Says so if the token at this index was meant to be hidden by an action.
fn explain_hiding_action(context: &ParseContext, at: usize, finding: Finding) -> Finding {
    let kind = context.token(at).kind;
    let makers = context.model.lexer_rules.iter().filter(|rule| rule.visible_token() == Some(kind));
    match makers.flat_map(Rule::definitions).find_map(|rule| antlr3::command_action(rule)) {
        Some(old) => finding
            .related(old.action.span, "this is ANTLR 3's way, and did not hide the token")
            .help(format!("write `-> {}` in place of the action", old.command)),
        None => finding,
    }
}
