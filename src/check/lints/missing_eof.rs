//! Ways through the start rule that do not end in `EOF`.

use crate::check::{Context, ParserTools};
use crate::read::analysis::{Matches, Property};
use crate::read::grammar::{EOF, TokenType};
use crate::run::engine::{Choice, Op, StackSetId};
use crate::source::{Finding, code, words};

pub(super) fn check(context: &Context, tools: &ParserTools, found: &mut Vec<Finding>) {
    let (half, start) = (&context.parser, context.entries[0]);
    let (rule, open) =
        (&half.rules[start], Matches::new(Property::WithoutEof, half.rules, &half.calls));
    let numbers: Vec<usize> =
        (1..=rule.alts.len()).filter(|number| open.expr(&rule.alts[number - 1].body)).collect();
    let Some(&first) = numbers.first().filter(|_| !context.model.is_dialect) else { return };
    let (span, subject) = match numbers.len() {
        all if all == rule.alts.len() => (rule.span, format!("start rule `{}`", rule.name)),
        1 => (
            rule.alts[first - 1].body.span,
            format!("alternative {first} of start rule `{}`", rule.name),
        ),
        _ => (
            rule.alts[first - 1].body.span,
            format!(
                "each of alternatives {} of start rule `{}`",
                words::list(&numbers, "and", 6),
                rule.name
            ),
        ),
    };
    let mut finding = Finding::new(
        &code::MISSING_EOF,
        span,
        format!("{subject} can end without `EOF`, so ANTLR accepts a prefix in silence"),
    );
    if let Some((tokens, read)) = example(context, tools, first) {
        let mut speller = tools.speller.borrow_mut();
        if let Some(input) = speller.spell(&tokens) {
            let read = if read == 0 {
                "nothing".to_owned()
            } else {
                words::quote(&input.text[..input.tokens.visible[read - 1].end as usize])
            };
            finding = finding
                .note(format!("given {}, it reads {read} and reports no error", input.quoted()));
        }
    }
    let is_called = half.calls.0.iter().any(|callees| callees.contains(&start));
    let ends = numbers
        .iter()
        .filter(|_| !is_called)
        .map(|number| (rule.alts[number - 1].body.span.after(), " EOF".to_owned()));
    found.push(finding.fix("Add `EOF`", ends).help(match is_called {
        true => format!("start at a new rule, such as `file : {} EOF ;`", rule.name),
        false => "end it in `EOF`".to_owned(),
    }));
}

/// A sentence of an alternative and then a token that cannot go on with it; and the sentence's
/// length.
fn example(
    context: &Context,
    tools: &ParserTools,
    number: usize,
) -> Option<(Vec<TokenType>, usize)> {
    let (atn, stacks) = (tools.atn, &mut *tools.stacks.borrow_mut());
    let entry = atn.routines[context.entries[0]].entry;
    let is_wanted = |branch: &&crate::run::engine::Branch| match branch.choice {
        Choice::Alternatives { first, .. } => first as usize == number,
        _ => false,
    };
    let own = match atn.op(entry) {
        Op::Decide(id) if context.parser.rules[context.entries[0]].alts.len() > 1 => {
            atn.decision(id).branches.iter().find(is_wanted).map_or(entry, |branch| branch.target)
        }
        _ => entry,
    };
    let mut tokens = Vec::new();
    tools.paths.complete(own, &mut tokens).filter(|()| !tokens.contains(&EOF))?;
    let whole = stacks.push(atn, atn.view(entry), StackSetId::EMPTY);
    let after = stacks.after_all(atn, whole, &tokens);
    let (wanted, length) = (stacks.first(atn, after), tokens.len());
    let stray = tokens
        .iter()
        .copied()
        .chain(context.model.usable_tokens().iter())
        .find(|&token| !wanted.contains(token as usize))?;
    tokens.push(stray);
    Some((tokens, length))
}
