// SPDX-License-Identifier: GPL-2.0

//! The values that users write to attributes, and read from them.

use super::settings::{
    Align,
    BlinkMode,
    ScrollMode,
    WriteBank, //
};
use crate::lcd::{
    controller::{
        Bank,
        Bias,
        Blink,
        Chips,
        Mode, //
    },
    require,
    Error,
    Result, //
};

/// sysfs cuts a longer write down to a page, and a page is at least this long.
pub(super) const PAGE: usize = 4096;

/// Returns a value without the white space around it, if it is printable ASCII, has not been cut,
/// and fits in a page when it is read back with a newline.
pub(crate) fn trim(input: &[u8]) -> Result<&[u8]> {
    let value = input.trim_ascii();
    let printable = |byte: &u8| matches!(byte, b' '..=b'~' | b'\t');

    require(input.len() < PAGE && value.len() + 1 < PAGE && value.iter().all(printable))?;
    Ok(value)
}

/// Parses a whole number, written in decimal.
pub(crate) fn number(input: &[u8]) -> Result<u32> {
    let text = core::str::from_utf8(trim(input)?).map_err(|_| Error::Invalid)?;

    text.parse().map_err(|_| Error::Invalid)
}

/// Takes what `kstrtobool()` does in the newest kernels, and so the same on every kernel.
pub(crate) fn boolean(input: &[u8]) -> Result<bool> {
    let word = trim(input)?;

    match [0, 1].map(|index| word.get(index).map_or(0, u8::to_ascii_lowercase)) {
        [b'1' | b'y' | b't' | b'e', _] | [b'o', b'n'] => Ok(true),
        [b'0' | b'n' | b'f' | b'd', _] | [b'o', b'f'] => Ok(false),
        _ => Err(Error::Invalid),
    }
}

/// Each value of a setting, with its name and any other spellings.
type Words<T> = &'static [(T, &'static [&'static str])];

/// A setting whose values are a list of words.
pub(crate) trait Word: Copy + PartialEq + 'static {
    const WORDS: Words<Self>;

    /// Whether a display with these chips can have this value.
    fn is_available(self, _chips: &Chips) -> bool {
        true
    }

    fn name(self) -> &'static str {
        let word = Self::WORDS.iter().find(|(value, _)| *value == self);

        word.map_or("", |(_, spellings)| spellings[0])
    }

    fn parse(input: &[u8]) -> Result<Self> {
        let given = trim(input)?;
        let matches = |spelling: &&str| given.eq_ignore_ascii_case(spelling.as_bytes());
        let word = Self::WORDS
            .iter()
            .find(|(_, spellings)| spellings.iter().any(matches));

        word.map(|&(value, _)| value).ok_or(Error::Invalid)
    }
}

impl Word for Mode {
    const WORDS: Words<Self> = &[
        (Self::Static, &["static", "1"]),
        (Self::Mux2, &["1:2", "2"]),
        (Self::Mux3, &["1:3", "3"]),
        (Self::Mux4, &["1:4", "4"]),
        (Self::Mux8, &["1:8", "8"]),
    ];

    fn is_available(self, chips: &Chips) -> bool {
        chips.part().modes.contains(&self)
    }
}

impl Word for Bias {
    const WORDS: Words<Self> = &[
        (Self::Third, &["1/3"]),
        (Self::Half, &["1/2"]),
        (Self::Quarter, &["1/4"]),
    ];

    fn is_available(self, chips: &Chips) -> bool {
        chips.part().biases.contains(&self)
    }
}

impl Word for Blink {
    const WORDS: Words<Self> = &[
        (Self::Off, &["off", "0"]),
        (Self::Fast, &["fast", "1"]),
        (Self::Medium, &["medium", "2"]),
        (Self::Slow, &["slow", "3"]),
    ];
}

impl Word for BlinkMode {
    const WORDS: Words<Self> = &[
        (Self::Normal, &["normal"]),
        (Self::Alternate, &["alternate"]),
    ];
}

impl Word for Bank {
    const WORDS: Words<Self> = &[(Self::Zero, &["0"]), (Self::One, &["1"])];
}

impl Word for WriteBank {
    const WORDS: Words<Self> = &[
        (Self::Shown, &["shown"]),
        (Self::Fixed(Bank::Zero), &["0"]),
        (Self::Fixed(Bank::One), &["1"]),
    ];
}

impl Word for Align {
    const WORDS: Words<Self> = &[(Self::Left, &["left"]), (Self::Right, &["right"])];
}

impl Word for ScrollMode {
    const WORDS: Words<Self> = &[
        (Self::Wrap, &["wrap"]),
        (Self::Rewind, &["rewind"]),
        (Self::Once, &["once"]),
    ];
}
