//! Whether two grammars accept the same inputs and give them the same trees and labels.
//!
//! A proof is tried on the token automata and on the rules. Where it fails, the parts that differ
//! direct a search for a witness, which counts only once both engines have run it.

mod candidates;
mod changes;
mod code;
mod host;
mod java_files;
mod judge;
mod labels;
mod lexers;
mod names;
mod pair;
mod parsers;
mod regular;
mod search;
mod shape;
mod written;

use std::collections::BTreeSet;
use std::path::PathBuf;

pub(crate) use changes::{Change, changes};
pub(crate) use host::HostChange;
pub(crate) use java_files::java_changes;
pub(crate) use judge::Difference;
pub(crate) use pair::Pair;
pub(crate) use search::{Tested, Witness};

use crate::check::marked_entries;
use crate::export::g4::Export;
use crate::read::analysis::{Graph, ways_in};
use crate::read::grammar::ParserRuleId;
use crate::run::Parser;
use crate::source::Error;
use candidates::Leads;
use names::Names;
use search::Search;
use shape::Detail;

pub(crate) struct Plan<'a> {
    /// The export that the new grammar is, if it is one. Its renames, its labels and the nodes that
    /// it loses are expected.
    pub export: Option<&'a Export>,
    pub samples: &'a [PathBuf],
    pub inputs: InputBudget,
    pub seed: u64,
}

/// How many inputs to generate at most.
#[derive(Clone, Copy)]
pub(crate) struct InputBudget {
    pub if_proved: usize,
    pub if_unproved: usize,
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
    pub tested: Tested,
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
        self.tested.valid += other.tested.valid;
        self.tested.invalid += other.tested.invalid;
    }
}

/// The other rules that users call and both grammars have: those marked as entries, and those
/// with `EOF` that no other rule uses.
pub(crate) fn further_starts(parsers: &Pair<Parser>) -> Vec<Pair<ParserRuleId>> {
    let Pair { old, new } = parsers.as_ref().map(|parser| &*parser.compiled.model);
    let callers = Graph::of_calls(&old.parser_rules).reversed();
    let entries: BTreeSet<ParserRuleId> =
        marked_entries(old).chain(ways_in(&old.parser_rules, &callers)).collect();
    entries
        .into_iter()
        .filter(|&id| id != parsers.old.start)
        .filter_map(|id| {
            Some(Pair { old: id, new: new.parser_rule(&old.parser_rules[id].name).ok()? })
        })
        .collect()
}

pub(crate) fn compare(parsers: Pair<Parser>, plan: &Plan) -> Result<Comparison, Error> {
    let shared = parsers.as_ref().map(|parser| parser.compiled.clone());
    let compiled = shared.as_ref().map(|compiled| &**compiled);
    let starts = parsers.as_ref().map(|parser| parser.start);
    let mut names = Names::new(compiled.map(|compiled| &compiled.model), plan.export);
    names.find_wrappers(starts);

    let lexing = lexers::compare(compiled, &mut names);
    let mut parsing = parsers::compare(compiled, starts, &names, Detail::Trees);
    let mut has_same_labels = true;
    if names.compares_labels() {
        let labelled = parsers::compare(compiled, starts, &names, Detail::Labels);
        has_same_labels = labelled.has_same_trees;
        parsing.changed.old.extend(labelled.changed.old);
        parsing.changed.new.extend(labelled.changed.new);
    }
    let mut host_change = host::compare(&names, starts.old);
    if host_change.is_none() && !java_changes(compiled).is_empty() {
        host_change = Some(HostChange::Sources);
    }
    let is_proved =
        lexing.is_same && parsing.has_same_trees && has_same_labels && host_change.is_none();

    let mut search = Search::new(parsers, compiled, &names);
    for sample in plan.samples {
        search.try_file(sample)?;
    }
    let leads = Leads { disputed: &lexing.texts, changed: &parsing.changed };
    let budget = if is_proved { plan.inputs.if_proved } else { plan.inputs.if_unproved };
    let tested = search.try_generated(leads, budget, plan.seed);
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
