// SPDX-License-Identifier: GPL-2.0

//! Tells at which places of a sheet the commons are, also if they are not called `COM1` or `BP0`.

use super::sheet::Sheet;
use super::{by_place, Reading, Strip};
use crate::cell::{Cell, Kind};
use crate::grid::UNKNOWN_COMMON;
use crate::wiring::{Output, Wires};
use crate::words::Common;
use std::collections::BTreeSet;

/// No glass has more, so more rows are pins.
const MAX_COMMONS: usize = 8;

/// How many different commons some cells name, not counting a `BP0` beside a `COM1`.
pub(super) fn count<'a>(cells: impl Iterator<Item = &'a Cell>) -> usize {
    let mut families = [BTreeSet::new(), BTreeSet::new()];
    for cell in cells.filter(|cell| cell.kind.is_common()) {
        families[usize::from(cell.says_com())].extend(cell.kind.numbered_common());
    }
    families[0].len().max(families[1].len())
}

/// Whether cells are segments, and not ports such as `D2` and `A0`, or addresses such as `0A`.
pub(super) fn are_segments(cells: &[&Cell]) -> bool {
    let names = Vec::from_iter(cells.iter().filter(|cell| cell.kind.is_segment()));
    let letters = BTreeSet::from_iter(names.iter().map(|c| c.text.replace(char::is_numeric, "")));
    names.len() > cells.iter().filter(|cell| cell.kind.is_pin()).count()
        && (letters.len() > 2 || names.iter().any(|c| c.text.starts_with(char::is_numeric)))
}

/// Gives the sheet that has a strip for each pin, and the headings of its commons.
pub(super) fn find<'a>(
    upright: &'a Sheet,
    turned: Option<&'a Sheet>,
    reading: &mut Reading,
) -> (&'a Sheet, Strip) {
    let likely = turned.unwrap_or(upright);
    let in_headings = |of: &dyn Fn(&Sheet, &Strip) -> Option<Strip>| {
        let find =
            |sheet: &'a Sheet| Some((sheet, sheet.headings.iter().find_map(|s| of(sheet, s))?));
        let found = [likely, upright].into_iter().filter_map(find);
        found.max_by_key(|(_, commons)| commons.len())
    };
    let (commons, rows) = (named(likely), upright.pins.len());
    if count(commons.values()) > 0 || (!commons.is_empty() && (turned.is_none() || rows == 1)) {
        return (likely, commons);
    } else if let Some(found) = in_headings(&|_, strip| wired(strip, &reading.wires)) {
        return found;
    } else if let Some((sheet, commons)) = in_headings(&numbered).filter(|_| rows > 1) {
        let cause = "and the headings like it are taken as the commons, in their order";
        reading.warn(Vec::from_iter(commons.values())[0], cause);
        return (sheet, commons);
    } else if let Some(commons) = of_static_glass(likely, reading) {
        return (likely, commons);
    }

    let has_pins = upright.headings.iter().flatten().any(|c| c.1.kind.is_pin());
    let is_turned = has_pins && rows <= MAX_COMMONS;
    let sheet = if is_turned { likely } else { upright };
    let mut places = Vec::from_iter(by_place(&sheet.pins));
    let has_segment = |cells: &[&Cell]| cells.iter().any(|cell| cell.kind.is_segment());
    let first = places.iter().position(|(_, cells)| has_segment(cells));
    places.drain(..first.unwrap_or(places.len().min(1)));
    places.retain(|(_, cells)| !cells.iter().all(|cell| cell.kind.is_pin()));
    if let Some((_, cells)) = places.first() {
        let cause = "has a segment, but no row or column says which common lights it; head the \
            cells with COM1, COM2 and so on";
        reading.refuse(cells[0], cause);
    }
    let unknown = |((place, cells), n): ((_, Vec<&Cell>), _)| {
        (place, as_common(cells[0], Some(n), UNKNOWN_COMMON))
    };
    (sheet, places.into_iter().zip(0..).map(unknown).collect())
}

fn as_common(cell: &Cell, number: Option<usize>, text: &str) -> Cell {
    let mut cell = cell.clone();
    (cell.kind, cell.text) = (Kind::Common(Common(number)), text.into());
    cell
}

