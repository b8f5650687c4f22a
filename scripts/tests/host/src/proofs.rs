// SPDX-License-Identifier: GPL-2.0

//! Holds the planner against a brute-force search, and plays its plans on the simulator.

mod oracle;

use fastrand::Rng;
use lcd_sim::Part as Model;

use crate::{
    lcd::{
        command::{Bank, Bias, Blink, Mode},
        plan::Planner,
    },
    rig::{row, Cost, Rig, Setup, MODES, NO_LIMIT},
};
use oracle::{Element, State};

/// One of each row in the driver's table.
const DISTINCT: [Model; 5] = [
    Model::Pcf85176,
    Model::Pcf8562,
    Model::Pce85176aug,
    Model::Pce85133aug,
    Model::Pcf85134,
];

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

    /// What the planner sends. `rig` must have been started, and may have been used before.
    fn planned(&self, rig: &mut Rig) -> Cost {
        let (width, state) = (self.setup.width, self.state);

        // Leave the input bank and the counter as the case has them: filling the last column loses
        // the counter, and writing the first one does not.
        let column = state
            .counter
            .map_or(self.setup.columns() - 1, |chip| chip * width);
        rig.lit[column] ^= 1 << (2 * state.input_bank);
        rig.flush();

        for element in &self.elements {
            rig.lit[element.column] ^= 1 << (2 * element.bank + element.backplane);
        }
        if state.flip {
            rig.frame.shown = rig.frame.shown.other();
        }
        if state.commands > 0 {
            let bias = &mut rig.frame.mode_set.bias;
            *bias = if *bias == Bias::Half {
                Bias::Third
            } else {
                Bias::Half
            };
        }
        if state.commands > 1 {
            let blink = &mut rig.frame.blink.frequency;
            *blink = if *blink == Blink::Off {
                Blink::Fast
            } else {
                Blink::Off
            };
        }

        let cost = rig.flush();
        assert_eq!(rig.planner.overflows(), 0, "{self:?}");
        cost
    }

    fn cheapest(&self, leftmost_first: bool) -> Cost {
        let unwritten = (1 << self.elements.len()) - 1;

        oracle::cheapest(
            &self.setup,
            &self.elements,
            State {
                unwritten,
                ..self.state
            },
            leftmost_first,
        )
    }

    fn prove(&self, rig: &mut Rig) {
        assert_eq!(self.planned(rig), self.cheapest(false), "{self:?}");
    }

    /// Up to `most` elements at one address, in clusters and often near the end of a chip.
    fn random(rng: &mut Rng, most: usize, banks: usize) -> Self {
        let mut setup = Setup::random(&mut |n| rng.usize(..n));
        let port = setup.subaddresses[0] / 8;

        setup
            .subaddresses
            .retain(|subaddress| subaddress / 8 == port);
        setup.subaddresses.truncate(3);

        let (chips, width, stride) = (setup.subaddresses.len(), setup.width, setup.mode.stride());
        let banks = if setup.mode.has_banks() { banks } else { 1 };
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

fn started(setup: &Setup) -> Rig {
    let mut rig = Rig::new(setup.clone());

    rig.flush();
    rig
}

/// Proves every subset of the elements in `columns`, from every state of the counter.
///
/// Backplanes that every byte writes together count as one.
fn prove_every_subset(setup: &Setup, columns: impl Iterator<Item = usize>) {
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
    let chips = if row(setup.model).always_selects {
        0
    } else {
        setup.subaddresses.len()
    };
    let mut rig = started(setup);

    for counter in (0..chips).map(Some).chain([None]) {
        for subset in 0..1u32 << all.len() {
            let chosen = (0..all.len()).filter(|i| subset & (1 << i) != 0);

            Case::new(setup, chosen.map(|i| all[i]).collect(), counter).prove(&mut rig);
        }
    }
}

fn limits(model: Model) -> [usize; 4] {
    let shortest = row(model).shortest_data_message();

    [NO_LIMIT, shortest, shortest + 1, shortest + 2]
}

#[test]
fn every_change_to_a_small_ram_is_cheapest() {
    for model in DISTINCT {
        for (mode, limit) in MODES
            .into_iter()
            .flat_map(|mode| limits(model).map(|limit| (mode, limit)))
        {
            let width = [10, 10, 5, 10][mode.backplanes() - 1];
            let setup = Setup {
                width,
                ..Setup::new(model, &[0], mode, limit)
            };

            prove_every_subset(&setup, 0..width);
        }
    }
}

#[test]
fn every_change_to_a_small_cascade_is_cheapest() {
    for model in DISTINCT.into_iter().filter(|model| !model.is_pce()) {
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

                prove_every_subset(&setup, columns);
            }
        }
    }
}

