// SPDX-License-Identifier: GPL-2.0

//! What the driver does as time passes: timeouts, the ways to scroll, and its own blink.
//!
//! Load can only make things later, so these tests say how early each may be.

use std::{
    thread,
    time::{Duration, Instant},
};

use guest_tests::{Display, Errno, Guest, Lcd};
use lcd_sim::{Blink, Mode, Part};

use crate::common::{lines_of_four, with_patterns};

/// The driver counts whole milliseconds.
fn at_least(milliseconds: u64) -> Duration {
    Duration::from_millis(milliseconds - 2)
}

fn pause(milliseconds: u64) {
    thread::sleep(Duration::from_millis(milliseconds));
}

/// Waits for line 0 to go through some texts, and returns how long after the action began.
#[track_caller]
fn time_to_play(display: &Display, texts: &[&str], action: impl FnOnce()) -> Duration {
    let pictures = Vec::from_iter(texts.iter().map(|text| display.picture(&[text], &[])));
    let start = Instant::now();
    display.assert_plays(&pictures, action);
    start.elapsed()
}

#[test]
fn a_text_turns_to_dashes_when_its_time_is_up() {
    let guest = Guest::uniprocessor();
    let wiring = lines_of_four(&["a b c d e f g dp"; 3]).icon("low", (39, 3));
    let display = guest.attach(&Lcd::new(Part::Pcf85176).wiring(wiring));
    let picture = |text| display.picture(&[text, "HELP", ""], &["low"]);
    display.update("leds/low=1 line1/message=HELP line2/timeout_ms=1 timeout_ms=200 format=%d°");

    for (attribute, value, shown, expired, read_back) in [
        ("number", "21", " 21°", "---°", ""),
        ("number", "21", " 21°", "---°", ""),
        ("message", "1.2", "1.2", "----", "1.2"),
        ("message", "1.2", "1.2", "----", "1.2"),
        ("message", "123456", "1234", "----", "123456"),
    ] {
        let start = Instant::now();
        display.assert_plays(&[shown, expired].map(picture), || {
            display.set(attribute, value);
        });
        assert!(start.elapsed() >= at_least(200));
        assert_eq!(display.get(attribute), read_back);
    }

    // Nothing but a write of the text brings it back.
    let font = guest.read_bytes(&display.path("map_seg7")).unwrap();
    let traffic = display.traffic(|| {
        display.update("timeout_ms=0 align=right scroll_mode=once scroll_step_ms=1 format=");
        display.write("map_seg7", font).unwrap();
        assert_eq!(display.write("number", "x"), Err(Errno::EINVAL));
    });
    assert!(traffic.is_empty(), "{traffic:?}");

    for empty in ["message=", "number="] {
        display.update(&format!("timeout_ms=1 format=%d° {empty}"));
        pause(50);
        assert_eq!(display.glass().phases[0], picture(""));
    }
}

#[test]
fn the_same_value_renews_a_timeout_and_a_new_timeout_does_not() {
    let guest = Guest::uniprocessor();
    let display = with_patterns(&guest, &["8888"]);

    for attribute in ["number", "message"] {
        display.set("timeout_ms", 400);
        display.set(attribute, 1234);
        pause(200);
        let start = Instant::now();
        display.set(attribute, 1234);
        display.wait_for_text("----");
        assert!(start.elapsed() >= at_least(400));
    }

    display.update("timeout_ms=0 number=1");
    pause(300);
    display.set("timeout_ms", 200);
    display.assert_shows("----");
    display.update("number=2 timeout_ms=4294967295");
    pause(300);
    display.assert_shows("   2");
}

#[test]
fn each_bank_expires_by_itself_even_unseen() {
    let guest = Guest::uniprocessor();
    let display = with_patterns(&guest, &["8888"]);

    // The shown bank is renewed in the same update that ends the timeout.
    display.update("timeout_ms=100 write_bank=1 number=1");
    pause(200);
    display.update("number=2 timeout_ms=0");
    display.assert_shows("   2");
    time_to_play(&display, &["----"], || display.set("bank", 1));

    display.update("enable=0 timeout_ms=100 number=3");
    pause(200);
    time_to_play(&display, &["----"], || display.set("enable", 1));
}

