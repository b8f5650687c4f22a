// SPDX-License-Identifier: GPL-2.0

//! Displays that cannot work, and what the log says about them.

use guest_tests::{Guest, Lcd, Wiring};
use lcd_sim::{ChipConfig, Mode, Part, SharedPin};

use crate::common::{digit, elements};

/// A line from the `reg`, `segment-names` and `segments` of each digit.
fn line(number: u32, digits: &[(u32, &str, &str)]) -> String {
    let digits = digits.iter().map(|(place, names, elements)| {
        let names = names.replace(' ', r#"", ""#);
        format!(
            r#"digit@{place} {{ reg = <{place}>;
                segment-names = "{names}"; segments = <{elements}>; }};"#
        )
    });
    let digits = String::from_iter(digits);
    format!("line-{number} {{ #address-cells = <1>; #size-cells = <0>; {digits} }};")
}

fn one_digit(names: &str, elements: &str) -> String {
    line(0, &[(0, names, elements)])
}

fn led(properties: &str) -> String {
    format!("leds {{ #address-cells = <2>; #size-cells = <0>; led {{ {properties} }}; }};")
}

/// What the driver has said about a device, less the prefix and the driver core's own line.
fn complaints(log: &[String], address: u8) -> Vec<&str> {
    let prefix = format!("pcf85176 0-{address:04x}: ");
    let lines = log.iter().filter_map(|line| line.strip_prefix(&prefix));
    Vec::from_iter(lines.filter(|line| !line.starts_with("probe with driver")))
}

/// Asserts that a display is refused in one message, with the path of a node in it and a cause.
#[track_caller]
fn assert_refused(log: &[String], address: u8, node: &str, cause: &str) {
    let said = complaints(log, address);
    let node = format!("/lcd@{address:x}{node}: ");
    assert!(
        said.len() == 1 && said[0].contains(&node) && said[0].contains(cause),
        "expected '{node}' and '{cause}' in {said:?}"
    );
}

/// Each case is a node's contents, the path below it of the node at fault, and the cause.
fn assert_all_refused(part: Part, cases: &[(impl AsRef<str>, &str, &str)]) {
    let lcds = cases
        .iter()
        .map(|(source, node, cause)| (Lcd::new(part).property(source.as_ref()), *node, *cause));
    assert_each_refused(&Vec::from_iter(lcds));
}

/// As [`assert_all_refused`], with a whole display for each case.
fn assert_each_refused(cases: &[(Lcd, &str, &str)]) {
    let guest = Guest::uniprocessor();
    let lcds = (cases.iter().zip(0x10..)).map(|((lcd, ..), address)| lcd.clone().address(address));
    guest.apply_overlay(&String::from_iter(lcds.map(|lcd| lcd.dts())));

    let log = guest.kernel_log();
    for ((_, node, cause), address) in cases.iter().zip(0x10..) {
        assert_refused(&log, address, node, cause);
    }
    assert_eq!(log.len(), 2 * cases.len(), "{log:#?}");
    assert_eq!(guest.bus().counters().messages, 0);
    assert_eq!(guest.sh("ls /sys/class/auxdisplay/"), "");
}

