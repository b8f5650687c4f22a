// SPDX-License-Identifier: GPL-2.0

//! Glass that stays lit through sleep, unbind and shutdown.

use std::{slice, time::Duration};

use guest_tests::{Guest, Lcd, DRIVER};

use crate::{
    common::{self, driver, keep_busy, record},
    rails::{
        self, assert_blanked_first,
        Event::{Off, Traffic},
        Rail::{self, Clock, Vdd, Vlcd},
        CUT, DOWN, UP,
    },
};

fn users(guest: &Guest, lcd: &Lcd) -> [String; 3] {
    Rail::ALL.map(|rail| rail.users(guest, lcd))
}

#[test]
fn retained_glass_sleeps_lit_and_silent() {
    let guest = Guest::uniprocessor();
    let lcds = common::trio().map(|lcd| common::furnished(lcd).property("retain-state-suspended;"));
    let displays = rails::attach(&guest, &lcds);
    for (lcd, display) in lcds.iter().zip(&displays) {
        assert_eq!(display.get("retain_state_suspended"), "1");
        // In 1:4 mode, every part needs the driver to blink a cell.
        guest.sh(&format!(
            "cd {} && echo 12 >message && echo 0 >blink_chars && echo slow >blink &&
            echo 100 >refresh_ms && cd {} && echo timer >trigger && echo 50 >delay_on",
            display.path(""),
            common::led(lcd, ""),
        ));
    }

    // The sleep starts in the dark half of the blink.
    let digits = |glass: lcd_sim::Glass| glass.phases[0][..8].to_vec();
    let picture = |index: usize, text| displays[index].picture(&[text], &[])[..8].to_vec();
    guest.wait_for(picture(2, " 2"), || digits(displays[2].glass()));
    let (log, history) = record(&guest, || guest.suspend());

    let asleep = log
        .windows(2)
        .max_by_key(|pair| pair[1].time - pair[0].time);
    let (last, first) = asleep.map(|pair| (pair[0].time, pair[1].time)).unwrap();
    assert!(first - last >= Duration::from_secs(1));
    let resting = history.iter().rfind(|s| s.time < first).unwrap();
    for (index, (lcd, display)) in lcds.iter().zip(&displays).enumerate() {
        assert_eq!(rails::events(&log, lcd), [Traffic]);
        assert!(history.iter().all(|s| s.glass(&display.chips).enabled));
        assert_eq!(digits(resting.glass(&display.chips)), picture(index, "12"));
        guest.wait_for(picture(index, " 2"), || digits(display.glass()));
    }
}

#[test]
fn retained_glass_is_right_after_a_sleep_that_lost_power() {
    let guest = Guest::uniprocessor();
    let lcds = common::trio();
    let displays = rails::attach(&guest, &lcds);
    for display in &displays {
        display.set("mode", "1:3");
        display.set("message", "12.3");
        display.set("retain_state_suspended", 1);
        // With nothing left to send, the driver cannot tell this from a loss during the sleep.
        guest.bus().chip_mut(display.chips[0]).reset();
    }

    let (log, _) = record(&guest, || common::suspend(&guest));
    for (lcd, display) in lcds.iter().zip(&displays) {
        assert_eq!(rails::events(&log, lcd), [Traffic]);
        display.assert_shows("12.3");
        display.set("retain_state_suspended", 0);
    }

    let (log, _) = record(&guest, || common::suspend(&guest));
    for lcd in &lcds {
        assert_eq!(rails::events(&log, lcd), [DOWN, UP].concat());
        assert_eq!(common::logged(&guest.kernel_log(), lcd, ""), 0);
    }
}

