//! Operators that group otherwise than their authors usually expect.

use crate::check::{Context, ParserTools};
use crate::read::grammar::{
    Alternative, Expr, ExprKind, ParserRuleId, Role, Rule, SymbolSet, TokenType,
};
use crate::source::{Finding, code};

pub(super) fn check(context: &Context, tools: &ParserTools, found: &mut Vec<Finding>) {
    for (id, rule) in context.parser.rules.iter_enumerated() {
        let written = rule.definitions().iter().flat_map(|definition| &definition.alts);
        for (index, (alt, written)) in rule.alts.iter().zip(written).enumerate() {
            if !matches!(alt.role, Role::Binary { .. }) {
                continue;
            }
            if let Some(clash) = clash(rule, id, index) {
                found.push(describe_clash(context, tools, rule, &clash));
            }
            if written.assoc().is_none()
                && let Some(operator) = usually_right(context, alt)
            {
                found.push(describe_left_grouping(alt, operator));
            }
        }
    }
}

/// The token after a middle operand is also a binary operator.
struct Clash {
    alt: usize,
    /// The middle operand's place among the alternative's parts.
    middle: usize,
    rival: usize,
    token: TokenType,
}

/// The tokens that this part can consist of alone.
fn single_tokens(part: &Expr) -> SymbolSet {
    match &part.bare().kind {
        ExprKind::Symbols(set) => set.clone(),
        ExprKind::Choice(alts) => {
            alts.iter().map(single_tokens).collect::<Vec<_>>().iter().collect()
        }
        _ => SymbolSet::default(),
    }
}

fn clash(rule: &Rule, id: ParserRuleId, alt: usize) -> Option<Clash> {
    let Role::Binary { operand, .. } = rule.alts[alt].role else { return None };
    let parts = rule.alts[alt].body.children();
    let middle = operand.checked_sub(2).filter(|&middle| middle > 1)?;
    if parts[middle].bare().kind != ExprKind::Call(id.into()) {
        return None;
    }
    let separators = single_tokens(&parts[middle + 1]);
    rule.alts.iter().enumerate().find_map(|(rival, other)| {
        if !matches!(other.role, Role::Binary { operand: 2, .. }) {
            return None;
        }
        let shared = single_tokens(&other.body.children()[1]).intersect(&separators);
        Some(Clash { alt, middle, rival, token: shared.tokens().next()? })
    })
}

fn describe_clash(context: &Context, tools: &ParserTools, rule: &Rule, clash: &Clash) -> Finding {
    let parts = rule.alts[clash.alt].body.children();
    let spell = |token| tools.speller.borrow_mut().phrase(&[token]);
    let needed = parts[1..clash.middle].iter().filter(|part| !context.parser.empty.expr(part));
    let opening: Vec<String> = needed
        .map(|part| match single_tokens(part).tokens().next() {
            Some(token) => spell(token),
            None => context.model.sources.text(part.span).to_owned(),
        })
        .collect();
    let open = opening.join(" ");
    let and = spell(clash.token);
    let other = if clash.rival > clash.alt {
        format!("(a {open} b {and} c) {and} d")
    } else {
        format!("a {open} b {and} (c {and} d)")
    };
    let message = format!("the middle operand of `{open}` swallows a following `{and}`");
    Finding::new(&code::LOOSE_OPERAND, parts[clash.middle].span, message)
        .label("this has no precedence, so it takes every operator")
        .related(rule.alts[clash.rival].body.span, format!("`{and}` is an operator too"))
        .note(format!("`a {open} b {and} c {and} d` is read as `a {open} (b {and} c) {and} d`"))
        .note(format!("the other reading is `{other}`"))
        .help(format!(
            "move the `{and}` operator to a rule of its own above `{}`, so that no operand holds it",
            rule.name
        ))
}

/// Operators that group to the right in nearly every language that has them.
#[derive(Clone, Copy)]
enum UsuallyRight {
    /// `a ? b : c`
    Conditional,
    /// `a ** b`
    Power,
}

fn usually_right(context: &Context, alt: &Alternative) -> Option<UsuallyRight> {
    let is = |part: &Expr, literal: &str| {
        let token = part.as_symbols().and_then(SymbolSet::single_token);
        token.is_some_and(|token| context.model.vocabulary.display(token) == literal)
    };
    match alt.body.children() {
        [_, question, _, colon, _] if is(question, "'?'") && is(colon, "':'") => {
            Some(UsuallyRight::Conditional)
        }
        [_, power, _] if is(power, "'**'") => Some(UsuallyRight::Power),
        _ => None,
    }
}

fn describe_left_grouping(alt: &Alternative, operator: UsuallyRight) -> Finding {
    let name = match operator {
        UsuallyRight::Conditional => "conditional",
        UsuallyRight::Power => "power",
    };
    let reading = match operator {
        UsuallyRight::Conditional => "`a ? b : c ? d : e` is read as `(a ? b : c) ? d : e`",
        UsuallyRight::Power => "`a ** b ** c` is read as `(a ** b) ** c`",
    };
    let message = format!("this {name} operator groups to the left");
    Finding::new(&code::LEFT_ASSOCIATIVE, alt.body.span, message)
        .note(reading)
        .help(format!(
            "a {name} operator is usually `<assoc=right>`; if left is meant, write `<assoc=left>`"
        ))
        .fix("Add `<assoc=right>`", [(alt.body.span.before(), "<assoc=right> ".to_owned())])
}
