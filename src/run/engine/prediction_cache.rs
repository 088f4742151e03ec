//! Remembers how decisions and forks went.
//!
//! A decision's row holds, for each token, the one branch that fits or the start of
//! a fork. A fork is a path of nodes, each of which asks for the next token, a
//! caller or a predicate. Only a missing edge runs [`ConfigSet::step`].

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::atn::{Atn, DecisionId, StateId};
use super::config_set::{ConfigSet, Question};
use super::limits::{Excess, Limits};
use super::prediction_input::PredictionInput;
use super::stack_graph::StackGraph;
use crate::read::grammar::TokenType;

/// Past this the memory is emptied before the next new cell or fork.
const SOFT_CAP_BYTES: usize = 96 << 20;

/// In a row: a state to go to, or one of the tags below. On an edge: only a tag.
type Entry = u32;
const UNKNOWN: Entry = 0;
/// Rows hold a state plus this, so that zeroed memory means unknown.
const DIRECT: Entry = 1;
/// Plus an index into [`PredictionCache::nodes`].
const NODE: Entry = 1 << 30;
/// Plus the winning branch, and [`MERGED`] if a rival was dropped alive.
const WON: Entry = 1 << 31;
const MERGED: Entry = 1 << 30;
const DEAD: Entry = u32::MAX;

#[derive(Clone, Copy)]
enum Asks {
    /// The next token, for the race with this index and this many stacks.
    Token {
        race: u32,
        width: u32,
    },
    Other(Question),
}

#[derive(Clone, Copy)]
struct Node {
    asks: Asks,
    /// Most nodes only ever get one answer, so its edge is kept here.
    first_answer: u32,
    first_entry: Entry,
}

/// How a fork ended.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fork {
    pub outcome: Outcome,
    /// The index of the last token that it read.
    pub last_token: usize,
    /// The tokens, callers and predicates that it consulted.
    pub steps: usize,
    pub stacks_total: u64,
    pub stacks_peak: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Outcome {
    Won { branch: u32, has_merged: bool },
    AllDied,
    Stopped(Excess),
}

pub(super) enum Cell {
    Go(StateId),
    Fork(Fork),
    Empty,
}

pub(crate) struct PredictionCache {
    pub stacks: StackGraph,
    /// By decision. A decision never met has the row at 0, which stays unknown.
    rows: Vec<u32>,
    cells: Vec<Entry>,
    nodes: Vec<Node>,
    edges: FxHashMap<(u32, u32), Entry>,
    races: IndexSet<ConfigSet, FxBuildHasher>,
    /// By race.
    race_nodes: Vec<u32>,
    is_full: bool,
}

impl PredictionCache {
    pub fn new(atn: &Atn) -> PredictionCache {
        PredictionCache {
            stacks: StackGraph::default(),
            rows: vec![0; atn.decisions.len()],
            cells: vec![UNKNOWN; atn.token_count],
            nodes: Vec::new(),
            edges: FxHashMap::default(),
            races: IndexSet::default(),
            race_nodes: Vec::new(),
            is_full: false,
        }
    }

    fn bytes(&self) -> usize {
        let tables =
            size_of_val(&self.cells[..]) + size_of_val(&self.nodes[..]) + self.edges.len() * 24;
        self.stacks.bytes() + tables + self.races.len() * (size_of::<ConfigSet>() + 32)
    }

    /// Empties the memory if it is over its cap. Every id that it issued becomes invalid.
    pub fn trim(&mut self, atn: &Atn) {
        if self.bytes() > SOFT_CAP_BYTES {
            *self = PredictionCache::new(atn);
        }
    }

    /// The state to go to, if the token alone is known to decide.
    #[inline]
    pub(super) fn direct(&self, decision: DecisionId, token: TokenType) -> Option<StateId> {
        let state =
            self.cells[(self.rows[decision as usize] + token) as usize].wrapping_sub(DIRECT);
        (state < NODE - DIRECT).then_some(state)
    }

    pub(super) fn decide(
        &mut self,
        decision: DecisionId,
        prediction_input: &PredictionInput,
        limits: &Limits,
    ) -> Cell {
        let (atn, token) =
            (prediction_input.atn, prediction_input.tokens[prediction_input.position].kind);
        if self.is_full {
            self.trim(atn);
        }
        let entry = match self.cells[(self.rows[decision as usize] + token) as usize] {
            UNKNOWN => self.fill_cell(atn, decision, token),
            known => known,
        };
        match entry {
            DEAD => Cell::Empty,
            NODE.. => Cell::Fork(self.follow(entry, prediction_input, limits)),
            _ => Cell::Go(entry - DIRECT),
        }
    }

