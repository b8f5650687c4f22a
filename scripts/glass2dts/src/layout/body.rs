// SPDX-License-Identifier: GPL-2.0

//! Finds the lines with segments, and sorts the others by their likeness to those: into rows,
//! headings, remarks, and lines that get a warning.

use super::line::{Line, Word};
use super::{commonest, Reading};
use crate::cell::{Cell, Kind};
use crate::words::{self, Title};
use std::collections::BTreeSet;

/// A line so many after a row or a heading is next to the table. An empty one counts too.
const NEAR: usize = 4;

/// What heads the columns.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Across {
    Commons,
    /// Or commons by another name.
    Pins,
    /// Titles, if anything. Each pin or element has an entry in a list.
    #[default]
    Nothing,
}

/// What a line is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Row {
    /// It has segments.
    Body,
    /// It stands among those. If it does not fit the columns, the table is refused.
    Near,
    /// It only has a label like theirs. If it does not fit, it is left out.
    Far,
    Heading,
    Other,
}

/// Rows that share their headings.
#[derive(Default)]
pub(super) struct Block {
    pub(super) headings: Vec<Line>,
    pub(super) rows: Vec<(Row, Line)>,
}

impl Block {
    pub(super) fn lines(&mut self) -> impl Iterator<Item = &mut Line> {
        let rows = self.rows.iter_mut().map(|(_, line)| line);
        rows.chain(&mut self.headings)
    }
}

/// What the body says of the other lines.
#[derive(Default)]
struct Pattern {
    /// The rows of the lines with about as many segments as any, and a label if most have one.
    body: BTreeSet<usize>,
    across: Across,
    /// How many commons a heading names at least.
    commons: usize,
    has_common_rows: bool,
    divider: Option<char>,
    cells: usize,
    /// The places and shapes of its labels, and the texts of all its cells.
    labels: BTreeSet<(usize, String)>,
    texts: BTreeSet<String>,
}

fn labels(line: &Line) -> impl Iterator<Item = (usize, String)> + '_ {
    let is_label = |&(n, c): &(usize, &Cell)| c.kind.is_label() || (n == 0 && !c.kind.is_segment());
    let labels = line.cells().enumerate().filter(is_label);
    labels.filter_map(|(word, cell)| Some((line.index(word), cell.shape()?)))
}

fn heads_commons(line: &Line, at_least: usize) -> bool {
    let is_plain = line.count(Kind::is_pin) <= usize::from(line.commons() > 2);
    line.commons() >= at_least && is_plain && line.count(Kind::is_segment) < 2 && !line.is_prose()
}

fn heads_pins(line: &Line) -> bool {
    let is_titled = Title::of(&line.first().text).is_some() && line.words.len() > 1;
    let has_pins = line.count(Kind::is_pin) > 0 || line.has_columns();
    (line.is_run() || (is_titled && has_pins)) && !line.is_prose()
}

impl Pattern {
    fn new(lines: &[Line]) -> Self {
        let segments = |line: &Line| line.count(Kind::is_segment);
        let mut body = Vec::from_iter(lines.iter().filter(|l| segments(l) > 0 && !l.is_prose()));
        let votes = body.iter().flat_map(|line| vec![*line; segments(line)]);
        let needs_label = commonest(votes.clone().map(Line::has_label)) == Some(true);
        let usual = commonest(votes.map(segments)).unwrap_or(1);
        body.retain(|line| 2 * segments(line) >= usual && (line.has_label() || !needs_label));
        body.retain(|line| segments(line) > 1 || line.has_columns() || line.words.len() < 6);
        let mut pattern = Self::default();
        pattern.body.extend(body.iter().map(|line| line.row));
        if body.is_empty() {
            // A glass may have only icons.
            let is_row = |l: &&Line| l.first().kind.is_label() && l.words.len() > 1 && !l.is_run();
            body.extend(lines.iter().filter(is_row));
        }

        let most = |is_so: &dyn Fn(&Line) -> bool| {
            2 * body.iter().filter(|line| is_so(line)).count() > body.len()
        };
        let is_pair = |pair: &[Word]| pair.iter().all(|word| word.cell.kind.is_segment());
        let is_wide = most(&|line| line.words.windows(2).any(is_pair));
        // Where two tables stand side by side, the second may have the pins of the commons.
        let has_common_rows = most(&|line| {
            let is_first = line.find(Kind::is_common) < line.find(Kind::is_segment);
            line.commons() == 1 && (is_first || line.count(Kind::is_pin) == 0)
        });
        let is_heading = |l: &&Line| heads_commons(l, 2 - usize::from(is_wide && l.has_title()));
        let commons = lines.iter().filter(is_heading).map(Line::commons).max();
        let start = body.first().map_or(0, |line| line.row);
        let is_above =
            |line: &Line| line.row < start && line.count(Kind::is_pin) > 0 && heads_pins(line);
        let is_under_pins = lines.iter().any(is_above) && !most(&|l| l.count(Kind::is_pin) > 0);

        pattern.across = match commons {
            Some(_) if !has_common_rows => Across::Commons,
            _ if is_wide || is_under_pins => Across::Pins,
            _ => Across::Nothing,
        };
        pattern.commons = commons.unwrap_or(2).clamp(2, 3);
        pattern.has_common_rows = has_common_rows && pattern.across == Across::Pins;
        pattern.divider = commonest(body.iter().map(|line| line.divider)).flatten();
        pattern.cells = commonest(body.iter().map(|line| line.words.len())).unwrap_or(2);
        for line in body {
            pattern.labels.extend(labels(line));
            pattern.texts.extend(line.cells().map(|c| c.text.clone()));
        }
        pattern
    }

