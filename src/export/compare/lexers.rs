//! Runs two lexers on all texts at once, mode by mode.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::names::Names;
use super::shape::{Detail, Shape, Shaper};
use crate::read::analysis::Graph;
use crate::read::grammar::{Command, ExprKind, Fate, Rule, RuleId, Side, TokenType};
use crate::run::Compiled;
use crate::run::lexer::explore::{Alive, Explorer, Flow, State, walk_texts, winner};

const MAX_STATES: usize = 30_000;
/// Texts that are kept for each pair of rules that take them differently, and in all.
const TEXTS_OF_A_KIND: usize = 8;
const MAX_TEXTS: usize = 200;

/// A text that the two lexers take differently, and the token that each parser gets for it.
pub(super) struct Disputed {
    pub text: String,
    pub tokens: [Option<TokenType>; 2],
}

pub(super) struct Lexing {
    pub is_same: bool,
    pub texts: Vec<Disputed>,
}

/// Also pairs the tokens that differ only in name.
pub(super) fn compare(compiled: [&Compiled; 2], names: &mut Names) -> Lexing {
    let models = names.models;
    let (twins, mut modes) = (twins(names), IndexSet::from([[0, 0]]));
    if names.exposes_tokens() {
        // Code can enter any mode.
        modes.extend((0..models[0].modes.len()).map(|mode| [mode, mode]));
    }
    let is_conditional = models.map(|model| {
        Graph::of_calls(&model.lexer_rules).reaching(&model.lexer_rules, |expr| {
            matches!(
                expr.kind,
                ExprKind::Predicate(_) | ExprKind::Look(_) | ExprKind::Eof | ExprKind::Action
            )
        })
    });
    let mut agree = |rules: [RuleId; 2], modes: &mut IndexSet<[usize; 2]>| {
        has_same_effect([0, 1].map(|side| &models[side].lexer_rules[rules[side]]), names, modes)
    };
    let twins: Vec<Option<RuleId>> = twins
        .into_iter()
        .enumerate()
        .map(|(old, new)| new.filter(|&new| agree([old, new], &mut modes)))
        .collect();
    let (mut lexing, mut counts, mut done) =
        (Lexing { is_same: true, texts: Vec::new() }, FxHashMap::default(), 0);
    let [mut old, mut new] = compiled.map(|compiled| Explorer::new(&compiled.lexer.nfa));
    while let Some(&pair) = modes.get_index(done) {
        done += 1;
        let [Some(first), Some(second)] = [0, 1].map(|side| models[side].modes.get(pair[side]))
        else {
            lexing.is_same = false;
            continue;
        };
        let start = [old.start(&first.rules), new.start(&second.rules)];
        let walk =
            walk_texts([&mut old, &mut new], start, Alive::Either, MAX_STATES, |states, text| {
                let alive = states.each_ref().map(rules_in);
                if alive[0].iter().map(|&rule| twins[rule]).eq(alive[1].iter().copied().map(Some)) {
                    return Flow::Prune;
                }
                let winners = states.each_ref().map(|state| winner(state));
                // The walk takes conditions as true and never ends the input, so it proves nothing
                // about such rules.
                lexing.is_same &= [0, 1]
                    .iter()
                    .all(|&side| alive[side].iter().all(|&rule| !is_conditional[side][rule]));
                if winners != [None; 2]
                    && !matches!(winners, [Some(old), Some(new)] if agree([old, new], &mut modes))
                {
                    let count = counts.entry(winners).or_insert(0);
                    (lexing.is_same, *count) = (false, *count + 1);
                    let tokens =
                        [0, 1].map(|side| models[side].lexer_rules[winners[side]?].visible_token());
                    lexing.texts.extend(
                        (*count <= TEXTS_OF_A_KIND).then(|| Disputed { text: text(), tokens }),
                    );
                }
                if lexing.texts.len() < MAX_TEXTS { Flow::Extend } else { Flow::Stop }
            });
        lexing.is_same &= walk.is_ok();
    }
    lexing
}

fn rules_in(state: &State) -> Vec<RuleId> {
    let mut rules: Vec<RuleId> = state.iter().map(|thread| thread.rule()).collect();
    rules.dedup();
    rules
}

/// For each old lexer rule, a new one that is written alike down to its fragments.
fn twins(names: &Names) -> Vec<Option<RuleId>> {
    let ([old, new], shapers) = (names.models, Shaper::both(names, Side::Lexer, Detail::Trees));
    let by_title: FxHashMap<String, RuleId> =
        new.lexer_rules.iter().map(|rule| rule.title(new)).zip(0..).collect();
    let shape =
        |side: usize, rule: &Rule| Shape::choice(shapers[side].alternatives(rule).into_iter());
    let twin = |rule: &Rule| {
        by_title
            .get(&rule.title(old))
            .copied()
            .filter(|&id| shape(0, rule) == shape(1, &new.lexer_rules[id]))
    };
    let twins: Vec<_> = old.lexer_rules.iter().map(twin).collect();
    let is_changed = Graph::of_calls(&old.lexer_rules)
        .reversed()
        .reachable((0..twins.len()).filter(|&id| twins[id].is_none()));
    twins
        .into_iter()
        .zip(is_changed)
        .map(|(twin, is_changed)| twin.filter(|_| !is_changed))
        .collect()
}

/// Whether the parser cannot tell the two apart, provided that the modes which they enter are
/// alike.
fn has_same_effect(rules: [&Rule; 2], names: &mut Names, modes: &mut IndexSet<[usize; 2]>) -> bool {
    let changes = rules.map(|rule| {
        rule.commands.iter().copied().filter(Command::changes_mode).collect::<Vec<_>>()
    });
    let is_alike = |pair: (&Command, &Command)| match pair {
        (Command::Mode(old), Command::Mode(new))
        | (Command::PushMode(old), Command::PushMode(new)) => {
            modes.insert([*old, *new]);
            true
        }
        (old, new) => old == new,
    };
    // Code can read hidden tokens too.
    let is_alike_to_code = !names.exposes_tokens()
        || (rules[0].channel().unwrap_or(0) == rules[1].channel().unwrap_or(0)
            && match rules.map(Rule::fate) {
                [Fate::Emit(old), Fate::Emit(new)] => names.pair(old, new),
                [old, new] => old == new,
            });
    is_alike_to_code
        && changes[0].len() == changes[1].len()
        && changes[0].iter().zip(&changes[1]).all(is_alike)
        && match (rules.map(Rule::visible_token), rules.map(Rule::fate)) {
            ([Some(old), Some(new)], _) => {
                names.pair(old, new) && rules[0].channel() == rules[1].channel()
            }
            (_, [Fate::More, Fate::More]) => rules[0].channel() == rules[1].channel(),
            (tokens, fates) => tokens == [None; 2] && !fates.contains(&Fate::More),
        }
}
