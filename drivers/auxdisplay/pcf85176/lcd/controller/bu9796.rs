// SPDX-License-Identifier: GPL-2.0

//! The commands of Rohm's BU9796 and its relatives, which drive 1:4 only.
//!
//! A location is a column. The framing is the PCF8576's, but few of the opcodes are.
//!
//! Data sheet: Rohm BU9796AFS / BU9796AMUV, Rev. 004.

use super::{
    framing::{
        Framing,
        Queue, //
    },
    *, //
};

const LOAD_POINTER: u8 = 0x00;
/// With the values after a reset: 80 Hz, line inversion and normal current.
const DISPLAY_CONTROL: u8 = 0x22;
const MODE_SET: u8 = 0x40;
const IC_SET: u8 = 0x68;
const BLINK: u8 = 0x70;
/// Neither all lit nor all dark.
const ALL_PIXELS: u8 = 0x7c;

// The bits of IC-set.
const EXTERNAL_CLOCK: u8 = 1 << 0;
const RESET: u8 = 1 << 1;
const HIGH_PAGE: u8 = 1 << 2;

/// How many columns load-pointer can tell apart. IC-set has the next bit.
const PAGE: usize = 32;

const ROWS: u8 = 0b1111;

fn mode_set(drive: &Drive) -> u8 {
    MODE_SET | (u8::from(drive.enabled) << 3) | (u8::from(drive.bias == Bias::Half) << 2)
}

fn blink(drive: &Drive) -> u8 {
    BLINK | drive.blink.slowest_first()
}

pub(super) struct Bu9796;

impl CommandSet for Bu9796 {
    fn shortest_transfer(&self, chips: &Chips) -> usize {
        2 + usize::from(chips.width() > PAGE)
    }

    /// The power-on reset depends on a strap and on the edges of the supply.
    fn reset(&self, out: &mut Output<'_>) -> Sent {
        out.write([IC_SET | RESET])
    }

    fn load(&self, state: &mut State, frame: &Frame, columns: Range<usize>) {
        let columns = overlap(&columns, &(0..state.chips.width()));
        let values = frame.columns[columns.clone()].iter().map(|[lit, _]| *lit);

        state.shadow.want(columns.start, ROWS, values);
    }

    fn write(&self, state: &mut State, drive: &Drive, out: &mut Output<'_>) -> Sent {
        let State {
            chips,
            known,
            shadow,
            planner,
        } = state;
        let ic_set = IC_SET | (u8::from(chips.has_external_clock) * EXTERNAL_CLOCK);
        let (width, room) = (
            chips.width(),
            out.limit() + 1 - self.shortest_transfer(chips),
        );
        let mut queue = Queue::new(out, Framing::ContinuationBit);

        if known.drive.is_none() {
            queue.add(ic_set);
            queue.add(DISPLAY_CONTROL);
            queue.add(ALL_PIXELS);
            known.selected = Some(0);
        }
        queue.add(known.news(drive, blink));
        queue.add(known.news(drive, mode_set));

        let job = Job {
            locations: 0..width,
            wraps: chips.part().wraps,
            bits: ROWS,
            skipped: 0,
            stride: 2,
            room,
            // The runs go from left to right, so only the first can find the high page selected.
            header: &|last_end, start| {
                let needs_page = start >= PAGE || (last_end.is_none() && known.selected.is_none());

                2 + usize::from(needs_page)
            },
            last: 0,
        };

        planner.plan(&job, shadow);
        while let Some(run) = planner.next_run() {
            let is_high = run.start % width >= PAGE;
            let needs_page = is_high || known.selected.is_none();
            let mut take = |column| shadow.take(column % width, ROWS);

            if needs_page {
                queue.add(ic_set | (u8::from(is_high) * HIGH_PAGE));
            }
            // No sheet says whether the high page lasts beyond one load-pointer.
            known.selected = (!is_high).then_some(0);
            queue.add(LOAD_POINTER | (run.start % width % PAGE) as u8);
            queue.begin_data(1 + usize::from(needs_page), run.len() / 2)?;
            queue.out.write(
                run.step_by(2)
                    .map(|at| (take(at) | (take(at + 1) << 4)).reverse_bits()),
            )?;
        }
        queue.drain()
    }
}
