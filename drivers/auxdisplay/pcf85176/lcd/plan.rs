// SPDX-License-Identifier: GPL-2.0

//! The cheapest messages that bring the chips from their known state to a wanted one.
//!
//! This file decides on the commands and the order; [`search`] chooses the data.

mod direct;
mod draft;
mod front;
mod moves;
mod outbox;
mod prices;
mod run;
mod search;

use super::{
    cascade::{Cascade, Port},
    command::{Bank, BankSelect, BlinkSelect, Command, Mode, ModeSet},
    ram::{Frame, Shadow, Stale},
    Error,
};
use core::mem;
use outbox::Outbox;
use search::Search;

/// Mode-set, bank-select, blink-select, device-select and load-data-pointer.
const MAX_COMMANDS: usize = 5;

/// All of those and the RAM of eight chips of 40 columns; no other part has a longer message.
pub(crate) const MAX_MESSAGE: usize = MAX_COMMANDS + 8 * 40 / 2;

/// One write on the bus, from START to STOP.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Message<'a> {
    /// The address byte 0x00 alone, which nothing need acknowledge.
    WakeUp,
    /// Bytes that must all be acknowledged.
    Write(Port, &'a [u8]),
    /// Bytes of which the last runs past the end of the RAM, and so may not be acknowledged.
    Overrun(Port, &'a [u8]),
}

/// Puts a message on the bus.
pub(crate) type Sender<'a, E> = &'a mut dyn FnMut(Message<'_>) -> Result<(), E>;

/// What is known of the registers of the chips at one address, which all hear every command.
#[derive(Clone, Copy, Default)]
struct Registers {
    mode_set: Option<ModeSet>,
    banks: Option<BankSelect>,
    blink: Option<BlinkSelect>,
    /// The slot that the subaddress counter points at.
    counter: Option<usize>,
}

/// The data that one bank needs at one address.
struct Job<'a> {
    cascade: &'a Cascade,
    port: Port,
    mode: Mode,
    stale: Stale<'a>,
    /// The slot that the subaddress counter is known to point at.
    counter: Option<usize>,
}

/// Knows what the chips hold, and changes it. It allocates only when it is created.
pub(crate) struct Planner {
    cascade: Cascade,
    limit: usize,
    shadow: Shadow,
    registers: [Registers; 2],
    /// Something has been flushed since the last [`Planner::forget`].
    started: bool,
    search: Search,
}

impl Planner {
    /// Creates a planner that knows nothing about the chips' state.
    ///
    /// `limit` is the longest message that the adapter can send, without the address byte.
    pub(crate) fn new(cascade: &Cascade, limit: usize) -> Result<Self, Error> {
        Self::with_width(cascade, limit, Search::width(cascade, limit))
    }

    /// Like [`Planner::new`], with room for `width` drafts, from 1 to 255.
    pub(crate) fn with_width(cascade: &Cascade, limit: usize, width: usize) -> Result<Self, Error> {
        if limit < cascade.part().shortest_data_message() {
            return Err(Error::Invalid);
        }
        Ok(Self {
            cascade: *cascade,
            limit,
            shadow: Shadow::new(cascade.columns())?,
            registers: Default::default(),
            started: false,
            search: Search::new(cascade, limit, width)?,
        })
    }

    /// Assumes nothing about the chips any more, so that the next flush starts them from scratch.
    pub(crate) fn forget(&mut self) {
        self.shadow.forget();
        self.registers = Default::default();
        self.started = false;
    }

    /// Brings the chips to `frame`. After an error, nothing is known about them.
    pub(crate) fn flush<E>(&mut self, frame: &mut Frame, send: Sender<'_, E>) -> Result<(), E> {
        self.write(frame, false, send)
            .inspect_err(|_| self.forget())
    }

    /// Writes all of the frame that was last flushed again, and keeps the glass lit meanwhile.
    pub(crate) fn refresh<E>(&mut self, frame: &mut Frame, send: Sender<'_, E>) -> Result<(), E> {
        self.forget();
        self.write(frame, true, send).inspect_err(|_| self.forget())
    }

    fn write<E>(
        &mut self,
        frame: &mut Frame,
        keep_lit: bool,
        send: Sender<'_, E>,
    ) -> Result<(), E> {
        let part = *self.cascade.part();

        if !mem::replace(&mut self.started, true) {
            frame.changed = 0..self.cascade.columns();
            if part.needs_wake_up {
                send(Message::WakeUp)?;
            }
        }
        for &port in self.cascade.ports() {
            let mut outbox = Outbox::new(&part, port, self.limit, send);

            self.write_port(frame, port, keep_lit, &mut outbox)?;
        }
        frame.changed = 0..0;

        // What is left is to enable the chips that were kept dark.
        for &port in self.cascade.ports() {
            let known = &mut self.registers[port as usize].mode_set;

            if known.is_some_and(|known| known != frame.mode_set) {
                let mut outbox = Outbox::new(&part, port, self.limit, send);

                *known = Some(frame.mode_set);
                outbox.queue(Command::ModeSet(frame.mode_set));
                outbox.drain()?;
            }
        }
        Ok(())
    }

    fn write_port<E>(
        &mut self,
        frame: &Frame,
        port: Port,
        keep_lit: bool,
        outbox: &mut Outbox<'_, E>,
    ) -> Result<(), E> {
        let wanted = frame.mode_set;
        let stale = Bank::BOTH.map(|bank| {
            let columns = self.cascade.port_columns(port);

            (bank == Bank::Zero || wanted.mode.has_banks())
                && Stale::new(frame, &self.shadow, bank, columns)
                    .next(0)
                    .is_some()
        });
        let registers = &mut self.registers[port as usize];
        let known = registers.mode_set;

        // The mode decides where data goes, so it comes first. If the glass is not yet lit in this
        // mode, it stays dark until the data is there.
        let in_mode = known.filter(|known| known.mode == wanted.mode);
        let first = match in_mode {
            _ if keep_lit || stale == [false; 2] || !wanted.enabled => wanted,
            Some(known) if known.enabled => wanted,
            Some(known) => known,
            None => ModeSet {
                enabled: false,
                ..wanted
            },
        };
        if registers.mode_set.replace(first) != Some(first) {
            outbox.queue(Command::ModeSet(first));
        }
        // Bank-select has no effect in 1:3 and 1:4 mode, which may mean that it is not stored.
        if wanted.mode.has_banks() && known.is_some_and(|known| !known.mode.has_banks()) {
            registers.banks = None;
        }
        if self.cascade.part().blinks && registers.blink.replace(frame.blink) != Some(frame.blink) {
            outbox.queue(Command::BlinkSelect(frame.blink));
        }

        // Begin with the bank that is selected already. Failing that, end with the one that is
        // shown, because it is written most.
        let known_input = registers.banks.map(|banks| banks.input);
        let first_bank = known_input.unwrap_or(frame.shown.other());

        for bank in [first_bank, first_bank.other()] {
            if stale[bank.index()] {
                // If the other bank follows, its bank-select can change the output as well.
                if known_input != Some(bank) || !stale[bank.other().index()] {
                    self.select_banks(frame, port, Some(bank), outbox);
                }
                self.write_bank(frame, port, bank, outbox)?;
            }
        }
        self.select_banks(frame, port, None, outbox);
        outbox.drain()
    }

    /// Shows the frame's bank, and makes data go to `input` if that is given.
    fn select_banks<E>(
        &mut self,
        frame: &Frame,
        port: Port,
        input: Option<Bank>,
        outbox: &mut Outbox<'_, E>,
    ) {
        let known = &mut self.registers[port as usize].banks;
        let is_right = |banks: BankSelect| {
            !frame.mode_set.mode.has_banks()
                || (banks.output == frame.shown && input.is_none_or(|bank| bank == banks.input))
        };

        if !known.is_some_and(is_right) {
            outbox.queue(Command::BankSelect(*known.insert(BankSelect {
                input: input.unwrap_or(frame.shown),
                output: frame.shown,
            })));
        }
    }

    fn write_bank<E>(
        &mut self,
        frame: &Frame,
        port: Port,
        bank: Bank,
        outbox: &mut Outbox<'_, E>,
    ) -> Result<(), E> {
        let (cascade, mode) = (&self.cascade, frame.mode_set.mode);
        let (width, always_selects) = (cascade.part().columns, cascade.part().always_selects);
        let counter = &mut self.registers[port as usize].counter;
        let job = Job {
            cascade,
            port,
            mode,
            stale: Stale::new(frame, &self.shadow, bank, cascade.port_columns(port)),
            counter: *counter,
        };
        let mut runs = self.search.cheapest(&job);

        while let Some(run) = runs.take_next(*counter) {
            let (start, end) = (usize::from(run.start), run.end(mode));
            let slot = start / width;
            let overruns = end > (slot + 1) * width && !cascade.runs_on(port, slot);

            if overruns {
                // A missing acknowledge will be ignored, so no setting may depend on this message.
                outbox.drain()?;
            }
            if run.selects {
                outbox.queue(Command::DeviceSelect(cascade.pins(slot)));
            }
            outbox.queue(Command::LoadDataPointer((start % width) as u8));

            let mut byte = |first: usize| {
                mode.pack(|offset, backplanes| {
                    if overruns && offset > 0 {
                        // These bits may yet reach a chip, so they are what that chip should have.
                        (cascade.successor(port, slot))
                            .map_or(0, |next| frame.lit(bank, next * width + offset - 1))
                    } else {
                        let lit = frame.lit(bank, first + offset);

                        self.shadow.note(bank, first + offset, backplanes, lit);
                        lit
                    }
                })
            };
            let data = (0..usize::from(run.bytes)).map(|i| byte(start + i * mode.stride()));

            outbox.send_data(1 + usize::from(always_selects), data, overruns)?;
            *counter = (!overruns && end % width != 0).then_some(end / width);
        }
        Ok(())
    }

    /// How often the search has lost a draft for want of room, and so may have missed the best.
    #[cfg(test)]
    pub(crate) fn overflows(&self) -> usize {
        self.search.overflows
    }
}
