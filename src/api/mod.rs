//! The library's entry point: a loaded grammar.

mod options;

use std::path::Path;
use std::sync::Arc;

use crate::check::{self, Request};
use crate::export::g4::{self, Export, Language};
use crate::export::verify;
use crate::read::analysis::default_start;
use crate::read::grammar::{Lookup, Model, ParserRuleId};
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
        self.findings(&Request::default())
    }

    /// Checks with options. Fails if one of them names a rule or a finding that does not exist.
    pub fn check_with(&self, options: &CheckOptions) -> Result<Vec<Diagnostic>, Error> {
        let mut request = Request {
            conflicts: options.conflicts,
            for_prototype: options.for_prototype,
            host: options.host.clone(),
            ..Request::default()
        };
        // A rule may be missing only because a part of the grammar could not be read.
        if self.model.is_whole {
            if let Some(name) = &options.start {
                request.start = Some(self.model.parser_rule(name)?);
            }
            for name in &options.entries {
                request.entries.push(self.model.parser_rule(name)?);
            }
        }
        request.control = options.control()?;
        Ok(self.findings(&request))
    }

    /// All errors among [`check`](Grammar::check)'s findings, without the time that the lints take.
    pub(crate) fn antlr_findings(&self) -> Vec<Diagnostic> {
        if self.model.conventions.needs_conversion {
            self.check()
        } else {
            self.model.sources.attach(check::antlr_findings(&self.model))
        }
    }

    /// A grammar that needs conversion is ready for ANTLR only if its export is.
    fn findings(&self, request: &Request) -> Vec<Diagnostic> {
        let mut found = self.model.sources.attach(check::check(&self.model, request));
        if self.model.conventions.needs_conversion
            && !request.for_prototype
            && !found.iter().any(Diagnostic::is_error)
            && let Err(Error::Grammar(errors)) = g4::export(&self.model, Language::default(), None)
        {
            found.extend(errors.into_iter().filter(Diagnostic::is_error));
        }
        found
    }

    /// A parser for the grammar's top rule.
    pub fn parser(&self) -> Result<Parser, Error> {
        self.parser_with(&ParseOptions::new())
    }

    /// A parser with options.
    pub fn parser_with(&self, options: &ParseOptions) -> Result<Parser, Error> {
        let parser = self.parser_or_lexer(options)?;
        if self.model.parser_rules.is_empty() {
            let reason = "the grammar has no parser rules; it can only make tokens";
            return Err(Error::Usage(reason.to_owned()));
        }
        Ok(parser)
    }

    /// A parser that, for a lexer grammar, can only make tokens.
    pub(crate) fn parser_or_lexer(&self, options: &ParseOptions) -> Result<Parser, Error> {
        let compiled = self.compile(options)?;
        let start = match &options.start {
            Some(name) => self.model.parser_rule(name)?,
            None => default_start(&self.model).unwrap_or(ParserRuleId::FIRST),
        };
        let mut parser = Parser::new(compiled, start);
        parser.check_fields()?;
        Ok(parser)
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
        let original = self.parser_or_lexer(&options.parse)?;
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
        if !self.model.has_errors()
            && let Ok(compiled) = Compiled::new(self.model.clone(), settings)
        {
            return Ok(Arc::new(compiled));
        }
        Err(Error::Grammar(self.model.sources.attach(check::obstacles(&self.model))))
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
