// SPDX-License-Identifier: GPL-2.0

//! The settings of a display and of a line.

use crate::lcd::controller::{
    Bank,
    Bias,
    Blink,
    Mode, //
};

/// What blinks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BlinkMode {
    /// The cells in `blink_chars`, or everything.
    Normal,
    /// The two banks, in turn.
    Alternate,
}

/// The bank that messages, numbers and raw elements are written to, and read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WriteBank {
    Shown,
    Fixed(Bank),
}

/// The side of a line that a short message keeps to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Align {
    Left,
    Right,
}

/// What a message that scrolls does at its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ScrollMode {
    /// Its start follows.
    Wrap,
    /// It rests, and jumps back.
    Rewind,
    /// It stays there.
    Once,
}

#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub(crate) mode: Mode,
    pub(crate) bias: Bias,
    pub(crate) enabled: bool,
    pub(crate) contrast: u8,
    pub(crate) blink: Blink,
    pub(crate) blink_mode: BlinkMode,
    /// The length of a whole cycle; 0 is that of `blink`.
    pub(crate) blink_period_ms: u32,
    pub(crate) bank: Bank,
    pub(crate) write_bank: WriteBank,
    /// How often all of the chips' state is written again; 0 is never.
    pub(crate) refresh_ms: u32,
    /// The glass stays lit and powered while the system sleeps.
    pub(crate) retain_state_suspended: bool,
    /// The glass stays lit and powered after shutdown and unbind.
    pub(crate) retain_state_shutdown: bool,
}

/// A new value for one of the [`Settings`].
#[derive(Clone, Copy, Debug)]
pub(crate) enum Setting {
    Mode(Mode),
    Bias(Bias),
    Enabled(bool),
    Contrast(u8),
    Blink(Blink),
    BlinkMode(BlinkMode),
    BlinkPeriodMs(u32),
    Bank(Bank),
    WriteBank(WriteBank),
    RefreshMs(u32),
    RetainStateSuspended(bool),
    RetainStateShutdown(bool),
}

impl Settings {
    pub(super) fn set(&mut self, setting: Setting) {
        match setting {
            Setting::Mode(mode) => self.mode = mode,
            Setting::Bias(bias) => self.bias = bias,
            Setting::Enabled(enabled) => self.enabled = enabled,
            Setting::Contrast(contrast) => self.contrast = contrast,
            Setting::Blink(blink) => self.blink = blink,
            Setting::BlinkMode(mode) => self.blink_mode = mode,
            Setting::BlinkPeriodMs(ms) => self.blink_period_ms = ms,
            Setting::Bank(bank) => self.bank = bank,
            Setting::WriteBank(bank) => self.write_bank = bank,
            Setting::RefreshMs(ms) => self.refresh_ms = ms,
            Setting::RetainStateSuspended(on) => self.retain_state_suspended = on,
            Setting::RetainStateShutdown(on) => self.retain_state_shutdown = on,
        }
    }

    /// The bank that is meant by `bank`, or else by the display's own `write_bank`.
    pub(super) fn resolve(&self, bank: Option<WriteBank>) -> Bank {
        match bank.unwrap_or(self.write_bank) {
            WriteBank::Shown => self.bank,
            WriteBank::Fixed(bank) => bank,
        }
    }
}
