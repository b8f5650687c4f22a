// SPDX-License-Identifier: GPL-2.0

//! What differs from one command set to the next: modes, costs, clocks, contrast and the shared pin.

use guest_tests::{Display, Errno, Guest, Lcd, Wiring};
use lcd_sim::{Blink, Mode, Part, Part::*, SharedPin};

/// Displays side by side, from 0x38 up.
fn attach(guest: &Guest, lcds: impl IntoIterator<Item = Lcd>) -> Vec<Display<'_>> {
    let placed = lcds
        .into_iter()
        .zip(0x38..)
        .map(|(lcd, at)| lcd.address(at));
    guest.attach_all(&Vec::from_iter(placed))
}

/// The bytes on the wire, with the addresses, that an action takes.
fn cost(display: &Display, action: impl FnOnce()) -> usize {
    display.traffic(action).iter().map(|m| m.wire_bytes()).sum()
}

#[test]
fn the_available_files_name_what_the_part_takes() {
    let four = "static 1:2 1:3 1:4";
    let cases = [
        (Pcf85176, four, "1/3 1/2"),
        (Bu9796, "1:4", "1/3 1/2"),
        (Bu91796, "1:4", "1/3"),
        (Vk2c23, "1:4 1:8", "1/3 1/4"),
        (Ht16c22, "1:4", "1/3 1/2"),
        (Pca8561, four, "1/3 1/2"),
    ];
    let guest = Guest::uniprocessor();
    let displays = attach(&guest, cases.map(|case| Lcd::new(case.0)));

    for (display, (part, modes, biases)) in displays.iter().zip(cases) {
        for (attribute, available, all) in [
            ("mode", modes, "static 1:2 1:3 1:4 1:8"),
            ("bias", biases, "1/3 1/2 1/4"),
        ] {
            assert_eq!(display.get(&format!("{attribute}_available")), available);
            for word in all.split(' ').filter(|word| !available.contains(word)) {
                assert_eq!(display.write(attribute, word), Err(Errno::EINVAL), "{part}");
            }
        }
        assert_eq!(
            guest.exists(&display.path("contrast")),
            part.has_shared_pin()
        );
    }
}

#[test]
fn a_bar_is_three_bytes_or_four_and_the_chip_blinks_by_itself() {
    let guest = Guest::uniprocessor();
    let displays = attach(&guest, Part::OTHERS.map(Lcd::new));

    // A bar, and the command that blinks.
    for (display, costs) in displays.iter().zip([(3, 2), (4, 3), (3, 2), (3, 3)]) {
        display.update("message=12349");
        let bar = cost(display, || display.update("message=12348"));
        let blink = cost(display, || display.update("blink=slow"));
        assert_eq!((bar, blink), costs, "{}", display.lcd.chip.part);

        for blink in [Blink::Slow, Blink::Medium, Blink::Fast] {
            display.set("blink", blink);
            let (glass, pictures) = (display.glass(), ["12348", ""]);
            assert_eq!(glass.blink, blink);
            assert_eq!(
                glass.phases,
                pictures.map(|text| display.picture(&[text], &[]))
            );
        }
    }
}

#[test]
fn in_1_to_8_mode_there_are_four_columns_fewer() {
    let guest = Guest::uniprocessor();
    let with_icon = |label, element| {
        let wiring = Wiring::example(Mode::Mux4, 4).icon(label, element);
        Lcd::new(Ht16c21).wiring(wiring)
    };
    let lcds = [
        Lcd::new(Ht16c21),
        with_icon("either", (15, 3)),
        with_icon("wide", (16, 0)),
        with_icon("tall", (4, 4)).mode(Mode::Mux8),
    ];
    let displays = attach(&guest, lcds);
    let [plain, either, wide, tall] = &displays[..] else {
        panic!("four displays were attached");
    };

    plain.set("message", "12.34");
    either.update("message=12 leds/either=1");
    for (mode, columns, digits) in [("8", 16, "16"), ("1:4", 20, "10")] {
        plain.set("mode", mode);
        plain.assert_shows("12.34");
        assert_eq!(plain.get("num_chars"), digits);
        let ram = guest.read_bytes(&plain.path("ram")).unwrap();
        assert_eq!(ram, plain.glass().phases[0][..columns]);
        assert!(guest.write_at(&plain.path("ram"), columns, &[1]).is_err());

        either.set("mode", mode);
        either.assert_lit(either.wiring().elements(&["12"], &["either"]));
    }
    assert_eq!(wide.write("mode", "1:8"), Err(Errno::EINVAL));
    assert_eq!(tall.write("mode", "1:4"), Err(Errno::EINVAL));
}

/// The simulator objects to a setting that does not suit the wiring, and to one that comes late.
#[test]
fn the_shared_pin_is_set_as_it_is_wired_even_after_an_unseen_reset() {
    for (part, digits) in [(Ht16c21, 10), (Ht16c22, 22)] {
        let guest = Guest::uniprocessor();
        let lcds = SharedPin::ALL.map(|pin| Lcd::new(part).shared_pin(pin));

        for (display, pin) in attach(&guest, lcds).iter().zip(SharedPin::ALL) {
            let digits = digits - usize::from(pin != SharedPin::Segment);
            assert_eq!(display.get("num_chars"), digits.to_string());
            display.set("message", "8.".repeat(digits));
            display.assert_shows(&"8.".repeat(digits));
            assert_eq!(display.glass().contrast, pin.has_contrast().then_some(15));
            for attribute in ["contrast", "max_contrast"] {
                assert_eq!(guest.exists(&display.path(attribute)), pin.has_contrast());
            }

            display.set("enable", 0);
            let other_bias = if part == Ht16c21 { "1/4" } else { "1/2" };
            for (attribute, value) in [("enable", "1"), ("bias", other_bias)] {
                guest.bus().chip_mut(display.chips[0]).reset();
                display.set(attribute, value);
            }
        }
    }
}

#[test]
fn contrast_starts_as_described_and_higher_is_darker() {
    let guest = Guest::uniprocessor();
    let lcds = [(Ht16c23, SharedPin::Open), (Ht16c22, SharedPin::Segment)].map(|(part, pin)| {
        let lcd = Lcd::new(part).shared_pin(pin);
        lcd.property("default-contrast = <6>;")
    });

    guest.bus().start_history();
    let displays = attach(&guest, lcds);
    let history = guest.bus().take_history().split_off(1);

    for (display, command) in displays.iter().zip([3, 2]) {
        let moments = history.iter().map(|moment| moment.glass(&display.chips));
        assert!(moments.filter(|g| g.enabled).all(|g| g.contrast == Some(6)));
        assert_eq!(
            [display.get("contrast"), display.get("max_contrast")],
            ["6", "15"]
        );

        for contrast in [0, 15] {
            assert_eq!(cost(display, || display.set("contrast", contrast)), command);
            assert_eq!(display.glass().contrast, Some(contrast));
        }
        for wrong in ["16", "-1", "dark"] {
            assert_eq!(display.write("contrast", wrong), Err(Errno::EINVAL));
        }
        assert_eq!(display.send("contrast=3 mode=static\n"), Err(Errno::EINVAL));
        assert_eq!(display.glass().contrast, Some(15));

        display.update("contrast=9 number=-1.5");
        guest.bus().chip_mut(display.chips[0]).reset();
        display.set("refresh_ms", 1);
        guest.wait_for((true, Some(9)), || {
            let glass = display.glass();
            (glass.enabled, glass.contrast)
        });
        display.set("refresh_ms", 0);
    }
}
