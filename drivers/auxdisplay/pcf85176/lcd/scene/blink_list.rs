// SPDX-License-Identifier: GPL-2.0

//! The value of `blink_chars`: the cells, points and colons of a line that blink.

use crate::{
    heap::{
        self,
        List, //
    },
    lcd::{
        glass::{
            Digit,
            Segments,
            COLON,
            DP, //
        },
        scene::value,
        Error,
        Result, //
    }, //
};
use core::{
    fmt,
    ops::RangeInclusive, //
};

const WHOLE_CELL: Segments = Segments::MAX;

/// For each cell, the segments that blink.
pub(crate) struct BlinkList(List<Segments>);

/// Some cells, and their segments that blink.
type Item = (RangeInclusive<usize>, Segments);

/// Parses `4`, `0-1`, `1.` or `1:`. The cells and the mark have to exist.
fn parse_item(item: &[u8], digits: &[Digit]) -> Result<Item> {
    let (first, last, segments) = match item.trim_ascii_end() {
        [cell @ .., b'.'] => (cell, cell, DP),
        [cell @ .., b':'] => (cell, cell, COLON),
        _ => match item.iter().position(|&byte| byte == b'-') {
            Some(dash) => (&item[..dash], &item[dash + 1..], WHOLE_CELL),
            None => (item, item, WHOLE_CELL),
        },
    };
    let (first, last) = (
        value::number(first)? as usize,
        value::number(last)? as usize,
    );

    match digits.get(last) {
        Some(digit) if first <= last && digit.has(segments) => Ok((first..=last, segments)),
        _ => Err(Error::Invalid),
    }
}

fn items<'a>(list: &'a [u8], digits: &'a [Digit]) -> impl Iterator<Item = Result<Item>> + 'a {
    list.split(|&byte| byte == b',')
        .filter(|_| !list.is_empty())
        .map(|item| parse_item(item, digits))
}

impl BlinkList {
    /// Creates an empty list for so many cells.
    pub(super) fn new(cells: usize) -> Result<Self> {
        heap::filled(0, cells).map(Self)
    }

    /// Drops the cells from `count` on.
    pub(super) fn truncate(&mut self, count: usize) {
        self.0[count..].fill(0);
    }

    /// Checks a list such as `0-1,4,2:`, for the line of `digits`.
    pub(super) fn check(list: &[u8], digits: &[Digit]) -> Result {
        items(list, digits).try_for_each(|item| item.map(drop))
    }

    /// Takes a list that has been checked.
    pub(super) fn set(&mut self, list: &[u8], digits: &[Digit]) {
        self.0.fill(0);
        for (cells, segments) in items(list, digits).flatten() {
            for cell in &mut self.0[cells] {
                *cell |= segments;
            }
        }
    }

    pub(super) fn by_cell(&self) -> &[Segments] {
        &self.0
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.iter().all(|&segments| segments == 0)
    }

    /// Writes the list in order, and as short as it can be.
    pub(crate) fn write(&self, out: &mut dyn fmt::Write) -> fmt::Result {
        let mut separator = "";
        let mut first = 0;

        for run in self.0.chunk_by(|&a, &b| a == WHOLE_CELL && b == WHOLE_CELL) {
            let suffixes: &[&str] = match run[0] {
                0 => &[],
                WHOLE_CELL => &[""],
                DP => &["."],
                COLON => &[":"],
                _ => &[".", ":"],
            };

            for suffix in suffixes {
                write!(out, "{separator}{first}{suffix}")?;
                separator = ",";
            }
            first += run.len();
            if run.len() > 1 {
                write!(out, "-{}", first - 1)?;
            }
        }
        Ok(())
    }
}
