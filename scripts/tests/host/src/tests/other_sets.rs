// SPDX-License-Identifier: GPL-2.0

//! Rohm's, Holtek's and the register-map parts get the fewest bytes that brute force can find.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, HashSet},
};

use lcd_sim::{CommandSet, Part as Model};

use super::for_seeds;
use crate::board::{row, Board, Setup, NO_LIMIT};

/// How a part's RAM is reached in one mode, as its data sheet has it.
struct Ram {
    /// The values that the pointer can have.
    pointers: usize,
    /// How far a data byte moves it on.
    step: usize,
    /// The bytes before the data, with the address.
    header: usize,
    /// Where no data sheet says that the pointer goes round, it is not relied on.
    wraps: bool,
    /// Pointers from this on take an IC-set first, and so does the next one after them.
    page: usize,
}

impl Ram {
    fn of(model: Model, backplanes: usize) -> Self {
        use Model::*;

        let (set, columns) = (model.command_set(), model.columns_in(backplanes));

        Self {
            pointers: match set {
                CommandSet::Rohm => columns,
                CommandSet::RegisterMap => backplanes * columns.div_ceil(8),
                _ => columns * backplanes / 8,
            },
            step: 1 + usize::from(set == CommandSet::Rohm),
            header: 2 + usize::from(set == CommandSet::Holtek),
            wraps: matches!(model, Bu9796 | Bu91796 | Ht16c21 | Vk2c21 | Ht16c22),
            page: if model == Bu9792 { 32 } else { usize::MAX },
        }
    }

    /// Dijkstra's search over every message. `stale` has a bit for each pointer.
    fn cheapest(&self, stale: u128, is_page_lost: bool) -> usize {
        let mut queue = BinaryHeap::from([Reverse((0, stale, is_page_lost))]);
        let mut seen = HashSet::new();

        while let Some(Reverse((cost, stale, is_page_lost))) = queue.pop() {
            if stale == 0 {
                return cost;
            }
            if !seen.insert((stale, is_page_lost)) {
                continue;
            }
            for start in 0..self.pointers {
                let is_high = start >= self.page;
                let header = self.header + usize::from(is_high || is_page_lost);
                let reach = self.pointers - if self.wraps { 0 } else { start };
                let mut left = stale;

                for offset in 0..reach / self.step * self.step {
                    left &= !(1 << ((start + offset) % self.pointers));
                    if left != stale && !seen.contains(&(left, is_high)) {
                        queue.push(Reverse((
                            cost + header + offset / self.step + 1,
                            left,
                            is_high,
                        )));
                    }
                }
            }
        }
        unreachable!("every pointer can be reached");
    }
}

fn pointer_of(model: Model, backplanes: usize, (column, backplane): (usize, usize)) -> usize {
    match model.command_set() {
        CommandSet::Rohm => column,
        CommandSet::RegisterMap => backplane * model.columns().div_ceil(8) + column / 8,
        _ => column * backplanes / 8,
    }
}

#[test]
fn every_part_gets_the_fewest_bytes_in_every_mode() {
    let models = CommandSet::ALL
        .into_iter()
        .skip(1)
        .flat_map(CommandSet::parts);

    for (model, &mode) in
        models.flat_map(|model| row(model).modes.iter().map(move |mode| (model, mode)))
    {
        let (backplanes, ram) = (mode.backplanes(), Ram::of(model, mode.backplanes()));
        let columns = model.columns_in(backplanes);
        let mut board = Board::new(Setup::new(model, &[0], mode, NO_LIMIT));
        let mut is_page_lost = false;

        board.flush();
        for_seeds(60, |rng| {
            // Mostly near the two ends, where runs wrap, are shifted back, or need the high page.
            let elements = HashSet::<_>::from_iter((0..rng.usize(1..7)).map(|_| {
                let column = [rng.usize(..columns), columns - 6 + rng.usize(..12)][rng.usize(..2)];

                (column % columns, rng.usize(..backplanes))
            }));
            let mut stale = 0;

            for element in elements {
                board.lit[element.0] ^= 1 << element.1;
                stale |= 1 << pointer_of(model, backplanes, element);
            }

            let fewest = ram.cheapest(stale, is_page_lost);
            assert_eq!(board.flush().0, fewest, "{model} in {mode:?}: {stale:b}");
            is_page_lost = board.last_message.starts_with(&[0xec]) && model == Model::Bu9792;
        });
    }
}
