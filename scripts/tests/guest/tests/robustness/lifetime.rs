// SPDX-License-Identifier: GPL-2.0

//! Races, files that outlive their display, allocations that fail, and what all of them leak.

mod allocations;

use std::time::Duration;

use guest_tests::{Errno, Guest, Lcd, DRIVER};
use lcd_sim::Part;

use crate::{
    common::{self, detach},
    rails::{self, DOWN, UP},
};
use allocations::Victims;

/// The kernel's linedisp core frees a message twice under this.
#[test]
fn two_writers_leave_one_whole_message() {
    let guest = Guest::borrow();
    let displays = guest.attach_all(&common::trio());

    for display in &displays {
        display.set("message", "1");
        let torn = guest.sh(&format!(
            "cd {}
            write() {{
                n=0
                while [ $((n += 1)) -le 40 ]; do
                    echo $1 >message && echo $2 >message && read -r text <message || echo failed
                    case $text in 1 | 22.2 | 3333 | 44444444) ;; *) echo $text ;; esac
                done
            }}
            write 1 22.2 & write 3333 44444444; wait",
            display.path("")
        ));
        assert_eq!(torn, "");
        let last = display.get("message");
        assert!(["22.2", "44444444"].contains(&&*last), "{last}");
        display.assert_shows(&last);
    }
}

/// The LED core would take the trigger, whose timer would then outlive the LED.
#[test]
fn an_icon_that_is_being_removed_takes_no_new_trigger() {
    const HOLDS: &str = "/sys/kernel/debug/testbed/trigger_holds";

    let guest = Guest::uniprocessor();
    let lcds = common::trio().map(common::furnished);
    guest.attach_all(&lcds);

    for lcd in &lcds {
        let trigger = common::led(lcd, "trigger");
        guest.write(&trigger, "testbed-hold").unwrap();
        guest.sh(&format!("echo {} >{DRIVER}/unbind &", common::client(lcd)));
        guest.wait_for("Y".into(), || guest.read(HOLDS));

        assert_eq!(guest.write(&trigger, "heartbeat"), Err(Errno::EBUSY));
        guest.sh(&format!("echo N >{HOLDS} && wait $!"));
        assert!(!guest.exists(&trigger));
    }
}

/// It starts with one CPU, because a second only slows it down until there is a race.
fn boot(cmdline: &str) -> Guest {
    Guest::private(|config, _| {
        config.cmdline += &format!(" maxcpus=1 {cmdline}");
        config.memory_mib = 256;
        let script = include_bytes!("lifetime/race.sh");
        config.files.push(("/etc/race.sh".into(), script.into()));
    })
}

fn fail_each_allocation(guest: &Guest, victims: Victims) {
    let parts = match victims {
        Victims::OnePart => 1,
        Victims::EveryPart => Part::MAIN.len(),
    };

    allocations::allow_failures(guest);
    allocations::fail_each_of_a_probe(guest, victims);
    allocations::fail_each_of_a_write(guest);
    for lcd in common::trio().into_iter().take(parts) {
        allocations::fail_each_of_the_supplies(guest, lcd);
    }
}

fn come_and_go(guest: &Guest) {
    files_outlive_their_display(guest);
    overlays_come_and_go(guest);
    guest.sh("echo 1 >/sys/devices/system/cpu/cpu1/online");
    everything_races(guest);
}

#[test]
fn a_failed_allocation_is_a_clean_error() {
    fail_each_allocation(&boot(""), Victims::OnePart);
}

#[test]
fn displays_come_and_go_while_everything_races() {
    come_and_go(&boot(""));
}

#[test]
#[ignore = "kmemleak makes it take minutes, so `make slow-test` runs it"]
fn races_and_failures_leak_nothing() {
    let guest = boot("kmemleak=on");

    fail_each_allocation(&guest, Victims::EveryPart);
    come_and_go(&guest);

    // An object is reported if it is 5 s old, and has not changed since the scan before.
    guest.sh("rmmod pcf85176 && sleep 5");
    let scan = "echo scan >/sys/kernel/debug/kmemleak";
    let report = format!("{scan} && {scan} && cat /sys/kernel/debug/kmemleak");
    let leaks = guest.run_within(&report, Duration::from_secs(600));
    assert!(
        leaks.status == 0 && leaks.stdout.is_empty(),
        "{}",
        leaks.text()
    );
}

