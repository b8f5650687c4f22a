// SPDX-License-Identifier: GPL-2.0

//! Reads a list that gives each segment a line of its own, with its pin and its common.

use super::sheet::Sheet;
use super::{by_place, commons, labels, Reading};
use crate::cell::{Cell, Kind};
use crate::table::Pin;
use crate::words::Common;
use std::collections::BTreeMap;

/// Gives nothing if the sheet is no such list.
pub(super) fn read(sheet: &Sheet, reading: &mut Reading) -> Option<()> {
    let title = |place: &usize| sheet.headings.last()?.get(place);
    let mut places = by_place(&sheet.pins);
    let names = *places.iter().find(|c| commons::are_segments(c.1))?.0;
    places.remove(&names);
    // The commons are named over and over, or are numbers under COM.
    let common = |place: &usize, cell: &Cell| {
        let is_titled = title(place).is_some_and(|c| c.kind == Kind::Common(Common(None)));
        let number = cell.pin().filter(|&number| is_titled && number <= 8);
        Some(Common(Some(cell.kind.numbered_common().or(number)?)))
    };
    let count = |place, cells: &[&Cell]| cells.iter().filter_map(|c| common(place, c)).count();
    let is_most = |count: usize| 2 * count > sheet.pins.len();
    let commons = *places.keys().find(|p| is_most(count(p, &places[p])))?;
    places.retain(|&place, cells| place != commons && cells.iter().any(|c| c.kind.is_pin()));

    let mut pins = BTreeMap::<_, Pin>::new();
    for (strip, cell) in sheet.pins.iter().filter_map(|s| Some((s, s.get(&names)?))) {
        let others = Vec::from_iter(places.keys().map(|place| strip.get(place).cloned()));
        let key = Vec::from_iter(others.iter().flatten().map(|label| label.text.clone()));
        let pin = pins.entry(key).or_default();
        pin.others = others;
        let common = strip.get(&commons).and_then(|cell| common(&commons, cell));
        if let Some(common) = common.filter(|&own| pin.cells.iter().all(|c| c.0 != own)) {
            pin.cells.push((common, cell.clone()));
            let heading = strip[&commons].clone();
            reading.table.commons.insert(common, heading);
        } else {
            let cause = "has no common beside it, or the same pin and common as another";
            reading.refuse(cell, cause);
            reading.left_out.push(cell.clone());
        }
    }
    let titles = Vec::from_iter(places.keys().map(title));
    labels::add_pins(pins.into_values().collect(), &titles, reading);
    Some(())
}
