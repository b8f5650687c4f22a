// SPDX-License-Identifier: GPL-2.0

//! Sorts lines into headers, the rows under them, and what is no part of a table.

use super::line::Line;
use crate::cell::Kind;

/// Lines that share their columns.
#[derive(Default)]
pub(super) struct Section {
    /// Each with the index of its first word that heads a column of segments.
    pub(super) headers: Vec<(Line, usize)>,
    pub(super) rows: Vec<Line>,
}

/// What heads the columns.
#[derive(Clone, Copy, PartialEq)]
enum Across {
    Commons,
    /// And each row is a common.
    Pins,
    /// Static glass, or commons by another name.
    Unknown,
}

/// Gives the sections, and the other lines.
pub(super) fn sort(lines: Vec<Line>) -> (Vec<Section>, Vec<Line>) {
    let is_common_row = |line: &Line| line.commons() == 1 && line.has_segment();
    let across = if lines
        .iter()
        .any(|line| is_common_row(line) && line.is_like_row())
    {
        Across::Pins
    } else if lines.iter().any(|line| first_common(line).is_some()) {
        Across::Commons
    } else {
        Across::Unknown
    };
    let mut sections: Vec<Section> = Vec::new();
    let mut others: Vec<Line> = Vec::new();

    let mut lines = lines.into_iter().peekable();
    while let Some(line) = lines.next() {
        let is_over_row = lines.peek().is_some_and(|next| match across {
            Across::Pins => next.commons() == 1,
            _ => next.has_segment() && !next.kinds().any(Kind::is_pin),
        });
        if let Some(first) = first_heading(&line, across, is_over_row) {
            match sections.last_mut().filter(|last| last.rows.is_empty()) {
                Some(section) => section.headers.push((line, first)),
                None => sections.push(Section {
                    headers: vec![(line, first)],
                    rows: Vec::new(),
                }),
            }
        } else if !line.is_like_row() {
            others.push(line);
        } else if let Some(section) = sections.last_mut() {
            section.rows.push(line);
        } else if begins_list(&line) {
            // A list has no pins or commons as headings, but the line above may be its titles.
            let has_titles = others.last().is_some_and(|above| {
                above.row() + 2 >= line.row() && above.words.len() == line.words.len()
            });
            let titles = others.split_off(others.len() - usize::from(has_titles));
            sections.push(Section {
                headers: Vec::new(),
                rows: titles.into_iter().chain([line]).collect(),
            });
        } else {
            others.push(line);
        }
    }
    (sections, others)
}

/// Whether a line that is like a row is one even with no header above it.
fn begins_list(line: &Line) -> bool {
    let is_icon = line.words[0].cell.kind.is_pin() && line.words.len() <= 3;
    is_icon || line.has_segment() || line.kinds().all(|kind| kind != Kind::Word)
}

/// If a line heads columns with pins or with commons, where the first of those is.
fn first_heading(line: &Line, across: Across, is_over_row: bool) -> Option<usize> {
    let kinds = Vec::from_iter(line.kinds());
    let is_run = |run: &[Kind]| run.iter().all(|&kind| kind.is_pin() && kind == run[0]);
    let is_heading = |kind: &Kind| kind.is_pin() || kind.numbered_common().is_some();
    let first = kinds.iter().position(is_heading)?;
    let has_pins = kinds.windows(3).any(is_run) || (is_over_row && is_run(&kinds[first..]));

    // Icons called S1 and S2 look like pins, and are told from them by the label of their row.
    let is_row = match across {
        Across::Commons => true,
        Across::Pins => kinds[first].common().is_some() && line.commons() == 1,
        Across::Unknown => false,
    };
    let pins = has_pins && !is_row && !line.has_segment() && !line.is_prose();
    pins.then_some(first).or(first_common(line))
}

/// Where a run of commons begins in a header.
fn first_common(line: &Line) -> Option<usize> {
    // A port such as D2 looks like a segment, but a header has no more than one.
    let segments = line.kinds().filter(|kind| kind.is_segment()).count();
    let found = line.words.windows(2).position(|pair| {
        let [one, other] = [&pair[0].cell, &pair[1].cell];
        one.kind.numbered_common().is_some()
            && other.kind.common().is_some()
            && other.kind != one.kind
            && one.says_com() == other.says_com()
    });
    found.filter(|_| segments < 2 && !line.is_prose())
}
