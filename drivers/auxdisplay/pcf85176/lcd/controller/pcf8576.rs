// SPDX-License-Identifier: GPL-2.0

//! The commands of the PCF8576 and its descendants. Names are those of the data sheets.
//!
//! A location is a column of four rows, counted on through the chips by rising subaddress. In
//! static and 1:2 mode, bank 1 is rows 2 and 3.
//!
//! Data sheet: <https://www.nxp.com/docs/en/data-sheet/PCF85176.pdf>

mod order;

use super::{
    framing::{
        Framing,
        Queue, //
    },
    shadow::Location,
    *, //
};

// The opcodes, as they follow a control byte. A continuation bit takes the place of bit 7.
const LOAD_DATA_POINTER: u8 = 0x00;
const MODE_SET: u8 = 0xc0;
/// With subaddress 0, this is also the initialize-RAM of the parts that have no cascade.
const DEVICE_SELECT: u8 = 0xe0;
const BLINK_SELECT: u8 = 0xf0;
const BANK_SELECT: u8 = 0xf8;

/// In 1:3 mode, a data byte has no bit for this row of its third column.
const SKIPPED_ROW: u8 = 1 << 2;

fn skipped_row(mode: Mode) -> u8 {
    SKIPPED_ROW * u8::from(mode == Mode::Mux3)
}

/// The power-saving bit of the older parts stays 0. M\[1:0\] counts the backplanes, with 0 for 4.
fn mode_set(drive: &Drive) -> u8 {
    let (e, b) = (u8::from(drive.enabled), u8::from(drive.bias == Bias::Half));

    MODE_SET | (e << 3) | (b << 2) | (drive.mode.backplanes() as u8 % 4)
}

fn blink_select(drive: &Drive) -> u8 {
    BLINK_SELECT | (u8::from(drive.alternates) << 2) | drive.blink.fastest_first()
}

/// The row that holds a bank's backplane 0.
fn first_row(bank: Bank) -> usize {
    2 * bank.index()
}

/// Makes the data byte for some columns: MSB and row 0 first.
fn take_byte(columns: &mut [Location], mode: Mode, bank: Bank) -> u8 {
    let all = mode.rows() << first_row(bank);
    let (mut rows, mut bits) = (all & !skipped_row(mode), 0u16);

    for column in columns.iter_mut().rev() {
        bits = (bits << mode.backplanes()) | u16::from(column.take(rows));
        rows = all;
    }
    ((bits >> first_row(bank)) as u8).reverse_bits()
}

pub(super) struct Pcf8576 {
    pub(super) framing: Framing,
    /// Every transfer with data needs device-select, or initialize-RAM.
    pub(super) always_selects: bool,
}

impl Pcf8576 {
    /// Chips of different widths do not move their subaddress counters on together.
    fn always_selects(&self, chips: &Chips) -> bool {
        self.always_selects || chips.is_mixed()
    }
}

impl CommandSet for Pcf8576 {
    fn shortest_transfer(&self, chips: &Chips) -> usize {
        self.framing
            .length(1 + usize::from(self.always_selects(chips)), 1)
    }

    fn load(&self, state: &mut State, frame: &Frame, columns: Range<usize>) {
        let (rows, shift) = (frame.drive.mode.rows(), first_row(Bank::One));
        let hidden = rows * u8::from(state.chips.has_banks(frame.drive.mode));

        for chip in state.chips.list() {
            let own = overlap(&columns, &chip.columns());

            if !own.is_empty() {
                let first = chip.locations().start + own.start - chip.columns().start;
                let values = frame.columns[own]
                    .iter()
                    .map(|[zero, one]| zero | ((one & hidden) << shift));

                state.shadow.want(first, rows | (hidden << shift), values);
            }
        }
    }

    fn write(&self, state: &mut State, drive: &Drive, out: &mut Output<'_>) -> Sent {
        let always_selects = self.always_selects(&state.chips);

        order::write(state, drive, Queue::new(out, self.framing), always_selects)
    }
}
