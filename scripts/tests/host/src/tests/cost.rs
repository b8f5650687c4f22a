// SPDX-License-Identifier: GPL-2.0

//! Compares the cost of the planner's messages with the least that brute force can find.

use fastrand::Rng;
use lcd_sim::{CommandSet, Part as Model};

use super::{
    brute_force::{self, Element, State},
    for_seeds,
};
use crate::{
    board::{shortest, Board, Cost, Setup, MODES, NO_LIMIT},
    lcd::controller::{Bias, Blink, Mode},
};

/// The parts with the PCF85176's commands.
fn family() -> Vec<Model> {
    CommandSet::Pcf85176.parts().collect()
}

/// One part of each kind, for the tests that choose their own number of columns.
fn kinds() -> Vec<Model> {
    let kind = |model: &Model| (model.has_control_byte(), model.is_pce(), model.runs_on());
    let mut all = family();

    all.sort_by_key(kind);
    all.dedup_by_key(|model| kind(model));
    all
}

/// What the planned and the fewest bytes add up to, for the cases that need not be exact.
#[derive(Debug, Default)]
struct Totals {
    cascades: (usize, usize),
    limited: (usize, usize),
}

impl Totals {
    fn assert_as_promised(&self) {
        println!("{self:?}");
        for ((planned, cheapest), percent) in [(self.cascades, 2), (self.limited, 3)] {
            assert!(planned * 100 <= cheapest * (100 + percent), "{self:?}");
        }
    }
}

/// A change to chips that have been started.
#[derive(Debug)]
struct Case {
    setup: Setup,
    /// The elements to invert, from left to right.
    elements: Vec<Element>,
    /// Its `unwritten` is ignored.
    state: State,
}

impl Case {
    fn new(setup: &Setup, elements: Vec<Element>, counter: Option<usize>) -> Self {
        Self {
            setup: setup.clone(),
            elements,
            state: State {
                counter,
                ..State::default()
            },
        }
    }

    /// What the planner sends. `board` must have been started, and may have been used before.
    fn planned(&self, board: &mut Board) -> Cost {
        let (width, state) = (self.setup.width, self.state);

        // Leave the input bank and the counter as the case has them: filling the last column loses
        // the counter, and writing the first one does not.
        let column = state
            .counter
            .map_or(self.setup.columns() - 1, |chip| chip * width);
        board.lit[column] ^= 1 << (2 * state.input_bank);
        board.flush();

        for element in &self.elements {
            board.lit[element.column] ^= 1 << (2 * element.bank + element.backplane);
        }
        if state.flip {
            board.frame.drive.shown = board.frame.drive.shown.other();
        }
        if state.commands > 0 {
            let bias = &mut board.frame.drive.bias;
            *bias = if *bias == Bias::Half {
                Bias::Third
            } else {
                Bias::Half
            };
        }
        if state.commands > 1 {
            let blink = &mut board.frame.drive.blink;
            *blink = if *blink == Blink::Off {
                Blink::Fast
            } else {
                Blink::Off
            };
        }

        board.flush()
    }

    fn cheapest(&self, leftmost_first: bool) -> Cost {
        let unwritten = (1 << self.elements.len()) - 1;

        brute_force::cheapest(
            &self.setup,
            &self.elements,
            State {
                unwritten,
                ..self.state
            },
            leftmost_first,
        )
    }

    /// With no length limit, one chip gets the fewest bytes, and with them the fewest messages. A
    /// cascade gets at most one message's overhead more for each chip that changes.
    fn judge(&self, planned: Cost, cheapest: Cost, totals: &mut Totals) {
        let setup = &self.setup;
        let add = |total: &mut (usize, usize)| *total = (total.0 + planned.0, total.1 + cheapest.0);
        // The address, device-select and the pointer, with their control bytes.
        let overhead = if setup.model.has_control_byte() { 6 } else { 3 };
        let chips =
            (self.elements).chunk_by(|a, b| a.column / setup.width == b.column / setup.width);
        // Settings go before an overrun, where they could have served as the message after it.
        let overruns =
            |element: &Element| (element.column + 1, element.backplane) == (setup.width, 2);
        let is_exact = setup.mode != Mode::Mux3
            || self.state.commands == 0
            || !self.elements.iter().any(overruns);
        let is_good = if setup.limit != NO_LIMIT {
            add(&mut totals.limited);
            true
        } else if setup.subaddresses.len() == 1 && is_exact {
            planned == cheapest
        } else {
            add(&mut totals.cascades);
            planned.0 <= cheapest.0 + overhead * chips.count()
        };

        assert!(is_good, "{planned:?} against {cheapest:?}: {self:?}");
    }

