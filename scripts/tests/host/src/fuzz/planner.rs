// SPDX-License-Identifier: GPL-2.0

//! Any chips, frames and bus faults: the simulated chips must end up with the frame.

use lcd_sim::{Message, Outcome};

use super::Input;
use crate::{
    lcd::command::{Bank, Bias, Blink, BlinkMode, BlinkSelect, Mode},
    rig::{Rig, Setup, MODES},
};

/// Fuzzes the planner.
pub fn planner(input: &[u8]) {
    planner_rig(input);
}

pub(crate) fn planner_rig(input: &[u8]) -> Rig {
    let mut input = Input(input);
    let mut rig = Rig::new(Setup::random(&mut |n| input.pick(n)));

    while !input.is_empty() {
        let (frame, columns) = (&mut rig.frame, rig.lit.len());

        match input.pick(12) {
            0 => frame.mode_set.mode = MODES[input.pick(4)],
            1 => frame.mode_set.enabled ^= true,
            2 => frame.mode_set.bias = [Bias::Third, Bias::Half][input.pick(2)],
            3 => frame.shown = frame.shown.other(),
            4 if rig.setup.model.has_blink() => {
                frame.blink = BlinkSelect {
                    mode: [BlinkMode::Normal, BlinkMode::Alternate][input.pick(2)],
                    frequency: [Blink::Off, Blink::Fast, Blink::Medium, Blink::Slow][input.pick(4)],
                };
            }
            5 => {
                let mut rng = fastrand::Rng::with_seed(input.byte().into());
                let sparseness = 1 + input.pick(12);

                for lit in rig.lit.iter_mut() {
                    *lit ^= rng.u8(..16) * u8::from(rng.usize(..sparseness) == 0);
                }
            }
            6 => {
                settle(&mut rig);
                rig.bus.cut(input.pick(4), input.pick(12));
                let succeeded = rig.try_flush().is_some();
                let was_cut = !rig.bus.cancel_cut();

                if succeeded && was_cut {
                    // Only a wake-up or an overrun may fail unnoticed. After the second, one element
                    // is wrong until a refresh.
                    let log = rig.bus.take_log();
                    let is_overrun = |message: &Message| {
                        rig.frame.mode_set.mode == Mode::Mux3 && message.bytes.len() <= 6
                    };
                    let mut cut = log.iter().filter(|message| message.outcome == Outcome::Cut);

                    assert!(cut
                        .next_back()
                        .is_some_and(|last| last.address == 0 || is_overrun(last)));
                    rig.bus.take_violations();
                    rig.planner.forget();
                }
            }
            7 | 8 => {
                settle(&mut rig);
                rig.flush();
                assert_eq!(rig.flush(), (0, 0), "the same frame was sent again");
            }
            _ => rig.lit[input.pick(columns)] ^= input.byte() & 0b1111,
        }
    }
    settle(&mut rig);
    rig.flush();
    rig
}

/// Takes out of the frame what its mode cannot do.
fn settle(rig: &mut Rig) {
    if !rig.frame.mode_set.mode.has_banks() {
        rig.frame.shown = Bank::Zero;
        rig.frame.blink.mode = BlinkMode::Normal;
    }
}
