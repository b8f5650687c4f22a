// SPDX-License-Identifier: GPL-2.0

//! Mends a table that has lost its rows, as some PDF viewers copy it: each cell is on a line of
//! its own, or all are on one.

use super::line::{Line, Word};
use super::split;
use crate::cell::{Cell, Kind};

/// Gives the rows, if the text is such a table. Each begins at the label of a pin or a common.
pub(super) fn lines(text: &str) -> Option<Vec<Line>> {
    let lines = Vec::from_iter(text.lines().filter(|line| !line.trim().is_empty()));
    let is_one_cell = |line: &&&str| !line.trim().contains([' ', '\t', ',', ';', '|']);
    let single = lines.iter().filter(is_one_cell).count();
    let cells = match lines[..] {
        [line] => Vec::from_iter(split::words(0, line).into_iter().map(|word| word.cell)),
        _ if 3 * single < lines.len() => return None,
        _ => Vec::from_iter(lines.iter().filter_map(|line| Cell::new(0, 0, line))),
    };
    let mut commons = Vec::from_iter(
        (cells.iter().enumerate()).filter_map(|(i, c)| Some((i, c.kind.numbered_common()?))),
    );
    commons.dedup_by_key(|(_, number)| *number);

    let starts = match commons[..] {
        [(first, _), (second, _), ..] if second > first + 1 => {
            let pins = cells[..first].iter().rev();
            let pins = pins.take_while(|cell| cell.kind.is_pin()).count();
            let rows = commons.iter().map(|&(index, _)| index);
            Vec::from_iter([first.saturating_sub(pins + 1)].into_iter().chain(rows))
        }
        [(first, _), _, ..] => rows_of_pins(&cells, first)?,
        [] if 4 * single > 3 * lines.len() => rows_of_pins(&cells, 0)?,
        _ => return None,
    };

    let ends = starts[1..].iter().copied().chain([cells.len()]);
    let line = |(row, (&start, end)): (usize, (&usize, usize))| {
        // No two cells touch, so none is taken for part of another.
        let mut line = Line::new(row, None);
        for (column, mut cell) in cells[start..end].iter().cloned().enumerate() {
            (cell.row, cell.column) = (row, column);
            line.words.push(Word::in_field(3 * column, cell));
        }
        line
    };
    let lines = starts.iter().zip(ends).enumerate().map(line);
    let has_body = cells.iter().any(|cell| cell.kind == Kind::Segment);
    has_body.then(|| lines.filter(|line| !line.words.is_empty()).collect())
}

/// Where the heading starts, and each row. The heading has its commons, if any, from `first` on.
fn rows_of_pins(cells: &[Cell], first: usize) -> Option<Vec<usize>> {
    let is_common = |cell: &&Cell| cell.kind.numbered_common().is_some();
    let commons = cells[first..].iter().take_while(is_common).count();
    let pin = (first..cells.len()).find(|&i| cells[i].kind.is_pin())?;
    let labels = cells[pin..].iter().take(first.max(1));
    let labels = labels.take_while(|cell| cell.kind.is_pin()).count();
    let (mut starts, mut last) = (vec![first.saturating_sub(labels), pin], pin);
    for (index, cell) in cells.iter().enumerate().skip(pin + labels) {
        // An icon may be called S1, so a row ends early only at the very next pin.
        let is_next = cell.pin() == cells[last].pin().map(|number| number + 1);
        let length = if is_next { labels } else { labels + commons };
        if cell.kind == cells[pin].kind && index >= last + length {
            starts.push(index);
            last = index;
        }
    }

    // With room for a row before the first label, and none after the last, they end their rows.
    let row = commons.max(1);
    let are_last = pin >= first + commons + row && cells.len() < last + labels + row;
    if let Some(second) = starts.get(2).filter(|_| are_last) {
        let before = [2, 1].map(|rows| (pin + labels).saturating_sub(rows * (second - pin)));
        let after = starts[1..].iter().map(|at| cells.len().min(at + labels));
        return Some(before.into_iter().chain(after).collect());
    }
    Some(starts)
}
