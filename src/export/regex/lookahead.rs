//! Look-arounds of a fixed length, as predicates on the characters around the lexer.

use indexmap::IndexSet;

use crate::export::Language;
use crate::grammar::{Expr, ExprKind, Look, RuleId, SymbolSet};
use crate::lexer::explore::{TooLarge, partition, sample, winner};
use crate::lexer::{Closure, Condition, Nfa};

const MAX_RANGES: usize = 12;
const MAX_CONDITIONS: usize = 5;
const MAX_STATES: usize = 2000;

/// None if the body is not a choice of short sequences of small sets, or looks back further than
/// one character.
pub(super) fn predicate(look: &Look, language: Language) -> Option<String> {
    let (and, or, not) = if language == Language::Python3 {
        (" and ", " or ", "not ")
    } else {
        (" && ", " || ", "!")
    };
    let test = |(offset, set): (i32, &SymbolSet)| {
        let symbol = format!(
            "{}_input.LA({offset})",
            if language == Language::Java {
                String::new()
            } else {
                format!("{}.", language.receiver())
            }
        );
        let code = |code: u32| match char::from_u32(code) {
            Some(plain)
                if language == Language::Java
                    && (plain.is_ascii_alphanumeric() || plain == '_') =>
            {
                format!("'{plain}'")
            }
            _ => code.to_string(),
        };
        let range = |&(low, high): &(u32, u32)| match (low, high) {
            _ if low == high => format!("{symbol} == {}", code(low)),
            (_, SymbolSet::LAST_CHAR) => format!("{symbol} >= {}", code(low)),
            _ => format!("{symbol} >= {}{and}{symbol} <= {}", code(low), code(high)),
        };
        (1..=MAX_RANGES)
            .contains(&set.ranges().len())
            .then(|| set.ranges().iter().map(range).collect::<Vec<_>>().join(or))
    };
    let option = |sets: &Vec<&SymbolSet>| match (look.behind, &sets[..]) {
        (_, [only]) => test((if look.behind { -1 } else { 1 }, only)),
        (true, _) | (_, []) => None,
        _ => Some(
            (1..)
                .zip(sets)
                .map(|(offset, set)| Some(format!("({})", test((offset, set))?)))
                .collect::<Option<Vec<_>>>()?
                .join(and),
        ),
    };
    let test = sequences(&look.body)?.iter().map(option).collect::<Option<Vec<_>>>()?.join(or);
    Some(if look.negated { format!("{{{not}({test})}}?") } else { format!("{{{test}}}?") })
}

fn sequences(expr: &Expr) -> Option<Vec<Vec<&SymbolSet>>> {
    let all = match &expr.kind {
        ExprKind::Symbols(set) => vec![vec![set]],
        ExprKind::Choice(alts) => alts.iter().map(sequences).collect::<Option<Vec<_>>>()?.concat(),
        ExprKind::Sequence(parts) => parts.iter().try_fold(vec![Vec::new()], |heads, part| {
            let tails = sequences(part).filter(|tails| tails.len() * heads.len() <= MAX_RANGES)?;
            Some(
                heads
                    .iter()
                    .flat_map(|head| tails.iter().map(move |tail| [&head[..], tail].concat()))
                    .collect(),
            )
        })?,
        _ => return None,
    };
    (all.len() <= MAX_RANGES).then_some(all)
}

/// As [`Nfa::priority_witness`], whatever the look-aheads among `parts` answer at each place.
pub(super) fn priority_witness(
    java: &Nfa,
    rule: RuleId,
    parts: &[&Expr],
) -> Result<Option<String>, TooLarge> {
    let looks: Vec<&Look> = parts
        .iter()
        .filter_map(|part| if let ExprKind::Look(look) = &part.kind { Some(&**look) } else { None })
        .collect();
    // A predicate that looks back would see past the start of the token.
    if looks.len() > MAX_CONDITIONS || looks.iter().any(|look| look.behind) {
        return Err(TooLarge);
    }
    let Some(antlr) = java.without_regex_priority() else { return Ok(None) };
    let classes =
        partition(SymbolSet::any_char(), parts.iter().filter_map(|part| part.as_symbols()));
    let (mut seen, mut texts) =
        (IndexSet::from([[java.start(&[rule]), antlr.start(&[rule])]]), vec![String::new()]);
    let mut closure = Closure::default();
    for at in 0..MAX_STATES {
        let Some(kernels) = seen.get_index(at).cloned() else {
            return closure.overflowed.map_or(Ok(None), |_| Err(TooLarge));
        };
        for answers in 0..1_u32 << looks.len() {
            let holds = |condition: u32| match &java.conditions[condition as usize] {
                Condition::Look { look, .. } => Some(
                    looks
                        .iter()
                        .position(|own| **own == **look)
                        .is_none_or(|bit| answers >> bit & 1 == 1),
                ),
                Condition::Predicate(_) => Some(true),
            };
            let states = [(java, &kernels[0]), (&antlr, &kernels[1])]
                .map(|(nfa, kernel)| closure.close(nfa, kernel, false, holds).unwrap_or_default());
            if winner(&states[0]) != winner(&states[1]) {
                return Ok(Some(texts.swap_remove(at)));
            }
            for character in classes.iter().map(sample) {
                if seen.insert(
                    states.each_ref().map(|state| java.advance(state, Some(character.into()))),
                ) {
                    texts.push(format!("{}{character}", texts[at]));
                }
            }
        }
    }
    Err(TooLarge)
}
