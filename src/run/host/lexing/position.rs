//! Where a lexer stands: its stream's index, and its simulator's line and column.

use super::access::int_in;
use super::char_stream::LexerInput;
use super::characters::Characters;
use crate::java::{ObjectId, Outcome, Value, Vm};
use crate::run::host::lexing_state::SimulatorLayout;

#[derive(Clone, Copy)]
pub(super) struct Position {
    /// In bytes.
    pub offset: usize,
    pub index: i32,
    line: i32,
    column: i32,
}

impl Position {
    /// After consuming the characters up to `offset`.
    #[inline]
    pub fn advanced_to(self, offset: usize, characters: &Characters) -> Position {
        let passed = &characters.text().as_bytes()[self.offset..offset];
        let count = characters.count_in(self.offset..offset);
        let index = self.index.wrapping_add(count);
        let Some(last_break) = passed.iter().rposition(|&byte| byte == b'\n') else {
            return Position {
                offset,
                index,
                line: self.line,
                column: self.column.wrapping_add(count),
            };
        };
        let breaks = memchr::memchr_iter(b'\n', &passed[..last_break]).count() as i32 + 1;
        let column = characters.count_in(self.offset + last_break + 1..offset);
        Position { offset, index, line: self.line.wrapping_add(breaks), column }
    }
}

/// The objects that hold a lexer's position.
pub(super) struct Reader<'a> {
    pub input: LexerInput,
    pub simulator: ObjectId,
    pub fields: &'a SimulatorLayout,
}

impl Reader<'_> {
    #[inline]
    pub fn position(&self, vm: &mut Vm) -> Outcome<Position> {
        let index = self.input.index(vm)?;
        Ok(Position {
            offset: self.input.characters.offset(index),
            index,
            line: int_in(vm, self.simulator, self.fields.line),
            column: int_in(vm, self.simulator, self.fields.column),
        })
    }

    #[inline]
    pub fn move_to(&self, vm: &mut Vm, position: Position) -> Outcome<()> {
        vm.set(self.simulator, self.fields.line, Value::Int(position.line));
        vm.set(self.simulator, self.fields.column, Value::Int(position.column));
        self.input.seek(vm, position.index)
    }
}
