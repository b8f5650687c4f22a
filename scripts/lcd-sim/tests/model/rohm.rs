// SPDX-License-Identifier: GPL-2.0

//! Rohm's commands.

use std::collections::HashSet;

use lcd_sim::{Bias, Blink, Chip, ChipConfig, Mode, Part, Part::*, Rule::*};

use crate::notation::{elements, Chips};

/// Awake, reset, clear and enabled.
fn running(part: Part) -> Chips {
    let mut chips = Chips::one(part);
    chips.bus.write(0, &[]);
    chips.send("EA 00 00*18; 48").broke(&[])
}

#[test]
fn it_wakes_up_in_any_state_and_deaf_until_a_stop() {
    let woken = |seed| Chips::like(ChipConfig::new(Bu9792, 0x3e).seed(seed), &[0]);
    let states = HashSet::<_>::from_iter((0..8).map(|seed| woken(seed).chip().registers()));
    assert_eq!(states.len(), 8);

    let mut chips = woken(0);
    assert!(!chips.bus.write(0x3e, &[0x6a]));
    let chips = chips.send("00 FF").broke(&[UsedBeforeReset]);
    chips.send("48").broke(&[UsedBeforeReset]);
}

#[test]
fn a_reset_disables_the_display_and_keeps_the_ram() {
    let chips = running(Bu9796).send("03 81; BC F1 FE 4C; 6A");
    assert_eq!(chips.chip().registers(), Chip::reset_registers(Bu9796));
    assert!(chips.chip().glass().is_blank());
    chips
        .send("48")
        .broke(&[])
        .assert_shows(Mode::Mux4, 20, "3:0 4:3");
}

#[test]
fn the_pointer_wraps_within_a_byte() {
    let chips = running(Bu9796).send("13 84 21").broke(&[]);
    chips.assert_shows(Mode::Mux4, 20, "19:0 0:1 1:2 2:3");
}

#[test]
fn a_bu9792_takes_bit_5_of_its_pointer_from_ic_set() {
    let chips = running(Bu9792).send("EC 00 80; 03 42; E8 03 10").broke(&[]);
    chips.assert_shows(Mode::Mux4, 36, "32:0 35:1 0:2 3:3");
}

#[test]
fn the_settings() {
    for (command, bias, blink) in [
        ("4C", Bias::Half, Blink::Off),
        ("71", Bias::Third, Blink::Slow),
        ("72", Bias::Third, Blink::Medium),
        ("73", Bias::Third, Blink::Fast),
    ] {
        let chips = running(Bu9796).send(command).broke(&[]);
        chips.assert_settings(Mode::Mux4, bias, blink);
    }

    let set = running(Bu9796).send("35").chip().registers();
    assert_eq!(
        (set.frame_hz, set.frame_inversion, set.current),
        (64, true, 1)
    );
    assert_eq!(running(Bu9796).send("00 FF; 7F").lit(20), elements(""));
}

#[test]
fn an_external_clock_has_to_be_there() {
    let chips = running(Bu9796).send("00 FF; 69").broke(&[AbsentClock]);
    assert!(chips.chip().glass().is_blank());

    let config = ChipConfig {
        clock: true,
        resets_itself: true,
        ..ChipConfig::new(Bu9796, 0x3e)
    };
    let chips = Chips::like(config, &[0]).send("EA E9 00 FF*10; 48");
    chips.broke(&[]).assert_shows(Mode::Mux4, 20, "0-19:0123");
}

#[test]
fn each_message_breaks_its_rule() {
    for (part, message, rule) in [
        (Bu9796, "60", UnknownCommand(0x60)),
        (Bu9796, "78", UnknownCommand(0x78)),
        (Bu9796, "14", PointerOutOfRange(20)),
        (Bu9792, "EC 04", PointerOutOfRange(36)),
        (Bu9796, "6C", ReservedBits(0x6c)),
        (Bu91796, "4C", ReservedBits(0x4c)),
        (Bu9796, "23", FullCurrent),
        (Bu9796, "80 48 FF", DataWithoutPointer),
        (Bu9796, "C8", UnfinishedCommands),
    ] {
        running(part).send(message).broke(&[rule]);
    }
}
