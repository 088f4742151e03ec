//! Directed graphs over rules. Nothing here recurses, since a chain of rules can be long.

use std::collections::VecDeque;

use crate::read::grammar::{Expr, ExprKind, Rule};

/// For each node, the nodes that it points to.
#[derive(Debug, Default)]
pub(crate) struct Graph(pub Vec<Vec<usize>>);

impl Graph {
    /// Each rule points to the rules that it uses.
    pub fn of_calls(rules: &[Rule]) -> Graph {
        let calls = |rule: &Rule| {
            let mut callees = Vec::new();
            rule.walk(&mut |expr| {
                if let ExprKind::Call(callee) = expr.kind {
                    callees.push(callee);
                }
            });
            callees.sort_unstable();
            callees.dedup();
            callees
        };
        Graph(rules.iter().map(calls).collect())
    }

    /// In the graph of calls: by rule, whether it or a rule that it uses has a part of the given
    /// kind.
    pub fn reaching(&self, rules: &[Rule], is_wanted: impl Fn(&Expr) -> bool) -> Vec<bool> {
        self.reversed().reachable((0..rules.len()).filter(|&id| rules[id].has(&is_wanted)))
    }

    pub fn reversed(&self) -> Graph {
        let mut sources = vec![Vec::new(); self.0.len()];
        for (from, targets) in self.0.iter().enumerate() {
            targets.iter().for_each(|&to| sources[to].push(from));
        }
        Graph(sources)
    }

    /// Which nodes can be reached from `roots`, those included.
    pub fn reachable(&self, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let mut seen = vec![false; self.0.len()];
        self.flood(roots.into_iter().collect(), &mut seen);
        seen
    }

    /// Marks and gives the nodes that `work` reaches without passing one already seen.
    pub fn flood(&self, mut work: Vec<usize>, seen: &mut [bool]) -> Vec<usize> {
        let mut reached = Vec::new();
        while let Some(node) = work.pop() {
            if !std::mem::replace(&mut seen[node], true) {
                reached.push(node);
                work.extend(&self.0[node]);
            }
        }
        reached
    }

    /// Every node, after those that it points to as far as cycles allow.
    pub fn post_order(&self) -> Vec<usize> {
        let (mut order, mut seen, mut path) = (Vec::new(), vec![false; self.0.len()], Vec::new());
        for root in 0..self.0.len() {
            if !std::mem::replace(&mut seen[root], true) {
                path.push((root, self.0[root].iter()));
            }
            while let Some((node, targets)) = path.last_mut() {
                match targets.find(|&&target| !seen[target]) {
                    Some(&target) => {
                        seen[target] = true;
                        path.push((target, self.0[target].iter()));
                    }
                    None => {
                        order.push(*node);
                        path.pop();
                    }
                }
            }
        }
        order
    }

    /// The largest groups of nodes that lie on common cycles, each sorted.
    pub fn cycles(&self) -> Vec<Vec<usize>> {
        let (reversed, mut seen) = (self.reversed(), vec![false; self.0.len()]);
        let groups =
            self.post_order().into_iter().rev().map(|node| reversed.flood(vec![node], &mut seen));
        let is_cycle = |group: &Vec<usize>| {
            group.len() > 1 || group.iter().any(|node| self.0[*node].contains(node))
        };
        let mut cycles: Vec<_> = groups.filter(is_cycle).collect();
        cycles.iter_mut().for_each(|cycle| cycle.sort_unstable());
        cycles.sort_unstable();
        cycles
    }

    /// A shortest path from `from` to `to`, both included.
    pub fn path(&self, from: usize, to: usize) -> Option<Vec<usize>> {
        let (mut came_from, mut queue) = (vec![None; self.0.len()], VecDeque::from([from]));
        came_from[from] = Some(from);
        while let Some(node) = queue.pop_front().filter(|_| came_from[to].is_none()) {
            for &next in &self.0[node] {
                if came_from[next].is_none() {
                    came_from[next] = Some(node);
                    queue.push_back(next);
                }
            }
        }
        came_from[to]?;
        let mut path: Vec<_> =
            std::iter::successors(Some(to), |&node| came_from[node].filter(|_| node != from))
                .collect();
        path.reverse();
        Some(path)
    }

    /// Calls `update` on each node until none reports a change. A node depends on those it points
    /// to.
    pub fn fixpoint(&self, mut update: impl FnMut(usize) -> bool) {
        let dependents = self.reversed();
        let (mut queue, mut is_queued) =
            (VecDeque::from(self.post_order()), vec![true; self.0.len()]);
        while let Some(node) = queue.pop_front() {
            is_queued[node] = false;
            if update(node) {
                let stale = dependents.0[node]
                    .iter()
                    .filter(|&&other| !std::mem::replace(&mut is_queued[other], true));
                queue.extend(stale);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_cycles_and_shortest_paths() {
        let graph = Graph(vec![vec![1], vec![2, 3], vec![3], vec![1, 4], vec![4], vec![0]]);
        assert_eq!(graph.cycles(), [vec![1, 2, 3], vec![4]]);
        assert_eq!(graph.path(0, 4), Some(vec![0, 1, 3, 4]));
        assert_eq!(graph.path(4, 0), None);
    }
}
