// SPDX-License-Identifier: GPL-2.0

//! The chips of one display, and the two orders in which their columns are counted.
//!
//! Users count columns in the order of `nxp,subaddresses`. The planner counts them in *bus order*,
//! by rising subaddress, because that is how data runs on. A chip's *slot* is its place in bus
//! order.

use super::part::{
    Cascading,
    Part, //
};
use core::ops::Range;

/// How many chips can share one I2C address.
pub(crate) const CHIPS_PER_PORT: usize = 8;
pub(crate) const MAX_CHIPS: usize = 2 * CHIPS_PER_PORT;

/// One of the I2C addresses of a display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Port {
    /// Subaddresses 0 to 7.
    First = 0,
    /// Subaddresses 8 to 15.
    Second = 1,
}

impl Port {
    pub(crate) const BOTH: [Self; 2] = [Self::First, Self::Second];
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cascade {
    part: Part,
    chips: usize,
    first_port_chips: usize,
    /// By slot.
    subaddresses: [u8; MAX_CHIPS],
    /// By slot: the chip's place in the user's order.
    places: [u8; MAX_CHIPS],
}

impl Cascade {
    /// Returns `None` unless there are some subaddresses, all different, that the part can have.
    pub(crate) fn new(part: Part, subaddresses: &[u32]) -> Option<Self> {
        let mut cascade = Self {
            part,
            chips: 0,
            first_port_chips: 0,
            subaddresses: [0; MAX_CHIPS],
            places: [0; MAX_CHIPS],
        };

        for subaddress in (0..MAX_CHIPS).filter(|s| s % CHIPS_PER_PORT < part.subaddresses) {
            if let Some(place) = subaddresses.iter().position(|&s| s as usize == subaddress) {
                cascade.subaddresses[cascade.chips] = subaddress as u8;
                cascade.places[cascade.chips] = place as u8;
                cascade.chips += 1;
                cascade.first_port_chips += usize::from(subaddress < CHIPS_PER_PORT);
            }
        }
        (cascade.chips > 0 && cascade.chips == subaddresses.len()).then_some(cascade)
    }

    pub(crate) fn part(&self) -> &Part {
        &self.part
    }

    pub(crate) fn columns(&self) -> usize {
        self.chips * self.part.columns
    }

    /// For each slot, that chip's columns as the user counts them.
    pub(crate) fn user_columns(&self) -> impl Iterator<Item = Range<usize>> + '_ {
        let width = self.part.columns;

        self.places[..self.chips]
            .iter()
            .map(move |&place| usize::from(place) * width..usize::from(place + 1) * width)
    }

    /// The addresses that have chips.
    pub(crate) fn ports(&self) -> &'static [Port] {
        match self.first_port_chips {
            0 => &[Port::Second],
            chips if chips == self.chips => &[Port::First],
            _ => &Port::BOTH,
        }
    }

    /// The chips at one address.
    pub(crate) fn slots(&self, port: Port) -> Range<usize> {
        match port {
            Port::First => 0..self.first_port_chips,
            Port::Second => self.first_port_chips..self.chips,
        }
    }

    /// The columns behind one address, in bus order.
    #[inline(always)]
    pub(crate) fn port_columns(&self, port: Port) -> Range<usize> {
        let slots = self.slots(port);

        slots.start * self.part.columns..slots.end * self.part.columns
    }

    /// The most columns behind one address.
    pub(crate) fn widest_port(&self) -> usize {
        self.first_port_chips
            .max(self.chips - self.first_port_chips)
            * self.part.columns
    }

    /// The level of the pins A2 to A0.
    pub(crate) fn pins(&self, slot: usize) -> u8 {
        self.subaddresses[slot] % CHIPS_PER_PORT as u8
    }

    /// The chip in which a byte that passes the last column of `slot` might land.
    ///
    /// No data sheet says whether the subaddress counter goes from the last subaddress to 0.
    pub(crate) fn successor(&self, port: Port, slot: usize) -> Option<usize> {
        let pins = (self.pins(slot) + 1) % self.part.subaddresses as u8;

        self.slots(port).find(|&other| self.pins(other) == pins)
    }

    /// Whether a data sheet promises that data runs on from `slot` into the next.
    pub(crate) fn runs_on(&self, slot: usize) -> bool {
        self.part.cascading == Cascading::RunOn
            && slot + 1 < self.chips
            && slot + 1 != self.first_port_chips
            && self.pins(slot + 1) == self.pins(slot) + 1
    }
}
