// SPDX-License-Identifier: GPL-2.0

//! A chip's registers, and the picture that they make of its RAM.

use std::{fmt, time::Duration};

/// The drive mode.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Mode {
    Static,
    Mux2,
    Mux3,
    #[default]
    Mux4,
}

impl Mode {
    /// Every mode, by rising number of backplanes.
    pub const ALL: [Self; 4] = [Self::Static, Self::Mux2, Self::Mux3, Self::Mux4];

    /// The number of backplanes driven.
    pub fn backplanes(self) -> usize {
        self as usize + 1
    }

    /// Whether the RAM has room for two pictures.
    pub fn has_banks(self) -> bool {
        self.backplanes() <= 2
    }

    /// The RAM row that holds backplane 0 of a bank.
    pub(crate) fn first_row(self, second_bank: bool) -> usize {
        if second_bank && self.has_banks() {
            2
        } else {
            0
        }
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["static", "1:2", "1:3", "1:4"][*self as usize])
    }
}

/// The LCD bias.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Bias {
    #[default]
    Third,
    Half,
}

impl fmt::Display for Bias {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["1/3", "1/2"][*self as usize])
    }
}

/// The blink frequency.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Blink {
    #[default]
    Off,
    Fast,
    Medium,
    Slow,
}

impl Blink {
    /// Every frequency, in the order of the BF field.
    pub const ALL: [Self; 4] = [Self::Off, Self::Fast, Self::Medium, Self::Slow];

    /// The length of both phases together, with the nominal clock of 1536 Hz.
    pub fn period(self) -> Option<Duration> {
        (self != Self::Off).then(|| Duration::from_millis(250 << self as u32))
    }
}

impl fmt::Display for Blink {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["off", "fast", "medium", "slow"][*self as usize])
    }
}

/// What the commands set. The default is the state after a power-on reset.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Registers {
    pub mode: Mode,
    pub bias: Bias,
    pub enabled: bool,
    pub blink: Blink,
    /// Blink between the banks, not between the picture and nothing.
    pub alternate: bool,
    /// Data goes to bank 1.
    pub input_bank: bool,
    /// Bank 1 is shown.
    pub output_bank: bool,
    /// The column that the next data byte starts at.
    pub pointer: usize,
    /// The subaddress of the chip that stores data. Above 7, none does.
    pub counter: u8,
}

/// What one chip, or a row of chips, puts on the glass.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Glass {
    /// The lit elements in each half of the blink period: a byte a column, bit n for backplane n.
    /// The two are equal when the chip does not blink.
    pub phases: [Vec<u8>; 2],
    pub mode: Mode,
    pub bias: Bias,
    pub enabled: bool,
    pub blink: Blink,
}

impl Glass {
    pub(crate) fn new(registers: &Registers, ram: &[u8]) -> Self {
        let mode = registers.mode;
        let driven = (1 << mode.backplanes()) - 1;
        let picture = |bank: Option<bool>| match bank {
            Some(bank) if registers.enabled => {
                let row = mode.first_row(bank);
                ram.iter().map(|column| (column >> row) & driven).collect()
            }
            _ => vec![0; ram.len()],
        };
        let shown = registers.output_bank;
        let second = match registers.blink {
            Blink::Off => Some(shown),
            _ if registers.alternate && mode.has_banks() => Some(!shown),
            _ => None,
        };

        Self {
            phases: [picture(Some(shown)), picture(second)],
            mode,
            bias: registers.bias,
            enabled: registers.enabled,
            blink: registers.blink,
        }
    }

    /// The picture at a time on the chip's clock.
    pub fn at(&self, time: Duration) -> &[u8] {
        let halves = |period: Duration| 2 * time.as_millis() / period.as_millis();
        &self.phases[self.blink.period().map_or(0, halves) as usize % 2]
    }

    /// Whether nothing is lit in either phase.
    pub fn is_blank(&self) -> bool {
        self.phases.iter().flatten().all(|&column| column == 0)
    }

    /// Puts the columns of several chips side by side. The settings are those of the first.
    pub fn join(chips: impl IntoIterator<Item = Self>) -> Option<Self> {
        chips.into_iter().reduce(|mut all, next| {
            for (phase, more) in all.phases.iter_mut().zip(next.phases) {
                phase.extend(more);
            }
            all
        })
    }
}
