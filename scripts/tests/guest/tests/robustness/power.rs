// SPDX-License-Identifier: GPL-2.0

//! Supplies and clocks, suspend, unbind and shutdown.

use std::time::Duration;

use guest_tests::{Display, Errno, Guest, Lcd, DRIVER};
use lcd_sim::{Bias, Blink, Message, Mode, Snapshot};

use crate::{
    rails::{
        self,
        Event::{Off, On, Traffic},
        Rail::{self, Clock, Vdd, Vlcd},
        DOWN, UP,
    },
    rig,
};

fn driver(guest: &Guest, file: &str, lcd: &Lcd) -> Result<(), Errno> {
    guest.write(&format!("{DRIVER}/{file}"), rig::client(lcd))
}

/// Does something, and returns the traffic and the pictures of that time.
fn record(guest: &Guest, action: impl FnOnce()) -> (Vec<Message>, Vec<Snapshot>) {
    guest.bus().take_log();
    guest.bus().start_history();
    action();
    let mut bus = guest.bus();
    (bus.take_log(), bus.take_history())
}

/// The driver itself has to blank the glass, while there is still power.
fn assert_blanked_first(record: &(Vec<Message>, Vec<Snapshot>), lcd: &Lcd, display: &Display) {
    let (log, history) = record;
    let off = log.iter().find(|m| rails::event(m, lcd) == Some(Off(Vlcd)));
    let off = off.expect("VLCD stayed on").time;
    let before = history.iter().rfind(|snapshot| snapshot.time < off);
    assert!(!before.unwrap().glass(&display.chips).enabled);
}

fn clock_users(guest: &Guest, lcd: &Lcd) -> String {
    let address = Clock.address(lcd);
    guest.read(&format!(
        "/sys/kernel/debug/clk/0-{address:04x}/clk_enable_count"
    ))
}

#[test]
fn power_comes_and_goes_in_order() {
    let guest = Guest::borrow();
    let lcds = rig::trio();
    let displays = rails::attach(&guest, &lcds);

    for (lcd, display) in lcds.iter().zip(&displays) {
        // The second start-up is the quicker, and so the harder test of the delay.
        for _ in 0..2 {
            display.set("message", "12");
            display.assert_shows("12");
            assert_eq!(clock_users(&guest, lcd), "1");

            let down = record(&guest, || driver(&guest, "unbind", lcd).unwrap());
            assert_eq!(rails::events(&down.0, lcd), DOWN);
            assert_blanked_first(&down, lcd, display);
            assert_eq!(clock_users(&guest, lcd), "0");

            let (up, _) = record(&guest, || driver(&guest, "bind", lcd).unwrap());
            assert_eq!(rails::events(&up, lcd), UP);
            assert!(up[3].time - up[2].time >= Duration::from_millis(1));
        }
    }
}

/// The supplies may be shared, and glass that is driven with no clock is damaged.
#[test]
fn the_clock_stays_on_if_the_glass_cannot_be_blanked() {
    let guest = Guest::borrow();
    let lcds = rig::trio();
    rails::attach(&guest, &lcds);

    guest.bus().set_dead(true);
    let (log, _) = record(&guest, || rig::suspend(&guest));
    for lcd in &lcds {
        let expected = [Traffic, Off(Vlcd), Off(Vdd), On(Vdd), On(Vlcd), Traffic];
        assert_eq!(rails::events(&log, lcd), expected);
    }
}

