//! Directed graphs over ids. Nothing here recurses, since a chain of rules can be long.

use std::collections::VecDeque;

use index_vec::{Idx, IndexSlice, IndexVec, index_vec};

use crate::read::grammar::{Expr, Rule, Rules};

#[derive(Debug)]
pub(crate) struct Graph<I: Idx> {
    /// For each node, the nodes that it points to.
    pub edges: IndexVec<I, Vec<I>>,
}

impl<I: Idx> Graph<I> {
    pub fn new(edges: IndexVec<I, Vec<I>>) -> Self {
        Graph { edges }
    }

    pub fn unconnected(node_count: usize) -> Self {
        Graph::new(index_vec![Vec::new(); node_count])
    }

    /// The call graph: each rule points to the rules that it uses.
    pub fn of_calls(rules: &Rules<I>) -> Self {
        let callees_of = |rule: &Rule| {
            let mut callees = Vec::new();
            rule.walk(&mut |expr| {
                if let Some(callee) = expr.callee() {
                    callees.push(callee.typed());
                }
            });
            callees.sort_unstable();
            callees.dedup();
            callees
        };
        Graph::new(rules.iter().map(callees_of).collect())
    }

    pub fn add_edge(&mut self, from: I, to: I) {
        self.edges[from].push(to);
    }

    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = I> + Clone + use<I> {
        (0..self.edges.len()).map(I::from_usize)
    }

    pub fn successors(&self, node: I) -> &[I] {
        &self.edges[node]
    }

    fn node_table<T: Clone>(&self, value: T) -> IndexVec<I, T> {
        index_vec![value; self.edges.len()]
    }

    /// In a call graph: for each rule, whether it or a rule that it uses has a wanted part.
    pub fn reaching(
        &self,
        rules: &Rules<I>,
        is_wanted: impl Fn(&Expr) -> bool,
    ) -> IndexVec<I, bool> {
        self.reversed().reachable(self.nodes().filter(|&id| rules[id].has(&is_wanted)))
    }

    pub fn reversed(&self) -> Self {
        let mut reversed = Graph::unconnected(self.edges.len());
        for from in self.nodes() {
            for &to in self.successors(from) {
                reversed.add_edge(to, from);
            }
        }
        reversed
    }

    /// Which nodes can be reached from `roots`, those included.
    pub fn reachable(&self, roots: impl IntoIterator<Item = I>) -> IndexVec<I, bool> {
        let mut seen = self.node_table(false);
        self.flood(roots.into_iter().collect(), &mut seen);
        seen
    }

    /// Marks and returns the nodes that `work` reaches without passing one already seen.
    pub fn flood(&self, mut work: Vec<I>, seen: &mut IndexSlice<I, [bool]>) -> Vec<I> {
        let mut reached = Vec::new();
        while let Some(node) = work.pop() {
            if !seen[node] {
                seen[node] = true;
                reached.push(node);
                work.extend(self.successors(node));
            }
        }
        reached
    }

    /// Every node, after those that it points to as far as cycles allow.
    pub fn post_order(&self) -> Vec<I> {
        let mut order = Vec::new();
        let mut seen = self.node_table(false);
        let mut path = Vec::new();
        for root in self.nodes() {
            if seen[root] {
                continue;
            }
            seen[root] = true;
            path.push((root, self.successors(root).iter()));
            while let Some((node, targets)) = path.last_mut() {
                if let Some(&target) = targets.find(|&&target| !seen[target]) {
                    seen[target] = true;
                    path.push((target, self.successors(target).iter()));
                } else {
                    order.push(*node);
                    path.pop();
                }
            }
        }
        order
    }

    /// The strongly connected components that hold a cycle, each sorted (Kosaraju's algorithm).
    pub fn cycles(&self) -> Vec<Vec<I>> {
        let reversed = self.reversed();
        let mut seen = self.node_table(false);
        let mut cycles = Vec::new();
        for node in self.post_order().into_iter().rev() {
            let mut component = reversed.flood(vec![node], &mut seen);
            let is_cycle = match component[..] {
                [] => false,
                [only] => self.successors(only).contains(&only),
                _ => true,
            };
            if is_cycle {
                component.sort_unstable();
                cycles.push(component);
            }
        }
        cycles.sort_unstable();
        cycles
    }

    /// A shortest path from `from` to `to`, both included.
    pub fn path(&self, from: I, to: I) -> Option<Vec<I>> {
        let mut came_from = self.node_table(None);
        came_from[from] = Some(from);
        let mut queue = VecDeque::from([from]);
        while came_from[to].is_none() {
            let node = queue.pop_front()?;
            for &next in self.successors(node) {
                if came_from[next].is_none() {
                    came_from[next] = Some(node);
                    queue.push_back(next);
                }
            }
        }
        let mut path = vec![to];
        let mut node = to;
        while node != from {
            node = came_from[node]?;
            path.push(node);
        }
        path.reverse();
        Some(path)
    }

    /// Calls `update` on each node until none reports a change. A node depends on its successors.
    pub fn fixpoint(&self, mut update: impl FnMut(I) -> bool) {
        let dependents = self.reversed();
        let mut queue = VecDeque::from(self.post_order());
        let mut is_queued = self.node_table(true);
        while let Some(node) = queue.pop_front() {
            is_queued[node] = false;
            if !update(node) {
                continue;
            }
            for &dependent in dependents.successors(node) {
                if !is_queued[dependent] {
                    is_queued[dependent] = true;
                    queue.push_back(dependent);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read::grammar::RuleId;

    fn ids(numbers: &[usize]) -> Vec<RuleId> {
        numbers.iter().copied().map(RuleId::new).collect()
    }

    #[test]
    fn finds_cycles_and_shortest_paths() {
        let edges: [&[usize]; 6] = [&[1], &[2, 3], &[3], &[1, 4], &[4], &[0]];
        let graph = Graph::new(edges.into_iter().map(ids).collect());
        assert_eq!(graph.cycles(), [ids(&[1, 2, 3]), ids(&[4])]);
        assert_eq!(graph.path(RuleId::new(0), RuleId::new(4)), Some(ids(&[0, 1, 3, 4])));
        assert_eq!(graph.path(RuleId::new(4), RuleId::new(0)), None);
    }
}
