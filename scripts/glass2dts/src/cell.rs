// SPDX-License-Identifier: GPL-2.0

//! A cell of the file: its text, its place, and what it looks like.

use crate::spelling;
use crate::words::{self, Common};
use anyhow::{anyhow, Error};
use std::fmt::Display;

/// Titles and notes may be longer than this, but no cell of the table.
pub(crate) const MAX_CELL_BYTES: usize = 200;

/// So much of a cell is quoted in a message.
const QUOTED_CHARS: usize = 40;

/// What a cell looks like, taken alone.
#[derive(Clone, Copy, Debug, PartialEq)]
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
    /// `A`, `DP`
    Letter,
    /// Anything else.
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
        } else if spelling::is_like_segment(text) {
            Self::Segment
        } else if let Some(common) = Common::named(text) {
            Self::Common(common)
        } else if words::output(text).is_some() {
            Self::Output
        } else if spelling::unnumbered(text).is_some_and(|(digit, _)| digit.is_empty()) {
            Self::Letter
        } else {
            Self::Word
        }
    }

    pub(crate) fn is_pin(self) -> bool {
        matches!(self, Self::Number | Self::Output)
    }

    pub(crate) fn is_segment(self) -> bool {
        matches!(self, Self::Segment | Self::Letter)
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
#[derive(Clone, Debug)]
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
        let (text, kind) = recognise(tidy(field));
        (!text.is_empty()).then_some(Self {
            row,
            column,
            kind,
            text,
            flaw: None,
            doubt: None,
            given: None,
        })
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

    /// `cause` continues a sentence that begins with the cell's text.
    pub(crate) fn error(&self, cause: impl Display) -> Error {
        let mut text: String = self.text.chars().take(QUOTED_CHARS).collect();
        if text.len() < self.text.len() {
            text += "...";
        }
        anyhow!("{}: {text:?} {cause}", self.place())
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
    let pairs = Vec::from_iter("АВСЕНКМОРасео".chars().zip("ABCEHKMOPaceo".chars()));
    let latin = |c: char| {
        pairs
            .iter()
            .find(|pair| pair.0 == c)
            .map_or(c, |pair| pair.1)
    };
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
    text = regex!(r"(?i) ?(<br ?/?>|&nbsp;) ?")
        .replace_all(&text, " ")
        .into();
    text = regex!(r"\*\*([^*]+)\*\*|`([^`]+)`")
        .replace_all(&text, "$1$2")
        .into();
    text = regex!(r"\\([_*#.+-])").replace_all(&text, "$1").into();

    let wrapped = regex!(r#"^(?:=?"(.*)"|['‘“](.+)['’”]|\*(\w[^*]*)\*|_+([^\W_].*?)_+)$"#);
    wrapped.replace(text.trim(), "$1$2$3$4").trim().into()
}
