// SPDX-License-Identifier: GPL-2.0

//! The attributes of a display: their values, their refusals and their documentation.

use std::collections::BTreeSet;

use guest_tests::{Errno, Guest, Lcd, Wiring};
use lcd_sim::{Bias, Blink, Mode, Part, SharedPin};

use crate::common::{lines_of_four, source, FOURTEEN, SEVEN};

/// Each attribute that takes a word, with its default and its words.
const WORDS: [(&str, &str, &str); 8] = [
    ("mode", "1:4", "static 1:2 1:3 1:4"),
    ("bias", "1/3", "1/3 1/2"),
    ("blink", "off", "off fast medium slow"),
    ("blink_mode", "normal", "normal alternate"),
    ("align", "left", "left right"),
    ("scroll_mode", "wrap", "wrap rewind once"),
    ("bank", "0", "0 1"),
    ("write_bank", "shown", "shown 0 1"),
];

#[test]
fn defaults_and_lists_of_words() {
    let guest = Guest::uniprocessor();
    let display = guest.attach(&Lcd::new(Part::Pcf85176));

    for (attribute, default) in [
        ("message", ""),
        ("number", ""),
        ("num_chars", "20"),
        ("scroll_step_ms", "500"),
        ("blink_chars", ""),
        ("format", ""),
        ("timeout_ms", "0"),
        ("blink_period_ms", "0"),
        ("enable", "1"),
        ("refresh_ms", "0"),
    ] {
        let read = guest.read_bytes(&display.path(attribute));
        assert_eq!(read, Ok(format!("{default}\n").into()), "{attribute}");
    }
    assert_eq!(display.write("num_chars", "4"), Err(Errno::EACCES));

    for (attribute, default, words) in WORDS {
        let list = format!("{attribute}_available");
        assert_eq!(display.get(attribute), default);
        assert_eq!(display.get(&list), words);
        assert_eq!(display.write(&list, default), Err(Errno::EACCES));
        for word in words.split(' ') {
            display.set(attribute, format!(" \t{} ", word.to_uppercase()));
            assert_eq!(display.get(attribute), word);
        }
    }
}

#[test]
fn numbers_stand_for_words() {
    let guest = Guest::uniprocessor();
    let display = guest.attach(&Lcd::new(Part::Pcf85176));

    for (n, (mode, blink)) in Mode::ALL.into_iter().zip(Blink::ALL).enumerate() {
        display.write("mode", (n + 1).to_string()).unwrap();
        display.write("blink", n.to_string()).unwrap();
        assert_eq!((display.glass().mode, display.glass().blink), (mode, blink));
        assert_eq!(display.get("mode"), mode.to_string());
        assert_eq!(display.get("blink"), blink.to_string());
    }
    for (word, on) in ["n", "Y", "OFF", " on ", "false", "1"]
        .into_iter()
        .zip([0, 1].repeat(3))
    {
        display.set("enable", word);
        assert_eq!(display.glass().enabled, on == 1, "{word}");
        assert_eq!(display.get("enable"), on.to_string());
    }
}

#[test]
fn a_bad_value_changes_nothing() {
    let guest = Guest::uniprocessor();
    let display = guest.attach(&Lcd::new(Part::Pcf85176).mode(Mode::Static));
    display.set("message", "12.34");
    display.set("blink_chars", "1");

    for (attribute, values) in [
        ("mode", "0|5|1:1|1:5|stat|1:2 1:3|"),
        ("bias", "1/4|2|1:2|"),
        ("blink", "4|on|faster|-1|"),
        ("blink_mode", "1|alt|"),
        ("bank", "2|shown|"),
        ("write_bank", "2|hidden|"),
        ("enable", "2|maybe|"),
        ("refresh_ms", "-1|1s|4294967296|"),
        ("scroll_step_ms", "-1|1.5|0x10|"),
        ("blink_chars", "5|0,5|2-1|0-|a|0,,2"),
    ] {
        let before = display.get(attribute);
        let traffic = display.traffic(|| {
            for value in values.split('|') {
                let result = display.write(attribute, format!("{value}\n"));
                assert_eq!(result, Err(Errno::EINVAL), "'{value}' to {attribute}");
            }
        });
        assert!(traffic.is_empty(), "{attribute}: {traffic:?}");
        assert_eq!(display.get(attribute), before);
    }
    display.assert_shows("12.34");
}

#[test]
fn described_glass_keeps_its_backplanes_driven() {
    let guest = Guest::uniprocessor();
    let wiring = Wiring::example(Mode::Mux2, 16).icon("low", (20, 2));
    let display = guest.attach(&Lcd::new(Part::Pcf85176).wiring(wiring));
    display.set("message", "12.34");

    // The digits rule out the one, and the icon the other.
    for mode in [Mode::Static, Mode::Mux2] {
        assert_eq!(display.write("mode", mode.to_string()), Err(Errno::EINVAL));
        assert_eq!(display.glass().mode, Mode::Mux4);
    }
    display.set("mode", Mode::Mux3);
    assert_eq!(display.glass().mode, Mode::Mux3);
    assert_eq!(display.get("num_chars"), "4");
    display.assert_shows("12.34");
}

