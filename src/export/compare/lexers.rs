//! Runs two lexers on all texts at once, mode by mode.

use index_vec::IndexVec;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::names::Names;
use super::pair::{Pair, Version};
use super::shape::{Detail, Shape, Shaper};
use crate::read::analysis::Graph;
use crate::read::grammar::{
    Command, ExprKind, Fate, LexerRuleId, ModeId, Model, Rule, Side, TokenType,
};
use crate::run::Compiled;
use crate::run::lexer::explore::{Alive, Explorer, Flow, State, walk_texts, winner};

const MAX_STATES: usize = 30_000;
/// Texts that are kept for each pair of rules that take them differently, and in all.
const TEXTS_OF_A_KIND: usize = 8;
const MAX_TEXTS: usize = 200;

/// A text that the two lexers take differently, and the token that each parser gets for it.
pub(super) struct Disputed {
    pub text: String,
    pub tokens: Pair<Option<TokenType>>,
}

pub(super) struct Lexing {
    pub is_same: bool,
    pub texts: Vec<Disputed>,
}

/// For each old lexer rule, the new one that matches the same texts.
type Twins = IndexVec<LexerRuleId, Option<LexerRuleId>>;

/// Also pairs the tokens that differ only in name.
pub(super) fn compare(compiled: Pair<&Compiled>, names: &mut Names) -> Lexing {
    let models = names.models;
    let mut comparer = Comparer::new(names);
    let mut old = Explorer::new(&compiled.old.lexer.nfa);
    let mut new = Explorer::new(&compiled.new.lexer.nfa);
    let mut done = 0;
    while let Some(&ids) = comparer.modes.get_index(done) {
        done += 1;
        let modes = Pair::from_fn(|version| models[version].modes.get(ids[version]));
        let Pair { old: Some(old_mode), new: Some(new_mode) } = modes else {
            comparer.result.is_same = false;
            continue;
        };
        let start = [old.start(&old_mode.rules), new.start(&new_mode.rules)];
        let visit = |[old, new]: &[State; 2], text: &dyn Fn() -> String| {
            comparer.visit(Pair { old, new }, text)
        };
        if walk_texts([&mut old, &mut new], start, Alive::Either, MAX_STATES, visit).is_err() {
            comparer.result.is_same = false;
        }
    }
    comparer.result
}

struct Comparer<'n, 'a> {
    names: &'n mut Names<'a>,
    /// The modes that must be alike. Each pair of rules that enter modes adds to them.
    modes: IndexSet<Pair<ModeId>>,
    /// Only those that also have the same effect.
    twins: Twins,
    is_conditional: Pair<IndexVec<LexerRuleId, bool>>,
    /// How many texts each pair of winners has taken differently.
    dispute_counts: FxHashMap<Pair<Option<LexerRuleId>>, usize>,
    result: Lexing,
}

impl<'n, 'a> Comparer<'n, 'a> {
    fn new(names: &'n mut Names<'a>) -> Self {
        let mut modes = IndexSet::from([Pair { old: ModeId::DEFAULT, new: ModeId::DEFAULT }]);
        if names.exposes_tokens() {
            // Code can enter any mode.
            modes.extend(names.models.old.modes.indices().map(|id| Pair { old: id, new: id }));
        }
        let mut comparer = Comparer {
            modes,
            twins: twins(names),
            is_conditional: names.models.map(conditional_rules),
            dispute_counts: FxHashMap::default(),
            result: Lexing { is_same: true, texts: Vec::new() },
            names,
        };
        for old in comparer.twins.indices() {
            if let Some(new) = comparer.twins[old]
                && !comparer.has_same_effect(Pair { old, new })
            {
                comparer.twins[old] = None;
            }
        }
        comparer
    }

    /// Compares the states of the two automata after one text.
    fn visit(&mut self, states: Pair<&State>, text: &dyn Fn() -> String) -> Flow {
        let alive = states.map(rules_in);
        let twins_alive = alive.old.iter().map(|&rule| self.twins[rule]);
        if twins_alive.eq(alive.new.iter().copied().map(Some)) {
            return Flow::Prune;
        }
        // The walk takes conditions as true and never ends the input, so it proves nothing about
        // such rules.
        for version in Version::BOTH {
            if alive[version].iter().any(|&rule| self.is_conditional[version][rule]) {
                self.result.is_same = false;
            }
        }
        let winners = states.map(|state| winner(state));
        let agree = match winners {
            Pair { old: Some(old), new: Some(new) } => self.has_same_effect(Pair { old, new }),
            _ => winners.both(Option::is_none),
        };
        if !agree {
            self.add_dispute(winners, text);
        }
        if self.result.texts.len() < MAX_TEXTS { Flow::Extend } else { Flow::Stop }
    }

