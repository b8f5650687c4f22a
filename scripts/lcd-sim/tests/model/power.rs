// SPDX-License-Identifier: GPL-2.0

//! Power-on, and what is undefined after it.

use std::{
    collections::HashSet,
    thread,
    time::{Duration, Instant},
};

use lcd_sim::{Bus, ChipConfig, CommandSet, Part, Registers, Rule};

use crate::{broken, send, single, ADDRESS};

#[test]
fn the_seed_decides_the_power_on_state() {
    for part in CommandSet::Pcf85176.parts() {
        let state = |seed| {
            let mut bus = Bus::new();
            let id = bus.add(ChipConfig::new(part, ADDRESS).seed(seed));
            (bus.chip(id).ram().to_vec(), bus.chip(id).registers())
        };
        assert_eq!(state(1), state(1));
        assert_ne!(state(1).0, state(2).0);

        let registers: HashSet<_> = (0..8).map(|seed| state(seed).1).collect();
        match part {
            Part::Pce85176aug | Part::Pce85133aug | Part::Pca85276 => {
                assert_eq!(registers.len(), 8);
            }
            // The display may start on or off.
            Part::Pcf8566 | Part::Pcf8576 | Part::Bl55077 | Part::Bl55066 | Part::Bl55028 => {
                assert_eq!(registers.len(), 2);
            }
            _ => assert_eq!(registers, [Registers::default()].into()),
        }
    }
}

#[test]
fn any_message_to_address_0_wakes_a_pce_part() {
    for wake_up in [&[][..], &[0]] {
        let mut bus = Bus::new();
        bus.add(ChipConfig::new(Part::Pce85176aug, ADDRESS));
        assert!(!bus.write(ADDRESS, &[0x40]));
        assert!(!bus.write(0, wake_up));
        send(&mut bus, &[0x40]);
    }
}

#[test]
fn the_mode_of_a_woken_pce_part_is_undefined() {
    let mut bus = Bus::new();
    bus.add(ChipConfig::new(Part::Pce85176aug, ADDRESS));
    bus.write(0, &[]);
    assert_eq!(broken(&mut bus, &[0xe0, 0, 0]), [Rule::DataBeforeModeSet]);
    send(&mut bus, &[0xc0, 0xe0, 0, 0]);
}

#[test]
fn a_chip_without_power_is_blank_and_deaf() {
    let (mut bus, chip) = single(Part::Pcf85176);
    send(&mut bus, &[0xc8, 0, 0xff]);
    bus.chip_mut(chip).power_off();
    assert!(!bus.write(ADDRESS, &[0x48]));
    assert!(bus.chip(chip).glass().is_blank());
}

#[test]
fn the_reset_takes_a_millisecond() {
    let (mut bus, chip) = single(Part::Pcf85176);
    // A loaded machine may hold this thread up; such a round proves nothing.
    let early = loop {
        let start = Instant::now();
        bus.chip_mut(chip).power_off();
        bus.chip_mut(chip).power_on();
        let rules = broken(&mut bus, &[0x40]);
        if start.elapsed() < Duration::from_millis(1) {
            break rules;
        }
    };
    assert_eq!(early, [Rule::TooSoonAfterPowerOn]);
    thread::sleep(Duration::from_millis(1));
    send(&mut bus, &[0x40]);
}

#[test]
fn only_the_bank_that_is_shown_has_to_be_written() {
    let mut bus = Bus::new();
    bus.add(ChipConfig::new(Part::Pcf85176, ADDRESS));
    let garbage = [Rule::GarbageShown];

    send(&mut bus, &[0xc1, 0xe0, 0, 0, 0, 0, 0]);
    assert_eq!(broken(&mut bus.clone(), &[0x49]), garbage);
    send(&mut bus, &[32, 0]);
    send(&mut bus, &[0x49]);
    for shows_more in [0x79, 0x75, 0x4a] {
        assert_eq!(broken(&mut bus.clone(), &[shows_more]), garbage);
    }
    send(&mut bus, &[0xfa, 0xe0, 0, 0, 0, 0, 0, 0]);
    send(&mut bus, &[0x79]);
}

#[test]
fn an_unseen_reset_loses_everything_and_blames_nobody() {
    let (mut bus, chip) = single(Part::Pcf85176);
    send(&mut bus, &[0x49]);
    bus.chip_mut(chip).reset();
    assert_eq!(bus.chip(chip).registers(), Registers::default());
    send(&mut bus, &[0x49]);
    assert!(!bus.chip(chip).glass().is_blank());
}
