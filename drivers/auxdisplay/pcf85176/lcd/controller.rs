// SPDX-License-Identifier: GPL-2.0

//! The chips: what each can do, and the bytes that make it do so. No other module knows those.
//!
//! A [`Frame`] goes in, and [`Transfer`]s come out. In between is one [`CommandSet`] for each
//! family of parts. They all keep a [`Shadow`] of the RAM, and ask the same [`Planner`] for the
//! cheapest way to bring it up to date.

mod bu9796;
mod chips;
mod frame;
mod framing;
mod ht16c21;
mod ht16c22;
mod output;
pub(crate) mod part;
mod pcf8553;
mod pcf8576;
mod plan;
mod shadow;

pub(crate) use chips::{
    Chips,
    SharedPin,
    CHIPS_PER_ADDRESS,
    MAX_CHIPS, //
    MAX_CONTRAST,
};
pub(crate) use frame::{
    Bank,
    Bias,
    Blink,
    Drive,
    Frame,
    Mode, //
};
pub(crate) use output::{
    Fault,
    Sender,
    Sent,
    Transfer,
    MAX_TRANSFER, //
};
pub(crate) use part::Part;

use super::{
    overlap,
    require,
    Result, //
};
use crate::heap::{
    self,
    List, //
};
use core::ops::Range;
use output::Output;
use plan::{
    Job,
    Planner, //
};
use shadow::Shadow;

/// The commands of one family of parts.
trait CommandSet: Sync {
    /// The length that an adapter must be able to send, without the address byte.
    fn shortest_transfer(&self, chips: &Chips) -> usize;

    /// Puts chips that may be in any state into one in which they take commands. It darkens the
    /// glass, so a refresh does without it.
    fn reset(&self, _out: &mut Output<'_>) -> Sent {
        Ok(())
    }

    /// Tells the shadow what the RAM has to hold for some columns of a frame.
    fn load(&self, state: &mut State, frame: &Frame, columns: Range<usize>);

    /// Sends the settings in which `drive` differs from [`Known::drive`], and all that is stale.
    fn write(&self, state: &mut State, drive: &Drive, out: &mut Output<'_>) -> Sent;
}

/// What is known of the registers of the chips at one address, which all hear every command.
#[derive(Default)]
struct Known {
    drive: Option<Drive>,
    /// The chip, or the page of RAM, that data goes to.
    selected: Option<usize>,
    /// The bank that data goes to, and the one that is shown.
    banks: Option<(Bank, Bank)>,
}

impl Known {
    /// What `encode` makes of `drive`, unless the chips have that already.
    fn news<T: PartialEq>(&self, drive: &Drive, encode: impl Fn(&Drive) -> T) -> Option<T> {
        let new = encode(drive);

        (self.drive.as_ref().map(encode).as_ref() != Some(&new)).then_some(new)
    }
}

/// What a [`CommandSet`] works on.
struct State {
    chips: Chips,
    known: Known,
    shadow: Shadow,
    planner: Planner,
}

impl State {
    /// Writes what is stale, where a location is a byte. Before a run go a `command`, if there is
    /// one, and the number of the first location.
    fn write_bytes(
        &mut self,
        locations: Range<usize>,
        command: Option<u8>,
        out: &mut Output<'_>,
    ) -> Sent {
        let (end, prefix) = (locations.end, 1 + usize::from(command.is_some()));
        let job = Job {
            locations,
            wraps: self.chips.part().wraps,
            bits: u8::MAX,
            skipped: 0,
            stride: 1,
            room: out.limit() - prefix,
            header: &|_, _| 1 + prefix,
            last: 0,
        };

        self.planner.plan(&job, &self.shadow);
        while let Some(run) = self.planner.next_run() {
            let head = command.into_iter().chain([(run.start % end) as u8]);

            out.write(head.chain(run.map(|at| self.shadow.take(at % end, u8::MAX))))?;
        }
        Ok(())
    }
}

/// Knows what the chips at one I2C address hold, and changes it. It allocates only when it is
/// created.
pub(crate) struct Controller {
    state: State,
    /// As long as the longest transfer.
    buffer: List<u8>,
}

impl Controller {
    /// Creates a controller that knows nothing about the state of `chips`, which share an address.
    ///
    /// `limit` is the longest transfer that the adapter can send, without the address byte.
    pub(crate) fn new(chips: Chips, limit: usize) -> Result<Self> {
        require(limit >= chips.shortest_transfer())?;
        Ok(Self {
            state: State {
                known: Known::default(),
                shadow: Shadow::new(chips.width())?,
                planner: Planner::new(chips.width())?,
                chips,
            },
            buffer: heap::filled(0, limit.min(MAX_TRANSFER))?,
        })
    }

    /// Assumes nothing about the chips any more, so that the next flush starts them from scratch.
    pub(crate) fn forget(&mut self) {
        self.state.known = Known::default();
        self.state.shadow.forget();
    }

    /// Brings the chips to `frame`. After a fault, nothing is known about them.
    pub(crate) fn flush(&mut self, frame: &Frame, send: Sender<'_>) -> Sent {
        self.write(frame, false, send)
            .inspect_err(|_| self.forget())
    }

    /// Writes the whole frame, whatever the chips hold, and keeps the glass lit meanwhile.
    pub(crate) fn refresh(&mut self, frame: &Frame, send: Sender<'_>) -> Sent {
        self.forget();
        self.write(frame, true, send).inspect_err(|_| self.forget())
    }

    fn write(&mut self, frame: &Frame, stays_lit: bool, send: Sender<'_>) -> Sent {
        let (state, drive) = (&mut self.state, frame.drive);
        let commands = state.chips.part().commands;
        let out = &mut Output::new(&mut self.buffer, send);

        if state.known.drive.is_none() {
            if state.chips.part().needs_wake_up {
                out.wake_up()?;
            }
            if !stays_lit {
                commands.reset(out)?;
            }
        }

        // The mode decides where data goes, so in another mode every column needs a look.
        let held = state.known.drive.filter(|held| held.mode == drive.mode);
        let columns = held.map_or(0..usize::MAX, |_| frame.changed.clone());
        commands.load(state, frame, columns);

        // Glass that is not lit in this mode yet stays dark until its data is there.
        let is_lit = stays_lit || held.is_some_and(|held| held.enabled);
        if drive.enabled && !is_lit && state.shadow.next_stale(0, u8::MAX).is_some() {
            let dark = Drive {
                enabled: false,
                bias: held.unwrap_or(drive).bias,
                ..drive
            };

            commands.write(state, &dark, out)?;
            state.known.drive = Some(dark);
        }
        commands.write(state, &drive, out)?;
        state.known.drive = Some(drive);
        state.shadow.settle();
        Ok(())
    }
}
