// SPDX-License-Identifier: GPL-2.0

//! The commands of Rohm's BU9796 and its siblings.

use super::{bit, half_if, rising_blink, Command, Token};
use crate::{Mode, Part, Rule};

/// The display-control command's highest current.
const FULL_CURRENT: u8 = 3;

/// Whether each of these bytes has its continuation bit set.
pub(super) fn wants_command(before: &[u8]) -> bool {
    before.iter().all(|&byte| bit(byte, 7))
}

pub(super) fn token(part: Part, before: &[u8], byte: u8) -> Token {
    if !wants_command(before) {
        return Token::Data;
    }

    match byte & 0x7f {
        column @ 0x00..=0x1f => Token::one(Command::LoadDataPointer(column.into())),
        0x20..=0x3f => {
            let commands = [
                Command::FrameRate([80, 71, 64, 53][usize::from((byte >> 3) & 3)]),
                Command::FrameInversion(bit(byte, 2)),
                Command::Current(byte & 3),
            ];
            Token::checked(&commands, byte & 3 == FULL_CURRENT, Rule::FullCurrent)
        }
        0x40..=0x5f => {
            let lacks_bias = bit(byte, 2) && !part.bias_dividers().contains(&2);
            let command = Command::ModeSet {
                mode: Mode::Mux4,
                bias: half_if(bit(byte, 2) && !lacks_bias),
                enabled: bit(byte, 3),
            };
            Token::checked(&[command], lacks_bias, Rule::ReservedBits(byte))
        }
        0x68..=0x6f => {
            let is_wide = part.columns() > 32;
            let commands = [
                bit(byte, 1).then_some(Command::Reset),
                Some(Command::ExternalClock(bit(byte, 0))),
                is_wide.then_some(Command::PointerHigh(bit(byte, 2))),
            ];
            let commands = Vec::from_iter(commands.into_iter().flatten());
            Token::checked(
                &commands,
                bit(byte, 2) && !is_wide,
                Rule::ReservedBits(byte),
            )
        }
        0x70..=0x77 => Token::one(rising_blink(byte)),
        0x7c..=0x7f => Token::one(Command::AllPixels {
            lit: bit(byte, 1),
            dark: bit(byte, 0),
        }),
        _ => Token::forbidden(Rule::UnknownCommand(byte)),
    }
}
