// SPDX-License-Identifier: GPL-2.0

//! The chips' commands, and their framing on the bus. Names are those of the data sheets.

use super::part::Framing;

/// The drive mode; the value is the number of backplanes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Static = 1,
    Mux2 = 2,
    Mux3 = 3,
    Mux4 = 4,
}

impl Mode {
    pub(crate) fn with_backplanes(backplanes: u32) -> Option<Self> {
        match backplanes {
            1 => Some(Self::Static),
            2 => Some(Self::Mux2),
            3 => Some(Self::Mux3),
            4 => Some(Self::Mux4),
            _ => None,
        }
    }

    pub(crate) fn backplanes(self) -> usize {
        self as usize
    }

    /// The driven backplanes, as a mask.
    pub(crate) fn rows(self) -> u8 {
        0b1111 >> (4 - self.backplanes())
    }

    /// How many columns one data byte moves the pointer on.
    pub(crate) fn stride(self) -> usize {
        match self {
            Self::Static => 8,
            Self::Mux2 => 4,
            Self::Mux3 => 3,
            Self::Mux4 => 2,
        }
    }

    /// Whether the RAM has room for a second picture.
    pub(crate) fn has_banks(self) -> bool {
        matches!(self, Self::Static | Self::Mux2)
    }
}

/// The bias configuration; the value is bit B.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bias {
    Third = 0,
    Half = 1,
}

/// The blink frequency; the value is BF\[1:0\].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Blink {
    Off = 0,
    Fast = 1,
    Medium = 2,
    Slow = 3,
}

/// What blinking means; the value is bit AB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BlinkMode {
    Normal = 0,
    Alternate = 1,
}

/// One of the two pictures.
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

    /// The RAM row that holds this bank's backplane 0.
    pub(crate) fn first_row(self) -> usize {
        2 * self.index()
    }
}

/// The operands of mode-set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ModeSet {
    pub(crate) mode: Mode,
    pub(crate) bias: Bias,
    pub(crate) enabled: bool,
}

/// The operands of bank-select.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BankSelect {
    pub(crate) input: Bank,
    pub(crate) output: Bank,
}

/// The operands of blink-select.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BlinkSelect {
    pub(crate) mode: BlinkMode,
    pub(crate) frequency: Blink,
}

impl BlinkSelect {
    pub(crate) const OFF: Self = Self {
        mode: BlinkMode::Normal,
        frequency: Blink::Off,
    };
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Command {
    ModeSet(ModeSet),
    LoadDataPointer(u8),
    /// With subaddress 0, this is also the initialize-RAM of the parts that have no cascade.
    DeviceSelect(u8),
    BankSelect(BankSelect),
    BlinkSelect(BlinkSelect),
}

impl Command {
    /// Bits 6 to 0, which are the same on every part.
    fn opcode(self) -> u8 {
        match self {
            Self::ModeSet(set) => {
                // M[1:0] counts the backplanes, with 4 wrapping to 0.
                0x40 | (u8::from(set.enabled) << 3) | ((set.bias as u8) << 2) | (set.mode as u8 % 4)
            }
            Self::LoadDataPointer(column) => column,
            Self::DeviceSelect(subaddress) => 0x60 | subaddress,
            Self::BankSelect(set) => 0x78 | ((set.input as u8) << 1) | set.output as u8,
            Self::BlinkSelect(set) => 0x70 | ((set.mode as u8) << 2) | set.frequency as u8,
        }
    }
}

impl Framing {
    /// The length of a message, without its address byte.
    pub(crate) const fn length(self, commands: usize, data: usize) -> usize {
        match self {
            Self::ContinuationBit => commands + data,
            Self::ControlByte => 2 * commands + (data > 0) as usize + data,
        }
    }

    /// Produces the bytes that go before a message's data, or all of it if it has none.
    pub(crate) fn encode(self, commands: &[Command], has_data: bool, mut put: impl FnMut(u8)) {
        /// C in a command, CO in a control byte.
        const MORE: u8 = 0x80;
        /// RS in a control byte.
        const DATA: u8 = 0x40;

        for (i, &command) in commands.iter().enumerate() {
            let last = i + 1 == commands.len();

            match self {
                Self::ContinuationBit => put(command.opcode() | if last { 0 } else { MORE }),
                Self::ControlByte => {
                    put(if last && !has_data { 0 } else { MORE });
                    // Here bit 7 tells the pointer, which needs the other seven, from the rest.
                    put(match command {
                        Command::LoadDataPointer(_) => command.opcode(),
                        _ => command.opcode() | 0x80,
                    });
                }
            }
        }
        if has_data && self == Self::ControlByte {
            put(DATA);
        }
    }
}
