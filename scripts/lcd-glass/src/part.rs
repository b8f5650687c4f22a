// SPDX-License-Identifier: GPL-2.0

//! The table of parts that the simulator, the tools and the tests go by.
//!
//! It is written from the data sheets, apart from the driver's table, so that each checks the other.

use std::{fmt, str::FromStr};

use crate::Node;

/// The commands that a part understands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CommandSet {
    /// Those of the PCF85176 and its siblings, with continuation bits or with control bytes.
    Pcf85176,
    /// Rohm's, which have continuation bits too.
    Rohm,
    /// Holtek's of two bytes.
    Holtek,
    /// Holtek's of one byte.
    Ht16c22,
    /// NXP's numbered registers.
    RegisterMap,
}

impl CommandSet {
    /// Every command set.
    pub const ALL: [Self; 5] = {
        use CommandSet::*;
        [Pcf85176, Rohm, Holtek, Ht16c22, RegisterMap]
    };

    /// The parts that have these commands.
    pub fn parts(self) -> impl Iterator<Item = Part> {
        let all = Part::ALL.into_iter();
        all.filter(move |part| part.command_set() == self)
    }
}

/// What some parts have, and others lack.
#[derive(Clone, Copy, PartialEq)]
enum Feature {
    ControlByte,
    InitializeRam,
    Blink,
    Reset,
    /// The power-on reset is known to switch the display off.
    DarkStart,
    RunOn,
    LowPower,
    Sleep,
    OneBank,
    /// Only 1/3.
    OneBias,
}

struct Row {
    vendor: &'static str,
    name: &'static str,
    columns: usize,
    address: u8,
    subaddresses: u8,
    command_set: CommandSet,
    features: &'static [Feature],
}

macro_rules! parts {
    ($($set:ident { $($part:ident $vendor:ident $name:ident $columns:literal $address:literal
        $subaddresses:literal [$($feature:ident)*])* })*) => {
        /// A controller.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub enum Part {
            // It applies to the first row.
            #[default]
            $($($part,)*)*
        }

        const ROWS: &[Row] = &[$($(Row {
            vendor: stringify!($vendor),
            name: stringify!($name),
            columns: $columns,
            address: $address,
            subaddresses: $subaddresses,
            command_set: CommandSet::$set,
            features: &[$(Feature::$feature),*],
        },)*)*];

        impl Part {
            /// Every part.
            pub const ALL: [Self; ROWS.len()] = [$($(Self::$part,)*)*];
        }
    };
}

parts! {
    // The numbers are the columns in 1:4 mode, the lowest address, and the subaddresses.
    Pcf85176 {
        Pcf85176    nxp     pcf85176    40 0x38 8 [Blink Reset DarkStart RunOn]
        Pce85176aug nxp     pce85176aug 40 0x38 1 [Blink InitializeRam]
        Pce85133aug nxp     pce85133aug 80 0x38 1 [ControlByte InitializeRam]
        Pcf8576c    nxp     pcf8576c    40 0x38 8 [Blink Reset DarkStart RunOn LowPower]
        Pcf8576d    nxp     pcf8576d    40 0x38 8 [Blink Reset DarkStart RunOn]
        Pca85176    nxp     pca85176    40 0x38 8 [Blink Reset DarkStart RunOn]
        Pcf8562     nxp     pcf8562     32 0x38 8 [Blink Reset DarkStart]
        Pcf85134    nxp     pcf85134    60 0x38 8 [ControlByte Blink Reset DarkStart]
        Pcf85162    nxp     pcf85162    32 0x38 8 [Blink Reset DarkStart]
        Pca85162    nxp     pca85162    32 0x38 8 [Blink Reset DarkStart]
        Pcf8566     nxp     pcf8566     24 0x3e 8 [Blink Reset RunOn LowPower]
        Pcf8576     nxp     pcf8576     40 0x38 8 [Blink Reset RunOn LowPower]
        Pca8576c    nxp     pca8576c    40 0x38 8 [Blink Reset DarkStart RunOn LowPower]
        Pca8576d    nxp     pca8576d    40 0x38 8 [Blink Reset DarkStart RunOn]
        Pca85276    nxp     pca85276    40 0x38 4 [Blink RunOn]
        Pcf8533     nxp     pcf8533     80 0x38 8 [ControlByte Blink Reset DarkStart RunOn]
        Pcf85133    nxp     pcf85133    80 0x38 8 [ControlByte Blink Reset DarkStart RunOn]
        Pca85133    nxp     pca85133    80 0x38 8 [ControlByte Blink Reset DarkStart RunOn]
        Pcf8534a    nxp     pcf8534a    60 0x38 8 [ControlByte Blink Reset DarkStart]
        Pca85134    nxp     pca85134    60 0x38 8 [ControlByte Blink Reset DarkStart]
        Pcf8576e    nxp     pcf8576e    40 0x38 8 [Blink Reset DarkStart RunOn]
        Pca8576f    nxp     pca8576f    40 0x38 8 [Blink Reset DarkStart RunOn]
        Pca85233    nxp     pca85233    80 0x38 8 [ControlByte Blink Reset DarkStart RunOn]
        Bl55077     belling bl55077     40 0x38 8 [Blink Reset RunOn LowPower Sleep]
        Bl55066     belling bl55066     24 0x3e 8 [Blink Reset RunOn LowPower]
        Bl55028     belling bl55028     19 0x3e 1 [Blink Reset RunOn LowPower OneBank]
    }
    Rohm {
        Bu9796      rohm    bu9796      20 0x3e 1 [Blink]
        Bu91796     rohm    bu91796     20 0x3e 1 [Blink OneBias]
        Bu9792      rohm    bu9792      36 0x3e 1 [Blink]
    }
    Holtek {
        Ht16c21     holtek  ht16c21     20 0x38 1 [Blink Reset DarkStart]
        Ht16c23     holtek  ht16c23     56 0x3e 1 [Blink Reset DarkStart]
        Ht16c24     holtek  ht16c24     72 0x3d 1 [Blink Reset DarkStart]
        Vk2c21      vinka   vk2c21      20 0x38 1 [Blink Reset DarkStart]
        Vk2c23      vinka   vk2c23      56 0x3e 1 [Blink Reset DarkStart]
    }
    Ht16c22 {
        Ht16c22     holtek  ht16c22     44 0x3f 1 [Blink Reset DarkStart]
    }
    RegisterMap {
        Pcf8551     nxp     pcf8551     36 0x38 1 [Blink]
        Pcf8553     nxp     pcf8553     40 0x38 1 [Blink]
        Pca8553     nxp     pca8553     40 0x38 1 [Blink]
        Pca8561     nxp     pca8561     18 0x38 1 [Blink]
    }
}

