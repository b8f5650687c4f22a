// SPDX-License-Identifier: GPL-2.0

//! Splits the bytes of a message into commands and data.

use std::fmt;

use crate::{Bias, Blink, Mode, Part};

/// Bit C of a command, and bit CO of a control byte.
const CONTINUE: u8 = 0x80;
/// Bit RS of a control byte.
const DATA_FOLLOWS: u8 = 0x40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    ModeSet {
        mode: Mode,
        bias: Bias,
        enabled: bool,
        power_saving: bool,
    },
    LoadDataPointer(usize),
    DeviceSelect(u8),
    InitializeRam,
    BankSelect {
        input: bool,
        output: bool,
    },
    BlinkSelect {
        blink: Blink,
        alternate: bool,
    },
    Unknown(u8),
}

impl Command {
    fn decode(part: Part, byte: u8) -> Self {
        let bit = |n: u8| byte & (1 << n) != 0;
        let low_bits = usize::from(byte & 3);
        let mode_set = Self::ModeSet {
            mode: [Mode::Mux4, Mode::Static, Mode::Mux2, Mode::Mux3][low_bits],
            bias: if bit(2) { Bias::Half } else { Bias::Third },
            enabled: bit(3),
            power_saving: bit(4) && part.has_power_saving(),
        };

        // The last three commands differ between the families only in what bit 7 is for.
        match (part.has_control_byte(), byte, byte & !CONTINUE) {
            (true, 0x00..=0x7f, column) | (false, _, column @ 0x00..=0x3f) => {
                Self::LoadDataPointer(column.into())
            }
            (true, 0xc0..=0xcf, _) | (false, _, 0x40..=0x5f) => mode_set,
            (_, _, 0x60) if part.is_pce() => Self::InitializeRam,
            (_, _, 0x60..=0x67) if byte & 7 < part.subaddresses() => Self::DeviceSelect(byte & 7),
            (_, _, 0x70..=0x77) if part.has_blink() => Self::BlinkSelect {
                blink: Blink::ALL[low_bits],
                alternate: bit(2),
            },
            (_, _, 0x78..=0x7b) => Self::BankSelect {
                input: bit(1),
                output: bit(0),
            },
            _ => Self::Unknown(byte),
        }
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::ModeSet {
                mode,
                bias,
                enabled,
                ..
            } => {
                let state = if enabled { "on" } else { "off" };
                write!(f, "mode {mode} bias {bias} {state}")
            }
            Self::LoadDataPointer(column) => write!(f, "pointer {column}"),
            Self::DeviceSelect(subaddress) => write!(f, "device {subaddress}"),
            Self::InitializeRam => write!(f, "initialize-RAM"),
            Self::BankSelect { input, output } => {
                write!(f, "bank in {} out {}", u8::from(input), u8::from(output))
            }
            Self::BlinkSelect { blink, alternate } => {
                let kind = if alternate { " alternate" } else { "" };
                write!(f, "blink {blink}{kind}")
            }
            Self::Unknown(byte) => write!(f, "unknown {byte:02x}"),
        }
    }
}

/// What one byte of a message is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Control,
    Command(Command),
    Data,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Expect {
    Control,
    /// One byte, and then a control byte.
    One {
        data: bool,
    },
    Commands,
    Data,
}

/// Follows one message, from the byte after the address.
#[derive(Clone, Debug)]
pub(crate) struct Parser {
    part: Part,
    expect: Expect,
    /// The last two commands, the later one second.
    recent: [Option<Command>; 2],
    /// The byte before promised another.
    unfinished: bool,
    unusual: bool,
}

impl Parser {
    pub(crate) fn new(part: Part) -> Self {
        Self {
            part,
            expect: if part.has_control_byte() {
                Expect::Control
            } else {
                Expect::Commands
            },
            recent: [None; 2],
            unfinished: false,
            unusual: false,
        }
    }

    pub(crate) fn next(&mut self, byte: u8) -> Token {
        let data = match self.expect {
            Expect::Control => {
                self.control(byte);
                return Token::Control;
            }
            Expect::One { data } => {
                self.expect = Expect::Control;
                data
            }
            Expect::Commands if self.part.has_control_byte() => {
                self.unusual |= !self.unfinished;
                self.unfinished = false;
                false
            }
            Expect::Commands => {
                self.unfinished = byte & CONTINUE != 0;
                if !self.unfinished {
                    self.expect = Expect::Data;
                }
                false
            }
            Expect::Data => {
                self.unfinished = false;
                true
            }
        };
        if data {
            return Token::Data;
        }

        let command = Command::decode(self.part, byte);
        self.recent = [self.recent[1], Some(command)];
        Token::Command(command)
    }

    fn control(&mut self, byte: u8) {
        let data = byte & DATA_FOLLOWS != 0;
        let addressed = matches!(
            self.recent,
            [
                Some(Command::InitializeRam | Command::DeviceSelect(_)),
                Some(Command::LoadDataPointer(_))
            ]
        );

        self.unusual |= !matches!(
            (byte, addressed),
            (0x00 | CONTINUE, _) | (DATA_FOLLOWS, true)
        );
        self.unfinished = true;
        self.expect = match (byte & CONTINUE != 0, data) {
            (true, _) => Expect::One { data },
            (false, false) => Expect::Commands,
            (false, true) => Expect::Data,
        };
    }

    /// Whether the message may not end here.
    pub(crate) fn is_unfinished(&self) -> bool {
        self.unfinished
    }

    /// Whether the control bytes left the two forms that other drivers are known to use: any
    /// number of `80 command`, and then either `00 command` or `80 select 80 pointer 40 data...`.
    pub(crate) fn is_unusual(&self) -> bool {
        self.unusual
    }
}
