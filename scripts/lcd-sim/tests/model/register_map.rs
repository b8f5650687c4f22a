// SPDX-License-Identifier: GPL-2.0

//! NXP's register map.

use std::collections::HashSet;

use lcd_sim::{Bias, Blink, ChipConfig, Mode, Part, Part::*, Rule::*};

use crate::notation::{elements, Chips};

/// Reset and enabled.
fn running(part: Part) -> Chips {
    Chips::one(part).send("00 2C; 02 01").broke(&[])
}

#[test]
fn it_wakes_up_in_any_state_and_a_reset_clears_the_ram() {
    let woken = |seed| Chips::like(ChipConfig::new(Pcf8553, 0x38).seed(seed), &[0]);
    let states = HashSet::<_>::from_iter((0..8).map(|seed| woken(seed).chip().registers()));

    assert_eq!(states.len(), 8);
    woken(0).send("02 01").broke(&[UsedBeforeReset]);
    running(Pcf8553).assert_shows(Mode::Mux4, 40, "");
}

#[test]
fn an_element_has_the_same_bit_in_every_mode() {
    for (value, mode, lit) in [
        ("01", Mode::Mux4, "39:0 0:1 9:2 32:3"),
        ("05", Mode::Mux3, "39:0 0:1 9:2"),
        ("09", Mode::Mux2, "39:0 0:1"),
        ("0D", Mode::Static, "39:0"),
    ] {
        let chips = running(Pca8553).send(&format!("08 80 01; 0F 02; 17 01; 02 {value}"));
        chips.broke(&[]).assert_shows(mode, 40, lit);
    }
}

#[test]
fn the_pointer_stops_after_the_last_register() {
    for (part, message, lit) in [
        (Pcf8551, "17 FF*9", "32-35:3"),
        (Pca8561, "0F FF*9", "16-17:3"),
    ] {
        let chips = running(part).send(message).broke(&[SurplusBytes]);
        chips.assert_shows(Mode::Mux4, part.columns(), lit);
    }
}

#[test]
fn the_settings() {
    for (message, bias, blink) in [
        ("02 03", Bias::Half, Blink::Off),
        ("03 02", Bias::Third, Blink::Slow),
        ("03 04", Bias::Third, Blink::Medium),
        ("03 07", Bias::Third, Blink::Fast),
    ] {
        let chips = running(Pcf8553).send(message).broke(&[]);
        chips.assert_settings(Mode::Mux4, bias, blink);
    }

    let chips = running(Pca8553).send("04 01; 01 1C 00").broke(&[]);
    assert_eq!(chips.chip().registers().frame_hz, 256);
    assert!(chips.chip().glass().is_blank());
    assert_eq!(chips.send("02 01").lit(40), elements("0:0"));
}

#[test]
fn each_message_breaks_its_rule() {
    for (part, message, rule) in [
        (Pcf8553, "00 2B", UnknownCommand(0x2b)),
        (Pcf8553, "00 2C 04", SurplusBytes),
        (Pcf8553, "01 10", ReservedBits(0x10)),
        (Pcf8553, "01 05", ClockOut),
        (Pcf8553, "01 06", AbsentClock),
        (Pcf8553, "02 21", ReservedBits(0x21)),
        (Pcf8553, "18", PointerOutOfRange(0x18)),
        (Pca8561, "10", PointerOutOfRange(0x10)),
    ] {
        running(part).send(message).broke(&[rule]);
    }
}
