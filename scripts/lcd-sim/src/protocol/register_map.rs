// SPDX-License-Identifier: GPL-2.0

//! The registers of NXP's PCF8553 and its siblings. A message is a register's number, and values
//! for it and for those after it.

use super::{bit, half_if, rising_blink, Command, Token};
use crate::{Mode, Part, Rule};

/// What resets the chip, if it is written to register 0.
const RESET: u8 = 0x2c;
const FIRST_RAM: usize = 4;

pub(super) fn token(part: Part, before: &[u8], byte: u8) -> Token {
    let per_backplane = part.columns().div_ceil(8);
    let end = FIRST_RAM + 4 * per_backplane;
    let settings = |commands: &[Command], used: u8| {
        Token::checked(commands, byte & !used != 0, Rule::ReservedBits(byte))
    };

    let register = match *before {
        [] if usize::from(byte) < end => return Token::Control,
        [] => return Token::forbidden(Rule::PointerOutOfRange(byte.into())),
        [0, RESET, ..] => return Token::forbidden(Rule::SurplusBytes),
        [first, ref values @ ..] => usize::from(first) + values.len(),
    };

    match register {
        0 if byte == RESET => Token::one(Command::Reset),
        0 => Token::checked(&[], byte != 0, Rule::UnknownCommand(byte)),
        1 => {
            let frame = match part {
                Part::Pca8553 | Part::Pca8561 => 0x1c,
                _ => 0x0c,
            };
            let commands = [
                Command::FrameRate(32 * (u16::from((byte & frame) >> 2) + 1)),
                Command::ExternalClock(bit(byte, 1)),
                Command::ClockOut(bit(byte, 0)),
            ];
            settings(&commands, frame | 0x03)
        }
        2 => {
            let modes = [Mode::Mux4, Mode::Mux3, Mode::Mux2, Mode::Static];
            let mode_set = Command::ModeSet {
                mode: modes[usize::from((byte >> 2) & 3)],
                bias: half_if(bit(byte, 1)),
                enabled: bit(byte, 0),
            };
            settings(&[mode_set, Command::Current(bit(byte, 4).into())], 0x1f)
        }
        3 => {
            let inversion = Command::FrameInversion(bit(byte, 0));
            settings(&[rising_blink(byte >> 1), inversion], 0x07)
        }
        _ if register < end => Token::Row {
            backplane: (register - FIRST_RAM) / per_backplane,
            column: (register - FIRST_RAM) % per_backplane * 8,
        },
        _ => Token::forbidden(Rule::SurplusBytes),
    }
}
