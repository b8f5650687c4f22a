// SPDX-License-Identifier: GPL-2.0

//! Fits a line into the columns of its block. Among spaces, an empty cell leaves only a gap, and
//! text from a PDF has lost even that, so that its words can only be counted.

use super::body::Across;
use super::line::{joined, Line, Word};
use super::Strip;
use crate::cell::{Cell, Kind};
use std::collections::BTreeMap;

pub(super) type Span = std::ops::Range<usize>;

/// Words, each with its column.
type Fitted = Vec<(usize, Word)>;

/// The left end, the right end and the middle of a word.
const EDGES: [fn(&Span) -> usize; 3] = [|s| s.start, |s| s.end, |s| (s.start + s.end) / 2];

#[derive(Default)]
pub(super) struct Columns {
    pub(super) across: Across,
    pub(super) divider: Option<char>,
    /// Where each is on the screen, if spaces divide them and the rows are in line.
    pub(super) spans: Vec<Span>,
    /// Those of the heading's words from its first common or pin to its last.
    pub(super) headed: Vec<usize>,
    /// Those in which a whole row has a cell.
    pub(super) usual: Vec<usize>,
    /// Which of [`EDGES`] the cells of a column have in common, and where those are.
    edge: usize,
    stops: Vec<usize>,
}

/// The first column that does not end before a word.
pub(super) fn column(spans: &[Span], word: &Word) -> usize {
    spans.partition_point(|span| span.end <= word.span.start)
}

impl Columns {
    /// The first column after those of a whole row.
    fn end(&self) -> usize {
        self.usual.last().map_or(0, |last| last + 1)
    }

    pub(super) fn run(&self) -> Span {
        let ends = self.headed.first().zip(self.headed.last());
        ends.map_or(self.end()..self.end(), |(first, last)| *first..last + 1)
    }

    pub(super) fn of(&self, word: &Word) -> usize {
        (self.divider).map_or(column(&self.spans, word), |_| word.span.start)
    }

    /// Finds the stops that the heading, a whole row or two other rows have.
    pub(super) fn find_stops(&mut self, body: &[&Line], main: Option<&Line>) {
        let whole = body.iter().filter(|l| l.words.len() >= self.usual.len());
        let lines = body.iter().chain(whole).chain(&main).chain(&main);
        let words = Vec::from_iter(lines.flat_map(|line| line.phrases()));
        let mut counts = EDGES.map(|_| BTreeMap::<_, usize>::new());
        for (edge, counts) in EDGES.iter().zip(&mut counts) {
            for word in &words {
                *counts.entry(edge(&word.span)).or_default() += 1;
            }
        }
        self.edge = (0..3).min_by_key(|&edge| counts[edge].len()).unwrap_or(0);
        counts[self.edge].retain(|_, count| *count > 1);
        self.stops = counts[self.edge].keys().copied().collect();
    }

    /// A middle may be rounded either way.
    fn is_in_line(&self, word: &Word) -> bool {
        let (at, slack) = (EDGES[self.edge](&word.span), self.edge / 2);
        (at.saturating_sub(slack)..=at + slack).any(|at| self.stops.binary_search(&at).is_ok())
    }

    /// Puts words into the usual columns in order, and further ones beyond those.
    fn in_order(&self, words: Vec<Word>) -> Fitted {
        let beyond = std::iter::repeat(self.end());
        Vec::from_iter(self.usual.iter().copied().chain(beyond).zip(words))
    }

    /// Makes cells of fitted words. A line that does not fit has `?` for those that it lacks.
    pub(super) fn strip(&self, line: &Line, fitted: Option<Fitted>) -> Strip {
        let misfit = || {
            let (count, length, mut words) =
                (self.usual.len(), line.words.len(), line.words.clone());
            let advice = "they are not aligned; line them up, or write - in each empty cell";
            let flaw = format!("begins {length} cells for {count} columns, and {advice}");
            words[0].cell.flaw = Some(flaw);
            let unknown = Cell::new(line.row, 0, "?").map(|cell| Word::in_field(0, cell));
            words.extend((length..count).filter_map(|_| unknown.clone()));
            self.in_order(words)
        };
        let mut strip = Strip::new();
        for (column, Word { mut cell, .. }) in fitted.unwrap_or_else(misfit) {
            cell.column = line.divider.map_or(column, |_| cell.column);
            let entry = strip.entry(column).and_modify(|first| first.append(&cell));
            entry.or_insert(cell);
        }
        strip
    }

