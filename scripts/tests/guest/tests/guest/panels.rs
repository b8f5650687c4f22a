// SPDX-License-Identifier: GPL-2.0

//! The five shipped panels: from their `.dtsi` files, from their pin tables, and as version 1 of
//! the device-tree format described them.

use guest_tests::{files, font, of_line, Display, Guest, Lcd, Wiring};
use lcd_sim::Part;

use crate::common::{attach_panel, convert, glyph14, source, switch};

const TABLES: &str = "scripts/glass2dts/tables";
const VERSION_1: &str = "scripts/tests/guest/version-1";

/// Writes texts that use every segment, and lights every icon.
fn assert_works(guest: &Guest, display: &Display, marked: &[&str]) {
    let wiring = display.wiring();
    let columns = display.glass().phases[0].len();
    let is_fourteen = wiring.lines[0][0].0.len() > 14;

    for round in 0..3 {
        let mut lines = Vec::new();
        for (line, digits) in wiring.lines.iter().enumerate() {
            let alphabet = if is_fourteen { "8*KM3+WZ" } else { "82457690" };
            let text = alphabet.chars().cycle().skip(3 * round + line);
            let text = String::from_iter(text.take(digits.len()));
            display.set(&of_line(line, "message"), &text);
            lines.push(match is_fourteen {
                true => wiring.segments(line, &Vec::from_iter(text.chars().map(glyph14))),
                false => wiring.segments(line, &font::cells(&text)),
            });
        }
        display.assert_lit(lines.concat());
    }

    for (line, text) in marked.iter().enumerate() {
        display.set(&of_line(line, "message"), text);
    }
    let mut lit = wiring.elements(marked, &[]);
    display.assert_lit(lit.clone());
    for icon in &wiring.icons {
        switch(guest, &icon.label, true);
        lit.push(icon.element);
        display.wait_for(&Wiring::picture(columns, lit.clone()));
    }
}

/// `marked` is a text for each line that has all the line's dots and colons.
///
/// Every description is held to the elements and the LED names of version 1, which programs rely on.
fn lights_up(name: &str, part: Part, marked: &[&str]) {
    let [today, version_1] = ["dts", VERSION_1].map(|dir| format!("{dir}/{name}.dtsi"));
    let panel = &lcd_glass::load(files::top().join(&version_1)).unwrap()[0];

    let included = |path: &str| {
        let node = Lcd::new(part).property(&source(path));
        (part, node.dts())
    };
    let readme = source(&format!("{TABLES}/README"));
    let command = readme.lines().find(|line| line.starts_with(name)).unwrap();
    let (file, options) = command.split_once(' ').unwrap_or((command, ""));
    let converted = convert(&source(&format!("{TABLES}/{file}")), options);

    for (part, overlay) in [
        included(&today),
        included(&version_1),
        (Part::Pcf85176, converted),
    ] {
        let guest = Guest::uniprocessor();
        let display = attach_panel(&guest, part, panel, &overlay);
        assert_eq!(display.glass().mode.backplanes(), panel.backplanes);
        assert_works(&guest, &display, marked);
    }
}

/// A display at `address` that includes a shipped panel, after some `properties`.
fn including(name: &str, address: u8, properties: &str) -> Lcd {
    let lcd = Lcd::new(Part::Pcf85176).address(address);
    lcd.property(&format!("{properties}\n#include \"{name}.dtsi\""))
}

#[test]
fn displays_with_the_same_panel_have_their_own_leds() {
    let guest = Guest::uniprocessor();
    let displays = guest.attach_all(&[
        including("meter-4-6", 0x38, ""),
        including("meter-4-6", 0x39, r#"nxp,led-prefix = "back";"#),
        including("meter-4-6", 0x3a, ""),
    ]);
    let leds = [
        ("lcd::battery", 2, &[(8, 3), (9, 0)][..]),
        ("back::signal", 3, &[(10, 0), (10, 1), (10, 2)]),
        // The LED core's way with a name that is taken.
        ("lcd::degc_1", 1, &[(11, 3)]),
    ];

    for (led, brightness, _) in leds {
        guest.sh(&format!(
            "echo {brightness} >/sys/class/leds/{led}/brightness"
        ));
    }
    for (display, (.., lit)) in displays.iter().zip(leds) {
        display.wait_for(&Wiring::picture(40, lit.to_vec()));
    }
}

#[test]
fn the_overlays_of_version_1_still_bind() {
    let meter = format!("{VERSION_1}/meter-4-6.dtsi");
    let panel = &lcd_glass::load(files::top().join(&meter)).unwrap()[0];

    for board in ["rpi-4", "rpi-5", "beaglebone-black"] {
        // The display's node goes on the simulated bus, in place of the board's.
        let overlay = source(&format!("{VERSION_1}/{board}.dtso"));
        let node = &overlay[overlay.find("lcd@38").unwrap()..];
        let node = node.replace("#include \"meter-4-6.dtsi\"", &source(&meter));

        let guest = Guest::uniprocessor();
        let display = attach_panel(&guest, Part::Pcf85176, panel, &format!("&i2c {{ {node}"));
        display.set("message", "12.34");
        display.assert_shows("12.34");
    }
}

#[test]
fn the_teslas_minus_takes_no_digit() {
    let guest = Guest::uniprocessor();
    let display = guest.attach(&including("tesla-4dr821b", 0x38, ""));
    let ones = [9, 10, 17, 18, 25, 26, 33, 34];

    assert_eq!(display.get("pattern"), "-8.8.:8.8");
    display.set("message", "-1111");
    display.assert_lit(Vec::from_iter(ones.iter().chain(&[1]).map(|&c| (c, 0))));
}

#[test]
fn de133() {
    lights_up("de133", Part::Pce85133aug, &["1.2.3.4.5.6.7.8."]);
}

#[test]
fn meter_4_6() {
    let marked = ["1.2.:3.4", "5.6.:7.8.:9.0"];
    lights_up("meter-4-6", Part::Pce85176aug, &marked);
}

#[test]
fn syncal_2000() {
    lights_up("syncal-2000", Part::Pcf8576d, &["145500", "12"]);
}

#[test]
fn tesla_4dr821b() {
    lights_up("tesla-4dr821b", Part::Pcf8576c, &["1.2.:3.4"]);
}

#[test]
fn vim_878() {
    lights_up("vim-878", Part::Pca85176, &["L.L.L.L.L.L.L.L."]);
}
