//! The text of a repaired rule.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::comments::{self, Comments, whole};
use super::patch::Patch;
use crate::read::grammar::{Alternative, Expr, ExprKind, Model, Role, Rule, RuleId, Rules, Side};
use crate::read::syntax::ast::{self, Alt, Element};
use crate::source::Span;

/// A rule that would be wider gets a line for each alternative, and a wider alternative is wrapped.
const MAX_WIDTH: usize = 100;

/// Prints what a repair left alone in the author's own text.
pub(super) struct Printer<'a> {
    model: &'a Model,
    rules: &'a Rules<RuleId>,
    /// Rules whose elements are printed without their labels, which would clash in one scope.
    pub unlabelled: Vec<RuleId>,
    /// By the span of an alternative, in the rules that the export drops.
    orphans: FxHashMap<Span, Comments<'a>>,
    /// The expressions of the rules before the repair.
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
        for rule in rules {
            rule.walk(&mut |expr| printer.written.entry(expr.span).or_default().push(expr));
            for written in rule.definitions() {
                written.walk(&mut |element| {
                    printer.elements.insert(element.atom_span, element);
                });
            }
        }
        printer
    }

    /// The text of an element: with its label, its options and, if it is the whole, its suffix.
    fn as_written(&self, expr: &Expr) -> Option<Span> {
        let is_element = !matches!(expr.kind, ExprKind::Sequence(_)) || expr.is_literal();
        if !is_element || !self.is_unchanged(expr) {
            return None;
        }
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
        let hides_final_use = rule.has_operators()
            && !matches!(part.kind, ExprKind::Call(_))
            && self.as_written(part).is_none()
            && names.next_back() == Some(&rule.name);
        let text = elements.join(" ");
        if hides_final_use { format!("({text})") } else { text }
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
            ExprKind::Choice(alts) => {
                let alts: Vec<String> =
                    alts.iter().map(|alt| self.elements(alt).join(" ")).collect();
                vec![format!("({})", alts.join(" | "))]
            }
            ExprKind::Repeat(body, suffix) => vec![match &self.elements(body)[..] {
                [only] if !only.ends_with(['?', '*', '+']) => format!("{only}{suffix}"),
                several => format!("({}){suffix}", several.join(" ")),
            }],
            _ => expr.children().iter().flat_map(|part| self.elements(part)).collect(),
        }
    }

    /// Edits as little of the rule's text as will do.
    pub fn patch_rule(&self, patch: &mut Patch, old: &Rule, new: &Rule) {
        let Some(written) = old.definitions().first() else { return };
        if self.needs_layout(written, old, new) {
            self.lay_out(patch, written, new);
            return;
        }
        let separator = match bar_indent(patch, written) {
            Some(indent) => format!("\n{indent}| "),
            None => " | ".to_owned(),
        };
        if written.alts.iter().any(|alt| made_from(alt, new).is_empty()) {
            let span = whole(&written.alts[0]).to(whole(&written.alts[written.alts.len() - 1]));
            // An empty alternative at the end takes in the space before the `;`.
            let old_text = self.model.sources.text(span);
            let trailing_space = &old_text[old_text.trim_end().len()..];
            patch.set(span, self.alternatives(&new.alts, new, &separator) + trailing_space);
            return;
        }
        for (alt, old) in written.alts.iter().zip(&old.alts) {
            let successors = made_from(alt, new);
            match successors[..] {
                [only] if only.body == old.body => {}
                [only]
                    if only.body.children().len() == alt.elements.len()
                        && !is_right_associative(only) =>
                {
                    let parts = only.body.children().iter().zip(old.body.children());
                    for (element, (part, old_part)) in alt.elements.iter().zip(parts) {
                        if part != old_part {
                            patch.set(element.span, self.part(part, new));
                        }
                    }
                }
                _ => patch.set(whole(alt), self.alternatives(successors, new, &separator)),
            }
        }
    }

    /// Whether edits in place would not do: alternatives or comments move, or a line gets too long.
    fn needs_layout(&self, written: &ast::Rule, old: &Rule, new: &Rule) -> bool {
        // Lexer commands lie outside the alternatives that are printed here.
        if written.alts.iter().any(|alt| !alt.commands.is_empty()) {
            return false;
        }
        !new.alts.is_sorted_by_key(|alt| alt.body.span)
            || self.inherits_comments(new)
            || self.would_lose_comments(written, old, new)
            || self.is_too_wide(written, old, new)
    }

    fn inherits_comments(&self, new: &Rule) -> bool {
        let mut spans = new.alts.iter().flat_map(inlined_spans);
        spans.any(|span| self.orphans.get(&span).is_some_and(|comments| !comments.is_empty()))
    }

    fn would_lose_comments(&self, written: &ast::Rule, old: &Rule, new: &Rule) -> bool {
        let drops_alt = written.alts.iter().any(|alt| made_from(alt, new).is_empty());
        let all = comments::of_alternatives(&self.model.sources, written);
        written.alts.iter().zip(&all).any(|(alt, comments)| {
            let is_reprinted = !made_from(alt, new).iter().any(|own| has_body(old, own));
            (is_reprinted && !comments.within.is_empty()) || (drops_alt && !comments.is_empty())
        })
    }

    fn is_too_wide(&self, written: &ast::Rule, old: &Rule, new: &Rule) -> bool {
        let overflows =
            |body: String| old.name.len() + " : ".len() + body.len() + " ;".len() > MAX_WIDTH;
        if self.model.sources.text(written.span).contains('\n') {
            new.alts.iter().any(|alt| !has_body(old, alt) && overflows(self.alternative(alt, new)))
        } else {
            overflows(self.alternatives(&new.alts, new, " | "))
        }
    }

    /// Prints the whole body anew, each alternative on its own line with its comments.
    fn lay_out(&self, patch: &mut Patch, written: &ast::Rule, new: &Rule) {
        let sources = &self.model.sources;
        let own_comments = comments::of_alternatives(sources, written);
        let indent = bar_indent(patch, written).unwrap_or("    ");
        let mut text = String::new();
        let mut placed = FxHashSet::default();
        for (at, alt) in new.alts.iter().enumerate() {
            let mut comments = Comments::default();
            let mut body = wrapped(&self.alternative(alt, new), indent);
            for (source, own) in written.alts.iter().zip(&own_comments) {
                // An alternative that was merged into another leaves its comments to the next.
                let is_merged = made_from(source, new).is_empty();
                let is_heir =
                    new.alts.iter().skip(at + 1).all(|later| later.body.span > source.span);
                if (source.span == alt.body.span || (is_merged && is_heir))
                    && placed.insert(source.span)
                {
                    comments.append(own);
                }
                if source.span == alt.body.span && self.is_unchanged(&alt.body) {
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

    fn is_unchanged(&self, expr: &Expr) -> bool {
        self.written.get(&expr.span).is_some_and(|all| all.contains(&expr))
    }

    fn alternative(&self, alt: &Alternative, rule: &Rule) -> String {
        let mut pieces = Vec::new();
        if is_right_associative(alt) {
            pieces.push("<assoc=right>".to_owned());
        }
        let parts = alt.body.children().iter().map(|part| self.part(part, rule));
        pieces.extend(parts.filter(|text| !text.is_empty()));
        if let Some(label) = &alt.label {
            pieces.push(format!("# {label}"));
        }
        pieces.join(" ")
    }

    fn alternatives<'r>(
        &self,
        alts: impl IntoIterator<Item = &'r Alternative>,
        rule: &Rule,
        separator: &str,
    ) -> String {
        let texts: Vec<String> = alts.into_iter().map(|alt| self.alternative(alt, rule)).collect();
        texts.join(separator)
    }
}

/// The alternatives of a repaired rule that come from a written one.
fn made_from<'r>(written: &Alt, repaired: &'r Rule) -> Vec<&'r Alternative> {
    repaired.alts.iter().filter(|alt| alt.body.span == written.span).collect()
}

fn has_body(rule: &Rule, alt: &Alternative) -> bool {
    rule.alts.iter().any(|own| own.body == alt.body)
}

/// The indent of the `|` or `:` before the last alternative, if that mark starts its line.
fn bar_indent<'p>(patch: &Patch<'p>, rule: &ast::Rule) -> Option<&'p str> {
    let before = patch.line_before(whole(rule.alts.last()?));
    let indent = &before[..before.len() - before.trim_start().len()];
    matches!(before.trim(), "|" | ":").then_some(indent)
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
            '\\' => {
                chars.next();
            }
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
