// SPDX-License-Identifier: GPL-2.0

//! Any chips, frames and bus faults: the simulated chips must end up with the frame.

use lcd_sim::{Message, Outcome, Part as Model};

use super::Input;
use crate::{
    board::{row, Board, Setup},
    lcd::controller::{Bank, Blink, Mode},
};

/// Fuzzes the planner.
pub fn planner(input: &[u8]) {
    let mut input = Input(input);
    let mut board = Board::new(Setup::random(&Model::ALL, &mut |n| input.pick(n)));
    let part = row(board.setup.model);

    while !input.is_empty() {
        let (drive, columns) = (&mut board.frame.drive, board.lit.len());

        match input.pick(14) {
            0 => drive.mode = part.modes[input.pick(part.modes.len())],
            1 => drive.enabled ^= true,
            2 => drive.bias = part.biases[input.pick(part.biases.len())],
            10 => drive.contrast = input.byte() % 16,
            3 => drive.shown = drive.shown.other(),
            4 if board.setup.model.has_blink() => {
                drive.alternates = input.pick(2) == 1;
                drive.blink = [Blink::Off, Blink::Fast, Blink::Medium, Blink::Slow][input.pick(4)];
            }
            5 => {
                let mut rng = fastrand::Rng::with_seed(input.byte().into());
                let sparseness = 1 + input.pick(12);

                for lit in board.lit.iter_mut() {
                    *lit ^= rng.u8(..) * u8::from(rng.usize(..sparseness) == 0);
                }
            }
            6 => {
                settle(&mut board);
                board.replays = None;
                board.bus.cut(input.pick(4), input.pick(12));
                let succeeded = board.try_flush().is_some();
                let was_cut = !board.bus.cancel_cut();

                if succeeded && was_cut {
                    // Only a wake-up or an overrun may fail unnoticed. After the second, one element
                    // is wrong until a refresh.
                    let log = board.bus.take_log();
                    let is_overrun = |message: &Message| {
                        board.frame.drive.mode == Mode::Mux3 && message.bytes.len() <= 6
                    };
                    let mut cut = log.iter().filter(|message| message.outcome == Outcome::Cut);

                    assert!(cut
                        .next_back()
                        .is_some_and(|last| last.address == 0 || is_overrun(last)));
                    board.bus.take_violations();
                    board
                        .controllers
                        .iter_mut()
                        .for_each(|(_, controller)| controller.forget());
                }
            }
            7 | 8 => {
                settle(&mut board);
                board.flush();
                assert_eq!(board.flush(), (0, 0), "the same frame was sent again");
            }
            9 => {
                let rng = fastrand::Rng::with_seed(input.byte().into());

                board.replays = board.replays.is_none().then_some(rng);
            }
            _ => board.lit[input.pick(columns)] ^= input.byte(),
        }
    }
    settle(&mut board);
    board.flush();
}

/// Takes out of the frame what its mode cannot do.
fn settle(board: &mut Board) {
    if !board.has_banks() {
        board.frame.drive.shown = Bank::Zero;
        board.frame.drive.alternates = false;
    }
}
