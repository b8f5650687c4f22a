// SPDX-License-Identifier: GPL-2.0

//! What the chips can do by themselves costs one command, and what has not changed costs nothing.

use std::{thread, time::Duration};

use guest_tests::{Display, Guest, Lcd, Wiring};
use lcd_sim::{Blink, Mode, Part};

use crate::wakeups::{Wakeups, Watch};

/// Longer than a step of the default scroll, and than a fast blink.
fn linger() {
    thread::sleep(Duration::from_millis(600));
}

/// Writes an attribute, which has to take one message with only a command in it.
#[track_caller]
fn set_by_one_command(guest: &Guest, display: &Display<'_>, attribute: &str, value: &str) {
    guest.bus().take_log();
    display.set(attribute, value);

    let log = guest.bus().take_log();
    let part = guest.bus().chip(display.chips[0]).config().part;
    let lengths = Vec::from_iter(log.iter().map(|message| message.wire_bytes()));
    // The address, a control byte if the part has them, and the command.
    let expected = 2 + usize::from(part.has_control_byte());
    assert_eq!(lengths, [expected], "{part}, {attribute} {value}: {log:?}");
}

#[track_caller]
fn assert_blinks(display: &Display<'_>, texts: [&str; 2]) {
    let glass = display.glass();
    assert_eq!(
        glass.phases,
        texts.map(|text| display.picture(&[text], &[]))
    );
    assert_eq!(glass.blink, Blink::Fast);
}

#[test]
fn an_idle_display_and_the_same_text_cost_nothing() {
    let guest = Guest::uniprocessor();
    let display = guest.attach(&Lcd::new(Part::Pcf85176));
    let watch = Watch::start(&guest);

    // A scroll shows that the watch does see wake-ups, and that they stop with it.
    display.set("message", "0123456789".repeat(3));
    guest.wait_for(true, || watch.count().timers > 1 && watch.count().runs > 1);
    display.set("message", "12.34");
    linger();
    watch.clear();
    guest.bus().take_counters();

    linger();
    assert_eq!(watch.count(), Wakeups { runs: 0, timers: 0 }, "idle");

    // Another text with the same picture.
    display.set("message", "12,34 ");
    display.set("message", "12.34");
    linger();
    assert_eq!(watch.count().timers, 0, "the same picture");

    watch.clear();
    display.set("message", "12.34");
    linger();
    assert_eq!(guest.bus().counters().bytes, 0);
    display.assert_shows("12.34");
    // The write itself may run the worker, but nothing does after it.
    let Wakeups { runs, timers } = watch.count();
    assert!(runs <= 1 && timers == 0, "{runs} runs, {timers} timers");
}

#[test]
fn a_timer_runs_only_while_something_is_to_come() {
    let guest = Guest::uniprocessor();
    let display = guest.attach(&Lcd::new(Part::Pcf85176).mode(Mode::Static));
    let watch = Watch::start(&guest);
    guest.sh(&format!("exec 3>{}; echo -n 1 >&3", display.device()));

    for (update, end) in [
        ("timeout_ms=50 number=1", "-----"),
        ("scroll_step_ms=10 message=123456", "-----"),
        ("timeout_ms=300 message=", ""),
        ("timeout_ms=0 scroll_mode=once message=123456", "23456"),
        ("format=%dC number=1 blink_period_ms=100", "   1C"),
    ] {
        display.update(update);
        display.wait_for_text(end);
        // This waits for the worker that has drawn the end.
        display.update("enable=1");
        thread::sleep(Duration::from_millis(100));
        watch.clear();
        thread::sleep(Duration::from_millis(300));
        assert_eq!(watch.count(), Wakeups { runs: 0, timers: 0 }, "{update}");
    }

    // A timeout is not polled for.
    display.update("timeout_ms=3600000 number=2");
    linger();
    let Wakeups { runs, timers } = watch.count();
    assert!(runs <= 1 && timers <= 2, "{runs} runs, {timers} timers");
}

#[test]
fn the_chips_blink_and_flip_banks_by_themselves() {
    let guest = Guest::uniprocessor();
    let parts = Part::ALL.into_iter().filter(|part| part.has_banks());
    let lcds = parts.map(|part| Lcd::new(part).address(0x38 + part as u8));
    let displays = guest.attach_all(&Vec::from_iter(lcds));
    let watch = Watch::start(&guest);

    for display in displays {
        let part = display.lcd.chip.part;
        let command = |attribute, value| set_by_one_command(&guest, &display, attribute, value);

        // The smallest part has three digits in static mode.
        display.set("message", "123");
        display.set("write_bank", 1);
        display.set("message", "567");
        // From 1:4 down, so that the last thing is a blink between the banks.
        for mode in Mode::ALL.into_iter().rev() {
            display.set("blink", "off");
            display.set("blink_mode", "normal");
            display.set("mode", mode);

            if mode.has_banks() {
                command("bank", "1");
                display.assert_shows("567");
                command("bank", "0");
                display.assert_shows("123");
            }
            if part.has_blink() {
                command("blink", "fast");
                assert_blinks(&display, ["123", ""]);
            }
            if part.has_blink() && mode.has_banks() {
                display.set("blink_chars", "1-2");
                assert_blinks(&display, ["123", "1  "]);
                display.set("blink_chars", "");
                command("blink_mode", "alternate");
                assert_blinks(&display, ["123", "567"]);
            }
        }
    }

    guest.bus().take_counters();
    linger();
    assert_eq!(guest.bus().counters().bytes, 0);
    // With no timer ever started, none of the states above had traffic coming either.
    assert_eq!(watch.count().timers, 0);
}

#[test]
fn writers_that_outrun_the_bus_are_merged() {
    let guest = Guest::uniprocessor();
    let wiring = Wiring::example(Mode::Mux4, 8).icon("lcd::dot", (2 * 4, 0));
    let display = guest.attach(&Lcd::new(Part::Pcf85176).wiring(wiring));
    let watch = Watch::start(&guest);
    let message = display.path("message");

    guest.bus().take_counters();
    guest.shared_bus().stall();
    guest.sh(&format!("echo 0000 >{message} & writers=$!"));
    guest.wait_for(true, || guest.shared_bus().is_holding());
    for text in ["1111", "2222", "3333", "4444", "5555", "6789"] {
        guest.sh(&format!(
            r#"echo {text} >{message} & writers="$writers $!""#
        ));
        guest.wait_for(text.to_owned(), || display.get("message"));
    }
    guest.sh(
        "for n in 1 2 3 4 5 6 7 8 9; do echo 0; echo 1; done >/sys/class/leds/lcd::dot/brightness",
    );
    guest.shared_bus().release();

    guest
        .sh("failed=0; for writer in $writers; do wait $writer || failed=1; done; [ $failed = 0 ]");
    linger();
    display.assert_lit(display.wiring().elements(&["6789"], &["lcd::dot"]));
    assert_eq!(guest.bus().counters().messages, 2);
    assert_eq!(watch.count(), Wakeups { runs: 2, timers: 0 });
}