    /// `in_place` if the main heading stands over its columns.
    pub(super) fn fit_heading(&self, line: &Line, in_place: bool, is_main: bool) -> Option<Fitted> {
        let (run, Span { start, end }) = (line.run(self.across), self.run());
        let is_shifted = !run.is_empty() && self.of(&line.words[run.start]) < start;
        let is_countable = run.len() == self.headed.len() && (line.divider.is_none() || is_shifted);
        let goes_by_place = is_main || (!is_countable && line.has_columns());
        if in_place && line.divider == self.divider && goes_by_place {
            return Some(line.words.iter().map(|w| (self.of(w), w.clone())).collect());
        } else if run.len() != self.headed.len() {
            // One COM may stand over the numbers of all.
            let is_com = line.is_lone_common() && self.across == Across::Pins;
            return is_com.then(|| vec![(0, line.words[0].clone())]);
        }
        // The titles before the run are those of the last labels.
        let is_too_many = run.start > start && line.divider.is_none();
        let titles = joined(&line.words[..run.start], |one, next| {
            is_too_many && one.touches(next)
        });
        let titles = (0..start).rev().zip(titles.into_iter().rev());
        let columns = self.headed.iter().copied().chain(end..);
        let rest = columns.zip(line.words[run.start..].to_vec());
        Some(titles.chain(rest).collect())
    }

    /// Fits a row, the one with this index among `rows`.
    pub(super) fn fit(&self, line: &Line, index: usize, rows: usize) -> Option<Fitted> {
        if line.divider.is_some() {
            let usual = |field| self.usual.get(field).copied().unwrap_or(self.end());
            let is_own = line.divider == self.divider;
            let column = |field| if is_own { field } else { usual(field) };
            let place = |word: &Word| (column(word.span.start), word.clone());
            return Some(line.words.iter().map(place).collect());
        }
        let (count, words, phrases) = (self.usual.len(), &line.words, line.phrases());
        let by_place = |words| self.by_place(words).filter(|_| line.wide_gaps() > 0);
        let exact =
            |words| by_place(words).filter(|all| all.iter().all(|w| w.1.cell.doubt.is_none()));
        let by_count =
            |words: &Vec<Word>| (words.len() == count).then(|| self.in_order(words.clone()));
        let has_remark = |words: &&Vec<Word>| {
            let next = words.get(count).filter(|next| next.cell.kind == Kind::Word);
            count > 0 && next.is_some_and(|next| !words[count - 1].runs_into(next))
        };
        // Where wide gaps divide the cells, words that touch are one.
        let is_spaced = line.wide_gaps() > 1 && line.count(Kind::is_segment) == 0;
        let cells = if is_spaced { &phrases } else { words };
        let with_remark = [&phrases, cells].into_iter().find(has_remark);
        (exact(words).or_else(|| by_count(cells).filter(|_| line.wide_gaps() < 2)))
            .or_else(|| exact(&phrases))
            .or_else(|| by_count(&phrases).or(by_count(cells)))
            .or_else(|| by_count(&joined(words, Word::may_join)))
            .or_else(|| with_remark.map(|words| self.in_order(words.clone())))
            .or_else(|| by_place(&phrases))
            .or_else(|| self.fit_short(line, index, rows))
    }

    /// Fits words that each begin in a column of their own, and doubts those that are out of line.
    fn by_place(&self, words: &[Word]) -> Option<Fitted> {
        let mut fitted: Fitted = Vec::new();
        for mut word in words.iter().cloned() {
            let (at, last) = (self.of(&word), fitted.last());
            let is_remark =
                at >= self.end() && last.is_some_and(|l| l.0 >= self.end() || !l.1.touches(&word));
            let is_inside = self.spans.get(at).is_some_and(|s| s.start < word.span.end);
            if !is_remark && (!is_inside || last.is_some_and(|l| l.0 == at && !l.1.may_join(&word)))
            {
                return None;
            }
            let is_label = !self.run().contains(&at) && (last.is_some() || at < self.run().start);
            let is_idle = is_label || word.cell.is_filler() || word.cell.kind.is_common();
            let is_first_cell =
                last.is_none() && at > self.usual[0] && words.len() >= self.usual.len();
            let doubt = "is not quite in line with a column, and its row has empty cells; check it";
            word.cell.doubt =
                (is_first_cell || !is_idle && !self.is_in_line(&word)).then_some(doubt);
            fitted.push((at, word));
        }
        Some(fitted).filter(|_| self.divider.is_none())
    }

    /// Fits a short row that means the same wherever its words stand, or that lacks just the empty
    /// cells on the pins of the other commons.
    fn fit_short(&self, line: &Line, index: usize, rows: usize) -> Option<Fitted> {
        let lead = self.usual.partition_point(|&at| at < self.run().start);
        let (mut words, mut columns) = (line.phrases(), self.usual.clone());
        let kinds = || line.cells().skip(lead).map(|cell| cell.kind);
        let is_idle = kinds().all(|kind| kind == Kind::Nothing || kind.numbered_common().is_some());
        if !is_idle && self.across != Across::Nothing {
            let own = lead + kinds().position(Kind::is_common)?;
            (words.len() == line.words.len() && words.len() + rows - 1 == columns.len())
                .then_some(())?;
            columns.drain(own + index + 1..own + rows);
            columns.drain(own..own + index);
            let doubt =
                "has lost the empty cells beside it, so the commons' pins are taken in order";
            words[own].cell.doubt = (index == 0).then_some(doubt);
        }
        (words.len() <= columns.len()).then(|| columns.into_iter().zip(words).collect())
    }
}