    fn add_dispute(&mut self, winners: Pair<Option<LexerRuleId>>, text: &dyn Fn() -> String) {
        self.result.is_same = false;
        let count = self.dispute_counts.entry(winners).or_insert(0);
        *count += 1;
        if *count <= TEXTS_OF_A_KIND {
            let models = self.names.models;
            let tokens = Pair::from_fn(|version| {
                models[version].lexer_rules[winners[version]?].visible_token()
            });
            self.result.texts.push(Disputed { text: text(), tokens });
        }
    }

    /// Whether the parser cannot tell the two apart, provided that the modes which they enter are
    /// alike.
    fn has_same_effect(&mut self, ids: Pair<LexerRuleId>) -> bool {
        let models = self.names.models;
        let rules = Pair::from_fn(|version| &models[version].lexer_rules[ids[version]]);
        (!self.names.exposes_tokens() || self.is_alike_to_code(rules))
            && self.changes_modes_alike(rules)
            && self.is_alike_to_parser(rules)
    }

    /// Code can read hidden tokens too.
    fn is_alike_to_code(&mut self, rules: Pair<&Rule>) -> bool {
        if !rules.map(|rule| rule.channel().unwrap_or(0)).is_same() {
            return false;
        }
        match rules.map(Rule::fate) {
            Pair { old: Fate::Emit(old), new: Fate::Emit(new) } => self.names.pair(old, new),
            fates => fates.is_same(),
        }
    }

    fn changes_modes_alike(&mut self, rules: Pair<&Rule>) -> bool {
        let changes = rules.map(|rule| {
            rule.commands.iter().copied().filter(Command::changes_mode).collect::<Vec<_>>()
        });
        if changes.old.len() != changes.new.len() {
            return false;
        }
        for commands in changes.old.into_iter().zip(changes.new) {
            match commands {
                (Command::Mode(old), Command::Mode(new))
                | (Command::PushMode(old), Command::PushMode(new)) => {
                    self.modes.insert(Pair { old, new });
                }
                (Command::PopMode, Command::PopMode) => {}
                _ => return false,
            }
        }
        true
    }

    fn is_alike_to_parser(&mut self, rules: Pair<&Rule>) -> bool {
        let has_same_channel = rules.map(Rule::channel).is_same();
        let is_more = rules.map(|rule| rule.fate() == Fate::More);
        match rules.map(Rule::visible_token) {
            Pair { old: Some(old), new: Some(new) } => {
                self.names.pair(old, new) && has_same_channel
            }
            _ if is_more.old && is_more.new => has_same_channel,
            tokens => tokens.both(Option::is_none) && !is_more.old && !is_more.new,
        }
    }
}

/// For each rule, whether more than the token's text can decide what it does.
fn conditional_rules(model: &Model) -> IndexVec<LexerRuleId, bool> {
    Graph::of_calls(&model.lexer_rules).reaching(&model.lexer_rules, |expr| {
        matches!(
            expr.kind,
            ExprKind::Predicate(_) | ExprKind::Look(_) | ExprKind::Eof | ExprKind::Action(_)
        )
    })
}

fn rules_in(state: &State) -> Vec<LexerRuleId> {
    let mut rules: Vec<LexerRuleId> = state.iter().map(|thread| thread.rule()).collect();
    rules.dedup();
    rules
}

/// Pairs the rules that are written alike down to their fragments.
fn twins(names: &Names) -> Twins {
    let Pair { old, new } = names.models;
    let shapers = Shaper::both(names, Side::Lexer, Detail::Trees);
    let by_title: FxHashMap<String, LexerRuleId> =
        new.lexer_rules.iter_enumerated().map(|(id, rule)| (rule.title(new), id)).collect();
    let shape = |shaper: &Shaper, rule: &Rule| Shape::choice(shaper.alternatives(rule).into_iter());
    let twin = |rule: &Rule| {
        let id = *by_title.get(&rule.title(old))?;
        (shape(&shapers.old, rule) == shape(&shapers.new, &new.lexer_rules[id])).then_some(id)
    };
    let mut twins: Twins = old.lexer_rules.iter().map(twin).collect();
    let changed = twins.indices().filter(|&id| twins[id].is_none());
    let uses_changed = Graph::of_calls(&old.lexer_rules).reversed().reachable(changed);
    for id in twins.indices().filter(|&id| uses_changed[id]) {
        twins[id] = None;
    }
    twins
}
