//! Fits many findings on a screen: errors in full, repeats grouped, notes counted.

use std::cmp::Reverse;

use indexmap::IndexMap;

use super::console::Console;
use crate::source::{code, words};
use crate::{Diagnostic, Severity};

/// Lines that findings other than errors and conflicts may fill.
const SCREENFUL: usize = 36;
/// Up to this many warnings are all shown, however long.
const FEW_WARNINGS: usize = 4;
/// Conflicts are asked for, so more of them are shown.
const WORST_CONFLICTS: usize = 10;

fn is_conflict(found: &Diagnostic) -> bool {
    [&code::AMBIGUOUS, &code::UNBOUNDED_LOOKAHEAD, &code::UNKNOWN_CONFLICT, &code::CONFLICT]
        .contains(&found.finding.code)
}

/// Findings that change no result, and so matter least.
fn is_cosmetic(found: &Diagnostic) -> bool {
    [&code::UNUSED_TOKEN, &code::UNUSED_FRAGMENT, &code::UNREACHABLE_RULE]
        .contains(&found.finding.code)
}

/// Findings of one kind are summarised on one line.
#[derive(PartialEq, Eq, Hash)]
struct Kind<'a> {
    severity: Severity,
    code: &'a str,
}

impl Kind<'_> {
    fn of(found: &Diagnostic) -> Kind<'_> {
        Kind { severity: found.severity(), code: found.code() }
    }
}

/// The order in which findings get room on the screen: warnings before notes, and the first of
/// each kind before any second.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Priority {
    is_optional: bool,
    severity: Reverse<Severity>,
    earlier_of_kind: usize,
    is_cosmetic: bool,
    index: usize,
}

/// For each finding, whether it is shown in full however little room there is.
fn always_shown(found: &[Diagnostic]) -> Vec<bool> {
    let is_plain_warning = |found: &&Diagnostic| {
        found.severity() == Severity::Warning && !is_conflict(found) && !found.is_denied()
    };
    let warnings_are_few = found.iter().filter(is_plain_warning).count() <= FEW_WARNINGS;
    let mut conflicts = 0;
    let mut is_shown = Vec::new();
    for diagnostic in found {
        if is_conflict(diagnostic) {
            conflicts += 1;
            is_shown.push(conflicts <= WORST_CONFLICTS);
        } else {
            let is_one_of_few = warnings_are_few && diagnostic.severity() == Severity::Warning;
            is_shown.push(diagnostic.is_error() || diagnostic.is_denied() || is_one_of_few);
        }
    }
    is_shown
}

/// For each finding, whether to show it in full.
fn choose(found: &[Diagnostic]) -> Vec<bool> {
    let mut is_shown = always_shown(found);
    let mut counts = IndexMap::<Kind, usize>::new();
    let mut queue = Vec::new();
    for (index, diagnostic) in found.iter().enumerate() {
        if is_conflict(diagnostic) || diagnostic.is_error() {
            continue;
        }
        let count = counts.entry(Kind::of(diagnostic)).or_default();
        queue.push(Priority {
            is_optional: !is_shown[index],
            severity: Reverse(diagnostic.severity()),
            earlier_of_kind: *count,
            is_cosmetic: is_cosmetic(diagnostic),
            index,
        });
        *count += 1;
    }
    queue.sort_unstable();
    let summary_lines = if queue.len() > FEW_WARNINGS { counts.len() } else { 0 };
    let mut room = SCREENFUL.saturating_sub(summary_lines);
    for Priority { index, is_optional, .. } in queue {
        let height = found[index].render().lines().count();
        if is_optional && height > room {
            break;
        }
        is_shown[index] = true;
        room = room.saturating_sub(height);
    }
    is_shown
}

/// Shows every finding in full. Errors come last, nearest the prompt.
pub(super) fn print_all(found: &[Diagnostic], console: &mut Console) {
    print_in_order(&found.iter().collect::<Vec<_>>(), &[], console);
}

/// Shows a screenful in full, and a line for each kind of the rest.
pub(super) fn print(found: &[Diagnostic], console: &mut Console) {
    // Coverage is asked for, so none of it is left out; each note fits on a line.
    let (uncovered, found): (Vec<Diagnostic>, Vec<Diagnostic>) =
        found.iter().cloned().partition(|found| found.finding.code == &code::UNCOVERED);
    for note in uncovered {
        console.line(note);
    }
    let mut in_full = Vec::new();
    let mut summarised = Vec::new();
    for (diagnostic, is_shown) in found.iter().zip(choose(&found)) {
        if is_shown {
            in_full.push(diagnostic);
        } else {
            summarised.push(diagnostic);
        }
    }
    print_in_order(&in_full, &summarised, console);
}

fn print_in_order(in_full: &[&Diagnostic], summarised: &[&Diagnostic], console: &mut Console) {
    for diagnostic in in_full.iter().filter(|found| !found.is_error()) {
        console.show(diagnostic);
    }
    if !summarised.is_empty() {
        print_summary(summarised, console);
    }
    for error in in_full.iter().filter(|found| found.is_error()) {
        console.show(error);
    }
}

fn print_summary(found: &[&Diagnostic], console: &mut Console) {
    let mut groups: IndexMap<Kind, Vec<&Diagnostic>> = IndexMap::new();
    for diagnostic in found {
        groups.entry(Kind::of(diagnostic)).or_default().push(diagnostic);
    }
    groups.sort_by_key(|kind, _| Reverse(kind.severity));
    for (Kind { severity, code }, group) in &groups {
        let first = group[0];
        let file = first.file().file_name().unwrap_or_default().display();
        let message = words::clip(first.message(), 90);
        let mut line = format!("{severity}[{code}]: {file}:{}: {message}", first.line());
        if group.len() > 1 {
            line += &format!(" (and {} more)", group.len() - 1);
        }
        console.line(line);
    }
    console.line("`--all` shows these in full, and `--format short` on a line each");
    console.line("");
}
