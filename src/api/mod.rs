//! The library's entry point: a loaded grammar.

mod options;

use std::path::Path;
use std::sync::Arc;

use crate::check::{self, Request};
use crate::export::g4::{self, Export, Language};
use crate::export::verify;
use crate::read::analysis::default_start;
use crate::read::grammar::{Lookup, Model};
use crate::run::{Compiled, Parser, Settings};
use crate::source::{Diagnostic, Encoding, Error};
pub use options::{CheckOptions, ExportOptions, LoadOptions, ParseOptions};

/// A `.g4` or `.gm` grammar with its lexer and imports.
///
/// Loading fails only if a file cannot be read. Mistakes in the grammar are reported by
/// [`check`](Grammar::check), and by the methods that they stand in the way of.
#[derive(Clone)]
pub struct Grammar {
    pub(crate) model: Arc<Model>,
}

impl Grammar {
    /// Loads a grammar, finding its lexer and imports beside it.
    pub fn load(path: impl AsRef<Path>) -> Result<Grammar, Error> {
        Grammar::load_with(path, &LoadOptions::new())
    }

    /// Loads a grammar from `text` as if it were the file `path`, whose extension gives the format.
    pub fn from_text(path: impl AsRef<Path>, text: impl Into<String>) -> Result<Grammar, Error> {
        Grammar::load_with(&path, &LoadOptions::new().text(path.as_ref(), text))
    }

    /// Loads a grammar with options.
    pub fn load_with(path: impl AsRef<Path>, options: &LoadOptions) -> Result<Grammar, Error> {
        let lookup =
            Lookup { encoding: encoding(options.encoding.as_deref())?, ..options.lookup.clone() };
        Ok(Grammar { model: Arc::new(Model::load(path.as_ref(), &lookup)?) })
    }

    /// Everything that msll has to say about the grammar. It is ready for ANTLR if none is an
    /// error.
    ///
    /// ```
    /// let found = msll::Grammar::from_text("T.g4", "grammar T; s : itme EOF ; item : 'a' ;")?.check();
    /// assert_eq!((found[0].code(), found[0].antlr_code()), ("undefined-rule", Some(56)));
    /// assert!(found[0].render().contains("did you mean `item`?"));
    /// # Ok::<(), msll::Error>(())
    /// ```
    pub fn check(&self) -> Vec<Diagnostic> {
        self.answer(&Request::default())
    }

    /// Checks with options. Fails if one of them names a rule or a finding that does not exist.
    pub fn check_with(&self, options: &CheckOptions) -> Result<Vec<Diagnostic>, Error> {
        // In a grammar that could not be read whole, a missing rule is no news.
        let rules = |names: &[String]| {
            names
                .iter()
                .filter(|_| self.model.is_whole)
                .map(|name| self.model.parser_rule(name))
                .collect::<Result<Vec<_>, _>>()
        };
        let (start, entries) = (rules(options.start.as_slice())?.pop(), rules(&options.entries)?);
        Ok(self.answer(&Request {
            start,
            entries,
            conflicts: options.conflicts,
            for_prototype: options.for_prototype,
            control: options.control()?,
        }))
    }

    /// All errors among [`check`](Grammar::check)'s findings, without the time that the lints take.
    pub(crate) fn antlr_findings(&self) -> Vec<Diagnostic> {
        if self.model.is_dialect {
            self.check()
        } else {
            self.model.sources.attach(check::antlr_findings(&self.model))
        }
    }

    /// A `.gm` grammar is ready for ANTLR only if its export is.
    fn answer(&self, request: &Request) -> Vec<Diagnostic> {
        let mut found = self.model.sources.attach(check::check(&self.model, request));
        if self.model.is_dialect
            && !request.for_prototype
            && !found.iter().any(Diagnostic::is_error)
        {
            let exported = g4::export(&self.model, Language::default(), None);
            if let Err(Error::Grammar(errors)) = exported {
                found.extend(errors.into_iter().filter(Diagnostic::is_error));
            }
        }
        found
    }

    /// A parser for the grammar's top rule.
    pub fn parser(&self) -> Result<Parser, Error> {
        self.parser_with(&ParseOptions::new())
    }

    /// A parser with options.
    pub fn parser_with(&self, options: &ParseOptions) -> Result<Parser, Error> {
        let runner = self.runner(options)?;
        match self.model.parser_rules.is_empty() {
            true => Err(Error::Usage(
                "the grammar has no parser rules; it can only make tokens".to_owned(),
            )),
            false => Ok(runner),
        }
    }

    /// A parser that, for a lexer grammar, can only make tokens.
    pub(crate) fn runner(&self, options: &ParseOptions) -> Result<Parser, Error> {
        let compiled = self.compile(options)?;
        let named = options.start.as_ref().map(|name| self.model.parser_rule(name)).transpose()?;
        Ok(Parser::new(compiled, named.or_else(|| default_start(&self.model)).unwrap_or(0)))
    }

    /// The grammar as ANTLR needs it. Nothing is written until [`Export::write_to`].
    ///
    /// ```
    /// let grammar = msll::Grammar::from_text("List.gm", "list : STRING (',' STRING)* ;")?;
    /// let export = grammar.export()?;
    /// assert_eq!(export.files()[0].name(), "List.g4");
    /// assert!(export.diff().contains("+list : STRING (',' STRING)* EOF ;"));
    /// # Ok::<(), msll::Error>(())
    /// ```
    pub fn export(&self) -> Result<Export, Error> {
        self.export_with(&ExportOptions::new())
    }

    /// Exports with options. Fails, showing the input, if the export is found to differ from the
    /// original.
    pub fn export_with(&self, options: &ExportOptions) -> Result<Export, Error> {
        let original = self.runner(&options.parse)?;
        let start = self.model.parser_rules.get(original.start).map(|rule| rule.name.as_str());
        let mut export = g4::export(&self.model, options.language, start)?;
        export.verification = verify::verify(original, &export, &options.samples)?;
        Ok(export)
    }

    fn compile(&self, options: &ParseOptions) -> Result<Arc<Compiled>, Error> {
        let settings = Settings {
            encoding: encoding(options.encoding.as_deref())?,
            ..options.settings.clone()
        };
        let compiled = (!self.model.has_errors())
            .then(|| Compiled::new(self.model.clone(), settings).ok())
            .flatten();
        compiled
            .map(Arc::new)
            .ok_or_else(|| Error::Grammar(self.model.sources.attach(check::obstacles(&self.model))))
    }
}

impl std::fmt::Debug for Grammar {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let file = &self.model.sources[self.model.head_span().file];
        f.debug_struct("Grammar").field("path", &file.path).finish_non_exhaustive()
    }
}

fn encoding(name: Option<&str>) -> Result<Encoding, Error> {
    name.map_or(Ok(Encoding::Detect), Encoding::named)
}
