// SPDX-License-Identifier: GPL-2.0

//! Finds the table in a text, body first.
//!
//! Each line is divided into cells by itself (`split`). The lines with segments are the body, and
//! the others are rows or headings by their likeness to it (`body`). The rows are aligned with each
//! other and then with their headings (`align`, `fit`), and read as pins (`sheet`). Every line that is
//! left over is a remark, or else is quoted in a warning.

mod align;
mod body;
mod commons;
mod elements;
mod fit;
mod html;
mod labels;
mod line;
mod markup;
mod sheet;
mod split;
mod stream;

use crate::cell::{Cell, Kind};
use crate::spelling;
use crate::table::Table;
use crate::wiring::Wires;
use crate::words::is_port;
use anyhow::{ensure, Error, Result};
use line::Line;
use std::collections::{BTreeMap, BTreeSet};

/// The table of the largest cascade has about 6000.
const MAX_CELLS: usize = 20_000;

/// The limit on rows times columns, which counts the empty cells too.
const MAX_PLACES: usize = 100_000;
const TOO_LARGE: &str = "the table's rows times its columns are more than the limit of 100000";

/// A row or a column: its cells by their place along it.
type Strip = BTreeMap<usize, Cell>;

/// The cells of some strips, by place.
type Columns<'a> = BTreeMap<usize, Vec<&'a Cell>>;

/// The table as far as it could be read.
#[derive(Default)]
pub(crate) struct Reading {
    pub(crate) table: Table,
    pub(crate) wires: Wires,
    /// The first reason why that cannot be converted.
    pub(crate) problem: Option<Error>,
    pub(crate) report: Vec<String>,
    /// The lines that could be rows, and are not in the table.
    pub(crate) left_out: Vec<Cell>,
    /// The words in or next to the table that light nothing.
    remarks: Vec<Cell>,
}

impl Reading {
    fn refuse(&mut self, cell: &Cell, cause: impl std::fmt::Display) {
        self.problem.get_or_insert_with(|| cell.error(cause));
    }

    fn warn(&mut self, cell: &Cell, cause: impl std::fmt::Display) {
        self.report.push(cell.warning(cause));
    }

    fn leave_out(&mut self, line: Cell) {
        let cause = "could be a row, but is not laid out like the others, so it is left out";
        self.warn(&line, cause);
        self.left_out.push(line);
    }
}

pub(crate) fn find(text: &str, wires: Wires) -> Result<Reading> {
    let text = markup::strip(text);
    let fields = text.split(split::DIVIDERS).flat_map(str::lines);
    let cells = fields.filter(|field| !field.trim().is_empty()).count();
    let cells = cells.max(text.to_ascii_lowercase().matches("<t").count());
    let is_small = cells.max(text.split_whitespace().count() / 5) <= MAX_CELLS;
    ensure!(is_small, "the file is over the limit of {MAX_CELLS} cells");
    let lines = html::lines(&text).or_else(|| stream::lines(&text));
    let mut lines = lines.unwrap_or_else(|| split::lines(&text));
    // Segments are the names of the styles in which digits come out nearly whole.
    let cells = lines.iter().flat_map(Line::cells);
    let cells = cells.filter(|cell| cell.kind == Kind::Segment);
    let names = Vec::from_iter(cells.filter_map(|cell| spelling::name(&cell.text)));
    let styles = BTreeSet::from_iter(spelling::whole_digits(&names).into_keys());
    lines.iter_mut().for_each(|line| line.keep_only(&styles));

    let (mut reading, mut places) = (Reading::default(), 0);
    reading.wires = wires;
    let (across, blocks) = body::sort(lines, &mut reading);
    for mut block in blocks {
        let rows = block.lines().count();
        let width = block.lines().map(|line| line.length()).max();
        ensure!(rows * width.unwrap_or(0) <= MAX_PLACES, TOO_LARGE);
        let mut aligned = align::align(&block, across);
        // Tabs and bars may only line the cells up, and not divide them.
        for tab_width in [8, 4] {
            if aligned.is_faulty {
                block.lines().for_each(|l| l.respace(tab_width, &styles));
                let again = align::align(&block, across);
                aligned = if again.is_faulty { aligned } else { again };
            }
        }
        places += rows * by_place(aligned.sheet.strips()).len();
        ensure!(places <= MAX_PLACES, TOO_LARGE);
        reading.remarks.extend(aligned.remarks);
        for line in aligned.left_out {
            reading.leave_out(line);
        }
        sheet::read(&aligned.sheet, &aligned.run, across, &mut reading);
    }
    let labels = reading
        .table
        .pins
        .iter()
        .flat_map(|pin| &pin.others)
        .flatten();
    let words = labels.filter(|cell| cell.kind == Kind::Word && !is_port(&cell.text));
    let quoted = BTreeSet::from_iter(words.chain(&reading.remarks).map(Cell::quoted));
    if !quoted.is_empty() {
        let remarks = format!("taken as remarks: {}", Vec::from_iter(quoted).join(", "));
        reading.report.push(remarks);
    }
    Ok(reading)
}

/// The item that comes most often, and of several the greatest.
fn commonest<T: Ord>(items: impl Iterator<Item = T>) -> Option<T> {
    let mut counts = BTreeMap::<_, usize>::new();
    items.for_each(|item| *counts.entry(item).or_default() += 1);
    Some(counts.into_iter().max_by_key(|entry| entry.1)?.0)
}

fn by_place<'a>(strips: impl IntoIterator<Item = &'a Strip>) -> Columns<'a> {
    let mut places = Columns::new();
    for (&place, cell) in strips.into_iter().flatten() {
        places.entry(place).or_default().push(cell);
    }
    places
}
