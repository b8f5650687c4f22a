// SPDX-License-Identifier: GPL-2.0

//! The settings of a display and of a line.

use crate::lcd::{
    command::{
        Bank,
        Bias,
        Blink,
        BlinkMode, //
    },
    value::Word, //
};

/// The bank that messages, numbers and raw elements are written to, and read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WriteBank {
    Shown,
    Fixed(Bank),
}

impl Word for WriteBank {
    const VALUES: &'static [Self] = &[Self::Shown, Self::Fixed(Bank::Zero), Self::Fixed(Bank::One)];
    const NAMES: &'static [&'static str] = &["shown", "0", "1"];
}

/// The side of a line that a short message keeps to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Align {
    Left,
    Right,
}

impl Word for Align {
    const VALUES: &'static [Self] = &[Self::Left, Self::Right];
    const NAMES: &'static [&'static str] = &["left", "right"];
}

/// The settings of a display that may take any value at any time.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub(crate) bias: Bias,
    pub(crate) enabled: bool,
    pub(crate) blink: Blink,
    pub(crate) blink_mode: BlinkMode,
    pub(crate) bank: Bank,
    pub(crate) write_bank: WriteBank,
    /// How often all of the chips' state is written again; 0 is never.
    pub(crate) refresh_ms: u32,
    /// The glass stays lit and powered while the system sleeps.
    pub(crate) retain_state_suspended: bool,
    /// The glass stays lit and powered after shutdown and unbind.
    pub(crate) retain_state_shutdown: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            bias: Bias::Third,
            enabled: true,
            blink: Blink::Off,
            blink_mode: BlinkMode::Normal,
            bank: Bank::Zero,
            write_bank: WriteBank::Shown,
            refresh_ms: 0,
            retain_state_suspended: false,
            retain_state_shutdown: false,
        }
    }
}