#[test]
fn the_probe_waits_for_each_supply_and_the_clock() {
    let guest = Guest::borrow();
    // Without this property, the driver core would do the waiting, and not the driver.
    let lcds = rig::trio().map(|lcd| {
        let all = Rail::ALL.map(|rail| rail.phandle(&lcd)).join(", ");
        lcd.property(&format!("post-init-providers = {all};"))
    });
    let chips = rails::add_chips(&mut guest.bus(), &lcds);
    guest.sh("echo 0 >/sys/bus/i2c/drivers_autoprobe");
    guest.apply_overlay(&rails::dts(&lcds));
    guest.sh("echo 1 >/sys/bus/i2c/drivers_autoprobe");
    let probe = |address: u8| format!("echo 0-{address:04x} >/sys/bus/i2c/drivers_probe");

    for (number, lcd) in lcds.iter().enumerate() {
        // Each part waits longest for another one.
        let mut order = Rail::ALL;
        order.rotate_left(number);
        for rail in order {
            guest.sh(&probe(lcd.chip.address));
            assert!(!rig::is_bound(&guest, lcd));
            assert_eq!(rails::events(guest.bus().log(), lcd), []);
            guest.sh(&probe(rail.address(lcd)));
        }
        guest.wait_for(true, || rig::is_bound(&guest, lcd));
        guest.defer(&format!("echo {} >{DRIVER}/unbind", rig::client(lcd)));
        assert_eq!(rails::events(guest.bus().log(), lcd), UP);
        assert_eq!(rig::logged(&guest.kernel_log(), lcd, ""), 0);
    }
    for display in guest.displays(&lcds, &chips) {
        display.set("message", "12");
        display.assert_shows("12");
    }
}

#[test]
fn a_rail_that_fails_leaves_the_others_off() {
    let guest = Guest::borrow();
    let lcds = rig::trio();
    let displays = rails::attach(&guest, &lcds);
    let jam = |lcd: &Lcd, rail: Rail, jammed| guest.bus().jam_switch(rail.address(lcd), jammed);

    for lcd in &lcds {
        driver(&guest, "unbind", lcd).unwrap();
        for (rail, expected) in [
            (Clock, &[On(Clock)][..]),
            (Vdd, &[On(Clock), On(Vdd), Off(Clock)]),
            (Vlcd, &[On(Clock), On(Vdd), On(Vlcd), Off(Vdd), Off(Clock)]),
        ] {
            jam(lcd, rail, true);
            let (log, _) = record(&guest, || assert!(driver(&guest, "bind", lcd).is_err()));
            assert_eq!(rails::events(&log, lcd), expected);
            jam(lcd, rail, false);
        }
        assert_eq!(rig::logged(&guest.kernel_log(), lcd, "cannot power"), 3);
        driver(&guest, "bind", lcd).unwrap();
    }

    // After a resume it is a fault like any other.
    lcds.iter().for_each(|lcd| jam(lcd, Vlcd, true));
    rig::suspend(&guest);
    for (lcd, display) in lcds.iter().zip(&displays) {
        assert_eq!(display.write("message", "12"), Err(Errno::EIO));
        jam(lcd, Vlcd, false);
    }
    for display in &displays {
        display.wait_for_text("12");
    }
}

#[test]
fn resume_restores_everything_after_a_loss_of_power() {
    let guest = Guest::borrow();
    let lcds = rig::trio().map(|lcd| rig::furnished(lcd).mode(Mode::Mux2));
    let displays = rails::attach(&guest, &lcds);
    let raw = |mut picture: Vec<u8>| {
        picture[20] = 3;
        picture
    };

    for (lcd, display) in lcds.iter().zip(&displays) {
        guest.sh(&format!(
            "cd {} && echo 1 >{} && echo 12 >message && echo 1 >bank && echo 3.4 >message &&
            echo 1/2 >bias && echo alternate >blink_mode",
            display.path(""),
            rig::led(lcd, "brightness"),
        ));
        guest.write_at(&display.path("ram"), 20, &[3]).unwrap();
        if lcd.chip.part.has_blink() {
            display.set("blink", "slow");
        }
    }

    let record = record(&guest, || rig::suspend(&guest));
    for (lcd, display) in lcds.iter().zip(&displays) {
        assert_eq!(rails::events(&record.0, lcd), [DOWN, UP].concat());
        assert_blanked_first(&record, lcd, display);

        let picture = |text| display.picture(&[text], &[&rig::icon(lcd)]);
        let (shown, hidden) = (raw(picture("3.4")), picture("12"));
        let glass = display.glass();
        assert_eq!((glass.mode, glass.bias), (Mode::Mux2, Bias::Half));
        assert_eq!(glass.phases[0], shown);
        if lcd.chip.part.has_blink() {
            assert_eq!((glass.blink, &glass.phases[1]), (Blink::Slow, &hidden));
        }
        display.set("bank", 0);
        assert_eq!(display.glass().phases[0], hidden);
    }
}