    /// Whether a line has a label like those of the body.
    fn is_labelled(&self, line: &Line) -> bool {
        if self.has_common_rows {
            return line.commons() == 1;
        }
        let is_output = |(_, shape): &(usize, String)| shape == "S";
        let has_outputs = self.labels.iter().any(is_output);
        labels(line).any(|label| self.labels.contains(&label) || (has_outputs && is_output(&label)))
            || (self.across != Across::Pins && line.first().kind.is_common())
    }

    /// `corner` is the first cell of the last heading, once the table has begun.
    fn is_heading(&self, line: &Line, corner: Option<&str>) -> bool {
        let is_again = corner == Some(&line.first().text) && line.words.len() > 1;
        let has_common = line.find(Kind::is_common) > Some(0) && line.words.len() == 2;
        let is_plain = line.count(Kind::is_pin) == 0 && !line.is_prose();
        let is_titled = is_plain && (line.has_title() || (has_common && !self.is_labelled(line)));
        let pin = line.find(Kind::is_pin).unwrap_or(usize::MAX);
        let is_row = match self.has_common_rows {
            true => line.commons() == 1 && line.find(Kind::is_common) < Some(pin),
            false => corner.is_some() && self.is_labelled(line),
        };
        match self.across {
            Across::Commons => heads_commons(line, if is_titled { 1 } else { self.commons }),
            Across::Pins => is_again || (heads_pins(line) && !is_row),
            Across::Nothing => is_again || (is_titled && line.words.len() > 1),
        }
    }

    /// Whether a line below a heading is more of it, and no row of icons.
    fn continues_heading(&self, line: &Line) -> bool {
        let is_label = |cell: &Cell| cell.kind.is_common() || words::is_port(&cell.text);
        let first = line.first();
        let is_pin = first.kind == Kind::Output || (first.text.len() == 1 && !is_label(first));
        let has_labels = line.words.len() > 1 && line.cells().skip(1).all(is_label);
        let is_long = line.has_columns() && 2 * line.words.len() >= self.cells;
        (has_labels || (is_long && self.has_common_rows)) && !is_pin
    }

    /// Whether a line has the form of a row, whatever its words.
    fn has_form(&self, line: &Line) -> bool {
        (line.has_columns() && line.divider == self.divider) || line.words.len() == self.cells
    }

    /// Whether a line that is no row could be taken for one, so many lines after the last.
    fn could_be_row(&self, line: &Line, distance: usize) -> bool {
        let new = Vec::from_iter(line.cells().filter(|cell| !self.texts.contains(&cell.text)));
        let count = |kind: Kind| new.iter().filter(|cell| cell.kind == kind).count();
        let (first, length) = (line.first(), line.words.len());
        let has_label =
            first.kind.is_label() && !self.texts.contains(&first.text) && self.is_labelled(line);
        let is_footer = !line.has_columns() && line.count(|kind| kind == Kind::Number) > 1;
        let is_text = is_footer || regex!(r"[:.{;]\s*$").is_match(&line.text);
        let is_sentence = line.is_prose() && (line.wide_gaps() == 0 || line.divider.is_some());
        let is_like = distance == 1 || (distance < NEAR && length > 2);
        let has_output = count(Kind::Output) > 0 && (distance <= NEAR || line.has_columns());
        let is_suspect = count(Kind::Segment) > 1 || (is_like && !is_text);
        let begins_so = first.kind == Kind::Output && count(Kind::Output) > 0;
        length > 1 && (has_label || begins_so || has_output || (is_suspect && !is_sentence))
    }

