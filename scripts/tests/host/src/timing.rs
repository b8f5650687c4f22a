// SPDX-License-Identifier: GPL-2.0

//! The planner alone, for the benchmark to time.

use std::hint::black_box;

use lcd_sim::Part as Model;

use crate::{
    board::{Setup, MODES, NO_LIMIT},
    lcd::controller::{Controller, Frame},
};

/// How many chips a round fills with noise, be it one after the other or many at a time.
///
/// A processor would learn the branches that a few pictures take, and so flatter the single chip.
const CHIPS_OF_NOISE: usize = 512;

/// The heap memory that the planner takes for one PCF85176, with or without a length limit.
pub fn planner_bytes(limit: Option<usize>) -> usize {
    let setup = Setup::new(Model::Pcf85176, &[0], MODES[3], limit.unwrap_or(NO_LIMIT));
    let before = crate::heap::FILLED_BYTES.get();

    setup.controllers();
    crate::heap::FILLED_BYTES.get() - before
}

/// A cascade of PCF85176 that goes round and round some pictures.
pub struct Planning {
    controllers: Vec<(u8, Controller)>,
    frame: Frame,
    /// Where the pictures begin.
    first: usize,
    pictures: Vec<Vec<[u8; 2]>>,
}

impl Planning {
    /// With `one_digit`, the pictures differ in one data byte of the last chip; otherwise they are
    /// unrelated noise.
    pub fn new(chips: u32, backplanes: usize, one_digit: bool) -> Self {
        let subaddresses: Vec<u32> = (0..chips).collect();
        let mode = MODES[backplanes - 1];
        let setup = Setup::new(Model::Pcf85176, &subaddresses, mode, NO_LIMIT);
        let column = |lit: u8| [lit & mode.rows(), 0];
        let mut rng = fastrand::Rng::with_seed(1);
        let pictures = (0..CHIPS_OF_NOISE / subaddresses.len()).map(|number| match one_digit {
            true => vec![column(0b11 * (number % 2) as u8); mode.columns_per_byte()],
            false => (0..setup.columns()).map(|_| column(rng.u8(..))).collect(),
        });
        let mut planning = Self {
            controllers: setup.controllers(),
            frame: Frame::new(setup.columns()).unwrap(),
            first: if one_digit { setup.columns() - 24 } else { 0 },
            pictures: pictures.collect(),
        };

        planning.frame.drive.mode = mode;
        planning.round();
        planning
    }

    /// The number of flushes in a round.
    pub fn flushes(&self) -> u32 {
        self.pictures.len() as u32
    }

    /// Plans and encodes each picture in turn, and returns how many allocations that took.
    pub fn round(&mut self) -> usize {
        let before = crate::heap::ALLOCATIONS.get();

        for picture in &self.pictures {
            let columns = self.first..self.first + picture.len();

            self.frame
                .columns_mut(columns)
                .copy_from_slice(black_box(picture));
            for (_, controller) in &mut self.controllers {
                let sent = controller.flush(&self.frame, &mut |transfer| {
                    black_box(transfer);
                    Ok(())
                });
                sent.unwrap();
            }
            self.frame.settle();
        }
        crate::heap::ALLOCATIONS.get() - before
    }
}