/// Starts all that sends by itself: a scroll, a blink, a refresh and a trigger.
fn keep_busy(guest: &Guest, lcd: &Lcd, display: &Display) {
    guest.sh(&format!(
        "cd {} && echo 123456 >message && echo 1 >scroll_step_ms && echo 100 >refresh_ms &&
        echo 0 >line1/blink_chars && echo fast >blink &&
        cd {} && echo timer >trigger && echo 1 >delay_on && echo 1 >delay_off",
        display.path(""),
        rig::led(lcd, ""),
    ));
}

#[test]
fn nothing_is_sent_while_suspended() {
    let guest = Guest::borrow();
    let lcds = rig::trio().map(rig::furnished);
    let displays = rails::attach(&guest, &lcds);
    for (lcd, display) in lcds.iter().zip(&displays) {
        keep_busy(&guest, lcd, display);
    }

    // On a slow bus, the triggers wake the worker while the suspend is waiting for it.
    guest.shared_bus().set_delay(Duration::from_millis(10));
    let record = record(&guest, || guest.suspend());
    guest.shared_bus().set_delay(Duration::ZERO);
    for (lcd, display) in lcds.iter().zip(&displays) {
        assert_eq!(rails::events(&record.0, lcd), [DOWN, UP].concat());
        assert_blanked_first(&record, lcd, display);
    }
    let pauses = record.0.windows(2).map(|pair| pair[1].time - pair[0].time);
    assert!(pauses.max() >= Some(Duration::from_secs(1)));

    // The scroll and the trigger go on afterwards.
    for (lcd, display) in lcds.iter().zip(&displays) {
        for lit in [0, 2, 0] {
            guest.wait_for(lit, || display.glass().phases[0][39]);
        }
        let first = display.glass().phases[0][..8].to_vec();
        guest.wait_for(false, || display.glass().phases[0][..8] == first);
        driver(&guest, "unbind", lcd).unwrap();
    }
}

#[test]
fn unbind_and_shutdown_blank_the_glass_unless_it_is_retained() {
    let retained = rig::trio().map(|lcd| {
        let (address, label) = (lcd.chip.address + 3, format!("kept-{}", lcd.chip.part));
        (lcd.address(address).label(&label)).property("retain-state-shutdown;")
    });
    let lcds = Vec::from_iter(rig::trio().into_iter().chain(retained).map(rig::furnished));
    let mut chips = Vec::new();
    let guest = Guest::private(|config, bus| {
        chips = rails::add_chips(bus, &lcds);
        config.cpus = 1;
        config.dts = rails::dts(&lcds);
    });
    let displays = guest.displays(&lcds, &chips);

    let show = |text| {
        for (lcd, display) in lcds.iter().zip(&displays) {
            guest.write(&rig::led(lcd, "brightness"), "1").unwrap();
            display.set("message", text);
        }
    };
    let check = |text, record: (Vec<_>, Vec<_>)| {
        for (lcd, display) in lcds.iter().zip(&displays) {
            if rig::name(lcd).starts_with("kept") {
                assert_eq!(rails::events(&record.0, lcd), []);
                display.assert_lit(display.wiring().elements(&[text], &[&rig::icon(lcd)]));
            } else {
                assert_eq!(rails::events(&record.0, lcd), DOWN);
                assert_blanked_first(&record, lcd, display);
            }
        }
    };
    let all = |file| lcds.iter().for_each(|l| driver(&guest, file, l).unwrap());

    show("12");
    check("12", record(&guest, || all("unbind")));
    all("bind");
    show("34");
    for (lcd, display) in lcds.iter().zip(&displays).take(3) {
        keep_busy(&guest, lcd, display);
    }
    check("34", record(&guest, || guest.shut_down("poweroff -f")));
}
