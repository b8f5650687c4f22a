// SPDX-License-Identifier: GPL-2.0

//! The driver's table of parts agrees with the simulator's.

use lcd_sim::Part as Model;

use crate::{
    board::{row, Board, Setup, NO_LIMIT, PARTS},
    lcd::controller::{Chips, Mode},
};

#[test]
fn both_tables_have_the_same_parts() {
    let mut driver = Vec::from_iter(PARTS.iter().map(|row| format!("{},{}", row.0, row.1)));
    let mut simulator = Model::ALL.map(|model| model.compatible().to_string());

    driver.sort_unstable();
    simulator.sort_unstable();
    assert_eq!(driver, simulator);
}

/// The rest of a row shows in the bytes, which the other tests play on the simulator.
#[test]
fn both_tables_say_the_same_of_each_part() {
    for model in Model::ALL {
        let part = row(model);
        let backplanes = Vec::from_iter(part.modes.iter().map(|&mode| mode as usize));
        let mut dividers = Vec::from_iter(part.biases.iter().map(|&bias| bias as usize));

        dividers.sort_unstable();
        assert_eq!(part.columns, model.columns(), "{model}");
        assert_eq!(part.addresses.0, u16::from(model.address()), "{model}");
        assert_eq!(backplanes, model.backplanes(), "{model}");
        assert_eq!(dividers, model.bias_dividers(), "{model}");
        assert_eq!(part.blinks, model.has_blink(), "{model}");
    }
}

#[test]
fn a_cascade_takes_only_the_subaddresses_that_the_part_has() {
    for model in Model::ALL {
        for subaddress in 0..16 {
            let exists = subaddress % 8 < usize::from(model.subaddresses());
            let chips = Chips::new(row(model), [(subaddress, model.columns())].into_iter());

            assert_eq!(chips.is_some(), exists, "{model} at {subaddress}");
        }
    }
}

#[test]
fn the_largest_cascade_starts_with_one_message_for_all_chips_that_run_on() {
    for model in Model::ALL
        .into_iter()
        .filter(|model| model.cascades() && model.runs_on())
    {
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
