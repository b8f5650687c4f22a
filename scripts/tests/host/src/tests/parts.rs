// SPDX-License-Identifier: GPL-2.0

//! The driver's table of parts agrees with the simulator's.

use lcd_sim::Part as Model;

use crate::{
    board::{row, Board, Setup, NO_LIMIT},
    lcd::{
        cascade::Cascade,
        command::Mode,
        part::{self, Cascading, Framing},
    },
};

#[test]
fn both_tables_have_the_same_parts() {
    let mut driver = Vec::from_iter(part::ALL.iter().map(|(name, _)| *name));
    let mut simulator = Model::ALL.map(Model::name);

    driver.sort_unstable();
    simulator.sort_unstable();
    assert_eq!(driver, simulator);
}

#[test]
fn both_tables_say_the_same_of_each_part() {
    for model in Model::ALL {
        let part = row(model);
        let cascading = match (model.is_pce(), model.runs_on()) {
            (true, _) => Cascading::None,
            (_, true) => Cascading::RunOn,
            _ => Cascading::OneByOne,
        };
        let control_byte = part.framing == Framing::ControlByte;

        assert_eq!(part.columns, model.columns(), "{model}");
        assert_eq!(part.address, u16::from(model.address()), "{model}");
        assert_eq!(
            part.subaddresses,
            usize::from(model.subaddresses()),
            "{model}"
        );
        assert_eq!(part.cascading, cascading, "{model}");
        assert_eq!(control_byte, model.has_control_byte(), "{model}");
        assert_eq!(
            part.always_selects,
            model.is_pce() || control_byte,
            "{model}"
        );
        assert_eq!(part.blinks, model.has_blink(), "{model}");
        assert_eq!(part.needs_wake_up, !model.has_reset(), "{model}");
    }
}

#[test]
fn a_cascade_takes_only_the_subaddresses_that_the_part_has() {
    for model in Model::ALL {
        for subaddress in 0..16 {
            let exists = subaddress % 8 < model.subaddresses();
            let cascade = Cascade::new(row(model), &[subaddress.into()]);

            assert_eq!(cascade.is_some(), exists, "{model} at {subaddress}");
        }
    }
}

#[test]
fn the_largest_cascade_starts_with_one_message_for_all_chips_that_run_on() {
    for model in Model::ALL.into_iter().filter(|model| model.runs_on()) {
        let subaddresses = Vec::from_iter(0..model.subaddresses().into());
        let mut board = Board::new(Setup::new(model, &subaddresses, Mode::Mux4, NO_LIMIT));

        // The others are the enable and, with no reset, the wake-up.
        assert_eq!(
            board.flush().1,
            2 + usize::from(!model.has_reset()),
            "{model}"
        );
    }
}
