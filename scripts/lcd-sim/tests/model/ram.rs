// SPDX-License-Identifier: GPL-2.0

//! Where data goes: the filling order, the end of the RAM and cascades.

use lcd_sim::{Bus, ChipConfig, CommandSet, Outcome, Part, Rule};

use crate::{add_clean, broken, cascade, send, single, ADDRESS};

/// The data sheets' figure of the filling order: M[1:0], the byte from its MSB, and the RAM's
/// rows. `.` is the decimal point, and `x` is left unchanged.
const FIGURE: [(u8, &str, [&str; 4]); 4] = [
    (1, "cbafged.", ["cbafged.", "", "", ""]),
    (2, "abfgecd.", ["afed", "bgc.", "", ""]),
    (3, "b.cadgfe", ["baf", ".de", "cgx", ""]),
    (0, "acb.fegd", ["af", "ce", "bg", ".d"]),
];

#[test]
fn filling_order() {
    for part in CommandSet::Pcf85176.parts() {
        for (mode, byte, rows) in FIGURE {
            for (bit, segment) in byte.chars().enumerate() {
                let (mut bus, chip) = single(part);
                let data = 0x80 >> bit;
                match part.has_control_byte() {
                    true => send(
                        &mut bus,
                        &[0x80, 0xc8 | mode, 0x80, 0xe0, 0x80, 3, 0x40, 0, data],
                    ),
                    false => send(&mut bus, &[0xc8 | mode, 0xe0, 3, 0, data]),
                }

                let mut expected = vec![0; part.columns()];
                for (row, segments) in rows.iter().enumerate() {
                    if let Some(column) = segments.find(segment) {
                        expected[3 + rows[0].len() + column] = 1 << row;
                    }
                }
                assert_eq!(
                    bus.chip(chip).glass().phases[0],
                    expected,
                    "{part} {segment}"
                );
            }
        }
    }
}

#[test]
fn rows_outside_the_mode_and_bank_stay() {
    for (mode, bank, expected) in [
        (0xc1, 0xf8, [0b1110, 0b1110, 0b1110]),
        (0xc1, 0xfa, [0b1011, 0b1011, 0b1011]),
        (0xc2, 0xf8, [0b1100, 0b1100, 0b1100]),
        (0xc2, 0xfa, [0b0011, 0b0011, 0b0011]),
        (0xc3, 0xfa, [0b1000, 0b1000, 0b1100]),
        (0xc0, 0xfa, [0b0000, 0b0000, 0b1111]),
    ] {
        let (mut bus, chip) = single(Part::Pcf85176);
        bus.chip_mut(chip).set_ram(&[0x0f; 40]);
        send(&mut bus, &[mode, bank, 0x00, 0x00]);
        assert_eq!(bus.chip(chip).ram()[..3], expected);
    }
}

#[test]
fn filling_the_last_column_moves_the_counter_on() {
    let (mut bus, chip) = single(Part::Pcf85176);
    send(&mut bus, &[38, 0xff]);
    assert!(!bus.write(ADDRESS, &[0, 0xff]));
    assert_eq!(bus.chip(chip).ram()[0], 0);
    send(&mut bus, &[0xe0, 0, 0xff]);
    assert_eq!(bus.chip(chip).ram()[0], 0x0f);
}

#[test]
fn an_overrun_stores_what_fits() {
    for (part, acks_overrun) in [
        (Part::Pcf85176, false),
        (Part::Pce85176aug, false),
        (Part::Pce85176aug, true),
    ] {
        let mut bus = Bus::new();
        let config = ChipConfig {
            acks_overrun,
            ..ChipConfig::new(part, ADDRESS)
        };
        let chip = add_clean(&mut bus, config);

        assert_eq!(bus.write(ADDRESS, &[0xc3, 0xe0, 39, 0xff]), acks_overrun);
        assert_eq!(bus.chip(chip).ram()[38..], [0, 0b0111]);
        assert_eq!(bus.chip(chip).ram()[..2], [0, 0]);
        assert_eq!(bus.chip(chip).registers().counter, 1);
        assert_eq!(bus.log()[0].outcome == Outcome::Overrun, !acks_overrun);
        assert_eq!(bus.counters().errors, 0);
        send(&mut bus, &[0xe0, 0, 0xff]);
    }
}

#[test]
fn data_runs_on_within_a_byte() {
    let (mut bus, chips) = cascade(Part::Pcf85176, [2, 3]);
    send(&mut bus, &[0xc8, 0xe2, 39, 0x84, 0x21]);
    assert_eq!(bus.glass(&chips).phases[0][38..44], [0, 1, 2, 4, 8, 0]);
}

#[test]
fn data_does_not_cross_a_gap_an_address_or_subaddress_7() {
    for (first, address, second) in [(0, ADDRESS, 2), (0, 0x39, 1), (7, ADDRESS, 0)] {
        let (mut bus, _) = cascade(Part::Pcf85176, [first]);
        let config = ChipConfig::new(Part::Pcf85176, address).subaddress(second);
        let other = add_clean(&mut bus, config);
        assert!(!bus.write(ADDRESS, &[0xe0 | first, 39, 0xff]));
        assert_eq!(bus.chip(other).ram(), [0; 40]);
    }
}

#[test]
fn a_counter_that_wraps_goes_on_to_subaddress_0() {
    for (part, last) in [(Part::Pcf85176, 7), (Part::Pca85276, 3)] {
        let mut bus = Bus::new();
        let chips = [last, 0].map(|subaddress| {
            let config = ChipConfig {
                counter_wraps: true,
                ..ChipConfig::new(part, ADDRESS).subaddress(subaddress)
            };
            add_clean(&mut bus, config)
        });
        send(&mut bus, &[0xc8, 0xe0 | last, 39, 0x84]);
        assert_eq!(bus.glass(&chips).phases[0][39..42], [1, 2, 0]);
    }
}

#[test]
fn run_on_is_a_violation_where_it_is_unconfirmed() {
    let (mut bus, _) = cascade(Part::Pcf8562, [0, 1]);
    let run_on = [Rule::UnconfirmedRunOn];
    assert_eq!(broken(&mut bus, &[0xe0, 31, 0xff]), run_on);
    assert_eq!(broken(&mut bus, &[0xe0, 30, 0xff, 0xff]), run_on);
    assert_eq!(broken(&mut bus, &[0xe0, 30, 0xff]), []);
    assert_eq!(broken(&mut bus, &[0, 0xff]), run_on);
    assert_eq!(broken(&mut bus, &[0xe1, 0, 0xff]), []);
}

#[test]
fn an_unconfirmed_spill_in_1_to_3_mode_may_or_may_not_land() {
    let (mut bus, [first, second]) = cascade(Part::Pcf8562, [0, 1]);
    let mut seen = std::collections::BTreeSet::new();
    for _ in 0..64 {
        bus.chip_mut(second).set_ram(&[0; 32]);
        send(&mut bus, &[0xc3, 0xe0, 30, 0b0000_0110]);
        assert_eq!(bus.chip(first).ram()[31], 0b0100);
        seen.insert(bus.chip(second).ram()[0]);
    }
    assert_eq!(Vec::from_iter(seen), [0, 1]);
}
