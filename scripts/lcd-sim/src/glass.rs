// SPDX-License-Identifier: GPL-2.0

//! A chip's registers, and the picture that they make of its RAM.

use std::{fmt, time::Duration};

use crate::{ChipConfig, Part, Voltage};

/// The drive mode.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Mode {
    Static,
    Mux2,
    Mux3,
    #[default]
    Mux4,
    Mux8,
}

impl Mode {
    /// The modes of NXP's parts, by rising number of backplanes. See also [`Self::of`].
    pub const ALL: [Self; 4] = [Self::Static, Self::Mux2, Self::Mux3, Self::Mux4];

    /// The modes of a part, by rising number of backplanes.
    pub fn of(part: Part) -> Vec<Self> {
        let backplanes = part.backplanes().iter();
        backplanes.map(|&n| Self::with_backplanes(n)).collect()
    }

    /// The mode that drives 1 to 4, or 8, backplanes.
    pub fn with_backplanes(backplanes: usize) -> Self {
        match backplanes {
            8 => Self::Mux8,
            _ => Self::ALL[backplanes - 1],
        }
    }

    /// The number of backplanes driven.
    pub fn backplanes(self) -> usize {
        [1, 2, 3, 4, 8][self as usize]
    }

    /// A column with all of them lit.
    pub fn full_column(self) -> u8 {
        0xff >> (8 - self.backplanes())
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
        f.pad(["static", "1:2", "1:3", "1:4", "1:8"][*self as usize])
    }
}

/// The LCD bias.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Bias {
    #[default]
    Third,
    Half,
    Quarter,
}

impl Bias {
    /// The biases of a part, 1/3 first.
    pub fn of(part: Part) -> Vec<Self> {
        let all = [Self::Third, Self::Half, Self::Quarter].into_iter();
        all.filter(|bias| part.bias_dividers().contains(&bias.divider()))
            .collect()
    }

    /// The value of `nxp,bias-divider`.
    pub fn divider(self) -> usize {
        [3, 2, 4][self as usize]
    }
}

impl fmt::Display for Bias {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["1/3", "1/2", "1/4"][*self as usize])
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

/// What the commands set. A part leaves those alone that it lacks.
///
/// The default is a PCF85176's state after its power-on reset.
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
    /// The column that the next data byte starts at, or on Holtek's parts that byte's number.
    pub pointer: usize,
    /// The subaddress of the chip that stores data. Above 7, none does.
    pub counter: u8,
    /// A BU9792 adds 32 to each pointer that is loaded.
    pub pointer_high: bool,
    /// A BL55077 shows nothing until its next command.
    pub asleep: bool,
    pub frame_hz: u16,
    /// The drive is inverted after each frame, not after each line.
    pub frame_inversion: bool,
    /// Rohm's drive current, 0 to 3, or the register map's boost bit.
    pub current: u8,
    pub external_clock: bool,
    pub clock_out: bool,
    /// Every element is lit, whatever the RAM holds.
    pub all_lit: bool,
    /// No element is lit. This wins over `all_lit`.
    pub all_dark: bool,
    pub voltage: Voltage,
}

/// What one chip, or a row of chips, puts on the glass.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Glass {
    /// The lit elements in each half of the blink period: a byte a column, bit n for backplane n.
    /// The two are equal when the chip does not blink. The length is the same in every mode.
    pub phases: [Vec<u8>; 2],
    pub mode: Mode,
    pub bias: Bias,
    pub enabled: bool,
    pub blink: Blink,
    /// 0 to 15, and higher is darker, if the chip regulates its drive voltage.
    pub contrast: Option<u8>,
}

impl Glass {
    pub(crate) fn new(config: &ChipConfig, registers: &Registers, ram: &[u8]) -> Self {
        let (part, mode) = (config.part, registers.mode);
        let has_clock = config.clock || !registers.external_clock;
        let drives = registers.enabled && has_clock && !registers.asleep && !registers.all_dark;
        let forced = if registers.all_lit { 0xff } else { 0 };
        // Holtek's last column is the pin that can be VLCD.
        let columns = part.columns_in(mode.backplanes()) - usize::from(!registers.voltage.segment);

        let picture = |bank: Option<bool>| {
            let mut picture = vec![0; ram.len()];
            if let Some(bank) = bank.filter(|_| drives) {
                let (row, driven) = (mode.first_row(bank), mode.full_column());
                for column in 0..columns {
                    picture[column] = ((ram[column] >> row) | forced) & driven;
                }
            }
            picture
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
            contrast: registers
                .voltage
                .contrast()
                .filter(|_| part.has_shared_pin()),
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
