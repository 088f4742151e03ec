//! Looks for inputs that two grammars treat differently.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::labels::{Labeller, alternative_label};
use super::lexers::Disputed;
use super::names::Names;
use crate::run::example::{Sentences, Texts};
use crate::run::{Compiled, Goal, Parse, Parser, Verdict};
use crate::source::{Error, SourceFile, Span};

/// Rounds after the first witness in which a shorter one, or one of another kind, may turn up.
const FURTHER_ROUNDS: usize = 600;
/// Longer witnesses are not shortened.
const MAX_SHRUNK_TOKENS: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Difference {
    OnlyOld,
    OnlyNew,
    Tree,
    /// The tree is the same, but a node or a token in it has another label.
    Label,
}

pub(crate) struct Witness {
    pub difference: Difference,
    /// The old grammar's start rule, if it has parser rules.
    pub start: Option<String>,
    pub text: String,
    /// The sample that it is, or was cut from.
    pub sample: Option<PathBuf>,
    /// Where the input is accepted. A lexer grammar gives its tokens instead, and a change of
    /// labels the trees with their labels.
    pub trees: [Option<String>; 2],
}

/// For each token and node: what it is, where it starts and ends, and how many nodes it holds.
type Outline = Vec<[u32; 4]>;

/// What one grammar makes of an input that it accepts.
struct Reading {
    outline: Outline,
    /// None for a lexer grammar.
    parse: Option<Parse>,
    /// The indices of the nodes that the outline has.
    nodes: Vec<u32>,
}

pub(super) struct Search<'a> {
    parsers: [Parser; 2],
    names: &'a Names<'a>,
    /// None if there are no labels to compare.
    labellers: Option<[Labeller<'a>; 2]>,
    found: BTreeMap<Difference, (String, Option<PathBuf>)>,
    /// Samples and witnesses get the whole budget of a parse, but generated inputs do not.
    is_generating: bool,
}