#[test]
fn rewind_and_once_rest_at_both_ends() {
    let guest = Guest::uniprocessor();
    let display = with_patterns(&guest, &["8.8.8.8."]);
    let frames = ["12.34", "2.345", "3456.", "12.34", "2.345"];
    let time_to = |mode: &str, count: usize| {
        display.update("message=");
        time_to_play(&display, &frames[..count], || {
            display.update(&format!(
                "scroll_step_ms=50 scroll_mode={mode} message=12.3456."
            ));
        })
    };

    for (count, steps) in [(2, 3), (4, 3 + 1 + 3), (5, 3 + 1 + 3 + 3)] {
        assert!(time_to("rewind", count) >= at_least(50 * steps), "{count}");
    }
    assert!(time_to("once", 3) >= at_least(50 * (3 + 1)));
    let traffic = display.traffic(|| {
        display.update("message=12.3456.");
        pause(400);
    });
    assert!(traffic.is_empty(), "{traffic:?}");
    display.assert_shows("3456.");
}

/// Scrolls a text in bank 0 of five digits, while `flip` shows the blank bank 1 from time to time.
fn assert_comes_back_where_it_was(guest: &Guest, display: &Display, flip: impl Fn()) {
    let text = "01234567890123";
    let frames = Vec::from_iter((0..10).map(|n| display.picture(&[&text[n..n + 5]], &[])));
    let blank = display.picture(&[], &[]);
    let mut seen = Vec::new();

    display.set("message", &text[..10]);
    guest.wait_for(true, || {
        guest.bus().start_history();
        flip();
        let history = guest.bus().take_history().into_iter();
        let pictures = history.map(|moment| moment.glass(&display.chips).phases[0].clone());
        let whole = Vec::from_iter(pictures.filter(|p| *p == blank || frames.contains(p)));
        let visits = Vec::from_iter(whole.split(|p| *p == blank).filter(|v| !v.is_empty()));

        for pair in visits.windows(2) {
            assert_eq!(pair[0].last(), pair[1].first());
            seen.push(pair[1][0].clone());
        }
        seen.dedup();
        seen.len() > 2
    });
}

#[test]
fn a_page_that_comes_back_goes_on_where_it_was() {
    let guest = Guest::uniprocessor();
    let display = guest.attach(&Lcd::new(Part::Pcf85176).mode(Mode::Static));

    display.set("scroll_step_ms", 60);
    assert_comes_back_where_it_was(&guest, &display, || {
        pause(100);
        display.update("bank=1 scroll_step_ms=61");
        pause(150);
        display.update("scroll_step_ms=60 bank=0");
    });
}

#[test]
fn a_page_scrolls_only_in_its_own_turn_while_the_banks_alternate() {
    let guest = Guest::uniprocessor();
    let display = guest.attach(&Lcd::new(Part::Pcf85176).mode(Mode::Static));

    display.update("blink_mode=alternate blink=fast scroll_step_ms=100");
    assert_comes_back_where_it_was(&guest, &display, || {
        pause(1000);
    });
}

#[test]
fn the_driver_times_a_blink_period_of_the_users_own() {
    let guest = Guest::uniprocessor();
    let display = guest.attach(&Lcd::new(Part::Pcf85176).mode(Mode::Static));
    display.update("message=12 write_bank=1 message=34 blink_period_ms=100");
    pause(150);
    display.assert_shows("12");

    for (fields, other) in [
        ("", ""),
        ("blink_chars=0", " 2"),
        ("blink_mode=alternate", "34"),
    ] {
        let start = || display.update(&format!("{fields} blink=slow"));
        let time = time_to_play(&display, &[other, "12"].repeat(5), start);
        // Five slow blinks would take ten seconds.
        assert!((at_least(500)..at_least(9000)).contains(&time), "{time:?}");
        display.update("blink=off");
        display.assert_shows("12");
    }

    let start = || display.update("blink_period_ms=800 blink=fast");
    assert!(time_to_play(&display, &["34"], start) >= at_least(400));
    display.set("blink_period_ms", 0);
    assert_eq!(display.glass().blink, Blink::Fast);
}
