// SPDX-License-Identifier: GPL-2.0

//! Its settings, its start and its end.

use std::fs;

use crate::board::{content, in_each_shell, wait_until, DEVICE, TOP};

#[test]
fn it_waits_for_the_display_and_tidies_up_when_it_is_stopped() {
    in_each_shell(|board| {
        let (device, away) = (board.path(DEVICE), board.path("away"));
        fs::rename(&device, &away).unwrap();
        board.start(&["lcd0", "icons=bell time"]);
        wait_until(|| board.read("log").contains("waiting for"));
        assert!(!device.exists());

        fs::rename(&away, &device).unwrap();
        assert_eq!(board.expect("'21:05'")["leds/bell"], "1");

        board.stop();
        let last = board.find(|update| update["line0/timeout_ms"] == "0");
        assert_eq!([&content(&last), &last["leds/bell"]], ["nan", "0"]);
        assert_eq!(board.read("log").lines().count(), 1);
    });
}

#[test]
fn a_line_has_settings_of_its_own_even_from_windows() {
    in_each_shell(|board| {
        let settings = "\u{feff}PAGES='\r\n# time\r\n\r\n\t command echo A b \r\n'\r\n";
        board.write("etc/default/lcd-show@lcd0:1", settings);
        board.set_pattern("line1", "888888");
        board.start(&["lcd0:1"]);

        let update = board.find(|update| update.contains_key("line1/message"));
        assert_eq!(update["line1/message"], "A b");
        assert!(!update.keys().any(|name| name.starts_with("line0/")));
    });
}

#[test]
fn the_examples_in_the_shipped_settings_are_accepted() {
    let shipped = fs::read_to_string(format!("{TOP}/scripts/install/debian/lcd-show.default"));
    let shipped = shipped.unwrap();
    let (mut settings, mut pages) = (String::new(), String::new());
    for line in shipped.lines().filter_map(|line| line.strip_prefix('#')) {
        match line.strip_prefix("   ") {
            Some(page) if !page.starts_with("sudo") => pages += &format!("{page}\n"),
            _ if !line.starts_with(' ') => settings += &format!("{line}\n"),
            _ => {}
        }
    }
    assert_eq!(pages.lines().count(), 6);
    let settings = settings.replace("PAGES='\n", &format!("PAGES='\n{pages}"));

    in_each_shell(|board| {
        board.write("etc/default/lcd-show@lcd0", &settings);
        board.start(&["lcd0"]);
        board.expect("'09:05'");
    });
}

#[test]
fn a_mistake_is_named_before_anything_is_written() {
    let table = [
        ("", "clock", "page 'clock': 'clock' is no source"),
        (
            "",
            "icon=bell time",
            "'icon=bell' is no source and no setting",
        ),
        ("", "icons=bell", "page 'icons=bell': '' is no source"),
        ("", "hwmon temp1", "hwmon lacks what to read"),
        ("", "file", "file lacks what to read"),
        ("", "seconds=0 time", "seconds is '0', not a whole number"),
        ("", "limit=1.5 ip", "limit is '1.5', not a whole number"),
        ("", "# time", "there are no pages"),
        ("PAGE_SECONDS=5s", "time", "PAGE_SECONDS is '5s'"),
        ("PAGES='time", "time", "lcd-show@lcd0 is not valid shell"),
    ];
    in_each_shell(|board| {
        for (settings, page, message) in table {
            board.write("etc/default/lcd-show@lcd0", settings);
            board.start(&["lcd0", page]);
            assert_eq!(board.wait(), Some(2), "{page}");
            assert!(board.read("log").contains(message), "{}", board.read("log"));
        }
        board.write("etc/default/lcd-show@lcd0", "");
        board.start(&["lcd0", "date"]);
        assert_eq!(content(&board.find(|_| true)), "'07.03'");
    });
}
