//! `msll watch`

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::{Duration, Instant, SystemTime};

use notify::{RecursiveMode, Watcher};

use super::args::{GrammarArgs, RunArgs};
use super::console::Console;
use super::{Status, digest, samples};
use crate::parallel::map_in_order;
use crate::source::words::{self, count};
use crate::{CheckOptions, Diagnostic, Error, Grammar, Parser, Severity, inputs};

/// A save is often several events, such as a rename and a write.
const SETTLING: Duration = Duration::from_millis(10);
/// Some file systems send no events, and a folder that was replaced sends no more.
const POLLING: Duration = Duration::from_millis(500);
const SHOWN_SAMPLES: usize = 3;

/// Check the grammar and run the inputs again whenever one of their files is saved
#[derive(clap::Args)]
#[command(after_help = "Example:\n  msll watch Expr.g4 examples/")]
pub(super) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Files and folders of inputs
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// The same, as for `check`
    #[arg(long, value_name = "PATH", num_args = 1..)]
    samples: Vec<PathBuf>,
    #[command(flatten)]
    run: RunArgs,
}

struct Sample {
    passes: bool,
    tree: Option<String>,
    diagnostics: Vec<Diagnostic>,
}

/// What the last runs found. The samples outlast a run in which the grammar was broken.
#[derive(Default)]
struct Session {
    runs: usize,
    grammar_files: BTreeSet<PathBuf>,
    findings: BTreeSet<String>,
    samples: BTreeMap<PathBuf, Sample>,
}

type Stamps = BTreeMap<PathBuf, (u64, Option<SystemTime>)>;

pub(super) fn run(args: &Args, console: &mut Console) -> Result<Status, Error> {
    let (sender, events) = mpsc::channel();
    let wake = sender.clone();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        if !event.is_ok_and(|event| event.kind.is_access()) {
            let _ = wake.send(());
        }
    })
    .ok();
    let (roots, mut session) = ([&args.inputs[..], &args.samples].concat(), Session::default());
    args.grammar.options(&args.run)?;
    std::fs::metadata(&args.grammar.grammar)
        .map_err(|source| Error::Read { path: args.grammar.grammar.clone(), source })?;
    let mut known = Stamps::new();
    while !console.is_closed() {
        let (folders, stamps) = stamps(args, &roots, &session);
        if session.runs > 0 && stamps == known {
            if events.recv_timeout(POLLING).is_ok() {
                std::thread::sleep(SETTLING);
                while events.try_recv().is_ok() {}
            }
            continue;
        }
        // Where watching fails, polling still sees the change.
        watcher.iter_mut().for_each(|watcher| {
            folders.iter().for_each(|folder| _ = watcher.watch(folder, RecursiveMode::NonRecursive))
        });
        let is_news = |path: &&PathBuf| session.runs > 0 && stamps.get(*path) != known.get(*path);
        let saved: BTreeSet<_> = stamps
            .keys()
            .chain(known.keys())
            .filter(is_news)
            .map(|path| path.display().to_string())
            .collect();
        session.runs += 1;
        console.line(format_args!(
            "── run {}{}{}",
            session.runs,
            if saved.is_empty() { "" } else { ", after " },
            words::list(saved, "and", 3)
        ));
        known = stamps;
        match session.step(args, &roots, console) {
            Ok(()) => {}
            Err(Error::Grammar(found)) => {
                found.iter().for_each(|diagnostic| console.show(diagnostic))
            }
            Err(error) => console.line(format_args!("error: {error}")),
        }
        console.line("");
        console.flush();
    }
    drop(sender);
    Ok(Status::Passed)
}

/// The folders to watch, and the state of each file that bears on a run: the samples with their
/// expectations, the grammar's files, and the grammars beside them, one of which may become an import.
fn stamps(args: &Args, roots: &[PathBuf], session: &Session) -> (BTreeSet<PathBuf>, Stamps) {
    let folder_of = |path: &Path| {
        path.parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."))
            .to_owned()
    };
    let mut files: BTreeSet<PathBuf> =
        args.grammar.named_files().chain(&session.grammar_files).cloned().collect();
    let searched: BTreeSet<PathBuf> =
        files.iter().map(|file| folder_of(file)).chain(args.grammar.lib.iter().cloned()).collect();
    let is_grammar = |path: &PathBuf| {
        path.extension().is_some_and(|extension| {
            ["g4", "gm", "g", "tokens"].iter().any(|known| extension == *known)
        })
    };
    let listed =
        searched.iter().flat_map(std::fs::read_dir).flatten().flatten().map(|entry| entry.path());
    files.extend(
        listed
            .filter(is_grammar)
            .map(|path| path.strip_prefix(".").map_or(path.clone(), Path::to_owned))
            .filter(|path| !files.contains(&Path::new(".").join(path)))
            .collect::<Vec<_>>(),
    );
    files.extend(
        roots
            .iter()
            .flat_map(|root| inputs::under(root).unwrap_or_else(|_| vec![root.clone()]))
            .flat_map(inputs::with_expectations),
    );
    let folders = files
        .iter()
        .map(|file| folder_of(file))
        .chain(searched)
        .chain(roots.iter().filter(|root| root.is_dir()).cloned())
        .collect();
    let stamp = |path: PathBuf| {
        path.metadata().ok().map(|facts| (path, (facts.len(), facts.modified().ok())))
    };
    (folders, files.into_iter().filter_map(stamp).collect())
}