#[test]
fn wrong_glass() {
    let digit = "/line-0/digit@0";
    let good = one_digit("a", "0 0");
    let two = |place, elements| line(0, &[(0, "a", "0 0"), (place, "a", elements)]);
    let line_1 = |elements| line(1, &[(0, "a", elements)]);
    let mux = |glass| format!("nxp,backplanes = <2>; {glass}");

    #[rustfmt::skip]
    assert_all_refused(Part::Pcf85176, &[
        (one_digit("a", "40 0"), digit, "<40 0> is out of range"),
        (one_digit("a", "0 4"), digit, "<0 4> is out of range"),
        (one_digit("a", "65536 256"), digit, "<65536 256> is out of range"),
        (format!("nxp,subaddresses = <0 7>; {}", one_digit("a", "80 0")), digit, "out of range"),
        (led("reg = <40 0>;"), "/leds/led", "<40 0> is out of range"),
        (two(1, "0 0"), "/line-0/digit@1", "<0 0> is used twice"),
        (good.clone() + &line_1("0 0"), "/line-1/digit@0", "<0 0> is used twice"),
        (good.clone() + &led("reg = <0 0>;"), "/leds/led", "<0 0> is used twice"),
        (one_digit("a x", "0 0 0 1"), digit, r#"unknown segment name "x""#),
        (one_digit("g g1", "0 0 0 1"), digit, "mixes 7 and 14 segments"),
        (one_digit("a b", "0 0"), digit, "unequal length"),
        (one_digit("a", "0 0 1"), digit, "unequal length"),
        (good.replace("segments =", "other ="), digit, "segments is missing"),
        (two(2, "1 0"), "/line-0", "digit 1 is missing"),
        (line(0, &[]), "/line-0", "1 to 1024 digits"),
        (line_1("0 0"), "", "line 0 is missing"),
        (good.replace("line-0", "row-0"), "/row-0", "unknown node"),
        (mux(one_digit("a", "0 2")), digit, "mode 1:2 does not drive"),
        (mux(led("reg = <0 3>;")), "/leds/led", "mode 1:2 does not drive"),
        (led("reg = <0>;"), "/leds/led", "reg must be one element"),
        (led(r#"reg = <0 0>; label = "a/b";"#), "/leds/led", "not a file name"),
        (led(r#"reg = <0 0>; default-state = "lit";"#), "/leds/led", "default-state"),
    ]);
}

#[test]
fn only_a_plain_led_shares_an_element_with_a_minus_or_a_bar_graph() {
    let two = |first: &str, second: &str| {
        led(&format!("reg = <{first}>; }}; led-2 {{ reg = <{second}>;"))
    };
    let minus = one_digit("minus", "0 0");
    let twice = "<0 0> is used twice";

    #[rustfmt::skip]
    assert_all_refused(Part::Pcf85176, &[
        (minus.clone() + &led("reg = <1 0 0 0>;"), "/leds/led", twice),
        (one_digit("a", "0 0") + &led("reg = <1 0 0 0>;"), "/leds/led", twice),
        (one_digit("minus g", "0 0 0 0") + &led("reg = <0 0>;"), "/leds/led", twice),
        (line(0, &[(0, "minus", "0 0"), (1, "minus", "0 0")]), "/line-0/digit@1", twice),
        (line(0, &[(0, "minus", "0 0"), (1, "g", "0 0")]), "/line-0/digit@1", twice),
        (led("reg = <0 0 0 0>;"), "/leds/led", twice),
        // The order of an overlay's nodes is reversed.
        (two("0 0 1 0", "2 0 0 0"), "/leds/led", twice),
        (two("0 0", "0 0"), "/leds/led", twice),
        (minus + &two("0 0", "0 0"), "/leds/led", twice),
    ]);
}

#[test]
fn wrong_bar_graphs_and_names() {
    let named = |name: &str| led(&format!("reg = <0 0>; nxp,icon-name = {name:?};"));
    let prefix = |prefix: &str| format!("nxp,led-prefix = {prefix:?}; {}", named("low"));

    #[rustfmt::skip]
    assert_all_refused(Part::Pcf85176, &[
        (led("reg = <0 0 1>;"), "/leds/led", "or several for a bar graph"),
        (led("reg = <0 0 40 0>;"), "/leds/led", "<40 0> is out of range"),
        (named("a/b"), "/leds/led", r#"nxp,icon-name "a/b" is not a file name"#),
        (prefix(""), "", r#"nxp,led-prefix "" is not a file name"#),
        (prefix(&"x".repeat(55)), "/leds/led", "longer than 57 bytes together"),
    ]);
}

#[test]
fn subaddresses_that_the_part_does_not_have() {
    let cases = [
        ("0 4", "subaddress 4 in"),
        ("7", "has 0 to 3"),
        ("12", "8 to 11"),
    ];
    let cases = cases.map(|(list, cause)| (format!("nxp,subaddresses = <{list}>;"), "", cause));
    assert_all_refused(Part::Pca85276, &cases);
}

#[test]
fn wrong_properties() {
    #[rustfmt::skip]
    assert_all_refused(Part::Pcf85176, &[
        ("nxp,backplanes = <0>;", "", "nxp,backplanes must be 1 to 4"),
        ("nxp,backplanes = <5>;", "", "nxp,backplanes must be 1 to 4"),
        ("nxp,backplanes;", "", "nxp,backplanes must be one number"),
        ("nxp,bias-divider = <4>;", "", "nxp,bias-divider must be 2 or 3"),
        ("nxp,subaddresses = <1 1>;", "", "used twice"),
        ("nxp,subaddresses = <0 8>;", "", "needs a second address"),
        ("nxp,subaddresses = <16>;", "", "out of range"),
        (r#"default-message = "1", "2";"#, "", "2 strings for 1 line"),
        (r#"default-message = "\xff";"#, "", "UTF-8"),
        (r#"label = "a/b";"#, "", "not a file name"),
        (r#"label = "..";"#, "", "not a file name"),
        (r#"label = "";"#, "", "not a file name"),
    ]);
}

#[test]
fn a_cascade_on_a_part_that_has_none() {
    for part in [Part::Pce85176aug, Part::Pce85133aug] {
        let cases = ["nxp,subaddresses = <0 1>;", "nxp,subaddresses = <1>;"];
        assert_all_refused(part, &cases.map(|source| (source, "", "no cascade")));
    }

    let guest = Guest::uniprocessor();
    guest.apply_overlay(&Lcd::new(Part::Pce85176aug).subaddresses([0, 8]).dts());
    assert_refused(&guest.kernel_log(), 0x38, "", "no cascade");
}

#[test]
fn more_than_the_part_can_do() {
    use Part::*;

    let with = |part, source: &str| Lcd::new(part).property(source);
    let pin = |pin, source: &str| with(Ht16c21, source).shared_pin(pin);
    let in_1_to_8 = |element| format!("nxp,backplanes = <8>; {}", one_digit("a", element));
    let two = |part, widths| with(part, &format!("nxp,columns = <{widths}>;")).subaddresses(0..2);
    let digit = "/line-0/digit@0";

    #[rustfmt::skip]
    assert_each_refused(&[
        (with(Pcf85176, "nxp,backplanes = <8>;"), "", "nxp,backplanes"),
        (with(Bu9796, "nxp,backplanes = <3>;"), "", "nxp,backplanes"),
        (with(Ht16c21, "nxp,backplanes = <2>;"), "", "nxp,backplanes"),
        (with(Ht16c22, "nxp,backplanes = <8>;"), "", "nxp,backplanes"),
        (with(Ht16c24, "nxp,backplanes = <16>;"), "", "nxp,backplanes"),
        (with(Bu91796, "nxp,bias-divider = <2>;"), "", "nxp,bias-divider"),
        (with(Ht16c21, "nxp,bias-divider = <2>;"), "", "nxp,bias-divider"),
        (with(Pcf8551, "nxp,bias-divider = <4>;"), "", "nxp,bias-divider"),
        (Lcd::new(Bu9792).subaddresses(0..2), "", "no cascade"),
        (Lcd::new(Pcf8553).subaddresses(0..2), "", "no cascade"),
        (Lcd::new(Bl55028).subaddresses([1]), "", "no cascade"),
        (with(Pca8561, &one_digit("a", "18 0")), digit, "<18 0>"),
        (with(Ht16c21, &one_digit("a", "0 4")), digit, "<0 4>"),
        (with(Ht16c21, &in_1_to_8("16 0")), digit, "<16 0>"),
        (pin(SharedPin::Vdd, &one_digit("a", "19 0")), digit, "holtek,shared-pin"),
        (pin(SharedPin::Open, &in_1_to_8("15 7")), digit, "holtek,shared-pin"),
        (pin(SharedPin::Resistor, &led("reg = <19 3>;")), "/leds/led", "holtek,shared-pin"),
        (pin(SharedPin::Vdd, "default-contrast = <3>;"), "", "default-contrast"),
        (pin(SharedPin::Open, "default-contrast = <16>;"), "", "default-contrast"),
        (with(Bu9796, "default-contrast = <3>;"), "", "default-contrast"),
        (with(Bu9796, r#"holtek,shared-pin = "vdd";"#), "", "holtek,shared-pin"),
        (two(Pcf85176, "40"), "", "nxp,columns"),
        (two(Pcf85176, "40 36"), "", "nxp,columns"),
        (two(Pcf8562, "32 40"), "", "nxp,columns"),
        (two(Pcf85176, "40 32").property(&one_digit("a", "72 0")), digit, "<72 0>"),
    ]);
}

#[test]
fn a_holtek_part_is_not_touched_unless_its_shared_pin_is_described() {
    let guest = Guest::uniprocessor();
    let dts = |address| Lcd::new(Part::Ht16c22).address(address).dts();
    guest.apply_overlay(&dts(0x38).replace("holtek,shared-pin", "other"));
    guest.apply_overlay(&dts(0x39).replace("segment", "ground"));
    let adapter = "/sys/bus/i2c/devices/i2c-0";
    guest.sh(&format!("echo vk2c21 0x3a >{adapter}/new_device"));
    guest.defer(&format!("echo 0x3a >{adapter}/delete_device"));

    let log = guest.kernel_log();
    for address in 0x38..=0x3a {
        let said = complaints(&log, address);
        assert!(
            said.len() == 1 && said[0].contains("holtek,shared-pin"),
            "{log:?}"
        );
    }
    assert_eq!(guest.bus().counters().messages, 0);
}

#[test]
fn a_label_that_is_taken() {
    let guest = Guest::uniprocessor();
    let lcd = |address| Lcd::new(Part::Pcf85176).address(address);
    let icon = Wiring::example(Mode::Mux4, 4).icon("low", (4, 0));
    let first = guest.attach(&lcd(0x38).label("front").wiring(icon.clone()));

    for (lcd, node) in [
        (lcd(0x39).label("front"), ""),
        (lcd(0x3a).wiring(icon), "/leds/led@4,0"),
    ] {
        let lcd = lcd.property(r#"default-message = "88";"#);
        let chips = lcd.add_chips(&mut guest.bus());
        guest.apply_overlay(&lcd.dts());
        assert_refused(
            &guest.kernel_log(),
            lcd.chip.address,
            node,
            "label is taken",
        );
        assert!(guest.bus().glass(&chips).is_blank());
    }

    let log = guest.kernel_log();
    assert_eq!(log.len(), 4, "{log:#?}");
    let left = guest.sh("cd /sys/class; echo auxdisplay/* leds/*");
    assert_eq!(left, "auxdisplay/front leds/low");
    first.set("message", "42");
    first.assert_shows("42");
}

#[test]
fn an_8_bit_address_gets_the_right_one_suggested() {
    let guest = Guest::uniprocessor();

    for (wrong, right) in [(0x70, 0x38), (0x72, 0x39)] {
        guest.bus().add(ChipConfig::new(Part::Pcf85176, right));
        guest.apply_overlay(&Lcd::new(Part::Pcf85176).address(wrong).dts());

        let log = guest.kernel_log();
        let said = complaints(&log, wrong);
        let hint = format!("try {right:#x}");
        assert!(said.len() == 1 && said[0].contains(&hint), "{said:?}");
    }
    assert!(!guest.exists("/sys/class/auxdisplay/lcd0"));
}

#[test]
fn an_open_sdaack_is_named_with_its_remedy() {
    let guest = Guest::uniprocessor();
    let mut lcd = Lcd::new(Part::Pce85176aug);
    lcd.chip.acks = false;
    let chips = lcd.add_chips(&mut guest.bus());
    guest.apply_overlay(&lcd.dts());

    let log = guest.kernel_log();
    let said = complaints(&log, 0x38);
    let names = |word| said.len() == 1 && said[0].contains(word);
    assert!(names("SDAACK") && names("nxp,no-ack"), "{said:?}");

    guest.remove_overlay();
    guest.bus().set_ignore_nak(true);
    guest.apply_overlay(&lcd.clone().property("nxp,no-ack;").dts());
    let display = guest.display(&lcd, chips);
    display.set("message", "12.34");
    display.assert_shows("12.34");
}

#[test]
fn up_to_1024_lines_and_1024_digits_in_a_line() {
    let lcd = |address, lines, digits| {
        let mut free = elements(320, Mode::Mux4);
        let wiring = (0..lines).fold(Wiring::default(), |wiring, _| {
            wiring.line((0..digits).map(|_| {
                // Every mark is there, tied to the one element that a cell can have.
                let names = if digits == 1024 {
                    "g minus dp colon"
                } else {
                    "g"
                };
                digit(names, &mut std::iter::repeat(free.next().unwrap()))
            }))
        });
        let lcd = Lcd::new(Part::Pcf85176).address(address);
        lcd.subaddresses(0..8).wiring(wiring)
    };
    let good = [lcd(0x38, 1, 1024), lcd(0x39, 1024, 1)];
    let bad = [lcd(0x3a, 1, 1025), lcd(0x3b, 1025, 1)];
    let mut chips = Vec::new();
    // The kernel takes minutes to apply an overlay of this size.
    let guest = Guest::private(|config, bus| {
        config.cpus = 1;
        config.dts = String::from_iter(good.iter().chain(&bad).map(Lcd::dts));
        chips.extend(good.iter().map(|lcd| lcd.add_chips(bus)));
    });

    let log = guest.kernel_log();
    assert_refused(&log, 0x3a, "/line-0", "1 to 1024 digits");
    assert_refused(&log, 0x3b, "", "more than 1024 lines");

    let displays = guest.displays(&good, &chips);
    let (wide, tall) = (&displays[0], &displays[1]);
    tall.set("line1023/message", "-");
    tall.assert_lit([(255, 3)]);
    // Each cell takes one as its minus, and one as its character.
    wide.set("message", "--".repeat(1024));
    wide.assert_lit(elements(256, Mode::Mux4));

    let pattern = guest.read_bytes(&wide.path("pattern"));
    assert_eq!(pattern, Ok(("-?.:".repeat(1024) + "\n").into()));

    // The longest list that can be written reads back whole. A longer one is not cut short.
    let marks = String::from_iter((0..1024).map(|n| format!("{n}.,{n}:,")));
    let longest = &marks[..marks[..=4094].rfind(',').unwrap()];
    wide.set("blink_chars", longest);
    assert!(wide
        .write("blink_chars", &marks[..marks.len() - 1])
        .is_err());
    let too_long = &marks[..marks[..8000].rfind(',').unwrap()];
    assert!(wide.send(format!("blink_chars={too_long}\n")).is_err());
    assert_eq!(wide.get("blink_chars"), longest);
}
