// SPDX-License-Identifier: GPL-2.0

//! What a chip does with the bytes of a message.

use super::{Chip, Owed};
use crate::{
    protocol::{Command, Parser, Token},
    Bias, CommandSet, Mode, Rule,
};

/// One chip's view of the message in progress.
pub(crate) struct Reception {
    parser: Parser,
    /// The columns of the widest chip that listens.
    widest: usize,
    initialized: bool,
    /// The pointer was loaded; true if that was after initialize-RAM.
    pointer: Option<bool>,
    /// The pointer was loaded with this column, which only a wider chip has.
    pub(super) foreign_pointer: Option<usize>,
    /// The last byte was data that reached from this chip beyond its last column.
    pub(crate) overran: bool,
    pub(super) broken: Vec<Rule>,
}

impl Chip {
    /// Takes an address byte, and listens to the rest if it is meant. The widest chip at that
    /// address has `widest` columns.
    pub(crate) fn start(&mut self, address: u8, widest: usize) -> Option<Reception> {
        let listens = self.powered && !self.wedged && address == self.config.address;
        // Every message ends in a STOP, which is all that Rohm's parts wait for.
        if address == 0 || self.config.part.command_set() == CommandSet::Rohm {
            self.wedged = false;
        }

        listens.then(|| Reception {
            parser: Parser::new(self.config.part),
            widest,
            initialized: false,
            pointer: None,
            foreign_pointer: None,
            overran: false,
            broken: Vec::from_iter(self.is_starting().then_some(Rule::TooSoonAfterPowerOn)),
        })
    }

    /// Takes one byte, and tells whether the chip pulls SDA low for it.
    pub(crate) fn receive(&mut self, message: &mut Reception, byte: u8) -> bool {
        let mut accepted = true;

        match message.parser.next(byte) {
            Token::Control => {}
            Token::Commands(commands) => {
                self.registers.asleep = false;
                for command in commands {
                    self.execute(message, command);
                }
                if self.shows_garbage() {
                    message.broken.push(Rule::GarbageShown);
                }
            }
            Token::Data => {
                self.check_pointer(message);
                self.check_data(message);
                accepted = self.store(message, byte);
            }
            Token::Row { backplane, column } => {
                self.check_data(message);
                self.store_row(backplane, column, byte);
            }
        }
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
        self.registers.pointer = self.random.u8(..self.pointers() as u8).into();
    }

    fn execute(&mut self, message: &mut Reception, command: Command) {
        let registers = &mut self.registers;
        let mut forbid_if = |broken: bool, rule| message.broken.extend(broken.then_some(rule));

        if self.config.part.command_set() == CommandSet::Rohm {
            // Data is defined only straight after load-pointer.
            message.pointer = None;
        }
        match command {
            Command::ModeSet {
                mode,
                bias,
                enabled,
            } => {
                self.set_drive(mode, bias);
                self.enable(message, enabled);
            }
            Command::Drive { mode, bias } => {
                self.set_drive(mode, bias);
                self.dipped = false;
            }
            Command::Enable(enabled) => self.enable(message, enabled),
            Command::LoadDataPointer(pointer) => self.load_pointer(message, pointer),
            Command::PointerHigh(high) => (registers.pointer_high, self.dipped) = (high, false),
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
            Command::Reset => self.reset_by_command(),
            Command::Sleep(asleep) => registers.asleep = asleep,
            Command::FrameRate(hertz) => registers.frame_hz = hertz,
            Command::FrameInversion(inverts) => registers.frame_inversion = inverts,
            Command::Current(current) => registers.current = current,
            Command::ExternalClock(selected) => {
                registers.external_clock = selected;
                forbid_if(selected && !self.config.clock, Rule::AbsentClock);
            }
            Command::ClockOut(on) => {
                registers.clock_out = on;
                forbid_if(on, Rule::ClockOut);
            }
            Command::AllPixels { lit, dark } => {
                (registers.all_lit, registers.all_dark) = (lit, dark);
            }
            Command::Voltage(voltage) => {
                registers.voltage = voltage;
                self.owed = None;
                let suits = voltage.suits(self.config.shared_pin);
                forbid_if(!suits, Rule::SharedPinMisused);
            }
            Command::Forbidden(rule) => message.broken.push(rule),
        }
    }

    fn reset_by_command(&mut self) {
        self.registers = Self::reset_registers(self.config.part);
        self.owed = None;
        self.dipped = false;
        if self.config.part.command_set() == CommandSet::RegisterMap {
            self.ram.fill(0);
            self.garbage.fill(0);
        }
    }

    fn set_drive(&mut self, mode: Mode, bias: Bias) {
        let columns = self.columns();

        (self.registers.mode, self.registers.bias) = (mode, bias);
        self.owed.take_if(|owed| *owed == Owed::ModeSet);
        if self.columns() != columns {
            // No data sheet says where the bits of 1:4 mode are in 1:8 mode.
            self.scramble_ram();
            self.lose_pointer();
            if self.garbage.iter().any(|&column| column != 0) {
                self.doubt_ram();
            }
        }
    }

    fn enable(&mut self, message: &mut Reception, enabled: bool) {
        let config = &self.config;
        let suits = self.registers.voltage.suits(config.shared_pin);

        self.registers.enabled = enabled;
        message.broken.extend(match self.owed {
            _ if !enabled => None,
            Some(Owed::Reset) => Some(Rule::UsedBeforeReset),
            Some(Owed::Voltage) => Some(Rule::EnabledBeforeVoltage),
            _ => (config.part.has_shared_pin() && !suits).then_some(Rule::SharedPinMisused),
        });
    }

    fn load_pointer(&mut self, message: &mut Reception, pointer: usize) {
        let pointer = pointer + 32 * usize::from(self.registers.pointer_high);
        let command_set = self.config.part.command_set();

        message.pointer = Some(message.initialized);
        message.foreign_pointer = None;
        if pointer < self.pointers() {
            self.registers.pointer = pointer;
        } else if command_set == CommandSet::Pcf85176 && pointer < message.widest {
            // As a 32-column part does, whose pointer has five bits.
            self.registers.pointer = pointer % self.pointers();
            message.foreign_pointer = Some(pointer);
        } else {
            let rule = Rule::PointerOutOfRange(pointer);
            message.broken.extend((!self.dipped).then_some(rule));
            match command_set {
                CommandSet::Rohm => self.registers.pointer = 0,
                _ => self.lose_pointer(),
            }
        }
    }

    fn check_pointer(&self, message: &mut Reception) {
        match message.pointer {
            None => message.broken.push(Rule::DataWithoutPointer),
            Some(false) if self.config.part.is_pce() => {
                message.broken.push(Rule::DataWithoutInitializeRam);
            }
            Some(_) => {}
        }
    }

    fn check_data(&self, message: &mut Reception) {
        message.broken.extend(match self.owed {
            Some(Owed::ModeSet) => Some(Rule::DataBeforeModeSet),
            Some(Owed::Reset) => Some(Rule::UsedBeforeReset),
            Some(Owed::Voltage) | None => None,
        });
    }
}
