// SPDX-License-Identifier: GPL-2.0

//! The table of parts. All that differs between the chips is here.

/// How a message tells commands from display data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Framing {
    /// Bit 7 of each command says whether another command follows.
    ContinuationBit,
    /// A control byte goes before each command, and one before the data.
    ControlByte,
}

/// How several chips share one I2C address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cascading {
    /// They cannot: there are no subaddress pins.
    None,
    /// Each is written by itself; data is not known to run on into the next.
    OneByOne,
    /// Data that passes the last column runs on into the chip with the next subaddress.
    RunOn,
}

/// A type of chip.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part {
    /// Segment outputs, which are also the columns of the display RAM.
    pub(crate) columns: usize,
    pub(crate) framing: Framing,
    pub(crate) cascading: Cascading,
    /// Every message with data needs device-select, or initialize-RAM, which is the same opcode.
    pub(crate) always_selects: bool,
    /// It has blink-select.
    pub(crate) blinks: bool,
    /// It has no power-on reset, so its bus interface needs a wake-up message first.
    pub(crate) needs_wake_up: bool,
}

/// Also the PCA85176, the PCF8576D and the PCF8576C, whose power-saving bit is never set.
pub(crate) const PCF85176: Part = Part {
    columns: 40,
    framing: Framing::ContinuationBit,
    cascading: Cascading::RunOn,
    always_selects: false,
    blinks: true,
    needs_wake_up: false,
};

pub(crate) const PCF8562: Part = Part {
    columns: 32,
    cascading: Cascading::OneByOne,
    ..PCF85176
};

pub(crate) const PCE85176AUG: Part = Part {
    cascading: Cascading::None,
    always_selects: true,
    needs_wake_up: true,
    ..PCF85176
};

/// Its framing is inferred from the PCF8533 and the PCF85134, which have the same opcodes.
pub(crate) const PCE85133AUG: Part = Part {
    columns: 80,
    framing: Framing::ControlByte,
    cascading: Cascading::None,
    always_selects: true,
    blinks: false,
    needs_wake_up: true,
};

/// Inferred from three drivers that agree, not from a data sheet.
pub(crate) const PCF85134: Part = Part {
    columns: 60,
    cascading: Cascading::OneByOne,
    blinks: true,
    needs_wake_up: false,
    ..PCE85133AUG
};

impl Part {
    /// The length that an adapter must be able to send, without the address byte.
    pub(crate) fn shortest_data_message(&self) -> usize {
        let commands = 1 + usize::from(self.always_selects);

        self.framing.length(commands, 1)
    }
}
