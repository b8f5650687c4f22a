// SPDX-License-Identifier: GPL-2.0

//! The commands of the PCF85176 and its siblings, in both framings.

use super::{bit, half_if, Command, Token};
use crate::{Blink, Mode, Part, Rule};

/// Bit C of a command, and bit CO of a control byte.
const CONTINUE: u8 = 0x80;
/// Bit RS of a control byte.
const DATA_FOLLOWS: u8 = 0x40;

fn decode(part: Part, byte: u8) -> Command {
    let low_bits = usize::from(byte & 3);

    // The commands after mode-set differ between the framings only in what bit 7 is for.
    match (part.has_control_byte(), byte, byte & !CONTINUE) {
        (true, 0x00..=0x7f, column) | (false, _, column @ 0x00..=0x3f) => {
            Command::LoadDataPointer(column.into())
        }
        (true, 0xc0..=0xcf, _) | (false, _, 0x40..=0x5f) => Command::ModeSet {
            mode: [Mode::Mux4, Mode::Static, Mode::Mux2, Mode::Mux3][low_bits],
            bias: half_if(bit(byte, 2)),
            enabled: bit(byte, 3),
        },
        (_, _, 0x60) if part.is_pce() => Command::InitializeRam,
        (_, _, 0x60..=0x67) if byte & 7 < part.subaddresses() => Command::DeviceSelect(byte & 7),
        (_, _, 0x68..=0x6f) if part.has_sleep() => Command::Sleep(bit(byte, 2)),
        (_, _, 0x70..=0x77) if part.has_blink() => Command::BlinkSelect {
            blink: Blink::ALL[low_bits],
            alternate: bit(byte, 2),
        },
        (_, _, 0x78..=0x7b) if part.has_banks() => Command::BankSelect {
            input: bit(byte, 1),
            output: bit(byte, 0),
        },
        _ => Command::Forbidden(Rule::UnknownCommand(byte)),
    }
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
pub(super) struct Framing {
    part: Part,
    expect: Expect,
    /// The last two commands, the later one second.
    recent: [Option<Command>; 2],
    /// The byte before promised another.
    unfinished: bool,
    unusual: bool,
}

impl Framing {
    pub(super) fn new(part: Part) -> Self {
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

    pub(super) fn next(&mut self, byte: u8) -> Token {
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

        let command = decode(self.part, byte);
        self.recent = [self.recent[1], Some(command)];
        let is_mode_set = matches!(command, Command::ModeSet { .. });
        let saves_power = is_mode_set && bit(byte, 4) && self.part.has_power_saving();
        Token::checked(&[command], saves_power, Rule::PowerSaving)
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
    pub(super) fn is_unfinished(&self) -> bool {
        self.unfinished
    }

    /// Whether the control bytes left the two forms that other drivers are known to use: any
    /// number of `80 command`, and then either `00 command` or `80 select 80 pointer 40 data...`.
    pub(super) fn is_unusual(&self) -> bool {
        self.unusual
    }
}
