// SPDX-License-Identifier: GPL-2.0

//! The bus: its records and its faults.

use lcd_sim::{Bus, ChipConfig, Counters, Outcome, Part};

use crate::{add_clean, send, single, ADDRESS};

#[test]
fn traffic_is_counted_and_decoded() {
    let (mut bus, _) = single(Part::Pcf85176);
    bus.write(0, &[]);
    bus.write(ADDRESS, &[0xce, 0xfa, 0xf5, 0xe0, 0x04, 0x12, 0x34]);
    bus.write(0x39, &[0x40]);

    let log: Vec<_> = bus.log().iter().map(ToString::to_string).collect();
    assert_eq!(
        log,
        [
            "0x00: (wake-up) [byte 1 not acknowledged]",
            "0x38: ce fa f5 e0 04 12 34 (mode 1:2 bias 1/2 on, bank in 1 out 0, \
             blink fast alternate, device 0, pointer 4, 2 data bytes)",
            "0x39: 40 [byte 1 not acknowledged]",
        ]
    );
    let expected = Counters {
        messages: 3,
        bytes: 11,
        failed: 2,
        errors: 1,
    };
    assert_eq!(bus.counters(), expected);
}

#[test]
fn a_cut_keeps_the_bytes_before_it() {
    for (after, stored) in [(0, 0), (1, 0), (2, 0), (3, 2), (4, 4), (5, 4)] {
        let (mut bus, chip) = single(Part::Pcf85176);
        bus.cut(1, after);
        send(&mut bus, &[0x40]);
        assert!(!bus.write(ADDRESS, &[0, 0xff, 0xff]));
        let ram = bus.chip(chip).ram();
        assert_eq!(ram.iter().filter(|&&column| column != 0).count(), stored);
        send(&mut bus, &[0x40]);
    }
}

#[test]
fn a_cut_loses_the_pointer_and_is_no_violation() {
    let (mut bus, chip) = single(Part::Pcf85176);
    let lost = (0..8).any(|_| {
        bus.cut(0, 2);
        bus.write(ADDRESS, &[0x85, 0x40]);
        bus.chip(chip).registers().pointer != 5
    });
    assert!(lost);
    assert_eq!(bus.violations(), []);
}

#[test]
fn a_replay_succeeds_but_can_move_the_subaddress_counter() {
    // With no device-select, the first data byte takes the counter on to the second chip.
    for (after, expected) in [(2, [0xf, 0]), (3, [0xf, 0xf]), (9, [0xf, 0xf])] {
        let mut bus = Bus::new();
        let chips = [0, 1, 2].map(|subaddress| {
            let config = ChipConfig {
                subaddress,
                ..ChipConfig::new(Part::Pcf85176, ADDRESS)
            };
            add_clean(&mut bus, config)
        });
        bus.replay(1, after);
        send(&mut bus, &[0x60]);
        send(&mut bus, &[38, 0xff, 0xff]);

        assert_eq!([0, 1].map(|i| bus.chip(chips[i]).ram()[39]), expected);
        let outcomes = Vec::from_iter(bus.log().iter().map(|message| message.outcome));
        assert_eq!(outcomes, [Outcome::Done, Outcome::Replayed, Outcome::Done]);
        assert_eq!((bus.counters().messages, bus.counters().failed), (2, 0));
    }
}

#[test]
fn a_dead_bus_delivers_nothing() {
    let (mut bus, chip) = single(Part::Pcf85176);
    bus.set_dead(true);
    bus.set_ignore_nak(true);
    assert!(!bus.write(ADDRESS, &[0x48]));
    assert!(!bus.chip(chip).glass().enabled);
    bus.set_dead(false);
    send(&mut bus, &[0x48]);
}

#[test]
fn an_open_sdaack_needs_a_master_that_ignores_it() {
    let mut bus = Bus::new();
    let config = ChipConfig {
        acks: false,
        ..ChipConfig::new(Part::Pcf85176, ADDRESS)
    };
    let chip = add_clean(&mut bus, config);

    assert!(!bus.write(ADDRESS, &[0x48]));
    assert!(!bus.chip(chip).glass().enabled);
    bus.set_ignore_nak(true);
    send(&mut bus, &[0x48]);
    assert!(bus.chip(chip).glass().enabled);
}

#[test]
fn the_history_shows_a_flicker_inside_a_message() {
    let (mut bus, chip) = single(Part::Pcf85176);
    send(&mut bus, &[0xc8, 0, 0x80]);
    bus.start_history();
    send(&mut bus, &[0xc0, 0xf8, 0x48]);

    let history = bus.take_history();
    let column = history
        .iter()
        .map(|moment| moment.glass(&[chip]).phases[0][0]);
    assert_eq!(Vec::from_iter(column), [1, 0, 1]);
}

#[test]
fn the_max6959_has_registers() {
    let mut bus = Bus::new();
    bus.add_max6959(ADDRESS);
    send(&mut bus, &[0x20, 0x40, 0x01, 0x30, 0x7f]);
    assert_eq!(bus.max6959(ADDRESS).digits(), [0x01, 0x40, 0x06, 0x7f]);

    let mut read = [0; 2];
    send(&mut bus, &[0x21]);
    assert!(bus.read(ADDRESS, &mut read));
    assert_eq!(read, [0x01, 0x30]);
}
