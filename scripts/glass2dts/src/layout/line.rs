// SPDX-License-Identifier: GPL-2.0

//! A line of text as cells that know where they stand, and what it looks like as a whole.

use super::body::Across;
use super::commonest;
use crate::cell::{Cell, Kind, MAX_CELL_BYTES};
use crate::spelling::{self, Style};
use crate::words::Title;
use std::collections::BTreeSet;
use std::ops::Range;

#[derive(Clone)]
pub(super) struct Word {
    /// The screen columns that it covers, or in a line with a divider, its field.
    pub(super) span: Range<usize>,
    pub(super) cell: Cell,
}

impl Word {
    pub(super) fn in_field(field: usize, cell: Cell) -> Self {
        let span = field..field + 1;
        Self { span, cell }
    }

    /// Whether the next word is no more than one space away.
    pub(super) fn touches(&self, next: &Self) -> bool {
        next.span.start <= self.span.end + 1
    }

    /// Whether this word and the next may be one name. `FAN turns` is a name and a remark.
    pub(super) fn runs_into(&self, next: &Self) -> bool {
        let [one, other] = [&self.cell, &next.cell];
        let is_remark = !one.is_like_remark() && regex!("^[a-z][^A-Z]*$").is_match(&other.text);
        self.touches(next) && one.kind == Kind::Word && other.kind == Kind::Word && !is_remark
    }

    /// Whether they may be one cell, if the columns say so.
    pub(super) fn may_join(&self, next: &Self) -> bool {
        let kinds = [self.cell.kind, next.cell.kind];
        let both = format!("{} {}", self.cell.text, next.cell.text);
        let is_text = kinds.contains(&Kind::Word) && !kinds.contains(&Kind::Segment);
        self.touches(next) && (is_text || Kind::of(&both).is_segment())
    }
}

/// Makes one word of neighbours that belong together, as `LOW` and `BAT` do.
pub(super) fn joined(words: &[Word], belong: impl Fn(&Word, &Word) -> bool) -> Vec<Word> {
    let mut words = words.to_vec();
    words.dedup_by(|next, last| {
        let belongs = last.cell.text.len() <= MAX_CELL_BYTES && belong(last, next);
        if belongs {
            last.span.end = next.span.end;
            last.cell.append(&next.cell);
        }
        belongs
    });
    words
}

#[derive(Clone, Default)]
pub(super) struct Line {
    pub(super) row: usize,
    /// Empty if the line is not one of the file's.
    pub(super) text: String,
    /// What divides the cells, unless spaces do.
    pub(super) divider: Option<char>,
    pub(super) words: Vec<Word>,
    /// The comment at its end.
    pub(super) remark: Option<Cell>,
    /// An empty line comes before it.
    pub(super) is_apart: bool,
}

impl Line {
    pub(super) fn new(row: usize, divider: Option<char>) -> Self {
        let mut line = Self::default();
        (line.row, line.divider) = (row, divider);
        line
    }

    /// Leaves as segments only the names in these styles. With no style, bare letters are too.
    pub(super) fn keep_only(&mut self, styles: &BTreeSet<Style>) {
        let is_own = |style: Style| style == Style::NumberFirst || styles.contains(&style);
        for Word { cell, .. } in &mut self.words {
            let is_foreign = || !spelling::name(&cell.text).is_some_and(|name| is_own(name.style));
            match cell.kind {
                Kind::Lookalike if styles.is_empty() => cell.kind = Kind::Segment,
                Kind::Segment if !styles.is_empty() && is_foreign() => cell.kind = Kind::Lookalike,
                _ => {}
            }
        }
    }

    /// Takes tabs and bars for spaces.
    pub(super) fn respace(&mut self, tab_width: usize, styles: &BTreeSet<Style>) {
        let has_marks = self.divider == Some('|') || self.text.contains('\t');
        if has_marks && self.text.contains(char::is_alphanumeric) {
            self.space(tab_width);
            self.keep_only(styles);
        }
    }

    /// The words, with each run of plain ones as one.
    pub(super) fn phrases(&self) -> Vec<Word> {
        joined(&self.words, |one, next| {
            self.divider.is_none() && one.runs_into(next)
        })
    }

    /// Drops the dash of `5 - 1A` from a list, and words such as `tens` from among a heading's pins.
    pub(super) fn drop_ornaments(&mut self, across: Across, is_heading: bool) {
        let (run, cells) = (self.run(across), Vec::from_iter(self.cells().cloned()));
        let is_entry = cells.get(2).is_some_and(|cell| !cell.kind.is_pin());
        for (index, cell) in cells.iter().enumerate().rev() {
            let is_word = regex!("^[A-Za-z][a-z]{2,}$").is_match(&cell.text) && !cell.is_filler();
            let is_group = is_heading && run.contains(&index) && Title::of(&cell.text).is_none();
            let is_dash = index == 1 && is_entry && cell.kind == Kind::Nothing;
            let is_ornament = match across {
                Across::Pins => is_word && is_group && index > run.start,
                _ => is_dash && across == Across::Nothing,
            };
            if is_ornament && self.divider.is_none() {
                self.words.remove(index);
            }
        }
    }

