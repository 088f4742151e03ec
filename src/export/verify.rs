//! Compares an export with its original before it may be written.

use std::path::PathBuf;
use std::sync::Arc;

use crate::export::compare::{
    Comparison, Difference, InputBudget, Pair, Plan, Tested, Witness, compare,
};
use crate::export::g4::Export;
use crate::read::grammar::predicate::{Assumption, PredicateExpr};
use crate::read::grammar::{Model, ParserRuleId};
use crate::run::host::sources;
use crate::run::{Compiled, Parser, Settings};
use crate::source::words::{self, count};
use crate::source::{Error, Finding, Span, code};

const INPUTS: InputBudget = InputBudget { if_proved: 300, if_unproved: 3000 };

/// Gives one line on what was proved and what was tested, or the input on which the two differ.
pub(crate) fn verify(
    original: Parser,
    export: &Export,
    samples: &[PathBuf],
) -> Result<String, Error> {
    let model = &original.compiled.model;
    let settings = shared_settings(&original.compiled);
    let failure = |finding| Error::Grammar(model.sources.attach([finding]));
    let compile = |grammar: &Arc<Model>| match Compiled::new(grammar.clone(), settings.clone()) {
        Ok(compiled) => Ok(Arc::new(compiled)),
        Err(_) => {
            let message = "the export cannot be run";
            Err(failure(Finding::new(&code::CANNOT_EXPORT, model.head_span(), message)))
        }
    };
    let start = exported_start(model, original.start, export)?;
    let old = if model.conventions.needs_conversion {
        Parser::new(compile(model)?, original.start)
    } else {
        original.clone()
    };
    let mut new = Parser::new(compile(&export.model)?, start);
    // ANTLR has no prediction of its own for a grammar that it refuses, so the rules are compared.
    let caveat = if new.is_start_reused() && !old.is_start_reused() {
        new.predict_exactly();
        format!(
            "; but ANTLR can reject valid inputs until `{}` is called from a rule that ends in `EOF`",
            new.start_rule()
        )
    } else {
        String::new()
    };
    let plan = Plan { export: Some(export), samples, inputs: INPUTS, seed: 0 };
    let comparison = compare(Pair { old, new }, &plan)?;
    match comparison.witnesses.first() {
        Some(witness) => Err(failure(describe(witness, model.head_span()))),
        None => Ok(summary(&comparison, samples.len()) + &caveat),
    }
}

/// Settings under which the predicates mean the same in the original and in its export.
fn shared_settings(original: &Compiled) -> Settings {
    let model = &original.model;
    let mut settings = original.settings.clone();
    // The export lies in no folder, and will be compiled with the original's Java.
    let java_files = sources::find(model, &settings.host);
    settings.host.folders = java_files.into_iter().map(|source| source.name.into()).collect();
    if model.conventions.built_in_predicates_only {
        // The original takes as true some predicates that msll evaluates in a `.g4` file.
        let assumed = model
            .predicates
            .iter()
            .filter(|predicate| predicate.meaning.is_none() && !predicate.code.is_empty())
            .map(|predicate| Assumption {
                text: predicate.code.clone(),
                meaning: PredicateExpr::Constant(true),
            });
        settings.assumptions.given.splice(..0, assumed);
    }
    if model.conventions.has_regex_syntax {
        // The predicates that stand for look-arounds are part of the export's meaning.
        settings.assumptions.ignore = false;
    }
    settings
}

/// The rule of the export that stands for the original's start rule.
fn exported_start(
    original: &Model,
    start: ParserRuleId,
    export: &Export,
) -> Result<ParserRuleId, Error> {
    let is_wrapped = start == ParserRuleId::FIRST && export.wrapper.is_some();
    match original.parser_rules.get(start) {
        Some(rule) if !is_wrapped => export.model.parser_rule(export.new_name(&rule.name)),
        _ => Ok(ParserRuleId::FIRST),
    }
}

fn describe(witness: &Witness, span: Span) -> Finding {
    let input = format!("`{}`", words::clip(&witness.text, 300));
    let message = match witness.difference {
        Difference::OnlyOld => {
            format!("the export would reject {input}, which the original accepts")
        }
        Difference::OnlyNew => {
            format!("the export would accept {input}, which the original rejects")
        }
        Difference::Tree => format!("the export would give {input} another tree"),
        Difference::Label => format!("the export would give {input} other labels"),
    };
    let mut finding = Finding::new(&code::CANNOT_EXPORT, span, message);
    for (grammar, tree) in [("original", &witness.trees.old), ("export", &witness.trees.new)] {
        if let Some(tree) = tree {
            finding = finding.note(format!("the {grammar} reads {}", words::clip(tree, 600)));
        }
    }
    if let Some(sample) = &witness.sample {
        finding = finding.note(format!("the input comes from {}", sample.display()));
    }
    finding
}

fn summary(comparison: &Comparison, samples: usize) -> String {
    let has_same_rules = comparison.has_same_trees && comparison.host_change.is_none();
    let proved = match (comparison.has_same_tokens, has_same_rules) {
        (true, true) => "proved the same tokens and the same rules",
        (true, false) => "proved the same tokens, but only tested the rules",
        (false, true) => "proved the same rules, but only tested the tokens",
        (false, false) => "only tested the tokens and the rules",
    };
    let Tested { valid, invalid } = comparison.tested;
    let advice = if valid + samples == 0 {
        "; no valid input was found, so give some with --samples"
    } else {
        ""
    };
    let samples =
        if samples > 0 { format!("{} and ", count(samples, "sample")) } else { String::new() };
    format!(
        "verified: no error for ANTLR; {proved}; same results on {samples}{} ({valid} valid, \
         {invalid} invalid){advice}",
        count(valid + invalid, "generated input")
    )
}
