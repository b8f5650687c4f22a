// SPDX-License-Identifier: GPL-2.0

//! The values that users write to attributes, and read from them.

use super::{
    command::{
        Bank,
        Bias,
        Blink,
        BlinkMode,
        Mode, //
    },
    Error,
    Result, //
};

/// Returns a value without the white space around it, if it is printable ASCII.
pub(crate) fn trim(input: &[u8]) -> Result<&[u8]> {
    /// sysfs cuts a longer write down to a page, and a page is at least this long.
    const PAGE: usize = 4096;

    let value = input.trim_ascii();
    let printable = |byte: &u8| matches!(byte, b' '..=b'~' | b'\t');

    match input.len() < PAGE && value.iter().all(printable) {
        true => Ok(value),
        false => Err(Error::Invalid),
    }
}

/// Parses a whole number, written in decimal.
pub(crate) fn number(input: &[u8]) -> Result<u32> {
    let text = core::str::from_utf8(trim(input)?).map_err(|_| Error::Invalid)?;

    text.parse().map_err(|_| Error::Invalid)
}

/// Finds a word in `names`, by name or else by its number, counted from `first_number`.
fn position(input: &[u8], names: &[&str], first_number: Option<u8>) -> Result<usize> {
    let word = trim(input)?;
    let numbered = match (word, first_number) {
        ([digit], Some(first)) => digit.checked_sub(b'0' + first).map(usize::from),
        _ => None,
    };

    (names
        .iter()
        .position(|name| word.eq_ignore_ascii_case(name.as_bytes())))
    .or(numbered.filter(|&index| index < names.len()))
    .ok_or(Error::Invalid)
}

/// A setting whose values are a list of words.
pub(crate) trait Word: Copy + PartialEq + 'static {
    const VALUES: &'static [Self];
    /// In the same order.
    const NAMES: &'static [&'static str];
    /// The number of the first value, if the values may be given by number too.
    const FIRST_NUMBER: Option<u8> = None;

    fn name(self) -> &'static str {
        let index = Self::VALUES.iter().position(|&value| value == self);

        index.map_or("", |index| Self::NAMES[index])
    }

    fn parse(input: &[u8]) -> Result<Self> {
        position(input, Self::NAMES, Self::FIRST_NUMBER).map(|index| Self::VALUES[index])
    }
}

impl Word for Mode {
    const VALUES: &'static [Self] = &[Self::Static, Self::Mux2, Self::Mux3, Self::Mux4];
    const NAMES: &'static [&'static str] = &["static", "1:2", "1:3", "1:4"];
    const FIRST_NUMBER: Option<u8> = Some(1);
}

impl Word for Bias {
    const VALUES: &'static [Self] = &[Self::Third, Self::Half];
    const NAMES: &'static [&'static str] = &["1/3", "1/2"];
}

impl Word for Blink {
    const VALUES: &'static [Self] = &[Self::Off, Self::Fast, Self::Medium, Self::Slow];
    const NAMES: &'static [&'static str] = &["off", "fast", "medium", "slow"];
    const FIRST_NUMBER: Option<u8> = Some(0);
}

impl Word for BlinkMode {
    const VALUES: &'static [Self] = &[Self::Normal, Self::Alternate];
    const NAMES: &'static [&'static str] = &["normal", "alternate"];
}

impl Word for Bank {
    const VALUES: &'static [Self] = &Self::BOTH;
    const NAMES: &'static [&'static str] = &["0", "1"];
}
