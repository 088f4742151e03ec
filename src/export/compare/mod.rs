//! Whether two grammars accept the same inputs and give them the same trees and labels.
//!
//! A proof is tried on the token automata and on the rules. Where it fails, the parts that differ
//! direct a search for a witness, which counts only once both engines have run it.

mod changes;
mod code;
mod host;
mod labels;
mod lexers;
mod names;
mod parsers;
mod regular;
mod search;
mod shape;
mod written;

use std::collections::BTreeSet;
use std::path::PathBuf;

pub(crate) use changes::{Change, changes};
pub(crate) use host::HostChange;
pub(crate) use search::{Difference, Witness};

use crate::check::marked_entries;
use crate::read::analysis::{Graph, ways_in};
use crate::read::grammar::RuleId;
use crate::run::Parser;
use crate::source::Error;
use shape::Detail;

pub(crate) struct Plan<'a> {
    /// The export that the new grammar is, if it is one. Its renames, its labels and the nodes that
    /// it loses are expected.
    pub export: Option<&'a crate::export::g4::Export>,
    pub samples: &'a [PathBuf],
    /// How many inputs to generate if the proof succeeds, and if it fails.
    pub inputs: [usize; 2],
    pub seed: u64,
}

pub(crate) struct Comparison {
    /// Both lexers cut every text into the same tokens.
    pub has_same_tokens: bool,
    /// Given that, both parsers accept the same inputs.
    pub has_same_language: bool,
    pub has_same_trees: bool,
    pub has_same_labels: bool,
    /// If there is one, the proofs above do not hold for the generated code.
    pub host_change: Option<HostChange>,
    /// The shortest found of each kind.
    pub witnesses: Vec<Witness>,
    /// The generated inputs that the old grammar rejects, and those that it accepts.
    pub tested: [usize; 2],
}

impl Comparison {
    pub fn is_proved(&self) -> bool {
        self.has_same_tokens
            && self.has_same_trees
            && self.has_same_labels
            && self.host_change.is_none()
            && self.witnesses.is_empty()
    }

    /// Takes in the comparison from a further start rule.
    pub fn join(&mut self, other: Comparison) {
        self.has_same_tokens &= other.has_same_tokens;
        self.has_same_language &= other.has_same_language;
        self.has_same_trees &= other.has_same_trees;
        self.has_same_labels &= other.has_same_labels;
        self.host_change = self.host_change.or(other.host_change);
        self.witnesses.extend(other.witnesses);
        self.tested = [0, 1].map(|side| self.tested[side] + other.tested[side]);
    }
}

/// The other rules that users call and both grammars have: those marked as entries, and those
/// with `EOF` that no other rule uses.
pub(crate) fn further_starts(parsers: &[Parser; 2]) -> Vec<[RuleId; 2]> {
    let [old, new] = parsers.each_ref().map(|parser| &*parser.compiled.model);
    let callers = Graph::of_calls(&old.parser_rules).reversed();
    let entries: BTreeSet<RuleId> =
        marked_entries(old).chain(ways_in(&old.parser_rules, &callers)).collect();
    entries
        .into_iter()
        .filter(|&id| id != parsers[0].start)
        .filter_map(|id| Some([id, new.parser_rule(&old.parser_rules[id].name).ok()?]))
        .collect()
}

/// The old grammar comes first.
pub(crate) fn compare(parsers: [Parser; 2], plan: &Plan) -> Result<Comparison, Error> {
    let compiled = parsers.each_ref().map(|parser| parser.compiled.clone());
    let (compiled, starts) = (
        compiled.each_ref().map(|compiled| &**compiled),
        parsers.each_ref().map(|parser| parser.start),
    );
    let mut names =
        names::Names::new(compiled.map(|compiled| &compiled.model), starts, plan.export);
    let lexing = lexers::compare(compiled, &mut names);
    let mut parsing = parsers::compare(compiled, starts, &names, Detail::Trees);
    let mut has_same_labels = true;
    if names.compares_labels() {
        let labelled = parsers::compare(compiled, starts, &names, Detail::Labels);
        has_same_labels = labelled.has_same_trees;
        for (changed, relabelled) in parsing.changed.iter_mut().zip(labelled.changed) {
            changed.extend(relabelled);
        }
    }
    let host_change = host::compare(&names, starts[0]);
    let mut search = search::Search::new(parsers, compiled, &names);
    plan.samples.iter().try_for_each(|sample| search.try_file(sample))?;
    let is_proved =
        lexing.is_same && parsing.has_same_trees && has_same_labels && host_change.is_none();
    let tested = search.run(
        compiled,
        &lexing.texts,
        &parsing.changed,
        plan.inputs[usize::from(!is_proved)],
        plan.seed,
    );
    Ok(Comparison {
        has_same_tokens: lexing.is_same,
        has_same_language: parsing.has_same_language,
        has_same_trees: parsing.has_same_trees,
        has_same_labels,
        host_change,
        witnesses: search.witnesses(),
        tested,
    })
}