/// The commons that a heading names, or else those that each place names once, at their pins.
fn named(sheet: &Sheet) -> Strip {
    let places = by_place(&sheet.pins);
    let rank = |strip: &&Strip| {
        let commons = strip.values().filter(|cell| cell.kind.is_common());
        (count(strip.values()), commons.map(Cell::says_com).min())
    };
    let best = sheet.headings.iter().rev().max_by_key(rank);
    let mut commons = best.cloned().unwrap_or_default();
    // A COM over pins is the title of a corner.
    let are_pins =
        |cells: &Vec<&Cell>| 2 * cells.iter().filter(|c| c.kind.is_pin()).count() > cells.len();
    let is_corner = |place: &usize| places.get(place).is_some_and(are_pins);
    commons.retain(|_, cell| cell.kind.is_common());
    commons.retain(|place, cell| cell.kind.numbered_common().is_some() || !is_corner(place));

    let own = |(&place, cells): (&usize, &Vec<&Cell>)| {
        let cell = cells.iter().find(|c| c.kind.numbered_common().is_some())?;
        (count(cells.iter().copied()) == 1).then(|| (place, (*cell).clone()))
    };
    let diagonal = Strip::from_iter(places.iter().filter_map(own));
    if commons.len() < 2 && count(diagonal.values()) > 1 {
        commons = diagonal;
    }
    commons
}

/// Headings that are pins which `--wire` puts on backplanes.
fn wired(strip: &Strip, wires: &Wires) -> Option<Strip> {
    let mut commons = Strip::new();
    for (&place, cell) in strip {
        match wires.named(cell)[..] {
            [(_, Output::Backplane(n))] => {
                _ = commons.insert(place, as_common(cell, Some(n), &cell.text))
            }
            _ if cell.kind.is_pin() => return None,
            _ => {}
        }
    }
    (count(commons.values()) > 1).then_some(commons)
}

/// Headings such as `C1 C2 C3 C4`, or `0 1 2 3` if a `COM` stands by.
fn numbered(sheet: &Sheet, strip: &Strip) -> Option<Strip> {
    let has_com = sheet.headings.iter().flatten().any(|c| c.1.says_com());
    let (mut stems, mut numbers, mut commons) = (BTreeSet::new(), BTreeSet::new(), Strip::new());
    for (&place, cell) in strip {
        match regex!(r"^(\D*)(\d)$").captures(&cell.text) {
            Some(found) if !cell.kind.is_pin() || (cell.kind == Kind::Number && has_com) => {
                let number: usize = found[2].parse().ok()?;
                stems.insert(found[1].to_lowercase());
                numbers.insert(number);
                let stem = if found[1].is_empty() { "COM" } else { "" };
                let text = format!("{stem}{}", cell.text);
                commons.insert(place, as_common(cell, Some(number), &text));
            }
            _ if cell.kind.is_pin() => return None,
            _ => {}
        }
    }
    let (first, count) = (*numbers.first()?, numbers.len());
    let is_run = stems.len() == 1 && first < 2 && count > 1 && numbers.last()? + 1 == first + count;
    // Eight headings may be the bits of a byte.
    (is_run && (count <= 4 || stems.contains("") || stems.contains("c"))).then_some(commons)
}

/// Static glass has one common, which heads each list of segments.
fn of_static_glass(sheet: &Sheet, reading: &Reading) -> Option<Strip> {
    let places = by_place(&sheet.pins);
    let lists = Vec::from_iter(places.iter().filter(|(_, cells)| are_segments(cells)));
    let earlier = reading.table.commons.get(&Common(None));
    if let Some(heading) = earlier.filter(|_| lists.is_empty()) {
        // A further block may have only icons.
        return Some(Strip::from([(*places.keys().last()?, heading.clone())]));
    }
    let cells = Vec::from_iter(lists.iter().flat_map(|(_, cells)| cells.iter().copied()));
    let common = cells.iter().find(|cell| cell.kind.is_common());
    let text = common.map_or("COM", |cell| &cell.text);
    let heading = as_common(common.or(cells.first())?, None, text);
    // A static pin does not light segments such as 1F,1G,1E,1D together.
    let is_tied = |cell: &&&Cell| regex!("[,/].*[,/]").is_match(&cell.text);
    let is_multiplexed = count(places.values().flatten().copied()) > 2
        || lists.windows(2).any(|pair| pair[0].0 + 1 == *pair[1].0)
        || (2 * cells.iter().filter(is_tied).count() > cells.len() && common.is_none());

    let title = |place: &usize| sheet.headings.last()?.get(place).map(|cell| &cell.text);
    let is_list = |place: &&usize| {
        are_segments(&places[place]) || title(place).is_some() && title(place) == title(lists[0].0)
    };
    let commons = places.keys().filter(is_list).map(|&p| (p, heading.clone()));
    (!is_multiplexed).then(|| commons.collect())
}
