// SPDX-License-Identifier: GPL-2.0

//! Reads the pins under a header, and judges how well that accounts for the cells.

use super::header::{self, Header, Strip};
use crate::cell::{Cell, Kind, MAX_CELL_BYTES};
use crate::spelling;
use crate::table::{Block, Pin, Table};
use crate::words::{self, Common, Title};
use anyhow::Error;
use std::collections::{BTreeMap, BTreeSet};

/// A line with so many segments is taken for a row of the table, wherever it is.
const SEGMENTS_OF_A_ROW: usize = 3;

/// The rest of a sentence that begins with a cell.
pub(super) const NO_COMMONS: &str = "has a segment, but no row or column says which common \
    lights it; head the cells with COM1, COM2 and so on, or give the pins that head them a \
    backplane, as in --wire 1-4=BP0-BP3";

/// One way to read the cells as a table.
#[derive(Default)]
pub(super) struct Reading {
    pub(super) table: Table,
    /// The cells under commons that look like segments.
    pub(super) segments: usize,
    /// The first reason why this reading is not the table.
    pub(super) problem: Option<Error>,
    pub(super) warnings: Vec<String>,
    /// By row, the segments that are outside the table, and the first cell with one.
    unread: BTreeMap<usize, (usize, Cell)>,
}

/// The cells that name commons, by place.
type Commons = BTreeMap<usize, Cell>;

/// The places of one block.
#[derive(Default)]
struct Places {
    commons: Vec<(usize, Common)>,
    labels: Vec<usize>,
}

