// SPDX-License-Identifier: GPL-2.0

//! `lcd-wire` under BusyBox, answered by looking at the simulated glass.

use guest_tests::{Digit, Display, Element, Guest, Lcd, Wiring};
use lcd_sim::{Mode, Part, SharedPin};

use crate::common::{convert, elements, source, switch};

/// Starts the script with its input and output on descriptors 3 and 4.
fn start(guest: &Guest, arguments: &str) {
    guest.sh(&format!(
        "sh lcd-wire {arguments} <in >out 2>&1 & job=$!; exec 3>in 4<out"
    ));
}

/// Waits for the next question.
fn question(guest: &Guest) -> String {
    let said = guest.sh(r#"while IFS= read -r line <&4; do
            case $line in *'? ') echo "$line"; break ;; *:\ *) echo "$line" ;; esac
        done"#);
    assert!(said.ends_with("? "), "it has ended: {said}");
    said.lines().last().unwrap().into()
}

fn answer(guest: &Guest, text: &str) {
    guest.sh(&format!("echo '{text}' >&3"));
}

fn exit_status(guest: &Guest) -> i32 {
    let status = guest.run("wait $job").status;
    guest.sh("exec 3>&- 4<&-");
    status
}

/// Waits for the next question, and returns the one element that is lit for it.
fn lit_element(guest: &Guest, display: &Display) -> Element {
    let question = question(guest);
    let [picture, _] = display.glass().phases;
    let mut all = elements(40, Mode::Mux4);
    let (column, row) = all.find(|&(c, r)| picture[c] & (1 << r) != 0).unwrap();

    display.assert_lit([(column, row)]);
    assert_eq!(display.glass().mode, Mode::Mux4);
    assert!(question.starts_with(&format!("S{column} BP{row} ")));
    (column, row)
}

/// What somebody who looks at the glass would call an element.
fn name_of(glass: &Wiring, element: Element) -> String {
    let mut names = Vec::new();
    for (Digit(segments), number) in glass.lines[0].iter().zip(1..) {
        let lit = segments.iter().filter(|segment| segment.1 == element);
        names.extend(lit.map(|(name, _)| format!("{number}{}", name.to_uppercase())));
    }
    let icons = glass.icons.iter().filter(|icon| icon.element == element);
    names.extend(icons.map(|icon| icon.label.replace("lcd::", "")));
    names.join("+")
}

#[test]
fn unknown_glass_goes_from_questions_to_text() {
    let glass = Wiring::default()
        .line([
            Digit::new([("b", (3, 1)), ("c", (3, 1))]),
            Digit::from_rows(0, &["d dp", "e c", "g b", "f a"]),
        ])
        .icon("lcd::BAT", (3, 0));
    let guest = Guest::uniprocessor();
    let lcd = Lcd::new(Part::Pcf85176).mode(Mode::Mux2);
    let display = guest.attach(&lcd);
    guest.write("lcd-wire", source("scripts/lcd-wire")).unwrap();
    guest.sh("mkfifo in out");

    // What it has to put back: a mode, a blinking text, a raw element and two settings.
    let settings = [
        ("message", "4.2"),
        ("scroll_step_ms", "70"),
        ("blink", "slow"),
        ("write_bank", "0"),
    ];
    for (attribute, value) in settings {
        display.set(attribute, value);
    }
    guest.write_at(&display.path("ram"), 39, &[0b10]).unwrap();
    let before = display.glass();
    let assert_restored = || {
        assert_eq!(display.glass(), before);
        for (attribute, value) in settings {
            assert_eq!(display.get(attribute), value);
        }
    };
    let look_and_answer = || {
        let element = lit_element(&guest, &display);
        answer(&guest, &name_of(&glass, element));
        element
    };

    start(&guest, "-m 1:4 table.csv");
    assert_eq!(look_and_answer(), (0, 0));
    for (element, text) in [((0, 1), "9A"), ((0, 2), "/undo"), ((0, 1), "/all")] {
        assert_eq!(lit_element(&guest, &display), element);
        answer(&guest, text);
    }
    assert_eq!(question(&guest), "all lit, go on? ");
    display.assert_lit(elements(40, Mode::Mux4));
    answer(&guest, "");
    assert_eq!(look_and_answer(), (0, 1));
    question(&guest);
    guest.sh("kill $job");
    assert_eq!(exit_status(&guest), 143);
    assert_restored();

    start(&guest, "table.csv");
    assert_eq!(look_and_answer(), (0, 2));
    while look_and_answer() != (1, 3) {}
    assert_eq!(lit_element(&guest, &display), (2, 0));
    answer(&guest, "/skip");
    assert_eq!([look_and_answer(), look_and_answer()], [(3, 0), (3, 1)]);
    for text in ["/done", ""] {
        question(&guest);
        answer(&guest, text);
    }
    assert_eq!(exit_status(&guest), 0);
    assert_restored();

    guest.remove_overlay();
    guest.apply_overlay(&convert(&guest.read("table.csv"), ""));
    let display = guest.display(&lcd.wiring(glass), display.chips);
    for text in ["12.", " 4", "15", " 7", " 6"] {
        display.set("message", text);
        display.assert_shows(text);
    }
    switch(&guest, "lcd::BAT", true);
    display.wait_for(&display.picture(&[" 6"], &["lcd::BAT"]));
}