#[test]
fn only_changes_are_sent() {
    let guest = Guest::uniprocessor();

    // Digit 2 becomes an 8 with no dot: a pointer to column 4, and a c b DP f e g d.
    for (part, address, change, bias) in [
        (Part::Pcf85176, 0x38, &[0x04, 0xef][..], &[0x4c][..]),
        (Part::Pce85176aug, 0x39, &[0xe0, 0x04, 0xef], &[0x4c]),
        (
            Part::Pce85133aug,
            0x3a,
            &[0x80, 0xe0, 0x80, 0x04, 0x40, 0xef],
            &[0x00, 0xcc],
        ),
    ] {
        let display = guest.attach(&Lcd::new(part).address(address));
        let sent = |attribute, value| {
            let traffic = display.traffic(|| display.set(attribute, value));
            Vec::from_iter(traffic.into_iter().map(|message| message.bytes))
        };

        display.set("message", "1214");
        assert_eq!(sent("message", "1284"), [change], "{part}");
        assert_eq!(sent("bias", "1/2"), [bias], "{part}");
        for (attribute, value) in [
            ("message", "1284"),
            ("message", "I2B4 "),
            ("mode", "1:4"),
            ("bias", "1/2"),
            ("enable", "1"),
            ("blink", "off"),
            ("blink_chars", "0"),
            ("bank", "0"),
            ("write_bank", "1"),
            ("scroll_step_ms", "1"),
        ] {
            assert_eq!(sent(attribute, value), [[]; 0], "{part}: {attribute}");
        }
        display.assert_shows("1284");
    }
}

#[test]
fn raw_elements_stay_until_their_owner_is_drawn() {
    let guest = Guest::uniprocessor();
    let wiring = lines_of_four(&["a b c d e f g dp"; 2]).icon("low", (20, 1));
    let display = guest.attach(&Lcd::new(Part::Pcf85176).wiring(wiring.clone()));
    let ram = display.path("ram");
    let assert_picture = |text, raw: &[_]| {
        let lit = [&wiring.elements(&[text], &[])[..], raw].concat();
        let picture = Wiring::picture(40, lit);
        display.wait_for(&picture);
        assert_eq!(guest.read_bytes(&ram), Ok(picture));
    };

    display.set("message", "1");
    // An element of each line, the icon's, and two that belong to nothing.
    guest.write_at(&ram, 7, &[0b0001, 0b1000]).unwrap();
    guest.write_at(&ram, 20, &[0b0110]).unwrap();
    guest.write_at(&ram, 39, &[0b1000]).unwrap();
    let raw = [(7, 0), (8, 3), (20, 1), (20, 2), (39, 3)];
    assert_picture("1", &raw);
    let part = guest.sh(&format!("od -An -tx1 -j7 -N2 {ram}"));
    assert_eq!(part.trim(), "01 08");

    assert_eq!(guest.write_at(&ram, 39, &[1, 1]), Err(Errno::EFBIG));
    assert_eq!(display.write("ram", [1, 0x10]), Err(Errno::EINVAL));
    assert_picture("1", &raw);

    display.set("message", "2");
    assert_picture("2", &raw[1..]);
    display.set("line1/message", "");
    assert_picture("2", &raw[2..]);
    guest.sh("echo 0 >/sys/class/leds/low/brightness");
    assert_picture("2", &raw[3..]);
}

#[test]
fn refresh_ms_rewrites_the_chip() {
    let guest = Guest::uniprocessor();
    let lcd = Lcd::new(Part::Pcf85176).property("nxp,refresh-interval-ms = <3600000>;");
    let display = guest.attach(&lcd);
    assert_eq!(display.get("refresh_ms"), "3600000");
    display.set("message", "12.34");
    display.set("bias", Bias::Half);

    guest.bus().chip_mut(display.chips[0]).set_ram(&[0xf; 40]);
    display.set("refresh_ms", 50);
    display.wait_for_text("12.34");
    assert_eq!(display.glass().bias, Bias::Half);
}

#[test]
fn the_abi_files_list_exactly_the_attributes() {
    let guest = Guest::uniprocessor();
    for (address, lines) in [(0x38, [SEVEN, FOURTEEN]), (0x39, [FOURTEEN, SEVEN])] {
        guest.attach(
            &Lcd::new(Part::Pcf85176)
                .address(address)
                .wiring(lines_of_four(&lines)),
        );
    }

    let with_contrast = Lcd::new(Part::Ht16c21).shared_pin(SharedPin::Open);
    guest.attach(&with_contrast.address(0x3a));

    let found = guest.sh(
        "find /sys/class/auxdisplay/*/ /sys/kernel/debug/i2c -type f \
         ! -name uevent ! -name dev ! -path '*/power/*'",
    );
    let general = |path: &str| {
        let part = |part| match part {
            "lcd0" | "lcd1" | "lcd2" => "<name>",
            "line1" => "line<N>",
            "i2c-0" => "i2c-<bus>",
            "0-0038" | "0-0039" | "0-003a" => "<client>",
            other => other,
        };
        Vec::from_iter(path.split('/').map(part)).join("/")
    };
    let documents = ["sysfs-class-auxdisplay-pcf85176", "debugfs-pcf85176"]
        .map(|name| source(&format!("Documentation/ABI/testing/{name}")))
        .concat();
    let documented = documents
        .lines()
        .filter_map(|l| l.strip_prefix("What:\t\t"));
    let documented = documented.filter(|path| !path.ends_with('/'));
    assert_eq!(
        BTreeSet::from_iter(found.lines().map(general)),
        BTreeSet::from_iter(documented.map(String::from))
    );
}
