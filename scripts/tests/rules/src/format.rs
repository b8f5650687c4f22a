// SPDX-License-Identifier: GPL-2.0

//! The rules for `format`: texts at both ends of a line, and a number in the cells between.

use std::{ops::Range, sync::LazyLock};

use regex_lite::Regex;

use crate::{number::Outcome, text, Element, Typesetter};

/// A value of `format`. The default is the empty one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Format {
    before: Vec<char>,
    after: Vec<char>,
    /// The width that zeros fill up to.
    pub(crate) zero_width: usize,
    pub(crate) decimals: Option<usize>,
}

impl Format {
    /// `None` if no line would take it.
    fn parse(written: &[u8]) -> Option<Self> {
        static FORMAT: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r"^((?:[^%]|%%)*)%(\d*)(d|f|\.(\d+)f)((?:[^%]|%%)*)$").unwrap()
        });

        let written = text::trim(written);
        if written.is_empty() {
            return Some(Self::default());
        }

        let written = text::decode(written)?;
        let parts = FORMAT.captures(&written)?;
        let text = |n: usize| text::characters(parts[n].replace("%%", "%").as_bytes());
        let count = |digits: &str| digits.parse().unwrap_or(usize::MAX);

        Some(Self {
            before: text(1)?,
            after: text(5)?,
            zero_width: match parts[2].starts_with('0') {
                true => count(&parts[2]),
                false => 0,
            },
            decimals: match &parts[3] {
                "d" => Some(0),
                _ => parts.get(4).map(|digits| count(digits.as_str())),
            },
        })
    }
}

impl Typesetter<'_> {
    /// What a write to `format` sets. `None` if this line has to refuse it.
    pub fn format(&self, written: &[u8]) -> Option<Format> {
        Format::parse(written).filter(|format| !self.between(format).is_empty())
    }

    /// What a write to `number` does. The reading is of the number's cells alone.
    pub fn formatted(&self, format: &Format, written: &[u8]) -> Outcome {
        let field = self.cells(self.between(format));
        field.in_all_cells(format, written)
    }

    /// The elements of a reading that [`Self::formatted`] has given, with the format's texts.
    pub fn light_formatted(&self, format: &Format, reading: &str) -> Vec<Element> {
        let Range { start, end } = self.between(format);
        let parts = [
            self.cells(0..start).frame(&format.before, 0),
            self.cells(start..end).light(reading),
            self.cells(end..self.digits.len()).frame(&format.after, 0),
        ];
        parts.concat()
    }

    /// The cells that are left when each text has taken as few as it fits in.
    fn between(&self, format: &Format) -> Range<usize> {
        let all = self.digits.len();
        let start = (0..=all).find(|&n| !self.cells(0..n).scrolls(&format.before));
        let end = (0..=all).rfind(|&n| !self.cells(n..all).scrolls(&format.after));

        match (start, end) {
            (Some(start), Some(end)) if start < end => start..end,
            _ => 0..0,
        }
    }

    fn cells(&self, range: Range<usize>) -> Self {
        Self {
            digits: &self.digits[range],
            font: self.font,
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{number::Outcome, shapes, Typesetter};

    #[test]
    fn the_documented_examples() {
        let digits = &shapes::line("8.8.8.8", &mut (0..).map(|n| (n, 0)));
        let font = &shapes::font(false);
        let line = Typesetter { digits, font };

        for (format, written, expected) in [
            ("%.1f", "21", " 21.0"),
            ("%.1f°", "21.449", "21.4°"),
            ("%.1f°", "-10.45", "-10°"),
            ("%04d", "-7", "-007"),
            ("%09.1f", "-7", "-07.0"),
            ("F%d", "1234", "F---"),
            ("%f℃", "x\n-NaN\n", "--°C"),
        ] {
            let format = line.format(format.as_bytes()).unwrap();
            let (Outcome::Shown(reading) | Outcome::TooLarge(reading)) =
                line.formatted(&format, written.as_bytes())
            else {
                panic!("{written} is no number");
            };
            let lit = line.light_formatted(&format, &reading);
            assert_eq!(shapes::read(digits, &lit), expected);
        }
        assert_eq!(line.format("CF%d°C".as_bytes()), None);
    }
}
