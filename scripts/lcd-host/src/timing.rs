// SPDX-License-Identifier: GPL-2.0

//! The planner alone, for the benchmark to time.

use std::hint::black_box;

use lcd_sim::Part as Model;

use crate::{
    lcd::{
        plan::Planner,
        ram::{Column, Frame},
    },
    rig::{Setup, MODES, NO_LIMIT},
};

/// A cascade of PCF85176 that goes back and forth between two pictures.
pub struct Planning {
    planner: Planner,
    frame: Frame,
    /// Where the pictures begin.
    first: usize,
    pictures: [Vec<Column>; 2],
}

impl Planning {
    /// With `one_digit`, the pictures differ in one data byte of the last chip; otherwise they are
    /// unrelated noise.
    pub fn new(chips: u32, backplanes: usize, one_digit: bool) -> Self {
        let subaddresses: Vec<u32> = (0..chips).collect();
        let mode = MODES[backplanes - 1];
        let setup = Setup::new(Model::Pcf85176, &subaddresses, mode, NO_LIMIT);
        let column = |lit| Column::new(lit, mode.rows());
        let pictures = [0, 1].map(|which| {
            // Every chip gets the same noise, so that more chips are only more of the same work.
            let mut rng = fastrand::Rng::with_seed(which);
            let noise: Vec<_> = (0..setup.width).map(|_| column(rng.u8(..))).collect();

            match one_digit {
                true => vec![column(0b11 * which as u8); mode.stride()],
                false => noise.repeat(subaddresses.len()),
            }
        });
        let mut planning = Self {
            planner: Planner::new(&setup.cascade(), NO_LIMIT).unwrap(),
            frame: Frame::new(setup.columns()).unwrap(),
            first: if one_digit { setup.columns() - 24 } else { 0 },
            pictures,
        };

        planning.frame.mode_set.mode = mode;
        planning.frame.fill(0, std::iter::repeat(column(0)));
        planning.round_trip();
        planning
    }

    /// Plans and encodes two changes, and returns how many allocations that took.
    pub fn round_trip(&mut self) -> usize {
        let before = crate::heap::ALLOCATIONS.get();

        for picture in &self.pictures {
            self.frame
                .fill(self.first, black_box(picture).iter().copied());

            let sent = self.planner.flush::<()>(&mut self.frame, &mut |message| {
                black_box(message);
                Ok(())
            });
            sent.unwrap();
        }
        crate::heap::ALLOCATIONS.get() - before
    }
}
