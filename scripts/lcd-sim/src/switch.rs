// SPDX-License-Identifier: GPL-2.0

//! A load switch on the bus, by which a guest turns the chips' supply on and off.

use crate::{Chip, ChipId};

/// Takes writes of one byte: 0 is off, and anything else is on.
#[derive(Clone, Debug)]
pub(crate) struct Switch {
    chips: Vec<ChipId>,
    /// It refuses to go on.
    pub(crate) jammed: bool,
}

impl Switch {
    pub(crate) fn new(chips: &[ChipId]) -> Self {
        Self {
            chips: chips.into(),
            jammed: false,
        }
    }

    /// Takes a message, and tells whether it acknowledges it.
    pub(crate) fn receive(&self, bytes: &[u8], chips: &mut [Chip]) -> bool {
        let switch = match bytes {
            [0] => Chip::power_off,
            [_] if !self.jammed => Chip::power_on,
            _ => return false,
        };
        self.chips.iter().for_each(|id| switch(&mut chips[id.0]));
        true
    }
}
