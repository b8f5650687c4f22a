// SPDX-License-Identifier: GPL-2.0

//! A cell of the file: its text, its place, and what it looks like.

use crate::spelling;
use crate::words::{self, Common};
use anyhow::{anyhow, Error};
use std::fmt::Display;

/// Titles and notes may be longer than this, but no cell of the table.
pub(crate) const MAX_CELL_BYTES: usize = 200;

/// So much of a cell is quoted in a message.
const QUOTED_CHARS: usize = 100;

/// What a cell looks like, taken alone.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Kind {
    /// `-`, `NC`
    Nothing,
    /// `COM1`
    Common(Common),
    /// `7`
    Number,
    /// `S7`
    Output,
    /// `1A`, `DP2`
    Segment,
    /// `A`, `DP`, or a segment in another style than the table's digits.
    Lookalike,
    /// Anything else.
    #[default]
    Word,
}

impl Kind {
    pub(crate) fn of(text: &str) -> Self {
        if text.len() > MAX_CELL_BYTES {
            Self::Word
        } else if words::is_nothing(text) {
            Self::Nothing
        } else if words::number(text).is_some() {
            Self::Number
        } else if spelling::name(text).is_some() {
            Self::Segment
        } else if let Some(common) = Common::named(text) {
            Self::Common(common)
        } else if words::output(text).is_some() {
            Self::Output
        } else if spelling::unnumbered(text).is_some_and(|(digit, _)| digit.is_empty()) {
            Self::Lookalike
        } else {
            Self::Word
        }
    }

    pub(crate) fn is_pin(self) -> bool {
        matches!(self, Self::Number | Self::Output)
    }

    pub(crate) fn is_segment(self) -> bool {
        self == Self::Segment
    }

    pub(crate) fn is_common(self) -> bool {
        self.common().is_some()
    }

    pub(crate) fn is_label(self) -> bool {
        self.is_pin() || self.is_common()
    }

    pub(crate) fn common(self) -> Option<Common> {
        match self {
            Self::Common(common) => Some(common),
            _ => None,
        }
    }

    /// The number of a common that has one.
    pub(crate) fn numbered_common(self) -> Option<usize> {
        self.common()?.0
    }
}

/// A cell that is not empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cell {
    /// From 0.
    pub(crate) row: usize,
    /// From 0.
    pub(crate) column: usize,
    /// Trimmed, with single spaces inside.
    pub(crate) text: String,
    pub(crate) kind: Kind,
    /// Why the cell cannot be part of a table, as the rest of a sentence.
    pub(crate) flaw: Option<String>,
    /// Why its column is only a guess, likewise.
    pub(crate) doubt: Option<&'static str>,
    /// The meaning that an option gives it.
    pub(crate) given: Option<String>,
}

impl Cell {
    /// Makes a cell of a field, unless that is empty.
    pub(crate) fn new(row: usize, column: usize, field: &str) -> Option<Self> {
        let mut cell = Self::default();
        (cell.row, cell.column, (cell.text, cell.kind)) = (row, column, recognise(tidy(field)));
        (!cell.text.is_empty()).then_some(cell)
    }

    /// Adds the text of the next cell.
    pub(crate) fn append(&mut self, next: &Self) {
        self.text.extend([" ", &next.text]);
        self.kind = Kind::of(&self.text);
    }

    /// Whether the cell says "nothing", or is only punctuation.
    pub(crate) fn is_filler(&self) -> bool {
        self.kind == Kind::Nothing || self.text.chars().all(|c| ".·:+*¦!".contains(c))
    }

