// SPDX-License-Identifier: GPL-2.0

//! Finds what could be a table's header: the cells that say which common is where.

use crate::cell::{Cell, Kind};
use crate::words::{Common, Title};
use std::collections::{BTreeMap, BTreeSet};

/// Titles and notes that mention commons may come before the header, but not more than these.
pub(super) const MAX_CANDIDATES: usize = 8;

/// A row or a column: its cells by their place along it.
pub(super) type Strip<'a> = BTreeMap<usize, &'a Cell>;

pub(super) enum Header {
    /// The strip with this index names the commons.
    Strip(usize),
    /// No one strip does. These places have their common from a cell among the pins.
    Scattered(BTreeMap<usize, Cell>),
}

/// The cells as rows or as columns.
pub(super) fn strips(cells: &[Cell], as_rows: bool) -> Vec<Strip<'_>> {
    let mut strips = BTreeMap::<_, Strip<'_>>::new();
    for cell in cells {
        let (strip, place) = match as_rows {
            true => (cell.row, cell.column),
            false => (cell.column, cell.row),
        };
        strips.entry(strip).or_default().insert(place, cell);
    }
    strips.into_values().collect()
}

/// The cells of some strips, by place.
pub(super) fn by_place<'a>(strips: &[Strip<'a>]) -> BTreeMap<usize, Vec<&'a Cell>> {
    let mut places = BTreeMap::<_, Vec<_>>::new();
    for (&place, &cell) in strips.iter().flatten() {
        places.entry(place).or_default().push(cell);
    }
    places
}

pub(super) fn candidates(strips: &[Strip<'_>]) -> Vec<Header> {
    let is_header = |index: &usize| {
        let strip = &strips[*index];
        let commons = numbered_commons(strip.values().copied()).len();
        let is_plain = |cell: &&Cell| !cell.kind.is_pin() && !cell.kind.is_segment();
        let is_static = commons == 1 && strip.len() > 1 && strip.values().all(is_plain);
        has_title_and_common(strip) || commons > 1 || is_static
    };
    let mut found: Vec<_> = (0..strips.len())
        .filter(is_header)
        .take(MAX_CANDIDATES)
        .collect();
    // Where the glass's commons stand beside the chip's backplanes, the cells name the former.
    found.sort_by_key(|&index| {
        let commons = strips[index]
            .values()
            .filter(|cell| cell.kind.common().is_some());
        !commons.into_iter().any(|cell| cell.says_com())
    });

    let places = by_place(strips);
    let scattered = diagonal(&places).or_else(|| static_list(&places));
    let found = found.into_iter().map(Header::Strip);
    found.chain(scattered.map(Header::Scattered)).collect()
}

/// Whether a strip begins a further block, after one with commons at the places `current`.
pub(super) fn is_next_header(strip: &Strip<'_>, current: &BTreeMap<usize, Cell>) -> bool {
    let count = numbered_commons(strip.values().copied()).len();
    let mut places = strip
        .iter()
        .filter(|(_, cell)| cell.kind.common().is_some());
    let is_repeat = count > 1 && places.all(|(place, _)| current.contains_key(place));
    let has_pin = strip
        .values()
        .any(|cell| cell.kind.is_pin() || cell.kind == Kind::Segment);
    !has_pin && (has_title_and_common(strip) || is_repeat || count > 2)
}

fn has_title_and_common(strip: &Strip<'_>) -> bool {
    let is_title = |cell: &&Cell| matches!(Title::of(&cell.text), Some(Title::Pin | Title::Output));
    strip.values().any(|cell| cell.kind.common().is_some()) && strip.values().any(is_title)
}

/// The different commons of some cells, not counting a `BP0` beside a `COM1`.
pub(super) fn numbered_commons<'a>(cells: impl Iterator<Item = &'a Cell>) -> BTreeSet<usize> {
    let mut families = [BTreeSet::new(), BTreeSet::new()];
    for cell in cells {
        if let Kind::Common(Common(Some(number))) = cell.kind {
            families[usize::from(cell.says_com())].insert(number);
        }
    }
    families
        .into_iter()
        .max_by_key(BTreeSet::len)
        .unwrap_or_default()
}

