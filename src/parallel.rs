//! Runs jobs on several threads and hands back the results in order.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;

/// Rules nest at most [`MAX_NESTING`](crate::read::syntax::MAX_NESTING) deep, which this leaves ample
/// room for.
const STACK_BYTES: usize = 16 << 20;

/// Calls `work` on each item with a state of the thread's own, and `receive` on each result as
/// soon as all earlier ones have been received.
pub(crate) fn map_in_order<T: Sync, S, R: Send>(
    items: &[T],
    jobs: usize,
    new_state: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, &T) -> R + Sync,
    mut receive: impl FnMut(&T, R),
) {
    let next = AtomicUsize::new(0);
    let take = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&index| index < items.len());
    let threads = if jobs > 1 && items.len() > 1 { jobs.min(items.len()) } else { 0 };
    std::thread::scope(|scope| {
        let (sender, results) = mpsc::channel();
        for _ in 0..threads {
            let (sender, take, new_state, work) = (sender.clone(), &take, &new_state, &work);
            let worker = move || {
                let mut state = new_state();
                while take().is_some_and(|index| {
                    sender.send((index, work(&mut state, &items[index]))).is_ok()
                }) {}
            };
            // What a thread that cannot start would have done is left to the others, or to the loop
            // below.
            let _ = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, worker);
        }
        drop(sender);
        let (mut waiting, mut due) = (BTreeMap::new(), 0);
        for (index, result) in results {
            waiting.insert(index, result);
            while let Some(result) = waiting.remove(&due) {
                receive(&items[due], result);
                due += 1;
            }
        }
    });
    let mut state = None;
    while let Some(index) = take() {
        receive(&items[index], work(state.get_or_insert_with(&new_state), &items[index]));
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