#[test]
fn the_next_probe_takes_over_the_power_of_retained_glass() {
    let guest = Guest::uniprocessor();
    let lcd = &common::trio()[0].clone().property("retain-state-shutdown;");
    let display = rails::attach(&guest, slice::from_ref(lcd)).remove(0);
    let client = common::client(lcd);

    let (log, _) = record(&guest, || {
        guest.sh(&format!(
            "n=0; while [ $((n += 1)) -le 10 ]; do
                echo {client} >{DRIVER}/unbind; echo {client} >{DRIVER}/bind
            done"
        ));
    });
    assert_eq!(rails::events(&log, lcd), [Traffic]);
    assert_eq!(users(&guest, lcd), ["1"; 3]);

    // The same goes for a device that is removed and made again.
    for _ in 0..3 {
        display.set("message", "12");
        guest.apply_overlay(r#"&i2c { lcd@38 { status = "disabled"; }; };"#);
        assert!(!common::is_bound(&guest, lcd));
        display.assert_shows("12");
        guest.remove_overlay();
        assert_eq!(users(&guest, lcd), ["1"; 3]);
    }
    // A consumer's name must be free again for the next one.
    assert!(!guest.kernel_log().concat().contains("debugfs"));

    display.set("retain_state_shutdown", 0);
    let (log, _) = record(&guest, || driver(&guest, "unbind", lcd).unwrap());
    assert_eq!(rails::events(&log, lcd), DOWN);
    assert_eq!(users(&guest, lcd), ["0"; 3]);
}

#[test]
fn retained_power_follows_its_display_to_another_bus_number() {
    let guest = Guest::uniprocessor();
    let lcds = [common::trio()[0].clone().property("retain-state-shutdown;")];
    let lcd = &lcds[0];
    let chips = rails::add_chips(&mut guest.bus(), &lcds);
    let relay = |address: u8, nodes: String| {
        format!(
            r#"relay@{address:x} {{ compatible = "testbed,relay"; reg = <{address}>;
                #address-cells = <1>; #size-cells = <0>; {nodes} }};"#
        )
    };
    guest.apply_overlay(&format!(
        "&i2c {{ {} {} {} }};",
        Rail::ALL.map(|rail| rail.node(lcd, "")).concat(),
        relay(0x20, rails::supplied(lcd).node()),
        relay(0x21, String::new()),
    ));
    let display = guest.displays(&lcds, &chips).remove(0);

    // Whichever adapter comes first gets the lower number.
    for (order, client) in [("0-0021 0-0020", "2-0038"), ("0-0020 0-0021", "1-0038")] {
        let (log, _) = record(&guest, || {
            guest.sh(&format!(
                "cd /sys/bus/i2c/drivers/testbed-relay
                for relay in {order}; do echo $relay >unbind; done
                for relay in {order}; do echo $relay >bind; done"
            ));
        });
        assert!(guest.exists(&format!("{DRIVER}/{client}")));
        assert_eq!(rails::events(&log, lcd), [Traffic]);
        assert_eq!(users(&guest, lcd), ["1"; 3]);
    }
    display.set("retain_state_shutdown", 0);
}

/// The supplier goes after the display has been unbound, or takes the display with it.
#[test]
fn retained_power_is_given_up_with_a_supplier_on_any_bus() {
    let guest = Guest::uniprocessor();
    let lcds = common::trio().map(|lcd| lcd.property("retain-state-shutdown;"));
    rails::add_chips(&mut guest.bus(), &lcds);
    let nodes = lcds.each_ref().map(|lcd| {
        Rail::ALL.map(|rail| rail.node_on_another_bus(lcd)).concat() + &rails::supplied(lcd).node()
    });
    guest.apply_overlay(&format!("&i2c {{ {} }};", nodes.concat()));

    for (lcd, (rail, unbind_first)) in lcds.iter().zip([(Vdd, true), (Clock, true), (Vlcd, false)])
    {
        guest.wait_for(true, || common::is_bound(&guest, lcd));
        if unbind_first {
            driver(&guest, "unbind", lcd).unwrap();
        }
        assert_eq!(users(&guest, lcd), ["1"; 3]);
        let unbind = "/sys/bus/testbed/drivers/testbed-rail/unbind";
        let (log, _) = record(&guest, || guest.write(unbind, rail.name(lcd)).unwrap());
        assert_eq!(rails::events(&log, lcd), CUT);
    }
}

/// The regulator core warns if a supply is removed while it has a consumer, and that fails a test.
#[test]
fn retained_power_is_given_up_with_a_supplier_or_the_module() {
    let guest = Guest::uniprocessor();
    let lcds = common::trio();
    let displays = rails::attach(&guest, &lcds);
    for (lcd, display) in lcds.iter().zip(&displays) {
        display.set("message", "12");
        display.set("retain_state_shutdown", 1);
        driver(&guest, "unbind", lcd).unwrap();
        assert_eq!(users(&guest, lcd), ["1"; 3]);
    }

    for (lcd, rail) in lcds.iter().zip([Vdd, Clock]) {
        let unbind = "/sys/bus/i2c/drivers/testbed-rail/unbind";
        let (log, _) = record(&guest, || guest.write(unbind, rail.name(lcd)).unwrap());
        assert_eq!(rails::events(&log, lcd), CUT);
        assert!(!displays[2].glass().is_blank());
    }
    guest.sh("rmmod pcf85176 && insmod /lib/modules/pcf85176.ko");
    displays[2].set("retain_state_shutdown", 1);
    assert_eq!(users(&guest, &lcds[2]), ["1"; 3]);

    common::detach(&guest);
    assert!(!guest.kernel_log().concat().contains("prepared clock"));
}

/// Driven glass needs its clock, and nothing can blank it once its driver has gone.
#[test]
fn the_clock_runs_for_as_long_as_the_supplies_stay_up() {
    let guest = Guest::uniprocessor();
    let lcds = common::trio().map(|lcd| lcd.property("retain-state-shutdown;"));
    let chips = rails::add_chips(&mut guest.bus(), &lcds);
    let always_on = |lcds| rails::dts_with(lcds, |_, _| "regulator-always-on;".into());
    guest.apply_overlay(&always_on(&lcds[..2]));
    guest.apply_overlay(&always_on(&lcds[2..]));
    let displays = guest.displays(&lcds, &chips);
    displays.iter().for_each(|d| d.set("message", "12"));

    // One loses its node, one a supplier, and one the module.
    let (log, _) = record(&guest, || {
        guest.remove_overlay();
        driver(&guest, "unbind", &lcds[1]).unwrap();
        let unbind = "/sys/bus/i2c/drivers/testbed-rail/unbind";
        guest.write(unbind, Vlcd.name(&lcds[1])).unwrap();
        guest.sh("rmmod pcf85176");
    });
    for (lcd, display) in lcds.iter().zip(&displays) {
        display.assert_shows("12");
        assert!(!rails::events(&log, lcd).contains(&Off(Clock)));
    }
    // The regulator core counts "always on" as a user.
    assert_eq!(users(&guest, &lcds[0]), ["1"; 3]);
    assert!(!guest.exists("/sys/bus/platform/drivers/pcf85176-keeper"));
    guest.sh("insmod /lib/modules/pcf85176.ko");
}

#[test]
fn unbind_and_shutdown_blank_the_glass_unless_it_is_retained() {
    let retained = common::trio().map(|lcd| {
        let (address, label) = (lcd.chip.address + 3, format!("kept-{}", lcd.chip.part));
        (lcd.address(address).label(&label)).property("retain-state-shutdown;")
    });
    let lcds = Vec::from_iter(
        common::trio()
            .into_iter()
            .chain(retained)
            .map(common::furnished),
    );
    let mut chips = Vec::new();
    let guest = Guest::private(|config, bus| {
        chips = rails::add_chips(bus, &lcds);
        config.cpus = 1;
        config.dts = rails::dts(&lcds);
    });
    let displays = guest.displays(&lcds, &chips);

    let show = |text| {
        for (lcd, display) in lcds.iter().zip(&displays) {
            guest.write(&common::led(lcd, "brightness"), "1").unwrap();
            display.set("message", text);
        }
    };
    let check = |text, record: (Vec<_>, Vec<_>)| {
        for (lcd, display) in lcds.iter().zip(&displays) {
            if common::name(lcd).starts_with("kept") {
                assert_eq!(rails::events(&record.0, lcd), []);
                display.assert_lit(display.wiring().elements(&[text], &[&common::icon(lcd)]));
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
