// SPDX-License-Identifier: GPL-2.0

//! What a chip does with the bytes of a message.

use std::time::Duration;

use super::Chip;
use crate::{
    protocol::{Command, Parser, Token},
    Mode, Rule,
};

/// How long a power-on reset takes.
const RESET_TIME: Duration = Duration::from_millis(1);

/// One chip's view of the message in progress.
pub(crate) struct Reception {
    parser: Parser,
    initialized: bool,
    /// The pointer was loaded; true if that was after initialize-RAM.
    pointer: Option<bool>,
    /// The last byte was data that reached from this chip beyond its last column.
    pub(crate) overran: bool,
    broken: Vec<Rule>,
}

impl Chip {
    /// Takes an address byte, and listens to the rest if it is meant.
    pub(crate) fn start(&mut self, address: u8) -> Option<Reception> {
        if address == 0 {
            self.wedged = false;
        }
        if !self.powered || self.wedged || address != self.config.address {
            return None;
        }

        let part = self.config.part;
        let resetting = self.powered_at.is_some_and(|at| at.elapsed() < RESET_TIME);
        Some(Reception {
            parser: Parser::new(part),
            initialized: false,
            pointer: None,
            overran: false,
            broken: Vec::from_iter(
                (resetting && part.has_reset()).then_some(Rule::TooSoonAfterPowerOn),
            ),
        })
    }

    /// Takes one byte, and tells whether the chip pulls SDA low for it.
    pub(crate) fn receive(&mut self, message: &mut Reception, byte: u8) -> bool {
        let accepted = match message.parser.next(byte) {
            Token::Control => true,
            Token::Command(command) => {
                self.execute(message, command);
                true
            }
            Token::Data => {
                self.check_data(message);
                self.store(message, byte)
            }
        };
        accepted && self.config.acks
    }

    /// Ends a message, and returns the rules that it broke.
    pub(crate) fn stop(&mut self, mut message: Reception, complete: bool) -> Vec<Rule> {
        if message.parser.is_unusual() {
            message.broken.push(Rule::UnusualControlBytes);
        }
        if !complete {
            self.lose_pointer();
        } else if message.parser.is_unfinished() {
            message.broken.push(Rule::UnfinishedCommands);
        }
        message.broken
    }

    fn lose_pointer(&mut self) {
        self.registers.pointer = self.random.u8(..self.ram.len() as u8).into();
    }

    fn execute(&mut self, message: &mut Reception, command: Command) {
        let registers = &mut self.registers;

        match command {
            Command::ModeSet {
                mode,
                bias,
                enabled,
                power_saving,
            } => {
                (registers.mode, registers.bias, registers.enabled) = (mode, bias, enabled);
                self.mode_undefined = false;
                if power_saving {
                    message.broken.push(Rule::PowerSaving);
                }
            }
            Command::LoadDataPointer(column) => {
                message.pointer = Some(message.initialized);
                if column < self.ram.len() {
                    registers.pointer = column;
                } else {
                    message.broken.push(Rule::PointerOutOfRange(column));
                    self.lose_pointer();
                }
            }
            Command::DeviceSelect(subaddress) => {
                registers.counter = subaddress;
                self.ran_on = false;
            }
            Command::InitializeRam => {
                registers.counter = 0;
                self.ran_on = false;
                message.initialized = true;
            }
            Command::BankSelect { input, output } => {
                (registers.input_bank, registers.output_bank) = (input, output);
            }
            Command::BlinkSelect { blink, alternate } => {
                (registers.blink, registers.alternate) = (blink, alternate);
            }
            Command::Unknown(byte) => message.broken.push(Rule::UnknownCommand(byte)),
        }

        if self.shows_garbage() {
            message.broken.push(Rule::GarbageShown);
        }
    }

    fn check_data(&self, message: &mut Reception) {
        match message.pointer {
            None => message.broken.push(Rule::DataWithoutPointer),
            Some(false) if self.config.part.is_pce() => {
                message.broken.push(Rule::DataWithoutInitializeRam);
            }
            Some(_) => {}
        }
        if self.mode_undefined {
            message.broken.push(Rule::DataBeforeModeSet);
        }
    }

    /// Stores this chip's share of a data byte, and tells whether the chip accepts the byte.
    ///
    /// Every chip at an address moves its pointer and counter alike. The one that gets the last
    /// bit acknowledges.
    fn store(&mut self, message: &mut Reception, byte: u8) -> bool {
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

            let (column, mask) = (column % columns, 1 << (first_row + bit % backplanes));
            self.garbage[column] &= !mask;
            self.ram[column] &= !mask;
            if byte & (0x80 >> bit) != 0 {
                self.ram[column] |= mask;
            }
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
