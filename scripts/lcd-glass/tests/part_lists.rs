// SPDX-License-Identifier: GPL-2.0

//! The files that name every part agree with the table of parts.

use std::{collections::BTreeSet, fs};

use lcd_glass::{CommandSet, Glass, Part};

fn read(path: &str) -> String {
    fs::read_to_string(format!("{}/../../{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn each_part(describe: impl Fn(Part) -> Option<String>) -> BTreeSet<String> {
    Part::ALL.into_iter().filter_map(describe).collect()
}

const MANUAL: &str = "Documentation/auxdisplay/pcf85176/parts.rst";

/// The rows of one of the manual's tables of parts, in lower case and without brackets.
fn table(number: usize) -> BTreeSet<String> {
    let page = read(MANUAL);
    let table = page.split("\nPart ").nth(1 + number).unwrap();
    let rows = table.lines().skip(2).take_while(|l| !l.starts_with('='));
    let words = |row: &str| {
        let row = row.replace(['(', ')'], "").to_lowercase();
        Vec::from_iter(row.split_whitespace()).join(" ")
    };
    rows.map(words).collect()
}

#[test]
fn the_binding_has_every_part_and_what_it_can_do() {
    let binding = read("Documentation/devicetree/bindings/auxdisplay/nxp,pcf85176.yaml");
    let lists = binding.split("enum:\n").skip(1).map(|rest| {
        let items = rest.lines().map_while(|l| l.trim().strip_prefix("- "));
        BTreeSet::from_iter(items.map(String::from))
    });
    let kinds: [fn(Part) -> bool; 7] = [
        |_| true,
        |part| !part.cascades(),
        |part| part.subaddresses() == 4,
        |part| part.backplanes().contains(&8),
        |part| part.backplanes().len() == 1,
        |part| part.bias_dividers().len() == 1,
        Part::has_shared_pin,
    ];

    assert_eq!(
        Vec::from_iter(lists),
        kinds.map(|is| each_part(|part| is(part).then(|| part.compatible())))
    );
}

#[test]
fn the_manual_has_a_row_for_every_sibling_of_the_pcf85176() {
    let expected = each_part(|part| {
        let framing = match part.has_control_byte() {
            true => "control byte",
            false => "continuation bit",
        };
        let cascade = match (part.cascades(), part.runs_on()) {
            (false, _) => "none",
            (_, true) => "runs on",
            _ => "one by one",
        };
        let reset = if part.has_reset() { "yes" } else { "no" };
        let (columns, chips) = (part.columns(), part.subaddresses());
        let row = format!("{part} {columns} {framing} {chips} {cascade} {reset}");
        (part.command_set() == CommandSet::Pcf85176).then_some(row)
    });
    assert_eq!(table(0), expected);
}

#[test]
fn the_manual_has_a_row_for_every_other_part() {
    let expected = each_part(|part| {
        let commands = match part.command_set() {
            CommandSet::Pcf85176 => return None,
            CommandSet::Rohm => "rohm",
            CommandSet::Holtek => "two bytes",
            CommandSet::Ht16c22 => "ht16c22",
            CommandSet::RegisterMap => "register map",
        };
        let prefix = part.compatible().replace(&format!(",{part}"), "");
        let (address, columns) = (part.address(), part.columns());
        let modes = String::from_iter(part.backplanes().iter().map(|n| format!("{n} ")));
        let biases = String::from_iter(part.bias_dividers().iter().map(|n| format!("1/{n} ")));
        Some(format!(
            "{part} {prefix} {address:#x} {columns} {modes}{biases}{commands}"
        ))
    });
    let rows = table(1).into_iter().map(|row| row.replace(" to 0x3b", ""));
    assert_eq!(BTreeSet::from_iter(rows), expected);
}

#[test]
fn the_manual_draws_the_default_glass() {
    let page = read(MANUAL);
    let figure = Vec::from_iter(page.split_once("backplanes down::\n\n").unwrap().1.lines());

    for (mode, backplanes) in [
        ("static", 1),
        ("1:2", 2),
        ("1:3", 3),
        ("1:4", 4),
        ("1:8", 8),
    ] {
        let left = figure[0].find(mode).unwrap();
        let digit = &Glass::example(backplanes, 8).lines[0].digits[0];
        for (segment, element) in &digit.segments {
            let mut row = figure[2 + element.backplane][left..].split_whitespace();
            assert_eq!(row.nth(element.column), Some(segment.name()), "{mode}");
        }
    }
}

#[test]
fn the_raspberry_pi_overlays_take_every_part() {
    let overlay = read("dts/raspberrypi/display.dtsi").replace("\\\n", "");
    let (_, table) = overlay.split_once("\"compatible{").unwrap();
    let (table, _) = table.split_once("'}\"").unwrap();

    assert_eq!(
        BTreeSet::from_iter(table.split("',").map(String::from)),
        each_part(|part| Some(format!("{part}='{}", part.compatible())))
    );
}
