// SPDX-License-Identifier: GPL-2.0

//! `lcd-wire`, against plain files that stand in for a display's folder in sysfs.

mod common;

use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, Stdio};
use tempfile::TempDir;

const SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../lcd-wire");
const UNFINISHED: i32 = 3;

/// A display of three columns that is busy with something else.
const FILES: [(&str, &str); 9] = [
    ("ram", "\x03\0\x02"),
    ("mode", "1:2\n"),
    ("enable", "0\n"),
    ("blink", "slow\n"),
    ("write_bank", "1\n"),
    ("message", "-n 100%\\n\n"),
    ("scroll_step_ms", "250\n"),
    ("line1/message", "  two\n"),
    ("line1/scroll_step_ms", "500\n"),
];

struct Bench(TempDir);

impl Bench {
    fn new() -> Self {
        let bench = Self(tempfile::tempdir().unwrap());
        fs::create_dir_all(bench.attribute("line1")).unwrap();
        for (name, value) in FILES {
            fs::write(bench.attribute(name), value).unwrap();
        }
        bench
    }

    fn attribute(&self, name: &str) -> PathBuf {
        self.0.path().join("my lcd").join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.attribute(name)).unwrap()
    }

    fn table(&self) -> String {
        fs::read_to_string(self.0.path().join("t.csv")).unwrap()
    }

    fn start(&self, arguments: &str) -> Run<'_> {
        // Under nohup or in the background, some signals are ignored, and a shell cannot trap those.
        let mut child = Command::new("env")
            .args(["--default-signal", "sh", SCRIPT, "-d", "./my lcd"])
            .args(arguments.split_whitespace())
            .current_dir(self.0.path())
            .env("TMPDIR", self.0.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        Run {
            bench: self,
            output: BufReader::new(child.stdout.take().unwrap()),
            child,
        }
    }
}

struct Run<'a> {
    bench: &'a Bench,
    child: Child,
    output: BufReader<ChildStdout>,
}

impl Run<'_> {
    /// Waits for a question, and gives all that was said up to its end.
    fn question(&mut self) -> String {
        let mut said = String::new();
        while !said.ends_with("? \n") {
            assert_ne!(self.output.read_line(&mut said).unwrap(), 0, "{said}");
        }
        said
    }

    fn answer(&mut self, answer: &str) {
        writeln!(self.child.stdin.as_ref().unwrap(), "{answer}").unwrap();
    }

    /// Each pair is words that must be said, and the answer to the question after them.
    fn talk(&mut self, dialogue: &[(&str, &str)]) {
        for (words, answer) in dialogue {
            let said = self.question();
            assert!(said.contains(words), "expected {words}: {said}");
            self.answer(answer);
        }
    }

    /// Ends the input. The display must be as it was, with no file left but the table.
    fn end(self, status: i32) -> String {
        let output = self.child.wait_with_output().unwrap();
        let errors = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(status), "{errors}");
        for (name, value) in FILES {
            assert_eq!(self.bench.read(name), value, "{name}");
        }
        for entry in fs::read_dir(self.bench.0.path()).unwrap() {
            let name = entry.unwrap().file_name();
            assert!(name == "my lcd" || name == "t.csv", "{name:?}");
        }
        errors
    }
}

#[test]
fn answers_read_off_the_ram_give_the_glass() {
    let wiring = BTreeMap::from([
        ("\x01\0\0", "2a"),
        ("\x08\0\0", "1B+1C"),
        ("\x02\0\0", "minus"),
        ("\0\0\x01", "2-"),
        ("\0\x02\0", "1DP"),
        ("\0\x04\0", "2A*"),
        ("\0\0\x08", "$(x) \\n&°"),
    ]);
    let bench = Bench::new();
    let mut run = bench.start("-m 1:4 t.csv");
    for _ in 0..12 {
        run.question();
        let settings = [
            "mode",
            "enable",
            "blink",
            "write_bank",
            "line1/scroll_step_ms",
        ];
        let settings = settings.map(|name| bench.read(name)).concat();
        assert_eq!(settings, "4\n1\noff\nshown\n0\n");
        run.answer(wiring.get(&*bench.read("ram")).unwrap_or(&""));
    }
    run.talk(&[("all answered", "")]);
    run.end(0);

    assert_eq!(
        common::glass(bench.table(), ""),
        "b=0.3 c=0.3 dp=1.1 minus=0.1 | a=0.0 a=1.2 minus=2.0 / lcd::minus=0.1 / lcd::2MINUS=2.0 / lcd::$(x)_\\n&°=2.3"
    );
}

