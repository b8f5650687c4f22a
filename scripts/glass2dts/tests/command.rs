// SPDX-License-Identifier: GPL-2.0

//! The program, run as a user runs it.

use std::path::{Path, PathBuf};
use std::{fs, process::Command};

const METER: &str = "meter-4-6.csv --line 1-4 --line 5-10";

fn here(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Runs in tables/. Gives standard output, or else standard error.
fn run(words: &str, paths: &[(&str, &Path)]) -> Result<String, String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_glass2dts"));
    command.current_dir(here("tables"));
    command.args(words.split_whitespace());
    for (flag, path) in paths {
        command.arg(flag).arg(path);
    }
    let output = command.output().unwrap();
    match output.status.success() {
        true => Ok(String::from_utf8(output.stdout).unwrap()),
        false => Err(String::from_utf8(output.stderr).unwrap()),
    }
}

#[test]
fn each_table_gives_its_shipped_panel() {
    let folder = tempfile::tempdir().unwrap();
    let readme = fs::read_to_string(here("tables/README")).unwrap();
    let commands = Vec::from_iter(readme.rsplit("\n\n").next().unwrap().lines());
    assert_eq!(commands.len(), 5);

    for command in commands {
        let name = command.split('.').next().unwrap();
        let shipped = lcd_glass::load(here(&format!("../../dts/{name}.dtsi"))).unwrap();
        for file in ["out.dtso", "out.dtsi"] {
            let path = folder.path().join(file);
            run(command, &[("-o", &path)]).unwrap();
            let made = &lcd_glass::load(&path).unwrap()[0];

            assert_eq!(made.described, shipped[0].described, "{name}");
            assert_eq!(made.backplanes, shipped[0].backplanes, "{name}");
            assert_eq!(made.subaddresses, shipped[0].subaddresses, "{name}");
        }
    }
}

#[test]
fn a_board_gets_the_bus_and_pins_of_its_shipped_overlay() {
    for board in ["rpi-4", "rpi-5", "beaglebone-black"] {
        let shipped = fs::read_to_string(here(&format!("../../dts/{board}.dtso"))).unwrap();
        let made = run(&format!("{METER} --board {board}"), &[]).unwrap();
        let opening = |text: &str| {
            let lines = text.lines().skip(1).take_while(|l| !l.contains("lcd@38"));
            Vec::from_iter(lines.map(String::from))
        };
        assert_eq!(opening(&made), opening(&shipped));
        assert_eq!(lcd_glass::parse(&made).unwrap()[0].glass(4).icons.len(), 19);
    }
}

#[test]
fn the_picture_shows_names_as_text() {
    let folder = tempfile::tempdir().unwrap();
    let (table, svg) = (folder.path().join("t.csv"), folder.path().join("p.svg"));
    fs::write(&table, "Output,COM\nS0,<i>&\n").unwrap();
    run("", &[("-p", &svg), ("--", &table)]).unwrap();
    assert!(fs::read_to_string(svg)
        .unwrap()
        .contains(">&lt;i&gt;&amp;<"));
}

#[test]
fn an_error_changes_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept");
    let kept = "Output,COM\nS0,1A\n";
    fs::write(&path, kept).unwrap();

    for (words, flag, cause) in [
        (
            "meter-4-6.csv --line 1",
            None,
            "meter-4-6.csv: row 4, column",
        ),
        ("meter-4-6.csv -p a.gif", None, "ends in .svg or .png"),
        ("absent.csv", None, "absent.csv: No such file"),
        ("/dev/zero", None, "larger than the limit of 1 MiB"),
        ("", Some("--"), "is the table itself"),
        ("meter-4-6.csv", Some("-p"), "name the same file"),
    ] {
        let flags = ["-o"].into_iter().chain(flag);
        let error = run(words, &Vec::from_iter(flags.map(|f| (f, &*path)))).unwrap_err();
        assert!(error.contains(cause), "{error}");
        assert_eq!(fs::read_to_string(&path).unwrap(), kept);
    }
}