#[test]
fn every_change_at_the_edge_of_a_real_chip_is_cheapest() {
    for model in Model::ALL {
        for mode in MODES {
            let (width, span) = (model.columns(), if mode == Mode::Mux3 { 3 } else { 6 });

            prove_every_subset(
                &Setup::new(model, &[0], mode, NO_LIMIT),
                width - span..width,
            );
            if !model.is_pce() {
                let setup = Setup::new(model, &[3, 4], mode, NO_LIMIT);

                prove_every_subset(&setup, width - span + 1..width + 1);
            }
        }
    }
}

/// Runs `check` on seeded cases. `PROOF_SCALE` in the environment multiplies their number.
fn for_seeds(count: u64, check: impl Fn(&mut Rng)) {
    let scale = std::env::var("PROOF_SCALE").map_or(1, |scale| scale.parse().unwrap());

    for seed in 0..count * scale {
        check(&mut Rng::with_seed(seed));
    }
}

#[test]
fn random_changes_to_one_bank_are_cheapest() {
    for_seeds(3000, |rng| {
        let case = Case::random(rng, 9, 1);

        case.prove(&mut started(&case.setup));
    });
}

/// The planner takes the banks in turn, and chooses the data before it places the commands. That
/// can cost a device-select for each chip of a cascade, and under a length limit an address byte for
/// each bank.
#[test]
fn random_changes_to_banks_and_settings_are_cheapest_or_within_the_bound() {
    for_seeds(2000, |rng| {
        let mut case = Case::random(rng, 6, 2);

        case.state.flip = case.setup.mode.has_banks() && rng.bool();
        case.state.commands = rng.usize(..=1 + usize::from(case.setup.model.has_blink()));

        let chips = case.setup.subaddresses.len();
        let has = |bank| case.elements.iter().any(|element| element.bank == bank);
        let banks = usize::from(has(0)) + usize::from(has(1));
        let may_save_selects = banks == 2 && chips > 1 && !row(case.setup.model).always_selects;
        let overruns = |element: &Element| {
            case.setup.mode == Mode::Mux3
                && element.backplane == 2
                && (element.column + 1) % case.setup.width == 0
        };
        let may_not_fit = case.setup.limit != NO_LIMIT || case.elements.iter().any(overruns);
        let bound = usize::from(may_save_selects) * chips + usize::from(may_not_fit) * banks;
        let (planned, cheapest) = (
            case.planned(&mut started(&case.setup)),
            case.cheapest(false),
        );

        assert!(
            planned == cheapest || (bound > 0 && (0..=bound).contains(&(planned.0 - cheapest.0))),
            "{planned:?} against {cheapest:?}: {case:?}"
        );
    });
}

/// Too many elements to try every order of messages, so the search goes from left to right.
#[test]
fn large_changes_cost_no_more_than_any_plan_from_left_to_right() {
    for_seeds(300, |rng| {
        let case = Case::random(rng, 40, 1);
        let (planned, cheapest) = (case.planned(&mut started(&case.setup)), case.cheapest(true));

        assert!(planned <= cheapest, "{planned:?} > {cheapest:?}: {case:?}");
        assert!(
            planned == cheapest || !row(case.setup.model).always_selects,
            "{case:?}"
        );
    });
}

#[test]
fn free_elements_cost_nothing() {
    for_seeds(500, |rng| {
        let case = Case::random(rng, 9, 1);
        let mut rig = started(&case.setup);

        // This loses the counter and selects bank 0.
        Case::new(&case.setup, Vec::new(), None).planned(&mut rig);

        // Whatever is not in the case becomes free, and is wanted the other way round.
        let mut free = vec![rig.rows(); rig.free.len()];
        for element in &case.elements {
            free[element.column] &= !(1 << element.backplane);
        }
        rig.lit.iter_mut().for_each(|lit| *lit ^= 0b1111);
        rig.free = free;

        let case = Case::new(&case.setup, case.elements, None);
        assert_eq!(rig.flush(), case.cheapest(false), "{case:?}");
    });
}

#[test]
fn any_sequence_of_frames_and_faults_reaches_the_glass() {
    for_seeds(300, |rng| {
        let input: Vec<u8> = (0..400).map(|_| rng.u8(..)).collect();

        assert_eq!(
            crate::fuzz::planner_rig(&input).planner.overflows(),
            0,
            "{input:?}"
        );
    });
}

#[test]
fn a_search_that_overflows_still_gives_a_legal_plan() {
    for_seeds(200, |rng| {
        let mut rig = Rig::new(Setup::random(&mut |n| rng.usize(..n)));

        rig.planner = Planner::with_width(&rig.setup.cascade(), rig.setup.limit, 1).unwrap();
        rig.flush();
        rig.lit
            .fill_with(|| rng.u8(..16) & rng.u8(..16) & rng.u8(..16));
        rig.frame.shown = if rig.setup.mode.has_banks() {
            Bank::One
        } else {
            Bank::Zero
        };
        rig.flush();
    });
}