pub(super) fn read(strips: &[Strip<'_>], header: Header) -> Reading {
    let mut reading = Reading::default();
    match header {
        Header::Scattered(commons) => reading.section(&Strip::new(), &commons, None, strips),
        Header::Strip(index)
            if has_segments(&strips[..index]) && !has_segments(&strips[index..]) =>
        {
            // The header comes last.
            let mut strips = strips.to_vec();
            strips[..=index].rotate_right(1);
            return read(&strips, Header::Strip(0));
        }
        Header::Strip(mut index) => {
            let before = strips[..index].iter().flat_map(Strip::values);
            before.for_each(|cell| reading.pass_over(cell));
            while let Some(header) = strips.get(index) {
                let commons = commons_of(header, &strips[index + 1..]);
                let rest = &strips[index + 1..];
                // What stands right below a header may be more of it.
                let is_next = |strip: &Strip<'_>| header::is_next_header(strip, &commons);
                let length = rest.iter().skip(1).position(is_next);
                let length = length.map_or(rest.len(), |length| length + 1);
                let above = index.checked_sub(1).map(|index| &strips[index]);
                reading.section(header, &commons, above, &rest[..length]);
                index += length + 1;
            }
        }
    }
    reading.judge_unread();
    reading
}

fn has_segments(strips: &[Strip<'_>]) -> bool {
    let cells = strips.iter().flat_map(Strip::values).copied();
    header::are_segments(&Vec::from_iter(
        cells.filter(|cell| cell.kind == Kind::Segment),
    ))
}

/// The commons of a header. Beside numbered ones, a `COM` over no segments is a corner's title.
fn commons_of(header: &Strip<'_>, below: &[Strip<'_>]) -> Commons {
    let is_numbered = |cell: &Cell| cell.kind.numbered_common().is_some();
    let has_numbered = header.values().any(|cell| is_numbered(cell));
    let is_common = |&(place, cell): &(&usize, &&Cell)| {
        let cells = || {
            below
                .iter()
                .filter_map(|s| s.get(place).copied())
                .collect::<Vec<_>>()
        };
        let is_pins = || cells().iter().any(|cell| cell.kind.is_pin());
        is_numbered(cell) || (cell.kind.common().is_some() && !(has_numbered && is_pins()))
    };
    let commons = header.iter().filter(is_common);
    commons
        .map(|(&place, &cell)| (place, cell.clone()))
        .collect()
}

impl Reading {
    /// Whether this reading accounts for the text better than another.
    pub(super) fn beats(&self, other: &Self) -> bool {
        let merit = |reading: &Self| {
            let labels = reading
                .table
                .pins()
                .flat_map(|pin| pin.labels.iter().flatten());
            let pins = labels.filter(|cell| cell.kind.is_pin()).count();
            (reading.segments, reading.problem.is_none(), pins)
        };
        merit(self) > merit(other)
    }

    /// Counts a cell under a common.
    pub(super) fn add_content(&mut self, cell: &Cell) {
        self.check(cell);
        if cell.text.len() > MAX_CELL_BYTES {
            self.refuse(cell, format!("is over {MAX_CELL_BYTES} bytes long"));
        }
        self.segments += usize::from(cell.kind.is_segment());
    }

    pub(super) fn refuse(&mut self, cell: &Cell, cause: impl std::fmt::Display) {
        self.problem.get_or_insert_with(|| cell.error(cause));
    }

    /// Notes a cell that is no part of the table.
    fn pass_over(&mut self, cell: &Cell) {
        let words = cell.text.split([' ', ',', ';', '|']);
        let count = words
            .filter(|word| spelling::is_like_segment(word) && !is_bit(word))
            .count();
        if count > 0 {
            self.unread.entry(cell.row).or_insert((0, cell.clone())).0 += count;
        }
    }

    fn judge_unread(&mut self) {
        let mut rows = std::mem::take(&mut self.unread);
        let total: usize = rows.values().map(|(count, _)| count).sum();
        let cause = "has segments, but is not laid out like the rest of the table";
        if let Some((_, first)) = rows.values().next().filter(|_| total > self.segments) {
            self.refuse(
                first,
                if self.segments == 0 {
                    NO_COMMONS
                } else {
                    cause
                },
            );
        }
        rows.retain(|_, (count, _)| *count >= SEGMENTS_OF_A_ROW);
        for (_, cell) in rows.values() {
            self.warnings
                .push(cell.warning(format!("{cause}, so it is left out")));
        }
    }

    /// Reads the strips from one header to the next.
    fn section(
        &mut self,
        header: &Strip<'_>,
        commons: &Commons,
        above: Option<&Strip<'_>>,
        mut body: &[Strip<'_>],
    ) {
        let mut titles: BTreeMap<_, _> = header.iter().map(|(&p, &c)| (p, c.clone())).collect();
        titles.retain(|place, _| !commons.contains_key(place));
        for (place, cell) in commons {
            self.add_common(cell, commons, *place);
        }
        header.values().for_each(|cell| self.check(cell));
        if let Some(strip) = above {
            self.add_common_labels(strip, commons);
        }
        // Headings that go on in further lines.
        while let Some((strip, rest)) = body.split_first().filter(|(s, _)| !is_pin(s, commons)) {
            self.add_common_labels(strip, commons);
            for (place, &cell) in strip
                .iter()
                .filter(|(place, _)| !commons.contains_key(place))
            {
                self.pass_over(cell);
                if words::words(&cell.text).count() > 2 && titles.contains_key(place) {
                    continue;
                }
                let more = |title: &mut Cell| title.text += &format!(" {}", cell.text);
                titles
                    .entry(*place)
                    .and_modify(more)
                    .or_insert(cell.clone());
            }
            body = rest;
        }

        let (pins, notes): (Vec<_>, Vec<_>) = body
            .iter()
            .cloned()
            .partition(|strip| !is_note(strip, commons));
        for (place, cell) in notes.iter().flatten() {
            self.pass_over(cell);
            if commons.contains_key(place) && Title::of(&cell.text).is_none() && header.len() > 1 {
                self.warnings
                    .push(cell.warning("has no pin, so it is left out"));
            }
        }
        let columns = header::by_place(&pins);
        for places in self.cut_into_blocks(commons, &titles, &columns) {
            for place in &places.labels {
                let follows_common = places.commons[0].0 < *place;
                self.judge_labels(titles.get(place), &columns[place], follows_common);
            }
            let titles = places.labels.iter().map(|place| titles.get(place).cloned());
            let block = Block {
                titles: titles.collect(),
                pins: pins
                    .iter()
                    .filter_map(|strip| self.pin(strip, &places))
                    .collect(),
            };
            self.table.blocks.push(block);
        }
    }

    fn add_common(&mut self, cell: &Cell, commons: &Commons, place: usize) {
        let common = common_at(commons, place);
        self.table
            .commons
            .entry(common)
            .or_insert_with(|| cell.clone());
        self.table.common_labels.push((common, cell.clone()));
    }

    /// Takes a strip beside the header if it gives each common a pin's number or a backplane.
    fn add_common_labels(&mut self, strip: &Strip<'_>, commons: &Commons) {
        let label = |place: &usize| {
            let cell = strip.get(place)?;
            let is_label = cell.kind == Kind::Number || cell.kind.common().is_some();
            let has_number = regex!(r"(?i)\bpin ?\d").is_match(&cell.text);
            (is_label || has_number).then(|| (common_at(commons, *place), (*cell).clone()))
        };
        let labels: Option<Vec<_>> = commons.keys().map(label).collect();
        let labels = labels.filter(|_| commons.len() > 1);
        self.table
            .common_labels
            .extend(labels.into_iter().flatten());
    }

    /// Refuses a cell that cannot be part of a table.
    fn check(&mut self, cell: &Cell) {
        if let Some(flaw) = &cell.flaw {
            self.refuse(cell, flaw);
        }
        self.warnings
            .extend(cell.doubt.map(|doubt| cell.warning(doubt)));
    }

    /// A common or a title that comes again begins the next block.
    fn cut_into_blocks(
        &mut self,
        commons: &Commons,
        titles: &BTreeMap<usize, Cell>,
        columns: &BTreeMap<usize, Vec<&Cell>>,
    ) -> Vec<Places> {
        let title = |place: &usize| titles.get(place).map(|cell| cell.text.to_lowercase());
        let has_pins = |place: &&usize| columns[place].iter().any(|cell| cell.kind.is_pin());
        let all: BTreeSet<_> = commons.keys().chain(columns.keys()).copied().collect();
        let mut blocks = vec![Places::default()];
        let mut between = Vec::new();

        for place in all {
            if !commons.contains_key(&place) {
                between.push(place);
                continue;
            }
            let common = common_at(commons, place);
            let last = blocks.last_mut().expect("there is a first block");
            let earlier: Vec<_> = last.labels.iter().filter_map(title).collect();
            let is_repeat = |place: &usize| title(place).is_some_and(|t| earlier.contains(&t));
            let repeat = between.iter().position(is_repeat);

            if repeat.is_some() || last.commons.iter().any(|&(_, other)| other == common) {
                // Else the next block has as many pin labels before its commons as this one.
                let leading = last.labels.iter().filter(|&&p| p < last.commons[0].0);
                let count = leading.filter(has_pins).count();
                let pins = between.iter().enumerate().filter(|(_, p)| has_pins(p));
                let by_count = pins.rev().take(count).last().map(|(index, _)| index);
                let labels = between.split_off(repeat.or(by_count).unwrap_or(between.len()));
                last.labels.append(&mut between);
                let commons = vec![(place, common)];
                blocks.push(Places { commons, labels });
            } else {
                last.labels.append(&mut between);
                last.commons.push((place, common));
            }
        }
        blocks
            .last_mut()
            .expect("there is a first block")
            .labels
            .append(&mut between);

        // A drawing of the package has both rows of pins between the two lists.
        if let [left, right] = &mut blocks[..] {
            let are_between = matches!(left.labels[..], [first, _] if first > left.commons[0].0);
            if right.labels.is_empty() && are_between && left.commons.len() == 1 {
                right.labels.extend(left.labels.pop());
            }
        }
        for block in blocks
            .iter()
            .skip(1)
            .filter(|block| block.labels.is_empty())
        {
            let place = block.commons[0].0;
            let cells = columns.get(&place).into_iter().flatten();
            if cells.into_iter().any(|cell| cell.kind != Kind::Nothing) {
                self.refuse(&commons[&place], "is a heading twice");
            }
        }
        blocks
    }

    /// Sees that the cells at a place with no common are no segments or icons gone astray.
    fn judge_labels(&mut self, title: Option<&Cell>, cells: &[&Cell], follows_common: bool) {
        let find = |kind: Kind| cells.iter().find(|cell| cell.kind == kind);
        let is_digits = title.is_some_and(|title| Title::of(&title.text) == Some(Title::Digit));
        if is_digits || cells.iter().any(|cell| cell.kind.is_pin()) && !header::are_segments(cells)
        {
            return;
        }
        let is_stray = title.is_none() && follows_common;
        let stray = find(Kind::Segment).filter(|_| is_stray || header::are_segments(cells));
        let is_address = |cell: &&&Cell| cell.text.starts_with("0x");
        let word = find(Kind::Word)
            .filter(|cell| !is_address(cell))
            .or(find(Kind::Letter))
            .or(find(Kind::Segment));
        match (stray, word, title) {
            (Some(cell), ..) => self.refuse(cell, "looks like a segment, but no common heads it"),
            (_, Some(word), None) if is_stray => match word.text.contains(' ') {
                true => self
                    .warnings
                    .push(word.warning("has no heading, so it is left out")),
                false => self.refuse(word, "has no heading"),
            },
            (_, Some(_), Some(title)) if follows_common && Title::of(&title.text).is_none() => {
                let cause = "is not Pin, Output or a common, so its cells light nothing";
                self.warnings.push(title.warning(cause));
            }
            _ => {}
        }
    }

    fn pin(&mut self, strip: &Strip<'_>, places: &Places) -> Option<Pin> {
        let at = |place: &usize| strip.get(place).map(|&cell| cell.clone());
        let cells = places
            .commons
            .iter()
            .filter_map(|(p, common)| Some((*common, at(p)?)));
        let cells: Vec<_> = cells.collect();
        let pin = Pin {
            labels: places.labels.iter().map(at).collect(),
            blanks: places.commons.len() - cells.len(),
            cells,
        };

        pin.cells
            .iter()
            .for_each(|(_, cell)| self.add_content(cell));
        let segment = pin
            .cells
            .iter()
            .map(|(_, cell)| cell)
            .find(|c| c.kind.is_segment());
        let several = regex!(r"(?i)^(\d+ \d+|(s|seg)\d+ (s|seg)\d+)( |$)");
        for cell in pin.labels.iter().flatten() {
            self.check(cell);
            if cell.kind == Kind::Word && cell.text.contains(' ') {
                self.pass_over(cell);
            }
            if segment.is_some() && cell.kind == Kind::Word && several.is_match(&cell.text) {
                self.refuse(cell, "is several pins in one cell");
            }
        }
        let mut labels = pin.labels.iter().flatten();
        let has_label = labels.any(|cell| Title::of(&cell.text).is_none());
        let word = pin
            .cells
            .iter()
            .map(|(_, cell)| cell)
            .find(|cell| cell.kind == Kind::Word);
        let is_bare = pin.labels.iter().all(Option::is_none);
        if let Some(cell) = segment.or(word.filter(|_| is_bare)).filter(|_| !has_label) {
            self.refuse(
                cell,
                "has no pin; head its cells with a pin's number or an output such as S0",
            );
        }
        (has_label || !pin.cells.is_empty()).then_some(pin)
    }
}

/// Whether a text may be a bit of display memory or a port, such as `D3`.
fn is_bit(text: &str) -> bool {
    regex!(r"^[Dd]\d+$").is_match(text)
}

fn common_at(commons: &Commons, place: usize) -> Common {
    commons[&place]
        .kind
        .common()
        .expect("only commons are kept")
}

/// Whether a strip is a pin for certain.
fn is_pin(strip: &Strip<'_>, commons: &Commons) -> bool {
    let has_cells = strip.keys().any(|place| commons.contains_key(place));
    strip
        .iter()
        .any(|(place, cell)| match commons.contains_key(place) {
            true => cell.kind.is_segment() && !is_bit(&cell.text),
            false => {
                let has_number = cell.text.contains(|c: char| c.is_ascii_digit());
                let is_name = has_cells && has_number && words::words(&cell.text).count() < 4;
                cell.kind.is_pin() || cell.kind.numbered_common().is_some() || is_name
            }
        })
}

/// Whether a strip among the pins is a remark, or the titles again.
fn is_note(strip: &Strip<'_>, commons: &Commons) -> bool {
    let mut labels = strip
        .iter()
        .filter(|(place, _)| !commons.contains_key(place));
    let is_text =
        |(_, cell): (_, &&Cell)| cell.text.contains(' ') || Title::of(&cell.text).is_some();
    let is_flawed = strip.values().any(|cell| cell.flaw.is_some());
    !is_pin(strip, commons) && !is_flawed && labels.any(is_text)
}
