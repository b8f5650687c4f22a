// SPDX-License-Identifier: GPL-2.0

//! The two-byte commands of Holtek's HT16C21, HT16C23 and HT16C24, and of their clones.
//!
//! A location is a byte, LSB first: two columns in 1:4 mode, and one in 1:8.
//!
//! Data sheet: Holtek HT16C21, Rev. 1.00.

use super::*;

// Each is a transfer of its own, with one value.
const DRIVE_MODE: u8 = 0x82;
const SYSTEM_MODE: u8 = 0x84;
const FRAME_FREQUENCY: u8 = 0x86;
const BLINKING: u8 = 0x88;
const VOLTAGE: u8 = 0x8a;
/// This one takes a pointer, and then data.
const DISPLAY_DATA: u8 = 0x80;

const FRAMES_80_HZ: u8 = 0;
const OSCILLATOR_AND_DISPLAY_ON: u8 = 0b11;

// The bits of the voltage, above the four that lower it.
const DE_SEGMENT: u8 = 1 << 5;
const VE_REGULATED: u8 = 1 << 4;

/// The voltage setting that the chip needs for `drive`, unless it is sure to have it.
///
/// A chip that has reset unseen takes its shared pin for a segment. So where the board feeds that
/// pin, the setting is sent again before each command that `is_enabling` the display.
pub(super) fn voltage(state: &State, drive: &Drive, is_enabling: bool) -> Option<u8> {
    let pin = state.chips.shared_pin?;
    let encode = |drive: &Drive| match pin {
        SharedPin::Vdd => 0,
        // Anything but 0 switches the voltage follower on.
        SharedPin::Resistor => MAX_CONTRAST,
        SharedPin::Open => VE_REGULATED | (MAX_CONTRAST - drive.contrast),
        SharedPin::Segment => DE_SEGMENT | VE_REGULATED | (MAX_CONTRAST - drive.contrast),
    };

    match pin {
        SharedPin::Vdd | SharedPin::Resistor if is_enabling => Some(encode(drive)),
        _ => state.known.news(drive, encode),
    }
}

/// How many bytes of RAM there are in a mode.
pub(super) fn bytes(chips: &Chips, mode: Mode) -> Range<usize> {
    0..chips.columns(mode) * mode.backplanes() / 8
}

pub(super) struct Ht16c21;

impl CommandSet for Ht16c21 {
    fn shortest_transfer(&self, _: &Chips) -> usize {
        3
    }

    fn load(&self, state: &mut State, frame: &Frame, columns: Range<usize>) {
        let mode = frame.drive.mode;
        let glass = &frame.columns[..state.chips.glass_columns(mode)];
        let lit = |column| {
            glass
                .get(column)
                .map_or(0, |[lit, _]: &[u8; 2]| lit & mode.rows())
        };
        let columns = overlap(&columns, &(0..state.chips.columns(mode)));

        // No sheet says what becomes of the RAM in another mode.
        if state.known.news(&frame.drive, |drive| drive.mode).is_some() {
            state.shadow.forget();
        }
        if mode == Mode::Mux8 {
            state.shadow.want(columns.start, u8::MAX, columns.map(lit));
        } else {
            let bytes = columns.start / 2..columns.end.div_ceil(2);

            state.shadow.want(
                bytes.start,
                u8::MAX,
                bytes.map(|at| lit(2 * at) | (lit(2 * at + 1) << 4)),
            );
        }
    }

    fn write(&self, state: &mut State, drive: &Drive, out: &mut Output<'_>) -> Sent {
        let known = &state.known;
        let enabled = known.news(drive, |drive| drive.enabled);
        let mode = |drive: &Drive| {
            (u8::from(drive.mode == Mode::Mux8) << 1) | u8::from(drive.bias == Bias::Quarter)
        };
        let settings = [
            (SYSTEM_MODE, (enabled == Some(false)).then_some(0)),
            (DRIVE_MODE, known.news(drive, mode)),
            (FRAME_FREQUENCY, known.news(drive, |_| FRAMES_80_HZ)),
            (VOLTAGE, voltage(state, drive, enabled == Some(true))),
            (
                BLINKING,
                known.news(drive, |drive| drive.blink.fastest_first()),
            ),
        ];

        for (command, value) in settings {
            value.map_or(Ok(()), |value| out.write([command, value]))?;
        }
        state.write_bytes(bytes(&state.chips, drive.mode), Some(DISPLAY_DATA), out)?;
        if enabled == Some(true) {
            out.write([SYSTEM_MODE, OSCILLATOR_AND_DISPLAY_ON])?;
        }
        Ok(())
    }
}
