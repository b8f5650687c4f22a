// SPDX-License-Identifier: GPL-2.0

//! What each page sends to the device.

use std::fs;

use crate::board::{content, in_each_shell, wait_until, Update};

#[test]
fn the_time_and_the_date_fit_the_glass() {
    // No time is that of the row before, so an old update cannot pass for a new one.
    let table = [
        ("8.8.:8.8", "21:05", "07.03"),
        ("88:88:88", "21:05:09", " 07-03"),
        ("8888", "2105", "0703"),
        ("-18:8.8", "09:05", "07-03"),
        ("8.8.8.8.8.8.", "  21.05", "07.03.26"),
        ("?8:88", "09:05", "07-03"),
        ("888:888", " 21:05", " 07-03"),
        ("1.8.8.8", "09.05", "07-03"),
        ("*.*.*.*.*.*.*.*.", "    21.05", "07.03.2026"),
        ("8888888888", "     21-05", "2026-03-07"),
        ("88", "21-05", "07-03"),
    ];
    in_each_shell(|board| {
        board.start(&["lcd0", "seconds=1 time", "seconds=1 date"]);
        for (pattern, time, date) in table {
            board.set_pattern("", pattern);
            board.expect(&format!("'{time}'"));
            let next = board.find(|update| content(update) != format!("'{time}'"));
            assert_eq!(content(&next), format!("'{date}'"), "{pattern}");
        }
        board.stop();

        board.set_pattern("", "888:888");
        board.start(&["lcd0", "time %M:%S"]);
        board.expect("' 05:09'");
    });
}

#[test]
fn sensors_are_scaled_and_light_their_icons() {
    in_each_shell(|board| {
        for (path, value) in [
            ("thermal/thermal_zone0/temp", "45123"),
            ("thermal/thermal_zone1/type", "gpu"),
            ("thermal/thermal_zone1/temp", "-5500"),
            ("hwmon/hwmon3/name", "ina219"),
            ("hwmon/hwmon3/in1_input", "3300"),
            ("hwmon/hwmon3/power1_input", "1500000"),
            ("hwmon/hwmon3/temp1_input", "20000"),
            ("hwmon/hwmon3/fan1_input", "1200"),
        ] {
            board.write(&format!("sys/class/{path}"), format!("{value}\n"));
        }
        board.start(&[
            "lcd0",
            "thermal",
            "icons=degc,battery=3,typo thermal gpu",
            "format=%.2fU hwmon ina219/in1",
            "hwmon hwmon3/power1_input",
            "hwmon ina219/temp1",
            "hwmon ina219/fan1",
        ]);

        // No page names the bell, so it is left alone.
        let icons = |mut update: Update| {
            update.retain(|name, _| name.starts_with("leds/"));
            Vec::from_iter(update.iter().map(|(name, level)| format!("{name}={level}")))
        };
        let lit = board.expect("-5500e-3 %.1f");
        assert_eq!(lit["line0/timeout_ms"], "5000");
        assert_eq!(icons(lit), ["leds/battery=3", "leds/degc=1"]);
        let dark = board.expect("3300e-3 %.2fU");
        assert_eq!(icons(dark), ["leds/battery=0", "leds/degc=0"]);

        for page in ["1500000e-6", "20000e-3 %.1f°", "1200", "45123e-3 %.1f°"] {
            board.expect(page);
        }
        for (pattern, page) in [("8.8.8", "45123e-3 %.1f"), ("888.88", "45123e-3 %.1f°C")] {
            board.set_pattern("", pattern);
            board.expect(page);
        }
        assert_eq!(board.read("log"), "lcd-show: lcd0 has no icon 'typo'\n");
    });
}