    fn check(&self, board: &mut Board, totals: &mut Totals) {
        let (planned, cheapest) = (self.planned(board), self.cheapest(false));

        assert!(planned >= cheapest, "an illegal plan: {self:?}");
        self.judge(planned, cheapest, totals);
    }

    /// With too many elements to try every order of messages, brute force goes from left to right.
    /// That loses nothing on the parts that always select; on others, the planner may do better.
    fn check_large(&self, totals: &mut Totals) {
        let (planned, cheapest) = (self.planned(&mut started(&self.setup)), self.cheapest(true));

        assert!(
            planned >= cheapest || !self.setup.always_selects(),
            "{self:?}"
        );
        self.judge(planned, cheapest.min(planned), totals);
    }

    /// Up to `most` elements at one address, in clusters and often near the end of a chip.
    fn random(rng: &mut Rng, most: usize, banks: usize) -> Self {
        let mut setup = Setup::random(&family(), &mut |n| rng.usize(..n));
        let port = setup.subaddresses[0] / 8;

        setup
            .subaddresses
            .retain(|subaddress| subaddress / 8 == port);
        setup.subaddresses.truncate(3);

        let (chips, width, stride) = (
            setup.subaddresses.len(),
            setup.width,
            setup.mode.columns_per_byte(),
        );
        let banks = if setup.has_banks() { banks } else { 1 };
        let mut elements = Vec::new();
        let mut column = 0;

        for i in 0..rng.usize(1..=most) {
            column = match rng.usize(..6) {
                0 => rng.usize(1..=chips) * width - rng.usize(1..=2 * stride),
                _ if i == 0 => rng.usize(..chips * width),
                1 => column + rng.usize(..8 * stride),
                _ => column + rng.usize(..=2 * stride),
            } % (chips * width);

            let (bank, backplane) = (rng.usize(..banks), rng.usize(..setup.mode.backplanes()));
            elements.push(Element {
                bank,
                column,
                backplane,
            });
        }
        elements.sort_by_key(|element| (element.column, element.backplane, element.bank));
        elements.dedup();

        let mut case = Self::new(&setup, elements, rng.bool().then(|| rng.usize(..chips)));
        case.state.input_bank = rng.usize(..banks);
        case
    }
}

fn started(setup: &Setup) -> Board {
    let mut board = Board::new(setup.clone());

    board.flush();
    board
}

/// Checks every subset of the elements in `columns`, from every state of the counter.
///
/// Backplanes that every byte writes together count as one.
fn check_every_subset(setup: &Setup, columns: impl Iterator<Item = usize>, totals: &mut Totals) {
    let backplanes: &[usize] = if setup.mode == Mode::Mux3 {
        &[0, 2]
    } else {
        &[0]
    };
    let all: Vec<_> = columns
        .flat_map(|column| {
            backplanes.iter().map(move |&backplane| Element {
                bank: 0,
                column,
                backplane,
            })
        })
        .collect();
    let chips = if setup.always_selects() {
        0
    } else {
        setup.subaddresses.len()
    };
    let mut board = started(setup);

    for counter in (0..chips).map(Some).chain([None]) {
        for subset in 0..1u32 << all.len() {
            let chosen = (0..all.len()).filter(|i| subset & (1 << i) != 0);

            Case::new(setup, chosen.map(|i| all[i]).collect(), counter).check(&mut board, totals);
        }
    }
}

