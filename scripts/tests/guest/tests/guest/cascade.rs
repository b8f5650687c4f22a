// SPDX-License-Identifier: GPL-2.0

//! Several chips as one display, and the elements that are hard to reach.

use guest_tests::{Display, Guest, Lcd, Wiring};
use lcd_sim::{Bias, Blink, Mode, Part};

use crate::common::{digit, elements, switch};

/// Lights each element and puts it out again, and no two in the same pictures.
fn assert_every_element_is_its_own(display: &Display, mode: Mode) {
    let columns = display.glass().phases[0].len();
    let count = columns * mode.backplanes();

    for bit in 0..=(count + 1).ilog2() {
        let numbered = elements(columns, mode).zip(1..);
        let lit = Vec::from_iter(numbered.filter_map(|(e, n)| ((n >> bit) & 1 == 1).then_some(e)));
        let picture = Wiring::picture(columns, lit.clone());
        display.write("ram", picture).unwrap();
        display.assert_lit(lit);
    }
    display.write("ram", vec![0; columns]).unwrap();
    display.assert_lit([]);
}

#[test]
fn every_element_of_1_to_3_mode_can_be_lit() {
    for part in Part::MAIN {
        let guest = Guest::uniprocessor();
        let display = guest.attach(&Lcd::new(part).mode(Mode::Mux3));
        assert_every_element_is_its_own(&display, Mode::Mux3);
    }
}

#[test]
fn a_dot_on_row_2_of_a_third_column_spares_the_next_digit() {
    for part in Part::MAIN {
        let guest = Guest::uniprocessor();
        // They end at the last column, so that the last dot is the chip's last element.
        let mut free = elements(part.columns(), Mode::Mux3).skip(3 * part.columns() - 27);
        let digits = [0; 3].map(|_| digit("a b c d e f g colon dp", &mut free));
        let lcd = Lcd::new(part).mode(Mode::Mux3);
        let display = guest.attach(&lcd.wiring(Wiring::default().line(digits)));

        for text in ["888", "8.88", "88.8", "888.", "1.1.1.", " . .", "8:8:8:"] {
            let frame = display.picture(&[text], &[]);
            let message = if text == " . ." { ".." } else { text };
            display.assert_plays(&[frame], || display.set("message", message));
            display.assert_shows(text);
        }
    }
}

#[test]
fn eight_chips_on_one_address_in_every_mode() {
    let guest = Guest::uniprocessor();
    let display = guest.attach(&Lcd::new(Part::Pcf85176).subaddresses(0..8));

    for mode in Mode::ALL {
        display.set("mode", mode);
        assert_every_element_is_its_own(&display, mode);
    }
}

#[test]
fn sixteen_chips_have_2560_elements_and_share_their_settings() {
    let guest = Guest::uniprocessor();
    let display = guest.attach(&Lcd::new(Part::Pcf85176).subaddresses(0..16));
    display.assert_shows("");
    assert_eq!(display.get("num_chars"), "320");
    assert_every_element_is_its_own(&display, Mode::Mux4);
    display.set("message", "8.".repeat(320));
    display.assert_lit(elements(640, Mode::Mux4));

    let texts = ["0123456.".repeat(22) + "888888", "HELP".repeat(40)];
    display.set("message", &texts[0]);
    display.set("mode", Mode::Mux2);
    display.set("bias", Bias::Half);
    display.set("bank", 1);
    display.set("message", &texts[1]);
    display.assert_shows(&texts[1]);
    display.set("blink_mode", "alternate");
    display.set("blink", Blink::Slow);

    let pictures = [1, 0].map(|bank| display.picture(&[&texts[bank]], &[]));
    assert_eq!(display.glass().phases, pictures);
    for &chip in &display.chips {
        let glass = guest.bus().chip(chip).glass();
        let settings = (glass.mode, glass.bias, glass.blink);
        assert_eq!(settings, (Mode::Mux2, Bias::Half, Blink::Slow));
    }
    display.set("enable", 0);
    display.assert_shows("");
}

