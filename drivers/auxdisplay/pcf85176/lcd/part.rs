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
    /// The I2C address with SA0 low. With SA0 high, it is the next.
    pub(crate) address: u16,
    pub(crate) framing: Framing,
    pub(crate) cascading: Cascading,
    /// How many chips can share one I2C address.
    pub(crate) subaddresses: usize,
    /// Every message with data needs device-select, or initialize-RAM, which is the same opcode.
    pub(crate) always_selects: bool,
    /// It has blink-select.
    pub(crate) blinks: bool,
    /// It has no power-on reset, so its bus interface needs a wake-up message first.
    pub(crate) needs_wake_up: bool,
    /// The lowest and the highest rate of an external clock, where they are known.
    pub(crate) clock_hz: Option<(u32, u32)>,
}

/// The table of parts. It passes its rows, `"name" => part,`, to the macro `$make`.
///
/// It is a macro because the kernel's id tables can only be made from a literal list.
macro_rules! with_parts {
    ($make:ident) => {
        $make! {
            "pca85133" => PCF8533,
            "pca85134" => PCF85134,
            "pca85162" => PCF8562,
            "pca85176" => PCF8576D,
            "pca85276" => Part { subaddresses: 4, needs_wake_up: true, ..PCF8576D },
            "pca8576c" => PCF8576D,
            "pca8576d" => PCF8576D,
            "pce85133aug" => PCE85133AUG,
            "pce85176aug" => PCE85176AUG,
            "pcf85133" => PCF8533,
            "pcf85134" => PCF85134,
            "pcf85162" => PCF8562,
            "pcf85176" => PCF85176,
            "pcf8533" => PCF8533,
            "pcf8534a" => PCF85134,
            "pcf8562" => PCF8562,
            "pcf8566" => Part { columns: 24, address: 0x3e, ..PCF8576D },
            "pcf8576" => Part { clock_hz: Some((125_000, 288_000)), ..PCF8576D },
            "pcf8576c" => PCF8576D,
            "pcf8576d" => PCF8576D,
        }
    };
}
pub(crate) use with_parts;

macro_rules! list {
    ($($name:literal => $part:expr,)*) => { &[$(($name, $part),)*] };
}

/// The rows of the table.
pub(crate) const ALL: &[(&str, Part)] = with_parts!(list);

// The power-saving bit of the older parts is never set, so it makes no difference here.

pub(crate) const PCF85176: Part = Part {
    columns: 40,
    address: 0x38,
    framing: Framing::ContinuationBit,
    cascading: Cascading::RunOn,
    subaddresses: 8,
    always_selects: false,
    blinks: true,
    needs_wake_up: false,
    clock_hz: Some((960, 2640)),
};

pub(crate) const PCF8576D: Part = Part {
    clock_hz: None,
    ..PCF85176
};

pub(crate) const PCF8562: Part = Part {
    columns: 32,
    cascading: Cascading::OneByOne,
    ..PCF8576D
};

pub(crate) const PCF85134: Part = Part {
    columns: 60,
    framing: Framing::ControlByte,
    cascading: Cascading::OneByOne,
    always_selects: true,
    ..PCF8576D
};

pub(crate) const PCF8533: Part = Part {
    columns: 80,
    cascading: Cascading::RunOn,
    ..PCF85134
};

pub(crate) const PCE85176AUG: Part = Part {
    cascading: Cascading::None,
    subaddresses: 1,
    always_selects: true,
    needs_wake_up: true,
    ..PCF85176
};

/// Its framing is inferred from the PCF8533 and the PCF85134, which have the same opcodes.
pub(crate) const PCE85133AUG: Part = Part {
    columns: 80,
    framing: Framing::ControlByte,
    blinks: false,
    clock_hz: None,
    ..PCE85176AUG
};

impl Part {
    /// The length that an adapter must be able to send, without the address byte.
    pub(crate) fn shortest_data_message(&self) -> usize {
        let commands = 1 + usize::from(self.always_selects);

        self.framing.length(commands, 1)
    }
}