#[test]
fn the_all_segments_test_lights_a_display_that_is_off() {
    let guest = Guest::uniprocessor();
    let display = guest.attach(&Lcd::new(Part::Pce85133aug).mode(Mode::Mux3));
    display.set("message", "12.34");
    display.set("enable", 0);
    guest.write("lcd-wire", source("scripts/lcd-wire")).unwrap();
    guest.sh("mkfifo in out");

    start(&guest, "-a");
    question(&guest);
    display.assert_lit(elements(80, Mode::Mux3));
    answer(&guest, "");
    assert_eq!(exit_status(&guest), 0);
    display.assert_shows("");
    display.set("enable", 1);
    display.assert_shows("12.34");
}

#[test]
fn a_table_in_1_to_8_mode_has_fewer_columns_and_goes_on_in_that_mode() {
    let guest = Guest::uniprocessor();
    let lcd = Lcd::new(Part::Ht16c21).shared_pin(SharedPin::Open);
    let display = guest.attach(&lcd);
    display.set("message", "12.34");
    guest.write("lcd-wire", source("scripts/lcd-wire")).unwrap();
    guest.sh("mkfifo in out");

    let refusal = guest.run("sh lcd-wire -m 1:3 table.csv 2>&1").text();
    assert!(refusal.contains("only 1:4 1:8"), "{refusal}");

    start(&guest, "-m 1:8 table.csv");
    assert_eq!(question(&guest), "S0 BP0 (1/128)? ");
    answer(&guest, "/quit");
    assert_eq!(exit_status(&guest), 3);
    display.assert_shows("12.34");

    start(&guest, "table.csv");
    for (row, name) in (0..).zip(["1A", "1B", "1C", "1D", "1E", "1F", "1G", "1DP"]) {
        question(&guest);
        display.assert_lit([(0, row)]);
        answer(&guest, name);
    }
    question(&guest);
    answer(&guest, "/all");
    question(&guest);
    display.assert_lit(elements(15, Mode::Mux8));
    for text in ["", "/done"] {
        answer(&guest, text);
        question(&guest);
    }
    answer(&guest, "");
    let options = "--part ht16c21 --shared-pin open";
    assert!(guest
        .sh("cat <&4")
        .ends_with(&format!("glass2dts {options} table.csv")));
    assert_eq!(exit_status(&guest), 0);
    display.assert_shows("12.34");

    guest.remove_overlay();
    guest.apply_overlay(&convert(&guest.read("table.csv"), options));
    let display = guest.display(&lcd, display.chips);
    display.set("message", "2.");
    assert_eq!(display.glass().mode, Mode::Mux8);
    display.assert_shows("2.");
}
