// SPDX-License-Identifier: GPL-2.0

//! How a number is shown: `[text]%[0][width][.decimals]f[text]`, much as for `printf()`.

use super::{
    font::Font,
    number::{
        self,
        split_digits,
        Layout,
        Reading, //
    },
    Cursor, //
};
use crate::lcd::{
    glass::{
        Digit,
        Segments, //
    },
    require,
    Error,
    Result, //
};
use core::ops::Range;

/// The default is the empty format, which shows a number as it was written.
#[derive(Clone, Copy, Default)]
pub(crate) struct Format<'a> {
    before: &'a [u8],
    after: &'a [u8],
    /// Zeros fill up to this width, in which the sign and the point count.
    pub(super) zero_width: usize,
    pub(super) decimals: Option<usize>,
}

/// Splits at the first percent sign that is not written twice.
fn split_at_conversion(text: &[u8]) -> (&[u8], &[u8]) {
    let mut rest = text;

    while let [b'%', b'%', more @ ..] | [..=b'$' | b'&'.., more @ ..] = rest {
        rest = more;
    }
    text.split_at(text.len() - rest.len())
}

fn count(digits: &[u8]) -> usize {
    digits.iter().fold(0usize, |count, digit| {
        count
            .saturating_mul(10)
            .saturating_add((digit - b'0').into())
    })
}

impl<'a> Format<'a> {
    /// Parses a text that has passed [`super::check`].
    pub(crate) fn parse(text: &'a [u8]) -> Result<Self> {
        let (before, conversion) = split_at_conversion(text);
        let Some(conversion) = conversion.get(1..) else {
            return require(text.is_empty()).map(|()| Self::default());
        };
        let (width, rest) = split_digits(conversion);
        let (decimals, after) = match rest {
            [b'd', after @ ..] => (Some(0), after),
            [b'f', after @ ..] => (None, after),
            [b'.', rest @ ..] => match split_digits(rest) {
                (digits @ [_, ..], [b'f', after @ ..]) => (Some(count(digits)), after),
                _ => return Err(Error::Invalid),
            },
            _ => return Err(Error::Invalid),
        };

        require(split_at_conversion(after).1.is_empty())?;
        Ok(Self {
            before,
            after,
            zero_width: if width.starts_with(b"0") {
                count(width)
            } else {
                0
            },
            decimals,
        })
    }

    fn texts(&self) -> [Cursor<'a>; 2] {
        [self.before, self.after].map(|text| Cursor {
            is_format: true,
            ..Cursor::new(text, 0)
        })
    }

    /// The cells for the number when each text has as few as it fits in, if any are left.
    pub(crate) fn field(&self, digits: &[Digit]) -> Option<Range<usize>> {
        let [before, after] = self.texts();
        let start = (0..digits.len()).find(|&cell| before.fits(&digits[..cell]))?;
        let end = (start + 1..digits.len() + 1).rfind(|&cell| after.fits(&digits[cell..]))?;

        Some(start..end)
    }

    /// Lays a reading out. Returns whether it fits, and what the cells show, from left to right.
    pub(crate) fn typeset(
        self,
        reading: &'a Reading<'a>,
        digits: &'a [Digit],
        font: &'a Font,
    ) -> (bool, impl FnMut(usize, &Digit) -> Segments + 'a) {
        // Another mode can leave the example glass too short for the texts.
        let field = self.field(digits);
        let layout = match (reading, field.clone()) {
            (Reading::Number(number), Some(field)) => {
                Layout::best(number, &self, &digits[field], font)
            }
            _ => None,
        };
        let (field, [mut before, mut after]) = (field.unwrap_or(0..digits.len()), self.texts());
        let fits = layout.is_some() || matches!(reading, Reading::None);

        (fits, move |cell, digit| match &layout {
            _ if cell < field.start => before.cell(digit, font),
            _ if cell >= field.end => after.cell(digit, font),
            Some(layout) => layout.cell(cell - field.start),
            None => number::dash(digit, font).unwrap_or(0),
        })
    }
}
