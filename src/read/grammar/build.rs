//! Assembles a [`Model`] from a grammar's files.

use std::path::Path;
use std::sync::Arc;

use super::conventions::Conventions;
use super::files::{self, Files, Lookup};
use super::model::Model;
use super::resolve::{CaseOptions, notation, resolve};
use super::unit::Unit;
use super::{literals, tokens_file};
use crate::read::syntax::Format;
use crate::read::syntax::ast::{self, Kind};
use crate::source::{Error, Finding, MAX_ADVISED, code};

const MAX_OPERATORS: usize = 1000;
const MAX_TABLE_CELLS: usize = 1_000_000_000;

impl Model {
    pub fn load(path: &Path, lookup: &Lookup) -> Result<Model, Error> {
        let Files { sources, units, tokens_file, findings } = files::read(path, lookup)?;
        let units: Vec<_> = units.into_iter().map(Arc::new).collect();
        let conventions = match notation(&units) {
            Format::Antlr => Conventions::default(),
            Format::Dialect => Conventions::DIALECT,
        };
        Ok(Model { sources, findings, conventions, tokens_file, ..Model::default() }
            .assemble(units))
    }

    /// The grammar that `tokenVocab` names, by itself, unless all its rules are in this model.
    pub fn upstream(&self) -> Option<Model> {
        let is_covered = match &self.units[1..] {
            [] => true,
            [only] => only.kind() == Kind::Lexer && std::ptr::eq(only.as_ref(), self.lexer_unit()),
            _ => false,
        };
        if is_covered || self.conventions.needs_conversion {
            return None;
        }
        let model = Model {
            sources: self.sources.clone(),
            tokens_file: self.tokens_file,
            ..Model::default()
        };
        Some(model.assemble(self.units[1..].to_vec()))
    }

    fn assemble(mut self, units: Vec<Arc<Unit>>) -> Model {
        if let Some(file) = self.tokens_file {
            tokens_file::read(&self.sources[file], file, &mut self.vocabulary, &mut self.findings);
        }
        self.is_whole = !self.has_errors();
        let raised_by_reading = self.findings.len();
        resolve(&mut self, &units, CaseOptions::Obey);
        self.units = units;
        self.drop_consequences(raised_by_reading);
        self.explain_undefined_literals();
        self.check_size();
        self
    }

    /// The same rules as if no `caseInsensitive` were set.
    pub fn with_exact_case(&self) -> Model {
        let mut model = Model {
            sources: self.sources.clone(),
            conventions: self.conventions,
            is_whole: true,
            ..Model::default()
        };
        resolve(&mut model, &self.units, CaseOptions::Disregard);
        model
    }

    /// A file that is missing or broken leaves names undefined, and those errors would only be
    /// noise.
    fn drop_consequences(&mut self, raised_by_reading: usize) {
        let (read, resolved) = self.findings.split_at(raised_by_reading);
        let lacks = |kind| read.iter().any(|finding| finding.code == kind);
        let lacks_file = lacks(&code::MISSING_IMPORT) || lacks(&code::MISSING_LEXER);
        let about_rules = [&code::UNDEFINED_RULE, &code::DUPLICATE_RULE, &code::INVALID_ESCAPE];
        let stands = |finding: &&Finding| {
            self.is_whole || (!lacks_file && about_rules.contains(&finding.code))
        };
        self.findings = read.iter().chain(resolved.iter().filter(stands)).cloned().collect();
    }

    /// The engine's tables grow with the square of a rule's operators, and with rules times tokens.
    fn check_size(&mut self) {
        for rule in self
            .parser_rules
            .iter()
            .filter(|rule| rule.alts.len() > MAX_OPERATORS && rule.has_operators())
        {
            self.findings.push(Finding::new(
                &code::LIMIT,
                rule.span,
                format!(
                    "this left-recursive rule is over the limit of {MAX_OPERATORS} alternatives"
                ),
            ));
        }
        if self.parser_rules.len().saturating_mul(self.vocabulary.len()) > MAX_TABLE_CELLS {
            self.findings.push(Finding::new(
                &code::LIMIT,
                self.head_span(),
                format!(
                    "the number of rules times that of tokens is over the limit of \
                     {MAX_TABLE_CELLS}"
                ),
            ));
        }
    }

    fn explain_undefined_literals(&mut self) {
        for finding in self
            .findings
            .iter_mut()
            .filter(|finding| finding.code == &code::UNDEFINED_LITERAL)
            .take(MAX_ADVISED)
        {
            let literal = self.sources.text(finding.span);
            let claimants = literals::claimants(
                Unit::lexer_among(&self.units),
                &ast::Text { text: literal.to_owned(), span: finding.span },
            );
            *finding = literals::explain(finding.clone(), &claimants, literal, &self.vocabulary);
        }
    }
}