    #[cold]
    fn fill_cell(&mut self, atn: &Atn, decision: DecisionId, token: TokenType) -> Entry {
        let race = ConfigSet::start(atn, &mut self.stacks, decision, token);
        let entry = match race.configs[..] {
            [(only, _)] => atn.decision(decision).branches[only as usize].target + DIRECT,
            _ => self.entry_for(race),
        };
        if self.rows[decision as usize] == 0 {
            self.rows[decision as usize] = self.cells.len() as u32;
            self.cells.resize(self.cells.len() + atn.token_count, UNKNOWN);
        }
        self.cells[(self.rows[decision as usize] + token) as usize] = entry;
        self.is_full = self.bytes() > SOFT_CAP_BYTES;
        entry
    }

    #[inline]
    fn edge(&self, node: u32, answer: u32) -> Entry {
        let Node { first_answer, first_entry, .. } = self.nodes[node as usize];
        if first_answer == answer {
            first_entry
        } else {
            self.edges.get(&(node, answer)).copied().unwrap_or(UNKNOWN)
        }
    }

    fn set_edge(&mut self, node: u32, answer: u32, entry: Entry) {
        match &mut self.nodes[node as usize] {
            first if first.first_entry == UNKNOWN => {
                (first.first_answer, first.first_entry) = (answer, entry)
            }
            _ => _ = self.edges.insert((node, answer), entry),
        }
    }

    fn add_node(&mut self, asks: Asks) -> u32 {
        self.nodes.push(Node { asks, first_answer: 0, first_entry: UNKNOWN });
        self.nodes.len() as u32 - 1
    }

    fn entry_for(&mut self, race: ConfigSet) -> Entry {
        match race.configs[..] {
            [] => DEAD,
            [(winner, _)] => WON + winner + if race.has_merged { MERGED } else { 0 },
            _ => {
                let width = race.width(&self.stacks) as u32;
                let (index, is_new) = self.races.insert_full(race);
                if is_new {
                    let node = self.add_node(Asks::Token { race: index as u32, width });
                    self.race_nodes.push(node);
                }
                NODE + self.race_nodes[index]
            }
        }
    }

    /// Runs a fork from its first node to its end.
    fn follow(
        &mut self,
        mut entry: Entry,
        prediction_input: &PredictionInput,
        limits: &Limits,
    ) -> Fork {
        let mut fork = Fork {
            outcome: Outcome::AllDied,
            last_token: prediction_input.position,
            steps: 0,
            stacks_total: 0,
            stacks_peak: 0,
        };
        let (mut next_token, mut current_race, mut last_width) = (prediction_input.position, 0, 0);
        let mut held = None;
        while entry < WON {
            let node = entry - NODE;
            fork.steps += 1;
            let answer = match self.nodes[node as usize].asks {
                Asks::Token { race, width } => {
                    fork.stacks_total += u64::from(width.saturating_sub(last_width));
                    fork.stacks_peak = fork.stacks_peak.max(width);
                    (fork.last_token, current_race, last_width) = (next_token, race, width);
                    // The stack that forked counts too.
                    if width >= limits.stacks {
                        return Fork { outcome: Outcome::Stopped(Excess::Stacks), ..fork };
                    }
                    next_token += 1;
                    prediction_input.tokens[fork.last_token].kind
                }
                Asks::Other(question) => prediction_input.answer(question),
            };
            entry = self.edge(node, answer);
            if entry == UNKNOWN {
                entry = self.learn(
                    current_race,
                    prediction_input.tokens[fork.last_token].kind,
                    prediction_input,
                );
                // What earlier forks left behind does not count.
                if let Err(excess) = limits.check(self.bytes() - *held.get_or_insert(self.bytes()))
                {
                    return Fork { outcome: Outcome::Stopped(excess), ..fork };
                }
            }
        }
        if entry != DEAD {
            fork.outcome =
                Outcome::Won { branch: entry & (MERGED - 1), has_merged: entry & MERGED != 0 };
        }
        fork
    }

    /// Takes one step of a race and records it under the answers that it needed.
    #[cold]
    fn learn(&mut self, race: u32, token: TokenType, prediction_input: &PredictionInput) -> Entry {
        let mut asked = Vec::new();
        let (next, _) = self.races[race as usize].step(
            prediction_input.atn,
            &mut self.stacks,
            token,
            &mut |question| {
                let answer = prediction_input.answer(question);
                asked.push((question, answer));
                answer
            },
        );
        // A step's questions depend only on the answers so far, so known nodes ask the same ones.
        let (mut node, mut answer) = (self.race_nodes[race as usize], token);
        for (question, next_answer) in asked {
            if self.edge(node, answer) == UNKNOWN {
                let added = self.add_node(Asks::Other(question));
                self.set_edge(node, answer, NODE + added);
            }
            (node, answer) = (self.edge(node, answer) - NODE, next_answer);
        }
        let entry = self.entry_for(next);
        self.set_edge(node, answer, entry);
        self.is_full = self.bytes() > SOFT_CAP_BYTES;
        entry
    }
}
