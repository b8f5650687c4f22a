// SPDX-License-Identifier: GPL-2.0

//! Splits text whose cells are divided by one character, as in CSV and Markdown.

use crate::cell::Cell;
use crate::spelling;

pub(super) const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];

pub(super) fn split(text: &str, delimiter: char) -> Vec<Cell> {
    // The reader would skip an empty line, but a spreadsheet counts it as a row.
    let text = text.replace('\n', " \n");
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter as u8)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());

    let mut cells = Vec::new();
    // Flexible records of valid UTF-8 in memory have no errors.
    for (row, record) in reader.records().flatten().enumerate() {
        for (column, field) in record
            .iter()
            .enumerate()
            .filter(|(_, f)| !f.trim().is_empty())
        {
            let flaw = flaw(field, delimiter).map(String::from);
            cells.extend(Cell::new(row, column, field).map(|cell| Cell { flaw, ..cell }));
        }
    }
    cells
}

/// Why a field cannot be one cell, as the rest of a sentence.
fn flaw(field: &str, delimiter: char) -> Option<&'static str> {
    if field.contains('\n') && field.contains(delimiter) {
        return Some("runs over several rows; is a quote not closed?");
    }
    let has_gap = delimiter == '\t' && field.trim().contains("  ");
    (has_gap && field.split(' ').any(spelling::is_like_segment))
        .then_some("is several cells with spaces between them, among cells divided by tabs")
}
