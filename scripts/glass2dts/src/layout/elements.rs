// SPDX-License-Identifier: GPL-2.0

//! Reads a list that gives each segment a line of its own, with its pin and its common.

use super::body::Reading;
use super::header::{self, Strip};
use crate::cell::{Cell, Kind};
use crate::table::{Block, Pin};
use crate::words::{self, Common};
use std::collections::BTreeMap;

/// With no more lines than commons, the list would be a table with a line for each common.
const MIN_LINES: usize = 7;

pub(super) fn read(strips: &[Strip<'_>]) -> Option<Reading> {
    let places = header::by_place(strips);
    let (segment_place, _) = places
        .iter()
        .find(|(_, cells)| header::are_segments(cells))?;
    let elsewhere = places.iter().filter(|(place, _)| *place != segment_place);
    let elsewhere = elsewhere.flat_map(|(_, cells)| cells.iter().copied());
    if header::are_segments(&Vec::from_iter(
        elsewhere.filter(|cell| cell.kind.is_segment()),
    )) {
        return None;
    }
    let (common_place, _) = places.iter().find(|(_, cells)| are_commons(cells))?;
    let is_line = |strip: &Strip<'_>| strip.get(common_place).and_then(|c| number(c)).is_some();
    let first = strips.iter().position(is_line)?;
    let has_pins = |place: &&usize| places[place].iter().any(|cell| cell.kind.is_pin());
    let others = places
        .keys()
        .filter(|&p| p != segment_place && p != common_place);
    let label_places = Vec::from_iter(others.filter(has_pins));
    let labels = |strip: &Strip<'_>| {
        let label = |place: &&usize| strip.get(place).map(|&cell| cell.clone());
        Vec::from_iter(label_places.iter().map(label))
    };

    let mut reading = Reading::default();
    let mut pins = BTreeMap::<_, Pin>::new();
    for strip in &strips[first..] {
        let Some(&cell) = strip.get(segment_place) else {
            continue;
        };
        let heading = strip.get(common_place);
        let Some((&heading, common)) = heading.zip(heading.and_then(|cell| number(cell))) else {
            reading.refuse(cell, "has no common beside it");
            continue;
        };
        let (common, labels) = (Common(Some(common)), labels(strip));
        let key = Vec::from_iter(labels.iter().flatten().map(|label| label.text.clone()));
        let pin = pins.entry(key).or_insert_with(|| Pin {
            labels,
            ..Pin::default()
        });
        if let Some((_, other)) = pin.cells.iter().find(|(other, _)| *other == common) {
            reading.refuse(
                cell,
                format!("has the same pin and common as {}", other.place()),
            );
        }
        pin.cells.push((common, cell.clone()));
        reading
            .table
            .commons
            .entry(common)
            .or_insert(heading.clone());
        reading.add_content(cell);
    }
    let no_titles = Strip::new();
    reading.table.blocks.push(Block {
        titles: labels(
            first
                .checked_sub(1)
                .map_or(&no_titles, |above| &strips[above]),
        ),
        pins: pins.into_values().collect(),
    });
    Some(reading)
}

fn number(cell: &Cell) -> Option<usize> {
    cell.kind.numbered_common().or(words::number(&cell.text))
}

/// Whether cells are commons over and over, by name or as numbers under `COM`.
fn are_commons(cells: &[&Cell]) -> bool {
    let is_titled = cells
        .iter()
        .any(|cell| cell.kind == Kind::Common(Common(None)));
    let is_common = |cell: &&&Cell| match cell.kind {
        Kind::Number => is_titled,
        kind => kind.numbered_common().is_some(),
    };
    let count = cells.iter().filter(is_common).count();
    let is_small = |cell: &&Cell| number(cell).is_none_or(|number| number <= 4);
    count >= MIN_LINES && 2 * count > cells.len() && cells.iter().all(is_small)
}
