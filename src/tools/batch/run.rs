//! Checks one suite's grammar and runs its inputs.

use std::hash::BuildHasher;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::report::{Failure, Report, Subject};
use super::suite::Suite;
use crate::api::{ExportOptions, Grammar, LoadOptions, ParseOptions};
use crate::read::grammar::{ExprKind, Model, Rule};
use crate::run::{HostCode, Parse, Parser, Verdict};
use crate::source::{Diagnostic, Error, code};
use crate::tools::inputs;

/// What to do with every suite.
pub(crate) struct Plan {
    pub options: ParseOptions,
    /// Present if trees are to be recorded.
    pub blessed: Option<BlessedTrees>,
    pub exports: bool,
}

/// A hash of the tree that each input has been given so far, by any suite.
#[derive(Default)]
pub(crate) struct BlessedTrees {
    hashes: Mutex<FxHashMap<PathBuf, u64>>,
}

impl BlessedTrees {
    /// Fails if the input already has another tree.
    fn claim(&self, input: &Path, tree: &str) -> Result<(), Error> {
        let hash = FxBuildHasher.hash_one(tree);
        let mut hashes = self.hashes.lock().unwrap_or_else(PoisonError::into_inner);
        if *hashes.entry(input.to_owned()).or_insert(hash) != hash {
            return Err(Error::Usage(format!(
                "{}: another suite gives it another tree, and its `.tree` file can hold only one",
                input.display()
            )));
        }
        Ok(())
    }
}

pub(crate) fn run(suite: &Suite, plan: &Plan) -> Report {
    let started = Instant::now();
    let mut report =
        Report { start: suite.start.clone(), inputs: suite.inputs.len(), ..Report::default() };
    if let Some(problem) = &suite.problem {
        report.fail(Subject::Grammar, problem);
    }
    match catch_unwind(AssertUnwindSafe(|| run_grammar(suite, plan, &mut report))) {
        // The check has reported a grammar's errors.
        Ok(Ok(()) | Err(Error::Grammar(_))) => {}
        Ok(Err(error)) => report.fail(Subject::Grammar, error),
        Err(_) => {
            report.fail(Subject::Grammar, "msll itself failed on this suite; that is a bug in msll")
        }
    }
    report.failures.sort_by_key(Failure::met_host_code);
    Report { time: started.elapsed(), ..report }
}

fn run_grammar(suite: &Suite, plan: &Plan, report: &mut Report) -> Result<(), Error> {
    let loading = suite.libs.iter().fold(LoadOptions::new(), LoadOptions::lib);
    let grammar = Grammar::load_with(&suite.grammar, &loading)?;
    let findings = grammar.antlr_findings();
    for error in findings.iter().filter(|found| found.is_error()) {
        report.fail(Subject::Grammar, error);
    }
    report.constructs = constructs(&grammar.model, &findings);

    let options = parse_options(suite, plan, &grammar.model);
    let mut parser = grammar.parser_or_lexer(&options)?;
    report.start = grammar.model.parser_rules.get(parser.start).map(|rule| rule.name.clone());
    // An export is verified on the inputs that got a verdict.
    let mut export_options = ExportOptions::new().parse_options(options);
    for input in &suite.inputs {
        match run_input(&mut parser, input, plan, report) {
            Ok(Verdict::Limit) => {}
            Ok(_) => export_options = export_options.sample(input),
            Err(error) => report.fail(Subject::Input(input.clone()), error),
        }
    }
    if plan.exports {
        run_export(&grammar, &export_options, report);
    }
    Ok(())
}

fn parse_options(suite: &Suite, plan: &Plan, model: &Model) -> ParseOptions {
    let mut options = plan.options.clone();
    if let Some(start) = &suite.start {
        let wrapper = if suite.prefers_eof { eof_wrapper(model, start) } else { None };
        options = options.start(wrapper.map_or(start, |rule| &rule.name));
    }
    if let Some(encoding) = &suite.encoding {
        options = options.encoding(encoding);
    }
    options
}

/// A rule that only adds `EOF` to the named one.
fn eof_wrapper<'a>(model: &'a Model, name: &str) -> Option<&'a Rule> {
    let inner = model.parser_rule(name).ok()?;
    let wrapper = [ExprKind::Call(inner.into()), ExprKind::Eof];
    model.parser_rules.iter().find(|rule| match &rule.alts[..] {
        [only] => only.body.children().iter().map(|part| &part.kind).eq(&wrapper),
        _ => false,
    })
}

/// The notable constructs that the grammar uses.
fn constructs(model: &Model, findings: &[Diagnostic]) -> Vec<&'static str> {
    let mut found = Vec::new();
    let has_cycle =
        findings.iter().any(|found| found.finding.code == &code::INDIRECT_LEFT_RECURSION);
    if has_cycle || model.parser_rules.iter().any(Rule::has_operators) {
        found.push("left recursion");
    }
    if !model.predicates.is_empty() {
        found.push("predicates");
    }
    let mut rules = model.parser_rules.iter().chain(&model.lexer_rules);
    if rules.any(|rule| rule.has(|expr| matches!(expr.kind, ExprKind::Action(_)))) {
        found.push("actions");
    }
    if model.modes.len() > 1 {
        found.push("modes");
    }
    found
}

fn run_input(
    parser: &mut Parser,
    input: &Path,
    plan: &Plan,
    report: &mut Report,
) -> Result<Verdict, Error> {
    let parse = parser.parse_file(input)?;
    if let Some(blessed) = &plan.blessed
        && let Some(tree) = parse.tree()
    {
        let tree = tree.to_string();
        blessed.claim(input, &tree)?;
        if inputs::needs_blessing(input, &tree)? {
            inputs::bless(input, &tree)?;
            report.blessed += 1;
        }
    }
    for met in &parse.host_code {
        if matches!(met, HostCode::Predicate(_)) {
            report.assumed.insert(met.describe(&parse.compiled.model));
        }
    }
    match inputs::judge(&parse)?.iter().find(|found| found.is_error()) {
        None => report.passed += 1,
        Some(error) => report.failures.push(Failure {
            subject: Subject::Input(input.to_owned()),
            message: error.to_string(),
            needs: suspected_host_code(&parse),
        }),
    }
    Ok(parse.verdict())
}

/// The code that did not run and may explain a failure. None explains a limit.
fn suspected_host_code(parse: &Parse) -> Vec<String> {
    if parse.verdict() == Verdict::Limit {
        return Vec::new();
    }
    let model = &parse.compiled.model;
    let suspects = parse.host_code.iter().rev().filter(|met| met.can_explain_failure(model));
    suspects.map(|met| met.describe(model)).collect::<IndexSet<_>>().into_iter().collect()
}

fn run_export(grammar: &Grammar, options: &ExportOptions, report: &mut Report) {
    match grammar.export_with(options) {
        Ok(_) => {}
        Err(Error::Grammar(errors)) => {
            for error in errors {
                report.fail(Subject::Export, error);
            }
        }
        Err(error) => report.fail(Subject::Export, error),
    }
}