impl<'a> Search<'a> {
    pub fn new(parsers: [Parser; 2], compiled: [&'a Compiled; 2], names: &'a Names) -> Self {
        let labeller =
            |side: usize| Labeller::new(compiled[side], &names.written[side], parsers[side].start);
        let labellers = names.compares_labels().then(|| [0, 1].map(labeller));
        Search { parsers, names, labellers, found: BTreeMap::new(), is_generating: false }
    }

    pub fn try_file(&mut self, path: &Path) -> Result<(), Error> {
        self.try_text(
            &SourceFile::read(path, self.parsers[0].compiled.settings.encoding)?.text,
            Some(path),
        );
        Ok(())
    }

    /// Tries up to `most` different inputs, and gives how many the old grammar rejected and
    /// accepted.
    pub fn run(
        &mut self,
        compiled: [&Compiled; 2],
        disputed: &[Disputed],
        changed: &[Vec<Span>; 2],
        most: usize,
        seed: u64,
    ) -> [usize; 2] {
        let (mut tested, mut seen, mut last_round) = ([0; 2], FxHashSet::default(), 3 * most);
        if most == 0 {
            return tested;
        }
        let texts = compiled.map(|compiled| Texts::of_lexer(&compiled.model));
        let mut sources = [0, 1].map(|side| {
            Sentences::new(
                compiled[side],
                &texts[side],
                self.parsers[side].start,
                seed + side as u64,
            )
        });
        let is_changed =
            |side: usize, goal: &Goal| changed[side].iter().any(|span| span.contains(goal.span));
        let focus = [0, 1].map(|side| {
            sources[side]
                .goals
                .iter()
                .copied()
                .filter(|goal| is_changed(side, goal))
                .collect::<Vec<_>>()
        });
        let mut round = 0;
        self.is_generating = true;
        while round < last_round && seen.len() < most {
            let (side, turn) = (round % 2, round / 2);
            let wildness = sources[side].random.u32(..=(1 + turn as u32 / 16).min(8));
            for text in candidates(&mut sources[side], side, &focus[side], disputed, turn, wildness)
            {
                if seen.len() < most
                    && seen.insert(text.clone())
                    && let Some(is_valid) = self.try_text(&text, None)
                {
                    tested[usize::from(is_valid)] += 1;
                }
            }
            round += 1;
            if !self.found.is_empty() {
                last_round = last_round.min(round + FURTHER_ROUNDS);
            }
        }
        self.is_generating = false;
        tested
    }

    /// Says whether the old grammar accepts it, unless either runs into a limit.
    fn try_text(&mut self, text: &str, sample: Option<&Path>) -> Option<bool> {
        let (difference, is_valid) = self.judge(text);
        if let Some(difference) = difference
            .filter(|kind| self.found.get(kind).is_none_or(|best| text.len() < best.0.len()))
        {
            self.found.insert(difference, (text.to_owned(), sample.map(Path::to_owned)));
        }
        is_valid
    }

    fn judge(&mut self, text: &str) -> (Option<Difference>, Option<bool>) {
        match [0, 1].map(|side| self.read(side, text)) {
            [Ok(old), Ok(new)] if old.outline != new.outline => {
                (Some(Difference::Tree), Some(true))
            }
            [Ok(old), Ok(new)] => {
                let is_relabelled = self.labels(0, &old) != self.labels(1, &new);
                (is_relabelled.then_some(Difference::Label), Some(true))
            }
            [Ok(_), Err(Verdict::Reject)] => (Some(Difference::OnlyOld), Some(true)),
            [Err(Verdict::Reject), Ok(_)] => (Some(Difference::OnlyNew), Some(false)),
            [Err(Verdict::Reject), Err(Verdict::Reject)] => (None, Some(false)),
            _ => (None, None),
        }
    }

    /// The labels in a tree, each with its place. Trees with the same outline number places alike.
    fn labels(&mut self, side: usize, reading: &Reading) -> Vec<String> {
        let (Some(labellers), Some(parse)) = (&mut self.labellers, &reading.parse) else {
            return Vec::new();
        };
        let Some(tree) = parse.tree().map(|root| root.tree) else { return Vec::new() };
        let elements = labellers[side].labels(parse);
        let mut labels = Vec::new();
        for (place, label) in elements.tokens.iter().enumerate() {
            labels.extend(label.map(|label| format!("token {place} {label}")));
        }
        for (place, &index) in reading.nodes.iter().enumerate() {
            labels.extend(elements.of_node(index).map(|label| format!("node {place} {label}")));
            let own = tree.kind(index).label.as_deref();
            let own = alternative_label(self.names, tree.rule_name(index), own);
            labels.extend(own.map(|label| format!("node {place} #{label}")));
        }
        if !self.names.mixes_formats() {
            for node in tree.nodes {
                if let Some(kind) = tree.atn.kinds.get(node.kind as usize)
                    && kind.is_group
                    && let Some(label) = &kind.label
                {
                    labels.push(format!("group {} {} #{label}", node.first_token, node.end_token));
                }
            }
        }
        labels
    }

    fn labelled_tree(&mut self, side: usize, text: &str) -> Option<String> {
        let parse = self.parsers[side].parse_quietly(text);
        let root = parse.tree()?;
        Some(self.labellers.as_mut()?[side].labels(&parse).show(root.tree, root.item))
    }

    fn read(&mut self, side: usize, text: &str) -> Result<Reading, Verdict> {
        let names = self.names;
        if names.models[side].parser_rules.is_empty() {
            let tokens = Some(self.parsers[side].lex(text))
                .filter(|tokens| tokens.error_count == 0)
                .ok_or(Verdict::Reject)?;
            let outline = tokens
                .visible
                .iter()
                .map(|token| [names.token(side, token.kind), token.start, token.end, 0])
                .collect();
            return Ok(Reading { outline, parse: None, nodes: Vec::new() });
        }
        let parse = match self.is_generating {
            true => self.parsers[side].parse_generated(text).ok_or(Verdict::Limit)?,
            false => self.parsers[side].parse_quietly(text),
        };
        let tree = parse.tree().ok_or(parse.verdict())?.tree;
        let mut outline: Outline =
            tree.tokens.iter().map(|token| [0, token.start, token.end, 0]).collect();
        let mut kept_before = Vec::with_capacity(tree.nodes.len());
        let mut nodes = Vec::new();
        for (index, node) in (0..).zip(tree.nodes) {
            kept_before.push(outline.len() as u32);
            let rule = match tree.atn.kinds.get(node.kind as usize) {
                None if names.implies_eof => continue,
                None => u32::MAX,
                Some(kind)
                    if kind.is_group
                        || (kind.is_inlined && names.is_export)
                        || names.wrappers[side].is_some_and(|wrapper| wrapper.0 == kind.rule) =>
                {
                    continue;
                }
                Some(kind) => {
                    nodes.push(index);
                    names.rule(side, kind.rule) as u32
                }
            };
            outline.push([
                rule,
                node.first_token,
                node.end_token,
                outline.len() as u32 - kept_before[node.first_node as usize],
            ]);
        }
        Ok(Reading { outline, parse: Some(parse), nodes })
    }

    /// Drops runs of tokens for as long as the same kind of difference remains.
    fn shrink(&mut self, difference: Difference, mut text: String) -> String {
        let side = usize::from(difference == Difference::OnlyNew);
        let mut tokens = self.parsers[side].lex(&text).visible;
        for length in [32, 16, 8, 6, 5, 4, 3, 2, 1, 3, 2, 1]
            .into_iter()
            .take(if tokens.len() > MAX_SHRUNK_TOKENS { 0 } else { usize::MAX })
        {
            let mut at = 0;
            while at + length < tokens.len() {
                let shorter = [
                    &text[..tokens[at].start as usize],
                    &text[tokens[at + length].start as usize..],
                ]
                .concat();
                if shorter.len() < text.len() && self.judge(&shorter).0 == Some(difference) {
                    (tokens, text) = (self.parsers[side].lex(&shorter).visible, shorter);
                } else {
                    at += 1;
                }
            }
        }
        if self.judge(text.trim_end()).0 == Some(difference) {
            text.trim_end().to_owned()
        } else {
            text
        }
    }

    pub fn witnesses(mut self) -> Vec<Witness> {
        let found = std::mem::take(&mut self.found);
        let witness = |(difference, (text, sample))| {
            let text = self.shrink(difference, text);
            let trees = match difference {
                Difference::Label => [0, 1].map(|side| self.labelled_tree(side, &text)),
                _ => self.parsers.each_mut().map(|parser| tree(parser, &text)),
            };
            let start = self.names.models[0].parser_rules.get(self.parsers[0].start);
            Witness { difference, start: start.map(|rule| rule.name.clone()), text, sample, trees }
        };
        found.into_iter().map(witness).collect()
    }
}

fn tree(parser: &mut Parser, text: &str) -> Option<String> {
    let model = parser.compiled.model.clone();
    if !model.parser_rules.is_empty() {
        return parser.parse_quietly(text).tree().map(|tree| tree.to_string());
    }
    let tokens = Some(parser.lex(text)).filter(|tokens| tokens.error_count == 0)?;
    let shown = tokens
        .visible
        .iter()
        .map(|token| format!("{}={}", model.vocabulary.display(token.kind), token.text(text)));
    Some(shown.take(tokens.visible.len() - 1).collect::<Vec<_>>().join(" "))
}

/// One round's inputs from one side: mostly through what changed, and sometimes through anything.
fn candidates(
    source: &mut Sentences,
    side: usize,
    focus: &[Goal],
    disputed: &[Disputed],
    turn: usize,
    wildness: u32,
) -> Vec<String> {
    if let Some(disputed) = disputed
        .get(turn / 4 % disputed.len().max(1))
        .filter(|_| turn % 4 == 1 || (focus.is_empty() && !turn.is_multiple_of(4)))
    {
        let wanted = disputed.tokens[side].filter(|_| turn % 4 != 3);
        let Some(sentence) = wanted
            .and_then(|token| source.with_token(token, wildness))
            .or_else(|| source.any(wildness))
        else {
            return vec![disputed.text.clone()];
        };
        let (text, own) = (&sentence.text, &disputed.text);
        let spots: Vec<_> = sentence
            .tokens
            .visible
            .iter()
            .filter(|token| wanted.is_none_or(|wanted| token.kind == wanted))
            .collect();
        let spot = source.random.choice(spots).map_or(0..0, |token| token.range());
        let replacements = [
            own.clone(),
            format!("{own}{}", &text[spot.clone()]),
            format!("{own}\n{}", &text[spot.clone()]),
        ];
        return replacements
            .iter()
            .map(|new| [&text[..spot.start], new, &text[spot.end..]].concat())
            .chain([own.clone()])
            .collect();
    }
    let goal = match focus.is_empty() {
        true => source.goals.get(turn).copied(),
        false => (turn % 8 != 7).then(|| focus[source.random.usize(..focus.len())]),
    };
    let sentence = match goal {
        Some(goal) => source.through(goal.step, wildness),
        None => source.any(wildness),
    };
    let near_miss = sentence
        .as_ref()
        .filter(|_| focus.is_empty() || turn.is_multiple_of(4))
        .and_then(|sentence| source.near_miss(sentence));
    sentence.map(|sentence| sentence.text).into_iter().chain(near_miss).collect()
}
