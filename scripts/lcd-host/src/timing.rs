// SPDX-License-Identifier: GPL-2.0

//! The planner alone, for the benchmark to time.

use std::hint::black_box;

use lcd_sim::Part as Model;

use crate::{
    lcd::{plan::Planner, ram::Frame},
    rig::{Setup, MODES, NO_LIMIT},
};

/// A cascade of PCF85176 that goes back and forth between two frames.
pub struct Planning {
    planner: Planner,
    frames: [Frame; 2],
}

impl Planning {
    /// With `one_digit`, the frames differ in one data byte of the last chip; otherwise they are
    /// unrelated noise.
    pub fn new(chips: u32, backplanes: usize, one_digit: bool) -> Self {
        let subaddresses: Vec<u32> = (0..chips).collect();
        let mode = MODES[backplanes - 1];
        let setup = Setup::new(Model::Pcf85176, &subaddresses, mode, NO_LIMIT);
        let digit = setup.columns() - 24..setup.columns() - 24 + mode.stride();
        let frames = [0, 1].map(|which| {
            let mut frame = Frame::new(setup.columns()).unwrap();
            // Every chip gets the same noise, so that more chips are only more of the same work.
            let mut rng = fastrand::Rng::with_seed(which);
            let noise: Vec<u8> = (0..setup.width).map(|_| rng.u8(..)).collect();
            let lit = |column: usize| match one_digit {
                true => 0b11 * which as u8 * u8::from(digit.contains(&column)),
                false => noise[column % setup.width],
            };

            frame.mode_set.mode = mode;
            (frame.ram).fill(
                0,
                (0..setup.columns()).map(|column| (lit(column), mode.rows())),
            );
            frame
        });
        let mut planning = Self {
            planner: Planner::new(&setup.cascade(), NO_LIMIT).unwrap(),
            frames,
        };

        planning.round_trip();
        planning
    }

    /// Plans and encodes two changes, and returns how many allocations that took.
    pub fn round_trip(&mut self) -> usize {
        let before = crate::heap::ALLOCATIONS.get();

        for frame in &self.frames {
            let sent = self.planner.flush::<()>(black_box(frame), &mut |message| {
                black_box(message);
                Ok(())
            });
            sent.unwrap();
        }
        crate::heap::ALLOCATIONS.get() - before
    }
}
