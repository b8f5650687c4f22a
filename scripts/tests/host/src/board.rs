// SPDX-License-Identifier: GPL-2.0

//! The driver's planner, wired to the simulator's chips.

use fastrand::Rng;
use lcd_sim::{Bus, ChipConfig, ChipId, Part as Model};

use crate::{
    heap::ALLOCATIONS,
    lcd::controller::{part::*, Bank, Chips, Controller, Fault, Frame, Mode, SharedPin, Transfer},
};

macro_rules! list {
    ($($vendor:literal, $name:literal => $part:expr,)*) => { &[$(($vendor, $name, $part),)*] };
}

/// The driver's table of parts.
pub(crate) const PARTS: &[(&str, &str, Part)] = with_parts!(list);

pub(crate) const MODES: [Mode; 4] = [Mode::Static, Mode::Mux2, Mode::Mux3, Mode::Mux4];

/// A limit that no message reaches.
pub(crate) const NO_LIMIT: usize = 65535;

/// Wire bytes and messages, in order of importance.
pub(crate) type Cost = (usize, usize);

/// The ways to combine `counter_wraps`, `discards_overflow` and `acks_overrun` of [`ChipConfig`].
pub(crate) const READINGS: usize = 8;

/// The driver's row for a part.
pub(crate) fn row(model: Model) -> Part {
    let row = PARTS.iter().find(|row| row.1 == model.name());

    row.expect("the driver lacks a part that the simulator has")
        .2
}

/// The length that an adapter must be able to send to one chip.
pub(crate) fn shortest(model: Model) -> usize {
    Setup::new(model, &[0], Mode::Mux4, NO_LIMIT)
        .chips()
        .shortest_transfer()
}

/// The chips, and how they are driven.
#[derive(Clone, Debug)]
pub(crate) struct Setup {
    pub(crate) model: Model,
    /// Below the model's own width, there is no simulator to play plans on.
    pub(crate) width: usize,
    /// The first chips of a cascade of mixed parts. The others are of `model`.
    pub(crate) narrower: Vec<Model>,
    /// Rising.
    pub(crate) subaddresses: Vec<u32>,
    pub(crate) mode: Mode,
    pub(crate) limit: usize,
    /// How the chips behave where the data sheets are silent; below [`READINGS`].
    pub(crate) reading: usize,
}

impl Setup {
    pub(crate) fn new(model: Model, subaddresses: &[u32], mode: Mode, limit: usize) -> Self {
        Self {
            model,
            width: model.columns(),
            narrower: Vec::new(),
            subaddresses: subaddresses.to_vec(),
            mode,
            limit,
            reading: 0,
        }
    }

    /// `pick(n)` gives a number below `n`.
    pub(crate) fn random(models: &[Model], pick: &mut impl FnMut(usize) -> usize) -> Self {
        let (model, modes) = (models[pick(models.len())], pick(4));
        let mode = row(model).modes[modes % row(model).modes.len()];
        let mut subaddresses = vec![0];

        if model.cascades() {
            let (first, density) = (pick(16) as u32, 1 + pick(4));
            let others = (first + 1..16).filter(|_| pick(4) < density);

            subaddresses = [first].into_iter().chain(others).collect();
            subaddresses.retain(|s| s % 8 < model.subaddresses().into());
            if subaddresses.is_empty() {
                subaddresses.push(0);
            }
            subaddresses.truncate([1, 2, 3, 16][pick(4)]);
        }

        let shortest = shortest(model);
        let limit = [NO_LIMIT, NO_LIMIT, shortest + pick(4), shortest + pick(40)][pick(4)];
        let setup = Self::new(model, &subaddresses, mode, limit);

        Self {
            reading: pick(READINGS),
            ..setup
        }
    }

    pub(crate) fn columns(&self) -> usize {
        self.widths().sum()
    }

    /// Of each chip.
    pub(crate) fn widths(&self) -> impl Iterator<Item = usize> + '_ {
        let narrower = self.narrower.iter().map(|model| model.columns());

        narrower
            .chain(std::iter::repeat(self.width))
            .take(self.subaddresses.len())
    }

    #[cfg(test)]
    pub(crate) fn has_banks(&self) -> bool {
        self.model.has_banks() && self.mode.backplanes() <= 2
    }

    #[cfg(test)]
    pub(crate) fn always_selects(&self) -> bool {
        self.model.is_pce() || self.model.has_control_byte()
    }

    pub(crate) fn chips(&self) -> Chips {
        let mut part = row(self.model);
        let list = self
            .subaddresses
            .iter()
            .map(|&at| at as usize)
            .zip(self.widths());

        part.columns = self.width;

        let mut chips = Chips::new(part, list).unwrap();
        chips.shared_pin = part.has_shared_pin.then_some(SharedPin::Segment);
        chips
    }

    /// A controller for each address that has chips.
    pub(crate) fn controllers(&self) -> Vec<(u8, Controller)> {
        let groups = (self.model.address()..).zip(self.chips().by_address());
        let controller = |chips| Controller::new(chips, self.limit).unwrap();

        Vec::from_iter(groups.filter_map(|(address, chips)| Some((address, controller(chips?)))))
    }
}

/// The controllers, the frame that they are given, and the simulated chips that they write to.
pub(crate) struct Board {
    pub(crate) setup: Setup,
    pub(crate) controllers: Vec<(u8, Controller)>,
    /// The columns in it are replaced by `lit` at each flush.
    pub(crate) frame: Frame,
    /// By column: the RAM rows that are to be on. Where there are banks, bank 1 starts at row 2.
    pub(crate) lit: Vec<u8>,
    pub(crate) bus: Bus,
    /// Decides which beginnings of each message go out before the whole of it.
    pub(crate) replays: Option<Rng>,
    pub(crate) last_message: Vec<u8>,
    chips: Vec<ChipId>,
}

