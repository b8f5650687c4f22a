// SPDX-License-Identifier: GPL-2.0

//! The rules for `number`, in exact arithmetic on integers.

use std::sync::LazyLock;

use num_bigint::{BigInt, BigUint};
use regex_lite::Regex;

use crate::{text, Digit, Element, Format, Typesetter};

const SPACE: [char; 6] = [' ', '\t', '\n', '\x0b', '\x0c', '\r'];

/// What a write to `number` does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// `EINVAL`, and no change.
    Invalid,
    /// It clears the line.
    Empty,
    /// `ERANGE`, and this reading of dashes; see [`crate::shapes`].
    TooLarge(String),
    /// It shows this reading, which is dashes for `nan`.
    Shown(String),
}

/// `mantissa` times ten to the power of `exponent`.
struct Decimal {
    is_negative: bool,
    mantissa: BigUint,
    exponent: i64,
}

/// An exponent beyond `limit` acts as `limit` does.
fn parse(text: &str, limit: i64) -> Option<Decimal> {
    static DECIMAL: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"^([-+]?)(\d*)(?:[.,](\d*))?(?:[eE]([-+]?\d+))?$").unwrap());
    static THOUSANDS: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"^[-+]?(\d{1,3}),\d{3}$").unwrap());

    let text = text.replace('−', "-");
    if (THOUSANDS.captures(&text)).is_some_and(|parts| parts[1].parse() != Ok(0)) {
        return None;
    }

    let parts = DECIMAL.captures(&text)?;
    let part = |n| parts.get(n).map_or("", |part| part.as_str());
    let exponent: BigInt = part(4).parse().unwrap_or_default();
    let exponent = i64::try_from(exponent.clamp((-limit).into(), limit.into())).unwrap();

    Some(Decimal {
        is_negative: part(1) == "-",
        mantissa: [part(2), part(3)].concat().parse().ok()?,
        exponent: exponent - part(3).len() as i64,
    })
}

impl Decimal {
    /// Its size, as a whole number of the last of so many decimals. A half goes up.
    fn scaled(&self, decimals: usize) -> BigUint {
        let shift = self.exponent + decimals as i64;
        let power = BigUint::from(10u8).pow(shift.unsigned_abs() as u32);

        match shift {
            0.. => &self.mantissa * power,
            _ => (&self.mantissa * 2u8 + &power) / (power * 2u8),
        }
    }
}

/// The line of a write to `number` that counts, as it reads back. Blank lines after it are just
/// white space around it.
pub fn last_line(written: &[u8]) -> &[u8] {
    let lines = written.split_inclusive(|&byte| byte == b'\n');
    let mut filled = lines.filter(|line| !line.iter().all(|&byte| SPACE.contains(&byte.into())));
    text::without_ending(filled.next_back().unwrap_or_default())
}

impl Typesetter<'_> {
    /// What a write to `number` does to this line, if it has no format.
    pub fn number(&self, written: &[u8]) -> Outcome {
        self.in_all_cells(&Format::default(), written)
    }

    /// The reading of a line that shows dashes.
    pub fn dashes(&self) -> String {
        let dash = |digit: &Digit| digit.dash().map_or(' ', |_| '-');
        self.digits.iter().map(dash).collect()
    }

    /// Lays a number out with the decimals and zeros of a format, but not its texts.
    pub(crate) fn in_all_cells(&self, format: &Format, written: &[u8]) -> Outcome {
        let line = std::str::from_utf8(last_line(written));
        let Some(text) = line.ok().filter(|line| line.len() <= 64) else {
            return Outcome::Invalid;
        };
        let text = text.trim_matches(SPACE);
        let cells = self.digits.len();
        let Some(value) = parse(text, cells as i64 + 130) else {
            let word = text.strip_prefix(['+', '-', '−']).unwrap_or(text);

            return match &*word.to_ascii_lowercase() {
                _ if text.is_empty() => Outcome::Empty,
                "nan" => Outcome::Shown(self.dashes()),
                "inf" | "infinity" => Outcome::TooLarge(self.dashes()),
                _ => Outcome::Invalid,
            };
        };

        let wanted = format.decimals.unwrap_or(-value.exponent.min(0) as usize);
        let fitting = (0..cells).filter(|&n| self.reading(&value, n, 0).is_some());
        let (enough, fewer): (Vec<_>, Vec<_>) = fitting.partition(|&n| n >= wanted);
        let Some(&decimals) = enough.first().or(fewer.last()) else {
            return Outcome::TooLarge(self.dashes());
        };

        // No reading has more characters than the cells, a sign and a point.
        let mut widths = (0..=format.zero_width.min(cells + 2)).rev();
        let reading = widths.find_map(|width| self.reading(&value, decimals, width));
        Outcome::Shown(reading.unwrap())
    }

    /// The reading of a value with so many decimals, and with zeros up to a width in which the
    /// sign and the point count, if that fits.
    fn reading(&self, value: &Decimal, decimals: usize, width: usize) -> Option<String> {
        let scaled = value.scaled(decimals);
        let has_sign = value.is_negative && scaled != BigUint::ZERO;
        let width = width.saturating_sub(usize::from(has_sign) + usize::from(decimals > 0));
        let numerals = format!("{scaled:0width$}", width = width.max(decimals + 1));
        let first = self.digits.len().checked_sub(numerals.len())?;
        let mut cells = vec![String::from(" "); first];

        for (numeral, digit) in numerals.chars().zip(&self.digits[first..]) {
            self.numeral(digit, numeral)?;
            cells.push(numeral.into());
        }
        if decimals > 0 {
            let units = cells.len() - 1 - decimals;
            self.digits[units]
                .has("dp")
                .then(|| cells[units].push('.'))?;
        }
        if has_sign {
            if let Some(cell) = (0..=first).rev().find(|&n| self.digits[n].has("minus")) {
                cells[cell].insert(0, '−');
            } else {
                self.digits[..first].last()?.dash()?;
                cells[first - 1] = "-".into();
            }
        }
        Some(cells.concat())
    }

    /// The elements of a reading that [`Self::number`] has given, in this line's font.
    pub fn light(&self, reading: &str) -> Vec<Element> {
        let (mut lit, mut cell) = (Vec::new(), 0);

        for character in reading.chars() {
            let digit = &self.digits[cell - usize::from(character == '.')];
            let names = match character {
                '−' => vec!["minus"],
                '.' => vec!["dp"],
                ' ' => vec![],
                '-' => digit.dash().unwrap(),
                numeral => self.numeral(digit, numeral).unwrap(),
            };

            lit.extend(digit.elements(&names));
            cell += usize::from(!"−.".contains(character));
        }
        lit
    }
}
