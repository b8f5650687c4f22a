// SPDX-License-Identifier: GPL-2.0

//! Puts the cells of a block into columns. The rows of the body give the columns, and the heading
//! is matched with them by where its words stand, or else by their number.

use super::body::{Across, Block, Row};
use super::fit::{column, Columns, Span};
use super::line::{Line, Word};
use super::sheet::Sheet;
use super::{commonest, Strip};
use crate::cell::{Cell, Kind};
use std::collections::BTreeSet;

/// A block, with each cell at the number of its column.
#[derive(Default)]
pub(super) struct Aligned {
    pub(super) sheet: Sheet,
    /// The columns that commons or pins head.
    pub(super) run: Span,
    pub(super) left_out: Vec<Cell>,
    /// The headings that fit no columns.
    pub(super) remarks: Vec<Cell>,
    /// Some cell has no column, or one with no heading.
    pub(super) is_faulty: bool,
}

pub(super) fn align(block: &Block, across: Across) -> Aligned {
    let best = block.rows.iter().map(|(row, _)| *row).min();
    let body = block.rows.iter().filter(|(row, _)| Some(*row) == best);
    let mut body = Vec::from_iter(body.map(|(_, line)| line));
    let divider = commonest(body.iter().map(|line| line.divider)).flatten();
    body.retain(|line| line.divider == divider);
    let rank = |line: &&Line| match across {
        Across::Commons => (line.commons(), 0),
        _ => (line.count(Kind::is_pin), line.run(across).len()),
    };
    let none = Line::default();
    let main = block.headings.iter().max_by_key(rank).unwrap_or(&none);

    let mut columns = Columns::default();
    (columns.across, columns.divider) = (across, divider);
    let in_place = match_by_position(&mut columns, &body, main);
    if in_place.is_none() {
        match_by_count(&mut columns, &body, main);
    }
    let in_place = in_place == Some(true);
    columns.find_stops(&body, in_place.then_some(main));

    let (mut sheet, mut left_out, run) = (Sheet::default(), Vec::new(), columns.run());
    for (index, (row, line)) in block.rows.iter().enumerate() {
        let words = columns.fit(line, index, block.rows.len());
        // Among single spaces, a number and some words may be a note.
        let is_whole = words.as_ref().map(Vec::len) == Some(columns.usual.len());
        let is_clear = line.has_columns() || line.words[0].cell.kind != Kind::Number;
        let is_alike = words.is_some() && line.has_columns() && line.divider == divider;
        let mut strip = columns.strip(line, words);
        if *row == Row::Far && !(is_whole && is_clear || is_alike) {
            left_out.push(line.whole());
            continue;
        } else if let Some(first) = strip.values_mut().next().filter(|_| *row == Row::Far) {
            first.doubt = Some("stands apart from the table, but is taken as a row of it");
        }
        sheet.pins.push(strip);
    }
    let mut remarks = Vec::new();
    let has_last = (sheet.pins.iter().flat_map(Strip::keys)).any(|&at| at + 1 >= run.end);
    for line in &block.headings {
        let mut words = columns.fit_heading(line, in_place, line.row == main.row);
        let is_moved = !in_place && !has_last && line.divider == divider && line.has_columns();
        if let Some((_, last)) = words.iter_mut().flatten().last().filter(|_| is_moved) {
            last.cell.doubt = Some("heads nothing, as its row is taken to have lost its corner");
        }
        if words.is_some() || line.count(|kind| kind == Kind::Output) > 0 {
            sheet.headings.push(columns.strip(line, words));
        } else {
            remarks.push(line.whole());
        }
    }

    let headed = BTreeSet::from_iter(sheet.headings.iter().flat_map(Strip::keys));
    let is_astray = |(place, cell): (&usize, &Cell)| {
        let is_inside =
            across != Across::Nothing && (run.contains(place) || cell.kind.is_segment());
        cell.flaw.is_some() || (is_inside && !headed.contains(place))
    };
    let is_faulty = sheet.strips().flatten().any(is_astray)
        || (main.divider.is_none() && divider.is_some_and(|mark| main.text.contains(mark)));
    Aligned {
        sheet,
        run,
        left_out,
        remarks,
        is_faulty,
    }
}

