// SPDX-License-Identifier: GPL-2.0

//! The one-byte commands of Holtek's HT16C22. Its RAM and its voltage are the HT16C21's.
//!
//! Data sheet: that of a clone, i-Core AiP16C22, 2021-04-A1.

use super::{
    ht16c21::{
        self,
        Ht16c21, //
    },
    *, //
};

// Each is a transfer of its own. A pointer is the command that data follows.
const VOLTAGE: u8 = 0x40;
/// With 80 frames a second.
const MODE_SET: u8 = 0x80;
const BLINKING: u8 = 0xc0;

const OSCILLATOR_AND_DISPLAY_ON: u8 = 0b11 << 2;

fn mode_set(drive: &Drive) -> u8 {
    MODE_SET
        | (u8::from(drive.enabled) * OSCILLATOR_AND_DISPLAY_ON)
        | u8::from(drive.bias == Bias::Half)
}

pub(super) struct Ht16c22;

impl CommandSet for Ht16c22 {
    fn shortest_transfer(&self, _: &Chips) -> usize {
        2
    }

    fn load(&self, state: &mut State, frame: &Frame, columns: Range<usize>) {
        Ht16c21.load(state, frame, columns);
    }

    fn write(&self, state: &mut State, drive: &Drive, out: &mut Output<'_>) -> Sent {
        let mode_set = state.known.news(drive, mode_set);
        let enables = mode_set.filter(|_| drive.enabled);
        let settings = [
            mode_set.filter(|_| !drive.enabled),
            ht16c21::voltage(state, drive, enables.is_some()).map(|voltage| VOLTAGE | voltage),
            state
                .known
                .news(drive, |drive| BLINKING | drive.blink.fastest_first()),
        ];

        for command in settings.into_iter().flatten() {
            out.write([command])?;
        }
        state.write_bytes(ht16c21::bytes(&state.chips, drive.mode), None, out)?;
        enables.map_or(Ok(()), |command| out.write([command]))
    }
}
