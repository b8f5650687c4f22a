// SPDX-License-Identifier: GPL-2.0

//! Cascades of parts that differ in width, each of which follows the data by its own.

use lcd_sim::{ChipConfig, Mode, Part, Rule::*};

use crate::{add_clean, notation::Chips, ADDRESS};

/// A PCF85176 with subaddress 0, and a narrower part with 1 whose first column is 40.
fn beside(narrow: Part) -> Chips {
    let mut chips = Chips::new(Part::Pcf85176, ADDRESS, &[]);
    for (part, subaddress) in [(Part::Pcf85176, 0), (narrow, 1)] {
        let config = ChipConfig::new(part, ADDRESS).subaddress(subaddress);
        chips.ids.push(add_clean(&mut chips.bus, config));
    }
    chips.send("48")
}

#[test]
fn a_run_past_the_narrow_chips_width_lands_in_that_chip_too() {
    beside(Part::Pcf8562)
        .send("E0 1E 11 22")
        .broke(&[UnconfirmedRunOn])
        .assert_shows(Mode::Mux4, 72, "30-31:3 32-33:2 40-41:2");
    beside(Part::Pcf8566).send("E0 16 11 22").assert_shows(
        Mode::Mux4,
        64,
        "22-23:3 24-25:2 40-41:2",
    );
}

#[test]
fn a_run_that_ends_at_that_width_needs_a_new_select_after_it() {
    beside(Part::Pcf8562)
        .send("E0 1E 11; E0 20 22*4")
        .broke(&[])
        .assert_shows(Mode::Mux4, 72, "30-31:3 32-39:2");
    beside(Part::Pcf8562).send("E0 1E 11; 02 22").assert_shows(
        Mode::Mux4,
        72,
        "30-31:3 2-3:2 42-43:2",
    );
}

#[test]
fn data_does_not_run_on_from_the_narrow_chip_into_a_wide_one() {
    let mut chips = beside(Part::Pcf8566);
    let third = ChipConfig::new(Part::Pcf85176, ADDRESS).subaddress(2);
    chips.ids.push(add_clean(&mut chips.bus, third));

    let chips = chips.send("C8 E1 16 11 22");
    chips.assert_shows(Mode::Mux4, 104, "62-63:3");
}

#[test]
fn a_pointer_has_to_be_on_the_chip_that_is_selected() {
    let chips = beside(Part::Pcf8562).send("E1 20 11");
    let chips = chips.broke(&[PointerOutOfRange(32)]);
    chips.send("E0 28").broke(&[PointerOutOfRange(40)]);
}
