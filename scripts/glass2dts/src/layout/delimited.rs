// SPDX-License-Identifier: GPL-2.0

//! Splits text whose cells are divided by one character, as in CSV and Markdown.

use crate::cell::Cell;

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
        for (column, field) in record.iter().enumerate() {
            let is_runaway = field.contains('\n') && field.contains(delimiter);
            let flaw = is_runaway.then(|| "runs over several rows; is a quote not closed?".into());
            cells.extend(Cell::new(row, column, field).map(|cell| Cell { flaw, ..cell }));
        }
    }
    cells
}
