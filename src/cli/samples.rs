//! `--samples`: runs files and folders of inputs for `check` and `export`.

use std::path::PathBuf;

use indexmap::IndexMap;

use crate::parallel::map_in_order;
use crate::run::{Ambiguity, Scope};
use crate::source::{Span, words};
use crate::{Diagnostic, Error, Parser, inputs};

#[derive(Default)]
pub(super) struct Tally {
    pub total: usize,
    pub passed: usize,
    /// The inputs' errors, then their ambiguities, one for each decision.
    pub diagnostics: Vec<Diagnostic>,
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
                tally.diagnostics.extend(diagnostics);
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
