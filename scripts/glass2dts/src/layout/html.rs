// SPDX-License-Identifier: GPL-2.0

//! Splits the tables of an HTML text into cells.

use super::line::{Line, Word};
use crate::cell::{Cell, Kind};
use html5gum::{Token, Tokenizer};
use std::collections::BTreeMap;

/// A cell that claims to span more rows or columns spans so many.
const MAX_SPAN: usize = 256;

/// The rows are those of the tables, not the lines of the text. A merged cell is at its top left.
pub(super) fn lines(text: &str) -> Option<Vec<Line>> {
    regex!(r"(?i)<t[dh][ >]").find(text)?;
    let mut first_rows = Vec::new();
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
            Token::StartTag(tag) if &tag.name[..] == b"table" => first_rows.push(row + 1),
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
    let line = |fields: &[(usize, usize, String)]| {
        let word = |(row, column, text): &(_, _, String)| {
            Some(Word::in_field(*column, Cell::new(*row, *column, text)?))
        };
        let mut line = Line::new(fields[0].0, Some('|'));
        line.words.extend(fields.iter().filter_map(word));
        line.is_apart = first_rows.binary_search(&line.row).is_ok();
        line
    };
    let lines = fields.chunk_by(|one, next| one.0 == next.0).map(line);
    let lines = Vec::from_iter(lines.filter(|line| !line.words.is_empty()));
    // A page may have a table for its own layout, and the pins as text.
    let has_pins = |line: &Line| line.words.len() > 1 && line.count(Kind::is_label) > 0;
    lines.iter().any(has_pins).then_some(lines)
}
