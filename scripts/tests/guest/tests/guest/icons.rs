// SPDX-License-Identifier: GPL-2.0

//! Icons and bar graphs, which are LEDs.

use guest_tests::{Display, Guest, Lcd, Wiring};
use lcd_sim::{Mode, Part};
use rules::shapes;

use crate::common::{elements, switch};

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

#[test]
fn a_bar_graph_lights_its_first_elements_in_both_banks() {
    for part in Part::MAIN {
        let guest = Guest::uniprocessor();
        let steps = |mode: Mode| [(39, mode.backplanes() as u8 - 1), (0, 0), (17, 0)];
        let lcds = Mode::ALL.map(|mode| {
            let wiring = Wiring::default().bar_graph(&format!("bar{}", mode as u8), &steps(mode));
            Lcd::new(part)
                .address(0x38 + mode as u8)
                .mode(mode)
                .wiring(wiring)
        });

        for (mode, display) in Mode::ALL.into_iter().zip(guest.attach_all(&lcds)) {
            let led = format!("/sys/class/leds/bar{}", mode as u8);
            assert_eq!(guest.read(&format!("{led}/max_brightness")), "3");

            for (brightness, count, bank) in [(2, 2, 1), (255, 3, 0), (1, 1, 1), (0, 0, 0)] {
                let lit = &steps(mode)[..count];
                guest.sh(&format!("echo {brightness} >{led}/brightness"));
                display.wait_for(&Wiring::picture(part.columns(), lit.to_vec()));
                display.set("bank", bank);
                display.assert_lit(lit.to_vec());
            }
        }
    }
}

#[test]
fn a_shared_element_is_lit_if_either_asks() {
    let guest = Guest::uniprocessor();
    let line = shapes::line("-1", &mut elements(40, Mode::Mux2));
    let (minus, one, steps) = ((0, 0), (0, 1), [(5, 0), (6, 1)]);
    let wiring = Wiring::default().line(line).bar_graph("bar", &steps);
    let wiring = wiring.icon("minus", minus).icon("step", steps[1]);
    let display = guest.attach(&Lcd::new(Part::Pcf85176).mode(Mode::Mux2).wiring(wiring));
    // A write returns only when the chip has what the LEDs were told before it.
    let led = |name, brightness| {
        guest.sh(&format!(
            "echo {brightness} >/sys/class/leds/{name}/brightness"
        ));
        display.set("enable", 1);
    };

    for (name, brightness, lit) in [
        ("step", 1, &steps[1..]),
        ("bar", 2, &steps),
        ("step", 0, &steps),
        ("step", 1, &steps),
        ("bar", 0, &steps[1..]),
        ("step", 0, &[]),
    ] {
        led(name, brightness);
        display.assert_lit(lit.to_vec());
    }

    led("minus", 1);
    for number in ["-1", "1", "-1"] {
        display.set("number", number);
        display.assert_lit([minus, one]);
    }

    // The LED holds the element while the cell blinks.
    let picture = |lit: &[_]| Wiring::picture(40, lit.to_vec());
    display.set("blink_chars", 0);
    display.set("blink", "fast");
    assert_eq!(
        display.glass().phases,
        [picture(&[minus, one]), picture(&[minus])]
    );
    led("minus", 0);
    assert_eq!(
        display.glass().phases,
        [picture(&[minus, one]), picture(&[])]
    );

    // The sign belongs to the bank of its number.
    display.set("blink", "off");
    display.set("bank", 1);
    display.assert_lit([]);
    display.set("bank", 0);
    display.assert_lit([minus, one]);
    display.set("number", "1");
    display.assert_lit([one]);
}

fn leds(nodes: &str) -> String {
    format!("leds {{ #address-cells = <2>; #size-cells = <0>; {nodes} }};")
}

#[test]
fn a_bar_graph_starts_as_its_node_says() {
    let guest = Guest::uniprocessor();
    let nodes = leds(
        r#"led@0,0 { reg = <0 0>, <0 1>, <0 2>; default-state = "on"; };
        led@1,0 { reg = <1 0>, <1 1>, <1 2>; default-state = "on"; default-brightness = <1>; };
        led@2,0 { reg = <2 0>, <2 1>, <2 2>; default-state = "on"; max-brightness = <2>; };
        led@3,0,2 { reg = <3 0>, <3 1>; };
        led@3,0 { reg = <3 0>; };"#,
    );
    let display = guest.attach(&Lcd::new(Part::Pcf85176).property(&nodes));

    display.assert_lit([(0, 0), (0, 1), (0, 2), (1, 0), (2, 0), (2, 1)]);
    assert_eq!(
        guest.sh("cd /sys/class/leds; echo * $(cat */brightness)"),
        "lcd0::0-0-3 lcd0::1-0-3 lcd0::2-0-3 lcd0::3-0 lcd0::3-0-2 3 1 2 0 0"
    );
}

/// Each display must have one LED of the expected name, which lights its element <0 0>.
#[track_caller]
fn assert_led_names(cases: &[(Lcd, String)]) {
    let guest = Guest::uniprocessor();

    for ((lcd, name), address) in cases.iter().zip(0x38..) {
        let display = guest.attach(&lcd.clone().address(address));
        assert_eq!(
            guest.sh(&format!("ls {}", display.path("device/leds"))),
            *name
        );
        switch(&guest, name, true);
        display.wait_for(&Wiring::picture(40, [(0, 0)]));
    }
}

#[test]
fn an_icon_name_gets_the_prefix_and_is_made_unique() {
    let lcd = |own: &str, more: &str| {
        let node = format!(r#"led@0,0 {{ reg = <0 0>; nxp,icon-name = "low"; {more} }};"#);
        Lcd::new(Part::Pcf85176)
            .property(own)
            .property(&leds(&node))
    };

    assert_led_names(&[
        (lcd(r#"label = "front";"#, ""), "lcd::low".into()),
        (lcd("", ""), "lcd::low_1".into()),
        (lcd(r#"nxp,led-prefix = "rear";"#, ""), "rear::low".into()),
        (lcd("", r#"label = "own";"#), "own".into()),
        (lcd("", r#"function = "alarm";"#), ":alarm".into()),
    ]);
}

#[test]
fn the_longest_labels_are_cut_short_in_the_names_of_unnamed_icons() {
    let node = leds("led@0,0 { reg = <0 0>; };");
    let lcd = |label: String| Lcd::new(Part::Pcf85176).label(&label).property(&node);
    let x = |count| "x".repeat(count);

    assert_led_names(&[
        (lcd(x(58)), x(58) + "::0-0"),
        (lcd(x(59)), x(54) + "::0-0"),
        (lcd(x(63)), x(54) + "::0-0_1"),
        (lcd(x(53) + "ééééé"), x(53) + "::0-0"),
    ]);
}
