// SPDX-License-Identifier: GPL-2.0

//! A reading: how it is parsed, rounded and placed on the digits of a line.
//!
//! The arithmetic works on the decimal digits as they were written. A digit's *place* is its power
//! of ten: 0 for the units, and -1 for the first decimal. No step loops over an exponent.

mod layout;

pub(crate) use layout::{
    dash,
    Layout, //
};

use crate::lcd::{
    require,
    Error,
    Result, //
};

/// The longest reading, with the white space around it but without a line ending.
const MAX_BYTES: usize = 64;

/// Larger exponents are cut down to this. It already moves every digit off the longest line.
const MAX_EXPONENT: i32 = 1_000_000;

/// What is written to `number`.
pub(crate) enum Reading<'a> {
    Number(Number<'a>),
    /// `nan`: there is none.
    None,
    /// `inf`, which fits no glass.
    Infinite,
}

/// A decimal number, as it was written.
pub(crate) struct Number<'a> {
    is_negative: bool,
    /// The ASCII digits before the point.
    whole: &'a [u8],
    /// Those after it.
    fraction: &'a [u8],
    /// The place of the first of all those.
    first_place: i32,
    /// The highest place whose digit is not 0, unless the value is zero.
    highest: Option<i32>,
}

/// Splits off a sign, and says whether it is a minus.
fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        // The second is U+2212 MINUS SIGN.
        [b'-', rest @ ..] | [0xe2, 0x88, 0x92, rest @ ..] => (true, rest),
        [b'+', rest @ ..] | rest => (false, rest),
    }
}

/// Splits off as many digits as there are.
pub(super) fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count())
}

/// Parses what follows the `e`.
fn parse_exponent(text: &[u8]) -> Result<i32> {
    let (is_negative, text) = split_sign(text);
    let (digits @ [_, ..], []) = split_digits(text) else {
        return Err(Error::Invalid);
    };
    let size = digits.iter().fold(0, |size, digit| {
        MAX_EXPONENT.min(10 * size + i32::from(digit - b'0'))
    });

    Ok(if is_negative { -size } else { size })
}

/// How many digits stand before the point, if the `highest` place is given: one at least.
fn whole_digits(highest: Option<i32>) -> usize {
    1 + highest.map_or(0, |place| place.max(0) as usize)
}

/// As C's `isspace()`.
fn is_space(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// Drops the white space from both ends.
fn trim(text: &[u8]) -> &[u8] {
    let start = text.iter().position(|byte| !is_space(byte));
    let end = text.iter().rposition(|byte| !is_space(byte));

    start
        .zip(end)
        .map_or(&[], |(start, end)| &text[start..=end])
}

/// The last line that is not blank, without its line ending.
///
/// A buffered writer sends a value that was refused again, in front of the next.
pub(crate) fn last_line(input: &[u8]) -> Option<&[u8]> {
    let mut lines = input.split_inclusive(|&byte| byte == b'\n');

    lines
        .rfind(|line| !line.iter().all(is_space))
        .map(super::without_line_ending)
}

impl<'a> Reading<'a> {
    /// Parses one line.
    pub(crate) fn parse(line: &'a [u8]) -> Result<Self> {
        require(line.len() <= MAX_BYTES)?;

        let (is_negative, text) = split_sign(trim(line));
        let is = |word: &[u8]| text.eq_ignore_ascii_case(word);

        match Number::parse(is_negative, text) {
            Err(_) if is(b"nan") => Ok(Self::None),
            Err(_) if is(b"inf") || is(b"infinity") => Ok(Self::Infinite),
            number => number.map(Self::Number),
        }
    }
}

impl<'a> Number<'a> {
    /// Parses what follows the sign.
    fn parse(is_negative: bool, text: &'a [u8]) -> Result<Self> {
        let (whole, after_whole) = split_digits(text);
        let (fraction, rest) = match after_whole {
            [b'.' | b',', rest @ ..] => split_digits(rest),
            rest => (&[][..], rest),
        };
        let exponent = match rest {
            [] => 0,
            [b'e' | b'E', rest @ ..] => parse_exponent(rest)?,
            _ => return Err(Error::Invalid),
        };
        // In `1,234` the comma may as well separate the thousands.
        let is_ambiguous = matches!(after_whole, [b',', _, _, _])
            && fraction.len() == 3
            && whole.len() <= 3
            && whole.iter().any(|&digit| digit != b'0');

        if is_ambiguous || (whole.is_empty() && fraction.is_empty()) {
            return Err(Error::Invalid);
        }

        let first_place = exponent + whole.len() as i32 - 1;
        let zeros = whole.iter().chain(fraction).position(|&byte| byte != b'0');

        Ok(Self {
            is_negative,
            whole,
            fraction,
            first_place,
            highest: zeros.map(|zeros| first_place - zeros as i32),
        })
    }

    /// How many decimals it was written with: 2 for `1.50`, 5 for `1e-05`, and none for `1.5e3`.
    fn decimals(&self) -> usize {
        let count = self.whole.len() + self.fraction.len();

        usize::try_from(count as i32 - 1 - self.first_place).unwrap_or(0)
    }

    /// The digit at any place.
    fn digit(&self, place: i32) -> u8 {
        let digit = usize::try_from(self.first_place - place)
            .ok()
            .and_then(|index| match index.checked_sub(self.whole.len()) {
                None => self.whole.get(index),
                Some(index) => self.fraction.get(index),
            });

        digit.map_or(0, |digit| digit - b'0')
    }

    /// Rounds to so many decimals, a half away from zero.
    fn rounded(&self, decimals: usize) -> Rounded<'_> {
        let last = -(decimals as i32);
        // A carry passes only nines, so it stops within the written digits or just before them.
        let raised = match self.digit(last - 1) {
            5.. => (last..).find(|&place| self.digit(place) != 9),
            _ => None,
        };

        Rounded {
            number: self,
            raised,
            highest: self.highest.filter(|&place| place >= last).max(raised),
        }
    }
}

/// A number that has been rounded.
struct Rounded<'a> {
    number: &'a Number<'a>,
    /// If it was rounded up, the place whose digit grew by one. The digits after it became zeros.
    raised: Option<i32>,
    /// The highest place whose digit is not 0, unless the value is zero.
    highest: Option<i32>,
}

impl Rounded<'_> {
    /// The digit at a place that was kept.
    fn digit(&self, place: i32) -> u8 {
        match self.raised {
            Some(raised) if place < raised => 0,
            Some(raised) if place == raised => self.number.digit(place) + 1,
            _ => self.number.digit(place),
        }
    }

    /// Zero has no sign.
    fn is_negative(&self) -> bool {
        self.number.is_negative && self.highest.is_some()
    }
}
