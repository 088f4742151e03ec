//! The lookahead DFA, built on demand, which records how predictions went.
//!
//! A decision's row holds, for each token, the one branch that fits or the DFA state at which a
//! fork starts. Each DFA state reads the next token, a caller or a predicate, and has an edge for
//! each value seen so far. Only a missing edge runs [`ConfigSet::step`].

use index_vec::{IndexVec, index_vec};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::atn::Atn;
use super::config_set::ConfigSet;
use super::dfa_entry::{DfaStateId, Entry, Label, Winner};
use super::ids::{BranchId, DecisionId, StateId};
use super::limits::{Excess, Limits};
use super::prediction_input::PredictionInput;
use super::question::Question;
use super::stack_graph::StackGraph;
use crate::read::grammar::{TokenType, define_id};

/// Past this the cache is emptied before the next prediction.
const SOFT_CAP_BYTES: usize = 96 << 20;

/// The row that all decisions share until they are first met. It stays unknown.
const BLANK_ROW: u32 = 0;

define_id! {
    /// An index into [`PredictionCache::config_sets`].
    struct ConfigSetId;
}

/// What a DFA state reads to choose its edge.
#[derive(Clone, Copy)]
enum Reads {
    /// The next token, for these configurations, which have `width` stacks.
    Token { configs: ConfigSetId, width: u32 },
    /// Something else that the step over the last token depends on.
    Answer(Question),
}

#[derive(Clone, Copy)]
struct DfaState {
    reads: Reads,
    /// Most states only ever get one edge, so the first is kept here.
    first_label: Label,
    first_target: Entry,
}

/// How a fork went.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fork {
    pub outcome: Outcome,
    /// The index of the last token that it read.
    pub last_token: usize,
    /// How many tokens, callers and predicates it consulted.
    pub steps: usize,
    pub stacks_total: u64,
    pub stacks_peak: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Outcome {
    Won { branch: BranchId, has_merged: bool },
    AllDied,
    Stopped(Excess),
}

pub(super) enum Prediction {
    /// The next token alone decides, for the branch with this target.
    Direct(StateId),
    Forked(Fork),
    /// No branch can take the next token.
    NoViableBranch,
}

pub(crate) struct PredictionCache {
    pub stacks: StackGraph,
    /// Where each decision's row starts in `cells`.
    rows: IndexVec<DecisionId, u32>,
    /// The rows, each with a cell for every token type.
    cells: Vec<Entry>,
    states: IndexVec<DfaStateId, DfaState>,
    /// All edges but each state's first.
    edges: FxHashMap<(DfaStateId, Label), Entry>,
    config_sets: IndexSet<ConfigSet, FxBuildHasher>,
    /// The state that reads the next token for each configuration set.
    token_states: IndexVec<ConfigSetId, DfaStateId>,
    is_full: bool,
}

impl PredictionCache {
    pub fn new(atn: &Atn) -> PredictionCache {
        PredictionCache {
            stacks: StackGraph::default(),
            rows: index_vec![BLANK_ROW; atn.decisions.len()],
            cells: vec![Entry::UNKNOWN; atn.token_count],
            states: IndexVec::new(),
            edges: FxHashMap::default(),
            config_sets: IndexSet::default(),
            token_states: IndexVec::new(),
            is_full: false,
        }
    }

    /// An estimate, with the hash tables' overhead.
    fn bytes(&self) -> usize {
        self.stacks.bytes()
            + self.cells.len() * size_of::<Entry>()
            + self.states.len() * size_of::<DfaState>()
            + self.edges.len() * 24
            + self.config_sets.len() * (size_of::<ConfigSet>() + 32)
    }

    /// Empties the cache if it is over its cap. Every id that it issued then becomes invalid.
    pub fn trim(&mut self, atn: &Atn) {
        if self.bytes() > SOFT_CAP_BYTES {
            *self = PredictionCache::new(atn);
        }
    }

    /// The state to go to, if the token alone is known to decide.
    #[inline]
    pub(super) fn direct(&self, decision: DecisionId, token: TokenType) -> Option<StateId> {
        self.cells[self.cell_index(decision, token)].as_direct()
    }

    pub(super) fn predict(
        &mut self,
        decision: DecisionId,
        input: &PredictionInput,
        limits: &Limits,
    ) -> Prediction {
        if self.is_full {
            self.trim(input.atn);
        }
        let token = input.tokens[input.position].kind;
        let mut entry = self.cells[self.cell_index(decision, token)];
        if entry == Entry::UNKNOWN {
            entry = self.fill_cell(input.atn, decision, token);
        }
        if entry == Entry::DEAD {
            Prediction::NoViableBranch
        } else if let Some(target) = entry.as_direct() {
            Prediction::Direct(target)
        } else {
            Prediction::Forked(self.follow(entry, input, limits))
        }
    }

    #[inline]
    fn cell_index(&self, decision: DecisionId, token: TokenType) -> usize {
        (self.rows[decision] + token.raw()) as usize
    }

