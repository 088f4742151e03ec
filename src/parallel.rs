//! Runs jobs on several threads and hands back the results in order.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;

/// Ample for rules, which nest at most [`MAX_NESTING`](crate::read::syntax::MAX_NESTING) deep.
const STACK_BYTES: usize = 16 << 20;

/// Calls `work` on each item with a state of the thread's own, and `receive` on each result as
/// soon as all earlier ones have been received.
pub(crate) fn map_in_order<'a, T: Sync, S, R: Send>(
    items: &'a [T],
    jobs: usize,
    new_state: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, &T) -> R + Sync,
    mut receive: impl FnMut(&'a T, R),
) {
    let next = AtomicUsize::new(0);
    let claim = || {
        let index = next.fetch_add(1, Ordering::Relaxed);
        (index < items.len()).then_some(index)
    };
    let run_worker = |sender: mpsc::Sender<(usize, R)>| {
        let mut state = new_state();
        while let Some(index) = claim() {
            let result = work(&mut state, &items[index]);
            if sender.send((index, result)).is_err() {
                break;
            }
        }
    };
    let threads = if jobs > 1 && items.len() > 1 { jobs.min(items.len()) } else { 0 };
    std::thread::scope(|scope| {
        let (sender, results) = mpsc::channel();
        for _ in 0..threads {
            let sender = sender.clone();
            let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
            // If a thread cannot start, the others take its share.
            let _ = thread.spawn_scoped(scope, || run_worker(sender));
        }
        drop(sender);
        let mut waiting = BTreeMap::new();
        let mut due = 0;
        for (index, result) in results {
            waiting.insert(index, result);
            while let Some(result) = waiting.remove(&due) {
                receive(&items[due], result);
                due += 1;
            }
        }
    });
    // With one job, or if no thread could start, the work is done here.
    let mut state = None;
    while let Some(index) = claim() {
        let item = &items[index];
        receive(item, work(state.get_or_insert_with(&new_state), item));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn results_keep_the_order_of_the_items() {
        let items: Vec<u64> = (0..200).rev().collect();
        for jobs in [1, 4] {
            let mut sums = Vec::new();
            super::map_in_order(
                &items,
                jobs,
                || (),
                |(), &n| (0..=n).sum::<u64>(),
                |_, sum| sums.push(sum),
            );
            assert_eq!(sums, items.iter().map(|n| n * (n + 1) / 2).collect::<Vec<_>>());
        }
    }
}
