// SPDX-License-Identifier: GPL-2.0

//! Tells where a mark lies among the digits, and gives it to one of them or makes it an icon.

use super::lines::Place;
use crate::naming::{Mark, Parts};
use lcd_glass::Segment;
use std::collections::{BTreeMap, BTreeSet};

/// Where a digit is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct At {
    pub(super) line: usize,
    /// From the left.
    pub(super) index: usize,
}

impl At {
    /// Whether this digit is the left-hand neighbour of another.
    pub(super) fn is_before(self, other: Self) -> bool {
        self.line == other.line && self.index + 1 == other.index
    }
}

pub(super) struct Placer<'a, 'b> {
    pub(super) lines: &'b mut [Vec<Place<'a>>],
    pub(super) parts: &'b mut Parts<'a>,
    report: &'b mut Vec<String>,
    numbers: BTreeMap<usize, At>,
    /// The digits that have bars on each column.
    columns: BTreeMap<usize, BTreeSet<At>>,
    /// Each pin lights one element, so pins say nothing of where a mark is.
    is_static: bool,
}

impl<'a, 'b> Placer<'a, 'b> {
    pub(super) fn new(
        lines: &'b mut [Vec<Place<'a>>],
        parts: &'b mut Parts<'a>,
        report: &'b mut Vec<String>,
    ) -> Self {
        let mut numbers = BTreeMap::new();
        let mut columns = BTreeMap::<_, BTreeSet<_>>::new();
        let mut is_static = true;
        for (line, places) in lines.iter().enumerate() {
            for (index, place) in places.iter().enumerate() {
                let at = At { line, index };
                numbers.extend(place.number.map(|number| (number, at)));
                for element in place.entries.iter().map(|entry| entry.wired.element) {
                    columns.entry(element.column).or_default().insert(at);
                    is_static &= element.backplane == 0;
                }
            }
        }
        Self {
            lines,
            parts,
            report,
            numbers,
            columns,
            is_static,
        }
    }

    /// The digit with the mark's number.
    pub(super) fn named(&self, mark: &Mark<'_>) -> Option<At> {
        self.numbers.get(&mark.number?).copied()
    }

    /// The one digit whose pin the mark shares.
    pub(super) fn sharer(&self, mark: &Mark<'_>) -> Option<At> {
        let digits = self.columns.get(&mark.entry.wired.element.column)?;
        digits.first().copied().filter(|_| digits.len() == 1)
    }

    /// Whether the mark could share a pin with a digit, and does not.
    pub(super) fn is_apart(&self, mark: &Mark<'_>) -> bool {
        !self.is_static && !self.columns.contains_key(&mark.entry.wired.element.column)
    }

    /// Whether a digit has this bar on the mark's pin.
    pub(super) fn shares(&self, mark: &Mark<'_>, at: At, bar: Segment) -> bool {
        let mut entries = self.digit(at).entries.iter();
        let column = mark.entry.wired.element.column;
        entries.any(|entry| entry.segment == bar && entry.wired.element.column == column)
    }

    pub(super) fn digit(&self, at: At) -> &Place<'a> {
        &self.lines[at.line][at.index]
    }

    pub(super) fn is_last(&self, at: At) -> bool {
        at.index + 1 == self.lines[at.line].len()
    }

    pub(super) fn put(&mut self, mark: &Mark<'a>, at: At) {
        self.lines[at.line][at.index].entries.push(mark.entry);
    }

    pub(super) fn warn(&mut self, mark: &Mark<'_>, cause: String) {
        self.report.push(mark.entry.wired.cell.warning(cause));
    }

    /// The option that gives the mark to a digit, or else to the first.
    pub(super) fn option(&self, mark: &Mark<'_>, at: Option<At>) -> String {
        let number = at.and_then(|at| self.digit(at).number);
        let number = number.or(self.numbers.keys().next().copied()).unwrap_or(1);
        let meaning = match mark.entry.segment {
            Segment::Colon => format!("{number}COL"),
            other => format!("{number}{}", other.name().to_uppercase()),
        };
        match mark.number {
            Some(_) => mark.entry.wired.cell.option(meaning),
            None => mark.entry.wired.cell.option_by_place(meaning),
        }
    }

    /// The digit to offer a mark to. A colon is seldom last, and mostly before the last two digits.
    fn likeliest(&self, mark: &Mark<'_>) -> Option<At> {
        let at = self.named(mark).or(self.sharer(mark));
        if mark.entry.segment != Segment::Colon || at.is_some_and(|at| !self.is_last(at)) {
            return at;
        }
        let line = at.map_or(0, |at| at.line);
        let index = self.lines.get(line)?.len().saturating_sub(3);
        Some(At { line, index })
    }

    pub(super) fn make_icon(&mut self, mark: &Mark<'a>, reason: &str) {
        let cause = format!(
            "{reason}, so it is an icon; say so with {}, or give it a digit, as with {}",
            mark.entry.wired.cell.option("icon"),
            self.option(mark, self.likeliest(mark))
        );
        self.warn(mark, cause);
        self.parts.add_icon(mark.entry.wired);
    }

    pub(super) fn make_icon_for_want_of_digit(&mut self, mark: &Mark<'a>) {
        let reason = match mark.number {
            Some(number) => format!("is a mark, but there is no digit {number}"),
            None => "has no digit's number".into(),
        };
        self.make_icon(mark, &reason);
    }
}