/// The columns in which the words of some lines stand above each other, unless a line would have
/// two cells in one. Words with only single spaces between them stand so by chance.
fn sweep(lines: &[&Line]) -> Option<Vec<Span>> {
    let attempt = |words: fn(&Line) -> Vec<Word>| {
        let lines = Vec::from_iter(lines.iter().map(|line| words(line)));
        let mut spans = Vec::from_iter(lines.iter().flatten().map(|word| word.span.clone()));
        spans.sort_by_key(|span| span.start);
        spans.dedup_by(|next, last| {
            let overlaps = next.start < last.end;
            last.end = last.end.max(next.end * usize::from(overlaps));
            overlaps
        });
        let is_fine = |pair: &[Word]| {
            column(&spans, &pair[0]) != column(&spans, &pair[1]) || pair[0].may_join(&pair[1])
        };
        let are_fine = lines.iter().all(|words| words.windows(2).all(is_fine));
        are_fine.then_some(spans)
    };
    let is_spaced = |line: &&&Line| line.wide_gaps() > 0 && !line.text.is_empty();
    lines.iter().find(is_spaced)?;
    attempt(Line::phrases).or_else(|| attempt(|line| line.words.clone()))
}

/// Matches a heading that is over all segments. Says whether it is in place, or else one column
/// too far left.
fn match_by_position(columns: &mut Columns, body: &[&Line], main: &Line) -> Option<bool> {
    (main.divider == columns.divider || main.words.is_empty()).then_some(())?;
    if columns.divider.is_none() {
        columns.spans = sweep(&[body, &[main]].concat())?;
    }
    let heads = &main.words[main.run(columns.across)];
    let mut headed = Vec::from_iter(heads.iter().map(|word| columns.of(word)));
    headed.dedup();
    columns.headed = headed;
    let (run, is_list) = (columns.run(), heads.is_empty());
    let is_covered = |word: &Word| {
        let is_inside = run.contains(&columns.of(word)) && columns.divider.is_none();
        let needs_heading = (is_inside || word.cell.kind.is_segment()) && !word.cell.is_filler();
        is_list || !needs_heading || columns.headed.binary_search(&columns.of(word)).is_ok()
    };
    let words = || body.iter().flat_map(|line| &line.words);
    words().all(is_covered).then_some(())?;

    // A whole row has the columns of a typical one, but for its remarks.
    let labels = words().filter(|word| word.cell.kind.is_label() || is_list);
    let end = labels.fold(run.end, |end, word| end.max(columns.of(word) + 1));
    let length = commonest(body.iter().map(|line| line.words.len()));
    let typical = body.iter().find(|line| Some(line.words.len()) == length);
    let heads = heads.iter().filter(|word| word.cell.kind != Kind::Word);
    let usual = typical.iter().flat_map(|line| &line.words).chain(heads);
    let usual = BTreeSet::from_iter(usual.map(|word| columns.of(word)));
    let label = |line: &&Line| Some(columns.of(&line.words[line.find(Kind::is_label)?]));
    let is_shifted = !is_list && body.len() > 1 && body.iter().all(|l| label(l) == Some(run.start));
    columns.usual = usual.range(..end).copied().collect();
    if is_shifted {
        columns.headed.iter_mut().for_each(|column| *column += 1);
    }
    Some(!is_shifted)
}

/// Puts the heading's run after the labels of the rows.
fn match_by_count(columns: &mut Columns, body: &[&Line], main: &Line) {
    let run = Vec::from_iter(main.run(columns.across).map(|word| main.index(word)));
    let start = run.first().copied().unwrap_or(0);
    let count = run.last().map_or(0, |last| last + 1 - start);

    let width = commonest(body.iter().map(|line| line.length())).unwrap_or(0);
    let first = |line: &&Line| Some(line.index(line.find(Kind::is_segment)?));
    let at_most = body.iter().filter_map(first).min().unwrap_or(1);
    // A common may have its backplane beside it.
    let after_common = |line: &&Line| {
        let common = line.find(Kind::is_common)?;
        let next = line.cells().nth(common + 1).filter(|_| width > count + 1);
        let is_backplane = next.is_some_and(|c| c.kind.is_common() && !c.says_com());
        Some(line.index(common) + 1 + usize::from(is_backplane))
    };
    let likely = body.iter().filter_map(after_common).min();
    let likely = likely.unwrap_or(at_most).min(at_most);
    let lead = match width.saturating_sub(count) {
        _ if count == 0 => width,
        0 => likely,
        spare if spare == start => spare.min(at_most),
        spare => spare.min(likely),
    };
    let after_labels = |line: &&Line| {
        let last = line.words.iter().rposition(|w| w.cell.kind.is_label());
        last.map_or(0, |word| line.index(word) + 1)
    };
    let end = commonest(body.iter().map(after_labels)).unwrap_or(0);
    let end = end.max(lead + count);
    columns.usual = (0..end).collect();
    columns.headed = run.iter().map(|index| index + lead - start).collect();

    let whole = Vec::from_iter(body.iter().copied().filter(|line| line.length() == end));
    let mut spans = [body, &whole].into_iter().filter_map(sweep);
    columns.spans = spans.find(|spans| spans.len() == end).unwrap_or_default();
}
