//! Places in an input as ANTLR counts them: in characters, and with only LF ending a line.

use std::cell::Cell;

use crate::read::grammar::predicate::{Field, Value};

/// Those of UTF-8 that start no character.
const CONTINUATION_BYTES: std::ops::Range<u8> = 0x80..0xC0;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Position {
    offset: usize,
    pub index: usize,
    /// From 0.
    pub line: usize,
    pub column: usize,
}

/// Moves from the place last asked for, so that asking in order takes linear time.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cursor(Cell<Position>);

impl Cursor {
    pub fn starting_at(position: Position) -> Cursor {
        Cursor(Cell::new(position))
    }

    /// The place last asked for.
    pub fn last(&self) -> Position {
        self.0.get()
    }

    pub fn at(&self, text: &str, offset: usize) -> Position {
        let from = self.0.get();
        let between = &text[from.offset.min(offset)..from.offset.max(offset)];
        let mut characters = 0;
        let mut lines = 0;
        for byte in between.bytes() {
            characters += usize::from(!CONTINUATION_BYTES.contains(&byte));
            lines += usize::from(byte == b'\n');
        }
        let is_forward = offset >= from.offset;
        let step = |from: usize, by: usize| if is_forward { from + by } else { from - by };
        let column = match lines {
            0 => step(from.column, characters),
            _ => text[..offset].chars().rev().take_while(|&character| character != '\n').count(),
        };
        self.0.set(Position {
            offset,
            index: step(from.index, characters),
            line: step(from.line, lines),
            column,
        });
        self.0.get()
    }

    /// A field of the piece of `text` at `range`, for a predicate.
    pub fn field<'a>(
        &self,
        text: &'a str,
        range: std::ops::Range<usize>,
        field: Field,
    ) -> Value<'a> {
        Value::Number(match field {
            Field::Text => return Value::Text(text[range].into()),
            Field::Type | Field::Name => return Value::Null,
            Field::Line => self.at(text, range.start).line as i64 + 1,
            Field::Column => self.at(text, range.start).column as i64,
            Field::Start => self.at(text, range.start).index as i64,
            Field::Stop => self.at(text, range.end).index as i64 - 1,
        })
    }
}
