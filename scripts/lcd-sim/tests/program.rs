// SPDX-License-Identifier: GPL-2.0

//! The program, run with no terminal. Each test boots a guest from `make images` or
//! `make stock-images`.

mod demo;

use std::{
    fs,
    io::{BufRead, BufReader},
    path::Path,
    process::{Command, Stdio},
    thread,
    time::{Duration, Instant},
};

use demo::TOP;
use serde_json::{json, Value};

fn simulator(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lcd-sim"));
    command.arg(format!("--images={TOP}/build"));
    command.current_dir(folder).stdin(Stdio::null());
    command
}

/// The state and the parent of a process.
fn process(id: &str) -> Option<(String, u32)> {
    let stat = fs::read_to_string(format!("/proc/{id}/stat")).ok()?;
    let mut fields = stat.rsplit_once(") ")?.1.split(' ');
    Some((fields.next()?.into(), fields.next()?.parse().ok()?))
}

#[test]
fn the_tour_and_an_application_run_and_the_glass_is_printed() {
    let folder = tempfile::tempdir().unwrap();
    // The message returns when the chip has it, and the icon with it.
    let application = "#!/bin/sh
        echo 1 >/sys/class/leds/lcd::kg/brightness
        echo 7 >/sys/class/auxdisplay/lcd0/message
        cat $LCD/device/name";
    fs::write(folder.path().join("app"), application).unwrap();

    let output = simulator(folder.path())
        .arg(format!("{TOP}/dts/meter-4-6.dtsi"))
        .args(["--tour", "--part=pce85176aug", "--copy=app", "--run=./app"])
        .args(["--save=glass.svg", "--traffic=bus.txt"])
        .output()
        .unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{text}{errors}");

    let number = "
      ▄   ▀▀▀▄   ▀▀▀▄  ▄   ▄
      █      █      █  █   █
      ▄  ▄▀▀▀    ▀▀▀▄   ▀▀▀▄
      █  █          █      █
          ▀▀▀ ▝▘ ▀▀▀
";
    let seven = "
   ▀▀▀▄
      █
      ▄
      █
";
    let (tour, end) = text.split_once("\npce85176aug\n").expect(&text);
    assert!(
        tour.contains(number) && tour.contains("blink fast"),
        "{tour}"
    );
    assert!(end.starts_with(seven) && end.contains("[kg]"), "{end}");
    assert!(!tour.contains("[kg]") && !text.contains('\x1b'), "{text}");

    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    let messages = read("bus.txt").lines().count();
    assert!(read("bus.txt").contains("0x00: (wake-up)"));
    assert!(end.contains(&format!(" in {messages} messages")), "{end}");
    // Three segments, and an icon with its name.
    assert_eq!(read("glass.svg").matches("opacity='1'").count(), 5);
}

const TWO_DISPLAYS: &str = r#"/dts-v1/;
/plugin/;
&i2c1 {
    lcd@38 {
        compatible = "nxp,pcf85176";
        reg = <0x38>;
        label = "front";
        #include "meter-4-6.dtsi"
    };
    lcd@39 {
        compatible = "nxp,pcf85134";
        reg = <0x39>;
        nxp,subaddresses = <0 1>;
    };
};"#;

/// Prints sections, each after a `@`.
const REPORTS_AND_FAULTS: &str = r#"set -e
    dmesg -n 1
    cd /sys/class/auxdisplay
    echo 3 >../leds/lcd::battery/brightness
    echo -1.5 >front/number
    echo 12:34:Ab >front/line1/message
    echo 8.8.8.8.8.8.8.8.8.8.8.8.8.8.8.8.8.8.8.8.8.8.8.8.8.8.8.8.8.8.8.8.8.8.8.8. >lcd0/message
    echo @; glass --text | cat
    echo @; glass >/tmp/drawn; cat /tmp/drawn
    echo @; for n in 1 2 3; do glass --json >/tmp/$n & done; wait; cat /tmp/1 /tmp/2 /tmp/3

    echo @; fault dead
    echo 1234 >front/number || glass --text | head -n 1
    fault none
    echo 5 >front/number; glass --text | head -n 1

    echo @; fault flaky
    for n in $(seq 30); do echo $n >front/number 2>/dev/null && echo good || echo bad; done
    fault none

    echo @; echo 77 >front/number; echo >lcd0/message; fault reset
    echo 77 >front/number; glass --text | head -n 1
    echo 100 | tee front/refresh_ms >lcd0/refresh_ms
    timeout 60 sh -c 'until [ "$(glass --text | tr -d " " | xargs)" = "$0" ]; do :; done' \
        '77 12:34:Ab front:battery1=1battery2=1battery3=1battery=3 lcd0:'

    echo @; fault broken || echo "status $?"
    echo @"#;