/// Whether cells are segments, and not ports such as `D2` and `A0`, or addresses such as `0A`.
pub(super) fn are_segments(cells: &[&Cell]) -> bool {
    let segments: Vec<_> = cells.iter().filter(|cell| cell.kind.is_segment()).collect();
    let letters = |cell: &&&Cell| cell.text.replace(|c: char| c.is_ascii_digit(), "");
    let is_number_first = |cell: &&&Cell| cell.text.starts_with(|c: char| c.is_ascii_digit());
    let pins = cells.iter().filter(|cell| cell.kind.is_pin()).count();
    segments.len() > pins
        && (segments.iter().any(is_number_first)
            || segments.iter().map(letters).collect::<BTreeSet<_>>().len() > 2)
}

/// Each place names its own common once, at that common's pin.
fn diagonal(places: &BTreeMap<usize, Vec<&Cell>>) -> Option<BTreeMap<usize, Cell>> {
    let mut header = BTreeMap::new();
    for (&place, cells) in places {
        let is_body = cells
            .iter()
            .filter(|cell| cell.kind == Kind::Number)
            .count()
            * 2
            < cells.len();
        if is_body && numbered_commons(cells.iter().copied()).len() == 1 {
            let is_numbered = |cell: &&&Cell| cell.kind.numbered_common().is_some();
            header.insert(place, (*cells.iter().find(is_numbered)?).clone());
        }
    }
    let apart = |of: fn(&Cell) -> usize| BTreeSet::from_iter(header.values().map(of)).len() > 1;
    let is_diagonal = apart(|cell| cell.row) && apart(|cell| cell.column);
    (is_diagonal && numbered_commons(header.values()).len() > 1).then_some(header)
}

/// Static glass is a list of pins, each with one segment.
fn static_list(places: &BTreeMap<usize, Vec<&Cell>>) -> Option<BTreeMap<usize, Cell>> {
    let lists: Vec<_> = places
        .iter()
        .filter(|(_, cells)| are_segments(cells))
        .collect();
    let body = || lists.iter().flat_map(|(_, cells)| cells.iter().copied());
    let common = body().find(|cell| cell.kind.common().is_some());

    // Two lists may touch only as in a drawing of the package, with the pins on the outside.
    let has_pins = |place: Option<usize>| {
        let cells = place.and_then(|place| places.get(&place));
        cells.is_some_and(|cells| cells.iter().any(|cell| cell.kind == Kind::Number))
    };
    let is_drawing = |left: usize| {
        common.is_some_and(|cell| cell.kind == Kind::Common(Common(None)))
            && has_pins(left.checked_sub(1))
            && has_pins(Some(left + 2))
    };
    let touch = |pair: &[(&usize, _)]| pair[0].0 + 1 == *pair[1].0 && !is_drawing(*pair[0].0);
    let all = places.values().flatten().copied();
    let is_multiplexed = numbered_commons(all).len() > 2 || lists.windows(2).any(touch);
    // A static pin does not light segments such as 1F,1G,1E,1D together.
    let tied = body().filter(|cell| cell.text.contains([' ', ',', '/']) && cell.kind.is_segment());
    if is_multiplexed || 2 * tied.count() > body().count() && common.is_none() {
        return None;
    }

    let mut heading = common.or(body().next())?.clone();
    heading.kind = Kind::Common(Common(None));
    if common.is_none() {
        heading.text = "COM".into();
    }
    let titles: Vec<_> = lists.iter().map(|(_, cells)| cells[0]).collect();
    let is_list = |cells: &[&Cell]| {
        let is_title = |title: &&Cell| title.kind == Kind::Word && title.text == cells[0].text;
        are_segments(cells) || titles.iter().any(is_title)
    };
    let places = places.iter().filter(|(_, cells)| is_list(cells));
    Some(places.map(|(&place, _)| (place, heading.clone())).collect())
}
