// SPDX-License-Identifier: GPL-2.0

//! Splits text whose cells are divided by spaces.
//!
//! An empty cell leaves only a gap there, so a word's column follows from where it stands on the
//! screen. Text from a PDF has lost even that, and its words can only be counted.

mod line;
mod sections;

use crate::cell::{Cell, Kind};
use line::{Line, Word};
use sections::Section;
use std::collections::BTreeSet;
use std::ops::Range;

#[derive(Clone, Copy)]
pub(super) enum Method {
    /// Cells are two spaces apart or more, and those that stand above each other are a column.
    Gaps,
    /// Likewise, but one space may divide them too. Tabs have this width.
    Position(usize),
    /// The nth word of each row is a column.
    Count,
}

pub(super) const METHODS: [Method; 4] = [
    Method::Gaps,
    Method::Position(8),
    Method::Position(4),
    Method::Count,
];

/// Gives no cells if the text is not aligned as the method needs.
pub(super) fn split(text: &str, method: Method) -> Vec<Cell> {
    let tab_width = match method {
        Method::Position(4) if !text.contains('\t') => return Vec::new(),
        Method::Position(width) => width,
        Method::Gaps | Method::Count => 8,
    };
    let lines = text
        .lines()
        .enumerate()
        .filter(|(_, text)| !text.is_empty());
    let lines = lines.map(|(row, text)| Line::new(row, text, tab_width));
    let mut lines = Vec::from_iter(lines.filter(|line| !line.words.is_empty()));
    if let Method::Gaps = method {
        for line in lines.iter_mut().filter(|line| line.has_wide_gaps()) {
            line.join_neighbours(|_| true);
        }
    }
    let (sections, others) = sections::sort(lines);

    let mut cells = Vec::new();
    for mut section in sections {
        doubt_ragged_rows(&mut section);
        match method {
            Method::Count => cells.extend(by_count(section)),
            Method::Gaps | Method::Position(_) => match by_position(section) {
                Some(more) => cells.extend(more),
                None => return Vec::new(),
            },
        }
    }
    // Each other line is one cell, so that segments in it are missed aloud.
    for mut line in others {
        let first = line.words.remove(0).cell;
        let rest = line.words.iter().map(|word| format!(" {}", word.cell.text));
        cells.push(Cell {
            text: first.text.clone() + &rest.collect::<String>(),
            kind: Kind::Word,
            ..first
        });
    }
    cells
}

/// In a row with gaps, only its place tells a word's column, so that must be exact.
fn doubt_ragged_rows(section: &mut Section) {
    let longest = section.rows.iter().map(|row| row.words.len()).max();
    let (whole, short): (Vec<_>, Vec<_>) =
        (section.rows.iter_mut()).partition(|row| Some(row.words.len()) == longest);
    let headers = section.headers.iter().map(|(line, _)| line);
    let guides = headers.chain(whole.into_iter().map(|row| &*row));
    let guides = guides.flat_map(|line| &line.words).flat_map(Word::edges);
    let guides = BTreeSet::from_iter(guides);

    // A list has one word for each pin, wherever that stands.
    let is_list = section.headers.is_empty() && longest < Some(4);
    for row in short
        .into_iter()
        .filter(|row| row.has_wide_gaps() && !is_list)
    {
        for word in row.words.iter_mut().skip(1) {
            let is_content = word.cell.kind != Kind::Nothing && word.cell.kind.common().is_none();
            if is_content && !word.edges().iter().any(|edge| guides.contains(edge)) {
                word.cell.doubt = Some(
                    "is not quite in line with a column, and its row has empty cells; check it, \
                     or write - in those",
                );
            }
        }
    }
}

fn in_column(word: &Word, column: usize) -> Cell {
    Cell {
        column,
        ..word.cell.clone()
    }
}

fn by_position(section: Section) -> Option<Vec<Cell>> {
    let headers = section.headers.into_iter().map(|(line, _)| line);
    let mut lines = Vec::from_iter(headers.chain(section.rows));
    // Words with only single spaces between them stand above each other by chance.
    if !lines.iter().any(Line::has_wide_gaps) {
        return None;
    }
    for line in lines.iter_mut().filter(|line| line.has_wide_gaps()) {
        line.join_neighbours(|kind| kind == Kind::Word);
    }

    let mut words: Vec<_> = lines.iter().flat_map(|line| &line.words).collect();
    words.sort_by_key(|word| word.span.start);
    let mut columns: Vec<Range<usize>> = Vec::new();
    for word in words {
        match columns.last_mut().filter(|last| word.overlaps(last)) {
            Some(last) => last.end = last.end.max(word.span.end),
            None => columns.push(word.span.clone()),
        }
    }

    let mut cells: Vec<Cell> = Vec::new();
    for line in &mut lines {
        let column = |word: &Word| columns.partition_point(|span| span.end <= word.span.start);
        let mut is_aligned = true;
        line.words.dedup_by(|next, last| {
            let shares_column = column(last) == column(next);
            if shares_column {
                let has_word = last.cell.kind == Kind::Word || next.cell.kind == Kind::Word;
                let has_segment =
                    last.cell.kind == Kind::Segment || next.cell.kind == Kind::Segment;
                is_aligned &= has_word && !has_segment && last.touches(next);
                last.join(next);
            }
            shares_column
        });
        if !is_aligned {
            return None;
        }
        cells.extend(line.words.iter().map(|word| in_column(word, column(word))));
    }
    Some(cells)
}

