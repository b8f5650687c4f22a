// SPDX-License-Identifier: GPL-2.0

//! The benchmark's four streams of messages, whose byte counts are exact.

use std::fs;

use guest_tests::{files, Guest, Lcd, Wiring};
use lcd_sim::Part;

/// The fewest bytes that show each stream in one bank, after its first message.
const FEWEST: [(&str, usize); 4] = [
    ("clock", 1868),
    ("counter", 1863),
    ("sensor", 995),
    ("random", 5188),
];

#[test]
fn each_workload_is_shown_with_the_fewest_bytes() {
    let guest = Guest::uniprocessor();
    let lcd = Lcd::new(Part::Pcf85176).property("#include \"meter-4-6.dtsi\"");
    let display = guest.attach(&lcd);
    let meter = lcd_glass::load(files::top().join("dts/meter-4-6.dtsi")).unwrap();
    let wiring = Wiring::from(&meter[0].glass(4));
    let path = display.path("line1/message");

    for (name, fewest) in FEWEST {
        let file = files::top().join(format!("scripts/tests/bench/workloads/{name}.txt"));
        let text = fs::read_to_string(file).unwrap();
        let (first, rest) = text.split_once('\n').unwrap();
        assert_eq!(rest.lines().count(), 599);

        guest.write("rest", rest).unwrap();
        display.set("line1/message", first);
        guest.bus().take_counters();
        guest.bus().start_history();
        // `read` would take two system calls for each byte.
        guest.sh(&format!(
            r#"IFS=$'\n'; for text in $(cat rest); do echo "$text"; done >{path}"#
        ));

        let bytes = guest.bus().counters().bytes;
        assert_eq!(bytes, fewest, "{name}");

        let history = guest.bus().take_history();
        let mut seen = history
            .iter()
            .map(|s| s.glass(&display.chips).phases)
            .peekable();
        for message in text.lines() {
            let wanted = [0; 2]
                .map(|_| Wiring::picture(lcd.columns(), wiring.elements(&["", message], &[])));
            while seen.next_if(|phases| *phases != wanted).is_some() {}
            assert!(seen.peek().is_some(), "{name}: {message} was never shown");
        }
        assert_eq!(seen.count(), 1, "{name}: the last message did not stay");
    }
}
