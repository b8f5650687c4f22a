// SPDX-License-Identifier: GPL-2.0

//! Holtek's two command sets: that of the HT16C21, HT16C23 and HT16C24, and that of the HT16C22.

use super::{bit, half_if, Command, Token};
use crate::{Bias, Blink, Mode, Part, Rule, Voltage};

const RAM: u8 = 0x80;
const DRIVE: u8 = 0x82;
const SYSTEM: u8 = 0x84;
const FRAME: u8 = 0x86;
const BLINK: u8 = 0x88;
const VOLTAGE: u8 = 0x8a;

/// Whether these bytes are just the first of a two-byte command.
pub(super) fn wants_value(bytes: &[u8]) -> bool {
    matches!(bytes, [RAM | DRIVE | SYSTEM | FRAME | BLINK | VOLTAGE])
}

pub(super) fn two_byte_token(part: Part, before: &[u8], byte: u8) -> Token {
    let setting =
        |command, used: u8| Token::checked(&[command], byte & !used != 0, Rule::ReservedBits(byte));

    match *before {
        [] if wants_value(&[byte]) => Token::Control,
        [] => Token::forbidden(Rule::UnknownCommand(byte)),
        [RAM] => Token::one(Command::LoadDataPointer(byte.into())),
        [RAM, ..] => Token::Data,
        [DRIVE] if part == Part::Ht16c24 && byte & 0x0c != 0 => {
            Token::forbidden(Rule::SixteenBackplanes)
        }
        [DRIVE] => {
            let mode = [Mode::Mux4, Mode::Mux8][usize::from(bit(byte, 1))];
            let bias = [Bias::Third, Bias::Quarter][usize::from(bit(byte, 0))];
            setting(Command::Drive { mode, bias }, 0x03)
        }
        // The display needs the oscillator.
        [SYSTEM] => setting(Command::Enable(bit(byte, 1) && bit(byte, 0)), 0x03),
        [FRAME] => setting(frame_rate(bit(byte, 0)), 0x01),
        [BLINK] => setting(blink(byte), 0x03),
        [VOLTAGE] => setting(voltage(byte), 0x3f),
        _ => Token::forbidden(Rule::SurplusBytes),
    }
}

pub(super) fn one_byte_token(_: Part, before: &[u8], byte: u8) -> Token {
    match (before, byte) {
        ([], 0x00..=0x3f) => Token::one(Command::LoadDataPointer(byte.into())),
        ([], 0x40..=0x7f) => Token::one(voltage(byte)),
        ([], 0x80..=0x9f) if !bit(byte, 1) => {
            let mode_set = Command::ModeSet {
                mode: Mode::Mux4,
                bias: half_if(bit(byte, 0)),
                enabled: bit(byte, 3) && bit(byte, 2),
            };
            Token::Commands(vec![mode_set, frame_rate(bit(byte, 4))])
        }
        ([], 0xc0..=0xc3) => Token::one(blink(byte)),
        ([], _) => Token::forbidden(Rule::UnknownCommand(byte)),
        ([0x00..=0x3f, ..], _) => Token::Data,
        _ => Token::forbidden(Rule::SurplusBytes),
    }
}

fn frame_rate(doubled: bool) -> Command {
    Command::FrameRate(if doubled { 160 } else { 80 })
}

fn blink(byte: u8) -> Command {
    Command::blink(Blink::ALL[usize::from(byte & 3)])
}

fn voltage(byte: u8) -> Command {
    Command::Voltage(Voltage {
        segment: bit(byte, 5),
        regulated: bit(byte, 4),
        step: byte & 0x0f,
    })
}
