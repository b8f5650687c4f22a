// SPDX-License-Identifier: GPL-2.0

//! The cheapest way to write some elements, by Dijkstra's search over every legal message.
//!
//! A message is legal if it fits the adapter, rests on nothing that the data sheets leave open, and
//! does no harm when any beginning of it has gone out before.
//!
//! It shares nothing with the planner. What it knows of a part comes from the simulator's table.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BinaryHeap, HashSet},
};

use crate::board::{Cost, Setup};

/// An element of the RAM of the chips at one address.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Element {
    pub(super) bank: usize,
    /// Counted through all chips.
    pub(super) column: usize,
    pub(super) backplane: usize,
}

/// What is left to do, and what is known of the chips.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct State {
    /// A bit for each element.
    pub(super) unwritten: u128,
    /// The chip that the subaddress counter can be trusted to point at.
    pub(super) counter: Option<usize>,
    pub(super) input_bank: usize,
    /// The other bank is to be shown, which takes a bank-select.
    pub(super) flip: bool,
    /// How many other commands are to be sent, at any time.
    pub(super) commands: usize,
    /// The last message was an overrun, so one that is acknowledged has to follow.
    pub(super) is_unconfirmed: bool,
}

/// The data of a message.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Data {
    chip: usize,
    /// By input bank.
    writes: [u128; 2],
    counter_after: Option<usize>,
    overruns: bool,
    /// It reaches a last column.
    moves_counter: bool,
}

/// Every distinct effect that data can have, with the fewest bytes that have it.
fn all_data(setup: &Setup, elements: &[Element]) -> BTreeMap<Data, usize> {
    let (width, backplanes) = (setup.width, setup.mode as usize);
    let stride = 8usize.div_ceil(backplanes);
    let pins = &setup.subaddresses;
    let mut all = BTreeMap::new();
    let mut add = |data: Data, bytes: usize| {
        let fewest = all.entry(data).or_insert(bytes);
        *fewest = bytes.min(*fewest);
    };
    let masks = |hits: &dyn Fn(&Element) -> bool| {
        [0, 1].map(|bank| {
            let hit = elements.iter().enumerate();
            hit.filter(|(_, element)| element.bank == bank && hits(element))
                .fold(0, |mask, (i, _)| mask | (1 << i))
        })
    };

    for start in 0..setup.columns() {
        let chip = start / width;
        let joined = |next: &usize| setup.model.runs_on() && pins[*next] == pins[next - 1] + 1;
        let reach = (chip + 1 + (chip + 1..pins.len()).take_while(joined).count()) * width;
        let mut writes = [0; 2];

        for bytes in 1..=(reach - start) / stride {
            let (first, end) = (start + (bytes - 1) * stride, start + bytes * stride);
            let more = masks(&|element| {
                element.column >= first
                    && (element.column - first) * backplanes + element.backplane < 8
            });

            writes = [writes[0] | more[0], writes[1] | more[1]];
            let counter_after = (end % width != 0).then_some(end / width);
            add(
                Data {
                    chip,
                    writes,
                    counter_after,
                    overruns: false,
                    moves_counter: end / width != chip,
                },
                bytes,
            );
        }
        if backplanes == 3 && start + 1 == reach {
            let writes = masks(&|element| (element.column, element.backplane) == (start, 2));
            add(
                Data {
                    chip,
                    writes,
                    counter_after: None,
                    overruns: true,
                    moves_counter: true,
                },
                1,
            );
        }
    }
    all
}

/// With `leftmost_first`, each message with data but an overrun must write the first unwritten
/// element. That is much quicker, and loses nothing where their order makes no difference.
pub(super) fn cheapest(
    setup: &Setup,
    elements: &[Element],
    start: State,
    leftmost_first: bool,
) -> Cost {
    let control_bytes = setup.model.has_control_byte();
    let always_selects = setup.always_selects();
    let has_banks = setup.has_banks();
    // A second copy of a message that moves the counter may find another chip there, unless it
    // selects. With a limit of two bytes, no message with data can.
    let may_stray = setup.subaddresses.len() > 1 && setup.limit > 2;
    let all_data = all_data(setup, elements);
    let mut queue = BinaryHeap::from([Reverse(((0, 0), start))]);
    let mut seen = HashSet::new();

    while let Some(Reverse((cost, state))) = queue.pop() {
        if state.unwritten == 0 && !state.flip && state.commands == 0 && !state.is_unconfirmed {
            return cost;
        }
        if !seen.insert(state) {
            continue;
        }

        let mut send = |next: State, commands: usize, data: usize| {
            let length = match control_bytes {
                true => 2 * commands + data + data.min(1),
                false => commands + data,
            };
            if length <= setup.limit && !seen.contains(&next) {
                queue.push(Reverse(((cost.0 + 1 + length, cost.1 + 1), next)));
            }
        };
        let bank_selects = [None, Some(0), Some(1)];

        for (settings, bank) in (0..=state.commands).flat_map(|n| {
            bank_selects[..if has_banks { 3 } else { 1 }]
                .iter()
                .map(move |b| (n, *b))
        }) {
            let commands = settings + usize::from(bank.is_some());
            let state = State {
                commands: state.commands - settings,
                flip: state.flip && bank.is_none(),
                input_bank: bank.unwrap_or(state.input_bank),
                is_unconfirmed: false,
                ..state
            };

            send(state, commands.max(1), 0);
            for chip in (0..setup.subaddresses.len()).filter(|_| !always_selects) {
                send(
                    State {
                        counter: Some(chip),
                        ..state
                    },
                    commands + 1,
                    0,
                );
            }
            for (data, &bytes) in &all_data {
                let writes = data.writes[state.input_bank] & state.unwritten;
                let leftmost = state.unwritten & state.unwritten.wrapping_neg();

                if writes == 0
                    || (data.overruns && commands > 0)
                    || (leftmost_first && !data.overruns && writes & leftmost == 0)
                {
                    continue;
                }

                let select = always_selects
                    || state.counter != Some(data.chip)
                    || (data.moves_counter && may_stray);
                let next = State {
                    unwritten: state.unwritten & !writes,
                    counter: data.counter_after.filter(|_| !always_selects),
                    is_unconfirmed: data.overruns,
                    ..state
                };
                send(next, commands + usize::from(select) + 1, bytes);
            }
        }
    }
    panic!("there is no plan at all for {setup:?}");
}
