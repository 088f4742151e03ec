//! Left recursion: the kind that ANTLR rewrites, and the kinds that it refuses.

use index_vec::Idx;

use crate::check::{Context, Half};
use crate::read::analysis::{Cycle, Graph, left_cycles};
use crate::read::grammar::{Alternative, Expr, ExprKind, Rule, Side};
use crate::source::{Finding, Span, code, words};

const MAX_PATHS_SHOWN: usize = 4;
const MAX_CALLS_SHOWN: usize = 12;

/// Why ANTLR's rewrite does not recognise a rule's call of itself.
#[derive(Clone, Copy)]
enum Disguise {
    /// `e : e e | ;`
    AfterEmptyOperand,
    /// `e : {…} e '+' e`
    AfterCode,
    /// `e : '-'? e '+' e`
    AfterEmptyElement,
    /// `e : e`
    Alone,
    /// `e[int n] : e[1] '+' e[2]`
    WithArguments,
    /// `e : (e '+' | e '-') e`
    InGroup,
}

pub(in crate::check) fn check(context: &Context, found: &mut Vec<Finding>) {
    check_half(&context.parser, found);
    check_half(&context.lexer, found);
}

fn check_half<I: Idx>(half: &Half<I>, found: &mut Vec<Finding>) {
    let cycles = left_cycles(half.rules, &half.empty);
    for cycle in &cycles {
        found.push(match cycle.rules[..] {
            [only] => unrecognised(half, only, cycle.calls[0].span),
            _ => indirect(half, cycle),
        });
    }
    for (id, rule) in half.rules.iter_enumerated() {
        if rule.has_operators() && !cycles.iter().any(|cycle| cycle.rules.contains(&id)) {
            found.push(direct(rule));
        }
    }
}

/// Some shortest ways from the cycle's first rule back to it.
fn example_paths<I: Idx>(half: &Half<I>, cycle: &Cycle<I>) -> Vec<Vec<I>> {
    let mut graph = Graph::unconnected(half.rules.len());
    for call in &cycle.calls {
        graph.add_edge(call.caller, call.callee);
    }
    let head = cycle.rules[0];
    let mut callees = graph.successors(head).to_vec();
    callees.dedup();
    callees.truncate(MAX_PATHS_SHOWN);
    let ways_back = callees.iter().filter_map(|&callee| graph.path(callee, head));
    ways_back.map(|way_back| [vec![head], way_back].concat()).collect()
}

fn is_call_of<I: Idx>(expr: &Expr, rule: I) -> bool {
    matches!(expr.kind, ExprKind::Call(callee) if callee.typed::<I>() == rule)
}

fn disguise<I: Idx>(rule: &Rule, id: I, call: Span) -> Disguise {
    let alt = rule.alts.iter().find(|alt| alt.body.span.contains(call)).unwrap_or(&rule.alts[0]);
    let parts = alt.body.children();
    let at = parts.iter().position(|part| part.span.contains(call)).unwrap_or(0);
    if let Some(before) = parts[..at].last() {
        return match before.kind {
            _ if is_call_of(before, id) => Disguise::AfterEmptyOperand,
            ExprKind::Action(_) | ExprKind::Predicate(_) => Disguise::AfterCode,
            _ => Disguise::AfterEmptyElement,
        };
    }
    match parts[at].kind {
        ExprKind::Call(_) if parts.len() == 1 => Disguise::Alone,
        ExprKind::Call(_) => Disguise::WithArguments,
        _ => Disguise::InGroup,
    }
}

fn direct(rule: &Rule) -> Finding {
    let operators: Vec<_> = rule.alts.iter().filter(|alt| alt.role.has_left_operand()).collect();
    if operators.len() == rule.alts.len() {
        let message = format!("every alternative of `{0}` starts with `{0}`", rule.name);
        return Finding::new(&code::NO_BASE_ALTERNATIVE, rule.span, message)
            .help("add an alternative that does not, for the innermost operand");
    }
    let message = format!("rule `{}` is directly left-recursive", rule.name);
    Finding::new(&code::LEFT_RECURSION, rule.span, message)
        .related(operators[0].body.children()[0].span, "it starts with itself")
        .note(
            "ANTLR rewrites it into a loop in which earlier alternatives bind tighter, and msll \
             does the same",
        )
}

