//! `--samples`: runs files and folders of inputs for `check` and `export`.

use std::collections::BTreeSet;
use std::path::PathBuf;

use indexmap::IndexMap;

use crate::parallel::map_in_order;
use crate::run::example::{Sentences, Texts};
use crate::run::{Ambiguity, Coverage, Scope};
use crate::source::{Finding, Span, code, words};
use crate::{Diagnostic, Error, Parser, tools::inputs};

#[derive(Default)]
pub(super) struct Tally {
    pub total: usize,
    pub passed: usize,
    /// The inputs' errors, then their ambiguities, one for each decision.
    pub diagnostics: Vec<Diagnostic>,
    /// The alternatives that the samples take, and all of them.
    pub coverage: Option<(usize, usize)>,
}

pub(super) fn find(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    let mut files = Vec::new();
    for path in paths {
        match inputs::under(path)? {
            found if found.is_empty() => {
                return Err(Error::Usage(format!("there are no samples in {}", path.display())));
            }
            found => files.extend(found),
        }
    }
    Ok(files)
}

pub(super) fn run(parser: &Parser, files: &[PathBuf], jobs: usize) -> Result<Tally, Error> {
    let (mut tally, mut failure) = (Tally { total: files.len(), ..Tally::default() }, None);
    // The shortest example of each decision, and the number of inputs in which it is ambiguous.
    let mut ambiguous: IndexMap<Span, (Ambiguity, usize)> = IndexMap::new();
    let mut assumed = BTreeSet::new();
    let work = |parser: &mut Parser, file: &PathBuf| {
        let parse = parser.parse_file(file)?;
        Ok((inputs::judge(&parse)?, parser.ambiguities(&parse, Scope::FirstOfEach)))
    };
    map_in_order(
        files,
        jobs,
        || parser.clone(),
        work,
        |_, result| match result {
            Err(error) => _ = failure.get_or_insert(error),
            Ok((diagnostics, ambiguities)) => {
                tally.passed += usize::from(!diagnostics.iter().any(Diagnostic::is_error));
                // A note on the grammar is the same for every sample.
                let is_new = |found: &Diagnostic| {
                    found.finding.code != &code::ASSUMED_PREDICATE
                        || assumed.insert(found.finding.span)
                };
                tally.diagnostics.extend(diagnostics.into_iter().filter(is_new));
                for mut new in ambiguities {
                    let Some((kept, inputs)) = ambiguous.get_mut(&new.decision) else {
                        ambiguous.insert(new.decision, (new, 1));
                        continue;
                    };
                    if new.readings[0].len() < kept.readings[0].len() {
                        std::mem::swap(kept, &mut new);
                    }
                    (kept.count, *inputs) = (kept.count + new.count, *inputs + 1);
                }
            }
        },
    );
    tally.diagnostics.extend(ambiguous.into_values().map(
        |(Ambiguity { mut diagnostic, count, .. }, inputs)| {
            if count > 1 {
                diagnostic.finding = diagnostic.finding.note(format!(
                    "this decision is ambiguous {count} times in {}",
                    words::count(inputs, "sample")
                ));
            }
            diagnostic
        },
    ));
    failure.map_or(Ok(tally), Err)
}

/// Adds a note for each alternative that no accepted sample takes, with a sentence that does.
pub(super) fn add_coverage(
    parser: &mut Parser,
    files: &[PathBuf],
    tally: &mut Tally,
) -> Result<(), Error> {
    let compiled = parser.compiled.clone();
    let (model, mut coverage) = (&compiled.model, Coverage::new(&compiled, parser.start));
    for file in files {
        coverage.add_if(&parser.parse_file(file)?, None);
    }
    let ((missed, all), texts) = (coverage.missed(), Texts::of_lexer(model));
    let mut source = Sentences::new(&compiled, &texts, parser.start, 0);
    tally.coverage = Some((all - missed.len(), all));
    tally.diagnostics.extend(model.sources.attach(missed.iter().map(|goal| {
        let example = match source.reaching(goal, 0, parser, &mut coverage) {
            Some(text) => format!("`{}` does", words::clip(&text, 200)),
            None => "no input was found that does".to_owned(),
        };
        Finding::new(
            &code::UNCOVERED,
            goal.span,
            format!(
                "no sample takes this alternative of `{}`; {example}",
                model.parser_rules[goal.rule].name
            ),
        )
    })));
    Ok(())
}