#[test]
fn a_test_reads_two_displays_and_breaks_their_bus() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("two.dtso"), TWO_DISPLAYS).unwrap();
    let text = demo::output(
        demo::command(format!("{TOP}/scripts/run/demo"))
            .args(["two.dtso", "--seed=1", "--save=end.json", "--save=end.svg"])
            .args(["--run", REPORTS_AND_FAULTS])
            .current_dir(folder.path()),
    );
    let sections = Vec::from_iter(text.split("@\n"));
    let [_, lines, drawn, reports, dead, flaky, reset, usage, _] = sections[..] else {
        panic!("{text}");
    };

    let eights = format!("{}{}", "8.".repeat(36), " ".repeat(24));
    let icons = "battery1=1 battery2=1 battery3=1 battery=3";
    let expected = format!(" -1.5\n12:34:Ab\nfront: {icons}\n{eights}\nlcd0:\n");
    assert_eq!(lines, expected);
    assert!(
        drawn.contains("battery ███··") && drawn.contains('▀'),
        "{drawn}"
    );

    // They were asked for at the same time, and each takes several reads.
    assert_eq!(reports.lines().count(), 3);
    for report in reports.lines() {
        let displays = &serde_json::from_str::<Value>(report).unwrap()["displays"];
        let icons = &displays[0]["icons"];
        assert_eq!(displays[0]["lines"], json!([" -1.5", "12:34:Ab"]));
        assert_eq!([&icons["battery"], &icons["degc"]], [3, 0]);
        let lit = Vec::from_iter((0..72 * 4).map(|n| [n / 4, n % 4]));
        let second = json!({"name": "lcd0", "lines": [eights], "icons": {}, "elements": lit});
        assert_eq!(displays[1], second);
    }

    assert!(
        dead.ends_with("Input/output error\n -1.5\n   5\n"),
        "{dead}"
    );
    assert!(flaky.contains("good") && flaky.contains("bad"), "{flaky}");
    // The driver believes that the 77 is there.
    assert_eq!(reset, "    \n");
    assert!(usage.starts_with("usage: ") && usage.ends_with("status 2\n"));

    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    let saved = serde_json::from_str::<Value>(&read("end.json")).unwrap();
    assert_eq!(saved["displays"][0]["name"], "front");
    assert_eq!(saved["displays"][0]["lines"][0], "  77");
    assert!(read("end.svg").contains(">front<") && read("end.svg").contains(">lcd0<"));
}

#[test]
fn a_refused_description_gets_the_drivers_message() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("lcd.dtsi"), "reg = <0x70>;").unwrap();

    let output = simulator(folder.path()).arg("lcd.dtsi").output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(1));
    assert!(errors.contains("pcf85176 0-0070: "), "{errors}");
    assert!(errors.contains("0x38"), "{errors}");
}

#[test]
fn even_sigkill_leaves_no_process() {
    let folder = tempfile::tempdir().unwrap();
    let mut simulator = simulator(folder.path())
        .arg("--run=echo up; sleep 1000")
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(simulator.stdout.take().unwrap()).lines();
    let first = lines.next();

    let ids = fs::read_dir("/proc").unwrap().flatten();
    let children = Vec::from_iter(
        ids.map(|entry| entry.file_name().to_string_lossy().into_owned())
            .filter(|id| process(id).is_some_and(|(_, parent)| parent == simulator.id())),
    );
    simulator.kill().unwrap();
    simulator.wait().unwrap();
    assert_eq!(first.unwrap().unwrap(), "up");
    assert_eq!(children.len(), 1, "QEMU is the only child");

    let deadline = Instant::now() + Duration::from_secs(60);
    while process(&children[0]).is_some_and(|(state, _)| state != "Z") {
        assert!(Instant::now() < deadline, "QEMU is still running");
        thread::sleep(Duration::from_millis(10));
    }
}
