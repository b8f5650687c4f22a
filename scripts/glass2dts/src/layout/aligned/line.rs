// SPDX-License-Identifier: GPL-2.0

//! A line of text as words that know where they stand, and what part it plays in a table.

use crate::cell::{Cell, Kind};
use crate::layout::header;
use regex_lite::Captures;
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

/// A bracket that is never closed takes no more of its line than this.
const MAX_PHRASE_BYTES: usize = 60;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Alignment {
    Left,
    Center,
    Right,
}

#[derive(Clone)]
pub(super) struct Word {
    /// The screen columns that it covers.
    pub(super) span: Range<usize>,
    pub(super) cell: Cell,
}

impl Word {
    /// Makes one cell of this word and the next, as of `LOW` and `BAT`.
    pub(super) fn join(&mut self, next: &Self) {
        self.span.end = next.span.end;
        self.cell.text = format!("{} {}", self.cell.text, next.cell.text);
        self.cell.kind = Kind::of(&self.cell.text);
    }

    /// Whether the next word is no more than one space away.
    pub(super) fn touches(&self, next: &Self) -> bool {
        next.span.start <= self.span.end + 1
    }

    /// Its left end, its right end, and its middle rounded both ways. Words that are in line with
    /// each other have one of these in common.
    pub(super) fn edges(&self) -> [(Alignment, usize); 4] {
        let Range { start, end } = self.span;
        [
            (Alignment::Left, start),
            (Alignment::Right, end),
            (Alignment::Center, start + end),
            (Alignment::Center, start + end + 1),
        ]
    }

    pub(super) fn overlaps(&self, span: &Range<usize>) -> bool {
        self.span.start < span.end && span.start < self.span.end
    }
}

#[derive(Clone)]
pub(super) struct Line {
    pub(super) words: Vec<Word>,
}

/// Puts spaces for the punctuation of lists and arrays, which divides cells as spaces do.
fn without_punctuation(text: &str) -> String {
    let blank = |found: &Captures<'_>| match found.get(1).map(|string| string.as_str()) {
        Some("\"\"" | "''") => "--".into(),
        Some(string) => string.into(),
        None => " ".repeat(found[0].width()),
    };
    let of_lists =
        regex!(r" -+\|\b|\b\|-+ |[|{}\u00a0\u3000]|[,;] |^\s*[;%']+ |/\*|\*/|//| (?:=|[-=]+>) ");
    let text = of_lists.replace_all(text, blank);
    match regex!(r#"["'] *[,\])]|[\[(] *["']|["'] +["']"#).is_match(&text) {
        true => regex!(r#"("[^"]*"|'[^']*')|[\[\](),:]"#)
            .replace_all(&text, blank)
            .into(),
        false => text.into(),
    }
}

impl Line {
    pub(super) fn new(row: usize, text: &str, tab_width: usize) -> Self {
        let mut spaced = String::new();
        let mut width = 0;
        for piece in text.split('\t') {
            width += piece.width();
            let gap = tab_width - width % tab_width;
            spaced += &(piece.to_string() + &" ".repeat(gap));
            width += gap;
        }
        // The 1. of a numbered list is a pin, and not the point of digit 1.
        let spaced = regex!(r"^( *\d+)\.( +\S+ *)$").replace(&spaced, "$1:$2");
        let spaced = without_punctuation(&spaced);

        let mut words: Vec<Word> = Vec::new();
        let (mut byte, mut start) = (0, 0);
        for found in regex!(r#""\S[^"]*"|'\S[^']*'|\S+"#).find_iter(&spaced) {
            start += spaced[byte..found.start()].width();
            byte = found.start();
            let text = found.as_str();
            let label = text.strip_suffix(':');
            let label = label.filter(|l| words.len() < 2 && !l.is_empty());
            let span = start..start + text.width();
            let cell = Cell::new(row, words.len(), label.unwrap_or(text));
            words.extend(cell.map(|cell| Word { span, cell }));
        }
        Self { words }.with_phrases()
    }

