// SPDX-License-Identifier: GPL-2.0

//! As `other_drivers.rs`, for Rohm's and Holtek's commands and for NXP's register map.
//!
//! Most of these drivers count on a power-on reset that their boards have, and on some other
//! luck. So each test also says which of the simulator's rules its driver breaks.

use lcd_sim::{Bias, Blink, Mode, Part, Part::*, Rule::*, SharedPin};

use crate::notation::{elements, Chips};

fn chip(part: Part) -> Chips {
    Chips::on_a_board(part, SharedPin::Segment)
}

/// ansemjo/teatime.
#[test]
fn helo_and_a_lamp_test_on_a_bu9796() {
    let chips = chip(Bu9796).send("6A; 48; 00 F5 85 97 67");
    let chips = chips.broke(&[GarbageShown]);
    chips.assert_shows(Mode::Mux4, 8, "0:0123 1:13 2:0 3:13 4:03 5:123 6:12 7:123");

    let ram = chips.chip().ram().to_vec();
    let chips = chips.send("7E").broke(&[]);
    chips.assert_shows(Mode::Mux4, 20, "0-19:0123");
    assert_eq!(chips.chip().ram(), ram);
}

/// Matt5377/BU91796-arduino-lib. Its clear has no load-pointer.
#[test]
fn five_blinking_digits_on_a_bu91796() {
    let chips = chip(Bu91796)
        .send("EA; E8 48 00*10; 00 0A; 02 BC; 04 9E; 06 4E; 08 D6; F2")
        .broke(&[
            UnfinishedCommands,
            GarbageShown,
            DataWithoutPointer,
            UnfinishedCommands,
        ]);

    chips.assert_settings(Mode::Mux4, Bias::Third, Blink::Medium);
    let lit = "1:02 2:023 3:01 4:03 5:012 6:1 7:012 8:013 9:12";
    assert_eq!(chips.lit(20), elements(lit));
}

/// pvvx/ATC_MiThermometer, for the CGDK2.
#[test]
fn all_36_columns_of_a_bu9792_from_pointer_0() {
    let chips = chip(Bu9792)
        .send("EA F0 C0 BC; E8 00 00*5 20 00*11 5F; C8")
        .broke(&[UnfinishedCommands]);

    chips.assert_shows(Mode::Mux4, 36, "10:2 34:13 35:0123");
    assert_eq!(chips.chip().registers().frame_hz, 53);
}

/// pvvx/ATC_MiThermometer, a test for the LYWSD03MMC.
#[test]
fn eight_columns_of_a_bu9792() {
    let chips = chip(Bu9792)
        .send("EA A4 9C AC BC F0 FC C8 04 FF*4")
        .broke(&[GarbageShown]);

    chips.assert_settings(Mode::Mux4, Bias::Third, Blink::Off);
    assert_eq!(chips.lit(12).split_off(&(4, 0)), elements("4-11:0123"));
    assert_eq!(chips.chip().registers().frame_hz, 53);
}

/// An e-bike's panel, whose repository could not be identified. Its chip is a BL55072, which is
/// taken to be a BU9792. The author means `FD` as display control, but it is all-dark.
#[test]
fn a_lamp_test_that_leaves_the_ram_alone() {
    let chips = chip(Bu9792);
    let ram = chips.chip().ram().to_vec();
    let chips = chips.send("EE F0 FD EC C8 FE").broke(&[UnfinishedCommands]);

    chips.assert_shows(Mode::Mux4, 36, "0-35:0123");
    assert_eq!(chips.chip().ram(), ram);
}

/// armbian/build, without its clear, which is taken to have happened.
#[test]
fn a_time_on_a_vk2c21() {
    let mut chips = Chips::on_a_board(Vk2c21, SharedPin::Resistor);
    chips.bus.chip_mut(chips.ids[0]).set_ram(&[0; 20]);

    chips
        .send("82 00; 84 03; 86 00; 88 00; 8A 0F")
        .send("80 08 00; 80 07 05; 80 06 B6; 80 05 02; 80 04 97; 80 03 47")
        .broke(&[EnabledBeforeVoltage])
        .assert_shows(
            Mode::Mux4,
            20,
            "6:012 7:2 8:012 9:03 10:1 12:12 13:013 14:02",
        );
}

/// lshw/wifi_disp, with its five spare bytes taken as 0.
#[test]
fn off_on_an_ht16c21() {
    let chips = chip(Ht16c21)
        .send("84 03; 8A 31; 82 00; 80 00 00 00 20 00 00 E0 72 00 00 EE")
        .broke(&[EnabledBeforeVoltage, GarbageShown]);

    chips.assert_shows(Mode::Mux4, 20, "5:1 11:123 12:1 13:012 18-19:123");
    assert_eq!(chips.chip().glass().contrast, Some(14));
}