    /// The words of a heading from its first common or pin to its last.
    pub(super) fn run(&self, across: Across) -> Range<usize> {
        let (cells, has_pins) = (Vec::from_iter(self.cells()), self.count(Kind::is_pin) > 0);
        let shape = commonest(self.cells().filter_map(Cell::shape));
        let is_heading = |cell: &&Cell| match (across, cell.kind.numbered_common()) {
            (Across::Pins, _) if !has_pins => shape.is_some() && cell.shape() == shape,
            (Across::Pins, None) => cell.kind.is_pin() || cell.is_filler(),
            (_, common) => common.is_some(),
        };
        let first = cells.iter().position(is_heading);
        match first.zip(cells.iter().rposition(is_heading)) {
            _ if across == Across::Nothing || cells.is_empty() => cells.len()..cells.len(),
            Some((first, last)) => first..last + 1,
            None => usize::from(self.index(0) == 0)..cells.len(),
        }
    }

    /// How many fields it has, or else words.
    pub(super) fn length(&self) -> usize {
        self.index(self.words.len() - 1) + 1
    }

    pub(super) fn first(&self) -> &Cell {
        &self.words[0].cell
    }

    pub(super) fn has_label(&self) -> bool {
        self.count(Kind::is_label) > 0
    }

    pub(super) fn is_lone_common(&self) -> bool {
        self.words.len() == 1 && self.first().kind.is_common()
    }

    /// The line as one cell, to quote it.
    pub(super) fn whole(&self) -> Cell {
        let mut whole = self.words[0].cell.clone();
        whole.text = Vec::from_iter(self.cells().map(|cell| &*cell.text)).join(" ");
        whole
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = &Cell> + Clone {
        self.words.iter().map(|word| &word.cell)
    }

    pub(super) fn count(&self, is_meant: impl Fn(Kind) -> bool) -> usize {
        self.cells().filter(|cell| is_meant(cell.kind)).count()
    }

    /// The number of a word's field, or else of the word.
    pub(super) fn index(&self, word: usize) -> usize {
        self.divider.map_or(word, |_| self.words[word].span.start)
    }

    pub(super) fn find(&self, is_meant: impl Fn(Kind) -> bool) -> Option<usize> {
        self.cells().position(|cell| is_meant(cell.kind))
    }

    /// How often more than one space divides two words.
    pub(super) fn wide_gaps(&self) -> usize {
        let pairs = self.words.windows(2).filter(|_| self.divider.is_none());
        pairs.filter(|pair| !pair[0].touches(&pair[1])).count()
    }

    /// Whether anything but single spaces divides the cells.
    pub(super) fn has_columns(&self) -> bool {
        self.words.len() > 1 && (self.divider.is_some() || self.wide_gaps() > 0)
    }

    /// How many commons the line names. A `BP0` beside a `COM1` does not count.
    pub(super) fn commons(&self) -> usize {
        super::commons::count(self.cells())
    }

    pub(super) fn has_title(&self) -> bool {
        self.cells().any(|cell| Title::of(&cell.text).is_some())
    }

    /// Whether the line is mostly labels of one shape, as `Port PB0 PB1 PD2` is.
    pub(super) fn is_run(&self) -> bool {
        let is_neutral = |cell: &&Cell| cell.is_filler() || cell.kind.common().is_some();
        let cells = self.cells().filter(|cell| !is_neutral(cell));
        let shapes = cells.clone().filter_map(Cell::shape);
        let shape = commonest(shapes.clone());
        let alike = shapes.filter(|other| Some(other) == shape.as_ref()).count();
        let is_most = 2 * alike > cells.count() && (alike > 1 || self.count(Kind::is_pin) > 0);
        is_most || self.count(|kind| kind == Kind::Output) > 1
    }

    pub(super) fn is_prose(&self) -> bool {
        let words = self.cells().flat_map(|cell| cell.text.split(' '));
        let is_plain = |word: &&str| regex!(r"^[A-Za-z][a-z]+[.,:]?$").is_match(word);
        let is_text = 2 * words.clone().filter(is_plain).count() >= words.clone().count();
        let linking = regex!(r"^(?i:the)$|^(is|are|and|of|to|with|for|from|has|have|not|than)$");
        let is_running_text = match self.divider {
            None => self.wide_gaps() < 2,
            Some(',' | ';') => self.words[0].cell.text.split(' ').count() > 2,
            Some(_) => self.words.len() == 1,
        };
        let is_sentence = is_text && words.clone().any(|word| linking.is_match(word));
        let is_footnote = regex!(r"^\s*([⁰¹²³⁴-⁹†‡]|\[\^|\(\d\) [A-Z][a-z])").is_match(&self.text);
        is_footnote || (is_running_text && is_sentence && self.count(Kind::is_segment) < 3)
    }
}
