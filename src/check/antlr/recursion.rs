//! Left recursion: the kind that ANTLR rewrites, and the kinds that it refuses.

use crate::check::{Context, Half};
use crate::read::analysis::{Cycle, Graph, left_cycles};
use crate::read::grammar::{ExprKind, Rule, RuleId, Side};
use crate::source::{Finding, code, words};

pub(in crate::check) fn check(context: &Context, found: &mut Vec<Finding>) {
    for half in context.halves() {
        let cycles = left_cycles(half.rules, &half.empty);
        found.extend(cycles.iter().map(|cycle| refused(half, cycle)));
        let is_refused = |id: RuleId| cycles.iter().any(|cycle| cycle.rules.contains(&id));
        let rewritten = half
            .rules
            .iter()
            .enumerate()
            .filter(|(id, rule)| rule.has_operators() && !is_refused(*id));
        found.extend(rewritten.map(|(_, rule)| direct(rule)));
    }
}

fn direct(rule: &Rule) -> Finding {
    let operators: Vec<_> = rule.alts.iter().filter(|alt| alt.role.has_left_operand()).collect();
    if operators.len() == rule.alts.len() {
        return Finding::new(
            &code::NO_BASE_ALTERNATIVE,
            rule.span,
            format!("every alternative of `{0}` starts with `{0}`", rule.name),
        )
        .help("add an alternative that does not, for the innermost operand");
    }
    Finding::new(
        &code::LEFT_RECURSION,
        rule.span,
        format!("rule `{}` is directly left-recursive", rule.name),
    )
    .related(operators[0].body.children()[0].span, "it starts with itself")
    .note(
        "ANTLR rewrites it into a loop in which earlier alternatives bind tighter, and msll does \
         the same",
    )
}

fn refused(half: &Half, cycle: &Cycle) -> Finding {
    if let [only] = cycle.rules[..] {
        return disguised(half, only, cycle);
    }
    let name = |id: RuleId| half.rules[id].name.as_str();
    let head = cycle.rules[0];
    let message = format!(
        "rules {} are left-recursive through each other",
        words::names(cycle.rules.iter().map(|&id| name(id)))
    );
    let mut finding = Finding::new(&code::INDIRECT_LEFT_RECURSION, half.rules[head].span, message);
    let mut graph = Graph(vec![Vec::new(); half.rules.len()]);
    cycle.calls.iter().for_each(|call| graph.0[call.caller].push(call.callee));
    let mut seconds = graph.0[head].clone();
    seconds.dedup();
    let paths: Vec<Vec<RuleId>> = seconds
        .iter()
        .take(4)
        .filter_map(|&second| Some([vec![head], graph.path(second, head)?].concat()))
        .collect();
    let is_shown = |caller, callee| {
        paths.iter().any(|path| path.windows(2).any(|pair| pair == [caller, callee]))
    };
    for call in cycle.calls.iter().filter(|call| is_shown(call.caller, call.callee)).take(12) {
        finding = finding.related(
            call.span,
            format!("`{}` can start with `{}`", name(call.caller), name(call.callee)),
        );
    }
    let paths: Vec<String> = paths
        .iter()
        .map(|path| path.iter().map(|&id| name(id)).collect::<Vec<_>>().join(" -> "))
        .collect();
    finding.message = format!("{}: {}", finding.message, words::clip(&paths.join(", "), 200));
    match half.side {
        Side::Parser => finding.help(format!(
            "ANTLR rewrites only direct left recursion; move the recursive alternatives into `{}`",
            name(head)
        )),
        Side::Lexer => finding.help("a lexer rule cannot be left-recursive; use a loop"),
    }
}

/// A rule that starts with itself in a form that ANTLR's rewrite does not know.
fn disguised(half: &Half, id: RuleId, cycle: &Cycle) -> Finding {
    let (rule, call) = (&half.rules[id], cycle.calls[0].span);
    let name = &rule.name;
    if half.side == Side::Lexer {
        return Finding::new(
            &code::INDIRECT_LEFT_RECURSION,
            call,
            format!("lexer rule `{name}` is left-recursive"),
        )
        .help("only parser rules can be; use a loop");
    }
    let alt = rule.alts.iter().find(|alt| alt.body.span.contains(call)).unwrap_or(&rule.alts[0]);
    let parts = alt.body.children();
    let at = parts.iter().position(|part| part.span.contains(call)).unwrap_or(0);
    let (reason, help) = match (&parts[at].kind, parts[..at].last().map(|before| &before.kind)) {
        (_, Some(ExprKind::Call(first))) if *first == id => (
            "after an operand that can be empty",
            "make every alternative match at least one token".to_owned(),
        ),
        (_, Some(ExprKind::Action | ExprKind::Predicate(_))) => {
            ("after an action or predicate", format!("move the code behind `{name}`"))
        }
        (_, Some(_)) => (
            "after an element that can be empty",
            "write one alternative with that element and one without".to_owned(),
        ),
        (ExprKind::Call(_), None) if parts.len() == 1 => {
            ("with nothing after it", "remove this alternative; it adds nothing".to_owned())
        }
        (ExprKind::Call(_), None) => (
            "and has arguments or options",
            "a left-recursive rule can have neither; use `locals` or a listener".to_owned(),
        ),
        (_, None) => (
            "inside a group or loop",
            format!(
                "give each alternative that starts with `{name}` a line of its own, outside any \
                 parentheses"
            ),
        ),
    };
    let starts_plainly = |alt: &crate::read::grammar::Alternative| {
        alt.body
            .children()
            .first()
            .is_some_and(|first| matches!(first.kind, ExprKind::Call(callee) if callee == id))
    };
    let code = if !rule.has_operators() && rule.alts.iter().any(starts_plainly) {
        &code::UNSUPPORTED_LEFT_RECURSION
    } else {
        &code::INDIRECT_LEFT_RECURSION
    };
    Finding::new(code, call, format!("rule `{name}` starts with itself {reason}"))
        .note(format!(
            "ANTLR rewrites left recursion only where `{name}` is the very first element of an \
             alternative"
        ))
        .help(help)
}
