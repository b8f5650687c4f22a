// SPDX-License-Identifier: GPL-2.0

//! The pin of Holtek's parts that is either VLCD or the last segment output.

use std::{fmt, str::FromStr};

/// What a board has on that pin: the value of `holtek,shared-pin`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SharedPin {
    /// It is tied to VDD.
    Vdd,
    /// It goes to VDD through a resistor.
    Resistor,
    /// Nothing, or something that only measures it.
    Open,
    /// The glass.
    Segment,
}

impl SharedPin {
    /// Every wiring.
    pub const ALL: [Self; 4] = [Self::Vdd, Self::Resistor, Self::Open, Self::Segment];

    /// The property that says it.
    pub const PROPERTY: &str = "holtek,shared-pin";

    /// The highest `contrast`.
    pub const MAX_CONTRAST: usize = 15;

    /// The value of the property.
    pub fn name(self) -> &'static str {
        ["vdd", "resistor", "open", "segment"][self as usize]
    }

    /// Whether the chip, and not the board, sets the drive voltage.
    pub fn has_contrast(self) -> bool {
        matches!(self, Self::Open | Self::Segment)
    }
}

impl fmt::Display for SharedPin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for SharedPin {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> anyhow::Result<Self> {
        let found = Self::ALL.into_iter().find(|pin| pin.name() == text);
        found.ok_or_else(|| anyhow::anyhow!("{text:?} is not vdd, resistor, open or segment"))
    }
}
