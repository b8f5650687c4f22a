// SPDX-License-Identifier: GPL-2.0

//! The program, run with no terminal. Each test boots a guest from `make images`.

use std::{
    fs,
    io::{BufRead, BufReader},
    path::Path,
    process::{Command, Stdio},
    thread,
    time::{Duration, Instant},
};

const TOP: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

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
