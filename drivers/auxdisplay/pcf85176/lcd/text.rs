// SPDX-License-Identifier: GPL-2.0

//! A message, and how its characters fall into cells.

use super::{
    font::Font,
    glass::{Digit, Segments, COLON, DP},
    Error, Result,
};
use crate::heap::{self, List};

/// The longest message. It has to fit in a page when it is read back.
pub(crate) const MAX_BYTES: usize = 4000;

/// Decodes the character that `bytes` starts with, and returns its length too.
#[inline(always)]
fn decode(bytes: &[u8]) -> Option<(char, usize)> {
    match *bytes.first()? {
        byte @ 1..=0x7f => Some((byte.into(), 1)),
        _ => decode_beyond_ascii(bytes),
    }
}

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

/// The element that a punctuation mark lights, or none.
fn mark(character: char) -> Segments {
    match character {
        '.' | ',' => DP,
        ':' => COLON,
        _ => 0,
    }
}

/// A message that [`decode`] can read to its end.
#[derive(Default)]
pub(crate) struct Text(List<u8>);

impl Text {
    /// Checks a message, and returns it without a byte-order mark and a line ending.
    fn trim(input: &[u8]) -> Result<&[u8]> {
        let text = input.strip_prefix("\u{feff}".as_bytes()).unwrap_or(input);
        let text = (text.strip_suffix(b"\r\n"))
            .or_else(|| text.strip_suffix(b"\n"))
            .unwrap_or(text);

        if text.len() > MAX_BYTES {
            return Err(Error::TooLong);
        }

        let mut rest = text;
        while !rest.is_empty() {
            let (_, length) = decode(rest).ok_or(Error::Invalid)?;
            rest = &rest[length..];
        }
        Ok(text)
    }

    /// Takes a new message, and returns whether it differs from the old one.
    pub(crate) fn set(&mut self, input: &[u8]) -> Result<bool> {
        let text = Self::trim(input)?;

        if self.bytes() == text {
            return Ok(false);
        }
        if self.0.len() == text.len() {
            self.0.copy_from_slice(text);
        } else {
            self.0 = heap::copied(text)?;
        }
        Ok(true)
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// Fills one cell, which has the segments `has`, from the text at `position`.
    ///
    /// Returns what it shows, and the position of what is left; `None` at the end of the text.
    fn cell(&self, position: usize, has: Segments, font: &Font) -> Option<(Segments, usize)> {
        let (character, length) = decode(&self.0[position..])?;
        let mut next = position + length;
        let mut lit = match mark(character) & has {
            0 => font.glyph(character),
            element => element,
        };

        while let Some(&byte) = self.0.get(next) {
            match mark(byte.into()) & has & !lit {
                0 => break,
                element => lit |= element,
            }
            next += 1;
        }
        Some((lit, next))
    }

    /// Whether the text needs more cells than there are.
    pub(crate) fn overflows(&self, digits: &[Digit], font: &Font) -> bool {
        // No character is shorter than a byte.
        if self.0.len() <= digits.len() {
            return false;
        }

        let end = digits.iter().try_fold(0, |position, digit| {
            Some(self.cell(position, digit.segments(), font)?.1)
        });

        end.is_some_and(|end| end < self.0.len())
    }

    /// What each digit shows when the first has the character at `start`.
    ///
    /// After its end, the text starts again if it `wraps`, and is blank if not.
    pub(crate) fn layout<'a>(
        &'a self,
        digits: &'a [Digit],
        font: &'a Font,
        start: usize,
        wraps: bool,
    ) -> impl Iterator<Item = Segments> + 'a {
        digits.iter().scan(start, move |position, digit| {
            if wraps && *position == self.0.len() {
                *position = 0;
            }

            let (lit, next) = (self.cell(*position, digit.segments(), font))
                .unwrap_or((font.glyph(' '), *position));
            *position = next;
            Some(lit)
        })
    }

    /// Where a scroll goes from `start`: past one character, and the marks that move with it.
    pub(crate) fn step(&self, digits: &[Digit], font: &Font, start: usize) -> usize {
        let has = digits.iter().fold(0, |has, digit| has | digit.segments());

        match self.cell(start, has, font) {
            Some((_, next)) if next < self.0.len() => next,
            _ => 0,
        }
    }
}
