// SPDX-License-Identifier: GPL-2.0

//! The character device: a line of text is one update, all or none.

use guest_tests::{quote, Display, Errno, Guest, Lcd, Wiring};
use lcd_sim::{Bias, Blink, Mode, Part};

use crate::common::lines_of_four;

const BARS: [(usize, u8); 3] = [(30, 0), (30, 1), (30, 2)];
const DEGC: &str = "lcd::degc";
const KPA: &str = "lcd:black:kpa";

/// Two lines of four digits, three icons and a bar graph.
fn meter(guest: &Guest) -> Display<'_> {
    let wiring = lines_of_four(&["a b c d e f g dp"; 2])
        .icon(DEGC, (20, 0))
        .icon(KPA, (39, 3))
        .icon("bell", (25, 1))
        .bar_graph("lcd::battery", &BARS);
    guest.attach(&Lcd::new(Part::Pcf85176).wiring(wiring))
}

#[track_caller]
fn assert_shows(display: &Display, texts: [&str; 2], icons: &[&str]) {
    display.assert_lit(display.wiring().elements(&texts, icons));
}

fn brightnesses(guest: &Guest) -> [String; 4] {
    let read = |led| guest.read(&format!("/sys/class/leds/{led}/brightness"));
    [DEGC, KPA, "bell", "lcd::battery"].map(read)
}

/// Writes to a descriptor that the shell has open.
fn send(guest: &Guest, descriptor: u8, text: &str) -> Result<(), Errno> {
    let command = format!("echo -n {} >&{descriptor}", quote(text));
    guest.run(&command).result().map(drop)
}

#[test]
fn it_is_the_class_devices_own_node_and_is_not_read() {
    let guest = Guest::uniprocessor();
    let plain = Lcd::new(Part::Pcf85176);
    let displays = guest.attach_all(&[plain.clone(), plain.address(0x39).label("front")]);

    for (display, name) in displays.iter().zip(["lcd0", "front"]) {
        let path = format!("/dev/auxdisplay/{name}");
        let node = guest.sh(&format!(
            "[ -c {path} ] && printf %d:%d $(stat -c '0x%t 0x%T' {path})"
        ));
        assert_eq!(display.get("dev"), node);
        let uevent = display.get("uevent");
        assert!(uevent
            .lines()
            .any(|line| line == format!("DEVNAME=auxdisplay/{name}")));
        assert!(guest.read_bytes(&path).is_err());
    }
    displays[1].update("12");
    displays[0].assert_shows("");
    displays[1].assert_shows("12");
}

