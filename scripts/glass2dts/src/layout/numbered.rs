// SPDX-License-Identifier: GPL-2.0

//! Recognises the commons of a table that does not call them `COM1` or `BP0`.

use super::header::{self, Strip, MAX_CANDIDATES};
use crate::cell::{Cell, Kind};
use crate::words::Common;
use std::collections::{BTreeMap, BTreeSet};

/// Headings by row and column, each with the number of its common.
type Headings = BTreeMap<(usize, usize), usize>;

/// Takes for the commons the pins that `--wire` puts on backplanes, or else headings such as
/// `C1 C2 C3 C4`, or `0 1 2 3` if a `COM` stands by. Gives a warning if that is a guess.
pub(super) fn recognise_commons(
    cells: &mut [Cell],
    backplane_of: impl Fn(&str) -> Option<usize>,
) -> Option<String> {
    if cells
        .iter()
        .any(|cell| cell.kind.numbered_common().is_some())
    {
        return None;
    }
    let wired = find(cells, |strip, _| wired_pins(strip, &backplane_of));
    let is_guess = wired.is_none();
    let headings = wired.or_else(|| find(cells, numbered_run))?;

    let mut warning = None;
    for cell in cells {
        let Some(&number) = headings.get(&(cell.row, cell.column)) else {
            continue;
        };
        if is_guess && warning.is_none() {
            warning = Some(cell.warning(
                "and the headings like it are taken as the commons, in the order of their \
                 numbers; --wire COM1=BP3 and so on gives another",
            ));
        }
        if is_guess && cell.kind == Kind::Number {
            // Or it would pass for the pin with that number.
            cell.text = format!("COM{number}");
        }
        cell.kind = Kind::Common(Common(Some(number)));
    }
    warning
}

/// The most headings that `of` finds in a row or a column, all of them over segments. It is told
/// whether a `COM` stands by.
fn find(cells: &[Cell], of: impl Fn(&Strip<'_>, bool) -> Option<Headings>) -> Option<Headings> {
    let has_com = |strip: &Strip<'_>| strip.values().any(|cell| cell.says_com());
    let mut found = Vec::new();
    for strips in [true, false].map(|as_rows| header::strips(cells, as_rows)) {
        for (index, strip) in strips.iter().enumerate().take(MAX_CANDIDATES) {
            let com_stands_by = strips[index.saturating_sub(1)..=index].iter().any(has_com);
            let heads_segments = |place: &usize| {
                let mut below = strips[index + 1..].iter().filter_map(|s| s.get(place));
                below.any(|cell| cell.kind.is_segment())
            };
            found.extend(of(strip, com_stands_by).filter(|headings| {
                let is_heading = |cell: &Cell| headings.contains_key(&(cell.row, cell.column));
                strip
                    .iter()
                    .all(|(place, cell)| !is_heading(cell) || heads_segments(place))
            }));
        }
    }
    found.into_iter().rev().max_by_key(Headings::len)
}

/// The pins of a strip, if there are several and all are on backplanes.
fn wired_pins(strip: &Strip<'_>, backplane_of: impl Fn(&str) -> Option<usize>) -> Option<Headings> {
    let mut headings = Headings::new();
    for cell in strip.values() {
        match backplane_of(&cell.text) {
            Some(backplane) => drop(headings.insert((cell.row, cell.column), backplane)),
            None if cell.kind.is_pin() => return None,
            None => {}
        }
    }
    (BTreeSet::from_iter(headings.values()).len() > 1).then_some(headings)
}

/// The cells of a strip that are one word with the numbers of 2 to 4 commons.
fn numbered_run(strip: &Strip<'_>, bare_will_do: bool) -> Option<Headings> {
    let mut stems = BTreeSet::new();
    let mut run = Headings::new();
    for cell in strip.values() {
        if let Some(found) = regex!(r"^(\D*)(\d)$").captures(&cell.text) {
            if cell.kind == Kind::Output || (cell.kind == Kind::Number && !bare_will_do) {
                return None;
            }
            stems.insert(found[1].to_string());
            run.insert((cell.row, cell.column), found[2].parse().ok()?);
        } else if cell.kind.is_pin() || cell.kind == Kind::Segment {
            return None;
        }
    }
    let numbers = BTreeSet::from_iter(run.values().copied());
    let (first, last, count) = (numbers.first()?, numbers.last()?, numbers.len());
    let is_run = *first < 2 && last - first + 1 == count && (2..=4).contains(&count);
    (stems.len() == 1 && is_run).then_some(run)
}
