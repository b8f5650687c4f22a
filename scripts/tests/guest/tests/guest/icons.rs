// SPDX-License-Identifier: GPL-2.0

//! Icons, which are LEDs.

use guest_tests::{Display, Guest, Lcd, Wiring};
use lcd_sim::{Mode, Part};

use crate::common::switch;

/// Four digits in 1:2 mode, with icons in place of the first two dots.
fn with_icons(guest: &Guest, part: Part) -> Display<'_> {
    let mut wiring = Wiring::example(Mode::Mux2, 16);
    for (place, label) in ["low", "alarm"].into_iter().enumerate() {
        let (_dp, element) = wiring.lines[0][place].0.pop().unwrap();
        wiring = wiring.icon(label, element);
    }
    guest.attach(&Lcd::new(part).mode(Mode::Mux2).wiring(wiring))
}

#[test]
fn text_and_icons_leave_each_other_alone_in_both_banks() {
    for part in Part::MAIN {
        let guest = Guest::uniprocessor();
        let display = with_icons(&guest, part);
        let picture = |text, icons: &[_]| display.picture(&[text], icons);

        let frames = [picture("8888", &[]), picture("8888", &["low"])];
        display.assert_plays(&frames, || {
            display.set("message", "8888");
            switch(&guest, "low", true);
        });
        for (bank, text) in [(0, ""), (0, "123.4"), (1, "HELP")] {
            display.set("bank", bank);
            display.assert_plays(&[picture(text, &["low"])], || display.set("message", text));
        }

        switch(&guest, "alarm", true);
        switch(&guest, "low", false);
        display.wait_for(&picture("HELP", &["alarm"]));
        for (attribute, value) in [("bank", "0"), ("mode", "1:3"), ("mode", "1:2")] {
            display.set(attribute, value);
            display.assert_lit(display.wiring().elements(&["123.4"], &["alarm"]));
        }
        assert_eq!(guest.read("/sys/class/leds/alarm/brightness"), "1");
    }
}

/// These switch the LED from a timer's callback, where the kernel reports any sleep.
#[test]
fn the_timer_and_heartbeat_triggers_flash_an_icon() {
    let guest = Guest::uniprocessor();
    let display = with_icons(&guest, Part::Pcf85176);
    let [off, on] = [&[][..], &["low"]].map(|icons| display.picture(&["8888"], icons));
    let flashes = [on.clone(), off.clone(), on, off.clone()];
    display.set("message", "8888");

    for start in [
        "echo timer >trigger && echo 50 >delay_on && echo 50 >delay_off",
        "echo heartbeat >trigger",
    ] {
        display.assert_plays(&flashes, || {
            guest.sh(&format!("cd /sys/class/leds/low && {start}"));
        });
        guest.sh("echo none >trigger");
        display.wait_for(&off);
    }
}

#[test]
fn the_common_led_properties_apply() {
    let guest = Guest::uniprocessor();
    let leds = r#"leds {
        #address-cells = <2>;
        #size-cells = <0>;
        led@0,0 { reg = <0 0>; label = "front::on"; default-state = "on"; };
        led@1,1 { reg = <1 1>; label = "front::off"; default-state = "off"; };
        led@2,2 { reg = <2 2>; label = "front::keep"; default-state = "keep"; };
        led@3,3 { reg = <3 3>; function = "status"; color = <2>; };
        led@4,0 { reg = <4 0>; function = "indicator"; function-enumerator = <2>; };
        led@1f,3 { reg = <31 3>; };
        led@5,0 { reg = <5 0>; label = "front::lit"; linux,default-trigger = "default-on"; };
        led@6,0 { reg = <6 0>; label = "front::absent"; status = "disabled"; };
        led@7,0 {
            reg = <7 0>;
            label = "front::slow";
            linux,default-trigger = "timer";
            led-pattern = <3600000 7200000>;
        };
    };"#;
    let display = guest.attach(&Lcd::new(Part::Pcf85176).label("front").property(leds));

    assert_eq!(
        guest.sh("cd /sys/class/leds; echo *"),
        ":indicator-2 front::31-3 front::keep front::lit front::off front::on front::slow \
         green:status"
    );
    assert_eq!(guest.read("front::on/brightness"), "1");
    assert_eq!(guest.read("front::on/max_brightness"), "1");
    assert_eq!(guest.read("front::slow/delay_off"), "7200000");
    assert!(!guest.exists(&display.path("message")), "there is no line");

    let mut lit = vec![(0, 0), (5, 0), (7, 0)];
    display.wait_for(&Wiring::picture(40, lit.clone()));
    for (name, element) in [
        ("green:status", (3, 3)),
        (":indicator-2", (4, 0)),
        ("front::31-3", (31, 3)),
    ] {
        guest.sh(&format!("echo 255 >{name}/brightness"));
        lit.push(element);
        display.wait_for(&Wiring::picture(40, lit.clone()));
    }
}
