//! The library's entry point: a loaded grammar, and the options for using it.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use crate::analysis::default_start;
use crate::check::{Control, Request};
use crate::export::{self, Export, Language};
use crate::grammar::predicate::{Hook, PredicateContext, Test};
use crate::grammar::{Lookup, Model};
use crate::run::{Compiled, Parser, Settings};
use crate::source::{Code, Diagnostic, Encoding, Error};
use crate::{check, verify};

/// Where to find a grammar's files, and how to read them.
#[derive(Clone, Debug, Default)]
pub struct LoadOptions {
    lookup: Lookup,
    encoding: Option<String>,
}

impl LoadOptions {
    /// Look beside the grammar, and read UTF-8.
    pub fn new() -> LoadOptions {
        LoadOptions::default()
    }

    /// Takes the tokens from this grammar, whatever `tokenVocab` says.
    pub fn lexer(mut self, path: impl Into<PathBuf>) -> LoadOptions {
        self.lookup.lexer = Some(path.into());
        self
    }

    /// Adds a folder to search for the lexer and imports.
    pub fn lib(mut self, folder: impl Into<PathBuf>) -> LoadOptions {
        self.lookup.libs.push(folder.into());
        self
    }

    /// Names the encoding of grammar files that are not UTF-8 and have no byte-order mark.
    pub fn encoding(mut self, name: impl Into<String>) -> LoadOptions {
        self.encoding = Some(name.into());
        self
    }

    /// Uses `text` as the content of `path`, whether or not that file exists.
    pub fn text(mut self, path: impl Into<PathBuf>, text: impl Into<String>) -> LoadOptions {
        self.lookup.texts.insert(path.into(), text.into());
        self
    }
}

/// How to run a grammar.
#[derive(Clone, Debug, Default)]
pub struct ParseOptions {
    start: Option<String>,
    encoding: Option<String>,
    settings: Settings,
}

impl ParseOptions {
    /// Start at the grammar's top rule, and evaluate the predicates that msll understands.
    pub fn new() -> ParseOptions {
        ParseOptions::default()
    }

    /// Names the rule that inputs must match.
    pub fn start(mut self, rule: impl Into<String>) -> ParseOptions {
        self.start = Some(rule.into());
        self
    }

    /// Names the encoding of input files that have no byte-order mark.
    pub fn encoding(mut self, name: impl Into<String>) -> ParseOptions {
        self.encoding = Some(name.into());
        self
    }

    /// Takes every predicate as true, as ANTLR's interpreter does, apart from those given to [`assume`](Self::assume).
    pub fn ignore_predicates(mut self) -> ParseOptions {
        self.settings.assumptions.ignore = true;
        self
    }

    /// Gives a value to every predicate whose code contains `text`.
    pub fn assume(mut self, text: impl Into<String>, value: bool) -> ParseOptions {
        self.settings.assumptions.given.push((text.into(), Test::Constant(value)));
        self
    }

    /// Decides every predicate whose code contains `text` by calling `test`, which must give the same
    /// answer at the same place. It is called when ANTLR would run the predicate.
    ///
    /// ```
    /// # use msll::{Grammar, ParseOptions};
    /// let text = "grammar T; s : (type | name) EOF ; type : {isType()}? ID ; name : ID ; ID : [a-z]+ ;";
    /// let options = ParseOptions::new().predicate("isType", |at| at.token_text(1).as_deref() == Some("int"));
    /// let mut parser = Grammar::from_text("T.g4", text)?.parser_with(&options)?;
    /// assert_eq!(parser.parse("x").tree().unwrap().to_string(), "(s (name x) <EOF>)");
    /// # Ok::<(), msll::Error>(())
    /// ```
    pub fn predicate(
        mut self,
        text: impl Into<String>,
        test: impl Fn(&PredicateContext) -> bool + Send + Sync + 'static,
    ) -> ParseOptions {
        let hook = Hook(Arc::new(move |around| test(&PredicateContext(around))));
        self.settings.assumptions.given.push((text.into(), Test::Custom(hook)));
        self
    }

    /// Reports only an input's first syntax error, and builds no partial tree.
    pub fn stop_at_first_error(mut self) -> ParseOptions {
        self.settings.stops_at_first_error = true;
        self
    }

