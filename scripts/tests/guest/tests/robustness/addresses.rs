// SPDX-License-Identifier: GPL-2.0

//! A cascade over two addresses, of which one stops answering. The other is never out of date.

use std::time::Instant;

use guest_tests::{Display, Errno, Guest, Lcd, Wiring, PATIENCE};
use lcd_sim::{Blink, Glass, Mode, Part};

use crate::common;

const ICON: &str = "/sys/class/leds/icon/brightness";

/// A display whose line 0 and icon are on the chip that answers, and line 1 on the other.
struct Halves<'a> {
    guest: &'a Guest,
    lcd: Lcd,
    display: Display<'a>,
    /// The place in the cascade of the chip that answers.
    living: usize,
}

impl<'a> Halves<'a> {
    fn new(guest: &'a Guest, subaddresses: [u8; 2], living: usize, mode: Mode) -> Self {
        let digits = Wiring::example(Mode::Mux2, 80).lines.remove(0);
        let on_chip = |place: usize| digits[10 * place..][..4].to_vec();
        let wiring = Wiring::default()
            .line(on_chip(living))
            .line(on_chip(1 - living))
            .icon("icon", (40 * living + 39, 1));
        let lcd = Lcd::new(Part::Pcf85176).subaddresses(subaddresses);
        let lcd = lcd.mode(mode).wiring(wiring);
        let display = guest.attach(&lcd);

        display.set("message", "1111");
        display.set("line1/message", "2222");
        let dying = display.chips[1 - living];
        guest.bus().chip_mut(dying).power_off();
        Self {
            guest,
            lcd,
            display,
            living,
        }
    }

    fn glass(&self) -> Glass {
        self.guest.bus().glass(&[self.display.chips[self.living]])
    }

    fn picture(&self, text: &str, icons: &[&str]) -> Vec<u8> {
        self.display.picture(&[text], icons)[40 * self.living..][..40].to_vec()
    }

    /// The write has to report the fault, and to reach the chip that answers before it returns.
    #[track_caller]
    fn set(&self, attribute: &str, value: &str) {
        assert_eq!(self.display.write(attribute, value), Err(Errno::EIO));
    }

    #[track_caller]
    fn assert_shows(&self, texts: [&str; 2]) {
        let pictures = texts.map(|text| self.picture(text, &[]));
        assert_eq!(self.glass().phases, pictures);
    }

    #[track_caller]
    fn wait_for(&self, text: &str, icons: &[&str]) {
        let shown = || self.glass().phases[0].clone();
        self.guest.wait_for(self.picture(text, icons), shown);
    }
}

fn with_either_address_dead(mode: Mode, test: impl Fn(&Halves)) {
    for living in [1, 0] {
        test(&Halves::new(&Guest::uniprocessor(), [0, 8], living, mode));
    }
}

#[test]
fn writes_reach_the_other_address_and_both_heal() {
    with_either_address_dead(Mode::Mux2, |halves| {
        let (guest, display) = (halves.guest, &halves.display);

        halves.set("line1/message", "3333");
        for reading in ["12.34", "567.8"] {
            halves.set("number", reading);
            halves.assert_shows([reading; 2]);
        }
        halves.set("enable", "0");
        assert!(!halves.glass().enabled);
        halves.set("enable", "1");
        halves.set("blink", "fast");
        halves.assert_shows(["567.8", ""]);
        halves.set("blink", "off");
        halves.set("mode", "1:3");
        assert_eq!(halves.glass().mode, Mode::Mux3);

        // Neither the retries nor the recovery may make the sound half flicker.
        guest.bus().start_history();
        halves.set("line1/message", "4444");
        let dead = display.chips[1 - halves.living];
        guest.bus().chip_mut(dead).reset();
        display.wait_for(&display.picture(&["567.8", "4444"], &[]));
        let history = guest.bus().take_history();
        for moment in history {
            let glass = moment.glass(&[display.chips[halves.living]]);
            assert_eq!(glass.phases[0], halves.picture("567.8", &[]));
        }
        display.set("number", "9");
        display.assert_lit(display.wiring().elements(&["   9", "4444"], &[]));
    });
}

/// The retries are soon seconds apart, and none of these may wait for one.
#[test]
fn timers_and_icons_go_on_at_the_other_address() {
    with_either_address_dead(Mode::Mux4, |halves| {
        let (guest, display) = (halves.guest, &halves.display);

        halves.set("line1/message", "3333");
        // At one change a retry, these would take over a minute.
        let start = Instant::now();
        for _ in 0..12 {
            guest.write(ICON, "1").unwrap();
            halves.wait_for("1111", &["icon"]);
            guest.write(ICON, "0").unwrap();
            halves.wait_for("1111", &[]);
            assert!(start.elapsed() < PATIENCE / 4);
        }

        halves.set("blink_chars", "0-1");
        halves.set("blink", "fast");
        for text in ["  11", "1111", "  11"] {
            halves.wait_for(text, &[]);
        }
        halves.set("blink", "off");
        assert_eq!(halves.glass().blink, Blink::Off);

        halves.set("scroll_step_ms", "50");
        guest.bus().start_history();
        halves.set("message", "12345678");
        let frames = ["2345", "3456", "4567", "5678"].map(|text| halves.picture(text, &[]));
        let mut seen = Vec::new();
        guest.wait_for(true, || {
            let mut bus = guest.bus();
            let moments = bus.take_history().into_iter();
            let chip = [display.chips[halves.living]];
            seen.extend(moments.map(|moment| moment.glass(&chip).phases[0].clone()));
            bus.start_history();
            frames.iter().all(|frame| seen.contains(frame))
        });

        halves.set("timeout_ms", "100");
        halves.set("number", "7");
        halves.wait_for("----", &[]);
    });
}

#[test]
fn suspend_and_unbind_blank_the_other_address() {
    with_either_address_dead(Mode::Mux4, |halves| {
        let (guest, chip) = (halves.guest, [halves.display.chips[halves.living]]);

        // The fault is new at the first sleep, and known at the second.
        for _ in 0..2 {
            let (_, history) = common::record(guest, || common::suspend(guest));
            assert!(history.iter().any(|moment| !moment.glass(&chip).enabled));
            halves.wait_for("1111", &[]);
        }
        common::driver(guest, "unbind", &halves.lcd).unwrap();
        assert!(!halves.glass().enabled);
    });
}

/// Chips at one address take their commands together, so the living one may also go dark. The
/// first retry does that, if the dead chip's data came first.
#[test]
fn a_dead_chip_at_the_same_address_leaves_nothing_old_on_its_neighbour() {
    for living in [1, 0] {
        let guest = Guest::uniprocessor();
        let halves = Halves::new(&guest, [0, 1], living, Mode::Mux4);

        for (text, other) in [("3333", "4444"), ("5555", "6666")] {
            let update = format!("message={text} line1/message={other}\n");
            assert_eq!(halves.display.send(update), Err(Errno::EIO));
            guest.wait_for(true, || {
                let glass = halves.glass();
                glass.is_blank() || glass.phases[0] == halves.picture(text, &[])
            });
        }
    }
}
