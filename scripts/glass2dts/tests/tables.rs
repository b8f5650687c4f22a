// SPDX-License-Identifier: GPL-2.0

//! What tables mean, and what is said of those that are wrong or unclear.

mod common;

use common::{convert, glass, warned_cells, wiring};
use lcd_glass::Element;
use std::io::Read;

const CLEAN: &str = "Pin,Output,COM1,COM2\n1,S0,1A,1B\n2,S5,2A,1DP\n3,S6,°C,-\n";
const GLASS: &str = "a=0.0 b=0.1 dp=5.1 | a=5.0 / lcd::°C=6.0";

/// A table of static glass, with a cell each from S0 up.
fn cells(cells: &[&str]) -> String {
    let rows = cells.iter().zip(0..).map(|(c, n)| format!("S{n}\t{c}\n"));
    format!("Output\tCOM\n{}", rows.collect::<String>())
}

#[test]
fn files_as_people_save_them() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    };
    let marked = format!("\u{feff}{CLEAN}");
    for bytes in [
        CLEAN.into(),
        marked.clone().into(),
        utf16(&marked.replace(',', "\t"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(CLEAN).0.into(),
    ] {
        assert_eq!(glass(bytes, ""), GLASS);
    }
    for (from, to) in [
        (",", ";"),
        (",", "\t"),
        (",", " | "),
        (",", "\u{a0}, "),
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", "\r\r\n"),
        ("\n", "\n\n"),
        ("\n", ",,\n,,,,\n"),
        ("Pin,", "sep=,\nGlass 7; rev. B, 2024\n\nPIN #,"),
        ("-\n", "-\n\nSource: the data sheet, page 3"),
        (",-\n", ""),
        ("1A", "\"1A\""),
        ("1A", " \"1A\""),
        ("1A", "=\"1A\""),
        ("1A", "１Ａ\u{200b}"),
        ("S5", "5.0"),
    ] {
        assert_eq!(glass(CLEAN.replace(from, to), ""), GLASS, "{to:?}");
    }
}

#[test]
fn a_code_page_is_never_a_silent_guess() {
    let western = b"Output,COM\nS0,Z\xe4hler\n";
    let report = convert(western, "").unwrap().report.join("\n");
    assert!(report.contains("row 2, column B: \"Zähler\" was read as Windows-1252"));

    let cyrillic = b"Output,COM\nS0,\xcc\xe8\xf0\n";
    let damaged_utf8 = b"Output,COM\nS0,\xc2\xb0C\nS1,\xb5A";
    for table in [&cyrillic[..], damaged_utf8] {
        let error = convert(table, "").unwrap_err();
        assert!(error.starts_with("row 2, column B: "), "{error}");
        assert!(error.contains("--encoding"), "{error}");
    }
    assert_eq!(glass(cyrillic, "--encoding windows-1251"), "lcd::Мир=0.0");
}

#[test]
fn layouts() {
    for (table, options) in [
        (
            "Title,2024\nPin,1,2,3\nOutput,S0,S5,S6\nCOM0,1A,2A,°C\nCOM1,1B,1DP,NC",
            "",
        ),
        ("COM2,COM1,Output\n1B,1A,0\n1DP,2A,SEG5\n,°C,6", ""),
        ("Output,BP0,BP1,Output,BP0,BP1\n0,1A,1B,6,°C\n5,2A,1DP", ""),
        (
            "Output,0,5\nCOM1,1A,2A\nCOM2,1B,1DP\n\nOutput,6\nCOM1,°C\nCOM2,-",
            "",
        ),
        (
            ",Output,COM 1,COM 2,Notes\n0,0,1A,1B,top\n1,5,2A,1DP\n2,6,°C",
            "",
        ),
        (
            "Output,0,5,6,BP1,BP0\nCOM1,1B,1DP,,COM1\nCOM2,1A,2A,°C,,COM",
            "",
        ),
        (
            "Pin,COM1,COM2\nCOM1\nCOM2\nSEG1,1A,1B\nSEG2,2A,1DP\nSEG3,°C",
            "--wire SEG1=S0,seg2-seg3=5-6",
        ),
        (
            "Pin,COM1,COM2\n01,1B,1A\n2,,°C\n3.0,1DP,2A",
            "--wire 1=S0,2-3=S6-S5,COM1-2=BP1-0",
        ),
        (
            "Pin,COM1,COM2\n1,COM1\n2,,COM2\n3,1A,1B\n4,2A,1DP\n5,°C\n6,X\n7,Y",
            "--wire 1-2=BP0-BP1,3=S0,4-5=S5-S6,6-7=NC",
        ),
    ] {
        assert_eq!(glass(table, options), GLASS, "{table}");
    }
}

#[test]
fn spellings() {
    for (spellings, expected) in [
        (
            &["1B", "1b", "B1", "b1", "1 B", "B-1", "01_B"][..],
            " b=1.0",
        ),
        (&["1DP", "DP1", "P1", "1P", "dp 1", "DOT1", "1."], " dp=1.0"),
        (&["1COL", "COL1", "1colon", "1:"], " colon=1.0"),
        (&["1G2", "G2_1", "g2 1"], " g2=1.0"),
        (&["1BC", "1B/1C", "1C,B", "B1+C1", "1B 1C"], " b=1.0 c=1.0"),
        (&["1A*"], " a=1.0"),
        (&["", "-", "---", "—", "NC", "n.c.", "N/C", "N/A", "/"], ""),
        (&["T1", "icon:T1", "ICON: T1"], " / lcd::T1=1.0"),
        (&["km/h", "km h"], " / lcd::km_h=1.0"),
        (&["icon:1A"], " / lcd::1A=1.0"),
        (&["COL"], " / lcd::COL=1.0"),
    ] {
        for spelling in spellings {
            let glass = glass(cells(&["1A", spelling]), "");
            assert_eq!(glass, format!("a=0.0{expected}"), "{spelling}");
        }
    }
}

#[test]
fn the_order_of_digits() {
    let table = cells(&["1A", "2A", "3A"]);
    for (options, expected) in [
        ("", "a=0.0 | a=1.0 | a=2.0"),
        ("--digits-from right", "a=2.0 | a=1.0 | a=0.0"),
        ("--line 3-2 --line 1", "a=2.0 | a=1.0 / a=0.0"),
        ("--line 2,1,3", "a=1.0 | a=0.0 | a=2.0"),
    ] {
        assert_eq!(glass(&table, options), expected);
    }
}

#[test]
fn the_hardware() {
    let table = "Output,COM1,COM2,COM3\n9:S1,1A\n2:S59,,BAT\nS61,,,1B";
    let options = "--part PCF85134 --address 0x38,0x39 --subaddresses 9,2 --bias 1/2 --label top";
    let conversion = convert(table, &format!("{options} --bus /soc/i2c@1")).unwrap();
    let display = lcd_glass::parse(&conversion.source).unwrap().remove(0);

    assert_eq!(glass(table, options), "a=1.0 b=61.2 / top::BAT=119.1");
    assert_eq!(display.part.name(), "pcf85134");
    assert_eq!(Vec::from_iter(display.chips()), [(0x39, 1), (0x38, 2)]);
    assert_eq!((display.backplanes, display.bias_divider), (3, 2));
    assert_eq!(display.label.as_deref(), Some("top"));
    assert!(conversion.source.contains("\n&{/soc/i2c@1} {\n"));
}

#[test]
fn the_largest_cascade() {
    let row = |n: usize| format!("S{n},{n}A,{n}B,{n}C,icon{n}\n");
    let table = format!(
        "Output,BP0,BP1,BP2,BP3\n{}",
        String::from_iter((0..960).map(row))
    );
    let options = "--part pcf85134 --address 0x38,0x39 --subaddresses 0-15";
    let glass = glass(table, options);

    assert!(glass.contains(" | a=959.0 b=959.1 c=959.2 / lcd::icon0=0.3 / "));
    assert_eq!(glass.matches('=').count(), 3840);
}

#[test]
fn names_stay_text() {
    for name in [
        r#"x";};y{"#,
        "a\\",
        "*/__LINE__/*",
        "??/",
        "<b>&amp;",
        "#error",
    ] {
        let expected = format!("lcd::{}=0.0", name.replace('/', "_"));
        assert_eq!(glass(cells(&[name]), ""), expected);
    }
}

#[test]
fn what_is_assumed_is_said() {
    for (table, options, expected) in [
        (CLEAN.into(), "", "taken in order: COM1 on BP0, COM2 on BP1"),
        (
            CLEAN.into(),
            "",
            "line 0: ?.?  (digits 1 2 from the left, 7-segment)",
        ),
        (CLEAN.into(), "", "bus: i2c1"),
        (
            CLEAN.into(),
            "",
            "row 2, column C: \"1A\" is in digit 1, which lacks c d e f g",
        ),
        (CLEAN.into(), "--address 0x70", "8-bit form of 0x38"),
        (
            CLEAN.replace("S6", "NC"),
            "",
            "row 4, column C: \"°C\" is left out",
        ),
        (
            cells(&["COL"]),
            "",
            "row 2, column B: \"COL\" has no digit's number",
        ),
        (
            CLEAN.replace("2A", "P2"),
            "",
            "there is no digit 2, so it is an icon",
        ),
        (
            CLEAN.replace("2A", "°C"),
            "",
            "is an icon twice, so this one is lcd::°C_2",
        ),
        (cells(&["1A", "COL1"]), "", "colon to the right of digit 1"),
        (
            "Output,COM1,C0M2\n0,1A,BAT".into(),
            "",
            "row 1, column C: \"C0M2\" is not Pin",
        ),
    ] {
        let report = convert(&table, options).unwrap().report.join("\n");
        assert!(report.contains(expected), "{expected}\n{report}");
    }
}

#[test]
fn errors_in_a_table_name_the_row_the_column_and_the_cause() {
    let edit = |from, to| CLEAN.replace(from, to);
    for (table, place, cause) in [
        (
            edit("2A", "A1"),
            "3, column C",
            "same segment as \"1A\" in row 2, column C",
        ),
        (
            edit("2A", "A1").replace('\n', "\r\n\r\n"),
            "5, column C",
            "in row 3, column C",
        ),
        (edit("2A", "3A"), "3, column C", "there is no digit 2"),
        (edit("2A", "2X"), "3, column C", "no known segment"),
        (edit("2A", "1C/2C"), "3, column C", "two digits"),
        (
            edit("2A", "2A/BAT"),
            "3, column C",
            "part segment and part icon",
        ),
        (edit("2A", "2:00 AM"), "3, column C", "by a spreadsheet"),
        (edit("2A", "#NAME?"), "3, column C", "by a spreadsheet"),
        (edit("2A", "?"), "3, column C", "not answered"),
        (edit("2A", "icon:"), "3, column C", "no name"),
        (edit("2A", "a\x1b[0m"), "3, column C", "control character"),
        (edit("2A", "\"2A"), "3, column C", "quote not closed"),
        (
            edit("2A", &"2A/".repeat(99)),
            "3, column C",
            "over 200 bytes",
        ),
        (edit("2A", "COM1"), "3, column D", "on the pin of COM1"),
        (edit("2A", "COM3"), "3, column C", "the header lacks"),
        (
            edit("2A,1DP", "COM1"),
            "3, column B",
            "needs one of BP0 to BP3",
        ),
        (
            edit("S5,2A,1DP", "BP0,COM1"),
            "1, column D",
            "has no backplane",
        ),
        (
            edit("S5,2A,1DP", "BP0"),
            "3, column B",
            "no cell names its common",
        ),
        (edit("1DP", "1DP,2B"), "3, column E", "no common heads it"),
        (edit("1DP", "1DP,BAT"), "3, column E", "no heading"),
        (
            edit("S5", "S0"),
            "3, column B",
            "same output as row 2, column B",
        ),
        (
            edit("S5", "S40"),
            "3, column B",
            "beyond the last output, S39",
        ),
        (edit("S5", "1:S5"), "3, column B", "not in --subaddresses"),
        (edit("S5", "five"), "3, column B", "not a chip output"),
        (
            edit("S5", "BP1"),
            "3, column B",
            "needs an output such as S0",
        ),
        (edit("S5", ""), "3, column A", "has no chip output"),
        (edit("2,S5", "1,S5"), "3, column A", "pin twice"),
        (edit("COM2", "COM3"), "1, column D", "there is no common 2"),
        (edit("COM2", "COM1"), "1, column D", "heading twice"),
        (edit("COM2", "COM"), "1, column D", "needs a number"),
        (
            edit("COM2", "COM2,COM3,COM4,COM5"),
            "1, column G",
            "fifth common",
        ),
        (cells(&["1G", "1H"]), "3, column B", "--letters"),
        (
            cells(&[&"x".repeat(59)]),
            "2, column B",
            "more than 63 bytes",
        ),
        (
            format!("Output{0}0\nCOM{0}1X", ",".repeat(27)),
            "2, column AB",
            "no known",
        ),
    ] {
        let error = convert(&table, "").map(|c| c.report).expect_err(&table);
        assert!(
            error.starts_with(&format!("row {place}: ")),
            "{table}{error}"
        );
        assert!(error.contains(cause), "{cause}\n{error}");
    }
}

#[test]
fn files_that_hold_no_table() {
    for (bytes, cause) in [
        (&b""[..], "there is no pin table"),
        (
            b"1,1A,1B\n2,1C,1D",
            "\"1A\" has a segment, but no row or column",
        ),
        (b"Pin,COM1\n", "no segment and no icon"),
        (b"Pin,COM1\nCOM1,COM1", "no segment and no icon"),
        ("x,".repeat(20_001).as_bytes(), "limit of 20000 cells"),
        (b"PK\x03\x04", "save the table as CSV"),
        (b"\x7fELF\x02\x01\x01\0", "not text"),
        (b"\xef\xbb\xbfPin,COM1\n1,\xff", "line 2 is not valid UTF-8"),
    ] {
        let error = convert(bytes, "").unwrap_err();
        assert!(error.contains(cause), "{cause}\n{error}");
    }
}

#[test]
fn wrong_options() {
    for (options, cause) in [
        ("--line 1", "is in digit 2, which no --line names"),
        ("--line 1-3", "digit 3, which is not in the table"),
        ("--line 1-2 --line 2", "digit 2 twice"),
        ("--line 1-99999999999", "at most 1024"),
        ("--line 1-2 --digits-from left", "cannot be used with"),
        ("--wire 1=S3", "--wire has one too"),
        ("--wire 9=S3", "pin 9, which is not in the table"),
        ("--wire 7-9=S0-S1", "3 pins and 2 outputs"),
        ("--wire 7-8=S0-BP1", "of different kinds"),
        ("--wire 7=S0,7=S1", "pin 7 is there twice"),
        ("--wire COM1=BP0,COM2=BP0", "with another common"),
        ("--wire COM1=BP4", "beyond the last backplane"),
        ("--cell 9A=icon", "--cell names 9A, which is no cell"),
        ("--cell 1DP=7DP", "a digit that is not in the table"),
        ("--cell 1DP", "expected a pair"),
        ("--icons Z*", "matches no cell"),
        ("--bar b=°C", "at least two"),
        ("--bar b=°C,FAN", "there is no icon FAN"),
        ("--bar b=°C,°C", "is a bar or a minus already"),
        ("--letters N=z", "the segments are"),
        ("--address 38", "in hex"),
        ("--subaddresses 8", "second address"),
        (
            "--part pce85176aug --subaddresses 0,1",
            "cannot be cascaded",
        ),
        ("--part ht1621", "the parts are"),
        ("--label a/b", "letters, digits"),
        ("--bus a;b", "expected a label"),
        ("--board rpi-4 -o a.dtsi", "has no bus"),
    ] {
        let error = convert(CLEAN, options).unwrap_err();
        assert!(error.contains(cause), "{cause}\n{error}");
    }
}

/// Two digits with no point, and then some cells on S4.
fn two_digits_and(cells: &str) -> String {
    format!(
        "Output,COM1,COM2,COM3,COM4\nS0,1F,1G,1E,1D\nS1,1A,1B,1C\nS2,2F,2G,2E,2D\nS3,2A,2B,2C\nS4,{cells}"
    )
}

#[test]
fn options_give_cells_another_meaning() {
    for (cells, options, expected) in [
        ("3A,3B,P1,P2", "--icons 3*,p?", "[3A] [3B] [P1] [P2]"),
        ("COL,S1", "--cell COL=1COL --cell s1=1DP", "1colon 1dp"),
        ("X,X,X", "--cell X=NC --cell @C6=icon:bell", "- [bell]"),
        ("m,M", "--cell m=icon:milli", "[milli] [M]"),
        ("-,Y", "--cell -=minus --cell Y=2MINUS", "1minus 2minus+[Y]"),
        ("1MINUS,?", "--cell ?=NC", "1minus+[1MINUS]"),
    ] {
        let conversion = convert(two_digits_and(cells), options).unwrap();
        assert!(
            wiring(&conversion).ends_with(&format!("2c | {expected}")),
            "{cells}"
        );
        assert_eq!(warned_cells(&conversion), [""; 0]);
    }
}

#[test]
fn a_bar_graph_lights_in_the_order_given_and_keeps_its_icons() {
    let conversion = convert(two_digits_and("B3,B1,B2,BAT"), "--bar level=B1-B3").unwrap();
    let glass = conversion.display.described.as_ref().unwrap();
    let elements = [1, 2, 0].map(|backplane| Element::new(4, backplane));

    assert_eq!(glass.bar_graphs[0].name, "lcd::level");
    assert_eq!(glass.bar_graphs[0].elements, elements);
    assert!(wiring(&conversion).ends_with("2c | [B3] [B1] [B2] [BAT]"));
    assert_eq!(warned_cells(&conversion), [""; 0]);
}

#[test]
fn the_size_limit_is_exact_and_reading_stops_there() {
    let file = |bytes| std::io::repeat(b' ').take(bytes);
    assert_eq!(glass2dts::read(file(1 << 20)).unwrap().len(), 1 << 20);

    let mut large = file(1 << 30);
    let error = glass2dts::read(&mut large).unwrap_err().to_string();
    assert_eq!(error, "the file is larger than the limit of 1 MiB");
    assert_eq!(large.limit(), (1 << 30) - (1 << 20) - 1);
}
