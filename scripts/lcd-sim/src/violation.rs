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
    ReservedBits(u8),
    SurplusBytes,
    UsedBeforeReset,
    FullCurrent,
    AbsentClock,
    ClockOut,
    SixteenBackplanes,
    EnabledBeforeVoltage,
    SharedPinMisused,
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::UnknownCommand(byte) => return write!(f, "{byte:#04x} is not a command"),
            Self::PointerOutOfRange(to) => return write!(f, "the pointer cannot be {to}"),
            Self::ReservedBits(byte) => return write!(f, "{byte:#04x} sets bits that must be 0"),
            Self::DataWithoutPointer => "data that no load-data-pointer leads to",
            Self::DataWithoutInitializeRam => "data with no initialize-RAM before its pointer",
            Self::DataBeforeModeSet => "data while the drive mode is undefined",
            Self::PowerSaving => "mode-set has the power-saving bit set",
            Self::UnfinishedCommands => "the message ends where another byte was announced",
            Self::UnusualControlBytes => "control bytes in a form that is not known to work",
            Self::UnconfirmedRunOn => "data runs on between chips that are not known to allow it",
            Self::Read => "a read, which few parts allow and no model answers",
            Self::TooSoonAfterPowerOn => "traffic before the chip has had time to start",
            Self::GarbageShown => "RAM is shown that was not written since power-on",
            Self::SurplusBytes => "more bytes than the command takes",
            Self::UsedBeforeReset => "data, or an enabled display, with no reset since power-on",
            Self::FullCurrent => "the highest drive current, which not every supply allows",
            Self::AbsentClock => "an external clock is selected, and the board has none",
            Self::ClockOut => "the clock is put out on a pin that the board may drive",
            Self::SixteenBackplanes => "1:16 mode or 1/5 bias, which are not modelled",
            Self::EnabledBeforeVoltage => "the display is enabled before its voltage is set",
            Self::SharedPinMisused => "the voltage setting does not suit the shared pin's wiring",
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
