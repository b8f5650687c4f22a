// SPDX-License-Identifier: GPL-2.0

//! The way on from a table that is refused, the limits, and the parts that need more than a name.

mod common;

use common::{convert, convert_only, glass, grid, wiring};
use lcd_glass::{CommandSet, SharedPin};

#[test]
fn a_grid_marks_what_is_unknown_and_is_read_once_mended() {
    for (table, written, unknown, mended) in [
        (
            "Output bit0 bit1 bit2 bit3 bit4\nS0 1A 1B 1C 1D 1E\nS1 1F 1G - - BAT",
            "Pin,Output,COM?,COM?,COM?,COM?,COM?\n,S0,1A,1B,1C,1D,1E\n,S1,1F,1G,'-,'-,BAT\n",
            "COM?,COM?,COM?,COM?,COM?",
            "COM1,COM2,COM3,COM4,Remarks",
        ),
        (
            "Pin 1 2\nCOM1 1A 1C\nCOM2 1B BAT",
            "Pin,Output,COM1,COM2\n1,S?,1A,1B\n2,S?,1C,BAT\n",
            "S?,1A,1B\n2,S?",
            "S0,1A,1B\n2,S1",
        ),
        (
            "Output COM1 COM2\nS0 1A 1B\nS1 BAT",
            "Pin,Output,COM1,COM2\n,S0,1A,1B\n,S1,BAT,?\n",
            "BAT,?",
            ",BAT",
        ),
    ] {
        assert!(convert(table, "").unwrap_err().contains("--grid grid.csv"));
        assert_eq!(grid(table, ""), written);
        assert!(convert(written, "").is_err());
        let mended = convert(written.replace(unknown, mended), "").unwrap();
        assert!(wiring(&mended).starts_with("1a 1b"), "{table}");
    }
    assert_eq!(grid("no table", ""), "Pin,Output,COM?\n");
}

#[test]
fn the_cells_of_a_grid_stay_text_in_a_spreadsheet() {
    for (name, written) in [
        ("=SUM(A1)", "'=SUM(A1)"),
        ("@home", "'@home"),
        ("+", "'+"),
        ("12/24", "'12/24"),
        ("1E2", "'1E2"),
        ("MAR1", "'MAR1"),
        ("007", "'007"),
        ("a,b;\"c", "\"a,b;\"\"c\""),
        ("°C", "°C"),
    ] {
        let table = format!("Output\tCOM1\tCOM2\nS0\t1A\t1B\nS1\t{name}\t1C\n");
        let grid = grid(&table, "");
        assert!(grid.ends_with(&format!(",S1,{written},1C\n")), "{grid}");
        assert_eq!(grid.starts_with('\u{feff}'), !name.is_ascii());
        assert_eq!(glass(grid, ""), glass(table, ""));
    }
}

#[test]
fn a_wide_and_long_table_is_refused_by_the_limit() {
    let (wide, long) = ("x,".repeat(3000), "S1\n".repeat(3000));
    let csv = format!("Output,COM1,COM2,{wide}\nS0,1A,1B\n{long}");
    let html = format!(
        "<table><tr><td>{}",
        csv.replace(',', "<td>").replace('\n', "<tr><td>")
    );
    for table in [csv, html] {
        let error = convert_only(table, "").unwrap_err();
        assert!(error.contains("the limit of 100000"), "{error}");
    }
}

#[test]
fn every_part_gets_its_own_prefix_and_a_mode_that_it_has() {
    for part in CommandSet::ALL.into_iter().flat_map(CommandSet::parts) {
        let (table, mut options) = ("Output,COM1,COM2\nS3,1A,1B", format!("--part {part}"));
        if part.has_shared_pin() {
            let assumed = convert_only(table, &options).unwrap();
            assert!(assumed.source.contains(r#"holtek,shared-pin = "vdd";"#));
            assert!(common::warned_cells(&assumed).contains(&"VLCD"));
            options += " --shared-pin resistor";
        }
        let display = convert_only(table, &options).unwrap().display;
        let mode = if part.backplanes().contains(&2) { 2 } else { 4 };
        let pin = part.has_shared_pin().then_some(SharedPin::Resistor);
        assert_eq!((display.part, display.backplanes), (part, mode));
        assert_eq!(
            (display.shared_pin, display.addresses[0]),
            (pin, part.address())
        );
    }
}

#[test]
fn the_outputs_of_a_part_with_eight_backplanes() {
    let table = |output: &str| format!("Output,COM0,COM1,COM2,COM3,COM4\n{output},1A,,,,1B");
    let holtek = |pin: &str| format!("--part ht16c21 --bias 1/4 --shared-pin {pin}");
    for (output, pin, expected) in [
        ("S0", "vdd", "a=0.0 b=0.4"),
        ("SEG4", "vdd", "a=0.0 b=0.4"),
        ("SEG18", "open", "a=14.0 b=14.4"),
        ("SEG19", "segment", "a=15.0 b=15.4"),
    ] {
        assert_eq!(glass(table(output), &holtek(pin)), expected);
    }
    for (output, options, cause) in [
        ("SEG19", holtek("vdd"), "shared with VLCD"),
        ("S15", holtek("open"), "shared with VLCD"),
        ("S15", "--part ht16c21".into(), "give --shared-pin segment"),
        ("S16", holtek("segment"), "beyond the last output, S15"),
        ("S0", "".into(), "these drive 8: ht16c21"),
        ("S0", "--shared-pin vdd".into(), "has no shared pin"),
    ] {
        let error = convert(table(output), &options).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_cascade_of_mixed_parts_counts_its_columns_on() {
    let options = "--subaddresses 0-2 --columns 40,32,24";
    assert_eq!(glass("Output,COM\n2:S1,1A", options), "a=73.0");
    let error = convert("Output,COM\n1:S32,1A", options).unwrap_err();
    assert!(error.contains("beyond the last output, S31"), "{error}");
}
