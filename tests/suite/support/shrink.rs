//! Runs a property on random grammars, and shrinks one that fails to a small one that still does.

use std::cell::{Cell, RefCell};
use std::fmt;

use fastrand::Rng;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::random::{Part, RandomGrammar};
use super::seeds;

/// Calls `property` with the grammar of each seed, and a generator for its inputs. The property
/// fails by panicking. It must pass over a grammar that is not valid, as a shrunk one may be.
pub fn for_each_grammar(
    usual_count: u64,
    generate: fn(&mut Rng) -> RandomGrammar,
    property: impl FnMut(&RandomGrammar, &mut Rng),
) {
    let config = Config {
        cases: seeds(usual_count).end as u32,
        max_shrink_iters: 300,
        rng_seed: RngSeed::Fixed(0),
        failure_persistence: None,
        ..Config::default()
    };
    let property = RefCell::new(property);
    let grammars = Grammars { generate, next_seed: Cell::new(0) };
    let result = TestRunner::new(config).run(&grammars, |mut case| {
        property.borrow_mut()(&case.grammar, &mut case.random);
        Ok(())
    });
    if let Err(failure) = result {
        panic!("{failure}");
    }
}

#[derive(Clone)]
struct Case {
    seed: u64,
    grammar: RandomGrammar,
    random: Rng,
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "shrunk from seed {}\n{}", self.seed, self.grammar)
    }
}

#[derive(Debug)]
struct Grammars {
    generate: fn(&mut Rng) -> RandomGrammar,
    next_seed: Cell<u64>,
}

impl Strategy for Grammars {
    type Tree = Shrinker;
    type Value = Case;

    fn new_tree(&self, _: &mut TestRunner) -> NewTree<Self> {
        let seed = self.next_seed.replace(self.next_seed.get() + 1);
        let mut random = Rng::with_seed(seed);
        let grammar = (self.generate)(&mut random);
        let last_failing = grammar.clone();
        Ok(Shrinker { case: Case { seed, grammar, random }, last_failing, untried: Vec::new() })
    }
}

struct Shrinker {
    case: Case,
    last_failing: RandomGrammar,
    /// Other grammars that are one step smaller than the last that failed.
    untried: Vec<RandomGrammar>,
}

impl ValueTree for Shrinker {
    type Value = Case;

    fn current(&self) -> Case {
        self.case.clone()
    }

    fn simplify(&mut self) -> bool {
        self.last_failing = self.case.grammar.clone();
        let rules = &self.last_failing.rules;
        self.untried.clear();
        // The start rule stays as it is.
        for (index, alts) in rules.iter().enumerate().skip(1) {
            let smaller = smaller_alts(alts).into_iter();
            self.untried.extend(
                smaller.map(|alts| RandomGrammar { rules: replaced(rules, index, [alts]) }),
            );
        }
        self.complicate()
    }

    fn complicate(&mut self) -> bool {
        let has_more = !self.untried.is_empty();
        self.case.grammar = self.untried.pop().unwrap_or_else(|| self.last_failing.clone());
        has_more
    }
}

/// The largest steps come last, since they are tried first.
fn smaller_alts(alts: &[Vec<Part>]) -> Vec<Vec<Vec<Part>>> {
    let mut smaller = Vec::new();
    for (index, alt) in alts.iter().enumerate() {
        for (at, part) in alt.iter().enumerate() {
            for parts in smaller_parts(part) {
                smaller.push(replaced(alts, index, [replaced(alt, at, parts)]));
            }
        }
    }
    if alts.len() > 1 {
        smaller.extend((0..alts.len()).map(|index| replaced(alts, index, [])));
    }
    smaller
}

/// Sequences that can stand in for one part.
fn smaller_parts(part: &Part) -> Vec<Vec<Part>> {
    let mut smaller = match part {
        Part::Group(alts) => {
            let groups = smaller_alts(alts).into_iter().map(|alts| vec![Part::Group(alts)]);
            groups.chain(alts.iter().cloned()).collect()
        }
        Part::Repeat(body, ..) => vec![vec![(**body).clone()]],
        _ => Vec::new(),
    };
    smaller.push(Vec::new());
    smaller
}

fn replaced<T: Clone>(items: &[T], index: usize, new: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = items.to_vec();
    items.splice(index..=index, new);
    items
}

#[test]
fn a_failing_grammar_is_shrunk() {
    let failure = std::panic::catch_unwind(|| {
        for_each_grammar(50, RandomGrammar::tangled, |grammar, _| {
            assert!(!grammar.to_string().contains('~'));
        });
    });
    let message = *failure.unwrap_err().downcast::<String>().unwrap();
    let bodies = message.lines().filter(|line| line.starts_with('r') && !line.starts_with("r0"));
    let parts: Vec<&str> = bodies.flat_map(|line| line.split_whitespace().skip(2)).collect();
    assert_eq!(parts.iter().filter(|part| **part != ";").count(), 1, "{message}");
}
