// SPDX-License-Identifier: GPL-2.0

//! From text to cells that know their place in the spreadsheet.

use anyhow::{anyhow, ensure, Error, Result};
use std::fmt::Display;

pub(crate) const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];

/// The table of the largest cascade has about 6000.
const MAX_CELLS: usize = 20_000;

/// So much of a cell is quoted in a message.
const QUOTED_CHARS: usize = 40;

/// A cell that is not empty.
#[derive(Clone, Debug)]
pub(crate) struct Cell {
    /// From 0.
    pub(crate) row: usize,
    /// From 0.
    pub(crate) column: usize,
    /// Trimmed, with single spaces inside.
    pub(crate) text: String,
    /// It spans lines and has delimiters, as when a stray quote swallows what follows.
    pub(crate) is_runaway: bool,
}

impl Cell {
    /// The row and column, as a spreadsheet names them.
    pub(crate) fn place(&self) -> String {
        let mut letters = String::new();
        let mut rest = self.column + 1;
        while rest > 0 {
            letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
            rest = (rest - 1) / 26;
        }
        format!("row {}, column {letters}", self.row + 1)
    }

    /// `cause` continues a sentence that begins with the cell's text.
    pub(crate) fn error(&self, cause: impl Display) -> Error {
        let mut text: String = self.text.chars().take(QUOTED_CHARS).collect();
        if text.len() < self.text.len() {
            text += "...";
        }
        anyhow!("{}: {text:?} {cause}", self.place())
    }

    /// Like [`Cell::error`], for something that does not stop the conversion.
    pub(crate) fn warning(&self, cause: impl Display) -> String {
        format!("warning: {}", self.error(cause))
    }
}

/// Splits CSV into cells, row by row.
pub(crate) fn split(text: &str, delimiter: char) -> Result<Vec<Cell>> {
    // The reader would skip an empty line, but a spreadsheet counts it as a row.
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n");
    let text = text.replace(['\r', '\n'], " \n");
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter as u8)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());

    let mut cells = Vec::new();
    for (row, record) in reader.records().enumerate() {
        for (column, field) in record?.iter().enumerate() {
            let text = tidy(field);
            if !text.is_empty() {
                ensure!(
                    cells.len() < MAX_CELLS,
                    "the file has more than the limit of {MAX_CELLS} cells"
                );
                cells.push(Cell {
                    row,
                    column,
                    text,
                    is_runaway: field.contains('\n') && field.contains(delimiter),
                });
            }
        }
    }
    Ok(cells)
}

/// Removes what comes along with text from a PDF or a spreadsheet.
fn tidy(field: &str) -> String {
    let plain = field.chars().filter_map(|c| match c {
        // Soft hyphen, zero-width characters, and the end-of-file mark of DOS.
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{1a}' => None,
        // The full-width forms of ASCII.
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(c) - 0xfee0),
        _ => Some(c),
    });
    let plain: String = plain.collect();
    let text = plain.split_whitespace().collect::<Vec<_>>().join(" ");

    // Quotes that the reader left because a space or an equals sign came first.
    let quoted = text.strip_prefix('=').unwrap_or(&text);
    match quoted.strip_prefix('"').and_then(|t| t.strip_suffix('"')) {
        Some(inner) => inner.trim().into(),
        None => text,
    }
}
