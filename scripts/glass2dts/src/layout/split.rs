// SPDX-License-Identifier: GPL-2.0

//! Divides each line into cells: at tabs, bars, semicolons or commas, or else at spaces.

use super::commonest;
use super::line::{joined, Line, Word};
use crate::cell::{Cell, Kind};
use regex_lite::Captures;
use unicode_width::UnicodeWidthStr;

pub(super) const DIVIDERS: [char; 4] = ['\t', '|', ';', ','];

/// A bracket that is never closed takes no more of its line than this.
const MAX_PHRASE_BYTES: usize = 60;

pub(super) fn lines(text: &str) -> Vec<Line> {
    let mut lines = Vec::new();
    let mut is_apart = false;
    for (row, text) in text.lines().enumerate() {
        let (mut line, (text, remark)) = (Line::default(), without_remark(text));
        (line.row, line.text, line.is_apart) = (row, text, is_apart);
        line.remark = Cell::new(row, 0, remark);
        line.divide();
        is_apart = line.text.is_empty() || (is_apart && line.words.is_empty());
        lines.extend((!line.words.is_empty()).then_some(line));
    }

    // A line with no segments gives no sign of whether a comma or a bar is part of a cell.
    let most = lines.iter().map(|line| line.count(Kind::is_segment)).max();
    let is_body = |l: &&Line| l.words.len() > 1 && Some(2 * l.count(Kind::is_segment)) >= most;
    let body = lines.iter().filter(is_body);
    let usual = commonest(body.clone().map(|line| line.divider)).flatten();
    let spaced = body.filter(|line| line.divider.is_none());
    let ornaments = String::from_iter(spaced.flat_map(|line| line.text.matches(DIVIDERS)));
    let ornaments = DIVIDERS.map(|mark| ornaments.contains(mark).then_some(mark));
    for line in lines.iter_mut().filter(|line| line.divider != usual) {
        match usual {
            Some(mark @ (',' | ';')) if line.text.contains(mark) => line.divide_at(mark),
            None if ornaments.contains(&line.divider) => line.space(8),
            _ => {}
        }
    }
    lines.retain(|line| !line.words.is_empty());
    lines
}

/// Cuts off a comment, unless that is the only label of its row.
fn without_remark(text: &str) -> (String, &str) {
    let mark = regex!(
        r"\S[\s,;|]*[\s,;|](//+ ?|/\* ?|# |<-+ |← )|\S\s\s+(-- |; |\()[A-Za-z][a-z ]{3}|\w [^;]*\s(; )[^;]*$"
    );
    let found = mark.captures(text);
    let Some(mark) = found.and_then(|found| found.iter().skip(1).flatten().next()) else {
        return (text.into(), "");
    };
    let (head, tail) = (&text[..mark.start()], &text[mark.end()..]);
    let remark = tail.trim_end_matches([' ', '\t', '|', ',', ';', ')', '*', '/']);
    let is_label = |text: &str| Kind::of(text).is_label();
    let has_label = head.split([' ', '\t', '|', ',', ';']).any(is_label);
    let is_cell = regex!(r"^\W|[\t|]|\)\s").is_match(remark)
        || regex!(r"(?i)\b(pin|pad|seg|segment|com|common) *$").is_match(head)
        || (mark.as_str() == "; " && head.contains(';'));
    match (is_cell, !has_label && is_label(remark)) {
        (true, _) => (text.into(), ""),
        (_, true) => (format!("{head}{}{remark}", " ".repeat(mark.len())), ""),
        _ => (head.into(), remark),
    }
}

/// Whether a field is several cells with spaces between them.
fn is_crowded(field: &Cell, fields: usize, divider: char) -> bool {
    let words = field.text.contains(' ').then(|| words(0, &field.text));
    let kinds = Vec::from_iter(words.iter().flatten().map(|word| word.cell.kind));
    let is_known = |kind: &&Kind| !matches!(kind, Kind::Word | Kind::Nothing);
    let are_known = kinds.iter().filter(is_known).count() * 3 >= kinds.len() * 2;
    match kinds[..] {
        [one, Kind::Segment] if one.is_label() => divider == ',',
        [Kind::Output, Kind::Output] => field.kind == Kind::Word,
        [_, _, _, ..] => are_known && (field.kind == Kind::Word || fields <= 2),
        _ => false,
    }
}

impl Line {
    /// Takes the first divider that leaves one cell in each field.
    fn divide(&mut self) {
        let mut dividers = DIVIDERS;
        if self.text.matches(',').count() > self.text.matches(';').count() {
            dividers.swap(2, 3);
        }
        let is_array = regex!(r"^[^,]*[\[{].*,.*[\]}][\s,;]*\S*$").is_match(&self.text);
        for divider in dividers {
            let has_gap = self.text.split(divider).any(|f| f.trim().contains("  "));
            if !self.text.contains(divider) || has_gap || (is_array && ",;".contains(divider)) {
                continue;
            }
            self.divide_at(divider);
            let fields = self.words.len();
            if !self.cells().any(|cell| is_crowded(cell, fields, divider)) {
                return;
            }
        }
        self.space(8);
    }

