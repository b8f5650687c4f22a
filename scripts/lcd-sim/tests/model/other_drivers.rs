// SPDX-License-Identifier: GPL-2.0

//! The bytes that other people's drivers send, and what their authors expect to see.
//!
//! These projects had real chips. The bytes were worked out from their sources, not captured on a
//! bus, and each test names its project.

use lcd_glass::Segment;
use lcd_sim::{Bias, Blink, Mode, Part};

use crate::notation::{elements, Chips, Elements};

/// lxdengineering/demo_gaspump, bench notes.
#[test]
fn one_static_digit() {
    Chips::new(Part::Pcf85176, 0x38, &[0])
        .send("C9 80 E0 F8 F0; E0 00 00 00 00 FE 00")
        .assert_shows(Mode::Static, 40, "24-30:0");
}

/// lxdengineering/demo_gaspump, bench notes.
#[test]
fn static_digits_and_commas() {
    let lit = "4-5:0 8:0 10-11:0 13-14:0 16:0 19-22:0 24-25:0 28-29:0 37-39:0";
    Chips::new(Part::Pcf85176, 0x38, &[0])
        .send("C9 80 E0 F8 F0; E0 00 0C B6 9E CC 07")
        .assert_shows(Mode::Static, 40, lit);
}

/// lxdengineering/demo_gaspump.
#[test]
fn three_chips_filled_in_turn() {
    Chips::new(Part::Pcf85176, 0x38, &[0, 1, 2])
        .send("80 C9 80 F8 00 F0; 80 60 FF*5; 80 61 FF*5; 80 62 FF*5")
        .assert_shows(Mode::Static, 120, "0-119:0");
}

/// lxdengineering/demo_gaspump. The last byte passes column 59 of the first chip. The data sheets
/// of the 60-column parts do not claim run-on, and this is evidence that they have none.
#[test]
fn a_pcf85134_does_not_seem_to_run_on() {
    let bytes = "80 C9 80 F8 00 F0; 80 E1 80 00 40 FF*7 00; 80 E0 80 00 40 FF*7 00";
    Chips::discarding(Part::Pcf85134, 0x39, &[0, 1])
        .send(bytes)
        .assert_shows(Mode::Static, 120, "0-55:0 60-115:0");

    // What the author would have seen if it did.
    Chips::new(Part::Pcf85134, 0x39, &[0, 1])
        .send(bytes)
        .assert_shows(Mode::Static, 120, "0-55:0 64-115:0");
}

/// eugenexpirate/pcf85134_Arduino.
#[test]
fn the_pointer_lasts_from_one_message_to_the_next() {
    Chips::new(Part::Pcf85134, 0x38, &[0])
        .send("80 C8; 80 E0 80 00; 40 FF*30")
        .assert_shows(Mode::Mux4, 60, "0-59:0123");
}

/// CantonRoadJ/FM.
#[test]
fn a_start_up_with_no_data() {
    let chips = Chips::new(Part::Pcf8534a, 0x38, &[0]);
    let ram = chips.bus.chip(chips.ids[0]).ram().to_vec();
    let chips = chips.send("80 C8 80 00 00 E0");

    chips.assert_settings(Mode::Mux4, Bias::Third, Blink::Off);
    assert_eq!(chips.bus.chip(chips.ids[0]).ram(), ram);
}

/// vogelchr/pcf8566-linux-i2c.
#[test]
fn hello_on_a_pcf8566() {
    let lit = "1:01 4:01 6:02 9:2 12:2 13-14:01 15:012 16:01 19:1 21-22:01";
    Chips::new(Part::Pcf8566, 0x3e, &[0])
        .send("48; E0 00 0C 00 C0 A0 02 00 2C CE C0 04 0C C0")
        .assert_shows(Mode::Mux4, 24, lit);
}

/// ianhandel/depth-repeater.
#[test]
fn three_dashes_at_half_bias() {
    let chips = Chips::new(Part::Pcf8566, 0x3e, &[0]).send("CE 80 E0 F8 70 10 04 00 00 01 00");

    chips.assert_settings(Mode::Mux2, Bias::Half, Blink::Off);
    assert_eq!(chips.lit(24), elements("1:1 6:1 19:1"));
}

/// Harryman/PCA85162-AVR. Each frame fills all 32 columns, and no device-select follows. By the
/// PCF85176's data sheet (7.6.2) that would move the subaddress counter on; the PCA85162's claims
/// no run-on, and this is evidence that its counter stays.
#[test]
fn a_pca85162_seems_to_stay_selected() {
    let bytes = "4A; 00 C0 00 FF F0 FF F0 FF F0; 00 C0 00 FF F0 FF F0 FF FC";
    Chips::discarding(Part::Pca85162, 0x38, &[0])
        .send(bytes)
        .assert_shows(Mode::Mux2, 32, "0:01 8-13:01 16-21:01 24-30:01");

    // If it did not, the author would never have seen a second frame.
    Chips::new(Part::Pca85162, 0x38, &[0])
        .send(bytes)
        .assert_shows(Mode::Mux2, 32, "0:01 8-13:01 16-21:01 24-29:01");
}

