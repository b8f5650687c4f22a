// SPDX-License-Identifier: GPL-2.0

//! A bus that is dead or stuck, and chips that are absent or reset.

use std::time::{Duration, Instant};

use guest_tests::{Display, Errno, Guest, Lcd, DRIVER};
use lcd_sim::{Bias, Mode};

use crate::common;

/// The pauses between retries, up to the longest.
const PAUSES_MS: [u64; 8] = [50, 100, 200, 400, 800, 1600, 3200, 4400];

/// When the messages to a display were sent.
fn times(guest: &Guest, lcd: &Lcd) -> Vec<Instant> {
    let bus = guest.bus();
    let own = bus.log().iter().filter(|m| m.address == lcd.chip.address);
    own.map(|message| message.time).collect()
}

/// The bias that is not the default.
fn other_bias(display: &Display) -> Bias {
    Bias::of(display.lcd.chip.part)[1]
}

fn assert_counters_agree(guest: &Guest, lcds: &[Lcd]) {
    let sum = |name| {
        lcds.iter()
            .map(|lcd| common::counter(guest, lcd, name))
            .sum()
    };
    let counted: [usize; 3] = ["transfers", "bytes", "errors"].map(sum);
    let seen = guest.bus().counters();
    assert_eq!(counted, [seen.messages, seen.bytes, seen.errors]);
}

#[test]
fn a_dead_bus_gives_eio_backs_off_and_heals() {
    let guest = Guest::uniprocessor();
    let lcds = common::every_kind();
    let displays = guest.attach_all(&lcds);
    guest.bus().take_log();
    guest.bus().set_dead(true);

    let start = Instant::now();
    for display in &displays {
        assert_eq!(display.write("message", "12.34"), Err(Errno::EIO));
        assert_eq!(display.get("message"), "12.34");
    }
    for lcd in &lcds {
        // Load can stretch a pause, but then a later one will do. Without a cap, none would.
        guest.wait_for(true, || {
            let times = times(&guest, lcd);
            let mut capped = times.windows(2).skip(PAUSES_MS.len() - 1);
            capped.any(|pair| pair[1] - pair[0] <= Duration::from_secs(5))
        });
        let mut earliest = start;
        for (time, pause) in times(&guest, lcd)[1..].iter().zip(PAUSES_MS) {
            earliest += Duration::from_millis(pause - 1);
            assert!(*time >= earliest, "the pause of {pause} ms was too short");
        }
    }
    for display in &displays {
        assert_eq!(
            display.write("bias", other_bias(display).to_string()),
            Err(Errno::EIO)
        );
    }

    guest.bus().set_dead(false);
    for (lcd, display) in lcds.iter().zip(&displays) {
        display.wait_for_text("12.34");
        assert_eq!(display.glass().bias, other_bias(display));
        guest.wait_for(1, || common::logged(&guest.kernel_log(), lcd, "recovered"));

        let log = guest.kernel_log();
        assert_eq!(common::logged(&log, lcd, "bus error"), 1);
        assert_eq!(common::logged(&log, lcd, ""), 2, "{log:?}");
        let failed = times(&guest, lcd).len();
        assert!((PAUSES_MS.len()..failed).contains(&common::counter(&guest, lcd, "errors")));
    }
    assert_counters_agree(&guest, &lcds);
}

/// The virtio adapter reports a missing acknowledge as 0 messages sent, not as an error.
#[test]
fn a_short_count_is_an_error_but_an_overrun_is_not() {
    let guest = Guest::uniprocessor();
    let lcds = common::trio().map(|lcd| lcd.mode(Mode::Mux3));
    let displays = guest.attach_all(&lcds);

    for (lcd, display) in lcds.iter().zip(&displays) {
        let all = vec![7; lcd.columns()];
        display.write("ram", &all).unwrap();
        assert_eq!(common::counter(&guest, lcd, "errors"), 0);

        guest.bus().chip_mut(display.chips[0]).power_off();
        assert_eq!(display.write("bias", "1/2"), Err(Errno::EIO));
        guest.bus().chip_mut(display.chips[0]).reset();
        display.wait_for(&all);
        display.set("bias", "1/2");
    }
    let counters = guest.bus().counters();
    assert!(counters.errors >= 3 && counters.failed > counters.errors);
    assert_counters_agree(&guest, &lcds);
}

#[test]
fn signals_neither_end_a_write_nor_spoil_the_shadow() {
    let guest = Guest::uniprocessor();
    for display in guest.attach_all(&common::trio()) {
        let message = display.path("message");
        guest.shared_bus().stall();
        // BusyBox's echo would hide an EINTR by writing again. Its printf does not.
        guest.sh(&format!(
            "(trap 'caught=1' USR1; printf '1       2' >{message} && [ $caught ]) & writer=$!"
        ));
        guest.wait_for(true, || guest.shared_bus().is_holding());
        guest.sh("for signal in USR1 STOP CONT USR1; do kill -$signal $writer; done");
        guest.sh("read -r _ _ state _ </proc/$writer/stat && [ $state != Z ]");

        guest.shared_bus().release();
        guest.sh("wait $writer");
        display.assert_shows("1       2");
        display.set("message", "1 3");
        display.assert_shows("1 3");
    }
    assert_eq!(guest.bus().counters().errors, 0);
    assert_eq!(guest.kernel_log(), [""; 0]);
}