    fn divide_at(&mut self, divider: char) {
        let text = &self.text;
        let fields = match text.contains('"') {
            false => csv::StringRecord::from_iter(text.split(divider)),
            true => {
                let mut format = csv::ReaderBuilder::new();
                let format = format.delimiter(divider as u8).has_headers(false);
                let record = format.from_reader(text.as_bytes()).into_records().next();
                record.and_then(Result::ok).unwrap_or_default()
            }
        };
        // The bar of a frame divides nothing, but that after an empty corner does.
        let is_framed = text.starts_with('|') || regex!(r"^\s*\|.*\|\s*$").is_match(text);
        let margin = usize::from(divider == '|' && is_framed);
        let word = |(column, field): (usize, &str)| {
            let cell = Cell::new(self.row, column, field)?;
            Some(Word::in_field(column - margin, cell))
        };
        self.words = fields.iter().enumerate().filter_map(word).collect();
        self.divider = Some(divider);

        let is_open = |last: &&mut Word| {
            let last_field = fields.get(last.cell.column).unwrap_or_default();
            text.matches('"').count() % 2 == 1 && text.ends_with(&format!("\"{last_field}"))
        };
        if let Some(last) = self.words.last_mut().filter(is_open) {
            last.cell.flaw = Some("runs over several rows; is a quote not closed?".into());
        }
    }

    /// Divides the line at its spaces, with tabs of this width.
    pub(super) fn space(&mut self, tab_width: usize) {
        let (mut spaced, mut width) = (String::new(), 0);
        for piece in self.text.split('\t') {
            let gap = tab_width - (width + piece.width()) % tab_width;
            spaced += &(piece.to_string() + &" ".repeat(gap));
            width += piece.width() + gap;
        }
        // The 1. of a numbered list is a pin, and not the point of digit 1.
        let spaced = regex!(r"^( *\d+)\. ").replace(&spaced, "$1: ");
        self.words = words(self.row, &without_punctuation(&spaced));
        self.divider = None;
    }
}

/// Puts spaces for the punctuation of lists and arrays, which divides cells as spaces do.
fn without_punctuation(text: &str) -> String {
    let blank = |found: &Captures<'_>| match found.get(1).map(|string| string.as_str()) {
        Some("\"\"" | "''") => "--".into(),
        Some(string) => string.into(),
        None => " ".repeat(found[0].width()),
    };
    let of_lists = regex!(r" -+\|\b|\b\|-+ |[|{}\u00a0\u3000]|[,;] |/\*|\*/| (?:=|[-=]+>) ");
    let text = of_lists.replace_all(text, blank);
    match regex!(r#"["'] *[,\])]|[\[(] *["']|["'] +["']"#).is_match(&text) {
        true => regex!(r#"("[^"]*"|'[^']*')|[\[\](),:]"#)
            .replace_all(&text, blank)
            .into(),
        false => text.into(),
    }
}

/// The words of a text, with those of `COM 1`, `Pin No.`, `not used` and `P1 (colon)` joined.
pub(super) fn words(row: usize, text: &str) -> Vec<Word> {
    let mut all: Vec<Word> = Vec::new();
    let (mut byte, mut start) = (0, 0);
    for found in regex!(r#""\S[^"]*"|'\S[^']*'|\S+"#).find_iter(text) {
        start += text[byte..found.start()].width();
        byte = found.start();
        let word = found.as_str();
        let label = word.strip_suffix(':');
        let label = label.filter(|label| all.len() < 2 && !label.is_empty());
        let span = start..start + word.width();
        let cell = Cell::new(row, all.len(), label.unwrap_or(word));
        all.extend(cell.map(|cell| Word { span, cell }));
    }

    let label = regex!(r"(?i)^((com|common|bp|backplane) [0-8a-d]|(pin|seg|segment|digit) \d+)$");
    let phrase = regex!(
        r"(?i)^((pin|pad|seg) (no\.?|nr\.?|#|number)|not (used|connected)|(leading|half) \w+|digit \d+ ([a-g]|dp|seg(ment)?( \w\w?)?)|decimal point( \d+)?|\d(st|nd|rd|th) \w\w?|.* \(.*[^)]|.* \(.*\)|[^)]*\([^)]* \S+)$"
    );
    joined(&all, |last, word| {
        let both = format!("{} {}", last.cell.text, word.cell.text);
        let is_closed = last.cell.text.ends_with(')') || both.len() > MAX_PHRASE_BYTES;
        // "Pin 5" is one label, but "Pin 1 2 3" is a heading and three.
        let next = all.get(word.cell.column + 1);
        let is_label = next.is_none_or(|n| n.cell.kind != word.cell.kind) && label.is_match(&both);
        last.touches(word) && !is_closed && (is_label || phrase.is_match(&both))
    })
}
