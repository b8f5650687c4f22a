// SPDX-License-Identifier: GPL-2.0

//! In 1:3 mode, only a byte that runs past the end of a chip reaches row 2 of its last column.
//! That byte may go unacknowledged on a sound bus, so it says nothing of the bus.

use guest_tests::{Digit, Display, Errno, Guest, Lcd, Wiring};
use lcd_sim::{Mode, Part};

/// Glass with a line for each chip, whose last middle bar is that element.
fn with_hard_middle_bars(lcd: Lcd) -> Lcd {
    let width = lcd.chip.part.columns();
    let line = |chip: usize| {
        let digit =
            |n: usize| Digit::from_rows((chip + 1) * width - 3 * n, &["a b c", "d e -", "f - g"]);
        [3, 2, 1].map(digit)
    };
    let lines = (0..lcd.subaddresses.len()).map(line);
    let wiring = lines.fold(Wiring::default(), Wiring::line);
    lcd.mode(Mode::Mux3).wiring(wiring)
}

/// Changes only that element of each chip in turn, both ways, on a bus that is dead meanwhile.
fn assert_the_fault_is_seen(guest: &Guest, display: &Display) {
    for line in 0..display.chips.len() {
        let number = guest_tests::of_line(line, "number");
        display.set(&number, 120);

        for reading in ["128", "120"] {
            guest.bus().set_dead(true);
            assert_eq!(display.write(&number, reading), Err(Errno::EIO), "{line}");
            guest.bus().set_dead(false);
            guest.wait_for(reading.into(), || display.reading(line));
            // This waits for the end of the recovery, so the next fault is a new one.
            display.set(&number, reading);
        }
    }
}

#[test]
fn a_dead_bus_is_seen_when_only_that_element_changes() {
    let guest = Guest::uniprocessor();
    let mut lcds = Vec::from(crate::common::trio().map(with_hard_middle_bars));
    let cascade = Lcd::new(Part::Pcf85176).address(0x3c);
    // One chip runs on into its neighbour, one into a gap, and two are the last at their address.
    lcds.push(with_hard_middle_bars(cascade.subaddresses([0, 1, 3, 8])));
    lcds.iter_mut()
        .for_each(|lcd| lcd.chip.acks_overrun = false);

    for display in guest.attach_all(&lcds) {
        assert_the_fault_is_seen(&guest, &display);
    }
}

#[test]
fn an_answer_at_one_address_is_no_evidence_for_the_other() {
    let guest = Guest::uniprocessor();
    let mut lcd = with_hard_middle_bars(Lcd::new(Part::Pcf85176).subaddresses([0, 8]));
    lcd.chip.acks_overrun = false;
    let display = guest.attach(&lcd);

    for (dead, readings) in [(0, ["128", "720"]), (1, ["720", "128"])] {
        let picture = display.picture(&readings, &[]);

        display
            .write("ram", display.picture(&["120"; 2], &[]))
            .unwrap();
        guest.bus().chip_mut(display.chips[dead]).power_off();
        assert_eq!(display.write("ram", &picture), Err(Errno::EIO));
        guest.bus().chip_mut(display.chips[dead]).reset();
        display.wait_for(&picture);
    }
}