fn by_count(mut section: Section) -> Vec<Cell> {
    let Some((header, first)) = section.headers.first() else {
        return list_by_count(section.rows);
    };
    let headings = header.words[*first..].to_vec();
    let labels = count_labels(&section.rows, headings.len());
    let width = labels + headings.len();
    let mut cells = Vec::new();

    for (line, first) in &mut section.headers {
        let mut rest = line.words.split_off(*first);
        if rest.len() != headings.len() {
            rest[0].cell.flaw = Some(miscount(rest.len(), headings.len()));
        }
        if line.words.len() > labels {
            line.join_neighbours(|_| true);
        }
        let titles = line.words.iter().rev().zip((0..labels).rev());
        let all = titles.chain(rest.iter().zip(labels..));
        cells.extend(all.map(|(word, column)| in_column(word, column)));
    }

    let guide = guide(&section.rows, labels, &headings);
    let diagonal = collapsed_diagonal(&section.rows, labels, width);
    for (index, line) in section.rows.iter_mut().enumerate() {
        if line.words.len() > width {
            line.join_neighbours(|kind| kind == Kind::Word);
        }
        let count = line.words.len();
        let mut columns: Vec<_> = (0..count).collect();
        if let Some((place, commons)) = diagonal {
            columns[place] += index;
            columns[place + 1..]
                .iter_mut()
                .for_each(|c| *c += commons - 1);
            line.words[place].cell.doubt = (index == 0).then_some(
                "has lost the empty cells beside it, so the commons are taken to be on their pins \
                 in the order of the rows; if they are not, wire them by name, as --wire COM1=BP3",
            );
        } else if count != width && !needs_no_columns(line, labels) {
            match guide.as_ref().and_then(|guide| under(guide, line, labels)) {
                Some(found) => columns = found,
                None => line.words[0].cell.flaw = Some(miscount(count, width)),
            }
        }
        cells.extend(line.words.iter().zip(columns).map(|(w, c)| in_column(w, c)));
    }
    cells
}

fn miscount(count: usize, width: usize) -> String {
    format!(
        "begins {count} cells for {width} columns, and they are not aligned; line them up, or \
         write - in each empty cell"
    )
}

/// Rows with no header are a list, in which most rows are whole.
fn list_by_count(rows: Vec<Line>) -> Vec<Cell> {
    let mut cells = Vec::new();
    for mut line in rows {
        line.join_neighbours(|kind| kind == Kind::Word);
        // The dash of "5 - 1A" is no cell.
        let kinds: Vec<_> = line.kinds().collect();
        if matches!(kinds[..], [Kind::Number | Kind::Output, Kind::Nothing, _]) {
            line.words.remove(1);
        }
        cells.extend(line.words.iter().zip(0..).map(|(w, c)| in_column(w, c)));
    }
    cells
}

/// How many words of a row come before those that have headings.
fn count_labels(rows: &[Line], headings: usize) -> usize {
    let rows = rows.iter().filter(|row| row.has_segment());
    let at_most = rows.clone().filter_map(|row| {
        let common = row.kinds().position(|kind| kind.common().is_some());
        // A port before the pin's number may look like a segment.
        let pin = row.kinds().position(Kind::is_pin).unwrap_or(0);
        let after_pin = row.kinds().skip(pin).position(Kind::is_segment);
        let segment = after_pin
            .map(|n| pin + n)
            .or(row.kinds().position(Kind::is_segment));
        segment.into_iter().chain(common.map(|c| c + 1)).min()
    });
    let at_most = at_most.min().unwrap_or(1);
    let longest = rows.map(|row| row.words.len()).max().unwrap_or(0);
    match longest.saturating_sub(headings) {
        0 => at_most,
        spare => spare.min(at_most),
    }
}

/// Whether a short row means the same wherever its words stand: an unused pin, or a common's.
fn needs_no_columns(line: &Line, labels: usize) -> bool {
    line.kinds().skip(labels).all(|kind| match kind {
        Kind::Common(common) => common.0.is_some(),
        _ => kind == Kind::Nothing,
    })
}

/// A word for each column that shows where it stands, if the whole rows agree on that. They are
/// surer than the header, whose indentation is often lost.
fn guide(rows: &[Line], labels: usize, headings: &[Word]) -> Option<Vec<Word>> {
    let whole = rows
        .iter()
        .filter(|row| row.words.len() == labels + headings.len());
    let mut whole = whole.map(|row| &row.words[labels..]);
    let guide = whole.next().unwrap_or(headings);
    let agrees = |row: &[Word]| {
        row.iter()
            .zip(guide)
            .all(|(one, other)| one.overlaps(&other.span))
    };
    whole.all(agrees).then(|| guide.to_vec())
}

/// The columns of a short row whose words each stand under one word of the guide.
fn under(guide: &[Word], line: &Line, labels: usize) -> Option<Vec<usize>> {
    let mut columns: Vec<_> = (0..labels).collect();
    let words = line.words.get(labels.checked_sub(1)?..)?;
    if !line.has_wide_gaps() {
        return None;
    }
    for word in &words[1..] {
        let mut above = (labels..)
            .zip(guide)
            .filter(|(_, h)| word.overlaps(&h.span));
        let (column, _) = above.next()?;
        if above.next().is_some() || columns.last() >= Some(&column) {
            return None;
        }
        columns.push(column);
    }
    Some(columns)
}

/// If each row lacks just the empty cells of the other commons' pins: the place at which all rows
/// name their own common's pin, and how many commons there are.
fn collapsed_diagonal(rows: &[Line], labels: usize, width: usize) -> Option<(usize, usize)> {
    let place = |row: &Line| {
        let found = row.kinds().skip(labels).position(|k| k.common().is_some());
        found.filter(|_| row.words.len() + rows.len() - 1 == width)
    };
    let first = place(rows.first()?)?;
    let is_shared = rows.len() > 1 && rows.iter().all(|row| place(row) == Some(first));
    is_shared.then_some((labels + first, rows.len()))
}
