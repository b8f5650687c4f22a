// SPDX-License-Identifier: GPL-2.0

//! What the chips should hold, in terms that are the same for every part.

use crate::{
    heap::{
        self,
        List, //
    },
    lcd::{
        widen,
        Result, //
    }, //
};
use core::ops::Range;

/// The drive mode; the value is the number of backplanes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Static = 1,
    Mux2 = 2,
    Mux3 = 3,
    Mux4 = 4,
    Mux8 = 8,
}

impl Mode {
    pub(crate) fn backplanes(self) -> usize {
        self as usize
    }

    /// The driven backplanes, as a mask.
    pub(crate) fn rows(self) -> u8 {
        u8::MAX >> (8 - self.backplanes())
    }

    /// How many columns it takes to hold eight elements.
    pub(crate) fn columns_per_byte(self) -> usize {
        match self {
            Self::Static => 8,
            Self::Mux2 => 4,
            Self::Mux3 => 3,
            Self::Mux4 => 2,
            Self::Mux8 => 1,
        }
    }
}

/// The bias; the value is its divider.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bias {
    Half = 2,
    Third = 3,
    Quarter = 4,
}

/// How fast the glass blinks: nominally at 2, 1 or 0.5 Hz.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Blink {
    Off,
    Fast,
    Medium,
    Slow,
}

/// The two ways in which chips number the rates.
impl Blink {
    pub(super) fn fastest_first(self) -> u8 {
        match self {
            Self::Off => 0,
            Self::Fast => 1,
            Self::Medium => 2,
            Self::Slow => 3,
        }
    }

    pub(super) fn slowest_first(self) -> u8 {
        (4 - self.fastest_first()) % 4
    }
}

/// One of the two pictures; the value is its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bank {
    Zero = 0,
    One = 1,
}

impl Bank {
    pub(crate) const BOTH: [Self; 2] = [Self::Zero, Self::One];

    pub(crate) fn other(self) -> Self {
        match self {
            Self::Zero => Self::One,
            Self::One => Self::Zero,
        }
    }

    pub(crate) fn index(self) -> usize {
        self as usize
    }
}

/// How the chips drive the glass. It asks for nothing that [`super::Chips`] says they cannot do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Drive {
    pub(crate) mode: Mode,
    pub(crate) bias: Bias,
    pub(crate) enabled: bool,
    /// Higher is darker.
    pub(crate) contrast: u8,
    pub(crate) blink: Blink,
    /// A blink shows the other bank, and not a dark glass.
    pub(crate) alternates: bool,
    /// Always bank 0 where the chips have no banks.
    pub(crate) shown: Bank,
}

/// What the chips should hold.
pub(crate) struct Frame {
    pub(crate) drive: Drive,
    /// By column and bank: the lit backplanes.
    pub(super) columns: List<[u8; 2]>,
    /// No column outside this has changed since [`Frame::settle`].
    pub(super) changed: Range<usize>,
}

impl Frame {
    /// Creates the frame of a display that is switched off.
    pub(crate) fn new(columns: usize) -> Result<Self> {
        Ok(Self {
            drive: Drive {
                mode: Mode::Mux4,
                bias: Bias::Third,
                enabled: false,
                contrast: 0,
                blink: Blink::Off,
                alternates: false,
                shown: Bank::Zero,
            },
            columns: heap::filled([0; 2], columns)?,
            changed: 0..0,
        })
    }

    /// Gives some columns to be changed.
    pub(crate) fn columns_mut(&mut self, range: Range<usize>) -> &mut [[u8; 2]] {
        if !range.is_empty() {
            widen(&mut self.changed, range.clone());
        }
        &mut self.columns[range]
    }

    /// Notes that every controller has either been given this frame, or has forgotten its chips.
    pub(crate) fn settle(&mut self) {
        self.changed = 0..0;
    }
}
