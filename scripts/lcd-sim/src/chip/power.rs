// SPDX-License-Identifier: GPL-2.0

//! A chip's supply, and the state that it wakes up in.

use std::time::{Duration, Instant};

use super::Chip;
use crate::{Bias, Blink, CommandSet, Mode, Part, Registers, Voltage};

/// What a chip has to be told after power-on, before it is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Owed {
    ModeSet,
    Reset,
    Voltage,
}

impl Chip {
    /// Removes the supply: the glass goes blank and the chip leaves the bus.
    pub fn power_off(&mut self) {
        self.powered = false;
        self.registers = Registers::default();
    }

    /// Applies the supply, unless it is on. The master is held to the start-up rules.
    pub fn power_on(&mut self) {
        if self.powered {
            return;
        }
        let part = self.config.part;

        self.reset();
        self.powered_at = Some(Instant::now());
        self.dipped = false;
        self.doubt_ram();
        self.owed = match part.command_set() {
            CommandSet::Pcf85176 => (!part.has_reset()).then_some(Owed::ModeSet),
            CommandSet::Rohm | CommandSet::RegisterMap => Some(Owed::Reset),
            CommandSet::Holtek | CommandSet::Ht16c22 => Some(Owed::Voltage),
        };
    }

    /// A dip of the supply that the master cannot know of. The chip is as after power-on, but
    /// the master is not blamed for skipping the start-up.
    pub fn reset(&mut self) {
        let part = self.config.part;
        let resets = part.has_reset() || self.config.resets_itself;

        self.powered = true;
        self.powered_at = None;
        self.wedged = !resets && part.command_set() != CommandSet::RegisterMap;
        self.owed = None;
        self.dipped = matches!(part.command_set(), CommandSet::Rohm | CommandSet::Holtek);
        self.ran_on = false;
        self.garbage.fill(0);
        self.registers = Self::reset_registers(part);
        self.scramble_ram();
        if !self.config.resets_itself {
            self.registers = self.waking_registers();
        }
    }

    /// The registers after a reset, by power-on or by command.
    pub fn reset_registers(part: Part) -> Registers {
        let (frame_hz, current) = match part.command_set() {
            CommandSet::Pcf85176 => (0, 0),
            CommandSet::Rohm => (80, 2),
            CommandSet::Holtek | CommandSet::Ht16c22 => (80, 0),
            CommandSet::RegisterMap if part == Part::Pca8561 => (32, 0),
            CommandSet::RegisterMap => (64, 0),
        };
        Registers {
            frame_hz,
            current,
            ..Registers::default()
        }
    }

    /// Whether the supply came on so lately that the chip may not be spoken to.
    pub(super) fn is_starting(&self) -> bool {
        let part = self.config.part;
        let wait = match part.command_set() {
            CommandSet::Rohm => Duration::from_micros(100),
            _ if part.has_reset() => Duration::from_millis(1),
            _ => Duration::ZERO,
        };
        self.powered_at.is_some_and(|at| at.elapsed() < wait)
    }

    /// Holds the master to writing all of the RAM before it is shown.
    pub(super) fn doubt_ram(&mut self) {
        let rows = self.rows();
        self.garbage.fill(rows);
    }

    pub(super) fn scramble_ram(&mut self) {
        let rows = self.rows();
        let columns = self.columns();
        self.ram.fill(0);
        self.ram[..columns].fill_with(|| self.random.u8(..=rows));
    }

    /// The reset values, with chance in place of all that no data sheet promises.
    fn waking_registers(&mut self) -> Registers {
        let (part, known) = (self.config.part, self.registers);
        let random = &mut self.random;

        match part.command_set() {
            CommandSet::Pcf85176 if part.has_reset() => Registers {
                enabled: !part.starts_dark() && random.bool(),
                ..known
            },
            CommandSet::Pcf85176 => {
                let blinks = part.has_blink();
                Registers {
                    mode: Mode::ALL[usize::from(random.u8(..4))],
                    bias: [Bias::Third, Bias::Half][usize::from(random.bool())],
                    enabled: random.bool(),
                    blink: Blink::ALL[usize::from(if blinks { random.u8(..4) } else { 0 })],
                    alternate: blinks && random.bool(),
                    input_bank: random.bool(),
                    output_bank: random.bool(),
                    pointer: random.u8(..part.columns() as u8).into(),
                    counter: random.u8(..8),
                    ..known
                }
            }
            CommandSet::Rohm => Registers {
                frame_hz: pick(random, [80, 71, 64, 53]),
                current: random.u8(..4),
                all_lit: random.bool(),
                all_dark: random.bool(),
                pointer: random.usize(..part.columns()),
                pointer_high: part.columns() > 32 && random.bool(),
                ..unreset(part, random)
            },
            CommandSet::RegisterMap => Registers {
                frame_hz: 32 * random.u16(1..=4),
                current: random.u8(..2),
                clock_out: random.bool(),
                ..unreset(part, random)
            },
            CommandSet::Holtek => Registers {
                frame_hz: pick(random, [80, 160]),
                blink: pick(random, Blink::ALL),
                voltage: Voltage {
                    regulated: random.bool(),
                    step: random.u8(..16),
                    ..known.voltage
                },
                ..known
            },
            // Its data sheet gives bit VE both values.
            CommandSet::Ht16c22 => Registers {
                voltage: Voltage {
                    regulated: random.bool(),
                    ..known.voltage
                },
                ..known
            },
        }
    }
}

/// The settings that Rohm's parts and the register map share, when no reset has happened.
fn unreset(part: Part, random: &mut fastrand::Rng) -> Registers {
    Registers {
        mode: pick(random, Mode::of(part)),
        bias: pick(random, Bias::of(part)),
        enabled: random.bool(),
        blink: pick(random, Blink::ALL),
        frame_inversion: random.bool(),
        external_clock: random.bool(),
        ..Registers::default()
    }
}

fn pick<T: Copy>(random: &mut fastrand::Rng, values: impl AsRef<[T]>) -> T {
    let values = values.as_ref();
    values[random.usize(..values.len())]
}