impl Board {
    /// Chips fresh from power-on, and a blank frame that has not been flushed.
    pub(crate) fn new(setup: Setup) -> Self {
        let mut bus = Bus::new();
        let mut frame = Frame::new(setup.columns()).unwrap();
        let chips = (setup.subaddresses.iter().enumerate())
            .filter(|_| setup.width == setup.model.columns())
            .map(|(slot, &at)| {
                let model = *setup.narrower.get(slot).unwrap_or(&setup.model);
                let config = ChipConfig {
                    counter_wraps: setup.reading & 1 != 0,
                    discards_overflow: setup.reading & 2 != 0,
                    acks_overrun: setup.reading & 4 != 0,
                    ..ChipConfig::new(model, setup.model.address() + at as u8 / 8)
                };
                bus.add(config.subaddress(at as u8 % 8).seed(at.into()))
            })
            .collect();

        frame.drive.mode = setup.mode;
        frame.drive.enabled = true;
        Self {
            controllers: setup.controllers(),
            frame,
            lit: vec![0; setup.columns()],
            bus,
            replays: None,
            last_message: Vec::new(),
            chips,
            setup,
        }
    }

    pub(crate) fn has_banks(&self) -> bool {
        self.setup.model.has_banks() && self.frame.drive.mode.backplanes() <= 2
    }

    /// The RAM rows that the frame's mode uses, in both banks.
    fn rows(&self) -> u8 {
        self.frame.drive.mode.rows() * if self.has_banks() { 0b101 } else { 1 }
    }

    /// Flushes, and gives the cost unless a message failed.
    pub(crate) fn try_flush(&mut self) -> Option<Cost> {
        let (mut cost, allocations) = ((0, 0), ALLOCATIONS.get());
        let (rows, mut is_sent) = (self.frame.drive.mode.rows(), true);

        for (column, lit) in self
            .frame
            .columns_mut(0..self.lit.len())
            .iter_mut()
            .zip(&self.lit)
        {
            *column = [lit & rows, (lit >> 2) & rows];
        }
        for (own, controller) in &mut self.controllers {
            let result = controller.flush(&self.frame, &mut |transfer| {
                let (address, bytes, must_ack) = match transfer {
                    Transfer::WakeUp => (0, &[][..], false),
                    Transfer::Write(bytes) => (*own, bytes, true),
                    Transfer::Overrun { bytes, .. } => (*own, bytes, false),
                };

                assert!(bytes.len() <= self.setup.limit, "too long: {bytes:02x?}");
                self.last_message = bytes.into();
                cost = (cost.0 + 1 + bytes.len(), cost.1 + 1);
                if let Some(rng) = &mut self.replays {
                    // The gap that design.rst admits: no room for a device-select before the data.
                    let whole = bytes.len() + usize::from(self.setup.limit > 2);

                    if self.setup.limit > 2 && rng.usize(..4) == 0 {
                        self.bus.write(address, bytes);
                    }
                    self.bus
                        .replay(0, [whole, rng.usize(..=whole)][rng.usize(..2)]);
                }

                let is_taken = self.chips.is_empty() || self.bus.write(address, bytes);
                (is_taken || !must_ack).then_some(()).ok_or(Fault)
            });

            is_sent &= result.is_ok();
        }
        self.frame.settle();
        assert_eq!(ALLOCATIONS.get(), allocations, "a flush has allocated");
        is_sent.then_some(cost)
    }

    /// Flushes, and checks that the simulated chips end up as the frame says.
    pub(crate) fn flush(&mut self) -> Cost {
        let mut cost = self.try_flush();
        let is_alone = |at: &u32| {
            self.setup
                .subaddresses
                .iter()
                .filter(|s| *s / 8 == at / 8)
                .count()
                == 1
        };

        // When a chip is alone at its address, a second copy of a message may reach no chip. The
        // driver sees that error, and tries again.
        if cost.is_none() && self.replays.is_some() && self.setup.subaddresses.iter().any(is_alone)
        {
            let replays = self.replays.take();

            cost = self.try_flush();
            self.replays = replays;
        }

        let log = self.bus.take_log();
        let context = || {
            let lines: Vec<_> = log.iter().map(ToString::to_string).collect();
            format!("{:?}\n{}", self.setup, lines.join("\n"))
        };

        assert!(cost.is_some(), "no acknowledge: {}", context());
        assert_eq!(self.bus.violations(), [], "{}", context());
        let mut columns = 0..self.setup.chips().columns(self.frame.drive.mode);
        for &id in &self.chips {
            let chip = self.bus.chip(id);

            for (&actual, column) in chip.ram().iter().zip(&mut columns) {
                let wrong = (actual ^ self.lit[column]) & self.rows();
                assert_eq!(wrong, 0, "column {column}: {}", context());
            }

            let (actual, drive) = (chip.registers(), &self.frame.drive);
            let is_right = actual.mode.backplanes() == drive.mode.backplanes()
                && actual.enabled == drive.enabled
                && actual.bias.divider() == drive.bias as usize
                && chip
                    .glass()
                    .contrast
                    .is_none_or(|contrast| contrast == drive.contrast)
                && actual.blink as u8 == drive.blink as u8
                && actual.alternate == drive.alternates
                && (!self.has_banks() || actual.output_bank == (drive.shown == Bank::One));
            assert!(is_right, "{actual:?}: {}", context());
        }
        cost.unwrap_or_default()
    }
}
