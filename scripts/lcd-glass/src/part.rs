// SPDX-License-Identifier: GPL-2.0

//! The table of parts that the simulator, the tools and the tests go by.
//!
//! It is written from the data sheets, apart from the driver's table, so that each checks the other.

use std::{fmt, str::FromStr};

use crate::Node;

/// How a part tells commands from display data.
#[derive(Clone, Copy, PartialEq)]
enum Framing {
    CBit,
    ControlByte,
}

/// What some parts have, and others lack.
#[derive(Clone, Copy, PartialEq)]
enum Feature {
    Blink,
    Reset,
    /// The power-on reset is known to switch the display off.
    DarkStart,
    RunOn,
    LowPower,
}

struct Row {
    name: &'static str,
    columns: usize,
    address: u8,
    subaddresses: u8,
    framing: Framing,
    features: &'static [Feature],
}

macro_rules! parts {
    ($($part:ident $name:literal $columns:literal $address:literal $subaddresses:literal
        $framing:ident [$($feature:ident)*])*) => {
        /// A controller.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub enum Part {
            // It applies to the first row.
            #[default]
            $($part,)*
        }

        const ROWS: &[Row] = &[$(Row {
            name: $name,
            columns: $columns,
            address: $address,
            subaddresses: $subaddresses,
            framing: Framing::$framing,
            features: &[$(Feature::$feature),*],
        }),*];

        impl Part {
            /// Every part.
            pub const ALL: [Self; ROWS.len()] = [$(Self::$part),*];
        }
    };
}

parts! {
    // The numbers are the columns, the address with SA0 low, and the subaddresses.
    Pcf85176    "pcf85176"    40 0x38 8 CBit        [Blink Reset DarkStart RunOn]
    Pce85176aug "pce85176aug" 40 0x38 1 CBit        [Blink]
    Pce85133aug "pce85133aug" 80 0x38 1 ControlByte []
    Pcf8576c    "pcf8576c"    40 0x38 8 CBit        [Blink Reset DarkStart RunOn LowPower]
    Pcf8576d    "pcf8576d"    40 0x38 8 CBit        [Blink Reset DarkStart RunOn]
    Pca85176    "pca85176"    40 0x38 8 CBit        [Blink Reset DarkStart RunOn]
    Pcf8562     "pcf8562"     32 0x38 8 CBit        [Blink Reset DarkStart]
    Pcf85134    "pcf85134"    60 0x38 8 ControlByte [Blink Reset DarkStart]
    Pcf85162    "pcf85162"    32 0x38 8 CBit        [Blink Reset DarkStart]
    Pca85162    "pca85162"    32 0x38 8 CBit        [Blink Reset DarkStart]
    Pcf8566     "pcf8566"     24 0x3e 8 CBit        [Blink Reset RunOn LowPower]
    Pcf8576     "pcf8576"     40 0x38 8 CBit        [Blink Reset RunOn LowPower]
    Pca8576c    "pca8576c"    40 0x38 8 CBit        [Blink Reset DarkStart RunOn LowPower]
    Pca8576d    "pca8576d"    40 0x38 8 CBit        [Blink Reset DarkStart RunOn]
    Pca85276    "pca85276"    40 0x38 4 CBit        [Blink RunOn]
    Pcf8533     "pcf8533"     80 0x38 8 ControlByte [Blink Reset DarkStart RunOn]
    Pcf85133    "pcf85133"    80 0x38 8 ControlByte [Blink Reset DarkStart RunOn]
    Pca85133    "pca85133"    80 0x38 8 ControlByte [Blink Reset DarkStart RunOn]
    Pcf8534a    "pcf8534a"    60 0x38 8 ControlByte [Blink Reset DarkStart]
    Pca85134    "pca85134"    60 0x38 8 ControlByte [Blink Reset DarkStart]
}

impl Part {
    /// The three parts that the others are variants of.
    pub const MAIN: [Self; 3] = [Self::Pcf85176, Self::Pce85176aug, Self::Pce85133aug];

    fn row(self) -> &'static Row {
        &ROWS[self as usize]
    }

    fn has(self, feature: Feature) -> bool {
        self.row().features.contains(&feature)
    }

    /// Finds a part by its name, in any letter case, with or without `nxp,`.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.strip_prefix("nxp,").unwrap_or(name);
        let mut all = Self::ALL.into_iter();
        all.find(|part| part.name().eq_ignore_ascii_case(name))
    }

    /// The first part that a node is compatible with.
    pub(crate) fn of(node: &Node) -> Option<Self> {
        let compatible = node.strings("compatible").ok()??;
        let mut ours = compatible.into_iter().filter(|c| c.starts_with("nxp,"));
        ours.find_map(Self::named)
    }

    /// The name in lower case, as `new_device` takes it.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// The part's compatible string.
    pub fn compatible(self) -> String {
        format!("nxp,{self}")
    }

    /// The number of segment outputs.
    pub fn columns(self) -> usize {
        self.row().columns
    }

    /// The 7-bit I2C address with SA0 low. With SA0 high, it is the next.
    pub fn address(self) -> u8 {
        self.row().address
    }

    /// How many chips can share one I2C address.
    pub fn subaddresses(self) -> u8 {
        self.row().subaddresses
    }

    /// Whether this is a PCE part, which has no subaddress pins, and initialize-RAM in place of
    /// device-select.
    pub fn is_pce(self) -> bool {
        self.subaddresses() == 1
    }

    /// Whether control bytes, not continuation bits, tell commands from data.
    pub fn has_control_byte(self) -> bool {
        self.row().framing == Framing::ControlByte
    }

    /// Whether there is a blink-select command.
    pub fn has_blink(self) -> bool {
        self.has(Feature::Blink)
    }

    /// Whether there is a power-on reset. Without one, the chip has to be woken.
    pub fn has_reset(self) -> bool {
        self.has(Feature::Reset)
    }

    /// Whether the display is known to be off after power-on.
    pub fn starts_dark(self) -> bool {
        self.has(Feature::DarkStart)
    }

    /// Whether data is known to run on from one chip of a cascade into the next.
    pub fn runs_on(self) -> bool {
        self.has(Feature::RunOn)
    }

    /// Whether bit 4 of mode-set selects the power-saving mode.
    pub fn has_power_saving(self) -> bool {
        self.has(Feature::LowPower)
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Part {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> anyhow::Result<Self> {
        Self::named(text).ok_or_else(|| {
            let known = Self::ALL.map(Self::name).join(", ");
            anyhow::anyhow!("there is no part '{text}'; the parts are {known}")
        })
    }
}
