//! Checks one suite's grammar and runs its inputs.

use std::fmt;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::Suite;
use crate::{Error, Grammar, LoadOptions, ParseOptions, Parser, inputs};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SuiteStatus {
    Pass,
    NoSamples,
    Fail,
}

impl fmt::Display for SuiteStatus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            SuiteStatus::Pass => "pass",
            SuiteStatus::NoSamples => "no-samples",
            SuiteStatus::Fail => "fail",
        })
    }
}

#[derive(Debug)]
pub(crate) struct Failure {
    /// None if the grammar itself is at fault.
    pub input: Option<PathBuf>,
    pub message: String,
}

#[derive(Debug, Default)]
pub(crate) struct Report {
    pub start: Option<String>,
    pub inputs: usize,
    pub passed: usize,
    pub failures: Vec<Failure>,
    pub time: Duration,
}

impl Report {
    pub fn status(&self) -> SuiteStatus {
        match self.inputs {
            _ if !self.failures.is_empty() => SuiteStatus::Fail,
            0 => SuiteStatus::NoSamples,
            _ => SuiteStatus::Pass,
        }
    }

    fn fail(&mut self, input: Option<&Path>, message: impl fmt::Display) {
        self.failures
            .push(Failure { input: input.map(Path::to_owned), message: message.to_string() });
    }
}

pub(crate) fn run(suite: &Suite, options: &ParseOptions) -> Report {
    let started = Instant::now();
    let mut report =
        Report { start: suite.start.clone(), inputs: suite.inputs.len(), ..Report::default() };
    suite.problem.iter().for_each(|problem| report.fail(None, problem));
    match prepare(suite, options, &mut report) {
        Ok(Some(mut parser)) => {
            for input in &suite.inputs {
                match run_input(&mut parser, input) {
                    Ok(None) => report.passed += 1,
                    Ok(Some(problem)) => report.fail(Some(input), problem),
                    Err(error) => report.fail(Some(input), error),
                }
            }
        }
        // The check has reported these errors.
        Ok(None) | Err(Error::Grammar(_)) => {}
        Err(error) => report.fail(None, error),
    }
    Report { time: started.elapsed(), ..report }
}

fn prepare(
    suite: &Suite,
    options: &ParseOptions,
    report: &mut Report,
) -> Result<Option<Parser>, Error> {
    let grammar = Grammar::load_with(
        &suite.grammar,
        &suite.libs.iter().fold(LoadOptions::new(), LoadOptions::lib),
    )?;
    grammar.errors().iter().for_each(|error| report.fail(None, error));
    if grammar.model.parser_rules.is_empty() && suite.inputs.is_empty() {
        return Ok(None);
    }
    let options = suite.start.iter().fold(options.clone(), ParseOptions::start);
    let parser =
        grammar.parser_with(&suite.encoding.iter().fold(options, ParseOptions::encoding))?;
    report.start = Some(parser.start_rule().to_owned());
    Ok(Some(parser))
}

/// What is wrong with the input's result, if anything.
fn run_input(parser: &mut Parser, input: &Path) -> Result<Option<String>, Error> {
    let problems = inputs::judge(&parser.parse_file(input)?)?;
    Ok(problems.iter().find(|found| found.is_error()).map(ToString::to_string))
}
