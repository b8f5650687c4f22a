// SPDX-License-Identifier: GPL-2.0

//! Splits the tables of an HTML text into cells.

use crate::cell::Cell;
use html5gum::{Token, Tokenizer};
use std::collections::BTreeMap;

/// A cell that claims to span more rows or columns spans so many.
const MAX_SPAN: usize = 256;

/// The rows are those of the tables, not the lines of the text. A merged cell is at its top left.
pub(super) fn split(text: &str) -> Vec<Cell> {
    let mut fields: Vec<(usize, usize, String)> = Vec::new();
    // By its first column, the row and the column just beyond the last cell that began there.
    let mut merged = BTreeMap::new();
    let (mut row, mut column, mut is_in_cell) = (0, 0, false);

    for Ok(token) in Tokenizer::new(text) {
        match token {
            Token::StartTag(tag) if matches!(&tag.name[..], b"td" | b"th") => {
                let span = |name: &[u8]| {
                    let value = tag.attributes.get(name);
                    let span = value.and_then(|v| String::from_utf8_lossy(v).parse().ok());
                    span.unwrap_or(1).clamp(1, MAX_SPAN)
                };
                while let Some(&(_, end)) = merged.get(&column).filter(|(below, _)| row < *below) {
                    column = end;
                }
                fields.push((row, column, String::new()));
                let end = column + span(b"colspan");
                merged.insert(column, (row + span(b"rowspan"), end));
                (column, is_in_cell) = (end, true);
            }
            Token::StartTag(tag) if &tag.name[..] == b"tr" && column > 0 => {
                (row, column, is_in_cell) = (row + 1, 0, false);
            }
            Token::EndTag(tag) if matches!(&tag.name[..], b"td" | b"th" | b"table") => {
                is_in_cell = false;
            }
            token => match (token, fields.last_mut().filter(|_| is_in_cell)) {
                (Token::String(more), Some(field)) => field.2 += &String::from_utf8_lossy(&more),
                (Token::StartTag(tag), Some(field)) if &tag.name[..] == b"br" => field.2 += " ",
                _ => {}
            },
        }
    }
    let cell = |(row, column, text): &(_, _, String)| Cell::new(*row, *column, text);
    fields.iter().filter_map(cell).collect()
}
