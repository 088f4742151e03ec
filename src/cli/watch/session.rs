//! One run of a watch, told as what changed since the last.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::time::Instant;

use super::Args;
use crate::cli::console::Console;
use crate::cli::{digest, samples};
use crate::parallel::map_in_order;
use crate::source::words::{self, count};
use crate::{CheckOptions, Diagnostic, Error, Grammar, Parser, Severity, tools::inputs};

const SHOWN_SAMPLES: usize = 3;

struct Sample {
    passes: bool,
    tree: Option<String>,
    diagnostics: Vec<Diagnostic>,
}

/// What the last runs found. The samples outlast a run in which the grammar was broken.
#[derive(Default)]
pub(super) struct Session {
    pub runs: usize,
    pub grammar_files: BTreeSet<PathBuf>,
    findings: BTreeSet<String>,
    samples: BTreeMap<PathBuf, Sample>,
}

impl Session {
    pub fn step(
        &mut self,
        args: &Args,
        roots: &[PathBuf],
        console: &mut Console,
    ) -> Result<(), Error> {
        let started = Instant::now();
        let grammar = Grammar::load_with(&args.grammar.grammar, &args.grammar.options(&args.run)?)?;
        self.grammar_files =
            grammar.model.sources.iter().map(|(_, file)| file.path.clone()).collect();
        let found = grammar
            .check_with(&args.run.start.iter().fold(CheckOptions::new(), CheckOptions::start))?;
        let errors = found.iter().filter(|found| found.is_error()).count();
        let samples = match grammar.runner(&args.run.options()) {
            Err(Error::Grammar(_)) if errors > 0 => None,
            parser => Some(run_samples(&parser?, roots, args.run.jobs(), console)),
        };
        // Lines move with every edit, so a finding is known by its words.
        let name = |found: &Diagnostic| {
            format!("{}[{}]: {}", found.severity(), found.code(), found.message())
        };
        let findings: BTreeSet<String> =
            found.iter().filter(|found| found.severity() != Severity::Note).map(name).collect();
        if self.runs > 1 {
            let mut changes =
                samples.as_ref().map(|samples| changes(&self.samples, samples)).unwrap_or_default();
            changes.extend(
                findings.difference(&self.findings).map(|finding| format!("new: {finding}")),
            );
            changes.extend(
                self.findings.difference(&findings).map(|finding| format!("gone: {finding}")),
            );
            changes.extend(changes.is_empty().then(|| "no result changed".to_owned()));
            changes.iter().for_each(|line| console.line(line));
        }
        let is_shown = |found: &&Diagnostic| {
            found.is_error()
                || (findings.contains(&name(found)) && !self.findings.contains(&name(found)))
        };
        digest::print(&found.iter().filter(is_shown).cloned().collect::<Vec<_>>(), false, console);
        let mut failing: Vec<_> =
            samples.iter().flatten().filter(|(_, sample)| !sample.passes).collect();
        failing.sort_by_key(|(path, _)| self.samples.get(*path).is_some_and(|old| !old.passes));
        failing
            .iter()
            .take(SHOWN_SAMPLES)
            .filter_map(|(_, sample)| sample.diagnostics.iter().find(|found| found.is_error()))
            .for_each(|error| console.show(error));
        let tally = samples.as_ref().map_or("samples not run".to_owned(), |samples| {
            format!(
                "{} of {} passed",
                samples.len() - failing.len(),
                count(samples.len(), "sample")
            )
        });
        let warnings = found.iter().filter(|found| found.severity() == Severity::Warning).count();
        console.line(format_args!(
            "{}, {}, {tally} ({} ms)",
            count(errors, "error"),
            count(warnings, "warning"),
            started.elapsed().as_millis()
        ));
        self.findings = findings;
        self.samples = samples.unwrap_or_else(|| std::mem::take(&mut self.samples));
        Ok(())
    }
}

/// A sample that cannot be read is reported, and the others still run.
fn run_samples(
    parser: &Parser,
    roots: &[PathBuf],
    jobs: usize,
    console: &mut Console,
) -> BTreeMap<PathBuf, Sample> {
    let mut complain = |error: Error| console.line(format_args!("error: {error}"));
    let files: Vec<PathBuf> = roots
        .chunks(1)
        .filter_map(|root| samples::find(root).map_err(&mut complain).ok())
        .flatten()
        .collect();
    let work = |parser: &mut Parser, file: &PathBuf| {
        let parse = parser.parse_file(file)?;
        let diagnostics = inputs::judge(&parse)?;
        Ok(Sample {
            passes: !diagnostics.iter().any(Diagnostic::is_error),
            tree: parse.tree().map(|tree| tree.to_string()),
            diagnostics,
        })
    };
    let mut samples = BTreeMap::new();
    map_in_order(
        &files,
        jobs,
        || parser.clone(),
        work,
        |file, sample| {
            samples.extend(sample.map_err(&mut complain).map(|sample| (file.clone(), sample)))
        },
    );
    samples
}

fn changes(old: &BTreeMap<PathBuf, Sample>, new: &BTreeMap<PathBuf, Sample>) -> Vec<String> {
    let mut lines: Vec<String> = old
        .keys()
        .filter(|path| !new.contains_key(*path))
        .map(|path| format!("gone: {}", path.display()))
        .collect();
    for (path, sample) in new {
        let verb = if sample.passes { "passes" } else { "fails" };
        match old.get(path).map(|old| (old.passes, old.tree.as_ref().zip(sample.tree.as_ref()))) {
            None => lines.push(format!("new, and {verb}: {}", path.display())),
            Some((passed, _)) if passed != sample.passes => {
                lines.push(format!("now {verb}: {}", path.display()))
            }
            Some((_, Some((before, after)))) if before != after => {
                let [before, after] = words::differing_parts(before, after);
                lines.extend([
                    format!("tree differs: {}", path.display()),
                    format!("  was {before}"),
                    format!("  now {after}"),
                ]);
            }
            _ => {}
        }
    }
    lines
}
