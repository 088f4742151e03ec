//! The text of a repaired rule.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Patch;
use super::comments::{self, Comments, whole};
use crate::read::grammar::{Alternative, Expr, ExprKind, Model, Role, Rule, RuleId, Side};
use crate::read::syntax::ast::{self, Alt, Element};
use crate::source::Span;

/// A rule that would be wider gets a line for each alternative, and a wider alternative is wrapped.
const MAX_WIDTH: usize = 100;

/// Prints what a repair left alone in the author's own text.
pub(super) struct Printer<'a> {
    model: &'a Model,
    rules: &'a [Rule],
    /// Rules whose elements are printed without their labels, which would clash in one scope.
    pub unlabelled: Vec<RuleId>,
    /// By the span of an alternative, in the rules that the export drops.
    orphans: FxHashMap<Span, Comments<'a>>,
    written: FxHashMap<Span, Vec<&'a Expr>>,
    /// By the span of the atom.
    elements: FxHashMap<Span, &'a Element>,
}

impl<'a> Printer<'a> {
    pub fn new(model: &'a Model, side: Side, dropped: &BTreeSet<RuleId>) -> Self {
        let rules = model.rules(side);
        let orphans = dropped
            .iter()
            .flat_map(|&id| rules[id].definitions())
            .flat_map(|written| comments::of_dropped_rule(&model.sources, written))
            .collect();
        let mut printer = Printer {
            model,
            rules,
            unlabelled: Vec::new(),
            orphans,
            written: FxHashMap::default(),
            elements: FxHashMap::default(),
        };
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
        let mut unlabelled = self.unlabelled.iter().flat_map(|&id| self.rules[id].definitions());
        if unlabelled.any(|written| written.span.contains(expr.span)) {
            return expr.children().is_empty().then_some(expr.span);
        }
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
            && !matches!(part.kind, ExprKind::Call(_))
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
            // A call that was narrowed to another rule keeps its label.
            &ExprKind::Call(rule) => {
                let label = self.elements.get(&expr.span).map_or("", |element| {
                    self.model.sources.text(Span { end: element.atom_span.start, ..element.span })
                });
                vec![format!("{label}{}", self.rules[rule].name)]
            }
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

    pub fn patch_rule(&self, patch: &mut Patch, old: &Rule, new: &Rule) {
        let Some(written) = old.definitions().first() else { return };
        let from =
            |alt: &Alt| new.alts.iter().filter(|own| own.body.span == alt.span).collect::<Vec<_>>();
        if self.needs_layout(old, new) {
            return self.lay_out(patch, written, new);
        }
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

    /// Whether edits in place would not do: alternatives or comments move, or a line gets too long.
    fn needs_layout(&self, old: &Rule, new: &Rule) -> bool {
        let sources = &self.model.sources;
        let has_comments = |alt: &Alternative| {
            inlined_spans(alt)
                .iter()
                .filter_map(|span| self.orphans.get(span))
                .any(|own| !own.is_empty())
        };
        let written = &old.definitions()[0];
        let is_kept = |alt: &Alternative| old.alts.iter().any(|own| own.body == alt.body);
        let is_reprinted =
            |alt: &Alt| !new.alts.iter().any(|own| own.body.span == alt.span && is_kept(own));
        let is_lost = |alt: &Alt| new.alts.iter().all(|own| own.body.span != alt.span);
        let loses_comments = comments::of_alternatives(sources, written)
            .iter()
            .zip(&written.alts)
            .any(|(own, alt)| {
                is_reprinted(alt) && !own.within.is_empty()
                    || written.alts.iter().any(is_lost) && !own.is_empty()
            });
        let width =
            |alts: &[&Alternative]| old.name.len() + self.alternatives(alts, new, " | ").len() + 5;
        let is_too_wide = if sources.text(written.span).contains('\n') {
            new.alts.iter().any(|alt| !is_kept(alt) && width(&[alt]) > MAX_WIDTH)
        } else {
            width(&new.alts.iter().collect::<Vec<_>>()) > MAX_WIDTH
        };
        // Lexer commands lie outside the alternatives that are printed here.
        written.alts.iter().all(|alt| alt.commands.is_empty())
            && (!new.alts.is_sorted_by_key(|alt| alt.body.span)
                || new.alts.iter().any(has_comments)
                || loses_comments
                || is_too_wide)
    }

    /// Prints the whole body anew, each alternative on its own line with its comments.
    fn lay_out(&self, patch: &mut Patch, written: &ast::Rule, new: &Rule) {
        let sources = &self.model.sources;
        let own_comments = comments::of_alternatives(sources, written);
        let before = patch.line_before(whole(&written.alts[written.alts.len() - 1]));
        let indent = match before.trim() {
            "|" | ":" => &before[..before.len() - before.trim_start().len()],
            _ => "    ",
        };
        let mut text = String::new();
        let mut placed = FxHashSet::default();
        for (at, alt) in new.alts.iter().enumerate() {
            let mut comments = Comments::default();
            let mut body = wrapped(&self.alternatives(&[alt], new, ""), indent);
            for (source, own) in written.alts.iter().zip(&own_comments) {
                // An alternative that was merged into another leaves its comments to the next.
                let is_merged = new.alts.iter().all(|other| other.body.span != source.span);
                let is_heir =
                    new.alts.iter().skip(at + 1).all(|later| later.body.span > source.span);
                if (source.span == alt.body.span || is_merged && is_heir)
                    && placed.insert(source.span)
                {
                    comments.append(own);
                }
                if source.span == alt.body.span && self.is_unchanged(alt) {
                    body = sources.text(whole(source)).trim().to_owned();
                    comments.within.retain(|comment| !body.contains(comment));
                }
            }
            for span in inlined_spans(alt).into_iter().rev() {
                if let Some(own) = self.orphans.get(&span)
                    && placed.insert(span)
                {
                    comments.append(own);
                }
            }
            for comment in comments.above.iter().chain(&comments.within) {
                text += &format!("\n{indent}{}", comments::indented(comment, indent));
            }
            let mark = if at == 0 { ':' } else { '|' };
            text += format!("\n{indent}{mark} {body}").trim_end();
            for comment in &comments.after {
                text += &format!(" {comment}");
            }
        }
        let head = sources.text(Span { end: written.colon.start, ..written.span });
        let start = written.span.start + head.trim_end().len() as u32;
        let end = comments::end_of_body(sources, written);
        patch.set(Span { start, end, ..written.span }, format!("{text}\n{indent};"));
    }

    fn is_unchanged(&self, alt: &Alternative) -> bool {
        self.written.get(&alt.body.span).is_some_and(|all| all.contains(&&alt.body))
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

/// The written alternatives of other rules that are spelt out in this one, inner ones first.
fn inlined_spans(alt: &Alternative) -> Vec<Span> {
    let mut spans = Vec::new();
    // The loop for wide suffixes only repeats what other alternatives say.
    let is_lazy =
        |part: &&Expr| matches!(&part.kind, ExprKind::Repeat(_, suffix) if !suffix.greedy);
    for part in alt.body.children().iter().filter(|part| !is_lazy(part)) {
        part.walk(&mut |expr| {
            if matches!(expr.kind, ExprKind::Close(_)) {
                spans.push(expr.span);
            }
        });
    }
    spans
}

/// Breaks a long alternative before groups. One with code, sets or comments is left as it is.
fn wrapped(text: &str, indent: &str) -> String {
    let mut pieces = Vec::new();
    let mut start = 0;
    let mut is_quoted = false;
    let mut chars = text.char_indices();
    while let Some((at, c)) = chars.next() {
        match c {
            '\\' => _ = chars.next(),
            '\'' => is_quoted = !is_quoted,
            '{' | '[' | '/' | '\n' if !is_quoted => return text.to_owned(),
            ' ' if !is_quoted && text[at + 1..].starts_with(['(', '|']) => {
                pieces.push(&text[start..at]);
                start = at;
            }
            _ => {}
        }
    }
    pieces.push(&text[start..]);
    let mut lines = String::new();
    let mut width = indent.len() + 2;
    for piece in pieces {
        if !lines.is_empty() && width + piece.len() > MAX_WIDTH {
            lines += &format!("\n{indent}   ");
            width = indent.len() + 3;
        }
        lines += piece;
        width += piece.len();
    }
    lines
}

fn is_right_associative(alt: &Alternative) -> bool {
    matches!(alt.role, Role::Binary { right_associative: true, .. })
}
