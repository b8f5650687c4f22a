// SPDX-License-Identifier: GPL-2.0

//! Reads the pins of an aligned block, whichever way round it is.

use super::body::Across;
use super::{by_place, commons, elements, labels, Columns, Reading, Strip};
use crate::cell::{Cell, Kind, MAX_CELL_BYTES};
use crate::grid::UNKNOWN_COMMON;
use crate::table::Pin;
use crate::words::{self, Title};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// Rows or columns, and the strips that head them.
#[derive(Default)]
pub(super) struct Sheet {
    pub(super) headings: Vec<Strip>,
    pub(super) pins: Vec<Strip>,
}

impl Sheet {
    pub(super) fn strips(&self) -> impl Iterator<Item = &Strip> + Clone {
        self.headings.iter().chain(&self.pins)
    }

    /// Makes strips of the columns. Pins head those in `run`, and of the rest, labels are headings.
    fn turned(&self, run: &Range<usize>) -> Self {
        let mut columns = BTreeMap::<_, Strip>::new();
        for (place, strip) in self.strips().enumerate() {
            for (&column, cell) in strip {
                let strip = columns.entry(column).or_default();
                strip.insert(place, cell.clone());
            }
        }
        let (body, mut sheet) = (by_place(&self.pins), Self::default());
        let at_least = self.pins.len().min(2);
        let has_commons = |cells: &[&Cell]| commons::count(cells.iter().copied()) >= at_least;
        let first = body.iter().find(|c| has_commons(c.1)).map(|c| *c.0);
        for (column, strip) in columns {
            let cells = body.get(&column).map_or(&[][..], |cells| cells);
            // Icons may come between the commons and the first pin that has a number.
            let is_before = column < first.unwrap_or(run.start).min(run.start);
            let is_label = |cell: &&Cell| cell.kind.is_label() || words::is_port(&cell.text);
            let is_outside = !run.contains(&column) && cells.iter().all(is_label);
            let is_commons = Some(column) == first || (at_least > 1 && has_commons(cells));
            match (is_before || is_outside || is_commons) && !commons::are_segments(cells) {
                true => sheet.headings.push(strip),
                false => sheet.pins.push(strip),
            }
        }
        sheet
    }
}

pub(super) fn read(upright: &Sheet, run: &Range<usize>, across: Across, reading: &mut Reading) {
    for cell in upright.strips().flat_map(Strip::values) {
        if cell.text == UNKNOWN_COMMON {
            reading.refuse(cell, "needs the number of its common, as in COM1");
        }
        cell.flaw.iter().for_each(|flaw| reading.refuse(cell, flaw));
        cell.doubt.iter().for_each(|why| reading.warn(cell, why));
    }
    if across != Across::Nothing || elements::read(upright, reading).is_none() {
        let turned = (across == Across::Pins).then(|| upright.turned(run));
        let (sheet, commons) = commons::find(upright, turned.as_ref(), reading);
        reading.add(sheet, &commons);
    }
}

impl Reading {
    fn add(&mut self, sheet: &Sheet, commons: &Strip) {
        // Titles may be wrapped.
        let is_title =
            |(place, cell): (_, &Cell)| !commons.contains_key(place) && cell.kind == Kind::Word;
        let wrapped = sheet.pins.iter().take_while(|s| s.iter().all(is_title));
        let pins = &sheet.pins[wrapped.clone().count()..];
        let is_backplane = |cell: &&Cell| words::backplane(&cell.text).is_some();
        let are_backplanes = commons.values().all(|c| is_backplane(&c) && !c.says_com());
        let is_wiring = |cell: &&Cell| is_backplane(cell) && !are_backplanes;
        let (mut titles, start) = (Strip::new(), self.table.pins.len());
        for (&place, cell) in sheet.headings.iter().chain(wrapped).flatten() {
            if !commons.contains_key(&place) {
                let title = titles.entry(place).and_modify(|title| title.append(cell));
                title.or_insert(cell.clone());
            }
        }

        let columns = by_place(pins);
        for places in self.cut(commons, &titles, &columns) {
            let (own, others): (Vec<_>, Vec<_>) =
                places.iter().partition(|p| commons.contains_key(p));
            for place in &others {
                let follows_common = own.first().is_some_and(|first| first < place);
                self.judge_labels(titles.get(place), &columns[place], follows_common);
            }
            let pin = |strip: &Strip| {
                let cell = |place| Some((commons[place].kind.common()?, strip.get(place)?.clone()));
                let mut pin = Pin::default();
                pin.cells.extend(own.iter().filter_map(cell));
                pin.others
                    .extend(others.iter().map(|p| strip.get(p).cloned()));
                pin.blanks = own.len() - pin.cells.len();
                self.is_pin(&pin).then_some(pin)
            };
            let pins = pins.iter().filter_map(pin).collect();
            let titles = Vec::from_iter(others.iter().map(|place| titles.get(place)));
            labels::add_pins(pins, &titles, self);
        }

        // A heading that gives a common's pin or backplane is as good as a row for that pin.
        for (place, cells) in by_place(sheet.headings.iter().chain([commons])) {
            let heading = commons.get(&place);
            let Some((heading, common)) = heading.zip(heading.and_then(|c| c.kind.common())) else {
                continue;
            };
            self.table.commons.entry(common).or_insert(heading.clone());
            let mut pin = Pin::default();
            let is_renamed = |c: &Cell| c.address() == heading.address() && c.text != heading.text;
            let is_name = |cell: &&Cell| !self.wires.named(cell).is_empty() && !is_renamed(cell);
            pin.name = cells.iter().copied().find(is_name).cloned();
            pin.output = cells.iter().copied().rfind(is_wiring).cloned();
            pin.cells.push((common, heading.clone()));
            let other = (cells.iter()).find(|c| c.kind.is_common() && c.kind != heading.kind);
            if pin.name.is_some() || pin.output.is_some() {
                self.table.pins.push(pin);
            } else if let Some(cell) = other.filter(|_| commons.len() > 1) {
                let cause = "and is passed over; if it is the chip's, wire the commons with --wire";
                let name = &heading.text;
                self.warn(cell, format!("is a second name for {name}, {cause}"));
            }
        }
        for pin in &mut self.table.pins[start..] {
            let backplane = pin.others.iter().flatten().find(is_wiring).cloned();
            pin.output = pin.output.take().or(backplane);
        }
    }

