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
    let cells = match lines[..] {
        [line] => Vec::from_iter(split::words(0, line).into_iter().map(|word| word.cell)),
        _ if 3 * lines.iter().filter(is_one_cell).count() < lines.len() => return None,
        _ => Vec::from_iter(lines.iter().filter_map(|line| Cell::new(0, 0, line))),
    };
    let common = |index: usize| cells.get(index)?.kind.numbered_common();
    let first = (0..cells.len()).find(|&index| common(index).is_some())?;
    let second =
        (first..cells.len()).find(|&i| common(i).is_some_and(|n| Some(n) != common(first)))?;

    let mut starts = Vec::new();
    if second == first + 1 {
        let commons = (first..).take_while(|&i| common(i).is_some()).count();
        let pin = (first..cells.len()).find(|&i| cells[i].kind.is_pin())?;
        let labels = cells[pin..].iter().take(first.max(1));
        let labels = labels.take_while(|cell| cell.kind.is_pin()).count();
        starts.extend([first.saturating_sub(labels), pin]);
        for (index, cell) in cells.iter().enumerate().skip(pin + labels) {
            let last = starts[starts.len() - 1];
            // An icon may be called S1, so a row ends early only at the very next pin.
            let is_next = cell.pin() == cells[last].pin().map(|number| number + 1);
            let length = if is_next { labels } else { labels + commons };
            starts
                .extend((cell.kind == cells[pin].kind && index >= last + length).then_some(index));
        }
    } else {
        let pins = cells[..first].iter().rev();
        let pins = pins.take_while(|cell| cell.kind.is_pin()).count();
        starts.extend([first.saturating_sub(pins + 1), first]);
        for index in (second..cells.len()).filter(|&index| common(index).is_some()) {
            starts.extend((common(index) != common(starts[starts.len() - 1])).then_some(index));
        }
    }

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
