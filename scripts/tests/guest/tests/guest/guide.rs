// SPDX-License-Identifier: GPL-2.0

//! The device tree, the commands and the udev rules of the user's guide, as they stand there.

use std::collections::VecDeque;

use guest_tests::{quote, Display, Errno, Guest, Lcd};
use lcd_sim::{Mode, Part};

use crate::common::{attach_panel, elements, source};

/// The guide's code blocks that have not been tried yet.
struct Guide(VecDeque<String>);

impl Guide {
    fn read() -> Self {
        // The simulated bus is the guest's first.
        let text = source("Documentation/auxdisplay/pcf85176/guide.rst").replace("i2c-1", "i2c-0");
        let blocks = text.split(".. code-block::").skip(1).map(|rest| {
            let lines = rest.lines().skip(1);
            let block = lines.take_while(|line| line.is_empty() || line.starts_with(' '));
            Vec::from_iter(block).join("\n")
        });
        Self(blocks.collect())
    }

    /// The next block, which has to be the one with this in it.
    #[track_caller]
    fn block(&mut self, landmark: &str) -> String {
        let block = self.0.pop_front().expect(landmark);
        assert!(block.contains(landmark), "no {landmark:?} in {block}");
        block
    }

    #[track_caller]
    fn run(&mut self, guest: &Guest, landmark: &str) {
        let output = guest.run(&self.block(landmark));
        assert_eq!((output.status, &*output.stderr), (0, ""), "{landmark}");
    }
}

/// Does what udev would do with these rules for a device that has just been added.
fn apply_rules(guest: &Guest, rules: &str, device: &str) {
    let path = guest.sh(&format!("cd -P {device} && echo ${{PWD#/sys}}"));
    let is_same = |a: &str, b: &str| guest.run(&format!("[ {a} -ef {b} ]")).status == 0;

    for rule in rules.replace("\\\n", "").trim().lines() {
        for key in rule.split(',') {
            let (key, value) = key.trim().split_once('"').expect(rule);
            let value = value.strip_suffix('"').expect(rule);
            let goes_on = match key {
                "ACTION==" => value == "add",
                "SUBSYSTEM==" => is_same("subsystem", &format!("/sys/class/{value}")),
                "DRIVERS==" => is_same("device/driver", &format!("/sys/bus/i2c/drivers/{value}")),
                "RUN+=" => guest.sh(&value.replace("%p", &path)).is_empty(),
                _ => panic!("the test does not know {key}"),
            };
            if !goes_on {
                break;
            }
        }
    }
}

fn assert_rules_admit_the_group(guest: &Guest, display: &Display, rules: &str) {
    let battery = "/sys/class/leds/front::battery";
    let writes = [display.path("message"), format!("{battery}/brightness")];
    let write_as = |user| {
        let command = |path| quote(&format!("echo 1 >{path}"));
        let run = |path| guest.run(&format!("su {user} -c {}", command(path)));
        writes.each_ref().map(|path| run(path).result().map(drop))
    };
    let refused = [Err(Errno::EACCES), Err(Errno::EACCES)];

    guest.defer("rm /etc/passwd /etc/group");
    let users = "member:x:1000:1000::/:/bin/sh\nother:x:1001:1001::/:/bin/sh\n";
    guest.write("/etc/passwd", users).unwrap();
    guest.write("/etc/group", "lcd:x:500:member\n").unwrap();
    assert_eq!(write_as("member"), refused);

    apply_rules(guest, rules, &display.path(""));
    apply_rules(guest, rules, battery);
    assert_eq!(write_as("other"), refused);
    assert_eq!(write_as("member"), [Ok(()), Ok(())]);
    display.wait_for(&display.picture(&["1"], &["front::battery"]));
}

#[test]
fn every_example_does_what_the_guide_says() {
    let mut guide = Guide::read();

    let guest = Guest::uniprocessor();
    let lcd = Lcd::new(Part::Pcf85176);
    let chips = lcd.add_chips(&mut guest.bus());
    guide.run(&guest, "new_device");
    guest
        .display(&lcd, chips)
        .assert_lit(elements(8, Mode::Mux4));
    guide.run(&guest, "delete_device");
    assert!(!guest.exists("/sys/class/auxdisplay/lcd0"));
    drop(guest);

    let guest = Guest::uniprocessor();
    let overlay = format!("&i2c {{ {} }};", guide.block("lcd@38"));
    let panel = lcd_glass::parse(&format!("/dts-v1/;\n/plugin/;\n{overlay}")).unwrap();
    let display = attach_panel(&guest, Part::Pcf85176, &panel[0], &overlay);
    let picture = |text| display.picture(&[text], &[]);
    display.assert_shows(" --");

    guide.run(&guest, "cd /sys/class/auxdisplay");
    display.assert_shows("123.4");

    guest.sh(r#"date() { command date -d 21:07 "$@"; }"#);
    guide.run(&guest, "date");
    display.wait_for(&picture(" 9:07"));
    guide.run(&guest, "kill");
    guest.run("wait");

    let frames = ["10:45", "10:", "10:45"].map(picture);
    display.assert_plays(&frames, || guide.run(&guest, "echo fast > blink"));
    guide.run(&guest, "echo off > blink");
    display.assert_shows("10:45");

    guide.run(&guest, "write_bank");
    display.assert_shows(" 21°");

    let (off, on) = (
        picture(" 21°"),
        display.picture(&[" 21°"], &["front::battery"]),
    );
    guide.run(&guest, "brightness");
    display.wait_for(&on);
    display.assert_plays(&[off.clone(), on], || guide.run(&guest, "timer"));
    guide.run(&guest, "brightness");
    guest.wait_for(true, || {
        guest
            .read("/sys/class/leds/front::battery/trigger")
            .contains("[none]")
    });
    display.wait_for(&off);

    assert_rules_admit_the_group(&guest, &display, &guide.block("RUN+="));

    guest.bus().set_dead(true);
    assert_eq!(display.write("message", " 8"), Err(Errno::EIO));
    let log = guest.sh(&guide.block("dmesg"));
    let last = log.lines().last().unwrap();
    assert!(
        last.contains("bus error ") && last.ends_with("; retrying"),
        "{log}"
    );

    assert!(guide.0.is_empty(), "not tried: {:?}", guide.0);
}
