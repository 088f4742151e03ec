//! Reads an export back and holds it against its original.

use std::path::{Path, PathBuf};

use crate::export::Export;
use crate::source::{Finding, code};
use crate::{Diagnostic, Error, Grammar, LoadOptions, ParseOptions, check};

/// The export as a grammar, if ANTLR will accept it.
pub(crate) fn read_back(original: &Grammar, export: &Export) -> Result<Grammar, Error> {
    let folder = Path::new("<export>");
    let options = export.files().iter().fold(LoadOptions::new(), |options, file| {
        options.text(folder.join(file.name()), file.text())
    });
    let exported = Grammar::load_with(folder.join(export.files()[0].name()), &options)?;
    let errors: Vec<Diagnostic> = exported
        .model
        .sources
        .attach(check::antlr_findings(&exported.model).into_iter().filter(Finding::is_error));
    if errors.is_empty() {
        return Ok(exported);
    }
    // Errors that the export left as they were read better in the author's own text.
    let own = check::antlr_findings(&original.model)
        .into_iter()
        .filter(|own| errors.iter().any(|error| error.finding.code == own.code));
    let own: Vec<Finding> =
        own.map(|finding| Finding { severity: crate::Severity::Error, ..finding }).collect();
    Err(Error::Grammar(if own.is_empty() { errors } else { original.model.sources.attach(own) }))
}

/// Fails unless both grammars give each sample the same verdict.
pub(crate) fn compare(
    grammars: [&Grammar; 2],
    options: &ParseOptions,
    samples: &[PathBuf],
) -> Result<(), Error> {
    if samples.is_empty() {
        return Ok(());
    }
    let (mut original, mut exported) =
        (grammars[0].parser_with(options)?, grammars[1].parser_with(options)?);
    for sample in samples {
        let (before, after) =
            (original.parse_file(sample)?.verdict(), exported.parse_file(sample)?.verdict());
        if before != after {
            let message = format!(
                "the export would {after} {}, which the original does not",
                sample.display()
            );
            let model = &grammars[0].model;
            return Err(Error::Grammar(model.sources.attach([Finding::new(
                &code::CANNOT_EXPORT,
                model.head_span(),
                message,
            )])));
        }
    }
    Ok(())
}
