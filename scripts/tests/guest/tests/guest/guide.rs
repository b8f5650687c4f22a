// SPDX-License-Identifier: GPL-2.0

//! The device tree and the commands of the user's guide, as they stand there.

use std::collections::VecDeque;

use guest_tests::{quote, Display, Element, Errno, Guest, Lcd, Wiring};
use lcd_sim::{Mode, Part};

use crate::common::{attach_panel, elements, source};

const MINUS: Element = (6, 3);
const TWO_BARS: [Element; 2] = [(0, 1), (0, 2)];

/// The guide's code blocks that have not been tried yet.
struct Guide(VecDeque<String>);

impl Guide {
    fn read() -> Self {
        // The simulated bus is the guest's first.
        let text = ["guide", "troubleshooting"]
            .map(|page| source(&format!("Documentation/auxdisplay/pcf85176/{page}.rst")))
            .concat()
            .replace("i2c-1", "i2c-0");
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

/// Does what udev would do with the shipped rule for a device that was added or has changed.
fn apply_rule(guest: &Guest, device: &str) {
    let path = guest.sh(&format!("cd -P {device} && echo ${{PWD#/sys}}"));
    let is_same = |a: &str, b: &str| guest.run(&format!("[ {a} -ef {b} ]")).status == 0;
    let rules = source("scripts/install/debian/60-pcf85176.rules");

    // The first rule is for the display's node, and the second for attributes.
    let rules = rules
        .lines()
        .filter(|line| line.starts_with(char::is_uppercase));
    let has_node = guest.exists("dev");
    let node = "/dev/auxdisplay/${PWD##*/}";

    for key in rules
        .skip(usize::from(!has_node))
        .flat_map(|rule| rule.split(','))
    {
        let (key, value) = key.trim().split_once('"').expect(key);
        let value = value.strip_suffix('"').expect(key);
        let holds = value.split('|').any(|value| match key {
            "ACTION==" => value == "change",
            "SUBSYSTEM==" => is_same("subsystem", &format!("/sys/class/{value}")),
            "DRIVERS==" => is_same("device/driver", &format!("/sys/bus/i2c/drivers/{value}")),
            "MODE=" => guest.sh(&format!("chmod {value} {node}")).is_empty(),
            "GROUP=" => guest.sh(&format!("chgrp {value} {node}")).is_empty(),
            "RUN+=" => guest
                .sh(&format!("DEVPATH={path} sh /tmp/{value}"))
                .is_empty(),
            _ => panic!("the test does not know {key}"),
        });
        assert!(holds, "{key}{value} for {device}");
    }
}

fn assert_the_rule_admits_the_group(guest: &Guest, display: &Display) {
    let bell = "/sys/class/leds/front::bell";
    let writes = [
        display.path("message"),
        display.device(),
        format!("{bell}/brightness"),
    ];
    let write_as = |user| {
        let command = |path| quote(&format!("echo 1 >{path}"));
        let run = |path| guest.run(&format!("su {user} -c {}", command(path)));
        writes.each_ref().map(|path| run(path).result().map(drop))
    };
    let refused = [const { Err(Errno::EACCES) }; 3];

    guest.defer("rm /etc/passwd /etc/group");
    let users = "member:x:1000:1000::/:/bin/sh\nother:x:1001:1001::/:/bin/sh\n";
    guest.write("/etc/passwd", users).unwrap();
    guest.write("/etc/group", "video:x:44:member\n").unwrap();
    assert_eq!(write_as("member"), refused);

    let helper = source("scripts/install/debian/pcf85176-access");
    guest.write("/tmp/pcf85176-access", helper).unwrap();
    apply_rule(guest, &display.path(""));
    apply_rule(guest, bell);
    assert_eq!(write_as("other"), refused);
    assert_eq!(write_as("member"), [Ok(()), Ok(()), Ok(())]);
    display.wait_for(&display.picture(&["1"], &["front::bell"]));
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
    let with = |text, more: &[Element]| {
        let lit = display.wiring().elements(&[text], &[]);
        Wiring::picture(40, [&lit, more].concat())
    };
    display.assert_shows(" --");

    guide.run(&guest, "cd /sys/class/auxdisplay");
    assert_eq!(display.get("pattern"), "-18:8.8");
    display.wait_for(&with(" 12.5", &[MINUS]));
    guide.run(&guest, "%d°");
    display.wait_for(&with(" 12°", &[MINUS]));
    guide.run(&guest, "echo > format");
    guide.run(&guest, "> message");
    display.assert_shows("123.4");
    guide.run(&guest, "/dev/auxdisplay");
    display.assert_lit(display.wiring().elements(&["  7.5"], &["front::bell"]));
    display.update("leds/bell=0");

    guest.sh("cat() { echo 21562; }");
    guide.run(&guest, "thermal_zone0");
    guest.sh("unset -f cat");
    display.assert_shows(" 21.6");
    guide.run(&guest, "timeout_ms");
    assert_eq!(display.get("timeout_ms"), "60000");
    display.set("timeout_ms", 0);
    guide.run(&guest, "retain_state_suspended");
    assert_eq!(display.get("retain_state_suspended"), "1");

    guest.sh(r#"date() { command date -d 21:07 "$@"; }"#);
    guide.run(&guest, "date");
    for text in [" 9:07", " 907", " 9:07"] {
        display.wait_for(&picture(text));
    }
    guide.run(&guest, "kill");
    guest.run("wait; echo off >blink");

    let frames = ["10:45", "10:", "10:45"].map(picture);
    display.assert_plays(&frames, || guide.run(&guest, "echo fast > blink"));
    guide.run(&guest, "echo off > blink");
    display.assert_shows("10:45");

    guide.run(&guest, "write_bank");
    display.assert_shows(" 21°");
    display.update("bank=0 leds/bell=1");
    guide.run(&guest, "bank=1");
    display.assert_shows(" 21°");

    let (off, on) = (picture(" 21°"), with(" 21°", &TWO_BARS));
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

    guide.run(&guest, "map_seg7");
    display.assert_shows(" bAd");

    assert_the_rule_admits_the_group(&guest, &display);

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