    pub(crate) fn is_like_remark(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Lookalike) && self.text.contains(char::is_lowercase)
    }

    /// The number of a pin or an output.
    pub(crate) fn pin(&self) -> Option<usize> {
        words::number(&self.text).or_else(|| Some(words::output(&self.text)?.1))
    }

    /// What labels of one sort have in common, as `PB0` and `PD12` do. They all have a number.
    pub(crate) fn shape(&self) -> Option<String> {
        match self.kind {
            Kind::Number => Some("9".into()),
            Kind::Output => Some("S".into()),
            Kind::Common(_) => Some("COM".into()),
            _ if !self.text.contains(|c: char| c.is_ascii_digit()) => None,
            _ => {
                let shape = regex!(r"[A-Za-z]+").replace_all(&self.text, "a");
                Some(regex!(r"\d+").replace_all(&shape, "9").into())
            }
        }
    }

    /// Whether a common is named as the glass would (`COM1`), and not only as the chip would (`BP0`).
    pub(crate) fn says_com(&self) -> bool {
        self.text.to_ascii_lowercase().contains("com")
    }

    fn column_letters(&self) -> String {
        let mut letters = String::new();
        let mut rest = self.column + 1;
        while rest > 0 {
            letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
            rest = (rest - 1) / 26;
        }
        letters
    }

    /// The row and column, as a spreadsheet names them.
    pub(crate) fn place(&self) -> String {
        format!("row {}, column {}", self.row + 1, self.column_letters())
    }

    /// The place as `--cell` takes it, such as `@B6`.
    pub(crate) fn address(&self) -> String {
        format!("@{}{}", self.column_letters(), self.row + 1)
    }

    /// The option that gives this cell a meaning, ready for a shell.
    pub(crate) fn option(&self, meaning: impl Display) -> String {
        match regex!(r"^\w[\w.-]*$").is_match(&self.text) {
            true => format!("--cell {}={meaning}", self.text),
            false => self.option_by_place(meaning),
        }
    }

    /// Like [`Cell::option`], for a cell whose text is in other cells too.
    pub(crate) fn option_by_place(&self, meaning: impl Display) -> String {
        format!("--cell {}={meaning}", self.address())
    }

    /// The options that confirm one meaning, and that give another.
    pub(crate) fn either(&self, one: &str, other: &str) -> String {
        let (one, other) = (self.option(one), self.option(other));
        format!("say so with {one}, or else {other}")
    }

    pub(crate) fn quoted(&self) -> String {
        match self.text.char_indices().nth(QUOTED_CHARS) {
            Some((end, _)) => format!("{:?}", format!("{}...", &self.text[..end])),
            None => format!("{:?}", self.text),
        }
    }

    /// `cause` continues a sentence that begins with the cell's text.
    pub(crate) fn error(&self, cause: impl Display) -> Error {
        anyhow!("{}: {} {cause}", self.place(), self.quoted())
    }

    /// Like [`Cell::error`], for something that does not stop the conversion.
    pub(crate) fn warning(&self, cause: impl Display) -> String {
        format!("warning: {}", self.error(cause))
    }
}

/// Gives a text its kind, and sees a segment, a common or an output through brackets, a closing
/// colon, and Cyrillic letters that look like Latin ones. Other names stay as they are.
fn recognise(text: String) -> (String, Kind) {
    let kind = Kind::of(&text);
    if kind != Kind::Word || text.chars().all(|c| c.is_ascii_alphanumeric()) {
        return (text, kind);
    }
    let pairs = || "АВСЕНКМОРасео".chars().zip("ABCEHKMOPaceo".chars());
    let latin = |c: char| pairs().find(|pair| pair.0 == c).map_or(c, |pair| pair.1);
    let inner = text.trim_start_matches(['[', '(', '{']);
    let inner = inner.trim_end_matches([']', ')', '}', ':', ',', ';']);
    let plain = String::from_iter(inner.trim().chars().map(latin));
    match Kind::of(&plain) {
        kind @ (Kind::Segment | Kind::Output | Kind::Common(_)) => (plain, kind),
        _ => (text, kind),
    }
}

/// Removes what comes along with text from a spreadsheet, a web page or source code.
fn tidy(field: &str) -> String {
    let mut text = field.split_whitespace().collect::<Vec<_>>().join(" ");
    if text.len() > 2 * MAX_CELL_BYTES || text.chars().all(char::is_alphanumeric) {
        return text;
    }
    let tags = regex!(r"(?i)<(?:b|i|u|em|strong|code|su[bp]|span)\b[^>]*>([^<]*)</\w+>");
    text = tags.replace_all(&text, "$1").into();
    let breaks = regex!(r"(?i) ?(<br ?/?>|&nbsp;) ?");
    text = breaks.replace_all(&text, " ").into();
    let bold = regex!(r"\*\*([^*]+)\*\*|`([^`]+)`");
    text = bold.replace_all(&text, "$1$2").into();
    text = regex!(r"\\([_*#.+-])").replace_all(&text, "$1").into();

    let wrapped = regex!(r#"^(?:=?"(.*)"|['‘“](.+)['’”]|'([^']+)|\*(\w[^*]*)\*|_+([^\W_].*?)_+)$"#);
    wrapped.replace(text.trim(), "$1$2$3$4$5").trim().into()
}
