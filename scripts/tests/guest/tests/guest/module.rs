// SPDX-License-Identifier: GPL-2.0

//! Loading and unloading, and the KUnit suites.

use std::fs;

use guest_tests::{files, Guest, Lcd, Wiring, DRIVER};
use lcd_sim::{Mode, Part};

use crate::common::source;

const RELOAD: &str = "rmmod pcf85176 && insmod /lib/modules/pcf85176.ko";

/// The names of the KUnit suites and of their cases, as the source has them.
fn kunit_names() -> (Vec<String>, Vec<String>) {
    let files = ["tests.rs", "tests/command_sets.rs", "tests/device.rs"];
    let source = files.map(|file| source(&format!("drivers/auxdisplay/pcf85176/{file}")));
    let source = source.concat();
    let names_after = |marker: &str| {
        let name = |rest: &str| rest.split(['(', ')']).next().unwrap().to_owned();
        Vec::from_iter(source.split(marker).skip(1).map(name))
    };
    (
        names_after("#[kunit_tests("),
        names_after("#[test]\n    fn "),
    )
}

#[test]
fn every_kunit_case_passes() {
    let guest = Guest::uniprocessor();
    guest.defer(RELOAD);
    guest.sh("rmmod pcf85176 && insmod /lib/modules/pcf85176-kunit.ko");

    let ktap = guest.sh("cat /sys/kernel/debug/kunit/pcf85176*/results");
    assert!(!ktap.contains("not ok"), "{ktap}");
    // A skipped case has a remark after its name, and so does not match.
    let results = ktap.lines().filter_map(|l| l.trim().strip_prefix("ok "));
    let mut passed = Vec::from_iter(results.map(|result| result.split_once(' ').unwrap().1));
    let (suites, cases) = kunit_names();
    assert!(!suites.is_empty() && !cases.is_empty());
    let mut expected = [suites, cases].concat();
    passed.sort();
    expected.sort();
    assert_eq!(passed, expected, "{ktap}");
}

#[test]
fn the_production_module_has_no_kunit_suite() {
    let module = fs::read(files::driver()).unwrap();
    let module = String::from_utf8_lossy(&module);
    for suite in kunit_names().0 {
        assert!(!module.contains(&suite), "{suite}");
    }
    let suites = Guest::uniprocessor().sh("ls /sys/kernel/debug/kunit");
    assert!(!suites.contains("pcf85176"), "{suites}");
}

#[test]
fn unbind_and_rmmod_leave_nothing_behind() {
    let guest = Guest::uniprocessor();
    let lcds = Vec::from_iter(Part::MAIN.into_iter().zip(0x38..).map(|(part, address)| {
        let wiring = Wiring::example(Mode::Mux4, 8).icon(part.name(), (20, 0));
        let lcd = Lcd::new(part).address(address).label(part.name());
        lcd.wiring(wiring)
    }));
    let displays = guest.attach_all(&lcds);
    let to_all = |file| format!("for d in 38 39 3a; do echo 0-00$d >{DRIVER}/{file}; done");

    for (remove, restore) in [
        (to_all("unbind"), to_all("bind")),
        (
            "rmmod pcf85176".into(),
            "insmod /lib/modules/pcf85176.ko".into(),
        ),
    ] {
        for display in &displays {
            display.set("message", "12345678");
            display.set("blink", "fast");
            guest.sh(&format!(
                "echo timer >/sys/class/leds/{}/trigger",
                display.name
            ));
        }

        guest.sh(&remove);
        let traffic = displays[0].traffic(|| drop(guest.sh("sleep 0.6")));
        assert!(traffic.is_empty(), "{traffic:?}");
        let left = "for f in /sys/class/auxdisplay/* /sys/class/leds/* /sys/kernel/debug/i2c/*/*
            do [ ! -e $f ] || echo $f; done";
        assert_eq!(guest.sh(left), "");
        displays.iter().for_each(|display| display.assert_shows(""));
        let is_loaded = remove.contains("unbind");
        assert_eq!(guest.exists("/sys/class/auxdisplay"), is_loaded);

        guest.sh(&restore);
        for display in &displays {
            display.assert_shows("");
            assert_eq!([display.get("message"), display.get("blink")], ["", "off"]);
            display.set("message", "4.2");
            display.assert_shows("4.2");
        }
    }
}
