// SPDX-License-Identifier: GPL-2.0

//! The register map of NXP's PCF8551, PCF8553, PCA8553 and PCA8561.
//!
//! A location is a register, so settings and display data are planned as one. Each backplane has
//! its own registers, with a bit for each column, in every mode.
//!
//! Data sheet: <https://www.nxp.com/docs/en/data-sheet/PCF8553.pdf>

use super::*;

const SOFTWARE_RESET: u8 = 0x00;
/// Display_ctrl_1 and Display_ctrl_2 follow it.
const DEVICE_CTRL: usize = 0x01;
const DISPLAY_DATA: usize = 0x04;

const RESET_PATTERN: u8 = 0x2c;

// The bits of Device_ctrl. The clock output stays off.
const FRAMES_64_HZ: u8 = 1 << 2;
const EXTERNAL_CLOCK: u8 = 1 << 1;

/// How many registers a backplane has.
fn registers(chips: &Chips) -> usize {
    chips.width().div_ceil(8)
}

pub(super) struct Pcf8553;

impl CommandSet for Pcf8553 {
    fn shortest_transfer(&self, _: &Chips) -> usize {
        2
    }

    /// The power-on reset depends on a pin.
    fn reset(&self, out: &mut Output<'_>) -> Sent {
        out.write([SOFTWARE_RESET, RESET_PATTERN])
    }

    fn load(&self, state: &mut State, frame: &Frame, columns: Range<usize>) {
        let columns = overlap(&columns, &(0..state.chips.width()));
        let bytes = columns.start / 8..columns.end.div_ceil(8);

        for backplane in 0..frame.drive.mode.backplanes() {
            let first = DISPLAY_DATA + backplane * registers(&state.chips) + bytes.start;
            let values = bytes.clone().map(|byte| {
                let eight = frame.columns[8 * byte..].iter().take(8);

                eight.rfold(0, |bits, [lit, _]| (bits << 1) | ((lit >> backplane) & 1))
            });

            state.shadow.want(first, u8::MAX, values);
        }
    }

    fn write(&self, state: &mut State, drive: &Drive, out: &mut Output<'_>) -> Sent {
        let (mux, is_half) = (4 - drive.mode.backplanes() as u8, drive.bias == Bias::Half);
        let settings = [
            FRAMES_64_HZ | (u8::from(state.chips.has_external_clock) * EXTERNAL_CLOCK),
            (mux << 2) | (u8::from(is_half) << 1) | u8::from(drive.enabled),
            drive.blink.slowest_first() << 1,
        ];
        let end = DISPLAY_DATA + drive.mode.backplanes() * registers(&state.chips);

        state
            .shadow
            .want(DEVICE_CTRL, u8::MAX, settings.into_iter());
        state.write_bytes(DEVICE_CTRL..end, None, out)
    }
}
