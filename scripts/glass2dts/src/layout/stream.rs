// SPDX-License-Identifier: GPL-2.0

//! Splits a table that has lost its rows, as some PDF viewers copy it: each cell is on a line of
//! its own, or all are on one.

use crate::cell::Cell;

/// Gives no cells unless the words fill whole rows, whose width the commons show.
pub(super) fn split(text: &str) -> Vec<Cell> {
    let lines = Vec::from_iter(text.lines().filter(|line| !line.trim().is_empty()));
    let fields = match lines[..] {
        [line] => line.split_whitespace().collect(),
        _ => lines,
    };
    let cells = Vec::from_iter(fields.iter().filter_map(|field| Cell::new(0, 0, field)));
    let Some((start, width)) = shape(&cells) else {
        return Vec::new();
    };
    let place = |(index, cell): (usize, Cell)| Cell {
        row: index / width,
        column: index % width,
        ..cell
    };
    cells
        .into_iter()
        .skip(start)
        .enumerate()
        .map(place)
        .collect()
}

/// The index of the corner cell, and the cells of a row.
fn shape(cells: &[Cell]) -> Option<(usize, usize)> {
    let is_common = |cell: &&Cell| cell.kind.numbered_common().is_some();
    let first = cells.iter().position(|cell| is_common(&cell))?;
    let is_second = |cell: &Cell| is_common(&cell) && cell.kind != cells[first].kind;
    let (start, width) = match cells[first..].iter().position(is_second)? {
        1 => {
            let commons = cells[first..].iter().take_while(is_common).count();
            (first.checked_sub(1)?, commons + 1)
        }
        distance => (first.checked_sub(distance)?, distance),
    };
    // A lost cell would shift all that follow it.
    let rows = cells[start..].chunks(width);
    let is_whole =
        |row: &[Cell]| row.len() == width && (row[0].kind.is_pin() || is_common(&&row[0]));
    rows.skip(1).all(is_whole).then_some((start, width))
}
