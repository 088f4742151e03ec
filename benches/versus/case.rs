//! A grammar with its valid inputs.

use std::hint::black_box;
use std::path::PathBuf;

use msll::{Grammar, ParseOptions, Parser, Verdict};

use crate::antlr::{Antlr, write_export};

pub struct Case {
    pub path: PathBuf,
    pub grammar: Grammar,
    pub start: String,
    options: ParseOptions,
    /// The accepted inputs, by size.
    pub inputs: Vec<(PathBuf, String)>,
}

impl Case {
    /// It runs as ANTLR's interpreter would.
    pub fn new(spec: &str) -> Case {
        Case::with_options(spec, ParseOptions::new().ignore_predicates())
    }

    pub fn with_options(spec: &str, options: ParseOptions) -> Case {
        let (grammar, inputs) = spec
            .split_once('=')
            .map_or((spec, None), |(grammar, inputs)| (grammar, Some(inputs.into())));
        let (path, start) =
            grammar.split_once('#').map_or((grammar, None), |(path, start)| (path, Some(start)));
        let (path, grammar) =
            (PathBuf::from(path), Grammar::load(path).expect("the grammar is readable"));
        let options = start.into_iter().fold(options, ParseOptions::start);
        let mut parser = grammar.parser_with(&options).expect("the grammar is valid");
        let files =
            walkdir::WalkDir::new(inputs.unwrap_or_else(|| path.with_file_name("examples")))
                .sort_by_file_name();
        let read = |file: PathBuf| {
            Some((
                std::path::absolute(&file).ok()?,
                std::fs::read_to_string(&file).ok()?.replace('\u{FEFF}', ""),
            ))
        };
        let mut inputs: Vec<_> =
            files.into_iter().flatten().filter_map(|entry| read(entry.into_path())).collect();
        inputs.retain(|(_, text)| parser.parse(text).verdict() == Verdict::Accept);
        inputs.sort_by_key(|(_, text)| text.len());
        assert!(!inputs.is_empty(), "{spec} has no valid input");
        Case { path, start: parser.start_rule().to_owned(), options, grammar, inputs }
    }

    pub fn name(&self) -> String {
        self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn parser(&self) -> Parser {
        self.grammar.parser_with(&self.options).expect("it was made before")
    }

    pub fn pass(&self, parser: &mut Parser) {
        self.inputs.iter().for_each(|(_, text)| drop(black_box(parser.parse(text))));
    }

    /// A new JVM with the grammar loaded, and the files that it was given.
    pub fn antlr(&self) -> (Antlr, Vec<PathBuf>) {
        let mut antlr = Antlr::start();
        let files = write_export(
            &self.grammar.export().expect("the grammar can be exported"),
            &antlr.new_folder(),
        );
        assert_eq!(antlr.load(&files)[0], "ok");
        (antlr, files)
    }
}
