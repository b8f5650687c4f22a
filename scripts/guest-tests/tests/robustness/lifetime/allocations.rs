// SPDX-License-Identifier: GPL-2.0

//! Each allocation of a probe and of a write, failed in turn.

use guest_tests::{Display, Guest, Lcd};

use crate::{
    calls::{Call, Caller, ENOMEM},
    input,
    rails::{self, DOWN, UP},
    rig::{self, detach, DRIVER},
};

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

pub(super) fn fail_each_of_a_probe(guest: &Guest) {
    let [first, second, third] = rig::trio().map(rig::furnished);
    let cascade = first.address(0x3b).subaddresses([0, 8]);
    let lcds = [second, third, cascade].map(|lcd| lcd.property(r#"default-message = "12";"#));
    let displays = rails::attach(guest, &lcds);

    let caller = Caller::new(guest);
    for (turn, (lcd, display)) in lcds.iter().zip(&displays).enumerate() {
        fail_probes((guest, &caller, display), lcd, turn);
    }
    drop(caller);
    detach(guest);
}

/// Each part has every allocation failed up to the start of its chips. Those that follow are for
/// sysfs, the LEDs and debugfs. They are slow to reach and alike for all, so the parts take turns.
fn fail_probes((guest, caller, display): (&Guest, &Caller, &Display), lcd: &Lcd, turn: usize) {
    let driver = |file| Call::write(&format!("{DRIVER}/{file}"), rig::client(lcd));
    let (mut nth, mut started, mut refused) = (1, false, 0);
    caller.call(driver("unbind")).result.unwrap();

    loop {
        guest.bus().take_log();
        let read = Call::read(&display.path("message"));
        let replies = caller.calls(&[driver("bind").failing(nth), read]);
        let result = replies[0].result;
        if result.is_ok() {
            // The kernel does without a uevent or a file in debugfs.
            assert_eq!(replies[1].bytes, b"12\n", "allocation {nth}");
            display.assert_shows("12");
            caller.call(driver("unbind")).result.unwrap();
        } else {
            assert!(replies[1].result.is_err(), "allocation {nth}");
            refused += 1;
        }
        let events = rails::events(guest.bus().log(), lcd);
        let cycle = [&UP, &DOWN[1..]].concat();
        assert!(events.is_empty() || events == cycle, "{nth}: {events:?}");

        if !replies[0].injected {
            assert!(result.is_ok() && refused > 20, "{refused}, {result:?}");
            return;
        }
        nth += if started { 3 } else { 1 };
        if !started && result.is_err() && !events.is_empty() {
            (started, nth) = (true, nth + turn);
        }
    }
}

/// Each attribute, with a value to start from and one to write.
const WRITES: [(&str, &[u8], &[u8]); 13] = [
    ("message", b"1\n", b"12.34\n"),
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
    let displays = rig::attach(guest, &rig::trio());
    let caller = Caller::new(guest);
    for display in &displays {
        for write in WRITES {
            fail_writes(&caller, display, write);
        }
    }
    drop(caller);
    detach(guest);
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
