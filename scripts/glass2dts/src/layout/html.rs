// SPDX-License-Identifier: GPL-2.0

//! Splits the tables of an HTML text into cells.

use crate::cell::Cell;
use html5gum::{Token, Tokenizer};
use std::collections::BTreeSet;

/// A cell that claims to span more rows or columns spans so many.
const MAX_SPAN: usize = 16;

/// The rows are those of the tables, not the lines of the text. A merged cell is at its top left.
pub(super) fn split(text: &str) -> Vec<Cell> {
    let mut fields: Vec<(usize, usize, String)> = Vec::new();
    let mut covered = BTreeSet::new();
    let (mut row, mut column, mut is_in_cell) = (0, 0, false);

    for Ok(token) in Tokenizer::new(text) {
        match token {
            Token::StartTag(tag) if matches!(&tag.name[..], b"td" | b"th") => {
                let span = |name: &[u8]| {
                    let value = tag.attributes.get(name);
                    let span = value.and_then(|v| String::from_utf8_lossy(v).parse().ok());
                    span.unwrap_or(1).clamp(1, MAX_SPAN)
                };
                while covered.remove(&(row, column)) {
                    column += 1;
                }
                fields.push((row, column, String::new()));
                let columns = column..column + span(b"colspan");
                for below in row + 1..row + span(b"rowspan") {
                    covered.extend(columns.clone().map(|column| (below, column)));
                }
                (column, is_in_cell) = (columns.end, true);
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
