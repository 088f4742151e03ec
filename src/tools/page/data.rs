//! The JSON that the page's script reads, as the typedefs in `page.js` describe it.
//!
//! Offsets are in UTF-16 units, as the script counts. What can occur many times is written as an
//! array of numbers, with each text as an index into [`PageData::strings`].

use serde::{Serialize, Serializer};

#[derive(Serialize)]
pub(super) struct PageData<'a> {
    pub title: String,
    pub verdict: String,
    pub summary: String,
    pub input: &'a str,
    #[serde(serialize_with = "flat_extents")]
    pub tokens: Vec<Extent>,
    /// In the order of the text.
    #[serde(serialize_with = "flat_rows")]
    pub tree: Vec<TreeRow>,
    pub forks: Vec<Fork>,
    pub ambiguities: Vec<Ambiguity>,
    pub diagnostics: Vec<Diagnostic>,
    pub rules: Vec<RuleText<'a>>,
    pub strings: Vec<String>,
}

#[derive(Clone, Copy, Default, Serialize)]
#[serde(into = "[u32; 2]")]
pub(super) struct Extent {
    pub start: u32,
    pub end: u32,
}

impl From<Extent> for [u32; 2] {
    fn from(extent: Extent) -> Self {
        [extent.start, extent.end]
    }
}

/// A part of the text of a rule.
#[derive(Clone, Copy, Default, Serialize)]
#[serde(into = "[i64; 3]")]
pub(super) struct Place {
    /// An index into [`PageData::rules`].
    pub rule: Option<usize>,
    pub extent: Extent,
}

impl From<Place> for [i64; 3] {
    fn from(place: Place) -> Self {
        [rule_number(place.rule), place.extent.start.into(), place.extent.end.into()]
    }
}

pub(super) struct TreeRow {
    pub caption: usize,
    pub depth: usize,
    pub extent: Extent,
    /// An index into [`PageData::rules`].
    pub rule: Option<usize>,
    pub is_error: bool,
}

#[derive(Clone, Serialize)]
#[serde(into = "(usize, Place, Vec<Stack>)")]
pub(super) struct Fork {
    pub token: usize,
    pub decision: Place,
    pub stacks: Vec<Stack>,
}

impl From<Fork> for (usize, Place, Vec<Stack>) {
    fn from(fork: Fork) -> Self {
        (fork.token, fork.decision, fork.stacks)
    }
}

#[derive(Clone, Serialize)]
#[serde(into = "(usize, usize, usize, usize, Place)")]
pub(super) struct Stack {
    pub candidate: usize,
    /// The last token that it was shown.
    pub token: usize,
    pub ending: usize,
    pub fate: usize,
    pub place: Place,
}

impl From<Stack> for (usize, usize, usize, usize, Place) {
    fn from(stack: Stack) -> Self {
        (stack.candidate, stack.token, stack.ending, stack.fate, stack.place)
    }
}

#[derive(Serialize)]
pub(super) struct Ambiguity {
    pub range: Extent,
    pub place: Place,
    pub alternatives: [String; 2],
    pub outlines: [String; 2],
}

#[derive(Serialize)]
pub(super) struct Diagnostic {
    pub text: String,
    /// None for one that points into the grammar.
    pub range: Option<Extent>,
}

#[derive(Serialize)]
pub(super) struct RuleText<'a> {
    pub name: &'a str,
    /// As `file:line:column`.
    pub place: String,
    pub text: &'a str,
}

/// The script takes -1 for no rule.
fn rule_number(rule: Option<usize>) -> i64 {
    rule.map_or(-1, |index| index as i64)
}

fn flat_extents<S: Serializer>(extents: &[Extent], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(extents.iter().flat_map(|extent| [extent.start, extent.end]))
}

fn flat_rows<S: Serializer>(rows: &[TreeRow], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(rows.iter().flat_map(|row| {
        [
            row.caption as i64,
            row.depth as i64,
            row.extent.start.into(),
            row.extent.end.into(),
            rule_number(row.rule),
            row.is_error.into(),
        ]
    }))
}
