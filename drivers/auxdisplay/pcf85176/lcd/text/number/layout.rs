// SPDX-License-Identifier: GPL-2.0

//! Finds the cells for a number's digits, its point and its sign.

use super::{
    whole_digits,
    Number,
    Rounded, //
};
use crate::lcd::{
    glass::{
        Digit,
        Segments,
        DP,
        MINUS, //
    }, //
    text::{
        font::Font,
        format::Format, //
    },
};

/// The middle bar of a cell, if it has one that can be lit alone.
pub(crate) fn dash(digit: &Digit, font: &Font) -> Option<Segments> {
    Some(font.kind().middle_bar() & digit.segments()).filter(|&bar| bar != 0 && digit.can_draw(bar))
}

/// The cell and the segments for the sign of a number whose first digit is the last of `digits`.
fn sign(digits: &[Digit], font: &Font) -> Option<(usize, Segments)> {
    if let Some(cell) = digits.iter().rposition(|digit| digit.has(MINUS)) {
        return Some((cell, MINUS));
    }

    let before = digits.len().checked_sub(2)?;
    Some((before, dash(&digits[before], font)?))
}

/// A number that fits a line. It ends in the last cell.
pub(crate) struct Layout<'a> {
    digits: &'a [Digit],
    font: &'a Font,
    value: Rounded<'a>,
    /// The cell of the first digit.
    first: usize,
    /// The cell of the units. Its point is lit unless it is the last.
    units: usize,
    /// The cell of the sign, and the segments that show it.
    sign: Option<(usize, Segments)>,
}

impl<'a> Layout<'a> {
    /// Keeps the decimals that are wanted if that fits, else adds the fewest, else drops the fewest.
    pub(crate) fn best(
        number: &'a Number<'a>,
        format: &Format<'_>,
        digits: &'a [Digit],
        font: &'a Font,
    ) -> Option<Self> {
        // Rounding never takes a whole digit away.
        let too_many = (digits.len() + 1).saturating_sub(whole_digits(number.highest));
        let wanted = format.decimals.unwrap_or(number.decimals()).min(too_many);
        let mut layout = (wanted..too_many)
            .chain((0..wanted).rev())
            .find_map(|decimals| Self::with_decimals(number, decimals, digits, font))?;

        layout.add_zeros(format.zero_width);
        Some(layout)
    }

    /// Puts zeros in front up to a width, as far as they can be drawn and leave the sign a place.
    fn add_zeros(&mut self, width: usize) {
        let marks = usize::from(self.sign.is_some()) + usize::from(self.has_point());
        let leftmost = (self.digits.len() + marks).saturating_sub(width);

        for first in (leftmost..self.first).rev() {
            if self.numeral(first).is_none() {
                break;
            }

            let sign = self
                .sign
                .and_then(|_| sign(&self.digits[..=first], self.font));
            if sign.is_some() == self.sign.is_some() {
                (self.first, self.sign) = (first, sign);
            }
        }
    }

    fn has_point(&self) -> bool {
        self.units + 1 < self.digits.len()
    }

    /// There must be fewer `decimals` than cells.
    fn with_decimals(
        number: &'a Number<'a>,
        decimals: usize,
        digits: &'a [Digit],
        font: &'a Font,
    ) -> Option<Self> {
        let units = digits.len() - 1 - decimals;

        if decimals > 0 && !digits[units].has(DP) {
            return None;
        }

        let value = number.rounded(decimals);
        let first = (units + 1).checked_sub(whole_digits(value.highest))?;
        let sign = if value.is_negative() {
            Some(sign(&digits[..=first], font)?)
        } else {
            None
        };
        let layout = Self {
            digits,
            font,
            value,
            first,
            units,
            sign,
        };

        (first..digits.len())
            .all(|cell| layout.numeral(cell).is_some())
            .then_some(layout)
    }

    /// The numeral in a cell from the first digit's on, if that cell can draw it.
    #[inline(always)]
    fn numeral(&self, cell: usize) -> Option<Segments> {
        let numeral = self.value.digit(self.units as i32 - cell as i32);

        self.font.numeral(numeral, &self.digits[cell])
    }

    /// All that a cell shows.
    pub(crate) fn cell(&self, cell: usize) -> Segments {
        let mut lit = match self.sign {
            Some((place, sign)) if place == cell => sign,
            _ => 0,
        };

        if cell >= self.first {
            lit |= self.numeral(cell).unwrap_or(0);
        }
        if cell == self.units && self.has_point() {
            lit |= DP;
        }
        lit
    }
}
