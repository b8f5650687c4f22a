// SPDX-License-Identifier: GPL-2.0

//! A message, and how its characters fall into cells.

pub(crate) mod font;
pub(crate) mod format;
pub(crate) mod number;
mod unicode;

use super::{
    glass::{
        Digit,
        Segments,
        COLON,
        DP,
        MINUS, //
    },
    require,
    Error,
    Result, //
};
use font::Font;

/// The longest message. It has to fit in a page when it is read back.
pub(crate) const MAX_BYTES: usize = 4000;

/// Drops one LF or CRLF.
pub(crate) fn without_line_ending(input: &[u8]) -> &[u8] {
    match input {
        [text @ .., b'\r', b'\n'] | [text @ .., b'\n'] | text => text,
    }
}

/// Checks a message, and returns it without a byte-order mark and a line ending.
pub(crate) fn check(input: &[u8]) -> Result<&[u8]> {
    let text = without_line_ending(input.strip_prefix("\u{feff}".as_bytes()).unwrap_or(input));

    if text.len() > MAX_BYTES {
        return Err(Error::TooLong);
    }
    require(unicode::is_valid(text)).map(|()| text)
}

/// The segment that a punctuation mark lights, or none.
fn mark(character: char) -> Segments {
    match character {
        '.' | ',' => DP,
        ':' => COLON,
        _ => 0,
    }
}

/// Deals a text that has passed [`check`] out to cells, from left to right.
///
/// What it does for each cell is inlined, which `make bench` needs for the cost of a write.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    rest: &'a [u8],
    /// Blanks that are still to come before `rest`.
    blanks: usize,
    /// What follows the end, again and again. If it is empty, blanks do.
    again: &'a [u8],
    /// A percent sign is written twice.
    is_format: bool,
}

impl<'a> Cursor<'a> {
    /// Starts a text at 0, or at a position that [`step`] has returned.
    pub(crate) fn new(text: &'a [u8], position: usize) -> Self {
        Self {
            rest: unicode::without_accents(&text[position..]),
            blanks: 0,
            again: &[],
            is_format: false,
        }
    }

    /// Starts a text after some blanks.
    pub(crate) fn padded(text: &'a [u8], blanks: usize) -> Self {
        Self {
            blanks,
            ..Self::new(text, 0)
        }
    }

    /// Starts a text that goes round and round.
    pub(crate) fn wrapping(text: &'a [u8], position: usize) -> Self {
        Self {
            again: unicode::without_accents(text),
            ..Self::new(text, position)
        }
    }

    #[inline(always)]
    fn character(&mut self) -> char {
        if self.blanks > 0 {
            self.blanks -= 1;
            return ' ';
        }

        let text = if self.rest.is_empty() {
            self.again
        } else {
            self.rest
        };
        let (character, rest) = match unicode::split_first(text) {
            Some(('%', [b'%', rest @ ..])) if self.is_format => ('%', rest),
            other => other.unwrap_or((' ', &[])),
        };

        self.rest = unicode::without_accents(rest);
        character
    }

    /// Takes what goes into a cell with the segments `has`: a character, and the marks around it.
    ///
    /// There is no character if a mark has the cell to itself.
    #[inline(always)]
    fn take(&mut self, has: Segments) -> (Option<char>, Segments) {
        let mut character = self.character();
        let mut marks = 0;

        if has & MINUS != 0 && character == '-' {
            marks = MINUS;
            character = self.character();
        }

        let alone = mark(character) & has;
        marks |= alone;

        while let (0, [byte, rest @ ..]) = (self.blanks, self.rest) {
            match mark((*byte).into()) & has & !marks {
                0 => break,
                segment => marks |= segment,
            }
            self.rest = unicode::without_accents(rest);
        }
        ((alone == 0).then_some(character), marks)
    }

    /// Returns what the next cell shows.
    #[inline(always)]
    pub(crate) fn cell(&mut self, digit: &Digit, font: &Font) -> Segments {
        // The usual case: a numeral that neither a mark nor an accent follows.
        if let (0, [byte @ b'0'..=b'9', rest @ ..]) = (self.blanks, self.rest) {
            if rest.first().is_none_or(u8::is_ascii_digit) {
                self.rest = rest;
                return font.glyph((*byte).into(), digit);
            }
        }

        let (character, marks) = self.take(digit.segments());

        marks | character.map_or(0, |character| font.glyph(character, digit))
    }

    /// Whether the cells have room for all that is left.
    pub(crate) fn fits(mut self, digits: &[Digit]) -> bool {
        // Nothing takes more cells than it has bytes.
        if self.blanks + self.rest.len() <= digits.len() {
            return true;
        }

        // A mark can only join the last of the blanks.
        let skipped = self.blanks.saturating_sub(1);

        self.blanks -= skipped;
        for digit in digits.iter().skip(skipped) {
            self.take(digit.segments());
        }
        self.rest.is_empty()
    }
}

/// The most blanks after which a text still fits.
///
/// Fewer need not fit too, because the marks then meet other cells.
pub(crate) fn most_blanks(text: &[u8], digits: &[Digit]) -> usize {
    (1..=digits.len())
        .rfind(|&blanks| Cursor::padded(text, blanks).fits(digits))
        .unwrap_or(0)
}

/// Where a scroll goes from `position`: past one character, and the marks that move with it.
pub(crate) fn step(text: &[u8], position: usize, digits: &[Digit]) -> usize {
    // A minus leaves with its character only if it has been sharing the first cell with it.
    let first = digits.first().map_or(0, Digit::segments);
    let has = digits
        .iter()
        .fold(first, |has, digit| has | (digit.segments() & !MINUS));
    let mut cursor = Cursor::new(text, position);

    cursor.take(has);
    match cursor.rest.len() {
        0 => 0,
        left => text.len() - left,
    }
}
