//! The options of loading, parsing, checking and exporting.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use crate::check::Control;
use crate::export::g4::Language;
use crate::read::grammar::Lookup;
use crate::read::grammar::predicate::{Assumption, Hook, PredicateContext, PredicateExpr};
use crate::run::Settings;
use crate::run::host::{Assignment, HostOptions};
use crate::run::lexer::FoldCase;
use crate::source::{Code, Error};

/// Where to find a grammar's files, and how to read them.
#[derive(Clone, Debug, Default)]
pub struct LoadOptions {
    pub(super) lookup: Lookup,
    pub(super) encoding: Option<String>,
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
    pub(super) start: Option<String>,
    pub(super) encoding: Option<String>,
    pub(super) settings: Settings,
}

impl ParseOptions {
    /// Start at the grammar's top rule, and run the grammar's Java.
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

    /// Adds a folder under which to look for the grammar's Java sources. It outranks the usual
    /// places: `Java/`, the grammar's own folder, and the `src/main/java` of its module.
    pub fn host(mut self, folder: impl Into<PathBuf>) -> ParseOptions {
        self.settings.host.folders.push(folder.into());
        self
    }

    /// Sets a field of the lexer or parser once it is constructed. Making a parser fails if
    /// neither has the field.
    ///
    /// ```
    /// # use msll::{Grammar, ParseOptions, Verdict};
    /// let text = "grammar T; @parser::members { int most = 1; } s : xs+=X+ {$xs.size() <= most}? EOF ; X : 'x' ;";
    /// let grammar = Grammar::from_text("T.g4", text)?;
    /// assert_eq!(grammar.parser()?.parse("xx").verdict(), Verdict::Reject);
    /// let mut lenient = grammar.parser_with(&ParseOptions::new().set("most", "2"))?;
    /// assert_eq!(lenient.parse("xx").verdict(), Verdict::Accept);
    /// # Ok::<(), msll::Error>(())
    /// ```
    pub fn set(mut self, field: impl Into<String>, value: impl Into<String>) -> ParseOptions {
        self.settings.host.fields.push(Assignment { name: field.into(), value: value.into() });
        self
    }

    /// Says what `System.getProperty` gives for `name`.
    pub fn property(mut self, name: impl Into<String>, value: impl Into<String>) -> ParseOptions {
        self.settings.host.properties.insert(name.into(), value.into());
        self
    }

    /// Lets the lexer see all letters in one case. Tokens keep their text.
    pub fn fold_case(mut self, case: FoldCase) -> ParseOptions {
        self.settings.host.fold_case = Some(case);
        self
    }

    /// Runs no code and takes every predicate as true, as ANTLR's interpreter does, apart from
    /// those given to [`assume`](Self::assume).
    pub fn ignore_predicates(mut self) -> ParseOptions {
        self.settings.assumptions.ignore = true;
        self
    }

    /// Gives a value to every predicate whose code contains `text`.
    pub fn assume(mut self, text: impl Into<String>, value: bool) -> ParseOptions {
        let meaning = PredicateExpr::Constant(value);
        self.settings.assumptions.given.push(Assumption { text: text.into(), meaning });
        self
    }

    /// Decides every predicate whose code contains `text` by calling `test`, which must give the
    /// same answer at the same place. It is called when ANTLR would run the predicate.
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
        let hook = Hook(Arc::new(move |env| test(&PredicateContext(env))));
        let meaning = PredicateExpr::Custom(hook);
        self.settings.assumptions.given.push(Assumption { text: text.into(), meaning });
        self
    }

    /// Reports only an input's first syntax error, and builds no partial tree.
    pub fn stop_at_first_error(mut self) -> ParseOptions {
        self.settings.stops_at_first_error = true;
        self
    }

    /// Ends a parse with [`Verdict::Limit`](crate::Verdict::Limit) if more stacks are alive at
    /// once.
    pub fn max_stacks(mut self, most: u32) -> ParseOptions {
        self.settings.limits.stacks = most;
        self
    }

    /// Does the same if parsing one input takes longer. The usual limit is a minute.
    pub fn time_limit(mut self, most: Duration) -> ParseOptions {
        self.settings.time_limit = most;
        self
    }

    /// Does the same if one input's tokens, one conflict's stacks or one tree need more bytes. The
    /// usual limit is 1 GiB.
    pub fn memory_limit(mut self, bytes: usize) -> ParseOptions {
        self.settings.limits.bytes = bytes;
        self
    }

    pub(crate) fn host_options(&self) -> &HostOptions {
        &self.settings.host
    }
}

/// What to check beyond the usual, and which findings to leave out.
#[derive(Clone, Debug, Default)]
pub struct CheckOptions {
    pub(super) start: Option<String>,
    pub(super) entries: Vec<String>,
    pub(super) conflicts: bool,
    pub(super) for_prototype: bool,
    pub(super) allowed: Vec<String>,
    pub(super) denied: Vec<String>,
    pub(super) host: HostOptions,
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

    /// Adds a folder under which to look for the grammar's Java sources.
    pub fn host(mut self, folder: impl Into<PathBuf>) -> CheckOptions {
        self.host.folders.push(folder.into());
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

    /// Marks the findings with this name or number, or all `warnings`, as
    /// [denied](crate::Diagnostic::is_denied).
    pub fn deny(mut self, code: impl Into<String>) -> CheckOptions {
        self.denied.push(code.into());
        self
    }

    pub(crate) fn control(&self) -> Result<Control, Error> {
        let mut control = Control::default();
        for word in &self.allowed {
            control.allowed.push(Code::find(word)?);
        }
        for word in &self.denied {
            if word == "warnings" {
                control.denies_warnings = true;
            } else {
                control.denied.push(Code::find(word)?);
            }
        }
        Ok(control)
    }
}

/// How to export a grammar.
#[derive(Clone, Debug, Default)]
pub struct ExportOptions {
    pub(super) language: Language,
    pub(super) samples: Vec<PathBuf>,
    pub(super) parse: ParseOptions,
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
