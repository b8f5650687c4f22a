// SPDX-License-Identifier: GPL-2.0

//! The values that users write to attributes, and read from them.

use super::{
    command::{Bank, Bias, Blink, BlinkMode, Mode},
    scene::WriteBank,
    Error, Result,
};
use core::{fmt, ops::RangeInclusive};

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

/// Parses a decimal number.
pub(crate) fn number(input: &[u8]) -> Result<u32> {
    let text = core::str::from_utf8(trim(input)?).map_err(|_| Error::Invalid)?;

    text.parse().map_err(|_| Error::Invalid)
}

/// A setting whose values are a list of words.
pub(crate) trait Word: Copy + PartialEq + 'static {
    /// Each value with its name.
    const NAMES: &'static [(Self, &'static str)];
    /// The number of the first value, if the values may be given by number too.
    const FIRST_NUMBER: Option<u8> = None;

    fn name(self) -> &'static str {
        let entry = Self::NAMES.iter().find(|(value, _)| *value == self);

        entry.map_or("", |(_, name)| name)
    }

    fn parse(input: &[u8]) -> Result<Self> {
        let word = trim(input)?;

        (Self::NAMES.iter().zip(0..))
            .find(|((_, name), i)| {
                word.eq_ignore_ascii_case(name.as_bytes())
                    || Self::FIRST_NUMBER.is_some_and(|first| word == [b'0' + first + i])
            })
            .map(|((value, _), _)| *value)
            .ok_or(Error::Invalid)
    }
}

impl Word for Mode {
    const NAMES: &'static [(Self, &'static str)] = &[
        (Self::Static, "static"),
        (Self::Mux2, "1:2"),
        (Self::Mux3, "1:3"),
        (Self::Mux4, "1:4"),
    ];
    const FIRST_NUMBER: Option<u8> = Some(1);
}

impl Word for Bias {
    const NAMES: &'static [(Self, &'static str)] = &[(Self::Third, "1/3"), (Self::Half, "1/2")];
}

impl Word for Blink {
    const NAMES: &'static [(Self, &'static str)] = &[
        (Self::Off, "off"),
        (Self::Fast, "fast"),
        (Self::Medium, "medium"),
        (Self::Slow, "slow"),
    ];
    const FIRST_NUMBER: Option<u8> = Some(0);
}

impl Word for BlinkMode {
    const NAMES: &'static [(Self, &'static str)] =
        &[(Self::Normal, "normal"), (Self::Alternate, "alternate")];
}

impl Word for Bank {
    const NAMES: &'static [(Self, &'static str)] = &[(Self::Zero, "0"), (Self::One, "1")];
}

impl Word for WriteBank {
    const NAMES: &'static [(Self, &'static str)] = &[
        (Self::Shown, "shown"),
        (Self::Fixed(Bank::Zero), "0"),
        (Self::Fixed(Bank::One), "1"),
    ];
}

/// Parses a list such as `0-1,4` into one flag for each cell.
pub(crate) fn cell_list(input: &[u8], flags: &mut [bool]) -> Result {
    let list = trim(input)?;
    let count = flags.len();
    let range = |item: &[u8]| -> Result<RangeInclusive<usize>> {
        let mut ends = item.splitn(2, |&byte| byte == b'-');
        let first = number(ends.next().unwrap_or_default())? as usize;
        let last = ends.next().map_or(Ok(first as u32), number)? as usize;

        match first <= last && last < count {
            true => Ok(first..=last),
            false => Err(Error::Invalid),
        }
    };
    let ranges = || {
        (list.split(|&byte| byte == b','))
            .filter(|_| !list.is_empty())
            .map(range)
    };

    // All of it is checked before anything changes.
    ranges().try_for_each(|range| range.map(drop))?;
    flags.fill(false);
    ranges().try_for_each(|range| range.map(|range| flags[range].fill(true)))
}

/// Writes flags in the form that [`cell_list`] reads.
pub(crate) fn write_cell_list(flags: &[bool], out: &mut dyn fmt::Write) -> fmt::Result {
    let mut separator = "";
    let mut first = 0;

    for group in flags.chunk_by(|a, b| a == b) {
        if group[0] {
            write!(out, "{separator}{first}")?;
            if group.len() > 1 {
                write!(out, "-{}", first + group.len() - 1)?;
            }
            separator = ",";
        }
        first += group.len();
    }
    Ok(())
}
