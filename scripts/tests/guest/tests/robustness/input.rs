// SPDX-License-Identifier: GPL-2.0

//! Bad values for every attribute: a clear error, and nothing changes.

use std::{
    thread,
    time::{Duration, Instant},
};

use guest_tests::{Display, Guest};

use crate::{
    calls::{Call, Caller, E2BIG, EACCES, EFBIG, EINVAL},
    common,
};

/// Each text attribute that takes words or numbers: a good value, and bad ones of its own.
const WORDS: [(&str, &str, &[&str]); 17] = [
    ("mode", "1:3", &["0", "5", "1:1", "1:", "1:44", "static"]),
    ("bias", "1/2", &["2", "1/4", "1/", "1:2"]),
    ("enable", "0", &["2", "o", "maybe"]),
    ("blink", "fast", &["4", "on", "fas", "faster"]),
    ("blink_mode", "alternate", &["0", "alt"]),
    ("bank", "1", &["2", "shown", "1.0"]),
    ("write_bank", "1", &["2", "hidden"]),
    ("retain_state_suspended", "1", &["2", "maybe"]),
    ("retain_state_shutdown", "1", &["2", "maybe"]),
    ("align", "right", &["0", "1", "centre", "r", "left right"]),
    ("scroll_mode", "once", &["0", "bounce"]),
    ("timeout_ms", "7", &["1.5", "7s", "never"]),
    ("blink_period_ms", "100", &["1", "99", "60001", "65636"]),
    ("refresh_ms", "7", &["1.5", "7ms", "7 7"]),
    ("scroll_step_ms", "7", &["1.5", "7ms", "1e3"]),
    (
        "blink_chars",
        "1",
        &[
            "2", "0-2", "1-0", "0-", "0,,1", "0,2", "0:", "2.", "0-1.", "0..", ".",
        ],
    ),
    ("line1/blink_chars", "0", &["1", "0-4294967296"]),
];
const MESSAGES: [&str; 2] = ["message", "line1/message"];
const FONTS: [(&str, usize); 2] = [("map_seg7", 128), ("line1/map_seg14", 256)];

const NOT_UTF8: [&[u8]; 7] = [
    b"\xff",
    b"\x80",
    b"\xc3",
    b"\xc0\xaf",
    b"\xe2\x82",
    b"\xed\xa0\x80",
    b"\xf4\x90\x80\x80",
];
const OVERFLOWING: [&str; 5] = [
    "-1",
    "4294967296",
    "4294967297",
    "98446744073709551617",
    "999999999999999999999999999999999999999999",
];

/// The files of a display, from its folder, less those that every device has.
pub(crate) fn attributes(guest: &Guest, display: &Display) -> Vec<String> {
    let names = guest.sh(&format!(
        "cd {}; for name in * line*/*; do [ ! -f $name ] || echo $name; done; cd /tmp",
        display.path("")
    ));
    let own = names
        .lines()
        .filter(|&name| name != "uevent" && name != "dev");
    own.map(String::from).collect()
}

/// The content of some attributes.
pub(crate) fn contents(caller: &Caller, display: &Display, names: &[String]) -> Vec<Vec<u8>> {
    let reads = Vec::from_iter(names.iter().map(|name| Call::read(&display.path(name))));
    let replies = caller.calls(&reads).into_iter();
    replies.map(|reply| reply.bytes).collect()
}

/// Makes calls that each have to give some result, on each part. Nothing may change or be sent.
fn assert_harmless(calls: impl Fn(&Display, &[String]) -> Vec<(Call, Result<usize, i32>)>) {
    let guest = Guest::uniprocessor();
    let displays = guest.attach_all(&common::trio().map(common::furnished));
    let caller = Caller::new(&guest);
    let names = attributes(&guest, &displays[0]);

    for display in &displays {
        let content = [
            ("message", "4.2"),
            ("line1/message", "1"),
            ("blink_chars", "0"),
        ];
        common::set(&caller, display, &content);
        let before = contents(&caller, display, &names);
        guest.bus().take_counters();

        let (calls, results): (Vec<_>, Vec<_>) = calls(display, &names).into_iter().unzip();
        for ((call, reply), result) in calls.iter().zip(caller.calls(&calls)).zip(results) {
            assert_eq!(reply.result, result, "{call:x?}");
        }
        assert_eq!(guest.bus().counters().messages, 0);
        assert_eq!(contents(&caller, display, &names), before);
        common::set(&caller, display, &[("enable", "1")]);
        display.assert_lit(display.wiring().elements(&["4.2", "1"], &[]));
    }
}

