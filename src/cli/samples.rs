//! `--samples`: runs files and folders of inputs for `check` and `export`.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use indexmap::map::Entry;

use super::notes::GivenNotes;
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
    pub coverage: Option<Covered>,
}

/// How many of the grammar's alternatives the samples take.
#[derive(Clone, Copy)]
pub(super) struct Covered {
    pub taken: usize,
    pub total: usize,
}

/// One decision's ambiguities in all samples.
struct AmbiguousDecision {
    shortest: Ambiguity,
    times: usize,
    samples: usize,
}

/// Gathers the samples' results, leaving out what repeats.
#[derive(Default)]
struct Collector {
    tally: Tally,
    ambiguous: IndexMap<Span, AmbiguousDecision>,
    notes: GivenNotes,
}

struct SampleResult {
    diagnostics: Vec<Diagnostic>,
    ambiguities: Vec<Ambiguity>,
}

pub(super) fn find(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    let mut files = Vec::new();
    for path in paths {
        let found = inputs::under(path)?;
        if found.is_empty() {
            return Err(Error::Usage(format!("there are no samples in {}", path.display())));
        }
        files.extend(found);
    }
    Ok(files)
}

pub(super) fn run(parser: &Parser, files: &[PathBuf], jobs: usize) -> Result<Tally, Error> {
    let mut collector = Collector::default();
    let mut first_error = None;
    map_in_order(
        files,
        jobs,
        || parser.clone(),
        |parser, file| run_sample(parser, file),
        |_, result| match result {
            Ok(result) => collector.add(result),
            Err(error) => {
                first_error.get_or_insert(error);
            }
        },
    );
    match first_error {
        Some(error) => Err(error),
        None => Ok(collector.finish()),
    }
}

fn run_sample(parser: &mut Parser, file: &Path) -> Result<SampleResult, Error> {
    let parse = parser.parse_file(file)?;
    Ok(SampleResult {
        diagnostics: inputs::judge(&parse)?,
        ambiguities: parser.ambiguities(&parse, Scope::FirstOfEach),
    })
}

impl Collector {
    fn add(&mut self, result: SampleResult) {
        self.tally.total += 1;
        if !result.diagnostics.iter().any(Diagnostic::is_error) {
            self.tally.passed += 1;
        }
        for diagnostic in result.diagnostics {
            if self.notes.admits(&diagnostic) {
                self.tally.diagnostics.push(diagnostic);
            }
        }
        for ambiguity in result.ambiguities {
            self.add_ambiguity(ambiguity);
        }
    }

    fn add_ambiguity(&mut self, ambiguity: Ambiguity) {
        match self.ambiguous.entry(ambiguity.decision) {
            Entry::Vacant(entry) => {
                entry.insert(AmbiguousDecision {
                    times: ambiguity.count,
                    samples: 1,
                    shortest: ambiguity,
                });
            }
            Entry::Occupied(entry) => {
                let decision = entry.into_mut();
                decision.times += ambiguity.count;
                decision.samples += 1;
                if ambiguity.readings[0].len() < decision.shortest.readings[0].len() {
                    decision.shortest = ambiguity;
                }
            }
        }
    }

    fn finish(mut self) -> Tally {
        for AmbiguousDecision { shortest, times, samples } in self.ambiguous.into_values() {
            let mut diagnostic = shortest.diagnostic;
            if times > 1 {
                let samples = words::count(samples, "sample");
                let note = format!("this decision is ambiguous {times} times in {samples}");
                diagnostic.finding = diagnostic.finding.note(note);
            }
            self.tally.diagnostics.push(diagnostic);
        }
        self.tally
    }
}

/// Adds a note for each alternative that no accepted sample takes, with a sentence that does.
pub(super) fn add_coverage(
    parser: &mut Parser,
    files: &[PathBuf],
    tally: &mut Tally,
) -> Result<(), Error> {
    let compiled = parser.compiled.clone();
    let model = &compiled.model;
    let mut coverage = Coverage::new(&compiled, parser.start);
    for file in files {
        coverage.add(&parser.parse_file(file)?);
    }
    let missed = coverage.missed();
    tally.coverage =
        Some(Covered { taken: missed.total - missed.goals.len(), total: missed.total });

    let texts = Texts::of_lexer(model);
    let mut sentences = Sentences::new(&compiled, &texts, parser, 0);
    let mut notes = Vec::new();
    for goal in &missed.goals {
        let example = sentences.reaching(goal, 0, parser, &mut coverage);
        notes.push(uncovered(goal.span, &model.parser_rules[goal.rule].name, example.as_deref()));
    }
    tally.diagnostics.extend(model.sources.attach(notes));
    Ok(())
}

fn uncovered(alternative: Span, rule: &str, example: Option<&str>) -> Finding {
    let example = match example {
        Some(text) => format!("`{}` does", words::clip(text, 200)),
        None => "no input was found that does".to_owned(),
    };
    let message = format!("no sample takes this alternative of `{rule}`; {example}");
    Finding::new(&code::UNCOVERED, alternative, message)
}
