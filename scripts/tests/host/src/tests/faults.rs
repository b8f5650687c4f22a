// SPDX-License-Identifier: GPL-2.0

//! Plans are right after bus faults, after repeated messages, and on any reading of the sheets.

use fastrand::Rng;
use lcd_sim::{CommandSet, Part as Model};

use super::for_seeds;
use crate::{
    board::{row, shortest, Board, Setup, MODES, NO_LIMIT, READINGS},
    timing::planner_bytes,
};

#[test]
fn any_sequence_of_frames_and_faults_reaches_the_glass() {
    for_seeds(300, |rng| {
        crate::fuzz::planner(&Vec::from_iter((0..400).map(|_| rng.u8(..))));
    });
}

/// One chip, neighbours, chips with a gap, and the two between which the counter may wrap.
fn layouts(model: Model) -> Vec<Vec<u32>> {
    match u32::from(model.subaddresses()) - 1 {
        0 => vec![vec![0]],
        last => vec![vec![last], vec![0, 1, 2], vec![0, 2], vec![0, last, 8]],
    }
}

/// Makes some changes, most of them near the ends of the chips, and flushes each.
fn change_ends(board: &mut Board, rng: &mut Rng) {
    let (width, columns) = (board.setup.width, board.lit.len());

    board.flush();
    for _ in 0..12 {
        let end = width * rng.usize(1..=columns / width);

        for _ in 0..rng.usize(1..4) {
            let column = end - [1, 2, rng.usize(1..12), rng.usize(1..width)][rng.usize(..4)];

            board.lit[(column + rng.usize(..2)) % columns] ^= rng.u8(1..);
        }
        board.flush();
    }
}

fn for_every_part_and_reading(check: impl Fn(Board, &mut Rng)) {
    for_seeds(1, |rng| {
        for model in Model::ALL {
            for (subaddresses, mode) in layouts(model)
                .iter()
                .flat_map(|l| row(model).modes.iter().map(move |&m| (l, m)))
            {
                for reading in 0..READINGS {
                    let tight = shortest(model) + rng.usize(..4);
                    let limit = [NO_LIMIT, tight][rng.usize(..2)];
                    let setup = Setup::new(model, subaddresses, mode, limit);

                    check(Board::new(Setup { reading, ..setup }), rng);
                }
            }
        }
    });
}

#[test]
fn plans_are_right_on_every_reading_of_the_data_sheets() {
    for_every_part_and_reading(|mut board, rng| change_ends(&mut board, rng));
}

#[test]
fn plans_are_right_when_messages_are_sent_again() {
    for_every_part_and_reading(|mut board, rng| {
        board.replays = Some(rng.fork());
        change_ends(&mut board, rng);
    });
}

#[test]
fn plans_are_right_for_cascades_of_mixed_parts() {
    use Model::*;

    let mixes: [(Model, &[Model]); 5] = [
        (Pcf85176, &[Pcf85162]),
        (Pcf85176, &[Pcf85176, Pcf8562, Pcf8562]),
        (Pcf8576, &[Pcf8566, Pcf8576, Pcf8562, Pcf8566]),
        (Pcf8533, &[Pcf85134]),
        (Pcf8533, &[Pcf8533, Pcf85134]),
    ];

    for_seeds(4, |rng| {
        for ((model, narrower), mode) in mixes.iter().flat_map(|mix| MODES.map(|mode| (mix, mode)))
        {
            let subaddresses = Vec::from_iter(0..=narrower.len() as u32);
            let mut board = Board::new(Setup {
                narrower: narrower.to_vec(),
                reading: rng.usize(..READINGS),
                ..Setup::new(*model, &subaddresses, mode, [NO_LIMIT, 7][rng.usize(..2)])
            });

            for sparseness in [1, 1, 2, 3, 5, 8, 13] {
                for lit in &mut board.lit {
                    *lit ^= rng.u8(..) * u8::from(rng.usize(..sparseness) == 0);
                }
                board.flush();
            }
        }
    });
}

/// Row 2 of the last column is all that changes, so no other message can show the fault.
#[test]
fn an_overrun_on_a_dead_bus_is_no_success() {
    for model in CommandSet::Pcf85176.parts() {
        for subaddresses in layouts(model) {
            let mut board = Board::new(Setup::new(model, &subaddresses, MODES[2], NO_LIMIT));

            board.flush();
            *board.lit.last_mut().unwrap() ^= 0b100;
            board.bus.set_dead(true);
            assert_eq!(board.try_flush(), None, "{:?}", board.setup);
            board.bus.set_dead(false);
            board.flush();
        }
    }
}

#[test]
fn a_limited_adapter_takes_no_more_memory() {
    for limit in [2, 3, 8, 33] {
        assert!(planner_bytes(Some(limit)) <= planner_bytes(None));
    }
}