#[test]
fn subaddresses_may_have_gaps_and_any_order() {
    for (part, subaddresses) in [
        (Part::Pcf85176, &[5, 2, 3, 15, 7, 8][..]),
        (Part::Pcf8576c, &[1, 0]),
        (Part::Pcf8576d, &[6]),
        (Part::Pca85176, &[9, 10, 4]),
        (Part::Pcf8562, &[0, 1, 7]),
        (Part::Pcf85134, &[3, 4, 8]),
    ] {
        let guest = Guest::uniprocessor();
        let lcd = Lcd::new(part).subaddresses(subaddresses.iter().copied());
        let display = guest.attach(&lcd.clone().mode(Mode::Mux3));
        display.assert_shows("");

        // In this mode the example's digits straddle the chips.
        let digits = lcd.columns() / 3;
        let cells = ["8.", "2", "5.", "6", "0"].into_iter().cycle();
        let text = String::from_iter(cells.take(digits));
        display.set("message", &text);
        display.assert_shows(&text);
        display.write("ram", vec![0b111; lcd.columns()]).unwrap();
        display.assert_lit(elements(lcd.columns(), Mode::Mux3));
    }
}

/// Each narrow chip is next after a wide one, where a run past its width would reach it.
#[test]
fn parts_of_mixed_widths_get_only_their_own_columns() {
    use Part::*;

    let guest = Guest::uniprocessor();
    let lcds = [
        Lcd::new(Pcf85176).mixed(&[(Pcf85176, 0), (Pcf8562, 1), (Pcf85176, 2), (Pcf8566, 3)]),
        Lcd::new(Pcf8533)
            .mixed(&[(Pcf85134, 5), (Pcf8533, 4), (Pcf8533, 6)])
            .address(0x3a),
    ];
    for display in guest.attach_all(&lcds) {
        display.assert_shows("");
        for mode in Mode::ALL {
            display.set("mode", mode);
            assert_every_element_is_its_own(&display, mode);
        }
    }
}

#[test]
fn a_digit_may_have_a_segment_on_each_chip() {
    let guest = Guest::uniprocessor();
    let mut free = (0..8).map(|chip| (40 * chip + [39, 0][chip % 2], 0));
    let wiring = Wiring::default().line([digit("a b c d e f g dp", &mut free)]);
    let lcd = Lcd::new(Part::Pcf85176).subaddresses([7, 8, 0, 1, 14, 13, 4, 5]);
    let display = guest.attach(&lcd.mode(Mode::Static).wiring(wiring));

    for text in ["8.", "2", "5.", "1", ""] {
        display.set("message", text);
        display.assert_shows(text);
    }
}

#[test]
fn described_digits_and_icons_fill_sixteen_chips() {
    let guest = Guest::uniprocessor();
    let mut free = elements(640, Mode::Mux4);
    let mut wiring = Wiring::default();
    for length in [280, 32] {
        wiring = wiring.line((0..length).map(|_| digit("a b c d e f g dp", &mut free)));
    }
    for (n, element) in free.enumerate() {
        wiring = wiring.icon(&format!("bar{n}"), element);
    }
    let lcd = Lcd::new(Part::Pcf85176).subaddresses((0..16).rev());
    let display = guest.attach(&lcd.wiring(wiring));

    let texts = ["0123.456".repeat(40), "HELP".repeat(8)];
    display.set("message", &texts[0]);
    display.set("line1/message", &texts[1]);
    switch(&guest, "bar63", true);
    display.wait_for(&display.picture(&[&texts[0], &texts[1]], &["bar63"]));

    display.set("message", "8.".repeat(280));
    display.set("line1/message", "8.".repeat(32));
    guest.sh("for led in /sys/class/leds/*; do echo 1 >$led/brightness; done");
    display.wait_for(&[0b1111; 640]);
}
