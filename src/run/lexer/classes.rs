//! Characters that no lexer rule tells apart share a class, and so a column of the DFA's table.

use std::num::NonZeroU32;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::nfa::{CharSetId, Nfa};
use crate::read::grammar::SymbolSet;

/// Column 0 of a row holds the rule that has matched.
pub(super) const MATCH_COLUMN: usize = 0;
/// All bytes of non-ASCII characters share a column that is never filled.
const NON_ASCII_COLUMN: u8 = 1;
const FIRST_ASCII_COLUMN: u8 = 2;
/// The columns at the end of a row, for the first classes of non-ASCII characters.
const WIDE_COLUMNS: usize = 4;

pub(super) struct Columns {
    pub of_byte: [u8; 256],
    pub width: usize,
}

impl Columns {
    pub fn new(nfa: &Nfa) -> Columns {
        // Each class is a mask with a bit for each of its ASCII characters.
        let mut classes = vec![u128::MAX];
        for set in &nfa.sets {
            let ascii = set.iter().take_while(|&symbol| symbol < 128);
            let mask = ascii.fold(0_u128, |mask, symbol| mask | 1 << symbol);
            for at in 0..classes.len() {
                let inside = classes[at] & mask;
                let outside = classes[at] & !mask;
                if inside != 0 && outside != 0 {
                    classes[at] = inside;
                    classes.push(outside);
                }
            }
        }
        let mut of_byte = [NON_ASCII_COLUMN; 256];
        for (class, column) in classes.iter().zip(FIRST_ASCII_COLUMN..) {
            for byte in (0..128).filter(|byte| class >> byte & 1 == 1) {
                of_byte[byte] = column;
            }
        }
        Columns { of_byte, width: usize::from(FIRST_ASCII_COLUMN) + classes.len() + WIDE_COLUMNS }
    }

    /// Only the first few classes of non-ASCII characters have a column.
    #[inline]
    pub fn of_wide_class(&self, WideClass(number): WideClass) -> Option<usize> {
        let number = number.get() as usize;
        (number <= WIDE_COLUMNS).then(|| self.width - number)
    }
}

/// A class of non-ASCII characters. They are numbered from 1, in the order in which they are met.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct WideClass(NonZeroU32);

const BLOCK_SIZE: usize = 256;

#[derive(Default)]
pub(super) struct WideClasses {
    blocks: Vec<Option<Box<[Option<WideClass>; BLOCK_SIZE]>>>,
    /// For each class, the sets that hold its characters.
    signatures: IndexSet<Vec<CharSetId>, FxBuildHasher>,
}

impl WideClasses {
    #[inline]
    pub fn known(&self, character: char) -> Option<WideClass> {
        let code = character as usize;
        self.blocks.get(code / BLOCK_SIZE)?.as_ref()?[code % BLOCK_SIZE]
    }

    pub fn of(&mut self, nfa: &Nfa, character: char) -> WideClass {
        if self.blocks.is_empty() {
            self.blocks.resize(SymbolSet::LAST_CHAR as usize / BLOCK_SIZE + 1, None);
        }
        let code = character as usize;
        let block =
            self.blocks[code / BLOCK_SIZE].get_or_insert_with(|| Box::new([None; BLOCK_SIZE]));
        *block[code % BLOCK_SIZE].get_or_insert_with(|| {
            let holders =
                nfa.sets.indices().filter(|&set| nfa.sets[set].contains(character.into()));
            let (index, _) = self.signatures.insert_full(holders.collect());
            WideClass(NonZeroU32::MIN.saturating_add(index as u32))
        })
    }
}