#[test]
fn a_stuck_bus_holds_up_neither_readers_nor_a_kill() {
    let guest = Guest::uniprocessor();
    for display in guest.attach_all(&common::trio()) {
        let message = display.path("message");
        guest.shared_bus().stall();
        guest.sh(&format!("echo 11 >{message} & first=$!"));
        guest.wait_for(true, || guest.shared_bus().is_holding());
        guest.sh(&format!("echo 22 >{message} & second=$!"));
        guest.wait_for("22".into(), || display.get("message"));

        let picture = display.picture(&["22"], &[]);
        assert_eq!(guest.read_bytes(&display.path("ram")), Ok(picture.clone()));
        for writer in ["$second", "$first"] {
            let status = guest
                .run(&format!("kill -KILL {writer}; wait {writer}"))
                .status;
            assert_eq!(status, 128 + 9);
        }
        assert!(guest.shared_bus().is_holding());

        guest.shared_bus().release();
        display.wait_for(&picture);
    }
}

#[test]
fn a_writer_with_a_signal_pending_can_still_be_frozen_and_killed() {
    let guest = Guest::uniprocessor();
    let display = guest.attach(&common::trio()[0]);
    guest.shared_bus().stall();
    guest.sh(&format!(
        "(trap : USR1; printf 12 >{}) & writer=$!",
        display.path("message")
    ));
    guest.wait_for(true, || guest.shared_bus().is_holding());

    common::prepare_suspend(&guest);
    guest.sh(
        "kill -USR1 $writer; echo freezer >/sys/power/pm_test && echo freeze >/sys/power/state",
    );
    guest.sh("kill -USR1 $writer; sleep 0.1");
    let status = guest.run("kill -KILL $writer; wait $writer").status;
    assert_eq!(status, 128 + 9);

    guest.shared_bus().release();
    display.wait_for_text("12");
}

/// A stuck bus would otherwise tie up a worker of one CPU's pool.
#[test]
fn the_worker_is_bound_to_no_cpu() {
    let guest = Guest::uniprocessor();
    let display = guest.attach(&common::trio()[0]);
    let event = "workqueue/workqueue_queue_work";
    let trace = common::trace(&guest, event, || display.set("message", "12"));
    let queued = guest.sh(&format!("grep 'function=.*pcf85176' {trace}"));
    assert!(queued.contains("workqueue=events_unbound"), "{queued}");
}

#[test]
fn an_absent_chip_fails_the_probe() {
    let guest = Guest::uniprocessor();
    let lcds = common::trio().map(common::furnished);
    guest.apply_overlay(&String::from_iter(lcds.iter().map(Lcd::dts)));

    let log = guest.kernel_log();
    for lcd in &lcds {
        assert_eq!(common::logged(&log, lcd, "no acknowledge"), 1, "{log:?}");
        assert!(!common::is_bound(&guest, lcd) && !guest.exists(&common::led(lcd, "")));
    }

    let chips = common::add_chips(&guest, &lcds);
    for lcd in &lcds {
        guest.sh(&format!("echo {} >{DRIVER}/bind", common::client(lcd)));
    }
    for display in guest.displays(&lcds, &chips) {
        display.set("message", "12");
        display.assert_shows("12");
    }
}

#[test]
fn a_refresh_heals_a_reset_and_does_not_flicker() {
    let guest = Guest::uniprocessor();
    let refreshed = |lcd: Lcd| lcd.property("nxp,refresh-interval-ms = <50>;");
    let lcds = Vec::from_iter(common::every_kind().into_iter().map(refreshed));
    let all = guest.attach_all(&lcds);
    let refreshes = |lcd: &Lcd| {
        let bus = guest.bus();
        let own = bus.log().iter().filter(|m| m.address == lcd.chip.address);
        own.filter(|m| m.decoded().contains("mode")).count()
    };

    for mode in Mode::ALL.into_iter().chain([Mode::Mux8]) {
        let has_mode = |display: &&Display| Mode::of(display.lcd.chip.part).contains(&mode);
        let displays = Vec::from_iter(all.iter().filter(has_mode));

        for display in &displays {
            guest.sh(&format!(
                "cd {}; echo {mode} >mode; echo 1 >bank; echo 1.23 >message",
                display.path("")
            ));
        }
        guest.bus().take_log();
        guest.bus().start_history();
        guest.wait_for(true, || lcds.iter().all(|lcd| refreshes(lcd) > 2));
        assert_eq!(guest.bus().take_history().len(), 1, "{mode} flickers");

        for display in &displays {
            display.assert_shows("1.23");
            let picture = display.picture(&["1.23"], &[]);
            // These are the settings that do not show on the simulated glass.
            let hidden = || {
                let set = guest.bus().chip(display.chips[0]).registers();
                (
                    set.frame_hz,
                    set.frame_inversion,
                    set.current,
                    set.clock_out,
                )
            };
            let before = hidden();

            guest.bus().chip_mut(display.chips[0]).reset();
            display.wait_for(&picture);
            assert_eq!(display.glass().mode, mode);
            guest.wait_for(before, hidden);
        }
        // A reset in mid-refresh can show as a bus error. This waits until that has been mended.
        for display in &displays {
            guest.wait_for(Ok(()), || display.write("enable", "1"));
        }
    }
}
