//! One run of a watch, told as what changed since the last.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::Instant;

use crate::cli::args::{GrammarArgs, RunArgs};
use crate::cli::console::Console;
use crate::cli::{digest, samples};
use crate::parallel::map_in_order;
use crate::run::host::sources::{self, Folder};
use crate::source::words::{self, count};
use crate::{Diagnostic, Error, Grammar, Parser, Severity, tools::inputs};

const SHOWN_SAMPLES: usize = 3;

struct Sample {
    first_error: Option<Diagnostic>,
    tree: Option<String>,
}

impl Sample {
    fn passes(&self) -> bool {
        self.first_error.is_none()
    }
}

type Samples = BTreeMap<PathBuf, Sample>;

/// What the last runs found. The samples outlast a run in which the grammar was broken.
pub(super) struct Session<'a> {
    grammar_args: &'a GrammarArgs,
    run_args: &'a RunArgs,
    sample_roots: &'a [PathBuf],
    runs: usize,
    loaded_files: Vec<PathBuf>,
    java_folders: Vec<Folder>,
    /// The [`headline`] of each error and warning.
    findings: BTreeSet<String>,
    samples: Samples,
}

impl<'a> Session<'a> {
    pub fn new(
        grammar_args: &'a GrammarArgs,
        run_args: &'a RunArgs,
        sample_roots: &'a [PathBuf],
    ) -> Self {
        Session {
            grammar_args,
            run_args,
            sample_roots,
            runs: 0,
            loaded_files: Vec::new(),
            java_folders: Vec::new(),
            findings: BTreeSet::new(),
            samples: Samples::new(),
        }
    }

    /// Those named on the command line, and those that they pulled in when last loaded.
    pub fn grammar_files(&self) -> BTreeSet<PathBuf> {
        self.grammar_args.named_files().chain(&self.loaded_files).cloned().collect()
    }

    /// Where the grammar, as last loaded, takes Java sources from.
    pub fn java_folders(&self) -> &[Folder] {
        &self.java_folders
    }

    pub fn run(&mut self, changed_files: &BTreeSet<String>, console: &mut Console) {
        self.runs += 1;
        let mut heading = format!("── run {}", self.runs);
        if !changed_files.is_empty() {
            heading += &format!(", after {}", words::list(changed_files, "and", 3));
        }
        console.line(heading);
        match self.check_and_parse(console) {
            Ok(()) => {}
            Err(Error::Grammar(found)) => {
                for diagnostic in &found {
                    console.show(diagnostic);
                }
            }
            Err(error) => console.line(format_args!("error: {error}")),
        }
        console.line("");
    }

    fn check_and_parse(&mut self, console: &mut Console) -> Result<(), Error> {
        let started = Instant::now();
        let options = self.grammar_args.options(self.run_args)?;
        let grammar = Grammar::load_with(&self.grammar_args.grammar, &options)?;
        self.loaded_files =
            grammar.model.sources.iter().map(|(_, file)| file.path.clone()).collect();
        let parse_options = self.run_args.options();
        self.java_folders = sources::folders_in_use(&grammar.model, parse_options.host_options());
        let mut found = grammar.check_with(&self.run_args.check_options())?;
        found.retain(|found| found.severity() != Severity::Note);
        let samples = match grammar.parser_or_lexer(&parse_options) {
            Err(Error::Grammar(_)) if found.iter().any(Diagnostic::is_error) => None,
            parser => Some(self.run_samples(&parser?, console)),
        };

        let findings: BTreeSet<String> = found.iter().map(headline).collect();
        if self.runs > 1 {
            for line in self.changes(&findings, samples.as_ref()) {
                console.line(line);
            }
        }
        self.show_errors_and_new_warnings(&found, console);
        if let Some(samples) = &samples {
            self.show_failing(samples, console);
        }
        let totals = totals(&found, samples.as_ref());
        console.line(format_args!("{totals} ({} ms)", started.elapsed().as_millis()));

        self.findings = findings;
        if let Some(samples) = samples {
            self.samples = samples;
        }
        Ok(())
    }