/// Samraksh/eMote.
#[test]
fn four_digits_that_blink() {
    let chips = Chips::new(Part::Pcf85162, 0x38, &[0]).send("80 48 60 A7 E3 6A; 80 F1");

    chips.assert_settings(Mode::Mux4, Bias::Third, Blink::Fast);
    assert!(!chips.bus.chip(chips.ids[0]).registers().alternate);
    let lit = "0:12 2:02 3:123 4:012 5:23 6:12 7:02";
    assert_eq!(chips.lit(8), elements(lit));
}

/// BornaBiro/Diplomski_rad.
#[test]
fn a_decimal_point_in_1_to_3_mode() {
    Chips::new(Part::Pcf85176, 0x38, &[0])
        .send("CB; 00 03 5E 00*6; 02 EB; 05 80; 08 00; 0B 00; 0E 00; 11 00; 14 00; 17 00")
        .assert_shows(Mode::Mux3, 25, "2:012 3:1 4:012 5:0");
}

/// nbagaev/PCF8576.
#[test]
fn a_letter_at_subaddress_1() {
    let chips = Chips::new(Part::Pcf8576c, 0x38, &[1]).send("C8; E1 1C B0 0D");

    chips.assert_settings(Mode::Mux4, Bias::Third, Blink::Off);
    assert_eq!(chips.lit(32).split_off(&(28, 0)), elements("28:023 31:013"));
}

/// TobiasKaiser/PCF8576_ATtiny_Test.
#[test]
fn a_word_on_the_vim_878() {
    let chips = Chips::new(Part::Pcf8576d, 0x38, &[0])
        .send("48; E0 00 27 16 90 81 26 81 16 05 4E 86 18 46 10 00 00 00 00 20 86 46");
    let panel = concat!(env!("CARGO_MANIFEST_DIR"), "/../../dts/vim-878.dtsi");
    let glass = lcd_glass::load(panel).unwrap()[0].glass(4);
    let letters = [
        "a b c e f g1 g2", // A
        "b c e f h m",     // N
        "h j l",           // Y
        "a i l",           // T
        "b c e f g1 g2",   // H
        "a d i l",         // I
        "b c e f h m",     // N
        "a c d e f g2",    // G
    ];

    let mut lit = Elements::new();
    for (digit, names) in glass.lines[0].digits.iter().zip(letters) {
        let names = Vec::from_iter(names.split(' ').filter_map(Segment::named));
        let segments = digit.segments.iter().filter(|(s, _)| names.contains(s));
        lit.extend(segments.map(|(_, element)| (element.column, element.backplane)));
    }
    chips.assert_settings(Mode::Mux4, Bias::Third, Blink::Off);
    assert_eq!(chips.lit(40), lit);
}

/// OBrown92/LX_Lcd_Vario, as far as the I2C buffer of its Arduino lets the data through.
#[test]
fn data_runs_on_into_a_second_pcf8576() {
    Chips::new(Part::Pcf8576, 0x38, &[0, 1])
        .send("C8 F4 60; C8 F4 61; E0 00 FF*30")
        .assert_shows(Mode::Mux4, 60, "0-59:0123");
}

/// molnarkares/zephyr_pcf8576.
#[test]
fn a_clear_in_power_saving_mode() {
    Chips::new(Part::Pcf8576, 0x38, &[0])
        .send("D8 80 60; 80 60 00*20")
        .assert_shows(Mode::Mux4, 40, "");
}

/// An e-bike's panel, whose repository could not be identified. Its comment says 1/3 bias.
#[test]
fn all_of_a_bl55077() {
    let chips = Chips::one(Part::Bl55077).send("CC E0 F0 E8 00; CC E0 F0 E8 00 FF*20");

    chips.assert_settings(Mode::Mux4, Bias::Half, Blink::Off);
    assert_eq!(chips.lit(40), elements("0-39:0123"));
}

/// Thiird/BL550xx.
#[test]
fn overlapping_bytes_on_a_bl55066() {
    Chips::one(Part::Bl55066)
        .send("C9 E0 F8; 00 FF; 01 FF")
        .assert_shows(Mode::Static, 9, "0-8:0");
}

/// pvvx/THB2, which sends three of Rohm's commands to a BL55028.
#[test]
fn a_bl55028_ignores_what_is_meant_for_another_chip() {
    use lcd_sim::Rule::*;

    Chips::one(Part::Bl55028)
        .send("EA D8 BC 80 F0 FC 60 00*9")
        .broke(&[
            UnknownCommand(0xea),
            PowerSaving,
            GarbageShown,
            PointerOutOfRange(60),
            UnknownCommand(0xfc),
        ])
        .assert_shows(Mode::Mux4, 18, "");
}
