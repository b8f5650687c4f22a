// SPDX-License-Identifier: GPL-2.0

//! The files that name every part agree with the table of parts.

use std::{collections::BTreeSet, fs};

use lcd_glass::Part;

fn read(path: &str) -> String {
    fs::read_to_string(format!("{}/../../{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn each_part(describe: impl Fn(Part) -> Option<String>) -> BTreeSet<String> {
    Part::ALL.into_iter().filter_map(describe).collect()
}

#[test]
fn the_binding_has_every_part_and_its_subaddresses() {
    let binding = read("Documentation/devicetree/bindings/auxdisplay/nxp,pcf85176.yaml");
    let lists = binding.split("enum:\n").skip(1).map(|rest| {
        let items = rest.lines().map_while(|l| l.trim().strip_prefix("- "));
        BTreeSet::from_iter(items.map(String::from))
    });
    let with_subaddresses =
        |count| each_part(|p| (p.subaddresses() == count).then(|| p.compatible()));

    assert_eq!(
        Vec::from_iter(lists),
        [
            each_part(|p| Some(p.compatible())),
            with_subaddresses(1),
            with_subaddresses(4)
        ]
    );
}

#[test]
fn the_manual_has_a_row_for_every_part() {
    let page = read("Documentation/auxdisplay/pcf85176/parts.rst");
    let rows = page.lines().skip_while(|line| !line.starts_with("Part "));
    let rows = rows.skip(2).take_while(|line| !line.starts_with('='));
    let rows = rows.map(|row| {
        let row = row.replace(['(', ')'], "").to_lowercase();
        Vec::from_iter(row.split_whitespace()).join(" ")
    });

    let expected = each_part(|part| {
        let framing = match part.has_control_byte() {
            true => "control byte",
            false => "continuation bit",
        };
        let cascade = match (part.is_pce(), part.runs_on()) {
            (true, _) => "none",
            (_, true) => "runs on",
            _ => "one by one",
        };
        let reset = if part.has_reset() { "yes" } else { "no" };
        let (columns, chips) = (part.columns(), part.subaddresses());
        Some(format!(
            "{part} {columns} {framing} {chips} {cascade} {reset}"
        ))
    });
    assert_eq!(BTreeSet::from_iter(rows), expected);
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
