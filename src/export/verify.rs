//! Holds an export against its original before anyone may write it.

use std::path::PathBuf;
use std::sync::Arc;

use crate::export::compare::{Comparison, Difference, Plan, Witness, compare};
use crate::export::g4::Export;
use crate::read::grammar::predicate::PredicateExpr;
use crate::run::{Compiled, Parser};
use crate::source::words::{self, count};
use crate::source::{Error, Finding, code};

/// Inputs to generate where the proof succeeds, and where it does not.
const INPUTS: [usize; 2] = [300, 3000];

/// Gives one line on what was proved and what was tested, or the input on which the two differ.
pub(crate) fn verify(
    original: Parser,
    export: &Export,
    samples: &[PathBuf],
) -> Result<String, Error> {
    let (model, mut settings) =
        (original.compiled.model.clone(), original.compiled.settings.clone());
    // The dialect takes as true some predicates that msll evaluates in a `.g4` file.
    let assumed = model
        .predicates
        .iter()
        .filter(|own| model.is_dialect && own.test.is_none() && !own.code.is_empty());
    settings
        .assumptions
        .given
        .splice(..0, assumed.map(|own| (own.code.clone(), PredicateExpr::Constant(true))));
    // The predicates that stand for look-arounds are part of the export's meaning.
    settings.assumptions.ignore &= !model.is_dialect;
    let failure = |finding| Error::Grammar(model.sources.attach([finding]));
    let ready = |model| {
        Compiled::new(model, settings.clone()).map(Arc::new).map_err(|_| {
            failure(Finding::new(
                &code::CANNOT_EXPORT,
                original.compiled.model.head_span(),
                "the export cannot be run",
            ))
        })
    };
    let start = match (&export.wrapper, model.parser_rules.get(original.start)) {
        (wrapper, Some(rule)) if original.start > 0 || wrapper.is_none() => {
            export.model.parser_rule(export.new_name(&rule.name))?
        }
        _ => 0,
    };
    let before = match model.is_dialect {
        true => Parser::new(ready(model.clone())?, original.start),
        false => original.clone(),
    };
    let parsers = [before, Parser::new(ready(export.model.clone())?, start)];
    let comparison =
        compare(parsers, &Plan { export: Some(export), samples, inputs: INPUTS, seed: 0 })?;
    match comparison.witnesses.first() {
        Some(witness) => Err(failure(describe(
            witness,
            Finding::new(&code::CANNOT_EXPORT, model.head_span(), ""),
        ))),
        None => Ok(summary(&comparison, samples.len())),
    }
}

fn describe(witness: &Witness, finding: Finding) -> Finding {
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
    let trees = ["original", "export"].iter().zip(&witness.trees).filter_map(|(side, tree)| {
        Some(format!("the {side} reads {}", words::clip(tree.as_ref()?, 600)))
    });
    let origin =
        witness.sample.iter().map(|sample| format!("the input comes from {}", sample.display()));
    trees.chain(origin).fold(Finding { message, ..finding }, Finding::note)
}

fn summary(comparison: &Comparison, samples: usize) -> String {
    let has_same_rules = comparison.has_same_trees && comparison.host_change.is_none();
    let proved = match (comparison.has_same_tokens, has_same_rules) {
        (true, true) => "proved the same tokens and the same rules",
        (true, false) => "proved the same tokens, but only tested the rules",
        (false, true) => "proved the same rules, but only tested the tokens",
        (false, false) => "only tested the tokens and the rules",
    };
    let [invalid, valid] = comparison.tested;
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