    /// Joins the words of `COM 1`, `Pin No.`, `not used` and `P1 (colon)`.
    fn with_phrases(self) -> Self {
        let label =
            regex!(r"(?i)^((com|common|bp|backplane) [0-4a-d]|(pin|seg|segment|digit) \d+)$");
        let phrase = regex!(
            r"(?i)^((pin|pad|seg) (no\.?|nr\.?|#|number)|not (used|connected)|(leading|half) \w+|digit \d+ ([a-g]|dp)|.* \(.*[^)]|.* \(.*\)|[^)]*\([^)]* \S+)$"
        );
        let mut words: Vec<Word> = Vec::new();
        for (index, word) in self.words.iter().enumerate() {
            let next = self.words.get(index + 1);
            let belongs = |last: &&mut Word| {
                let both = format!("{} {}", last.cell.text, word.cell.text);
                // "Pin 5" is one label, but "Pin 1 2 3" is a heading and three.
                let is_label = label.is_match(&both)
                    && next.is_none_or(|next| next.cell.kind != word.cell.kind);
                let is_closed = last.cell.text.ends_with(')') || both.len() > MAX_PHRASE_BYTES;
                last.touches(word) && (is_label || (phrase.is_match(&both) && !is_closed))
            };
            match words.last_mut().filter(belongs) {
                Some(last) => last.join(word),
                None => words.push(word.clone()),
            }
        }
        Self { words }
    }

    /// Joins the words of some kinds that only one space divides.
    pub(super) fn join_neighbours(&mut self, may_join: impl Fn(Kind) -> bool) {
        self.words.dedup_by(|next, last| {
            let belongs =
                last.touches(next) && may_join(last.cell.kind) && may_join(next.cell.kind);
            if belongs {
                last.join(next);
            }
            belongs
        });
    }

    pub(super) fn has_wide_gaps(&self) -> bool {
        self.words.windows(2).any(|pair| !pair[0].touches(&pair[1]))
    }

    pub(super) fn row(&self) -> usize {
        self.words[0].cell.row
    }

    /// How many commons the line names. A `BP0` beside a `COM1` does not count.
    pub(super) fn commons(&self) -> usize {
        header::numbered_commons(self.words.iter().map(|word| &word.cell)).len()
    }

    pub(super) fn kinds(&self) -> impl Iterator<Item = Kind> + '_ {
        self.words.iter().map(|word| word.cell.kind)
    }

    pub(super) fn has_segment(&self) -> bool {
        self.kinds().any(Kind::is_segment)
    }

    /// Whether the line could be a row: it names a pin or a common, and is no sentence.
    pub(super) fn is_like_row(&self) -> bool {
        let segments = self.kinds().filter(|kind| kind.is_segment()).count();
        // A port may come before the pin, but "REV 2" is no row.
        let is_port = self.words[0]
            .cell
            .text
            .contains(|c: char| c.is_ascii_digit());
        let reach = if is_port || segments > 0 { 3 } else { 1 };
        let has_label = self.kinds().take(reach).any(Kind::is_pin)
            || self.kinds().any(|kind| kind.common().is_some());
        let is_mostly_segments = segments >= 2 && 2 * segments >= self.words.len();
        (has_label || is_mostly_segments) && !self.is_prose()
    }

    pub(super) fn is_prose(&self) -> bool {
        let count = |pattern: &regex_lite::Regex| {
            let words = self.words.iter();
            words.filter(|w| pattern.is_match(&w.cell.text)).count()
        };
        let plain = count(regex!(r"^[A-Za-z][a-z]+[.,]?$"));
        let linking = count(regex!(
            r"^(?i:the)$|^(is|are|and|of|to|with|for|from|has|have)$"
        ));
        let first = self.words[0].cell.kind;
        let has_label = first.is_pin() || first.common().is_some();
        2 * plain >= self.words.len() && (linking > 0 || (plain > 5 && !has_label))
    }
}
