// SPDX-License-Identifier: GPL-2.0

//! The five shipped panels, from their `.dtsi` files and from their pin tables.

use guest_tests::{files, font, of_line, Display, Guest, Wiring};
use lcd_sim::Part;

use crate::common::{attach_panel, convert, glyph14, source, switch};

const TABLES: &str = "scripts/glass2dts/tables";

/// Writes texts that use every segment, and expects the elements of the shipped description.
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
fn lights_up(name: &str, part: Part, marked: &[&str]) {
    let path = files::top().join(format!("dts/{name}.dtsi"));
    let panel = &lcd_glass::load(path).unwrap()[0];

    let included = format!(
        "&i2c {{ lcd@38 {{ compatible = \"nxp,{part}\"; reg = <0x38>;
        #include \"{name}.dtsi\"
        }}; }};"
    );
    let readme = source(&format!("{TABLES}/README"));
    let command = readme.lines().find(|line| line.starts_with(name)).unwrap();
    let (file, options) = command.split_once(' ').unwrap_or((command, ""));
    let converted = convert(&source(&format!("{TABLES}/{file}")), options);

    for (part, overlay) in [(part, included), (Part::Pcf85176, converted)] {
        let guest = Guest::uniprocessor();
        let display = attach_panel(&guest, part, panel, &overlay);
        assert_eq!(display.glass().mode.backplanes(), panel.backplanes);
        assert_works(&guest, &display, marked);
    }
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
