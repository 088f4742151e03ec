//! Load, check, export and parse, with what must hold for any text. The fuzz targets share this.

use msll::{CheckOptions, Grammar, ParseOptions, Severity, Verdict};

pub fn run(name: &str, text: &str, input: &str) {
    let grammar = Grammar::from_text(name, text).unwrap();
    let found = grammar.check_with(&CheckOptions::new().conflicts()).unwrap();
    found.iter().for_each(|diagnostic| drop(diagnostic.render()));
    match grammar.export() {
        Ok(export) => assert!(
            name.ends_with(".gm")
                || export.diff().is_empty()
                || found.iter().any(|found| found.severity() == Severity::Error)
        ),
        Err(error) => assert!(
            found.iter().any(|found| found.severity() == Severity::Error),
            "the check passes, but not the export: {error}"
        ),
    }
    if let Ok(mut parser) = grammar.parser_with(&ParseOptions::new().memory_limit(1 << 24)) {
        let parse = parser.parse(input);
        parse.diagnostics().iter().for_each(|diagnostic| drop(diagnostic.render()));
        let has_error = parse.diagnostics().iter().any(|found| found.severity() == Severity::Error);
        assert_eq!(parse.verdict() != Verdict::Accept, has_error);
        parse.partial_tree().iter().for_each(|tree| drop((tree.to_string(), tree.text())));
    }
}