fn refusals(name: &str) -> Vec<(Vec<u8>, i32)> {
    let mut invalid = Vec::from(NOT_UTF8.map(Vec::from));
    invalid.extend([vec![0], vec![0; 100]]);
    let mut others = Vec::new();
    let find = |name: &str| WORDS.iter().find(|word| word.0 == name);

    if let Some((_, good, bad)) = find(name).or(find(name.trim_start_matches("line1/"))) {
        invalid.extend(bad.iter().chain(&OVERFLOWING).map(|&text| text.into()));
        for junk in [&b"\0"[..], b"\0x", b"\xff", b"\nx", &[b' '; 5000]] {
            invalid.push([good.as_bytes(), junk].concat());
        }
        invalid.extend([format!("\0{good}").into(), good.repeat(5000)[..5000].into()]);
        if !name.ends_with("blink_chars") {
            invalid.extend(["\n".into(), " \t\n".into()]);
        }
    } else if MESSAGES.contains(&name) {
        invalid.extend([&b"1\x002"[..], b"12\0", b"12\xff\n"].map(Vec::from));
        others.extend([4001, 4096, 4097, 8000].map(|length| (vec![b'8'; length], E2BIG)));
    } else if name.ends_with("number") {
        invalid.extend(["1\0", "1\nx", "1,234", "nanx", "-", "1e", "\u{feff}1"].map(Vec::from));
        invalid.extend([65, 4096, 8000].map(|length| vec![b'0'; length]));
    } else if name.ends_with("format") {
        invalid.extend([&b"%d\0"[..], b"%d\xff", b"%s", b"12%d"].map(Vec::from));
        invalid.extend([4096, 8000].map(|length| [&b"%"[..], &vec![b'0'; length], b"d"].concat()));
    } else if FONTS.iter().any(|font| font.0 == name) {
        invalid.extend([b"\n".into(), vec![1; 4096], vec![1; 5000]]);
    } else if name == "ram" {
        invalid = vec![vec![0x10], vec![1, 1, 0x80], vec![0xff; 40]];
        others.extend([81, 4096, 5000].map(|length| (vec![1; length], EFBIG)));
    } else {
        let known = ["num_chars", "pattern", "_available"]
            .iter()
            .any(|end| name.ends_with(end));
        assert!(known, "there are no bad values for {name} yet");
        return vec![(b"1\n".into(), EACCES)];
    }
    others.extend(invalid.into_iter().map(|value| (value, EINVAL)));
    others
}

#[test]
fn bad_values_are_refused() {
    assert_harmless(|display, names| {
        let mut calls = Vec::new();
        for name in names {
            let (path, refusals) = (display.path(name), refusals(name));
            if refusals[0].1 != EACCES {
                calls.push((Call::write(&path, ""), Ok(0)));
            }
            let call = |(value, errno)| (Call::write(&path, value), Err(errno));
            calls.extend(refusals.into_iter().map(call));
        }
        calls
    });
}

/// Offsets that would be small if they lost their upper bits.
const FAR: [u64; 4] = [1 << 16, 1 << 31, 1 << 32, (1 << 62) + 1];

#[test]
fn binary_writes_that_do_not_fit_are_refused_whole() {
    assert_harmless(|display, _| {
        let write =
            |name, offset, length| Call::write(&display.path(name), vec![1; length]).at(offset);
        let mut calls = Vec::new();

        let columns = display.glass().phases[0].len();
        for offset in 0..columns + 2 {
            let length = (columns + 1).saturating_sub(offset).max(1);
            calls.push((write("ram", offset as u64, length), Err(EFBIG)));
        }
        calls.extend(FAR.map(|offset| (write("ram", offset, 1), Err(EFBIG))));

        for (name, size) in FONTS {
            for odd in (1..size + 2).step_by(2) {
                calls.push((write(name, 0, odd), Err(EINVAL)));
                calls.push((write(name, odd as u64, odd.abs_diff(size)), Err(EINVAL)));
            }
            let offsets = FAR.into_iter().chain([1, size as u64]);
            calls.extend(offsets.map(|offset| (write(name, offset, size), Err(EINVAL))));
            calls.extend([size / 2, 2 * size].map(|length| (write(name, 0, length), Err(EINVAL))));
        }
        calls
    });
}

