//! Prints the repair of left recursion and empty loops over the rules that it changes.
//!
//! This works on the export so far, read back, so it meets only plain `.g4` text.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::Patch;
use crate::analysis::Graph;
use crate::grammar::{Alternative, Expr, ExprKind, Model, Role, Rule, RuleId, Side};
use crate::repair::{Repair, repair};
use crate::source::{Code, Span, code, words};
use crate::syntax::ast::{self, Alt, Element};

/// Something to say about a rule: a reason for the diff, or a finding.
pub(super) struct Remark {
    pub rule: String,
    pub code: Option<&'static Code>,
    pub text: String,
}

/// `start` names a rule that must stay.
pub(super) fn rewrite<'a>(model: &'a Model, start: Option<&str>) -> (Patch<'a>, Vec<Remark>) {
    let (mut patch, mut remarks) = (Patch::new(&model.sources), Vec::new());
    for side in [Side::Lexer, Side::Parser] {
        let Ok(Some(repair)) = repair(model, side) else { continue };
        let (rules, printer) = (model.rules(side), Printer::new(model, side));
        let unused = if side == Side::Parser { unused(&repair, start) } else { BTreeSet::new() };
        for &id in repair.changed.difference(&unused) {
            printer.patch_rule(&mut patch, &rules[id], &repair.rules[id]);
            explain(rules, &repair, id, side, &mut remarks);
        }
        for id in unused {
            rules[id].definitions().iter().for_each(|written| patch.remove(written.span, ""));
            remarks.push(Remark {
                rule: rules[id].name.clone(),
                code: None,
                text: format!("nothing uses `{}` once it is inline", rules[id].name),
            });
        }
    }
    (patch, remarks)
}

fn unused(repair: &Repair, start: Option<&str>) -> BTreeSet<RuleId> {
    let inlined: BTreeSet<RuleId> = repair.inlined.iter().map(|pair| pair.1).collect();
    let must_stay = |&id: &RuleId| {
        id == 0 || !inlined.contains(&id) || Some(repair.rules[id].name.as_str()) == start
    };
    let is_used =
        Graph::of_calls(&repair.rules).reachable((0..repair.rules.len()).filter(must_stay));
    inlined.iter().copied().filter(|&id| !is_used[id]).collect()
}

fn explain(rules: &[Rule], repair: &Repair, id: RuleId, side: Side, remarks: &mut Vec<Remark>) {
    let (name, mut inlined) = (&rules[id].name, BTreeSet::new());
    repair.rules[id].walk(&mut |expr| {
        if let ExprKind::Close(node) = &expr.kind {
            inlined.insert(node.0);
        }
    });
    let is_used = |&&callee: &&RuleId| rules[id].has(|expr| expr.kind == ExprKind::Call(callee));
    let emptied =
        words::names(repair.emptied.iter().filter(is_used).map(|&callee| &rules[callee].name));
    let mut say = |code, text: String| remarks.push(Remark { rule: name.clone(), code, text });
    let names = words::names(inlined.iter().map(|&inner| &rules[inner].name));
    say(
        None,
        match (repair.recursive.contains(&id), inlined.is_empty()) {
            (true, true) => format!(
                "ANTLR takes left recursion only as `{name}` first in an alternative, with \
                 something after it"
            ),
            (true, false) => {
                format!("ANTLR takes only direct left recursion, so `{name}` spells out {names}")
            }
            (false, _) if repair.emptied.contains(&id) => {
                format!("ANTLR refuses a loop over `{name}` while it can match nothing")
            }
            (false, _) if !emptied.is_empty() => {
                format!("{emptied} can no longer match nothing, so `{name}` may leave it out")
            }
            (false, _) => format!("ANTLR refuses a loop in `{name}` whose body can match nothing"),
        },
    );
    if !inlined.is_empty() && side == Side::Parser {
        let has_labels = |&inner: &RuleId| rules[inner].alts.iter().any(|alt| alt.label.is_some());
        let labels =
            if inlined.iter().any(has_labels) { "; its `#` labels are lost too" } else { "" };
        say(
            Some(&code::REWRITTEN),
            format!(
                "where `{name}` spells out {names}, ANTLR's tree has no such node, and its \
                 children go to `{name}`{labels}"
            ),
        );
    }
    if repair.emptied.contains(&id) {
        say(
            Some(&code::REWRITTEN),
            format!("where `{name}` matched nothing, the tree has no node for it"),
        );
    }
    if repair.moved_code.contains(&id) {
        say(
            Some(&code::REWRITTEN),
            format!("code that stood before a left-recursive use of `{name}` now runs after it"),
        );
    }
    for inner in inlined.iter().map(|&inner| &rules[inner]) {
        let has_state = |written: &ast::Rule| {
            written.arguments.is_some()
                || written.returns.is_some()
                || written.locals.is_some()
                || !written.actions.is_empty()
        };
        if inner.definitions().iter().any(|written| has_state(written)) {
            say(
                Some(&code::CANNOT_EXPORT),
                format!(
                    "`{}` must go inline into `{name}`, which would lose its arguments, return \
                     values, locals or named actions",
                    inner.name
                ),
            );
        } else if inner.alts.iter().any(|alt| matches!(alt.role, Role::Binary { .. })) {
            say(
                Some(&code::REWRITTEN),
                format!(
                    "inline in `{name}`, the operators of `{}` keep their language but not their \
                     precedence",
                    inner.name
                ),
            );
        }
    }
}

