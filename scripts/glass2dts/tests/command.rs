// SPDX-License-Identifier: GPL-2.0

//! The program, run as a user runs it.

use lcd_glass::{pipe_through, Display, Glass, Segment};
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

/// A glass without its minus signs and bar graphs, whose elements are plain LEDs too.
fn plain(display: &Display) -> Glass {
    let mut glass = display.described.clone().unwrap();
    for digit in glass.lines.iter_mut().flat_map(|line| &mut line.digits) {
        digit
            .segments
            .retain(|&(segment, _)| segment != Segment::Minus);
    }
    glass.bar_graphs.clear();
    glass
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

            assert_eq!(plain(made), plain(&shipped[0]), "{name}");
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
fn the_overlay_for_raspberry_pi_os_has_the_bus_and_parameters_of_the_shipped_ones() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.dtso");
    run(&format!("{METER} --board raspberrypi-os"), &[("-o", &path)]).unwrap();
    let shipped = here("../../dts/raspberrypi/pcf85176-meter-4-6.dtso");
    let [made, shipped] = [path, shipped].map(|path| {
        let cpp = ["-nostdinc", "-undef", "-P", "-x", "assembler-with-cpp"];
        let source = Command::new("cpp").args(cpp).arg(&path).output().unwrap();
        let dtb = pipe_through(Command::new("dtc").args(["-q", "-@"]), &source.stdout).unwrap();
        let dts = pipe_through(Command::new("dtc").args(["-q", "-s", "-I", "dtb"]), &dtb).unwrap();
        // All but the display's children, which are indented further.
        let dts = String::from_utf8(dts).unwrap();
        let frame = dts
            .lines()
            .filter(|line| !line.is_empty() && !line.starts_with("\t\t\t\t\t"));
        let frame = Vec::from_iter(frame.map(String::from));
        (frame, plain(&lcd_glass::load(path).unwrap()[0]))
    });
    assert!(made.0.iter().any(|line| line.contains("part = ")));
    assert_eq!(made, shipped);
}

#[test]
fn the_file_that_includes_a_panel_may_rename_its_leds() {
    let folder = tempfile::tempdir().unwrap();
    let (panel, overlay) = (folder.path().join("p.dtsi"), folder.path().join("o.dtso"));
    run(METER, &[("-o", &panel)]).unwrap();
    let node = r#"compatible = "nxp,pcf85176"; reg = <0x38>; nxp,led-prefix = "rear";"#;
    let source =
        format!("/dts-v1/; /plugin/; &i2c1 {{ lcd@38 {{ {node}\n#include \"p.dtsi\"\n}}; }};");
    fs::write(&overlay, source).unwrap();
    assert_eq!(
        plain(&lcd_glass::load(overlay).unwrap()[0]).icons[0].name,
        "rear::repair"
    );
}

/// Each `.dtso` there is what that version wrote.
#[test]
fn the_tables_and_options_of_version_1_give_the_same_display() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.dtso");
    let readme = fs::read_to_string(here("tests/version-1/README")).unwrap();
    let commands = Vec::from_iter(readme.rsplit("\n\n").next().unwrap().lines());
    assert_eq!(commands.len(), 8);

    for command in commands {
        let (old, arguments) = command.split_once(": ").unwrap();
        run(&format!("../tests/version-1/{arguments}"), &[("-o", &path)]).unwrap();
        let old = here("tests/version-1").join(old);
        let [new, old] = [&path, &old].map(|path| lcd_glass::load(path).unwrap().remove(0));
        assert_eq!(plain(&new), old.described.unwrap(), "{command}");
        assert_eq!(new.node.properties, old.node.properties, "{command}");
    }
}

#[test]
fn the_examples_of_the_manual_print_what_it_says() {
    let folder = tempfile::tempdir().unwrap();
    let manual = here("../../Documentation/auxdisplay/pcf85176/bring-up.rst");
    let manual = fs::read_to_string(manual).unwrap().replace("\\\n", "");
    let mut examples = 0;
    for block in manual
        .split("\n\n")
        .filter(|block| block.starts_with("    "))
    {
        let Some(example) = block.strip_prefix("    $ glass2dts ") else {
            if block.starts_with("    PIN") {
                fs::write(folder.path().join("meter.txt"), block).unwrap();
            }
            continue;
        };
        let (arguments, printed) = example.split_once('\n').unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_glass2dts"));
        command
            .current_dir(&folder)
            .args(arguments.split_whitespace());
        let report = String::from_utf8(command.output().unwrap().stderr).unwrap();
        assert!(
            report.split_whitespace().eq(printed.split_whitespace()),
            "{report}"
        );
        examples += 1;
    }
    assert_eq!(examples, 2);

    let glass = lcd_glass::load(folder.path().join("lcd.dtso")).unwrap()[0].glass(4);
    assert_eq!(glass.lines[0].pattern(), "-1.8.8.8");
    let half = Vec::from_iter(
        glass.lines[0].digits[0]
            .segments
            .iter()
            .map(|(s, e)| format!("{} {e}", s.name())),
    );
    assert_eq!(half, ["b <0 2>", "c <0 2>", "dp <1 3>", "minus <0 1>"]);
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

#[test]
fn a_refusal_writes_the_grid_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let (grid, overlay) = (folder.path().join("g.csv"), folder.path().join("o.dtso"));
    let error = run("de133.csv", &[("--grid", &grid), ("-o", &overlay)]).unwrap_err();
    assert!(error.contains("add --wire 1-24=S0-S23\n"), "{error}");
    assert!(!overlay.exists());

    let options = "--digits-from right --wire 1-24=S0-S23";
    let from_table = run(&format!("de133.csv {options}"), &[]).unwrap();
    assert_eq!(run(options, &[("--", &grid)]), Ok(from_table));
    let error = run("", &[("--grid", &grid), ("--", &grid)]).unwrap_err();
    assert!(error.contains("is the table itself"), "{error}");
}
