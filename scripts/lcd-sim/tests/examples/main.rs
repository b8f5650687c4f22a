// SPDX-License-Identifier: GPL-2.0

//! The manual's programs and `lcd-show`, on the driver. They need `make stock-images`.

#[path = "../demo/mod.rs"]
mod demo;

use std::{fs, process::Command};

use demo::TOP;

fn read(path: &str) -> String {
    fs::read_to_string(format!("{TOP}/{path}")).unwrap()
}

/// Text without its indentation, its empty lines and its licence.
fn bare(text: &str) -> String {
    let lines = text.lines().map(str::trim);
    let lines = lines.filter(|line| !line.is_empty() && !line.contains("SPDX"));
    Vec::from_iter(lines).join("\n")
}

/// The code blocks of a page of the manual.
fn blocks(page: &str) -> Vec<String> {
    let text = read(&format!("Documentation/auxdisplay/pcf85176/{page}"));
    Vec::from_iter(text.split(".. code-block::").skip(1).map(|rest| {
        let lines = rest.lines().skip(1);
        let block = lines.take_while(|line| line.is_empty() || line.starts_with(' '));
        bare(&Vec::from_iter(block).join("\n"))
    }))
}

#[test]
fn the_manual_has_the_programs_that_are_tested() {
    let example = |name| bare(&read(&format!("scripts/examples/{name}")));
    let programs = ["meter.py", "menu.c", "two-programs.sh"].map(example);

    assert_eq!(blocks("programs.rst")[1..], programs);
    assert_eq!(blocks("simulator.rst"), [example("test_meter.py")]);
}

#[test]
fn the_manuals_test_of_the_meter_passes() {
    demo::output(demo::command("python3").arg("scripts/examples/test_meter.py"));
}

#[test]
fn the_programs_and_lcd_show_do_what_the_manual_says() {
    let folder = tempfile::tempdir().unwrap();
    let menu = folder.path().join("menu");
    demo::output(
        Command::new("aarch64-linux-gnu-gcc")
            .args(["-Wall", "-Wextra", "-Werror", "-static", "-o"])
            .arg(&menu)
            .arg(format!("{TOP}/scripts/examples/menu.c")),
    );

    let first_example = &blocks("programs.rst")[0];
    let text = demo::output(
        demo::command("scripts/run/demo")
            .args(["--python", "--copy=scripts/examples:."])
            .args(["--copy=scripts/lcd-sim/tests/examples/in-guest.sh"])
            .args(["--copy=scripts/lcd-show:/usr/bin/", "--copy"])
            .arg(menu)
            .arg(format!("--run={first_example}; ./in-guest.sh")),
    );
    assert!(text.contains("all is as the manual says\n"), "{text}");
}
