// SPDX-License-Identifier: GPL-2.0

//! The table of parts. `Documentation/auxdisplay/pcf85176/parts.rst` says which facts are inferred.

use super::{
    bu9796::Bu9796,
    framing::Framing,
    ht16c21::Ht16c21,
    ht16c22::Ht16c22,
    pcf8553::Pcf8553,
    pcf8576::Pcf8576,
    Bias,
    CommandSet,
    Mode, //
};

/// A type of chip.
#[derive(Clone, Copy)]
pub(crate) struct Part {
    /// Segment outputs, which are also the columns of the display RAM.
    pub(crate) columns: usize,
    /// The first and the last of its I2C addresses.
    pub(crate) addresses: (u16, u16),
    /// How many chips can share one I2C address.
    pub(crate) subaddresses: usize,
    /// The widths of the chips that it can share a cascade with, if they are no wider.
    pub(crate) neighbours: &'static [usize],
    pub(crate) modes: &'static [Mode],
    pub(crate) biases: &'static [Bias],
    /// It can blink the whole glass, and its banks in turn if it has some.
    pub(crate) blinks: bool,
    /// Its last segment output is also its VLCD pin.
    pub(crate) has_shared_pin: bool,
    /// The lowest and the highest rate of an external clock, where they are known.
    pub(crate) clock_hz: Option<(u32, u32)>,
    pub(super) commands: &'static dyn CommandSet,
    /// It has a second picture in the modes that leave room for one.
    pub(super) has_banks: bool,
    /// Data that passes the last column runs on into the chip with the next subaddress.
    pub(super) runs_on: bool,
    /// A data sheet says that data goes on from the last column to the first.
    pub(super) wraps: bool,
    /// Its bus interface may be in any state at first, and needs a wake-up.
    pub(super) needs_wake_up: bool,
}

/// The table of parts. It passes its rows, `"vendor", "name" => part,`, to the macro `$make`.
///
/// It is a macro because the kernel's id tables can only be made from a literal list.
macro_rules! with_parts {
    ($make:ident) => {
        $make! {
            "belling", "bl55028" => BL55028,
            "belling", "bl55066" => PCF8566,
            "belling", "bl55077" => PCF8576D,
            "holtek", "ht16c21" => HT16C21,
            "holtek", "ht16c22" => HT16C22,
            "holtek", "ht16c23" => HT16C23,
            "holtek", "ht16c24" => HT16C24,
            "nxp", "pca85133" => PCF8533,
            "nxp", "pca85134" => PCF85134,
            "nxp", "pca85162" => PCF8562,
            "nxp", "pca85176" => PCF8576D,
            "nxp", "pca85233" => PCF8533,
            "nxp", "pca85276" => PCA85276,
            "nxp", "pca8553" => PCF8553,
            "nxp", "pca8561" => PCA8561,
            "nxp", "pca8576c" => PCF8576D,
            "nxp", "pca8576d" => PCF8576D,
            "nxp", "pca8576f" => PCF8576D,
            "nxp", "pce85133aug" => PCE85133AUG,
            "nxp", "pce85176aug" => PCE85176AUG,
            "nxp", "pcf85133" => PCF8533,
            "nxp", "pcf85134" => PCF85134,
            "nxp", "pcf85162" => PCF8562,
            "nxp", "pcf85176" => PCF85176,
            "nxp", "pcf8533" => PCF8533,
            "nxp", "pcf8534a" => PCF85134,
            "nxp", "pcf8551" => PCF8551,
            "nxp", "pcf8553" => PCF8553,
            "nxp", "pcf8562" => PCF8562,
            "nxp", "pcf8566" => PCF8566,
            "nxp", "pcf8576" => PCF8576,
            "nxp", "pcf8576c" => PCF8576D,
            "nxp", "pcf8576d" => PCF8576D,
            "nxp", "pcf8576e" => PCF8576D,
            "rohm", "bu91796" => BU91796,
            "rohm", "bu9792" => BU9792,
            "rohm", "bu9796" => BU9796,
            "vinka", "vk2c21" => HT16C21,
            "vinka", "vk2c23" => HT16C23,
        }
    };
}
pub(crate) use with_parts;

