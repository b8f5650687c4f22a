// SPDX-License-Identifier: GPL-2.0

//! Traffic that the data sheets forbid, or whose effect nobody has confirmed.

use std::fmt;

/// The ways in which a master can misuse a chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    UnknownCommand(u8),
    PointerOutOfRange(usize),
    DataWithoutPointer,
    DataWithoutInitializeRam,
    DataBeforeModeSet,
    PowerSaving,
    UnfinishedCommands,
    UnusualControlBytes,
    UnconfirmedRunOn,
    Read,
    TooSoonAfterPowerOn,
    GarbageShown,
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::UnknownCommand(byte) => return write!(f, "{byte:#04x} is not a command"),
            Self::PointerOutOfRange(column) => return write!(f, "there is no column {column}"),
            Self::DataWithoutPointer => "data with no load-data-pointer in its message",
            Self::DataWithoutInitializeRam => "data with no initialize-RAM before its pointer",
            Self::DataBeforeModeSet => "data while the drive mode is undefined",
            Self::PowerSaving => "mode-set has the power-saving bit set",
            Self::UnfinishedCommands => "the message ends where another byte was announced",
            Self::UnusualControlBytes => "control bytes in a form that is not known to work",
            Self::UnconfirmedRunOn => "data runs on between chips that are not known to allow it",
            Self::Read => "a read from a write-only chip",
            Self::TooSoonAfterPowerOn => "traffic within 1 ms of power-on",
            Self::GarbageShown => "RAM is shown that was not written since power-on",
        })
    }
}

/// A rule that one message broke.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    pub rule: Rule,
    /// The message, as the traffic log prints it.
    pub message: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, in {}", self.rule, self.message)
    }
}
