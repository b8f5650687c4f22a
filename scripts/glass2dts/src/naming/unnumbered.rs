// SPDX-License-Identifier: GPL-2.0

//! Sorts the cells that have no digit's number: words, and dashes.

use super::meaning;
use super::parts::{Parts, Trust};
use crate::cell::{Cell, Kind};
use crate::table::Table;
use crate::wiring::Wired;
use crate::words;
use lcd_glass::Segment;
use regex_lite::Regex;
use std::collections::BTreeMap;

/// A table with more dashes than this writes them for nothing.
const FEW_DASHES: usize = 3;

/// How often each text is in the table, and how often it has been added.
pub(super) struct Words<'a>(BTreeMap<&'a str, (usize, usize)>);

impl<'a> Words<'a> {
    pub(super) fn new(cells: &[Wired<'a>]) -> Self {
        let mut words = Self(BTreeMap::new());
        for wired in cells.iter().filter(|wired| wired.cell.given.is_none()) {
            words.0.entry(&wired.cell.text).or_default().0 += 1;
        }
        words
    }

    /// Among icons that are only numbered, 1 is no half digit.
    pub(super) fn is_numbered_icon(&self, cell: &Cell) -> bool {
        let numbers = self.0.keys().filter_map(|text| words::number(text));
        cell.kind == Kind::Number && numbers.count() > 1
    }

    /// A text such as `x` is nothing if it is in several cells, and an icon if in one.
    pub(super) fn add(&mut self, wired: Wired<'a>, parts: &mut Parts<'a>) {
        let cell = wired.cell;
        let filler = regex!(r"(?i)^([×0·*]|\.\.+|x+|empty|blank|nothing)$");
        let (count, added) = self.0.entry(&cell.text).or_default();
        if *count < 2 || cell.given.is_some() || !filler.is_match(&cell.text) {
            add_word(wired, parts);
        } else if std::mem::replace(added, 1) == 0 {
            let advice = cell.either("NC", "icon");
            parts.warn(cell, format!("is taken as empty everywhere; {advice}"));
        }
    }
}

/// Adds an icon, with a warning if its name hints at part of a number.
pub(super) fn add_word<'a>(wired: Wired<'a>, parts: &mut Parts<'a>) {
    let text = &wired.cell.text;
    // "K (1)" hints at whatever "K" does.
    let without_remark = regex!(r" ?[(\[].*[)\]]$").replace(text, "");
    let hints = |pattern: &Regex| pattern.is_match(text) || pattern.is_match(&without_remark);
    let point = regex!(r"(?i)^(dec|d?pt|pnt|dots|[·•●])[ _-]?\d?$");
    let colon = regex!(r"(?i)^\d?(cl|co?ln|kolon|doppelp\.?)[ _-]?\d?$");
    let sign = regex!(
        r"(?i)minus|neg(\b|_|ative)|\bsign\b|^(pol|y|dash|±)$|^[+±]?/?[-−]|vorzeichen|负号|минус"
    );
    let half = regex!(r"(?i)half|leading|thousand|^(k|one|1000|1xxx|1/2|½|ab\d?|-?1\b.*)$");
    let bar = regex!(
        r"(?i)^([a-g]|g[12])$|\bdig(it)?(\b|\d|_)|(^|[^a-z\d])(\d\d?[ ._-]?[a-g]|[a-g][ ._-]?\d\d?)([^a-z\d]|$)"
    );
    let as_icon = "is taken as an icon";
    match meaning::mark_in(text) {
        _ if wired.cell.given.is_some() => parts.add_icon(wired),
        Some(mark) => parts.add_mark(mark, Trust::Doubtful, wired),
        _ if hints(point) => parts.add_mark(Segment::Dp, Trust::Hint, wired),
        _ if hints(colon) => parts.add_mark(Segment::Colon, Trust::Hint, wired),
        _ if hints(sign) => parts.add_mark(Segment::Minus, Trust::Hint, wired),
        _ if hints(half) => {
            let advice = format!(", or if it is a half digit, {}", wired.cell.option("half"));
            parts.add_doubtful_icon(wired, as_icon, &advice);
        }
        _ if bar.is_match(text) => parts.add_doubtful_icon(wired, as_icon, ", unless it is a bar"),
        _ => parts.add_icon(wired),
    }
}

/// A dash is nothing where the table writes dashes for nothing. A rare one may be a minus.
pub(super) fn add_dashes<'a>(dashes: &[Wired<'a>], table: &Table, parts: &mut Parts<'a>) {
    let is_empty = |cell: &&Cell| cell.kind == Kind::Nothing && cell.given.is_none();
    let empty = Vec::from_iter(table.cells().filter(is_empty));
    let blanks: usize = table.pins.iter().map(|pin| pin.blanks).sum();

    for &wired in dashes {
        let alike = empty.iter().filter(|other| other.text == wired.cell.text);
        let alike = alike.take(FEW_DASHES + 1).count();
        let unlike = empty.len() - alike + blanks;
        if alike == 1 && unlike > 0 && is_where_a_sign_would_be(wired, parts) {
            parts.add_mark(Segment::Minus, Trust::Number, wired);
        } else if alike == 1 || (alike <= FEW_DASHES && unlike >= alike) {
            let advice = wired.cell.either("NC", "minus");
            parts.warn(wired.cell, format!("is taken as an empty cell; {advice}"));
        }
    }
}

/// Whether a cell has its pin to itself, or shares it with a half digit.
fn is_where_a_sign_would_be(dash: Wired<'_>, parts: &Parts<'_>) -> bool {
    let is_on_pin = |other: Wired<'_>| other.element.column == dash.element.column;
    let bars = parts.digits.values().flatten().map(|entry| entry.wired);
    let all = bars.chain(parts.marks.iter().map(|mark| mark.wired));
    let mut all = all.chain(parts.icons.iter().map(|&(_, wired)| wired));
    let halves = parts.digits.values().filter(|bars| bars.len() == 2);
    let mut halves = halves.map(|bars| bars[0].wired).chain(parts.half);
    halves.any(is_on_pin) || !all.any(is_on_pin)
}