/// An Arduino sketch, whose repository could not be identified, without its other fields.
#[test]
fn four_digits_in_1_to_8_mode_on_an_ht16c23() {
    let chips = Chips::on_a_board(Ht16c23, SharedPin::Open)
        .send("82 03; 84 03; 86 00; 88 10; 8A 10; 80 05 EF; 80 06 78; 80 07 BB; 80 08 D6")
        .broke(&[
            EnabledBeforeVoltage,
            GarbageShown,
            ReservedBits(0x10),
            GarbageShown,
        ]);

    chips.assert_settings(Mode::Mux8, Bias::Quarter, Blink::Off);
    let lit = elements("5:0123567 6:3456 7:013457 8:12467");
    assert_eq!(chips.lit(9).split_off(&(5, 0)), lit);
}

/// A project whose repository could not be identified.
#[test]
fn an_ht16c23_starts_in_1_to_4_mode() {
    chip(Ht16c23)
        .send("84 00; 84 03; 80 00 FF*12 00")
        .broke(&[EnabledBeforeVoltage, GarbageShown])
        .assert_shows(Mode::Mux4, 26, "0-23:0123");
}

/// DeqingSun/Moida-Mansion-AI-recreate. It lights a column in 1:16 mode, which neither the driver
/// nor the model has. The model must say so, and not pass its picture off as right.
#[test]
fn an_ht16c24_in_1_to_16_mode_is_reported() {
    Chips::on_a_board(Ht16c24, SharedPin::Vdd)
        .send("82 0A; 8A 00; 86 00; 88 00; 80 00 00*120; 84 03; 80 00 00 00 FF FF 00*116")
        .broke(&[SixteenBackplanes]);
}

/// MudassarAQazi/CNKD_LCD_Drivers_STM32_HAL, without its icons.
#[test]
fn most_of_an_ht16c24_in_1_to_8_mode() {
    let chips = Chips::on_a_board(Ht16c24, SharedPin::Vdd)
        .send("82 03; 82 03; 86 00; 8A 00; 8A 00; 84 03; 84 03; 80 00 00*52; 80 00 FF*52")
        .broke(&[GarbageShown]);

    chips.assert_settings(Mode::Mux8, Bias::Quarter, Blink::Off);
    assert_eq!(chips.lit(52), elements("0-51:01234567"));
}

/// cch9897/HT16C22_Driver.
#[test]
fn all_of_an_ht16c22() {
    chip(Ht16c22)
        .send("8C; 70; 00 FF*22")
        .broke(&[EnabledBeforeVoltage, GarbageShown])
        .assert_shows(Mode::Mux4, 44, "0-43:0123");
}

/// saper-2/ht16c22-cbs106-avrgcc.
#[test]
fn eight_icons_on_an_ht16c22() {
    chip(Ht16c22)
        .send("77; 8C; 00 00*22; 00 04; 00 05; 01 02; 01 06; 01 46; 01 56; 04 40; 02 02")
        .broke(&[GarbageShown])
        .assert_shows(Mode::Mux4, 44, "0:02 2:12 3:02 4:1 9:2");
}

/// teddokano/LCDDriver_NXP_Arduino, its last frame.
#[test]
fn a_word_on_a_pca8561() {
    let lit = "1-2:0 3:3 4:123 5:2 6:0 7:1 8:13 9:2 10:02 11:1 13-14:0 15:3";
    chip(Pca8561)
        .send("02 01; 04 46 64 00 90 09 00 30 06 00 18 81 00")
        .broke(&[UsedBeforeReset])
        .assert_shows(Mode::Mux4, 18, lit);
}

/// lileibin/PCF8551A. Its reset has the wrong value, but it writes every register, and so needs
/// no power-on reset either.
#[test]
fn all_of_a_pcf8551_and_a_digit() {
    let start = "00 2B 04 01 00 00*20";
    let broken = [UnknownCommand(0x2b), UsedBeforeReset];

    let chips = Chips::one(Pcf8551).send(start).send("04 FF*20");
    assert_eq!(chips.chip().registers().frame_hz, 64);
    chips
        .broke(&broken)
        .assert_shows(Mode::Mux4, 36, "0-35:0123");

    Chips::one(Pcf8551)
        .send(start)
        .send("04 00*3 01 00*4 03 00*4 02 00*6")
        .broke(&broken)
        .assert_shows(Mode::Mux4, 36, "24:01 25:12");
}

/// enezbaglama's PCA8561 driver.
#[test]
fn a_7_on_a_pca8561() {
    let chips = Chips::one(Pca8561)
        .send("00 2C; 00 00; 01 00 01 00; 05 02; 08 02; 0B 12; 0E 13")
        .broke(&[]);

    chips.assert_shows(Mode::Mux4, 18, "8:3 9:0123 12:23");
    assert_eq!(chips.chip().registers().frame_hz, 32);
}
