// SPDX-License-Identifier: GPL-2.0

//! Every part, with the default glass.

use guest_tests::{Guest, Lcd};
use lcd_sim::{Bias, Blink, CommandSet, Mode, Part};

use crate::common::elements;

/// Up to eight displays at once, each from another power-on state.
fn works_in_every_mode_and_bias(part: Part) {
    println!("{part}");
    let guest = Guest::uniprocessor();
    let with_each_bias = |mode| Bias::of(part).into_iter().map(move |bias| (mode, bias));
    let cases = Vec::from_iter(Mode::of(part).into_iter().flat_map(with_each_bias));
    let lcds = Vec::from_iter(cases.iter().zip(0..).map(|(&(mode, bias), n)| {
        let lcd = Lcd::new(part).address(part.address() + n).mode(mode);
        lcd.seed(8 * part as u64 + u64::from(n))
            .property(&format!("nxp,bias-divider = <{}>;", bias.divider()))
    }));

    guest.bus().start_history();
    let displays = guest.attach_all(&lcds);
    // The first moment is from before the chips were added.
    let history = guest.bus().take_history().split_off(1);

    let mut texts = Vec::new();
    for (n, (display, &(mode, bias))) in displays.iter().zip(&cases).enumerate() {
        let glass = display.glass();
        let settings = (glass.mode, glass.bias, glass.enabled, glass.blink);
        assert_eq!(settings, (mode, bias, true, Blink::Off));
        display.assert_shows("");

        // A part with no reset may show anything until it is told otherwise, but not after that.
        let states = history.iter().map(|moment| moment.glass(&display.chips));
        let mut after = states.skip_while(|glass| glass.enabled);
        assert!(after.all(|glass| glass.is_blank()), "garbage in {mode}");

        let digits = display.lcd.columns_in(mode) / [8, 4, 3, 2, 1][mode as usize];
        let cells = ["8.", "1", "2.", "3", "4", "5.", "6", "7", "0"];
        let text = String::from_iter(cells.into_iter().cycle().skip(n).take(digits));
        assert_eq!(display.get("num_chars"), digits.to_string());
        display.set("message", &text);
        texts.push(text);
    }
    for (display, text) in displays.iter().zip(texts) {
        display.assert_shows(&text);
    }

    for (display, &(mode, _)) in displays.iter().zip(&cases).step_by(2) {
        let columns = display.lcd.columns_in(mode);
        display.set("bank", 1);
        display.assert_shows("");
        display
            .write("ram", vec![mode.full_column(); columns])
            .unwrap();
        display.assert_lit(elements(columns, mode));
    }
}

#[test]
fn every_sibling_with_a_continuation_bit_works() {
    let parts = CommandSet::Pcf85176
        .parts()
        .filter(|p| !p.has_control_byte());
    parts.for_each(works_in_every_mode_and_bias);
}

#[test]
fn every_sibling_with_a_control_byte_works() {
    let parts = CommandSet::Pcf85176
        .parts()
        .filter(|p| p.has_control_byte());
    parts.for_each(works_in_every_mode_and_bias);
}

#[test]
fn every_part_with_other_commands_works() {
    let parts = Part::ALL
        .into_iter()
        .filter(|p| p.command_set() != CommandSet::Pcf85176);
    parts.for_each(works_in_every_mode_and_bias);
}

#[test]
fn new_device_binds_every_part_that_needs_no_property_and_the_glass_follows_the_mode() {
    let guest = Guest::uniprocessor();

    let parts = Part::ALL.into_iter().filter(|part| !part.has_shared_pin());
    for (part, n) in parts.zip(0..) {
        let lcd = Lcd::new(part).address(0x38 + n).seed(100 + u64::from(n));
        let display = guest.attach_by_name(&lcd);
        assert_eq!(display.name, format!("lcd{n}"));
        assert_eq!(display.glass().mode, Mode::Mux4);
        display.assert_shows("");

        // The smallest parts have two digits in static mode.
        display.set("message", "1.2");
        let biases = Bias::of(part).into_iter().rev().cycle();
        for (mode, bias) in Mode::of(part).into_iter().zip(biases) {
            display.set("mode", mode);
            display.set("bias", bias);
            let glass = display.glass();
            assert_eq!((glass.mode, glass.bias), (mode, bias), "{part}");
            display.assert_shows("1.2");
        }
    }
}

#[test]
fn displays_keep_their_names_and_settings_apart() {
    let guest = Guest::uniprocessor();
    let lcds = [
        Lcd::new(Part::Pcf85176).label("front panel"),
        Lcd::new(Part::Pce85176aug).address(0x39),
        Lcd::new(Part::Pce85133aug).address(0x20),
    ];
    let displays = lcds.map(|lcd| guest.attach(&lcd));
    let [front, first, second] = &displays;
    assert_eq!(
        [&front.name, &first.name, &second.name],
        ["front panel", "lcd0", "lcd1"]
    );

    for (n, display) in displays.iter().enumerate() {
        display.set("message", n);
    }
    let traffic = first.traffic(|| {
        first.set("mode", "1:2");
        first.set("enable", 0);
    });
    assert!(traffic.iter().all(|message| message.address == 0x39));
    front.assert_shows("0");
    first.assert_shows("");
    second.assert_shows("2");
    assert_eq!([front.get("mode"), second.get("enable")], ["1:4", "1"]);
}
