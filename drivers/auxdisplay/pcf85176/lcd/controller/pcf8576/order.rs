// SPDX-License-Identifier: GPL-2.0

//! The order of the commands in one flush: the settings, and then each bank a stretch at a time.

use super::*;
use crate::lcd::controller::plan::{
    Cost,
    BYTE, //
};

struct Writer<'a, 'b> {
    chips: &'a Chips,
    known: &'a mut Known,
    shadow: &'a mut Shadow,
    planner: &'a mut Planner,
    drive: &'a Drive,
    queue: Queue<'a, 'b>,
    always_selects: bool,
    /// A run that reaches a last column carries its own device-select. It moves the subaddress
    /// counter on, so a second copy of it could otherwise land in another chip.
    guards: bool,
    /// The latest transfer may have gone unacknowledged.
    has_overrun: bool,
}

pub(super) fn write<'a>(
    state: &'a mut State,
    drive: &'a Drive,
    queue: Queue<'a, '_>,
    always_selects: bool,
) -> Sent {
    let mut writer = Writer {
        chips: &state.chips,
        known: &mut state.known,
        shadow: &mut state.shadow,
        planner: &mut state.planner,
        // An adapter that stops at two bytes has no room for it.
        guards: always_selects || (state.chips.list().len() > 1 && queue.out.limit() > 2),
        has_overrun: false,
        drive,
        queue,
        always_selects,
    };

    writer.write()
}

impl Writer<'_, '_> {
    fn write(&mut self) -> Sent {
        let (chips, drive) = (self.chips, self.drive);
        let has_banks = chips.has_banks(drive.mode);
        let rows = |bank| drive.mode.rows() << first_row(bank);
        let is_stale = |bank| self.shadow.next_stale(0, rows(bank)).is_some();
        let is_stale = [is_stale(Bank::Zero), has_banks && is_stale(Bank::One)];

        self.queue.add(self.known.news(drive, mode_set));
        if chips.part().blinks {
            self.queue.add(self.known.news(drive, blink_select));
        }
        // Bank-select has no effect in 1:3 and 1:4 mode, which may mean that it is not stored.
        if has_banks
            && self
                .known
                .drive
                .is_some_and(|held| !chips.has_banks(held.mode))
        {
            self.known.banks = None;
        }

        // Begin with the bank that is selected already. Failing that, end with the one that is
        // shown, because it is written most.
        let selected = self.known.banks.map(|(input, _)| input);
        let first = selected.unwrap_or(drive.shown.other());
        for bank in [first, first.other()] {
            if is_stale[bank.index()] {
                let other_follows = bank == first && is_stale[bank.other().index()];

                // If the other bank follows, its bank-select can change the output as well.
                if selected != Some(bank) || !other_follows {
                    self.select_banks(Some(bank));
                }
                self.write_bank(bank, other_follows)?;
            }
        }
        self.select_banks(None);
        // Something has to show whether the bus works. This also saves the next flush a byte.
        if self.has_overrun {
            self.queue.add(DEVICE_SELECT | self.chips.list()[0].pins());
            self.known.selected = Some(0);
        }
        self.queue.drain()
    }

    /// Shows the right bank, and makes data go to the bank `to` if that is given.
    fn select_banks(&mut self, to: Option<Bank>) {
        let (input, output) = (to.unwrap_or(self.drive.shown), self.drive.shown);
        let is_right = |held: (Bank, Bank)| {
            !self.chips.has_banks(self.drive.mode) || held == (to.unwrap_or(held.0), output)
        };

        if self.chips.part().has_banks && !self.known.banks.is_some_and(is_right) {
            self.known.banks = Some((input, output));
            self.queue
                .add(BANK_SELECT | ((input as u8) << 1) | output as u8);
        }
    }

    fn write_bank(&mut self, bank: Bank, other_follows: bool) -> Sent {
        let (mode, framing) = (self.drive.mode, self.queue.framing);
        let (rows, stride) = (mode.rows() << first_row(bank), mode.columns_per_byte());
        let skipped = skipped_row(mode);
        let mut from = 0;

        while let Some(first) = self.shadow.next_stale(from, rows) {
            let stretch = self.chips.stretch(first);

            from = stretch.end;
            if self.shadow.stale(stretch.end - 1) & skipped != 0 {
                self.overrun(stretch.end - 1)?;
            }

            let (chips, known) = (self.chips, &*self.known);
            let job = Job {
                locations: stretch,
                wraps: false,
                bits: rows,
                skipped,
                stride,
                room: self.queue.out.limit() + 1 - framing.length(1 + usize::from(self.guards), 1),
                header: &|last_end, start| {
                    let selected = last_end.map_or(known.selected, |end| chips.within(end));
                    let selects = self.always_selects || selected != Some(chips.at(start));

                    framing.length(1 + usize::from(selects), 1)
                },
                // It costs the next run a device-select, in this flush or in a later one.
                last: 1 + Cost::from(other_follows && !self.always_selects) * BYTE,
            };

            self.planner.plan(&job, self.shadow);
            while let Some(run) = self.planner.next_run() {
                self.write_run(bank, run)?;
            }
        }
        Ok(())
    }

    fn write_run(&mut self, bank: Bank, run: Range<usize>) -> Sent {
        let (mode, stride) = (self.drive.mode, self.drive.mode.columns_per_byte());

        self.begin_run(run.clone(), run.len() / stride)?;

        let bytes = self.shadow.run(run).chunks_exact_mut(stride);
        let bytes = bytes.map(|columns| take_byte(columns, mode, bank));
        self.queue.out.write(bytes)
    }

    /// Writes row 2 of the `last` column of a stretch in 1:3 mode, by a byte that runs past it.
    fn overrun(&mut self, last: usize) -> Sent {
        let (chips, shadow) = (self.chips, &mut *self.shadow);
        let (chip, successor) = (chips.list()[chips.at(last)], chips.successor(last));
        // Five bits may yet reach other columns, so they are what those should have.
        let is_inner = last + 1 < chip.locations().end;
        let beyond = successor.unwrap_or(chip.locations().start);
        let next = if is_inner { last + 1 } else { beyond };
        let spill = (shadow.wanted(next) << 3) | (shadow.wanted(next + 1) << 6);
        let byte = (shadow.wanted(last) | spill).reverse_bits();
        let may_repeat = self.guards || chips.list().len() == 1;

        // A missing acknowledge will be ignored, so nothing else may depend on this transfer.
        shadow.take(last, SKIPPED_ROW);
        self.queue.drain()?;
        self.begin_run(last..last + 3, 1)?;
        self.queue.out.overrun(byte, may_repeat)?;
        (self.has_overrun, self.known.selected) = (true, None);

        // A narrower chip may have taken those bits too.
        match successor.filter(|_| is_inner) {
            Some(first) => self.write_run(Bank::Zero, first..first + 3),
            None => Ok(()),
        }
    }

    /// Begins the transfer of a run, and notes where that leaves the subaddress counter.
    fn begin_run(&mut self, run: Range<usize>, bytes: usize) -> Sent {
        let index = self.chips.at(run.start);
        let chip = self.chips.list()[index];
        let is_bound = self.always_selects || (self.guards && run.end >= chip.locations().end);

        if is_bound || self.known.selected != Some(index) {
            self.queue.add(DEVICE_SELECT | chip.pins());
        }
        self.queue
            .add(LOAD_DATA_POINTER | (run.start - chip.locations().start) as u8);
        self.known.selected = self.chips.within(run.end);
        self.has_overrun = false;
        self.queue.begin_data(1 + usize::from(is_bound), bytes)
    }
}