#[test]
fn a_line_sets_texts_and_icons_in_one_flush() {
    let guest = Guest::uniprocessor();
    let display = meter(&guest);

    display.update("leds/kpa=1 leds/bell=1 line0/number=1013");
    assert_shows(&display, ["1013", ""], &[KPA, "bell"]);
    let after = display.picture(&[" 21.5", "2 dO"], &[DEGC]);
    display.assert_plays(&[after], || {
        display.update(r#"leds/*=0 leds/degc=1 number=21.5 line1/message="2 dO""#);
    });
    assert_eq!(brightnesses(&guest), ["1", "0", "0", "0"]);
    assert_eq!(display.get("number"), "21.5");

    let traffic = display.traffic(|| display.update("leds/*=0 leds/degc=1 number=1 number=21.5"));
    assert!(traffic.is_empty(), "{traffic:?}");
}

#[test]
fn icons_read_back_and_share_their_state_with_the_led_class() {
    let guest = Guest::uniprocessor();
    let display = meter(&guest);
    let assert_lit = |icons: &[&str], bars: usize| {
        let lit = [&display.wiring().elements(&[], icons), &BARS[..bars]].concat();
        display.wait_for(&Wiring::picture(40, lit));
    };

    display.update("leds/*=255 leds/bell=0");
    assert_lit(&[DEGC, KPA], 3);
    assert_eq!(brightnesses(&guest), ["1", "1", "0", "3"]);
    display.update("leds/battery=2 leds/kpa=0 bank=1");
    assert_lit(&[DEGC], 2);
    assert_eq!(brightnesses(&guest), ["1", "0", "0", "2"]);

    // Each side sets the value that it set last, after the other has changed it.
    for _ in 0..2 {
        guest.sh("echo 1 >/sys/class/leds/bell/brightness");
        assert_lit(&[DEGC, "bell"], 2);
        display.update("leds/bell=0");
        assert_lit(&[DEGC], 2);
    }
    guest.sh("echo timer >/sys/class/leds/bell/trigger");
    display.update("leds/*=0");
    assert!(guest
        .read("/sys/class/leds/bell/trigger")
        .contains("[timer]"));
}

#[test]
fn every_text_attribute_that_can_be_written_is_a_field() {
    let guest = Guest::uniprocessor();
    let display = meter(&guest);
    let fields = "message=12 line1/format=%d° line1/number=7.0 align=right line1/align=right \
        scroll_step_ms=7 scroll_mode=once timeout_ms=3600000 line1/blink_chars=0-1,3. mode=1:4 \
        bias=1/2 enable=0 blink=slow blink_mode=alternate blink_period_ms=60000 \
        refresh_ms=3600000 retain_state_suspended=1 retain_state_shutdown=1";

    display.update(&format!("bank=1 {fields}"));
    for field in fields.split_whitespace() {
        let (name, value) = field.split_once('=').unwrap();
        assert_eq!(display.get(name), value);
    }
    display.update("enable=on blink=OFF retain_state_shutdown=n");
    assert_shows(&display, ["  12", "  7°"], &[]);
    assert_eq!(display.glass().bias, Bias::Half);
}

#[test]
fn values_may_be_quoted_and_a_line_with_no_field_is_a_message() {
    let guest = Guest::uniprocessor();
    let display = meter(&guest);

    for (line, message) in [
        (r#"message="1 2""#, "1 2"),
        (r#"message=" \"a\\\" ""#, r#" "a\" "#),
        (r#"message="bank=1 enable=0""#, "bank=1 enable=0"),
        ("message=a=b", "a=b"),
        ("message=", ""),
        (" \t message=1\t\tline1/message=2  ", "1"),
        (r#"message="""#, ""),
        ("message=12\r", "12"),
        (r#" "1" \\ "#, r#" "1" \\ "#),
        ("leds/degc", "leds/degc"),
        ("  ", "  "),
        (" 1.2°\r", " 1.2°"),
        ("", " 1.2°"),
        ("\r", " 1.2°"),
    ] {
        display.update(line);
        assert_eq!(display.get("message"), message, "{line:?}");
    }
    assert_shows(&display, [" 1.2°", "2"], &[]);
}

#[test]
fn a_bad_field_changes_nothing_and_is_named_in_the_log() {
    let guest = Guest::uniprocessor();
    let display = meter(&guest);
    let good = "leds/*=1 number=8 line1/message=8 format=P%d bias=1/2 bank=1";
    let too_long = format!("message={}", "8".repeat(4001));
    #[rustfmt::skip]
    let bad = [
        "colour=red", "number=1,234", "line2/message=1", "line1/bank=1", "line0/bank=1",
        "line01/message=1", "line/message=1", "Message=1", "=1", "bare", "num_chars=4", "pattern=8",
        "mode_available=1", "ram=1", "map_seg7=1", "uevent=add", "contrast=1", "mode=static",
        "blink_chars=4", "format=HELP%d", "blink_period_ms=99", "write_bank=2", "enable=",
        "leds/none=1", "leds/lcd::degc=1", "leds/deg*=1", "leds/=1", "leds/degc=", "leds/degc=-1",
        "leds/*=on", "message=\"1", "message=\"1\\\"", "message=\"1\"2", "message=1\0", &too_long,
    ];
    display.update("number=1 line1/message=2 leds/degc=1");

    let traffic = display.traffic(|| {
        for field in bad {
            let result = display.send(format!("{good} {field} blink=fast\n"));
            assert_eq!(result, Err(Errno::EINVAL), "{field:.30}");
        }
        assert_eq!(display.send(b"1\xff\n"), Err(Errno::EINVAL));
    });
    assert!(traffic.is_empty(), "{traffic:?}");
    assert_eq!(brightnesses(&guest), ["1", "0", "0", "0"]);
    let settings = ["format", "bias", "bank", "blink"].map(|name| display.get(name));
    assert_eq!(settings, ["", "1/3", "0", "off"]);
    display.update("enable=1");
    assert_shows(&display, ["   1", "2"], &[DEGC]);

    let log = guest.kernel_log();
    assert!(
        log[0].contains("colour") && log[1].contains("number"),
        "{log:?}"
    );
    // A limit lets ten lines through in five seconds, so only a burst is sure to reach it.
    let device = display.device();
    guest.run(&format!(
        "n=0; while [ $((n += 1)) -le 100 ]; do echo x=1; done >{device} 2>&-"
    ));
    assert!(guest.kernel_log().len() < log.len() + 50);
}

#[test]
fn each_field_meets_the_display_as_those_before_it_have_left_it() {
    let guest = Guest::uniprocessor();
    // Five digits in static mode, and ten in 1:2.
    let display = guest.attach(&Lcd::new(Part::Pcf85176).mode(Mode::Mux2));

    for line in ["mode=static blink_chars=7", "mode=1 format=HELLO%d"] {
        assert_eq!(display.send(format!("{line}\n")), Err(Errno::EINVAL));
        assert_eq!(display.get("mode"), "1:2");
    }
    assert_eq!(display.send("number=123456 mode=1\n"), Err(Errno::ERANGE));
    display.assert_shows("-----");
    display.update("mode=1:2 blink_chars=7 format=HELLO%d number=12345");
    display.assert_shows("HELLO12345");
    display.update("number=123456 format=");
    display.assert_shows("    123456");

    display.update("message=1 bank=1 message=2");
    display.assert_shows("2");
    display.update("bank=0");
    display.assert_shows("1");
}

#[test]
fn a_number_that_does_not_fit_is_no_bad_field() {
    let guest = Guest::uniprocessor();
    let display = meter(&guest);

    let result = display.send("leds/kpa=1 number=12345 line1/number=1\n");
    assert_eq!(result, Err(Errno::ERANGE));
    assert_shows(&display, ["----", "   1"], &[KPA]);
    display.update("line1/number=2");
    display.update("number=inf number=nan");
    assert_shows(&display, ["----", "   2"], &[KPA]);
    assert_eq!(guest.kernel_log(), [""; 0]);
}

#[test]
fn write_bank_holds_for_the_rest_of_its_line_only() {
    let guest = Guest::uniprocessor();
    let display = meter(&guest);

    let lines = "message=1 write_bank=1 message=2 line1/message=3\nline1/message=4\n";
    assert_eq!(display.send(lines), Ok(()));
    assert_shows(&display, ["1", "4"], &[]);
    assert_eq!(display.get("write_bank"), "shown");

    // Nor does a program that uses sysfs take the device's bank.
    display.set("write_bank", 1);
    display.update("5");
    display.update("write_bank=0 line1/message=6");
    assert_shows(&display, ["5", "6"], &[]);
    assert_eq!(
        [display.get("write_bank"), display.get("message")],
        ["1", "2"]
    );
    display.update("write_bank=1 write_bank=shown message=7 bank=1");
    assert_shows(&display, ["2", "3"], &[]);
}

#[test]
fn text_waits_for_its_line_feed_or_the_close_in_each_file() {
    let guest = Guest::uniprocessor();
    let display = meter(&guest);
    guest.sh(&format!("exec 3>{0} 4>{0}", display.device()));

    // A byte at a time, which also splits the degree sign. The shell closes a copy after each.
    let bytes = r#"message="2 °" leds/degc=1"#.bytes();
    guest.sh(&String::from_iter(
        bytes.map(|byte| format!("echo -ne '\\x{byte:02x}' >&3\n")),
    ));
    send(&guest, 4, "line1/number=1").unwrap();
    display.update("enable=1");
    assert_shows(&display, ["", ""], &[]);

    send(&guest, 4, "2\r").unwrap();
    send(&guest, 4, "\nline1/number=3").unwrap();
    assert_shows(&display, ["", "  12"], &[]);
    send(&guest, 3, "\n").unwrap();
    assert_shows(&display, ["2 °", "  12"], &[DEGC]);

    send(&guest, 3, "number=4 bad=1").unwrap();
    guest.sh("exec 3>&- 4>&-");
    display.wait_for(&display.picture(&["2 °", "   3"], &[DEGC]));
    guest.sh(&format!("{{ printf 22.5; echo; }} >{}", display.device()));
    assert_shows(&display, ["22.5", "   3"], &[DEGC]);
}

#[test]
fn a_write_that_ends_within_a_line_is_never_sent_again() {
    let guest = Guest::uniprocessor();
    let display = meter(&guest);
    guest.sh(&format!("exec 3>{}", display.device()));

    // After an error, a buffered writer would send the 34 again, and it would be there twice.
    for first in ["number=x", "number=99999"] {
        assert_eq!(send(&guest, 3, &format!("{first}\n34")), Ok(()));
        assert_eq!(send(&guest, 3, "5\n"), Ok(()));
        assert_shows(&display, ["345", ""], &[]);
    }
    guest.sh("exec 3>&-");
}

#[test]
fn a_line_has_up_to_8192_bytes_and_the_rest_of_a_longer_one_is_dropped() {
    let guest = Guest::uniprocessor();
    let display = meter(&guest);
    guest.sh(&format!("exec 3>{}", display.device()));
    let padded = |text: &str, width: usize, end: &str| {
        let command = format!(r#"echo -ne "$(printf %-{width}s {text})"'{end}' >&3"#);
        guest.run(&command).result().map(drop)
    };

    assert_eq!(padded("message=1", 8192, r"\n"), Ok(()));
    assert_eq!(padded("message=2", 8193, r"\n"), Err(Errno::E2BIG));
    display.assert_shows("1");

    assert_eq!(padded("message=3", 8000, ""), Ok(()));
    assert_eq!(padded("message=4", 193, ""), Err(Errno::E2BIG));
    let _ = send(&guest, 3, " message=5");
    assert_eq!(send(&guest, 3, " message=6\nline1/message=7\n"), Ok(()));
    assert_shows(&display, ["1", "7"], &[]);

    assert_eq!(padded("message=8", 30000, r"\nline1/message=9\n"), Ok(()));
    assert_eq!(padded("message=0", 9000, ""), Err(Errno::E2BIG));
    guest.sh("exec 3>&-");
    display.update("enable=1");
    assert_shows(&display, ["1", "9"], &[]);
}

#[test]
fn several_lines_share_a_flush_and_the_last_gives_the_result() {
    let guest = Guest::uniprocessor();
    let display = meter(&guest);

    let last = display.picture(&["1", "7"], &[]);
    display.assert_plays(&[last], || {
        assert_eq!(display.send("8888\nline1/message=7\n1\n"), Ok(()));
    });
    for (lines, result, shown) in [
        ("number=x\nnumber=2\n", Ok(()), "   2"),
        ("number=99999\nnumber=3\n", Ok(()), "   3"),
        ("number=4\nnumber=x\n", Err(Errno::EINVAL), "   4"),
        ("number=5\nnumber=99999\n", Err(Errno::ERANGE), "----"),
    ] {
        assert_eq!(display.send(lines), result, "{lines:?}");
        assert_shows(&display, [shown, "7"], &[]);
    }

    // Far more than a line may have, in one write. Only its last line reaches the chip.
    let device = display.device();
    let traffic = display.traffic(|| {
        guest.sh(&format!(
            r#"echo "$(seq 1000 | sed s/^/number=/)" >{device}"#
        ));
    });
    assert_eq!(traffic.len(), 1, "{traffic:?}");
    assert_shows(&display, ["1000", "7"], &[]);
}

#[test]
fn updates_formats_and_timeouts_work_on_each_part_in_each_mode() {
    let guest = Guest::uniprocessor();
    let lcds = Part::MAIN.map(|part| Lcd::new(part).address(0x38 + part as u8));

    for display in guest.attach_all(&lcds) {
        for mode in Mode::ALL {
            display.update(&format!(
                "mode={mode} timeout_ms=0 format=P%.1f° write_bank=1 number=-3.25 bank=1"
            ));
            let cells = display.wiring().lines[0].len();
            let blanks = " ".repeat(cells - 5);
            display.assert_shows(&format!("P{blanks}-3.3°"));
            assert_eq!(
                (display.glass().mode, display.glass().blink),
                (mode, Blink::Off)
            );

            display.update("timeout_ms=1");
            display.wait_for_text(&format!("P{}°", "-".repeat(cells - 2)));
            display.update("bank=0");
        }
    }
}
