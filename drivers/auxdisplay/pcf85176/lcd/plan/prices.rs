// SPDX-License-Identifier: GPL-2.0

//! What a run costs on the wire.

use crate::lcd::{command::Mode, part::Part};

/// The room of a run that the adapter's limit cannot end.
pub(super) const UNLIMITED: u8 = u8::MAX;

/// What a plan costs. From the top bits down, so that costs compare in order of importance:
///
/// - 12 bits of bytes on the wire;
/// - 10 bits of messages;
/// - 10 bits of runs that end on a last column, and so may cost a later flush a device-select.
///
/// The widest cascade on the worst adapter stays well within each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost(u32);

impl Cost {
    pub(super) fn bytes(self) -> u16 {
        (self.0 >> 20) as u16
    }

    pub(super) fn add_bytes(&mut self, count: u16) {
        self.0 += u32::from(count) << 20;
    }

    pub(super) fn add_messages(&mut self, count: u16) {
        self.0 += u32::from(count) << 10;
    }

    pub(super) fn add_lost_counters(&mut self, count: u16) {
        self.0 += u32::from(count);
    }
}

/// The prices of one part on one adapter.
///
/// The parts that can do without a device-select all have the continuation bit, so one costs a byte
/// in a message that has room for it, and two in a message of its own.
pub(super) struct Prices {
    /// The bytes before the data, with the address, and without a device-select that is optional.
    pub(super) header: u16,
    /// The most data in one message, or [`UNLIMITED`].
    pub(super) room: u8,
    pub(super) always_selects: bool,
    /// The most that an optional device-select costs.
    pub(super) select: u16,
}

impl Prices {
    /// `limit` has to allow one data byte. No run is longer than `columns`.
    pub(super) fn new(part: &Part, columns: usize, limit: usize) -> Self {
        let header = part.shortest_data_message() - 1;
        // A byte more, for the device-select.
        let limited = limit - header < columns / Mode::Mux4.stride() + 1;

        Self {
            header: 1 + header as u16,
            room: if limited {
                (limit - header) as u8
            } else {
                UNLIMITED
            },
            always_selects: part.always_selects,
            select: match part.always_selects {
                true => 0,
                false => 1 + u16::from(limited),
            },
        }
    }

    /// Whether the adapter's length limit can end a run.
    pub(super) fn limited(&self) -> bool {
        self.room != UNLIMITED
    }

    /// The most that it costs to put the rest of a run into another message.
    pub(super) fn split(&self) -> u16 {
        self.header + self.select + u16::from(self.room == 1 && !self.always_selects)
    }
}