#[test]
fn undo_skip_and_slips() {
    let bench = Bench::new();
    let mut run = bench.start("t.csv");
    run.talk(&[
        ("S0 BP0 (1/6)", "/undo"),
        ("nothing to undo", "1A"),
        ("S0 BP1 (2/6)", "1a"),
        ("1a was S0 BP0 already", "1B,1C"),
        ("no comma", "/what"),
        ("no such command", "1G"),
        ("S1 BP0", "/undo"),
        ("S0 BP1", "1B\r"),
        ("S1 BP0", "/done"),
        ("all answered", "/undo"),
        ("S1 BP0", "/skip"),
        ("S2 BP0", "BAT"),
        ("S2 BP1", "-"),
    ]);
    run.end(0);
    assert_eq!(
        bench.table(),
        "Output,BP0,BP1\nS0,1A,1B\nS1,-,-\nS2,BAT,-\n"
    );
}

#[test]
fn it_resumes_after_any_interruption() {
    let bench = Bench::new();
    let mut run = bench.start("-m 3 t.csv");
    run.talk(&[("S0 BP0", "1A"), ("S0 BP1", "/quit")]);
    run.end(UNFINISHED);
    let error = common::convert(bench.table(), "").unwrap_err();
    assert!(error.contains("row 2, column C: \"?\" is not answered"));

    let mut run = bench.start("t.csv");
    run.talk(&[("S0 BP1 (2/9)", "/undo"), ("S0 BP0", "1B")]);
    run.end(UNFINISHED);

    for (signal, number, question) in [
        ("HUP", 1, "S0 BP1"),
        ("TERM", 15, "S0 BP2"),
        ("INT", 2, "S1 BP0"),
    ] {
        let mut run = bench.start("t.csv");
        run.talk(&[(question, signal)]);
        run.question();
        let kill = format!("kill -{signal} {}", run.child.id());
        assert!(Command::new("sh")
            .args(["-c", &kill])
            .status()
            .unwrap()
            .success());
        run.end(128 + number);
    }
    assert_eq!(
        bench.table(),
        "Output,BP0,BP1,BP2\nS0,1B,HUP,TERM\nS1,INT,?,?\nS2,?,?,?\n"
    );
}

#[test]
fn all_segments() {
    let bench = Bench::new();
    for (arguments, ram) in [("-a", "\x03"), ("-a -m static", "\x01"), ("-am4", "\x0f")] {
        let mut run = bench.start(arguments);
        run.question();
        assert_eq!(bench.read("ram"), ram.repeat(3));
        run.end(0);
    }

    let mut run = bench.start("t.csv");
    run.talk(&[("S0 BP0", "/all")]);
    run.question();
    assert_eq!(bench.read("ram"), "\x03\x03\x03");
    run.answer("");
    assert!(run.question().contains("S0 BP0"));
    assert_eq!(bench.read("ram"), "\x01\0\0");
    run.end(UNFINISHED);
}

#[test]
fn mistakes_change_nothing() {
    let bench = Bench::new();
    for (arguments, status, cause) in [
        ("", 2, "usage"),
        ("-a t.csv", 2, "usage"),
        ("-m 1:5 t.csv", 2, "'1:5' is no mode"),
        ("-d ./absent t.csv", 1, "./absent is no display"),
        ("absent/t.csv", 1, "cannot write absent/t.csv"),
        (".", 1, "is not a file"),
    ] {
        let errors = bench.start(arguments).end(status);
        assert!(errors.contains(cause), "{errors}");
    }

    let static_table = "Output,BP0\nS0,1A\nS1,?\nS2,?\n";
    for (arguments, file) in [
        ("t.csv", "My notes\n"),
        ("t.csv", "Output,BP0\nS0,1A\n"),
        ("-m 4 t.csv", static_table),
    ] {
        fs::write(bench.0.path().join("t.csv"), file).unwrap();
        let errors = bench.start(arguments).end(1);
        assert!(errors.contains("is not lcd-wire's table"), "{errors}");
        assert_eq!(bench.table(), file);
    }
}