    /// A sample that cannot be read is reported, and the others still run.
    fn run_samples(&self, parser: &Parser, console: &mut Console) -> Samples {
        let mut files = Vec::new();
        for root in self.sample_roots {
            match samples::find(std::slice::from_ref(root)) {
                Ok(found) => files.extend(found),
                Err(error) => console.line(format_args!("error: {error}")),
            }
        }
        let mut samples = Samples::new();
        map_in_order(
            &files,
            self.run_args.jobs(),
            || parser.clone(),
            |parser, file| run_sample(parser, file),
            |file, result| match result {
                Ok(sample) => {
                    samples.insert(file.clone(), sample);
                }
                Err(error) => console.line(format_args!("error: {error}")),
            },
        );
        samples
    }

    fn changes(&self, findings: &BTreeSet<String>, samples: Option<&Samples>) -> Vec<String> {
        let mut lines = match samples {
            Some(samples) => sample_changes(&self.samples, samples),
            None => Vec::new(),
        };
        lines.extend(findings.difference(&self.findings).map(|finding| format!("new: {finding}")));
        lines.extend(self.findings.difference(findings).map(|finding| format!("gone: {finding}")));
        if lines.is_empty() {
            lines.push("no result changed".to_owned());
        }
        lines
    }

    fn show_errors_and_new_warnings(&self, found: &[Diagnostic], console: &mut Console) {
        let mut shown = found.to_vec();
        shown.retain(|found| found.is_error() || !self.findings.contains(&headline(found)));
        digest::print(&shown, console);
    }

    /// Shows the first error of a few samples, preferring those that did not fail before.
    fn show_failing(&self, samples: &Samples, console: &mut Console) {
        let mut failing: Vec<_> = samples.iter().filter(|(_, sample)| !sample.passes()).collect();
        failing.sort_by_key(|(path, _)| self.samples.get(*path).is_some_and(|old| !old.passes()));
        let errors = failing.iter().filter_map(|(_, sample)| sample.first_error.as_ref());
        for error in errors.take(SHOWN_SAMPLES) {
            console.show(error);
        }
    }
}

/// Lines move with every edit, so a finding is known by its words.
fn headline(found: &Diagnostic) -> String {
    format!("{}[{}]: {}", found.severity(), found.code(), found.message())
}

fn run_sample(parser: &mut Parser, file: &Path) -> Result<Sample, Error> {
    let parse = parser.parse_file(file)?;
    Ok(Sample {
        first_error: inputs::judge(&parse)?.into_iter().find(Diagnostic::is_error),
        tree: parse.tree().map(|tree| tree.to_string()),
    })
}

fn sample_changes(old: &Samples, new: &Samples) -> Vec<String> {
    let gone = old.keys().filter(|path| !new.contains_key(*path));
    let mut lines: Vec<String> = gone.map(|path| format!("gone: {}", path.display())).collect();
    for (path, sample) in new {
        let name = path.display();
        let verb = if sample.passes() { "passes" } else { "fails" };
        let Some(earlier) = old.get(path) else {
            lines.push(format!("new, and {verb}: {name}"));
            continue;
        };
        if earlier.passes() != sample.passes() {
            lines.push(format!("now {verb}: {name}"));
        } else if let Some(before) = &earlier.tree
            && let Some(after) = &sample.tree
            && before != after
        {
            let [before, after] = words::differing_parts(before, after);
            lines.push(format!("tree differs: {name}"));
            lines.push(format!("  was {before}"));
            lines.push(format!("  now {after}"));
        }
    }
    lines
}

fn totals(found: &[Diagnostic], samples: Option<&Samples>) -> String {
    let errors = found.iter().filter(|found| found.is_error()).count();
    let warnings = found.iter().filter(|found| found.severity() == Severity::Warning).count();
    let samples = match samples {
        Some(samples) => {
            let passed = samples.values().filter(|sample| sample.passes()).count();
            format!("{passed} of {} passed", count(samples.len(), "sample"))
        }
        None => "samples not run".to_owned(),
    };
    format!("{}, {}, {samples}", count(errors, "error"), count(warnings, "warning"))
}