fn limits(model: Model) -> [usize; 4] {
    let shortest = shortest(model);

    [NO_LIMIT, shortest, shortest + 1, shortest + 2]
}

#[test]
fn every_change_to_a_small_ram() {
    let mut totals = Totals::default();

    for model in kinds() {
        for (mode, limit) in MODES
            .into_iter()
            .flat_map(|mode| limits(model).map(|limit| (mode, limit)))
        {
            let width = [10, 10, 5, 10][mode.backplanes() - 1];
            let setup = Setup {
                width,
                ..Setup::new(model, &[0], mode, limit)
            };

            check_every_subset(&setup, 0..width, &mut totals);
        }
    }
    totals.assert_as_promised();
}

#[test]
fn every_change_to_a_small_cascade() {
    let mut totals = Totals::default();

    for model in kinds().into_iter().filter(|model| model.cascades()) {
        for limit in limits(model) {
            for (mode, width, chips) in [(Mode::Mux2, 8, 2), (Mode::Mux3, 4, 2), (Mode::Mux4, 4, 3)]
            {
                let setup = Setup {
                    width,
                    ..Setup::new(model, &[0, 1, 2][..chips], mode, limit)
                };
                let columns = match mode {
                    Mode::Mux2 => 4..13,
                    Mode::Mux3 => 2..7,
                    _ => 2..11,
                };

                check_every_subset(&setup, columns, &mut totals);
            }
        }
    }
    totals.assert_as_promised();
}

#[test]
fn every_change_at_the_edge_of_a_real_chip() {
    let mut totals = Totals::default();

    for model in family() {
        for mode in MODES {
            let (width, span) = (model.columns(), if mode == Mode::Mux3 { 3 } else { 6 });

            check_every_subset(
                &Setup::new(model, &[0], mode, NO_LIMIT),
                width - span..width,
                &mut totals,
            );
            if model.cascades() {
                let setup = Setup::new(model, &[1, 2], mode, NO_LIMIT);

                check_every_subset(&setup, width - span + 1..width + 1, &mut totals);
            }
        }
    }
    totals.assert_as_promised();
}

#[test]
fn random_changes_to_one_bank() {
    let mut totals = Totals::default();

    for_seeds(3000, |rng| {
        let case = Case::random(rng, 9, 1);

        case.check(&mut started(&case.setup), &mut totals);
    });
    totals.assert_as_promised();
}

#[test]
fn random_changes_to_banks_and_settings() {
    let mut totals = Totals::default();

    for_seeds(2000, |rng| {
        let mut case = Case::random(rng, 6, 2);

        case.state.flip = case.setup.has_banks() && rng.bool();
        case.state.commands = rng.usize(..=1 + usize::from(case.setup.model.has_blink()));
        case.check(&mut started(&case.setup), &mut totals);
    });
    totals.assert_as_promised();
}

#[test]
fn large_random_changes() {
    let mut totals = Totals::default();

    for_seeds(400, |rng| Case::random(rng, 40, 1).check_large(&mut totals));
    totals.assert_as_promised();
}

/// Changes all over one chip, where runs are long and a length limit cuts them again and again.
#[test]
fn dense_changes_to_one_chip() {
    let mut totals = Totals::default();

    for_seeds(600, |rng| {
        let model = rng.choice(family()).unwrap();
        let tight = shortest(model) + rng.usize(..10);
        let mode = [Mode::Mux3, MODES[rng.usize(..4)]][rng.usize(..2)];
        let setup = Setup::new(model, &[0], mode, [NO_LIMIT, tight][rng.usize(..2)]);
        let sparseness = rng.usize(2..10);
        let all = (0..setup.width).flat_map(|column| {
            (0..mode.backplanes()).map(move |backplane| Element {
                bank: 0,
                column,
                backplane,
            })
        });
        let elements = all
            .filter(|_| rng.usize(..sparseness) == 0)
            .take(127)
            .collect();

        Case::new(&setup, elements, rng.bool().then_some(0)).check_large(&mut totals);
    });
    totals.assert_as_promised();
}