    fn roles(&self, lines: &[Line]) -> Vec<Row> {
        let (mut roles, mut corner, mut is_other_table) = (Vec::new(), None, false);
        for line in lines {
            let last = roles.last().copied().unwrap_or(Row::Other);
            let last = if corner.is_some() { last } else { Row::Other };
            let follows = last != Row::Other && !line.is_apart;
            let (is_prose, has_form) = (line.is_prose(), self.has_form(line));
            let is_row = self.is_labelled(line) && !is_prose;
            let label = line.cells().find(|cell| cell.kind.is_label());
            let is_new =
                self.has_common_rows || label.is_some_and(|c| !self.texts.contains(&c.text));
            let has_commons = self.across == Across::Commons && heads_commons(line, 2);
            let may_be_far = corner.is_some() || line.first().kind == Kind::Output;
            is_other_table &= !line.is_apart;

            roles.push(match last {
                _ if self.body.contains(&line.row) && !has_commons => Row::Body,
                _ if self.is_heading(line, corner) => Row::Heading,
                Row::Heading if !is_row && self.continues_heading(line) => Row::Heading,
                _ if is_row && (follows || (last != Row::Other && has_form)) => Row::Near,
                _ if is_row && may_be_far && !is_other_table && is_new => Row::Far,
                _ if follows && has_form && !is_prose && !self.has_common_rows => Row::Near,
                _ => Row::Other,
            });
            match roles[roles.len() - 1] {
                Row::Heading if last != Row::Heading => corner = Some(&line.first().text),
                Row::Other => {
                    is_other_table |= line.has_columns() && line.words.len() != self.cells
                }
                Row::Far => {}
                _ => corner = corner.or(Some("")),
            }
        }

        // What stands right above a row or a heading may belong to it.
        let start = roles.iter().position(|&role| role != Row::Other);
        for (index, pair) in lines.windows(2).enumerate().rev() {
            let (line, is_apart) = (&pair[0], pair[1].is_apart);
            let is_labels =
                (line.is_run() || line.is_lone_common()) && self.across != Across::Nothing;
            let is_first = Some(index) < start && !is_apart;
            roles[index] = match roles[index + 1] {
                _ if roles[index] != Row::Other || line.is_prose() => roles[index],
                Row::Heading if is_labels && !is_apart => Row::Heading,
                Row::Heading | Row::Other => Row::Other,
                _ if self.is_labelled(line) && self.has_form(line) => Row::Near,
                _ if is_first => Row::Heading,
                _ => Row::Other,
            };
        }
        roles
    }
}

pub(super) fn sort(lines: Vec<Line>, reading: &mut Reading) -> (Across, Vec<Block>) {
    let pattern = Pattern::new(&lines);
    let roles = pattern.roles(&lines);
    let last_row = roles.iter().rposition(|&role| role < Row::Heading);
    let (mut blocks, mut block, mut distance) = (Vec::new(), Block::default(), usize::MAX);
    // Headings may stand at the foot of their rows.
    let are_feet = roles.iter().find(|&&role| role != Row::Other) < Some(&Row::Heading)
        && roles.iter().rfind(|&&role| role != Row::Other) == Some(&Row::Heading);
    // So may one that touches them, and not the next heading.
    let is_before_gap = |i: usize| roles.get(i + 1) == Some(&Row::Heading) && lines[i + 1].is_apart;
    let feet = Vec::from_iter((0..lines.len()).map(|i| !lines[i].is_apart && is_before_gap(i)));

    for (index, (mut line, mut role)) in lines.into_iter().zip(roles).enumerate() {
        distance = distance.saturating_add(1 + usize::from(line.is_apart));
        let is_foot = are_feet || feet[index] || last_row.is_some_and(|last| last < index);
        if role == Row::Heading && is_foot && line.is_apart && !are_feet {
            role = Row::Other;
        }
        let has_rows = block.rows.iter().any(|(row, _)| *row < Row::Far);
        let is_whole = has_rows && (!are_feet || !block.headings.is_empty());
        let begins = (role == Row::Heading && !is_foot) || (role < Row::Heading && are_feet);
        if is_whole && begins {
            blocks.push(std::mem::take(&mut block));
        }
        if role != Row::Other {
            distance = 0;
            line.drop_ornaments(pattern.across, role == Row::Heading);
            reading.remarks.extend(line.remark.take());
        }
        match role {
            Row::Other if pattern.could_be_row(&line, distance) => reading.leave_out(line.whole()),
            Row::Other if distance <= NEAR => reading.remarks.push(line.whole()),
            Row::Other => {}
            Row::Heading => block.headings.push(line),
            _ => block.rows.push((role, line)),
        }
    }
    blocks.push(block);
    (pattern.across, blocks)
}
