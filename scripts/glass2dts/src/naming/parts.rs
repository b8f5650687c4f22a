// SPDX-License-Identifier: GPL-2.0

//! The cells of a table, sorted by what they light.

use crate::cell::Cell;
use crate::options::Options;
use crate::wiring::Wired;
use lcd_glass::Segment;
use std::collections::BTreeMap;

/// One segment of a digit, and the cell that names it.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub(crate) segment: Segment,
    pub(crate) wired: Wired<'a>,
}

/// How far the name of a point, a colon or a minus says which digit it belongs to.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Trust {
    /// An option gave the meaning.
    Given,
    /// `2DP` is spelt as a part of digit 2.
    Digit,
    /// `DP2` may as well be the second point.
    Number,
    /// `P2` among digits like `2A` may be no point at all.
    Doubtful,
    /// `PT` is an icon, whose name only hints at a mark.
    Hint,
}

/// A point, a colon or a minus, whose digit is still to be found.
#[derive(Clone, Copy)]
pub(crate) struct Mark<'a> {
    pub(crate) segment: Segment,
    pub(crate) wired: Wired<'a>,
    pub(crate) number: Option<usize>,
    pub(crate) trust: Trust,
}

pub(crate) struct Parts<'a> {
    pub(crate) options: &'a Options,
    pub(crate) report: &'a mut Vec<String>,
    /// The bars of each digit, by its number.
    pub(crate) digits: BTreeMap<usize, Vec<Entry<'a>>>,
    /// A half digit that has no number.
    pub(crate) half: Option<Wired<'a>>,
    pub(crate) marks: Vec<Mark<'a>>,
    /// Each with its name.
    pub(crate) icons: Vec<(String, Wired<'a>)>,
}

impl<'a> Parts<'a> {
    pub(crate) fn warn(&mut self, cell: &Cell, cause: impl std::fmt::Display) {
        self.report.push(cell.warning(cause));
    }

    /// Adds a mark that has no digit's number.
    pub(crate) fn add_mark(&mut self, segment: Segment, trust: Trust, wired: Wired<'a>) {
        let trust = wired.cell.given.as_ref().map_or(trust, |_| Trust::Given);
        self.marks.push(Mark {
            segment,
            wired,
            number: None,
            trust,
        });
    }

    /// Makes an icon that is named as its cell.
    pub(crate) fn add_icon(&mut self, wired: Wired<'a>) {
        let name = wired.cell.given.as_ref().unwrap_or(&wired.cell.text);
        self.icons.push((name.clone(), wired));
    }

    /// Likewise, with a warning that gives the reason, and then any advice.
    pub(crate) fn add_doubtful_icon(&mut self, wired: Wired<'a>, reason: &str, advice: &str) {
        let option = wired.cell.option("icon");
        let cause = format!("{reason}; say so with {option}{advice}");
        self.warn(wired.cell, cause);
        self.add_icon(wired);
    }
}