    /// Ends a parse with [`Verdict::Limit`](crate::Verdict::Limit) if more stacks are alive at once.
    pub fn max_stacks(mut self, most: u32) -> ParseOptions {
        self.settings.limits.stacks = most;
        self
    }

    /// Does the same if parsing one input takes longer. The usual limit is a minute.
    pub fn time_limit(mut self, most: Duration) -> ParseOptions {
        self.settings.time_limit = most;
        self
    }

    /// Does the same if one input's tokens, one conflict's stacks or one tree need more bytes. The usual limit is 1 GiB.
    pub fn memory_limit(mut self, bytes: usize) -> ParseOptions {
        self.settings.limits.bytes = bytes;
        self
    }
}

/// What to check beyond the usual, and which findings to leave out.
#[derive(Clone, Debug, Default)]
pub struct CheckOptions {
    start: Option<String>,
    entries: Vec<String>,
    conflicts: bool,
    for_prototype: bool,
    allowed: Vec<String>,
    denied: Vec<String>,
}

impl CheckOptions {
    /// Judge by ANTLR, from the grammar's top rule.
    pub fn new() -> CheckOptions {
        CheckOptions::default()
    }

    /// Names the rule that inputs must match.
    pub fn start(self, rule: impl Into<String>) -> CheckOptions {
        CheckOptions { start: Some(rule.into()), ..self }
    }

    /// Adds a rule that users also call, so that it does not count as unreachable.
    pub fn entry(mut self, rule: impl Into<String>) -> CheckOptions {
        self.entries.push(rule.into());
        self
    }

    /// Also lists and classifies the grammar's LL(1) conflicts, after the other findings.
    pub fn conflicts(self) -> CheckOptions {
        CheckOptions { conflicts: true, ..self }
    }

    /// Judges by the MSLL paper's prototype instead of by ANTLR.
    pub fn for_prototype(self) -> CheckOptions {
        CheckOptions { for_prototype: true, ..self }
    }

    /// Leaves out the warnings and notes with this name, or with this number in ANTLR.
    pub fn allow(mut self, code: impl Into<String>) -> CheckOptions {
        self.allowed.push(code.into());
        self
    }

    /// Marks the findings with this name or number, or all `warnings`, as [denied](Diagnostic::is_denied).
    pub fn deny(mut self, code: impl Into<String>) -> CheckOptions {
        self.denied.push(code.into());
        self
    }

    pub(crate) fn control(&self) -> Result<Control, Error> {
        Ok(Control {
            allowed: self.allowed.iter().map(|word| Code::find(word)).collect::<Result<_, _>>()?,
            denied: self
                .denied
                .iter()
                .filter(|word| *word != "warnings")
                .map(|word| Code::find(word))
                .collect::<Result<_, _>>()?,
            denies_warnings: self.denied.iter().any(|word| word == "warnings"),
        })
    }
}

/// How to export a grammar.
#[derive(Clone, Debug, Default)]
pub struct ExportOptions {
    language: Language,
    samples: Vec<PathBuf>,
    parse: ParseOptions,
}

impl ExportOptions {
    /// Write predicates in Java.
    pub fn new() -> ExportOptions {
        ExportOptions::default()
    }

    /// Names the language of the predicates that the export adds.
    pub fn language(self, language: Language) -> ExportOptions {
        ExportOptions { language, ..self }
    }

    /// Adds an input on which the export must agree with the original.
    pub fn sample(mut self, path: impl Into<PathBuf>) -> ExportOptions {
        self.samples.push(path.into());
        self
    }

    /// Says how to run both grammars when comparing them.
    pub fn parse_options(self, parse: ParseOptions) -> ExportOptions {
        ExportOptions { parse, ..self }
    }
}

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

    /// Everything that msll has to say about the grammar. It is ready for ANTLR if none is an error.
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
            let exported = export::export(&self.model, Language::default(), None);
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

    /// Exports with options. Fails, showing the input, if the export is found to differ from the original.
    pub fn export_with(&self, options: &ExportOptions) -> Result<Export, Error> {
        let original = self.runner(&options.parse)?;
        let start = self.model.parser_rules.get(original.start).map(|rule| rule.name.as_str());
        let mut export = export::export(&self.model, options.language, start)?;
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