impl Part {
    /// The three parts that the others with the PCF85176's commands are variants of.
    pub const MAIN: [Self; 3] = [Self::Pcf85176, Self::Pce85176aug, Self::Pce85133aug];

    /// One part for each of the other command sets. Their addresses differ.
    pub const OTHERS: [Self; 4] = [Self::Bu9792, Self::Ht16c24, Self::Ht16c22, Self::Pcf8551];

    fn row(self) -> &'static Row {
        &ROWS[self as usize]
    }

    fn has(self, feature: Feature) -> bool {
        self.row().features.contains(&feature)
    }

    /// Finds a part by its name, in any letter case, with or without its vendor's prefix.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|part| {
            name.eq_ignore_ascii_case(part.name()) || name.eq_ignore_ascii_case(&part.compatible())
        })
    }

    /// The first part that a node is compatible with.
    pub(crate) fn of(node: &Node) -> Option<Self> {
        let compatible = node.strings("compatible").ok()??;
        let mut with_vendor = compatible.into_iter().filter(|c| c.contains(','));
        with_vendor.find_map(Self::named)
    }

    /// The name in lower case, as `new_device` takes it.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// The part's compatible string.
    pub fn compatible(self) -> String {
        format!("{},{self}", self.row().vendor)
    }

    /// The commands that it understands.
    pub fn command_set(self) -> CommandSet {
        self.row().command_set
    }

    /// The number of segment outputs, which is that of the columns in all modes but 1:8.
    pub fn columns(self) -> usize {
        self.row().columns
    }

    /// The segment output that is column 0 in a mode. Those before it serve as backplanes.
    pub fn first_output(self, backplanes: usize) -> usize {
        backplanes.saturating_sub(4)
    }

    /// The number of columns in a mode.
    pub fn columns_in(self, backplanes: usize) -> usize {
        self.columns() - self.first_output(backplanes)
    }

    /// The drive modes, as rising numbers of backplanes.
    pub fn backplanes(self) -> &'static [usize] {
        match self.command_set() {
            CommandSet::Pcf85176 | CommandSet::RegisterMap => &[1, 2, 3, 4],
            CommandSet::Rohm | CommandSet::Ht16c22 => &[4],
            CommandSet::Holtek => &[4, 8],
        }
    }

    /// The biases, as rising values of `nxp,bias-divider`.
    pub fn bias_dividers(self) -> &'static [usize] {
        match self.command_set() {
            CommandSet::Holtek => &[3, 4],
            _ if self.has(Feature::OneBias) => &[3],
            _ => &[2, 3],
        }
    }

    /// The 7-bit I2C address with any address pins low.
    pub fn address(self) -> u8 {
        self.row().address
    }

    /// How many chips can share one I2C address.
    pub fn subaddresses(self) -> u8 {
        self.row().subaddresses
    }

    /// Whether several chips can make one display.
    pub fn cascades(self) -> bool {
        self.subaddresses() > 1
    }

    /// A part of this width that can be in a cascade with this one, which is the widest there.
    pub fn neighbour(self, columns: usize) -> Option<Self> {
        let same_framing = |part: &Self| part.has_control_byte() == self.has_control_byte();
        let siblings = CommandSet::Pcf85176.parts().filter(same_framing);
        let narrower = siblings.filter(|p| p.cascades() && p.columns() < self.columns());
        let mut all = [self].into_iter().chain(narrower);
        all.find(|part| part.columns() == columns)
    }

    /// Whether this is a PCE part, which has initialize-RAM in place of device-select.
    pub fn is_pce(self) -> bool {
        self.has(Feature::InitializeRam)
    }

    /// Whether control bytes, not continuation bits, tell commands from data.
    pub fn has_control_byte(self) -> bool {
        self.has(Feature::ControlByte)
    }

    /// Whether the chip can blink.
    pub fn has_blink(self) -> bool {
        self.has(Feature::Blink)
    }

    /// Whether there is a bank-select command.
    pub fn has_banks(self) -> bool {
        self.command_set() == CommandSet::Pcf85176 && !self.has(Feature::OneBank)
    }

    /// Whether the last column's pin can be VLCD instead. See [`crate::SharedPin`].
    pub fn has_shared_pin(self) -> bool {
        matches!(self.command_set(), CommandSet::Holtek | CommandSet::Ht16c22)
    }

    /// Whether there is a power-on reset that works on every board.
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

    /// Whether there is a command that puts the chip to sleep.
    pub fn has_sleep(self) -> bool {
        self.has(Feature::Sleep)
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
