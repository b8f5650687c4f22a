// SPDX-License-Identifier: GPL-2.0

//! Splits the bytes of a message into commands and data. Each command set has a module.

mod holtek;
mod pcf85176;
mod register_map;
mod rohm;

use std::fmt;

use crate::{Bias, Blink, CommandSet, Mode, Part, Rule, Voltage};

/// What a chip is told, whichever bytes say it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    ModeSet {
        mode: Mode,
        bias: Bias,
        enabled: bool,
    },
    Drive {
        mode: Mode,
        bias: Bias,
    },
    Enable(bool),
    LoadDataPointer(usize),
    /// Bit 5 of the pointers that are loaded from now on.
    PointerHigh(bool),
    DeviceSelect(u8),
    InitializeRam,
    BankSelect {
        input: bool,
        output: bool,
    },
    BlinkSelect {
        blink: Blink,
        alternate: bool,
    },
    Reset,
    Sleep(bool),
    FrameRate(u16),
    FrameInversion(bool),
    Current(u8),
    ExternalClock(bool),
    ClockOut(bool),
    AllPixels {
        lit: bool,
        dark: bool,
    },
    Voltage(Voltage),
    /// Does nothing but break a rule.
    Forbidden(Rule),
}

impl Command {
    /// Blinking between the picture and nothing.
    fn blink(blink: Blink) -> Self {
        let alternate = false;
        Self::BlinkSelect { blink, alternate }
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let state = |on| if on { "on" } else { "off" };

        match *self {
            Self::ModeSet {
                mode,
                bias,
                enabled,
            } => write!(f, "mode {mode} bias {bias} {}", state(enabled)),
            Self::Drive { mode, bias } => write!(f, "mode {mode} bias {bias}"),
            Self::Enable(enabled) => write!(f, "display {}", state(enabled)),
            Self::LoadDataPointer(place) => write!(f, "pointer {place}"),
            Self::PointerHigh(high) => write!(f, "pointers from {}", 32 * u8::from(high)),
            Self::DeviceSelect(subaddress) => write!(f, "device {subaddress}"),
            Self::InitializeRam => write!(f, "initialize-RAM"),
            Self::BankSelect { input, output } => {
                write!(f, "bank in {} out {}", u8::from(input), u8::from(output))
            }
            Self::BlinkSelect { blink, alternate } => {
                let kind = if alternate { " alternate" } else { "" };
                write!(f, "blink {blink}{kind}")
            }
            Self::Reset => write!(f, "reset"),
            Self::Sleep(asleep) => write!(f, "sleep {}", state(asleep)),
            Self::FrameRate(hertz) => write!(f, "frame {hertz} Hz"),
            Self::FrameInversion(true) => write!(f, "frame inversion"),
            Self::FrameInversion(false) => write!(f, "line inversion"),
            Self::Current(step) => write!(f, "current {step}"),
            Self::ExternalClock(on) => write!(f, "external clock {}", state(on)),
            Self::ClockOut(on) => write!(f, "clock out {}", state(on)),
            Self::AllPixels { dark: true, .. } => write!(f, "all dark"),
            Self::AllPixels { lit: true, .. } => write!(f, "all lit"),
            Self::AllPixels { .. } => write!(f, "show RAM"),
            Self::Voltage(voltage) => write!(f, "voltage {voltage}"),
            Self::Forbidden(Rule::UnknownCommand(byte)) => write!(f, "unknown {byte:02x}"),
            Self::Forbidden(_) => write!(f, "forbidden"),
        }
    }
}

/// What one byte of a message is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    /// It says what the next byte is.
    Control,
    Commands(Vec<Command>),
    /// Display data, for where the pointer is.
    Data,
    /// Display data for eight columns of one backplane.
    Row {
        backplane: usize,
        column: usize,
    },
}

impl Token {
    fn one(command: Command) -> Self {
        Self::Commands(vec![command])
    }

    fn forbidden(rule: Rule) -> Self {
        Self::one(Command::Forbidden(rule))
    }

    /// Commands that take effect, though the byte may break a rule.
    fn checked(commands: &[Command], broken: bool, rule: Rule) -> Self {
        let broken = broken.then_some(Command::Forbidden(rule));
        Self::Commands(commands.iter().copied().chain(broken).collect())
    }
}

fn bit(byte: u8, number: u8) -> bool {
    byte & (1 << number) != 0
}

/// The bias of a part whose bias bit stands for 1/2.
fn half_if(set: bool) -> Bias {
    match set {
        true => Bias::Half,
        false => Bias::Third,
    }
}

/// The blink field of Rohm's parts and of the register map, whose rate rises with it.
fn rising_blink(field: u8) -> Command {
    Command::blink([Blink::Off, Blink::Slow, Blink::Medium, Blink::Fast][usize::from(field & 3)])
}

/// Follows one message, from the byte after the address.
#[derive(Clone, Debug)]
pub(crate) struct Parser {
    part: Part,
    /// Only the PCF85176's commands need more than the bytes so far.
    framing: pcf85176::Framing,
    bytes: Vec<u8>,
}

impl Parser {
    pub(crate) fn new(part: Part) -> Self {
        Self {
            part,
            framing: pcf85176::Framing::new(part),
            bytes: Vec::new(),
        }
    }

    pub(crate) fn next(&mut self, byte: u8) -> Token {
        let token = match self.part.command_set() {
            CommandSet::Pcf85176 => return self.framing.next(byte),
            CommandSet::Rohm => rohm::token,
            CommandSet::Holtek => holtek::two_byte_token,
            CommandSet::Ht16c22 => holtek::one_byte_token,
            CommandSet::RegisterMap => register_map::token,
        }(self.part, &self.bytes, byte);
        self.bytes.push(byte);
        token
    }

    /// Whether the message may not end here.
    pub(crate) fn is_unfinished(&self) -> bool {
        match self.part.command_set() {
            CommandSet::Pcf85176 => self.framing.is_unfinished(),
            CommandSet::Rohm => !self.bytes.is_empty() && rohm::wants_command(&self.bytes),
            CommandSet::Holtek => holtek::wants_value(&self.bytes),
            CommandSet::Ht16c22 | CommandSet::RegisterMap => false,
        }
    }

    /// Whether the control bytes left the forms that are known to work.
    pub(crate) fn is_unusual(&self) -> bool {
        self.framing.is_unusual()
    }
}