    #[cold]
    fn fill_cell(&mut self, atn: &Atn, decision: DecisionId, token: TokenType) -> Entry {
        let start = ConfigSet::start(atn, &mut self.stacks, decision, token);
        let entry = match start.configs[..] {
            [only] => Entry::direct(atn.decision(decision).branches[only.branch].target),
            _ => self.entry_for(start),
        };
        if self.rows[decision] == BLANK_ROW {
            self.rows[decision] = self.cells.len() as u32;
            self.cells.resize(self.cells.len() + atn.token_count, Entry::UNKNOWN);
        }
        let cell = self.cell_index(decision, token);
        self.cells[cell] = entry;
        self.is_full = self.bytes() > SOFT_CAP_BYTES;
        entry
    }

    /// Runs a fork from its first DFA state to its end.
    fn follow(&mut self, mut entry: Entry, input: &PredictionInput, limits: &Limits) -> Fork {
        let mut fork = Fork {
            outcome: Outcome::AllDied,
            last_token: input.position,
            steps: 0,
            stacks_total: 0,
            stacks_peak: 0,
        };
        let mut next_token = input.position;
        // The first state reads a token, and so sets these two.
        let mut last_configs = ConfigSetId::new(0);
        let mut last_width = 0;
        // What earlier forks left in the cache does not count against the limit.
        let mut baseline_bytes = None;
        while let Some(state) = entry.as_dfa_state() {
            fork.steps += 1;
            let label = match self.states[state].reads {
                Reads::Token { configs, width } => {
                    fork.stacks_total += u64::from(width.saturating_sub(last_width));
                    fork.stacks_peak = fork.stacks_peak.max(width);
                    fork.last_token = next_token;
                    last_configs = configs;
                    last_width = width;
                    // The stack that forked counts too.
                    if width >= limits.stacks {
                        return Fork { outcome: Outcome::Stopped(Excess::Stacks), ..fork };
                    }
                    next_token += 1;
                    Label::from(input.tokens[fork.last_token].kind)
                }
                Reads::Answer(question) => Label::from(input.answer(question)),
            };
            entry = self.edge(state, label);
            if entry == Entry::UNKNOWN {
                entry = self.add_step(last_configs, input.tokens[fork.last_token].kind, input);
                let bytes = self.bytes();
                let baseline = *baseline_bytes.get_or_insert(bytes);
                if let Err(excess) = limits.check(bytes - baseline) {
                    return Fork { outcome: Outcome::Stopped(excess), ..fork };
                }
            }
        }
        if let Some(Winner { branch, has_merged }) = entry.as_winner() {
            fork.outcome = Outcome::Won { branch, has_merged };
        }
        fork
    }

    /// Advances a configuration set over `token`, and adds a path to the result: an edge for the
    /// token, and one for each answer that the step needed.
    #[cold]
    fn add_step(&mut self, from: ConfigSetId, token: TokenType, input: &PredictionInput) -> Entry {
        let mut asked = Vec::new();
        let mut ask = |question| {
            let answer = input.answer(question);
            asked.push((question, answer));
            answer
        };
        let configs = &self.config_sets[from.index()];
        let next = configs.step(input.atn, &mut self.stacks, token, &mut ask).next;

        let mut state = self.token_states[from];
        let mut label = Label::from(token);
        for (question, answer) in asked {
            // A step's questions depend only on the answers so far, so a known state asks the same.
            state = match self.edge(state, label).as_dfa_state() {
                Some(known) => known,
                None => {
                    let added = self.add_state(Reads::Answer(question));
                    self.add_edge(state, label, Entry::dfa_state(added));
                    added
                }
            };
            label = Label::from(answer);
        }
        let entry = self.entry_for(next);
        self.add_edge(state, label, entry);
        self.is_full = self.bytes() > SOFT_CAP_BYTES;
        entry
    }

    /// The outcome, if at most one candidate is left, or else the state that reads on.
    fn entry_for(&mut self, set: ConfigSet) -> Entry {
        match set.configs[..] {
            [] => Entry::DEAD,
            [only] => Entry::won(Winner { branch: only.branch, has_merged: set.has_merged }),
            _ => {
                let width = set.width(&self.stacks) as u32;
                let (index, is_new) = self.config_sets.insert_full(set);
                let configs = ConfigSetId::new(index);
                if is_new {
                    let state = self.add_state(Reads::Token { configs, width });
                    self.token_states.push(state);
                }
                Entry::dfa_state(self.token_states[configs])
            }
        }
    }

    #[inline]
    fn edge(&self, from: DfaStateId, label: Label) -> Entry {
        let state = &self.states[from];
        if state.first_label == label {
            state.first_target
        } else {
            self.edges.get(&(from, label)).copied().unwrap_or(Entry::UNKNOWN)
        }
    }

    fn add_edge(&mut self, from: DfaStateId, label: Label, target: Entry) {
        let state = &mut self.states[from];
        if state.first_target == Entry::UNKNOWN {
            state.first_label = label;
            state.first_target = target;
        } else {
            self.edges.insert((from, label), target);
        }
    }

    fn add_state(&mut self, reads: Reads) -> DfaStateId {
        let first_label = Label::default();
        self.states.push(DfaState { reads, first_label, first_target: Entry::UNKNOWN })
    }
}
