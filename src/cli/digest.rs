//! Fits many findings on a screen: errors in full, repeats grouped, notes counted.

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

/// Which findings to show in full.
fn choose(found: &[Diagnostic]) -> Vec<bool> {
    let is_plain = |found: &Diagnostic, severity| {
        found.severity() == severity && !is_conflict(found) && !found.is_denied()
    };
    let are_few =
        found.iter().filter(|found| is_plain(found, Severity::Warning)).count() <= FEW_WARNINGS;
    let mut conflicts = 0..WORST_CONFLICTS;
    let is_sure = |found: &Diagnostic| match is_conflict(found) {
        true => conflicts.next().is_some(),
        false => {
            found.is_error()
                || found.is_denied()
                || (are_few && found.severity() == Severity::Warning)
        }
    };
    let mut is_shown: Vec<bool> = found.iter().map(is_sure).collect();
    // The first of each kind before any second, and warnings before notes.
    let mut seen = IndexMap::<(Severity, &str), usize>::new();
    let mut order: Vec<_> = Vec::new();
    for (index, severity) in found
        .iter()
        .enumerate()
        .filter(|(_, found)| !is_conflict(found) && !found.is_error())
        .map(|(index, found)| (index, found.severity()))
    {
        let repeats = seen.entry((severity, found[index].code())).or_default();
        order.push((
            !is_shown[index],
            std::cmp::Reverse(severity),
            *repeats,
            is_tidying(&found[index]),
            index,
        ));
        *repeats += 1;
    }
    order.sort_unstable();
    let mut room =
        SCREENFUL.saturating_sub(if order.len() > FEW_WARNINGS { seen.len() } else { 0 });
    for (.., index) in order {
        let height = found[index].render().lines().count();
        if height > room && !is_shown[index] {
            break;
        }
        (is_shown[index], room) = (true, room.saturating_sub(height));
    }
    is_shown
}

/// Findings that change no result, and so matter least.
fn is_tidying(found: &Diagnostic) -> bool {
    [&code::UNUSED_TOKEN, &code::UNUSED_FRAGMENT, &code::UNREACHABLE_RULE]
        .contains(&found.finding.code)
}

/// Errors come last, nearest the prompt.
pub(super) fn print(found: &[Diagnostic], shows_all: bool, console: &mut Console) {
    // Coverage is asked for, and each line has its own sentence.
    let (uncovered, found): (Vec<Diagnostic>, Vec<Diagnostic>) = found
        .iter()
        .cloned()
        .partition(|found| !shows_all && found.finding.code == &code::UNCOVERED);
    uncovered.iter().for_each(|found| console.line(found));
    let found = &found[..];
    let is_shown = if shows_all { vec![true; found.len()] } else { choose(found) };
    let shown =
        || found.iter().zip(&is_shown).filter(|(_, is_shown)| **is_shown).map(|(found, _)| found);
    shown().filter(|found| !found.is_error()).for_each(|found| console.show(found));
    let mut rest: IndexMap<(Severity, &str), Vec<&Diagnostic>> = IndexMap::new();
    for (diagnostic, _) in found.iter().zip(&is_shown).filter(|(_, is_shown)| !**is_shown) {
        rest.entry((diagnostic.severity(), diagnostic.code())).or_default().push(diagnostic);
    }
    rest.sort_by_key(|(severity, _), _| std::cmp::Reverse(*severity));
    for ((severity, code), group) in &rest {
        let (first, file) = (group[0], group[0].file().file_name().unwrap_or_default().display());
        let others = if group.len() > 1 {
            format!(" (and {} more)", group.len() - 1)
        } else {
            String::new()
        };
        console.line(format_args!(
            "{severity}[{code}]: {file}:{}: {}{others}",
            first.line(),
            words::clip(first.message(), 90)
        ));
    }
    if !rest.is_empty() {
        console.line("`--all` shows these in full, and `--format short` on a line each");
        console.line("");
    }
    shown().filter(|found| found.is_error()).for_each(|found| console.show(found));
}
