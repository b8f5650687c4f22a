// SPDX-License-Identifier: GPL-2.0

//! Holtek's two command sets, and the pin that is shared with VLCD.

use std::collections::HashSet;

use lcd_sim::{Bias, Blink, ChipConfig, Mode, Part, Part::*, Rule::*, SharedPin};

use crate::notation::{elements, Chips};

/// Clear, steady and enabled, in 1:4 mode.
fn running(part: Part) -> Chips {
    let start = match part {
        Ht16c22 => "70; 00 00*22; 8C",
        _ => "8A 30; 88 00; 80 00 00*36; 84 03",
    };
    Chips::one(part).send(start).broke(&[])
}

#[test]
fn it_wakes_up_dark_with_its_shared_pin_a_segment_and_the_rest_left_to_chance() {
    let woken = |seed| Chips::like(ChipConfig::new(Ht16c21, 0x38).seed(seed), &[0]);
    let states = HashSet::<_>::from_iter((0..8).map(|seed| woken(seed).chip().registers()));

    assert!(states.len() > 4);
    for state in states {
        assert!(state.voltage.segment && !state.enabled && state.mode == Mode::Mux4);
    }
    assert_ne!(woken(0).chip().ram(), woken(1).chip().ram());
}

#[test]
fn the_pointer_counts_bytes_and_wraps_after_the_last_of_the_mode() {
    for (part, message, lit) in [
        (Ht16c21, "80 09 12 84", "18:1 19:0 0:2 1:3"),
        (Vk2c23, "80 1B 12 84", "54:1 55:0 0:2 1:3"),
        (Ht16c24, "80 23 12 84", "70:1 71:0 0:2 1:3"),
        (Ht16c22, "15 12 84", "42:1 43:0 0:2 1:3"),
        (Vk2c21, "82 02; 80 00 00*16; 80 0F 12 84", "15:14 0:27"),
        (Ht16c23, "82 02; 80 00 00*52; 80 33 12 84", "51:14 0:27"),
        (Ht16c24, "82 02; 80 00 00*68; 80 43 12 84", "67:14 0:27"),
    ] {
        let chips = running(part).send(message).broke(&[]);
        assert_eq!(chips.lit(part.columns()), elements(lit), "{part}");
    }
}

#[test]
fn a_change_of_mode_loses_the_ram_and_one_of_bias_does_not() {
    assert!(running(Ht16c21).send("82 01").chip().glass().is_blank());
    assert!(!running(Ht16c21).send("82 02").chip().glass().is_blank());
}

#[test]
fn the_settings() {
    for (part, command, bias, blink) in [
        (Ht16c21, "82 01", Bias::Quarter, Blink::Off),
        (Ht16c21, "88 01", Bias::Third, Blink::Fast),
        (Ht16c21, "88 03", Bias::Third, Blink::Slow),
        (Ht16c22, "8D", Bias::Half, Blink::Off),
        (Ht16c22, "C2", Bias::Third, Blink::Medium),
    ] {
        let chips = running(part).send(command).broke(&[]);
        chips.assert_settings(Mode::Mux4, bias, blink);
    }
    for (part, no_oscillator, fast) in [(Ht16c21, "84 01", "86 01"), (Ht16c22, "84", "9C")] {
        assert!(!running(part).send(no_oscillator).chip().glass().enabled);
        assert_eq!(running(part).send(fast).chip().registers().frame_hz, 160);
    }
}

#[test]
fn each_voltage_setting_suits_only_some_boards() {
    use SharedPin::*;

    for (value, boards, contrast, last_column) in [
        (0x00, &[Vdd][..], None, 0),
        (0x01, &[Resistor], None, 0),
        (0x13, &[Open], Some(12), 0),
        (0x23, &[Open, Segment], None, 0x0f),
        (0x3f, &[Open, Segment], Some(0), 0x0f),
    ] {
        for pin in SharedPin::ALL {
            let broken = Vec::from_iter((!boards.contains(&pin)).then_some(SharedPinMisused));
            for (part, bytes) in [
                (Ht16c21, format!("8A {value:x}; 80 00 FF*10; 84 03")),
                (Ht16c22, format!("{:x}; 00 FF*22; 8C", 0x40 | value)),
            ] {
                let chips = Chips::on_a_board(part, pin).send(&bytes).broke(&broken);
                let glass = chips.chip().glass();
                assert_eq!(glass.contrast, contrast);
                assert_eq!(glass.phases[0].last(), Some(&last_column));
            }
        }
    }
}

#[test]
fn enabling_after_an_unseen_reset_drives_a_pin_that_is_tied_to_vdd() {
    let mut chips = Chips::on_a_board(Ht16c21, SharedPin::Vdd).send("8A 00");
    chips.bus.chip_mut(chips.ids[0]).reset();
    chips.send("84 03").broke(&[SharedPinMisused]);
}

#[test]
fn a_pointer_for_1_to_8_mode_is_no_fault_after_an_unseen_reset() {
    let mut chips = running(Ht16c21).send("82 02");
    chips.bus.chip_mut(chips.ids[0]).reset();
    let chips = chips.send("80 0F 00").broke(&[]);
    chips.send("82 00; 80 0F").broke(&[PointerOutOfRange(15)]);
}

#[test]
fn each_message_breaks_its_rule() {
    for (part, message, rule) in [
        (Ht16c21, "8C", UnknownCommand(0x8c)),
        (Ht16c21, "82 08", ReservedBits(8)),
        (Ht16c21, "84 03 88 01", SurplusBytes),
        (Ht16c21, "80 0A", PointerOutOfRange(10)),
        (Ht16c21, "82 02; 80 10", PointerOutOfRange(16)),
        (Ht16c21, "84", UnfinishedCommands),
        (Ht16c22, "8E", UnknownCommand(0x8e)),
        (Ht16c22, "C4", UnknownCommand(0xc4)),
        (Ht16c22, "8C C1", SurplusBytes),
        (Ht16c22, "16", PointerOutOfRange(22)),
    ] {
        let chips = running(part).send(message).broke(&[rule]);
        assert_eq!(chips.chip().glass().blink, Blink::Off);
    }
}
