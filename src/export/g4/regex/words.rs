//! Puts whole words back where an automaton has merged their first and last letters.

use crate::read::grammar::{Expr, ExprKind, SymbolSet};
use crate::read::syntax::ast::Times;

type Word = Vec<u32>;

/// `exact`, with each part that matches only words of the author's `parts` as a list of them.
pub(super) fn restore(mut exact: Expr, parts: &[&Expr]) -> Expr {
    let choices = parts.iter().filter(|part| matches!(part.kind, ExprKind::Choice(_)));
    let alts = choices.flat_map(|choice| choice.children());
    let words: Vec<Word> =
        alts.filter_map(|alt| texts(std::slice::from_ref(alt), 1)?.pop()).collect();
    restore_within(&mut exact, &words);
    exact
}

fn restore_within(expr: &mut Expr, words: &[Word]) {
    if let Some(list) = word_list(std::slice::from_ref(expr), words) {
        *expr = list;
        return;
    }
    for child in expr.children_mut() {
        restore_within(child, words);
    }
    if let ExprKind::Sequence(parts) = &mut expr.kind {
        let mut lengths = (2..parts.len()).rev();
        let head = lengths.find_map(|length| Some((length, word_list(&parts[..length], words)?)));
        if let Some((length, list)) = head {
            parts.splice(..length, [list]);
        }
    }
}

/// In the author's order.
fn word_list(parts: &[Expr], words: &[Word]) -> Option<Expr> {
    let span = parts.first()?.span;
    let found = texts(parts, words.len())?;
    let places = found.iter().map(|text| words.iter().position(|word| word == text));
    let mut places: Vec<usize> = places.collect::<Option<_>>()?;
    places.sort_unstable();
    places.dedup();
    let spell = |place: usize| {
        let letters = words[place].iter().map(|&letter| SymbolSet::one(letter));
        Expr::sequence(letters.map(|letter| Expr::symbols(letter, span)).collect(), span)
    };
    let has_word = found.iter().any(|text| text.len() > 1);
    has_word.then(|| Expr::choice(places.into_iter().map(spell).collect(), span))
}

/// All that `parts` match in a row, if that is at most `limit` texts.
fn texts(parts: &[Expr], limit: usize) -> Option<Vec<Word>> {
    let of = |part: &Expr| texts(std::slice::from_ref(part), limit);
    let mut heads = vec![Word::new()];
    for part in parts {
        let tails: Vec<Word> = match &part.kind {
            ExprKind::Symbols(set) => set.iter().take(limit + 1).map(|one| vec![one]).collect(),
            ExprKind::Sequence(inner) => texts(inner, limit)?,
            ExprKind::Choice(alts) => alts.iter().map(of).collect::<Option<Vec<_>>>()?.concat(),
            ExprKind::Repeat(body, suffix) if suffix.times == Times::Optional => {
                [of(body)?, vec![Word::new()]].concat()
            }
            _ => return None,
        };
        if heads.len() * tails.len() > limit {
            return None;
        }
        let join =
            |head: &Word| tails.iter().map(|tail| [&head[..], tail].concat()).collect::<Vec<_>>();
        heads = heads.iter().flat_map(join).collect();
    }
    Some(heads)
}
