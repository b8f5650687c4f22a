// SPDX-License-Identifier: GPL-2.0

//! A message, and how its characters fall into cells.

pub(crate) mod font;
pub(crate) mod number;

use super::{
    glass::{
        Digit,
        Segments,
        COLON,
        DP,
        MINUS, //
    },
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

    let mut rest = text;
    while let Some(byte) = rest.first() {
        let length = match byte {
            1..=0x7f => 1,
            _ => decode_beyond_ascii(rest).ok_or(Error::Invalid)?.1,
        };

        rest = &rest[length..];
    }
    Ok(text)
}

/// Decodes the character that `bytes` starts with, and returns its length too.
fn decode_beyond_ascii(bytes: &[u8]) -> Option<(char, usize)> {
    let length = match *bytes.first()? {
        0 => return None,
        // The degree sign of Latin-1. No UTF-8 character starts with this byte.
        0xb0 => return Some(('°', 1)),
        byte => byte.leading_ones() as usize,
    };
    let character = core::str::from_utf8(bytes.get(..length)?).ok()?;

    Some((character.chars().next()?, length))
}

/// Decodes what the rest of a checked message starts with, and returns its length too.
///
/// U+2103 and U+2109, the degrees Celsius and Fahrenheit, come in two steps: their first two bytes
/// give the degree sign, and their last gives the letter.
fn decode(bytes: &[u8]) -> Option<(char, usize)> {
    match *bytes {
        [byte @ ..=0x7f, ..] => Some((byte.into(), 1)),
        [0xe2, 0x84, 0x83 | 0x89, ..] => Some(('°', 2)),
        [0x83, ..] => Some(('C', 1)),
        [0x89, ..] => Some(('F', 1)),
        [] => None,
        _ => decode_beyond_ascii(bytes),
    }
}

/// The segment that a punctuation mark lights, or none.
fn mark(character: char) -> Segments {
    match character {
        '.' | ',' => DP,
        ':' => COLON,
        _ => 0,
    }
}

/// Deals a message that has passed [`check`] out to cells, from left to right.
pub(crate) struct Cursor<'a> {
    text: &'a [u8],
    rest: &'a [u8],
    /// Blanks that are still to come before `rest`.
    blanks: usize,
    /// After its end the text starts again. Otherwise blanks follow.
    wraps: bool,
}

impl<'a> Cursor<'a> {
    /// Starts a text that stands still, after some blanks.
    pub(crate) fn padded(text: &'a [u8], blanks: usize) -> Self {
        Self {
            text,
            rest: text,
            blanks,
            wraps: false,
        }
    }

    /// Starts a text that scrolls, at 0 or at a position that [`step`] has returned.
    pub(crate) fn scrolled(text: &'a [u8], position: usize) -> Self {
        Self {
            text,
            rest: &text[position..],
            blanks: 0,
            wraps: true,
        }
    }

    fn character(&mut self) -> char {
        if self.blanks > 0 {
            self.blanks -= 1;
            return ' ';
        }
        if self.rest.is_empty() && self.wraps {
            self.rest = self.text;
        }

        let (character, length) = decode(self.rest).unwrap_or((' ', 0));
        self.rest = &self.rest[length..];
        character
    }

    /// Takes what goes into a cell with the segments `has`: a character, and the marks around it.
    ///
    /// There is no character if a mark has the cell to itself.
    fn take(&mut self, has: Segments) -> (Option<char>, Segments) {
        let mut character = self.character();
        let mut marks = 0;

        if has & MINUS != 0 && matches!(character, '-' | '\u{2212}') {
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
            self.rest = rest;
        }
        ((alone == 0).then_some(character), marks)
    }

    /// Returns what the next cell shows.
    pub(crate) fn cell(&mut self, digit: &Digit, font: &Font) -> Segments {
        let (character, marks) = self.take(digit.segments());

        marks | character.map_or(0, |character| font.glyph(character, digit))
    }
}

/// Whether the cells have room for a text, after some blanks.
pub(crate) fn fits(text: &[u8], blanks: usize, digits: &[Digit]) -> bool {
    // Nothing takes more cells than it has bytes.
    if blanks + text.len() <= digits.len() {
        return true;
    }

    // A mark can only join the last of the blanks.
    let skipped = blanks.saturating_sub(1);
    let mut cursor = Cursor::padded(text, blanks - skipped);

    for digit in digits.iter().skip(skipped) {
        cursor.take(digit.segments());
    }
    cursor.rest.is_empty()
}

/// The most blanks after which a text still fits.
///
/// Fewer need not fit too, because the marks then meet other cells.
pub(crate) fn most_blanks(text: &[u8], digits: &[Digit]) -> usize {
    (1..=digits.len())
        .rfind(|&blanks| fits(text, blanks, digits))
        .unwrap_or(0)
}

/// Where a scroll goes from `position`: past one character, and the marks that move with it.
pub(crate) fn step(text: &[u8], position: usize, digits: &[Digit]) -> usize {
    // A minus leaves with its character only if it has been sharing the first cell with it.
    let first = digits.first().map_or(0, Digit::segments);
    let has = digits
        .iter()
        .fold(first, |has, digit| has | (digit.segments() & !MINUS));
    let mut cursor = Cursor::padded(&text[position..], 0);

    cursor.take(has);
    match cursor.rest.len() {
        0 => 0,
        left => text.len() - left,
    }
}