pub(crate) const PCF85176: Part = Part {
    columns: 40,
    addresses: (0x38, 0x39),
    subaddresses: 8,
    neighbours: &[24, 32, 40],
    modes: &[Mode::Static, Mode::Mux2, Mode::Mux3, Mode::Mux4],
    biases: &[Bias::Third, Bias::Half],
    blinks: true,
    has_shared_pin: false,
    clock_hz: Some((960, 2640)),
    commands: &Pcf8576 {
        framing: Framing::ContinuationBit,
        always_selects: false,
    },
    has_banks: true,
    runs_on: true,
    wraps: false,
    needs_wake_up: false,
};

pub(crate) const PCF8576: Part = Part {
    clock_hz: Some((125_000, 288_000)),
    ..PCF85176
};

pub(crate) const PCF8576D: Part = Part {
    clock_hz: None,
    ..PCF85176
};

pub(crate) const PCA85276: Part = Part {
    subaddresses: 4,
    needs_wake_up: true,
    ..PCF8576D
};

pub(crate) const PCF8562: Part = Part {
    columns: 32,
    runs_on: false,
    ..PCF8576D
};

pub(crate) const PCF8566: Part = Part {
    columns: 24,
    addresses: (0x3e, 0x3f),
    ..PCF8576D
};

pub(crate) const PCF8533: Part = Part {
    columns: 80,
    neighbours: &[60, 80],
    commands: &Pcf8576 {
        framing: Framing::ControlByte,
        always_selects: true,
    },
    ..PCF8576D
};

pub(crate) const PCF85134: Part = Part {
    columns: 60,
    runs_on: false,
    ..PCF8533
};

pub(crate) const PCE85176AUG: Part = Part {
    subaddresses: 1,
    commands: &Pcf8576 {
        framing: Framing::ContinuationBit,
        always_selects: true,
    },
    needs_wake_up: true,
    ..PCF85176
};

/// Its framing is inferred from the PCF8533 and the PCF85134, which have the same opcodes.
pub(crate) const PCE85133AUG: Part = Part {
    subaddresses: 1,
    blinks: false,
    needs_wake_up: true,
    ..PCF8533
};

pub(crate) const BL55028: Part = Part {
    columns: 19,
    addresses: (0x3e, 0x3e),
    subaddresses: 1,
    has_banks: false,
    ..PCF8576D
};

pub(crate) const PCF8553: Part = Part {
    addresses: (0x38, 0x3b),
    subaddresses: 1,
    commands: &Pcf8553,
    has_banks: false,
    ..PCF8576D
};

pub(crate) const PCF8551: Part = Part {
    columns: 36,
    addresses: (0x38, 0x38),
    ..PCF8553
};

pub(crate) const PCA8561: Part = Part {
    columns: 18,
    ..PCF8551
};

pub(crate) const BU9796: Part = Part {
    columns: 20,
    addresses: (0x3e, 0x3e),
    modes: &[Mode::Mux4],
    clock_hz: Some((15_000, 300_000)),
    commands: &Bu9796,
    wraps: true,
    // It asks for a STOP, which ends a wake-up as it does any transfer.
    needs_wake_up: true,
    ..PCF8553
};

pub(crate) const BU91796: Part = Part {
    biases: &[Bias::Third],
    clock_hz: None,
    ..BU9796
};

pub(crate) const BU9792: Part = Part {
    columns: 36,
    clock_hz: None,
    wraps: false,
    ..BU9796
};

pub(crate) const HT16C21: Part = Part {
    columns: 20,
    addresses: (0x38, 0x38),
    modes: &[Mode::Mux4, Mode::Mux8],
    biases: &[Bias::Third, Bias::Quarter],
    has_shared_pin: true,
    commands: &Ht16c21,
    wraps: true,
    ..PCF8553
};

pub(crate) const HT16C23: Part = Part {
    columns: 56,
    addresses: (0x3e, 0x3e),
    wraps: false,
    ..HT16C21
};

pub(crate) const HT16C24: Part = Part {
    columns: 72,
    addresses: (0x3d, 0x3d),
    ..HT16C23
};

pub(crate) const HT16C22: Part = Part {
    columns: 44,
    addresses: (0x3f, 0x3f),
    modes: &[Mode::Mux4],
    biases: &[Bias::Third, Bias::Half],
    commands: &Ht16c22,
    ..HT16C21
};
