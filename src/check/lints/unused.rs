//! Rules, tokens and fragments that nothing leads to.
//!
//! An imported grammar is a library, so what goes unused in it is not reported.

use crate::check::Context;
use crate::read::analysis::ways_in;
use crate::read::grammar::{ExprKind, Rule, RuleId, SymbolSet};
use crate::source::{Finding, code, words};

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    rules(context, found);
    let (lexer, home) = (&context.lexer, context.model.lexer_unit().root().span.file);
    let (used, callers) = (used_tokens(context, true), lexer.calls.reversed());
    let reached =
        lexer.calls.reachable((0..lexer.rules.len()).filter(|&id| !lexer.rules[id].is_fragment()));
    let fixes = found
        .iter()
        .filter(|other| other.code == &code::UNDEFINED_TOKEN)
        .filter_map(|other| other.fix.as_ref());
    let suggested: Vec<String> = fixes.map(|fix| fix.edits[0].1.clone()).collect();
    let code = std::cell::LazyCell::new(|| host_code(context));
    for (id, rule) in lexer
        .rules
        .iter()
        .enumerate()
        .filter(|(_, rule)| rule.span.file == home && !rule.definitions().is_empty())
    {
        let deletion = || {
            rule.definitions()
                .iter()
                .map(|written| (context.model.sources.with_line_end(written.span), String::new()))
        };
        let is_named_by_parser = context.model.vocabulary.get(&rule.name).is_some();
        if !reached[id] && !is_named_by_parser {
            let message = if callers.0[id].is_empty() {
                "is never used"
            } else {
                "is used only by unused fragments"
            };
            found.push(
                Finding::new(
                    &code::UNUSED_FRAGMENT,
                    rule.span,
                    format!("fragment `{}` {message}", rule.name),
                )
                .help("use it in a lexer rule, or delete it")
                .fix(
                    format!("Delete `{}`", rule.name),
                    deletion().filter(|_| callers.0[id].is_empty()),
                ),
            );
        }
        if rule
            .visible_token()
            .is_none_or(|token| rule.token != Some(token) || used.contains(token))
        {
            continue;
        }
        // A last rule that takes any character is there to be refused by the parser.
        let is_catch_all = rule.alts.len() == 1
            && rule.alts[0]
                .body
                .as_symbols()
                .is_some_and(|set| set.other_chars().iter().nth(200).is_none());

        if !context.parser.rules.is_empty()
            && !is_catch_all
            && !may_be_diverted(context, rule)
            && callers.0[id].is_empty()
            && !context.is_named_token(&rule.name)
            && !code.contains(&rule.name)
            && !suggested.contains(&rule.name)
        {
            let finding = Finding::new(
                &code::UNUSED_TOKEN,
                rule.span,
                format!("token `{}` is used by no parser rule", rule.name),
            );
            found.push(
                finding
                    .note("any input that holds it is rejected")
                    .help("use it, skip it, or delete it")
                    .fix(format!("Delete `{}`", rule.name), deletion()),
            );
        }
    }
}

/// Whether one of the rule's actions looks as if it hides the token or changes its type.
fn may_be_diverted(context: &Context, rule: &Rule) -> bool {
    rule.has(|expr| {
        expr.kind == ExprKind::Action && {
            let code = context.model.sources.text(expr.span).to_lowercase();
            ["channel", "skip", "type", "more"].iter().any(|word| code.contains(word))
        }
    })
}

/// The tokens that parser rules name and, if `with_sets`, those that `.` and `~` admit.
pub(super) fn used_tokens(context: &Context, with_sets: bool) -> SymbolSet {
    let mut used = fixedbitset::FixedBitSet::with_capacity(context.model.vocabulary.len());
    for rule in context.parser.rules {
        rule.walk(&mut |expr| match &expr.kind {
            ExprKind::Symbols(set) if with_sets || set.single().is_some() => {
                used.extend(set.iter().map(|token| token as usize))
            }
            _ => {}
        });
    }
    used.ones().map(|token| (token as u32, token as u32)).collect()
}

/// All the host code of the grammar, which may use a token by its name.
fn host_code(context: &Context) -> String {
    let model = context.model;
    let documents = model.units.iter().flat_map(|unit| &unit.documents);
    let mut code: String = documents
        .flat_map(|document| &document.actions)
        .map(|action| action.code.text.as_str())
        .collect();
    for rule in model.parser_rules.iter().chain(&model.lexer_rules) {
        rule.walk(&mut |expr| {
            if matches!(expr.kind, ExprKind::Action | ExprKind::Predicate(_)) {
                code.push_str(model.sources.text(expr.span));
            }
        });
    }
    code
}

/// One finding for each group of unreachable rules, at the rule that heads it.
fn rules(context: &Context, found: &mut Vec<Finding>) {
    let (half, Some(&start)) = (&context.parser, context.entries.first()) else { return };
    let callers = half.calls.reversed();
    let is_uncalled = |id: RuleId| callers.0[id].iter().all(|&caller| caller == id);
    let ways_in = ways_in(half.rules, &callers);
    let mut is_covered = half.calls.reachable(context.entries.iter().copied().chain(ways_in));
    let is_own = |rule: &Rule| rule.span.file == context.model.head_span().file;
    let (heads, rest): (Vec<RuleId>, Vec<RuleId>) =
        (0..half.rules.len()).partition(|&id| is_uncalled(id));
    for head in heads.into_iter().chain(rest) {
        let group = half.calls.flood(vec![head], &mut is_covered);
        let (rule, start) = (&half.rules[head], &half.rules[start].name);
        if !group.is_empty() && is_own(rule) {
            let (noun, names) = (
                if group.len() == 1 { "rule" } else { "rules" },
                words::names(group.iter().map(|&id| &half.rules[id].name)),
            );
            found.push(
                Finding::new(
                    &code::UNREACHABLE_RULE,
                    rule.span,
                    format!("{noun} {names} cannot be reached from `{start}`"),
                )
                .help(format!(
                    "if users start at `{}`, say so with `// msll: entry` above it, or with \
                     `--entry`",
                    rule.name
                )),
            );
        }
    }
}
