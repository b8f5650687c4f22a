// SPDX-License-Identifier: GPL-2.0

//! Each allocation of a probe and of a write, failed in turn.

use guest_tests::{Display, Guest, Lcd, DRIVER};

use crate::{
    calls::{Call, Caller, ENOMEM},
    common::{self, detach},
    input,
    rails::{self, DOWN, UP},
};

/// Which parts suffer the failures that are slow to reach, and alike for all.
#[derive(Clone, Copy)]
pub(super) enum Victims {
    OnePart,
    EveryPart,
}

/// Makes memory run out at a call's nth allocation, in every cache but kmemleak's own.
///
/// It has to stay out: `kvrealloc()` tries twice, so a single failure would never reach the driver.
pub(super) fn allow_failures(guest: &Guest) {
    guest.sh("cd /sys/kernel/slab && for cache in *; do
            case $cache in kmemleak*) ;; *) echo 1 >$cache/failslab || echo $cache ;; esac
        done >/tmp/exempt && [ ! -s /tmp/exempt ] && cd /sys/kernel/debug/failslab &&
        echo Y >cache-filter && echo N >ignore-gfp-wait && echo 0 >verbose &&
        echo Y >task-filter && echo -1 >times && echo 100 >probability");
}

/// Each part has every allocation failed up to the start of its chips. Those that follow are for
/// sysfs, the LEDs and debugfs; with [`Victims::OnePart`], the parts take turns at them.
pub(super) fn fail_each_of_a_probe(guest: &Guest, victims: Victims) {
    let [first, second, third] = common::trio().map(common::furnished);
    let lcds = [second, third, first.address(0x3b).subaddresses([0, 8])].map(with_greeting);
    let displays = guest.attach_all(&lcds);
    let caller = Caller::new(guest);

    for (turn, (lcd, display)) in lcds.iter().zip(&displays).enumerate() {
        let probe = |nth| probe((guest, &caller, display), lcd, nth);
        let started = (1..).find(|&nth| probe(nth) != Progress::Early).unwrap();
        let mut rest = match victims {
            Victims::OnePart => (started + 1 + turn..).step_by(lcds.len()),
            Victims::EveryPart => (started + 1..).step_by(1),
        };
        let all = rest.find(|&nth| probe(nth) == Progress::Whole).unwrap();
        assert!(started > 20 && all > started + 20, "{started} of {all}");
    }
    drop(caller);
    detach(guest);
}

/// Here one allocation fails at a time. `regulator_put()` needs memory, and without any the
/// kernel warns in `devlink_remove_symlinks()`, whatever the driver does.
pub(super) fn fail_each_of_the_supplies(guest: &Guest, lcd: Lcd) {
    let lcds = [with_greeting(lcd)];
    let display = rails::attach(guest, &lcds).remove(0);
    guest.sh("echo 0 >/sys/kernel/debug/failslab/probability");
    let caller = Caller::new(guest);
    let mut refused = 0;

    // They come before the start, so a failure after that is the end.
    for nth in 1.. {
        let progress = probe((guest, &caller, &display), &lcds[0], nth);
        let events = rails::events(guest.bus().log(), &lcds[0]);
        assert!(events.is_empty() || events == [&UP, &DOWN[1..]].concat());
        match progress {
            Progress::Early => refused += 1,
            Progress::Survived => {}
            Progress::Late | Progress::Whole => break,
        }
    }
    assert!(refused > 3, "only {refused} probes failed");
    drop(caller);
    detach(guest);
}

