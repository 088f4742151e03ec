//! Ways through the start rule that do not end in `EOF`.

use crate::check::{Context, ParserTools};
use crate::read::analysis::Property;
use crate::read::grammar::{Rule, TokenType};
use crate::run::engine::{Choice, Op, RoutineId, StackSetId, StateId};
use crate::source::{Finding, code, words};

struct MissingEof {
    /// The alternatives that can end without `EOF`, counted from 1. Never empty.
    numbers: Vec<usize>,
    example: Option<Example>,
    /// `EOF` cannot be added to a start rule that is also called.
    is_called: bool,
}

/// A sentence, and then a token that cannot go on with it.
struct Example {
    /// In quotes.
    input: String,
    /// The text of the sentence, unless it has no tokens.
    read: Option<String>,
}

pub(super) fn check(context: &Context, tools: &ParserTools, found: &mut Vec<Finding>) {
    if context.model.conventions.start_implies_eof {
        return;
    }
    let rule = &context.parser.rules[tools.start];
    let without_eof = context.parser.matching(Property::WithoutEof);
    let numbers: Vec<usize> = (1..=rule.alts.len())
        .filter(|number| without_eof.expr(&rule.alts[number - 1].body))
        .collect();
    let Some(&first) = numbers.first() else { return };
    let missing = MissingEof {
        numbers,
        example: example(context, tools, first),
        is_called: context.parser.is_called(tools.start),
    };
    found.push(finding(rule, &missing));
}

fn example(context: &Context, tools: &ParserTools, number: usize) -> Option<Example> {
    let atn = tools.atn;
    let entry = atn.routines[RoutineId::from(tools.start)].entry;
    let mut tokens = Vec::new();
    tools.paths.complete(start_of_alt(context, tools, number).unwrap_or(entry), &mut tokens)?;
    if tokens.contains(&TokenType::EOF) {
        return None;
    }
    let stacks = &mut *tools.stacks.borrow_mut();
    let whole_rule = stacks.push(atn, atn.view(entry), StackSetId::EMPTY);
    let after = stacks.after_all(atn, whole_rule, &tokens);
    let expected = stacks.first(atn, after);
    let usable = context.model.usable_tokens();
    let stray =
        tokens.iter().copied().chain(usable.tokens()).find(|&token| !expected.contains(token))?;
    let length = tokens.len();
    tokens.push(stray);
    let input = tools.speller.borrow_mut().spell(&tokens)?;
    let last_read = input.tokens.visible[..length].last();
    let read = last_read.map(|token| input.text[..token.range().end].to_owned());
    Some(Example { input: input.quoted(), read })
}

/// None if the alternative has no branch of its own in the start rule.
fn start_of_alt(context: &Context, tools: &ParserTools, number: usize) -> Option<StateId> {
    if context.parser.rules[tools.start].alts.len() == 1 {
        return None;
    }
    let atn = tools.atn;
    let Op::Decide(id) = atn.op(atn.routines[RoutineId::from(tools.start)].entry) else {
        return None;
    };
    atn.decision(id).branches.iter().find_map(|branch| match branch.choice {
        Choice::Alternatives { first, .. } if first as usize == number => Some(branch.target),
        _ => None,
    })
}

fn finding(rule: &Rule, missing: &MissingEof) -> Finding {
    let name = &rule.name;
    let numbers = &missing.numbers;
    let alt_span = |number: usize| rule.alts[number - 1].body.span;
    let is_whole_rule = numbers.len() == rule.alts.len();
    let span = if is_whole_rule { rule.span } else { alt_span(numbers[0]) };
    let subject = if is_whole_rule {
        format!("start rule `{name}`")
    } else if let [only] = numbers[..] {
        format!("alternative {only} of start rule `{name}`")
    } else {
        format!("each of alternatives {} of start rule `{name}`", words::list(numbers, "and", 6))
    };
    let message = format!("{subject} can end without `EOF`, so ANTLR accepts a prefix in silence");
    let mut finding = Finding::new(&code::MISSING_EOF, span, message);
    if let Some(Example { input, read }) = &missing.example {
        let read = read.as_deref().map_or_else(|| "nothing".to_owned(), words::quote);
        finding = finding.note(format!("given {input}, it reads {read} and reports no error"));
    }
    if missing.is_called {
        return finding.help(format!("start at a new rule, such as `file : {name} EOF ;`"));
    }
    let edits = numbers.iter().map(|&number| (alt_span(number).after(), " EOF".to_owned()));
    finding.fix("Add `EOF`", edits).help("end it in `EOF`")
}