#[test]
fn binary_files_take_any_offset_and_length_that_fits() {
    let guest = Guest::uniprocessor();
    let displays = guest.attach_all(&common::trio().map(common::furnished));
    let caller = Caller::new(&guest);
    let mut rng = fastrand::Rng::with_seed(1);

    for display in &displays {
        let mut ram = vec![0; display.glass().phases[0].len()];
        for offset in 0..ram.len() {
            let end = (offset + rng.usize(1..8)).min(ram.len());
            ram[offset..end].fill_with(|| rng.u8(..16));
            let call = Call::write(&display.path("ram"), &ram[offset..end]);
            assert_eq!(caller.call(call.at(offset as u64)).result, Ok(end - offset));
            assert_eq!(display.glass().phases[0], ram);
        }

        let mut assert_reads = |name, content: &[u8]| {
            let offsets = (0..content.len() as u64 + 4).step_by(3).chain(FAR);
            let places = Vec::from_iter(offsets.map(|offset| (offset, rng.usize(1..12))));
            let read =
                |&(offset, length)| Call::read(&display.path(name)).at(offset).length(length);
            let replies = caller.calls(&Vec::from_iter(places.iter().map(read)));
            for (reply, (offset, length)) in replies.into_iter().zip(places) {
                let expected =
                    Vec::from_iter(content.iter().skip(offset as usize).take(length).copied());
                assert_eq!((reply.result, reply.bytes), (Ok(expected.len()), expected));
            }
        };
        assert_reads("ram", &ram);
        for (name, size) in FONTS {
            let font = Vec::from_iter((0..size).map(|index| (index % 61) as u8));
            caller.write(&display.path(name), &font).unwrap();
            assert_reads(name, &font);
        }
    }
}

#[test]
fn everybody_reads_and_only_root_writes() {
    let guest = Guest::uniprocessor();
    let displays = guest.attach_all(&common::trio().map(common::furnished));
    let names = attributes(&guest, &displays[0]);
    guest.defer("rm /etc/passwd");
    guest.sh("echo user:x:1000:1000::/:/bin/sh >/etc/passwd");

    for display in &displays {
        let report = guest.run(&format!(
            "su user -c 'cd {}; for name in {}; do true <$name && echo r; true >>$name && echo w; done'",
            display.path(""),
            names.join(" "),
        ));
        assert_eq!(report.text(), "r\n".repeat(names.len()));
        let refusals = report.stderr.matches("Permission denied");
        assert_eq!(refusals.count(), names.len());
    }
}

/// How often the driver's workers run in a while, and how long that took.
fn wake_ups(guest: &Guest) -> (u128, Duration) {
    let start = Instant::now();
    let pause = || thread::sleep(Duration::from_millis(500));
    let trace = common::trace(guest, "workqueue/workqueue_execute_start", pause);
    let elapsed = start.elapsed();
    let count = guest.run(&format!("grep -c pcf85176 {trace}")).text();
    (count.trim().parse().unwrap(), elapsed)
}

#[test]
fn no_period_spins_or_overflows() {
    let guest = Guest::uniprocessor();
    let displays = guest.attach_all(&common::trio());
    let set = |display: &Display, scroll: u32, refresh: u32| {
        display.set("scroll_step_ms", scroll);
        display.set("refresh_ms", refresh);
        assert_eq!(display.get("scroll_step_ms"), scroll.to_string());
        assert_eq!(display.get("refresh_ms"), refresh.to_string());
    };

    // Its steps all look alike, so the bus does not slow this scroll down.
    for display in &displays {
        display.set("message", "8".repeat(50));
    }
    for period in [u32::MAX, 1 << 31] {
        displays.iter().for_each(|d| set(d, period, period));
        assert_eq!(wake_ups(&guest).0, 0, "with {period} ms");
    }
    for display in &displays {
        set(display, 1, 0);
        let (count, elapsed) = wake_ups(&guest);
        assert!((1..=elapsed.as_millis()).contains(&count), "{count} runs");

        // The quickest refresh leaves room for writers.
        set(display, 1, 1);
        display.set("message", "12");
        display.assert_shows("12");
        set(display, 0, 0);
    }
}