impl Session {
    fn step(&mut self, args: &Args, roots: &[PathBuf], console: &mut Console) -> Result<(), Error> {
        let started = Instant::now();
        let grammar = Grammar::load_with(&args.grammar.grammar, &args.grammar.options(&args.run)?)?;
        self.grammar_files =
            grammar.model.sources.iter().map(|(_, file)| file.path.clone()).collect();
        let found = grammar
            .check_with(&args.run.start.iter().fold(CheckOptions::new(), CheckOptions::start))?;
        let errors = found.iter().filter(|found| found.is_error()).count();
        let samples = match grammar.runner(&args.run.options()) {
            Err(Error::Grammar(_)) if errors > 0 => None,
            parser => Some(run_samples(&parser?, roots, args.run.jobs(), console)),
        };
        // Lines move with every edit, so a finding is known by its words.
        let name = |found: &Diagnostic| {
            format!("{}[{}]: {}", found.severity(), found.code(), found.message())
        };
        let findings: BTreeSet<String> =
            found.iter().filter(|found| found.severity() != Severity::Note).map(name).collect();
        if self.runs > 1 {
            let mut changes =
                samples.as_ref().map(|samples| changes(&self.samples, samples)).unwrap_or_default();
            changes.extend(
                findings.difference(&self.findings).map(|finding| format!("new: {finding}")),
            );
            changes.extend(
                self.findings.difference(&findings).map(|finding| format!("gone: {finding}")),
            );
            changes.extend(changes.is_empty().then(|| "no result changed".to_owned()));
            changes.iter().for_each(|line| console.line(line));
        }
        let is_shown = |found: &&Diagnostic| {
            found.is_error()
                || (findings.contains(&name(found)) && !self.findings.contains(&name(found)))
        };
        digest::print(&found.iter().filter(is_shown).cloned().collect::<Vec<_>>(), false, console);
        let mut failing: Vec<_> =
            samples.iter().flatten().filter(|(_, sample)| !sample.passes).collect();
        failing.sort_by_key(|(path, _)| self.samples.get(*path).is_some_and(|old| !old.passes));
        failing
            .iter()
            .take(SHOWN_SAMPLES)
            .filter_map(|(_, sample)| sample.diagnostics.iter().find(|found| found.is_error()))
            .for_each(|error| console.show(error));
        let tally = samples.as_ref().map_or("samples not run".to_owned(), |samples| {
            format!(
                "{} of {} passed",
                samples.len() - failing.len(),
                count(samples.len(), "sample")
            )
        });
        let warnings = found.iter().filter(|found| found.severity() == Severity::Warning).count();
        console.line(format_args!(
            "{}, {}, {tally} ({} ms)",
            count(errors, "error"),
            count(warnings, "warning"),
            started.elapsed().as_millis()
        ));
        self.findings = findings;
        self.samples = samples.unwrap_or_else(|| std::mem::take(&mut self.samples));
        Ok(())
    }
}

/// A sample that cannot be read is reported, and the others still run.
fn run_samples(
    parser: &Parser,
    roots: &[PathBuf],
    jobs: usize,
    console: &mut Console,
) -> BTreeMap<PathBuf, Sample> {
    let mut complain = |error: Error| console.line(format_args!("error: {error}"));
    let files: Vec<PathBuf> = roots
        .chunks(1)
        .filter_map(|root| samples::find(root).map_err(&mut complain).ok())
        .flatten()
        .collect();
    let work = |parser: &mut Parser, file: &PathBuf| {
        let parse = parser.parse_file(file)?;
        let diagnostics = inputs::judge(&parse)?;
        Ok(Sample {
            passes: !diagnostics.iter().any(Diagnostic::is_error),
            tree: parse.tree().map(|tree| tree.to_string()),
            diagnostics,
        })
    };
    let mut samples = BTreeMap::new();
    map_in_order(
        &files,
        jobs,
        || parser.clone(),
        work,
        |file, sample| {
            samples.extend(sample.map_err(&mut complain).map(|sample| (file.clone(), sample)))
        },
    );
    samples
}

fn changes(old: &BTreeMap<PathBuf, Sample>, new: &BTreeMap<PathBuf, Sample>) -> Vec<String> {
    let mut lines: Vec<String> = old
        .keys()
        .filter(|path| !new.contains_key(*path))
        .map(|path| format!("gone: {}", path.display()))
        .collect();
    for (path, sample) in new {
        let verb = if sample.passes { "passes" } else { "fails" };
        match old.get(path).map(|old| (old.passes, old.tree.as_ref().zip(sample.tree.as_ref()))) {
            None => lines.push(format!("new, and {verb}: {}", path.display())),
            Some((passed, _)) if passed != sample.passes => {
                lines.push(format!("now {verb}: {}", path.display()))
            }
            Some((_, Some((before, after)))) if before != after => {
                let [before, after] = words::differing_parts(before, after);
                lines.extend([
                    format!("tree differs: {}", path.display()),
                    format!("  was {before}"),
                    format!("  now {after}"),
                ]);
            }
            _ => {}
        }
    }
    lines
}