/// Prints what a repair left alone in the author's own text.
struct Printer<'a> {
    model: &'a Model,
    written: FxHashMap<Span, Vec<&'a Expr>>,
    /// By the span of the atom.
    elements: FxHashMap<Span, &'a Element>,
}

impl<'a> Printer<'a> {
    fn new(model: &'a Model, side: Side) -> Self {
        let mut printer =
            Printer { model, written: FxHashMap::default(), elements: FxHashMap::default() };
        for rule in model.rules(side) {
            rule.walk(&mut |expr| printer.written.entry(expr.span).or_default().push(expr));
            rule.definitions().iter().for_each(|written| {
                written.walk(&mut |element| _ = printer.elements.insert(element.atom_span, element))
            });
        }
        printer
    }

    /// The text of an element: with its label, its options and, if it is the whole, its suffix.
    fn as_written(&self, expr: &Expr) -> Option<Span> {
        let is_element = !matches!(expr.kind, ExprKind::Sequence(_)) || expr.is_literal();
        self.written.get(&expr.span).filter(|all| is_element && all.contains(&expr))?;
        Some(match self.elements.get(&expr.span) {
            Some(element) => element
                .span
                .to(element.options.as_ref().map_or(element.atom_span, |options| options.span)),
            None => expr.span,
        })
    }

    /// A part of an alternative. One that hides a final use of `rule` must go on hiding it from
    /// ANTLR's precedence.
    fn part(&self, part: &Expr, rule: &Rule) -> String {
        let elements = self.elements(part);
        let mut names = elements
            .iter()
            .filter(|element| !element.starts_with('{'))
            .map(|element| element.rsplit('=').next().unwrap_or_default().trim());
        match rule.has_operators()
            && self.as_written(part).is_none()
            && names.next_back() == Some(&rule.name)
        {
            true => format!("({})", elements.join(" ")),
            false => elements.join(" "),
        }
    }

    /// The elements that an expression comes to, with no marks and no needless parentheses.
    fn elements(&self, expr: &Expr) -> Vec<String> {
        if let Some(span) = self.as_written(expr) {
            return vec![self.model.sources.text(span).to_owned()];
        }
        match &expr.kind {
            ExprKind::Choice(alts) => vec![format!(
                "({})",
                alts.iter().map(|alt| self.elements(alt).join(" ")).collect::<Vec<_>>().join(" | ")
            )],
            ExprKind::Repeat(body, suffix) => vec![match &self.elements(body)[..] {
                [only] if !only.ends_with(['?', '*', '+']) => format!("{only}{suffix}"),
                several => format!("({}){suffix}", several.join(" ")),
            }],
            _ => expr.children().iter().flat_map(|part| self.elements(part)).collect(),
        }
    }

    fn patch_rule(&self, patch: &mut Patch, old: &Rule, new: &Rule) {
        let Some(written) = old.definitions().first() else { return };
        let from =
            |alt: &Alt| new.alts.iter().filter(|own| own.body.span == alt.span).collect::<Vec<_>>();
        let whole = |alt: &Alt| {
            alt.options
                .as_ref()
                .map_or(alt.span, |options| options.span)
                .to(alt.label.as_ref().map_or(alt.span, |label| label.span))
        };
        let before = patch.line_before(whole(&written.alts[written.alts.len() - 1]));
        let separator = match before.trim() {
            "|" | ":" => format!("\n{}| ", &before[..before.len() - before.trim_start().len()]),
            _ => " | ".to_owned(),
        };
        if written.alts.iter().any(|alt| from(alt).is_empty()) {
            let span = whole(&written.alts[0]).to(whole(&written.alts[written.alts.len() - 1]));
            // An empty alternative at the end takes in the space before the `;`.
            let old = self.model.sources.text(span);
            let new = self.alternatives(&new.alts.iter().collect::<Vec<_>>(), new, &separator);
            return patch.set(span, new + &old[old.trim_end().len()..]);
        }
        for (alt, old) in written.alts.iter().zip(&old.alts) {
            match from(alt)[..] {
                [only] if only.body == old.body => {}
                [only]
                    if only.body.children().len() == alt.elements.len()
                        && !is_right_associative(only) =>
                {
                    for ((element, part), old) in
                        alt.elements.iter().zip(only.body.children()).zip(old.body.children())
                    {
                        if part != old {
                            patch.set(element.span, self.part(part, new));
                        }
                    }
                }
                ref several => patch.set(whole(alt), self.alternatives(several, new, &separator)),
            }
        }
    }

    fn alternatives(&self, alts: &[&Alternative], rule: &Rule, separator: &str) -> String {
        let text = |alt: &&Alternative| {
            let assoc = is_right_associative(alt).then(|| "<assoc=right>".to_owned());
            let label = alt.label.as_ref().map(|label| format!("# {label}"));
            assoc
                .into_iter()
                .chain(
                    alt.body
                        .children()
                        .iter()
                        .map(|part| self.part(part, rule))
                        .filter(|text| !text.is_empty()),
                )
                .chain(label)
                .collect::<Vec<_>>()
                .join(" ")
        };
        alts.iter().map(text).collect::<Vec<_>>().join(separator)
    }
}

fn is_right_associative(alt: &Alternative) -> bool {
    matches!(alt.role, Role::Binary { right_associative: true, .. })
}