fn files_outlive_their_display(guest: &Guest) {
    let lcds = common::trio().map(common::furnished);
    let displays = guest.attach_all(&lcds);

    // Each path, and whether it can be written.
    let mut files = Vec::new();
    for (lcd, display) in lcds.iter().zip(&displays) {
        let counter = common::counter_path(guest, lcd, "bytes");
        files.extend(["message", "ram", "line1/map_seg14"].map(|name| (display.path(name), true)));
        files.extend([(common::led(lcd, "brightness"), true), (counter, false)]);
    }
    let for_each = |command: fn(usize, &str, bool) -> String| {
        let commands = (20..).zip(&files).map(|(fd, f)| command(fd, &f.0, f.1));
        guest.run(&Vec::from_iter(commands).join("\n"))
    };
    let assert_dead = || {
        let output = for_each(|fd, _, writable| match writable {
            true => format!("read -rn1 _ <&{fd} && echo read; echo 1 >&{fd}"),
            false => format!("read -rn1 _ <&{fd} && echo read"),
        });
        assert_eq!(output.text(), "");
        let refusals = output.stderr.matches(&*Errno::ENODEV.0).count();
        assert_eq!(refusals, files.iter().filter(|file| file.1).count());
    };
    let driver = |file| {
        for lcd in &lcds {
            guest.sh(&format!("echo {} >{DRIVER}/{file}", common::client(lcd)));
        }
    };

    let opened = for_each(|fd, path, writable| match writable {
        true => format!("exec {fd}<>{path}"),
        false => format!("exec {fd}<{path}"),
    });
    assert_eq!((opened.status, &*opened.stderr), (0, ""));
    driver("unbind");
    assert_dead();
    driver("bind");
    assert_dead();
    displays.iter().for_each(|display| display.assert_shows(""));
    guest.sh("rmmod pcf85176");
    assert_dead();
    for_each(|fd, _, _| format!("exec {fd}<&-"));
    guest.sh("insmod /lib/modules/pcf85176.ko");
    detach(guest);
}

/// Displays that scroll and flash from the moment that they are probed.
fn lively_trio() -> [Lcd; 3] {
    common::trio().map(common::furnished).map(|mut lcd| {
        let icon = &mut lcd.wiring.as_mut().unwrap().icons[0];
        icon.properties = r#"linux,default-trigger = "timer"; led-pattern = <1 1>;"#.into();
        lcd.property(r#"default-message = "123456";"#)
    })
}

fn overlays_come_and_go(guest: &Guest) {
    for lcd in lively_trio() {
        let display = rails::attach(guest, std::slice::from_ref(&lcd)).remove(0);
        display.set("scroll_step_ms", 1);
        guest.wait_for(true, || display.glass().phases[0][39] != 0);

        let bus = guest.shared_bus().clone();
        guest.remove_overlay();
        assert_eq!(
            rails::events(bus.lock().log(), &lcd),
            [&UP, &DOWN[1..]].concat()
        );
        detach(guest);
    }
}

fn everything_races(guest: &Guest) {
    let lcds = lively_trio();
    let displays = rails::attach(guest, &lcds);
    common::prepare_suspend(guest);

    let output = guest.run_within("sh /etc/race.sh", Duration::from_secs(600));
    assert_eq!((output.status, output.text().lines().count()), (0, 9));

    for (lcd, display) in lcds.iter().zip(&displays) {
        let client = common::client(lcd);
        guest.run(&format!("echo {client} >{DRIVER}/unbind"));

        // Whatever the order, each start-up was whole, and nothing was sent without power.
        let events = rails::events(guest.bus().log(), lcd);
        let cycle = [&UP, &DOWN[1..]].concat();
        assert!(events.len() > 4 * cycle.len());
        assert!(events.chunks(cycle.len()).all(|c| c == cycle), "{events:?}");

        guest.sh(&format!("echo {client} >{DRIVER}/bind"));
        guest.write(&common::led(lcd, "trigger"), "none").unwrap();
        display.set("message", "42");
        display.wait_for_text("42");
    }
    detach(guest);
}