    /// The places of each of the tables that stand side by side. A common that comes again begins
    /// the next, which has as many labels before it as the first.
    fn cut(&mut self, commons: &Strip, titles: &Strip, columns: &Columns<'_>) -> Vec<Vec<usize>> {
        let has_pins = |place: &&usize| columns[place].iter().any(|cell| cell.kind.is_pin());
        let title = |place: &usize| titles.get(place).map(|cell| &cell.text);
        let (mut all, mut last, mut seen) = (Vec::new(), Vec::new(), BTreeSet::new());
        for &place in BTreeSet::from_iter(commons.keys().chain(columns.keys())) {
            let common = commons.get(&place).and_then(|cell| cell.kind.common());
            if common.is_some() && !seen.insert(common) {
                let mut gaps = last.split(|place| commons.contains_key(place));
                let (before, after) = (gaps.next().unwrap_or(&[]), gaps.next_back().unwrap_or(&[]));
                let is_last = columns.keys().last() == Some(&place);
                if after.is_empty() && is_last {
                    self.refuse(&commons[&place], "is a heading twice");
                }
                // A drawing of the package has both rows of pins between its two lists.
                let is_drawing = before.is_empty() && after.len() == 2 && is_last;
                let count = before.iter().filter(has_pins).count() + usize::from(is_drawing);
                let is_repeat =
                    |p: &&usize| title(p).is_some() && title(p) == before.first().and_then(title);
                let by_count = after.iter().filter(has_pins).rev().take(count).last();
                let first = *after.iter().find(is_repeat).or(by_count).unwrap_or(&place);
                let next = last.split_off(last.partition_point(|&place| place < first));
                all.push(std::mem::replace(&mut last, next));
                seen = BTreeSet::from([common]);
            }
            last.push(place);
        }
        [all, vec![last]].concat()
    }

    /// Sees that the cells at a place with no common are no segments or icons gone astray.
    fn judge_labels(&mut self, title: Option<&Cell>, cells: &[&Cell], follows_common: bool) {
        let role = title.and_then(|title| Title::of(&title.text));
        let are_segments = commons::are_segments(cells);
        let are_pins = cells.iter().any(|cell| cell.kind.is_pin()) && !are_segments;
        let is_stray = title.is_none() && follows_common;
        let segment = cells.iter().find(|cell| cell.kind.is_segment());
        let is_idle = |c: &Cell| c.is_filler() || c.kind.is_common() || c.text.starts_with("0x");
        let mut words = cells.iter().filter(|cell| !is_idle(cell));
        let vary = (words.clone()).any(|c| cells.len() == 1 || c.text != cells[0].text);
        match (segment, title) {
            _ if are_pins || matches!(role, Some(Title::Digit | Title::Remarks)) => {}
            (Some(cell), _) if is_stray || are_segments => {
                self.refuse(cell, "looks like a segment, but no common heads it")
            }
            (_, None) if is_stray => words.by_ref().for_each(|c| self.stray(c, "has no heading")),
            (_, Some(title)) if follows_common && role.is_none() && vary => {
                let cause = "is not Pin, Output or a common, so its cells light nothing";
                self.warn(title, cause);
            }
            _ => {}
        }
    }

    /// A word with no pin or no common may be a remark, unless it is written like a name.
    fn stray(&mut self, cell: &Cell, cause: &str) {
        match cell.is_like_remark() {
            true => self.warn(cell, format!("{cause}, so it is left out")),
            false => self.refuse(cell, cause),
        }
    }

    /// Whether a strip is a pin, and not remarks or the dots that divide others.
    fn is_pin(&mut self, pin: &Pin) -> bool {
        let mut labels = pin.others.iter().flatten();

        let is_remarks = |cell: &Cell| Title::of(&cell.text) == Some(Title::Remarks);
        if labels.clone().any(is_remarks) {
            self.remarks.extend(pin.content().map(|c| c.1.clone()));
            return false;
        }
        for (_, cell) in pin.content().filter(|c| c.1.text.len() > MAX_CELL_BYTES) {
            self.refuse(cell, format!("is over {MAX_CELL_BYTES} bytes long"));
        }
        if labels.any(|c| c.kind == Kind::Nothing || !c.is_filler() || c.text.len() > 2) {
            return true;
        }
        let cells = pin.content().map(|(_, cell)| cell);
        let cells = Vec::from_iter(cells.filter(|cell| !cell.is_filler()));
        for cell in cells.iter().filter(|cell| !cell.kind.is_common()) {
            self.stray(cell, "has no pin or output");
        }
        cells.iter().any(|cell| !cell.is_like_remark())
    }
}