fn indirect<I: Idx>(half: &Half<I>, cycle: &Cycle<I>) -> Finding {
    let name = |id: I| half.rules[id].name.as_str();
    let head = &half.rules[cycle.rules[0]];
    let paths = example_paths(half, cycle);
    let arrows = |path: &Vec<I>| path.iter().map(|&id| name(id)).collect::<Vec<_>>().join(" -> ");
    let message = format!(
        "rules {} are left-recursive through each other: {}",
        words::names(cycle.rules.iter().map(|&id| name(id))),
        words::clip(&paths.iter().map(arrows).collect::<Vec<_>>().join(", "), 200)
    );
    let mut finding = Finding::new(&code::INDIRECT_LEFT_RECURSION, head.span, message);
    let shown_calls = cycle.calls.iter().filter(|call| {
        paths.iter().flat_map(|path| path.windows(2)).any(|pair| pair == [call.caller, call.callee])
    });
    for call in shown_calls.take(MAX_CALLS_SHOWN) {
        let text = format!("`{}` can start with `{}`", name(call.caller), name(call.callee));
        finding = finding.related(call.span, text);
    }
    match half.side {
        Side::Parser => finding.help(format!(
            "ANTLR rewrites only direct left recursion; move the recursive alternatives into `{}`",
            head.name
        )),
        Side::Lexer => finding.help("a lexer rule cannot be left-recursive; use a loop"),
    }
}

/// A rule that starts with itself in a form that ANTLR's rewrite does not know.
fn unrecognised<I: Idx>(half: &Half<I>, id: I, call: Span) -> Finding {
    let rule = &half.rules[id];
    let name = &rule.name;
    if half.side == Side::Lexer {
        let message = format!("lexer rule `{name}` is left-recursive");
        return Finding::new(&code::INDIRECT_LEFT_RECURSION, call, message)
            .help("only parser rules can be; use a loop");
    }
    let starts_with_call =
        |alt: &Alternative| alt.body.children().first().is_some_and(|first| is_call_of(first, id));
    let code = if !rule.has_operators() && rule.alts.iter().any(starts_with_call) {
        &code::UNSUPPORTED_LEFT_RECURSION
    } else {
        &code::INDIRECT_LEFT_RECURSION
    };
    let disguise = disguise(rule, id, call);
    Finding::new(code, call, format!("rule `{name}` starts with itself {}", disguise.describe()))
        .note(format!(
            "ANTLR rewrites left recursion only where `{name}` is the very first element of an \
             alternative"
        ))
        .help(disguise.advice(name))
}

impl Disguise {
    fn describe(self) -> &'static str {
        match self {
            Disguise::AfterEmptyOperand => "after an operand that can be empty",
            Disguise::AfterCode => "after an action or predicate",
            Disguise::AfterEmptyElement => "after an element that can be empty",
            Disguise::Alone => "with nothing after it",
            Disguise::WithArguments => "and has arguments or options",
            Disguise::InGroup => "inside a group or loop",
        }
    }

    fn advice(self, rule: &str) -> String {
        match self {
            Disguise::AfterEmptyOperand => {
                "make every alternative match at least one token".to_owned()
            }
            Disguise::AfterCode => format!("move the code behind `{rule}`"),
            Disguise::AfterEmptyElement => {
                "write one alternative with that element and one without".to_owned()
            }
            Disguise::Alone => "remove this alternative; it adds nothing".to_owned(),
            Disguise::WithArguments => {
                "a left-recursive rule can have neither; use `locals` or a listener".to_owned()
            }
            Disguise::InGroup => format!(
                "give each alternative that starts with `{rule}` a line of its own, outside any \
                 parentheses"
            ),
        }
    }
}
