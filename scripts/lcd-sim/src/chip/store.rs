// SPDX-License-Identifier: GPL-2.0

//! The orders in which the command sets fill their RAM.

use super::{Chip, Reception};
use crate::{CommandSet, Mode, Rule};

impl Chip {
    /// Stores a data byte where the pointer is, and tells whether the chip accepts it.
    pub(super) fn store(&mut self, message: &mut Reception, byte: u8) -> bool {
        let Some(step) = self.pointer_step() else {
            return self.store_in_cascade(message, byte);
        };
        let (backplanes, pointer) = (self.registers.mode.backplanes(), self.registers.pointer);
        let is_rohm = self.config.part.command_set() == CommandSet::Rohm;

        for bit in 0..8 {
            let column = (pointer * step + bit / backplanes) % self.columns();
            let mask = if is_rohm { 0x80 >> bit } else { 1 << bit };
            self.put(column, bit % backplanes, byte & mask != 0);
        }
        self.registers.pointer = (pointer + 8 / backplanes / step) % self.pointers();
        true
    }

    /// Stores eight columns of one backplane, the first in bit 0.
    pub(super) fn store_row(&mut self, backplane: usize, first: usize, byte: u8) {
        for (bit, column) in (first..self.columns()).take(8).enumerate() {
            self.put(column, backplane, byte & (1 << bit) != 0);
        }
    }

    /// How many values the pointer can have.
    pub(super) fn pointers(&self) -> usize {
        self.columns() / self.pointer_step().unwrap_or(1)
    }

    /// The columns from one value of the pointer to the next, on a part whose pointer wraps.
    fn pointer_step(&self) -> Option<usize> {
        match self.config.part.command_set() {
            CommandSet::Rohm => Some(1),
            CommandSet::Holtek | CommandSet::Ht16c22 => Some(8 / self.registers.mode.backplanes()),
            CommandSet::Pcf85176 | CommandSet::RegisterMap => None,
        }
    }

    fn put(&mut self, column: usize, row: usize, lit: bool) {
        self.garbage[column] &= !(1 << row);
        self.ram[column] = (self.ram[column] & !(1 << row)) | (u8::from(lit) << row);
    }

    /// Stores this chip's share of a data byte, and tells whether the chip accepts the byte.
    ///
    /// Every chip at an address moves its pointer and its counter, each by its own width. The one
    /// that gets the last bit acknowledges.
    fn store_in_cascade(&mut self, message: &mut Reception, byte: u8) -> bool {
        let (part, subaddress) = (self.config.part, self.config.subaddress);
        let columns = part.columns();
        let before = self.registers;
        let backplanes = before.mode.backplanes();
        let first_row = before.mode.first_row(before.input_bank);
        let discards = self.config.discards_overflow && !part.runs_on() && !part.is_pce();
        let next = match before.counter.saturating_add(1) {
            _ if discards => before.counter,
            next if next == part.subaddresses() && self.config.counter_wraps && !part.is_pce() => 0,
            next => next,
        };
        let chip_of = |column| {
            if column < columns {
                before.counter
            } else {
                next
            }
        };

        for bit in 0..8 {
            let column = before.pointer + bit / backplanes;
            let spilled = column >= columns;
            if chip_of(column) != subaddress || (spilled && discards) {
                continue;
            }

            if !part.runs_on() && (spilled || self.ran_on) {
                // The last element of a chip in 1:3 mode can be reached only by a byte that
                // spills. That is fair, so long as the master assumes nothing of the next chip.
                if self.ran_on || before.mode != Mode::Mux3 {
                    message.broken.push(Rule::UnconfirmedRunOn);
                } else if self.random.bool() {
                    continue;
                }
            }

            if let Some(pointer) = message.foreign_pointer {
                message.broken.push(Rule::PointerOutOfRange(pointer));
            }
            let row = first_row + bit % backplanes;
            self.put(column % columns, row, byte & (0x80 >> bit) != 0);
        }

        let last = before.pointer + 7 / backplanes;
        self.registers.pointer = match discards {
            true => (last + 1).min(columns),
            false => (last + 1) % columns,
        };
        self.registers.counter = chip_of(last + 1);
        self.ran_on |= last + 1 >= columns && !discards;
        message.overran = before.counter == subaddress && last >= columns;

        chip_of(last) == subaddress || (part.is_pce() && self.config.acks_overrun)
    }
}
