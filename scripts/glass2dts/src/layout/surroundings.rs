// SPDX-License-Identifier: GPL-2.0

//! Removes the other tables of a page, whose columns would mingle with those of the pin table.

use super::header;
use crate::cell::{Cell, Kind};

/// Removes each paragraph that has a header of plain words, no segments and no row of commons.
/// Gives a warning for those that may say how the glass is wired.
pub(super) fn remove_other_tables(cells: &mut Vec<Cell>, text: &str) -> Vec<String> {
    let lines = Vec::from_iter(text.lines());
    let is_blank = |row: usize| lines.get(row).is_some_and(|line| line.is_empty());
    cells.sort_by_key(|cell| (cell.row, cell.column));
    let all = std::mem::take(cells);
    let has_table = all.iter().any(|cell| cell.kind == Kind::Segment);

    let mut warnings = Vec::new();
    for paragraph in all.chunk_by(|one, next| !(one.row + 1..next.row).any(is_blank)) {
        if !has_table || !is_other_table(paragraph) {
            cells.extend_from_slice(paragraph);
        } else if let Some(output) = paragraph.iter().find(|cell| cell.kind == Kind::Output) {
            warnings.push(output.warning(
                "is in another table, which is left out; if that has the wiring, give it with --wire",
            ));
        }
    }
    warnings
}

fn is_other_table(paragraph: &[Cell]) -> bool {
    let rows = paragraph.chunk_by(|one, next| one.row == next.row);
    let rows = Vec::from_iter(rows.filter(|row| row.len() > 1));
    let commons = |row: &[Cell]| row.iter().filter(|c| c.kind.common().is_some()).count();
    let segments = Vec::from_iter(paragraph.iter().filter(|cell| cell.kind == Kind::Segment));
    rows.len() > 1
        && rows[0].iter().all(|cell| cell.kind == Kind::Word)
        && rows.iter().all(|row| commons(row) < 2)
        && !header::are_segments(&segments)
}
