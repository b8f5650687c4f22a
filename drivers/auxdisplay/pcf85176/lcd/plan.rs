// SPDX-License-Identifier: GPL-2.0

//! Plans the messages that bring the chips from their known state to a wanted one.
//!
//! This file decides on the commands and their order; [`search`] chooses the display data.

mod job;
mod search;

use super::{
    cascade::{
        Cascade,
        Port, //
    },
    command::{
        Bank,
        BankSelect,
        Command,
        Mode, //
    },
    message::Encoder,
    ram::{
        self,
        Frame,
        Registers,
        Shadow,
        Stale, //
    },
    Error, //
};
use core::mem;

pub(crate) use super::message::{
    Message,
    Sender,
    MAX_MESSAGE, //
};

/// Knows what the chips hold, and changes it. It allocates only when it is created.
pub(crate) struct Planner {
    cascade: Cascade,
    limit: usize,
    shadow: Shadow,
    registers: [Registers; 2],
    /// Something has been flushed since the last [`Planner::forget`].
    started: bool,
    search: search::Search,
}

impl Planner {
    /// Creates a planner that knows nothing about the chips' state.
    ///
    /// `limit` is the longest message that the adapter can send, without the address byte.
    pub(crate) fn new(cascade: &Cascade, limit: usize) -> Result<Self, Error> {
        if limit < cascade.part().shortest_data_message() {
            return Err(Error::Invalid);
        }
        Ok(Self {
            cascade: *cascade,
            limit: limit.min(MAX_MESSAGE),
            shadow: Shadow::new(cascade.columns())?,
            registers: Default::default(),
            started: false,
            search: search::Search::new(cascade.widest_port())?,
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
        (self.write(frame, false, send)).inspect_err(|_| self.forget())
    }

    /// Writes the whole frame, whatever the chips hold, and keeps the glass lit meanwhile.
    pub(crate) fn refresh<E>(&mut self, frame: &mut Frame, send: Sender<'_, E>) -> Result<(), E> {
        self.forget();
        self.write(frame, true, send).inspect_err(|_| self.forget())
    }

    /// With `lit`, the glass is not kept dark while it is written.
    fn write<E>(&mut self, frame: &mut Frame, lit: bool, send: Sender<'_, E>) -> Result<(), E> {
        let cascade = self.cascade;

        if !mem::replace(&mut self.started, true) {
            frame.changed = 0..cascade.columns();
            if cascade.part().needs_wake_up {
                send(Message::WakeUp)?;
            }
        }
        for &port in cascade.ports() {
            let out = &mut Encoder::new(&cascade, port, self.limit, send);

            self.write_port(frame, port, lit, out)?;
        }
        frame.changed = 0..0;

        // What is left is to enable the chips that were kept dark.
        for &port in cascade.ports() {
            let known = &mut self.registers[port as usize].mode_set;

            if known.replace(frame.mode_set) != Some(frame.mode_set) {
                let out = &mut Encoder::new(&cascade, port, self.limit, send);

                out.queue(Command::ModeSet(frame.mode_set));
                out.drain()?;
            }
        }
        Ok(())
    }

    fn write_port<E>(
        &mut self,
        frame: &Frame,
        port: Port,
        keep_lit: bool,
        out: &mut Encoder<'_, E>,
    ) -> Result<(), E> {
        let (mut mode_set, has_banks) = (frame.mode_set, frame.mode_set.mode.has_banks());
        let columns = ram::overlap(&frame.changed, &self.cascade.port_columns(port));
        let is_stale = |bank| {
            Stale::new(frame, &self.shadow, bank, columns.clone())
                .next(0)
                .is_some()
        };
        let is_stale = [is_stale(Bank::Zero), has_banks && is_stale(Bank::One)];
        let known = &mut self.registers[port as usize];

        // Bank-select has no effect in 1:3 and 1:4 mode, which may mean that it is not stored.
        if has_banks && known.mode_set.is_some_and(|set| !set.mode.has_banks()) {
            known.banks = None;
        }
        // The mode decides where data goes, so it comes first. If the glass is not yet lit in this
        // mode, it stays dark until the data is there.
        if mode_set.enabled && !keep_lit && is_stale != [false; 2] {
            match known.mode_set.filter(|set| set.mode == mode_set.mode) {
                Some(set) if set.enabled => {}
                Some(set) => mode_set = set,
                None => mode_set.enabled = false,
            }
        }
        if known.mode_set.replace(mode_set) != Some(mode_set) {
            out.queue(Command::ModeSet(mode_set));
        }
        if self.cascade.part().blinks && known.blink.replace(frame.blink) != Some(frame.blink) {
            out.queue(Command::BlinkSelect(frame.blink));
        }

        // Begin with the bank that is selected already. Failing that, end with the one that is
        // shown, because it is written most.
        let selected = known.banks.map(|banks| banks.input);
        let first = selected.unwrap_or(frame.shown.other());
        for bank in [first, first.other()] {
            if is_stale[bank.index()] {
                let other_follows = bank == first && is_stale[bank.other().index()];

                // If the other bank follows, its bank-select can change the output as well.
                if selected != Some(bank) || !other_follows {
                    select_banks(&mut self.registers[port as usize], frame, Some(bank), out);
                }
                self.write_bank(frame, port, bank, other_follows, out)?;
            }
        }
        select_banks(&mut self.registers[port as usize], frame, None, out);
        out.drain()
    }

    fn write_bank<E>(
        &mut self,
        frame: &Frame,
        port: Port,
        bank: Bank,
        other_follows: bool,
        out: &mut Encoder<'_, E>,
    ) -> Result<(), E> {
        let (cascade, mode) = (&self.cascade, frame.mode_set.mode);
        let (part, slots, stride) = (cascade.part(), cascade.slots(port), mode.stride());
        let last_column = |slot: usize| (slot + 1) * part.columns - 1;
        let counter = &mut self.registers[port as usize].counter;

        // In 1:3 mode, row 2 of a last column takes a byte that runs past it. Where data cannot run
        // on, that byte is sent last and alone, and the search need not know of the element.
        let mut overruns = 0u16;
        for slot in slots.clone() {
            if mode == Mode::Mux3 && !cascade.runs_on(slot) {
                overruns |= u16::from(self.shadow.note_skipped(frame, last_column(slot))) << slot;
            }
        }

        let runs = self.search.cheapest(&job::Job {
            cascade,
            mode,
            first_column: slots.start * part.columns,
            stale: Stale::new(
                frame,
                &self.shadow,
                bank,
                ram::overlap(&frame.changed, &cascade.port_columns(port)),
            ),
            counter: *counter,
            keeps_counter: (other_follows || overruns != 0)
                && slots.len() == 1
                && !part.always_selects,
            guards_last_column: out.guards_last_column() && !part.always_selects,
            header: part.shortest_data_message(),
            room: self.limit + 1 - part.shortest_data_message(),
        });
        for run in runs {
            let start = run.start(stride);
            let fill = |data: &mut [u8]| self.shadow.take_data(frame, bank, start, data);

            out.send_data(counter, start..run.end(), run.bytes.into(), fill)?;
        }

        while overruns != 0 {
            let slot = overruns.trailing_zeros() as usize;
            // Five bits may yet reach a chip, so they are what that chip should have.
            let next = cascade.successor(port, slot).unwrap_or(slot) * part.columns;
            let (last, lit) = (last_column(slot), |column| frame.lit(bank, column));
            let byte = (lit(last) | (lit(next) << 3) | (lit(next + 1) << 6)).reverse_bits();

            out.send_data(counter, last..last + stride, 1, |data| data.fill(byte))?;
            overruns &= overruns - 1;
        }
        Ok(())
    }
}

/// Shows the frame's bank, and makes data go to the bank `to` if that is given.
fn select_banks<E>(
    known: &mut Registers,
    frame: &Frame,
    to: Option<Bank>,
    out: &mut Encoder<'_, E>,
) {
    let (input, output) = (to.unwrap_or(frame.shown), frame.shown);
    let is_right = |banks: BankSelect| {
        !frame.mode_set.mode.has_banks()
            || (banks.output == output && (to.is_none() || banks.input == input))
    };

    if !known.banks.is_some_and(is_right) {
        known.banks = Some(BankSelect { input, output });
        out.queue(Command::BankSelect(BankSelect { input, output }));
    }
}
