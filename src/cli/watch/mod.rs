//! `msll watch`: notices saves.

mod session;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::{Duration, SystemTime};

use notify::{RecursiveMode, Watcher};

use super::Status;
use super::args::{GrammarArgs, RunArgs};
use super::console::Console;
use crate::source::words;
use crate::{Error, tools::inputs};
use session::Session;

/// A save is often several events, such as a rename and a write.
const SETTLING: Duration = Duration::from_millis(10);
/// Some file systems send no events, and a folder that was replaced sends no more.
const POLLING: Duration = Duration::from_millis(500);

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

type Stamps = BTreeMap<PathBuf, (u64, Option<SystemTime>)>;

pub(super) fn run(args: &Args, console: &mut Console) -> Result<Status, Error> {
    let (sender, events) = mpsc::channel();
    // The channel must stay open even if there is no watcher.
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

    Ok(Status::Passed)
}

/// The folders to watch, and the state of each file that bears on a run: the samples with their
/// expectations, the grammar's files, and the grammars beside them, one of which may become an
/// import.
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