fn with_greeting(lcd: Lcd) -> Lcd {
    lcd.property(r#"default-message = "12";"#)
}

/// How far a probe got.
#[derive(PartialEq)]
enum Progress {
    /// It failed before it had sent anything.
    Early,
    /// It failed after the start of the chips.
    Late,
    /// It did without what failed, such as a uevent or a file in debugfs.
    Survived,
    /// It makes fewer allocations.
    Whole,
}

/// Probes with a failure. That has to give a working display or `ENOMEM`, and leaves it unbound.
fn probe((guest, caller, display): (&Guest, &Caller, &Display), lcd: &Lcd, nth: usize) -> Progress {
    let driver = |file| Call::write(&format!("{DRIVER}/{file}"), common::client(lcd));
    if nth == 1 {
        caller.call(driver("unbind")).result.unwrap();
    }

    guest.bus().take_log();
    let read = Call::read(&display.path("message"));
    let replies = caller.calls(&[driver("bind").failing(nth), read]);
    if replies[0].result.is_ok() {
        assert_eq!(replies[1].bytes, b"12\n", "allocation {nth}");
        display.assert_shows("12");
        caller.call(driver("unbind")).result.unwrap();
    } else {
        assert_eq!(replies[0].result, Err(ENOMEM), "allocation {nth}");
        assert!(replies[1].result.is_err(), "allocation {nth}");
    }
    assert!(!display.glass().enabled, "allocation {nth}");

    match (replies[0].injected, replies[0].result) {
        (false, _) => Progress::Whole,
        (true, Ok(_)) => Progress::Survived,
        (true, Err(_)) if guest.bus().log().is_empty() => Progress::Early,
        (true, Err(_)) => Progress::Late,
    }
}

/// Each attribute, with a value to start from and one to write.
const WRITES: [(&str, &[u8], &[u8]); 19] = [
    ("message", b"1\n", b"12.34\n"),
    // A line's buffer only grows, so this is longer than the message.
    ("number", b"1\n", b"0000012.34\n"),
    ("format", b"\n", b"P%.1f\n"),
    ("timeout_ms", b"0\n", b"100000000\n"),
    ("scroll_mode", b"wrap\n", b"once\n"),
    ("blink_period_ms", b"0\n", b"60000\n"),
    ("align", b"left\n", b"right\n"),
    ("blink_chars", b"0\n", b"1-2\n"),
    ("mode", b"1:4\n", b"1:2\n"),
    ("scroll_step_ms", b"0\n", b"7\n"),
    ("map_seg7", &[0; 128], &[0x49; 128]),
    ("ram", &[0; 40], &[1; 40]),
    ("bias", b"1/3\n", b"1/2\n"),
    ("write_bank", b"shown\n", b"0\n"),
    ("bank", b"0\n", b"1\n"),
    ("blink_mode", b"normal\n", b"alternate\n"),
    ("refresh_ms", b"0\n", b"100000000\n"),
    ("enable", b"1\n", b"0\n"),
    ("blink", b"off\n", b"slow\n"),
];

pub(super) fn fail_each_of_a_write(guest: &Guest) {
    // The example glass, because a change of mode has to make it anew.
    let displays = guest.attach_all(&common::trio());
    let caller = Caller::new(guest);
    for display in &displays {
        fail_an_update(&caller, display);
        for write in WRITES {
            fail_writes(&caller, display, write);
        }
    }
    drop(caller);
    fail_opens(guest, &displays[0]);
    detach(guest);
}

/// Several fields of this line need memory. If one gets none, none may apply.
fn fail_an_update(caller: &Caller, display: &Display) {
    let line = "bias=1/2 write_bank=1 number=1 mode=1:2 blink_chars=1 format=%dC \
                write_bank=0 message=123\n";
    let names = ["bias", "mode", "blink_chars", "format", "message", "ram"].map(String::from);
    let state = || (input::contents(caller, display, &names), display.glass());
    let before = state();

    for nth in 1.. {
        let reply = caller.call(Call::write(&display.device(), line).failing(nth));
        if reply.result.is_ok() {
            assert!(nth > 2, "only {nth} allocations");
            break;
        }
        assert_eq!((reply.result, reply.injected), (Err(ENOMEM), true));
        assert_eq!(state(), before, "allocation {nth} of an update");
    }
    display.assert_shows("123");
    let undo = "bias=1/3 mode=1:4 format= write_bank=1 number=\n";
    caller.write(&display.device(), undo).unwrap();
}

/// A line in two pieces, with one allocation failed in the open or in a write. A piece that is
/// refused is written again, so the line has to arrive whole and once.
fn fail_opens(guest: &Guest, display: &Display) {
    display.set("write_bank", "shown");
    let output = guest.run(&format!(
        r#"exec 4>/proc/self/fail-nth; n=0
        twice() {{ command "$@" || command "$@"; }}
        while [ $((n += 1)) -le 12 ]; do
            echo $n >&4
            command exec 3>{0} || exec 3>{0}
            twice echo -n message=$n >&3; twice echo C >&3
            echo 0 >&4; exec 3>&-
            read -r text <{1}; [ "$text" = ${{n}}C ] || echo "$n gave $text"
        done; exec 4>&-"#,
        display.device(),
        display.path("message"),
    ));
    assert_eq!(output.text(), "");
    assert!(output.stderr.matches("memory").count() > 2, "{output:?}");
}

fn fail_writes(caller: &Caller, display: &Display, (name, old, new): (&str, &[u8], &[u8])) {
    let path = display.path(name);
    let names = [name, "message", "num_chars", "blink_chars", "ram"].map(String::from);
    let state = || (input::contents(caller, display, &names), display.glass());
    let mut refused = 0;
    caller.write(&path, old).unwrap();
    let before = state();

    for nth in 1.. {
        let reply = caller.call(Call::write(&path, new).failing(nth));
        if reply.result.is_err() {
            assert_eq!((reply.result, reply.injected), (Err(ENOMEM), true));
            assert_eq!(state(), before, "allocation {nth} of {name}");
            refused += 1;
            continue;
        }
        assert!(caller.call(Call::read(&path)).bytes.starts_with(new));
        if !reply.injected {
            break;
        }
        // What failed was not needed.
        caller.write(&path, old).unwrap();
    }
    assert!(refused > 0, "no write to {name} failed");
}