#[test]
fn an_address_stays_until_it_has_scrolled() {
    in_each_shell(|board| {
        // BusyBox would run its own. The test in the guest has that.
        if board.is_busybox {
            return;
        }
        let script = "#!/bin/sh
            echo '1: lo    inet 127.0.0.1/8 scope host lo'
            echo '2: eth0    inet 192.0.2.23/24 brd 192.0.2.255 scope global dynamic eth0'
            echo '3: docker0    inet 198.51.100.1/24 scope global docker0'";
        board.write("bin/ip", script);
        board.start(&["lcd0", "ip", "seconds=1 time"]);

        board.expect("'192.0.2.23'");
        board.expect("'21:05'");
        // Six steps of half a second, and three of rest at each end.
        let pages = [(); 7].map(|()| content(&board.find(|_| true)));
        assert_eq!(pages[..6], ["'192.0.2.23'"; 6]);
        board.expect("'21:05'");

        board.set_pattern("", "8888");
        board.expect("'192-0-2-23'");
    });
}

#[test]
fn what_a_source_prints_stays_text() {
    let long = format!("x{}", "ü".repeat(300));
    let table = [
        (r#"a" enable=0 x=""#, r#"'a" enable=0 x="'"#),
        (r#"\" leds/bell=1 \"#, r#"'\" leds/bell=1 \'"#),
        ("$(touch run) `touch run`;*", "'$(touch run) `touch run`;*'"),
        ("one\nenable=0\n", "'one'"),
        ("a\renable=0\x1b\0b\\n%s", r"'a enable=0  b\n%s'"),
        ("tick", "'tick'"),
        ("\u{feff}-21.5\r\n", "-21.5"),
        ("1e-05", "1e-05"),
        ("1.2.3", "'1.2.3'"),
        ("5 enable=0", "'5 enable=0'"),
        ("Tür", "'Tür'"),
        (&long, "'x'"),
    ];
    in_each_shell(|board| {
        let mut arguments = vec!["lcd0".into(), "format=%d command cat '0'".into()];
        for (index, (text, _)) in table.iter().enumerate() {
            board.write(&index.to_string(), text);
            arguments.push(format!("seconds=1 limit=60 file {index}"));
        }
        board.start(&Vec::from_iter(arguments.iter().map(String::as_str)));

        let as_number = r#"a" enable=0 x=" %d"#;
        for shown in table.iter().map(|row| row.1).chain([as_number]) {
            let update = board.expect(shown);
            let is_ours = |name: &String| name.starts_with("line0/");
            assert!(update.keys().all(is_ours), "{update:?}");
        }
        assert!(!board.path("run").exists());
    });
}

#[test]
fn a_source_that_fails_or_hangs_shows_dashes_and_holds_up_nothing() {
    in_each_shell(|board| {
        board.write("reading", "7");
        board.make_pipe("pipe");
        board.start(&[
            "lcd0",
            // It hangs until the test lets it go.
            "icons=bell limit=100 every=100 file pipe",
            "icons=degc command echo 5; echo broken >&2; exit 1",
            "icons=battery every=1 file reading",
            "limit=1 every=60 command sh -c 'echo $$ >child; exec sleep 100' | cat",
            "thermal",
            "time",
        ]);

        let shown_with = |icon: &str| content(&board.find(|u| u[&format!("leds/{icon}")] == "1"));
        board.expect("7");
        wait_until(|| board.read("log").contains("exit 1' has no reading"));
        for _ in 0..2 {
            board.expect("'21:05'");
            assert_eq!([shown_with("bell"), shown_with("degc")], ["nan", "nan"]);
        }
        fs::write(board.path("pipe"), "1").unwrap();
        board.expect("1");

        fs::remove_file(board.path("reading")).unwrap();
        wait_until(|| shown_with("battery") == "nan");
        board.write("reading", "8");
        board.expect("8");

        // What a source has started is ended with it.
        wait_until(|| board.read("log").contains("| cat' has no reading"));
        wait_until(|| {
            let stat = fs::read_to_string(format!("/proc/{}/stat", board.read("child").trim()));
            !stat.is_ok_and(|stat| !stat.contains(") Z "))
        });
        let log = board.read("log");
        assert_eq!(log.matches("broken\n").count(), 1, "{log}");
        assert!(log.contains("there is no thermal_zone0 in"), "{log}");
    });
}
