// SPDX-License-Identifier: GPL-2.0

//! The parts, and how they differ.

use std::{fmt, str::FromStr};

/// A controller that the simulator models.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Pcf85176,
    Pce85176aug,
    Pce85133aug,
    Pcf8576c,
    Pcf8576d,
    Pca85176,
    Pcf8562,
    Pcf85134,
}

impl Part {
    /// Every part.
    pub const ALL: [Self; 8] = [
        Self::Pcf85176,
        Self::Pce85176aug,
        Self::Pce85133aug,
        Self::Pcf8576c,
        Self::Pcf8576d,
        Self::Pca85176,
        Self::Pcf8562,
        Self::Pcf85134,
    ];

    /// The three parts that the others are variants of.
    pub const MAIN: [Self; 3] = [Self::Pcf85176, Self::Pce85176aug, Self::Pce85133aug];

    /// The name in lower case, as in a `compatible` string after `nxp,`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pcf85176 => "pcf85176",
            Self::Pce85176aug => "pce85176aug",
            Self::Pce85133aug => "pce85133aug",
            Self::Pcf8576c => "pcf8576c",
            Self::Pcf8576d => "pcf8576d",
            Self::Pca85176 => "pca85176",
            Self::Pcf8562 => "pcf8562",
            Self::Pcf85134 => "pcf85134",
        }
    }

    /// The number of segment outputs.
    pub fn columns(self) -> usize {
        match self {
            Self::Pcf8562 => 32,
            Self::Pcf85134 => 60,
            Self::Pce85133aug => 80,
            _ => 40,
        }
    }

    /// Whether this is a PCE part, which has no power-on reset and no subaddress pins, and
    /// initialize-RAM in place of device-select.
    pub fn is_pce(self) -> bool {
        matches!(self, Self::Pce85176aug | Self::Pce85133aug)
    }

    /// Whether there is a blink-select command.
    pub fn has_blink(self) -> bool {
        self != Self::Pce85133aug
    }

    /// Whether control bytes, not continuation bits, tell commands from data.
    pub fn has_control_byte(self) -> bool {
        matches!(self, Self::Pce85133aug | Self::Pcf85134)
    }

    /// Whether data is known to run on from one chip of a cascade into the next.
    pub fn runs_on(self) -> bool {
        !self.is_pce() && !matches!(self, Self::Pcf8562 | Self::Pcf85134)
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Part {
    type Err = anyhow::Error;

    /// Takes a name or a `compatible` string, in either case.
    fn from_str(text: &str) -> anyhow::Result<Self> {
        let name = text.strip_prefix("nxp,").unwrap_or(text);
        Self::ALL
            .into_iter()
            .find(|part| part.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| {
                let known = Self::ALL.map(Self::name).join(", ");
                anyhow::anyhow!("there is no part '{text}'; the parts are {known}")
            })
    }
}
