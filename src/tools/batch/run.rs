//! Checks one suite's grammar and runs its inputs.

use std::collections::BTreeSet;
use std::fmt;
use std::hash::BuildHasher;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Suite;
use crate::read::grammar::{ExprKind, Model, Rule, RuleId};
use crate::run::HostCode;
use crate::source::code;
use crate::{
    Diagnostic, Error, ExportOptions, Grammar, LoadOptions, ParseOptions, Parser, Verdict,
    tools::inputs,
};

/// A later one is worse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SuiteStatus {
    Pass,
    NoSamples,
    NeedsHostCode,
    Fail,
}

impl fmt::Display for SuiteStatus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            SuiteStatus::Pass => "pass",
            SuiteStatus::NoSamples => "no-samples",
            SuiteStatus::NeedsHostCode => "needs-host-code",
            SuiteStatus::Fail => "fail",
        })
    }
}

pub(crate) struct Plan {
    pub options: ParseOptions,
    /// If trees are to be recorded: a hash of the tree that each input got so far.
    pub blessed: Option<Mutex<FxHashMap<PathBuf, u64>>>,
    pub exports: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Subject {
    Grammar,
    Export,
    Input(PathBuf),
}

#[derive(Debug)]
pub(crate) struct Failure {
    pub subject: Subject,
    pub message: String,
    /// The host code that the input met before it failed, which may be the cause.
    pub needs: Vec<String>,
}

#[derive(Debug, Default)]
pub(crate) struct Report {
    pub start: Option<String>,
    pub inputs: usize,
    pub passed: usize,
    /// Those that host code cannot explain come first.
    pub failures: Vec<Failure>,
    /// The assumed predicates on which some verdict rests.
    pub assumed: BTreeSet<String>,
    pub constructs: Vec<&'static str>,
    pub blessed: usize,
    pub time: Duration,
}

impl Report {
    pub fn status(&self) -> SuiteStatus {
        match self.failures.first() {
            Some(worst) if worst.needs.is_empty() => SuiteStatus::Fail,
            Some(_) => SuiteStatus::NeedsHostCode,
            None if self.inputs == 0 => SuiteStatus::NoSamples,
            None => SuiteStatus::Pass,
        }
    }

    /// All the host code that the failing inputs met.
    pub fn needs(&self) -> indexmap::IndexSet<&str> {
        self.failures.iter().flat_map(|failure| &failure.needs).map(String::as_str).collect()
    }

