//! Characters that no lexer rule tells apart share a class, and so a transition.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Nfa;
use crate::read::grammar::SymbolSet;

/// Column 0 of a DFA row holds the rule that has matched.
pub(super) const MATCH_COLUMN: usize = 0;
/// All bytes of non-ASCII characters share a column that is never filled.
const NO_COLUMN: u8 = 1;
/// The columns at the end of a row, for the first classes of non-ASCII characters.
pub(super) const WIDE_COLUMNS: usize = 4;

pub(super) struct Columns {
    pub of_byte: [u8; 256],
    pub width: usize,
}

impl Columns {
    pub fn new(nfa: &Nfa) -> Columns {
        let mut classes = vec![u128::MAX];
        for set in &nfa.sets {
            let mask = set
                .iter()
                .take_while(|&symbol| symbol < 128)
                .fold(0_u128, |mask, symbol| mask | 1 << symbol);
            for at in 0..classes.len() {
                let (inside, outside) = (classes[at] & mask, classes[at] & !mask);
                if inside != 0 && outside != 0 {
                    classes[at] = inside;
                    classes.push(outside);
                }
            }
        }
        let column =
            |byte: usize| classes.iter().position(|class| byte < 128 && class >> byte & 1 == 1);
        let of_byte =
            std::array::from_fn(|byte| column(byte).map_or(NO_COLUMN, |class| class as u8 + 2));
        Columns { of_byte, width: classes.len() + 2 + WIDE_COLUMNS }
    }
}

/// Classes of non-ASCII characters, found as the input needs them.
#[derive(Default)]
pub(super) struct WideClasses {
    /// By blocks of 256 characters; 0 is unknown.
    blocks: Vec<Option<Box<[u32; 256]>>>,
    /// For each class, the sets that hold its characters.
    signatures: IndexSet<Vec<u32>, FxBuildHasher>,
}

impl WideClasses {
    #[inline]
    pub fn known(&self, character: char) -> Option<u32> {
        let block = self.blocks.get(character as usize >> 8)?.as_ref()?;
        Some(block[character as usize & 0xFF]).filter(|&class| class != 0)
    }

    pub fn of(&mut self, nfa: &Nfa, character: char) -> u32 {
        let symbol = u32::from(character);
        if self.blocks.is_empty() {
            self.blocks.resize((SymbolSet::LAST_CHAR >> 8) as usize + 1, None);
        }
        let block = self.blocks[symbol as usize >> 8].get_or_insert_with(|| Box::new([0; 256]));
        let class = &mut block[symbol as usize & 0xFF];
        if *class == 0 {
            let holders =
                (0..).zip(&nfa.sets).filter(|(_, set)| set.contains(symbol)).map(|(id, _)| id);
            *class = self.signatures.insert_full(holders.collect()).0 as u32 + 1;
        }
        *class
    }
}
