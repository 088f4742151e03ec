//! `msll watch`: notices saves.

mod session;
mod snapshot;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::mpsc;
use std::time::Duration;

use notify::{RecursiveMode, Watcher};

use super::Status;
use super::args::{GrammarArgs, RunArgs};
use super::console::Console;
use crate::Error;
use session::Session;
use snapshot::Snapshot;

/// A save is often several events, such as a rename and a write.
const DEBOUNCE: Duration = Duration::from_millis(10);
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

pub(super) fn run(args: &Args, console: &mut Console) -> Result<Status, Error> {
    // A wrong call ends the command now. Later errors are only reported.
    args.grammar.options(&args.run)?;
    std::fs::metadata(&args.grammar.grammar)
        .map_err(|source| Error::Read { path: args.grammar.grammar.clone(), source })?;

    let (sender, events) = mpsc::channel();
    // The channel must stay open even if there is no watcher.
    let wake = sender.clone();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        if !event.is_ok_and(|event| event.kind.is_access()) {
            let _ = wake.send(());
        }
    });
    let roots = [&args.inputs[..], &args.samples].concat();
    let mut session = Session::new(&args.grammar, &args.run, &roots);
    let mut previous: Option<Snapshot> = None;
    while !console.is_closed() {
        let mut snapshot = Snapshot::take(session.grammar_files(), &args.grammar.lib, &roots);
        let java_folders = session.java_folders().to_vec();
        snapshot.cover_java(&java_folders);
        let mut changed = BTreeSet::new();
        if let Some(previous) = &previous {
            changed = snapshot.changes_since(previous);
            if changed.is_empty() {
                wait(&events);
                continue;
            }
        }
        session.run(&changed, console);
        // Files that only now bear on a run have not changed.
        if session.java_folders() != java_folders {
            snapshot.cover_java(session.java_folders());
        }
        if let Ok(watcher) = &mut watcher {
            for folder in &snapshot.folders {
                // Where watching fails, polling still sees the change.
                let _ = watcher.watch(folder, RecursiveMode::NonRecursive);
            }
        }
        previous = Some(snapshot);
        console.flush();
    }
    Ok(Status::Passed)
}

/// Returns after a burst of events, or when it is time to poll.
fn wait(events: &mpsc::Receiver<()>) {
    if events.recv_timeout(POLLING).is_ok() {
        std::thread::sleep(DEBOUNCE);
        events.try_iter().for_each(drop);
    }
}