    fn fail(&mut self, subject: Subject, message: impl fmt::Display) {
        self.failures.push(Failure { subject, message: message.to_string(), needs: Vec::new() });
    }
}

pub(crate) fn run(suite: &Suite, plan: &Plan) -> Report {
    let started = Instant::now();
    let mut report =
        Report { start: suite.start.clone(), inputs: suite.inputs.len(), ..Report::default() };
    suite.problem.iter().for_each(|problem| report.fail(Subject::Grammar, problem));
    match catch_unwind(AssertUnwindSafe(|| run_grammar(suite, plan, &mut report))) {
        // The check has reported a grammar's errors.
        Ok(Ok(()) | Err(Error::Grammar(_))) => {}
        Ok(Err(error)) => report.fail(Subject::Grammar, error),
        Err(_) => {
            report.fail(Subject::Grammar, "msll itself failed on this suite; that is a bug in msll")
        }
    }
    report.failures.sort_by_key(|failure| !failure.needs.is_empty());
    Report { time: started.elapsed(), ..report }
}

fn run_grammar(suite: &Suite, plan: &Plan, report: &mut Report) -> Result<(), Error> {
    let loading = suite.libs.iter().fold(LoadOptions::new(), LoadOptions::lib);
    let grammar = Grammar::load_with(&suite.grammar, &loading)?;
    let findings = grammar.antlr_findings();
    findings
        .iter()
        .filter(|found| found.is_error())
        .for_each(|error| report.fail(Subject::Grammar, error));
    report.constructs = constructs(&grammar.model, &findings);
    let start = suite.start.as_ref().map(|start| {
        wrapper_of(&grammar.model, start).filter(|_| suite.prefers_eof).unwrap_or(start)
    });
    let options = start.into_iter().fold(plan.options.clone(), ParseOptions::start);
    let options = suite.encoding.iter().fold(options, ParseOptions::encoding);
    let mut parser = grammar.runner(&options)?;
    report.start = grammar.model.parser_rules.get(parser.start).map(|rule| rule.name.clone());
    let mut readable = ExportOptions::new().parse_options(options);
    for input in &suite.inputs {
        match run_input(&mut parser, input, plan, report) {
            Ok(Verdict::Limit) => {}
            Ok(_) => readable = readable.sample(input),
            Err(error) => report.fail(Subject::Input(input.clone()), error),
        }
    }
    match plan.exports.then(|| grammar.export_with(&readable)) {
        Some(Err(Error::Grammar(found))) => {
            found.iter().for_each(|error| report.fail(Subject::Export, error))
        }
        Some(Err(error)) => report.fail(Subject::Export, error),
        _ => {}
    }
    Ok(())
}

/// A rule that only adds `EOF` to the named one.
fn wrapper_of<'a>(model: &'a Model, name: &str) -> Option<&'a String> {
    let inner: RuleId = model.parser_rule(name).ok()?;
    let is_wrapper = |rule: &&Rule| {
        rule.alts.len() == 1
            && rule.alts[0]
                .body
                .children()
                .iter()
                .map(|part| &part.kind)
                .eq(&[ExprKind::Call(inner), ExprKind::Eof])
    };
    model.parser_rules.iter().find(is_wrapper).map(|rule| &rule.name)
}

fn constructs(model: &Model, findings: &[Diagnostic]) -> Vec<&'static str> {
    let has_cycle =
        findings.iter().any(|found| found.finding.code == &code::INDIRECT_LEFT_RECURSION);
    let all = [
        ("left recursion", has_cycle || model.parser_rules.iter().any(Rule::has_operators)),
        ("predicates", !model.predicates.is_empty()),
        (
            "actions",
            model
                .parser_rules
                .iter()
                .chain(&model.lexer_rules)
                .any(|rule| rule.has(|expr| expr.kind == ExprKind::Action)),
        ),
        ("modes", model.modes.len() > 1),
    ];
    all.into_iter().filter(|construct| construct.1).map(|construct| construct.0).collect()
}

fn run_input(
    parser: &mut Parser,
    input: &Path,
    plan: &Plan,
    report: &mut Report,
) -> Result<Verdict, Error> {
    let parse = parser.parse_file(input)?;
    let model = &parse.compiled.model;
    if let Some((blessed, tree)) = plan.blessed.as_ref().zip(parse.tree()) {
        let hash = FxBuildHasher.hash_one(tree.to_string());
        let mut blessed = blessed.lock().unwrap_or_else(PoisonError::into_inner);
        if *blessed.entry(input.to_owned()).or_insert(hash) != hash {
            return Err(Error::Usage(format!(
                "{}: another suite gives it another tree, and its `.tree` file can hold only one",
                input.display()
            )));
        }
        drop(blessed);
        report.blessed += usize::from(inputs::bless(&parse)?);
    }
    let predicates = parse.host_code.iter().filter(|met| matches!(met, HostCode::Predicate(_)));
    report.assumed.extend(predicates.map(|met| met.describe(model)));
    match inputs::judge(&parse)?.iter().find(|found| found.is_error()) {
        None => report.passed += 1,
        Some(error) => {
            let needs: indexmap::IndexSet<_> = parse
                .host_code
                .iter()
                .rev()
                .filter(|_| parse.verdict() != Verdict::Limit)
                .map(|met| met.describe(model))
                .collect();
            report.failures.push(Failure {
                subject: Subject::Input(input.to_owned()),
                message: error.to_string(),
                needs: needs.into_iter().collect(),
            });
        }
    }
    Ok(parse.verdict())
}
