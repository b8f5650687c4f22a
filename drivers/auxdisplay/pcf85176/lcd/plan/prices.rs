// SPDX-License-Identifier: GPL-2.0

//! What a run costs on the wire.

use super::draft::{Cost, Opening, UNLIMITED};
use crate::lcd::{cascade::Cascade, command::Mode};

/// The prices of one part on one adapter.
pub(super) struct Prices {
    /// A device-select in the same message, if that leaves room for data.
    pub(super) select: Option<Opening>,
    /// A device-select in a message of its own, which can pay off under a length limit.
    pub(super) select_apart: Option<Opening>,
    pub(super) borrow: Option<Opening>,
    /// The bytes that one more run costs at most.
    pub(super) split: u16,
    /// The bytes that one more token costs at most.
    pub(super) token: u16,
    /// The adapter's length limit can end a run.
    pub(super) limited: bool,
}

impl Prices {
    pub(super) fn new(cascade: &Cascade, columns: usize, limit: usize) -> Self {
        let part = cascade.part();
        let header = |commands| part.framing.length(commands, 1) - 1;
        let limited = limit < header(2) + columns / Mode::Mux4.stride();
        let opening = |commands, extra: u16, messages, borrows| {
            let room = limit.checked_sub(header(commands) + 1)?;

            Some(Opening {
                cost: Cost {
                    // The address, the header and the first data byte.
                    bytes: 1 + header(commands) as u16 + 1 + extra,
                    messages,
                    counters_lost: 0,
                },
                room: if limited { room as u8 } else { UNLIMITED },
                borrows,
            })
        };
        let lone_select = 1 + part.framing.length(1, 0) as u16;

        Self {
            select: opening(2, 0, 1, false),
            select_apart: opening(1, lone_select, 2, false)
                .filter(|_| limited && !part.always_selects),
            borrow: opening(1, 0, 1, true).filter(|_| !part.always_selects),
            split: 1 + header(2) as u16 + u16::from(limit <= header(2)),
            token: match (part.always_selects, limited) {
                (true, _) => 0,
                (false, true) => lone_select,
                (false, false) => lone_select - 1,
            },
            limited,
        }
    }
}
