// SPDX-License-Identifier: GPL-2.0

//! The character device on a bad bus, and with files that outlive their display.

mod race;

use guest_tests::{Display, Errno, Guest};

use crate::common;

/// Opens a display's device as descriptor 3 of the shell.
fn open(guest: &Guest, display: &Display) {
    guest.sh(&format!("exec 3>{}", display.device()));
}

fn send(guest: &Guest, line: &str) -> Result<(), Errno> {
    guest.run(&format!("echo {line} >&3")).result().map(drop)
}

#[test]
fn a_write_waits_for_the_chip_and_reports_a_dead_bus() {
    let guest = Guest::uniprocessor();
    let lcd = common::furnished(common::trio()[0].clone());
    let display = guest.attach(&lcd);
    let picture = |text| display.picture(&[text], &[&common::icon(&lcd)]);

    // Even a line that only has an icon waits, which a write to the LED does not.
    for line in ["number=12", "leds/icon=1"] {
        guest.shared_bus().stall();
        guest.sh(&format!("echo {line} >{} & writer=$!", display.device()));
        guest.wait_for(true, || guest.shared_bus().is_holding());
        guest.sh("sleep 0.1; read -r _ _ state _ </proc/$writer/stat && [ $state != Z ]");
        guest.shared_bus().release();
        guest.sh("wait $writer");
    }
    assert_eq!(display.glass().phases[0], picture("12"));

    guest.bus().set_dead(true);
    assert_eq!(display.send("number=34\n"), Err(Errno::EIO));
    assert_eq!(display.send("number=345\n"), Err(Errno::EIO));
    assert_eq!(display.send("number=x\n"), Err(Errno::EINVAL));
    guest.bus().set_dead(false);
    display.wait_for(&picture("--"));
}

#[test]
fn a_write_with_o_nonblock_returns_once_the_driver_has_it() {
    let guest = Guest::uniprocessor();
    let display = guest.attach(&common::trio()[0].clone().mode(lcd_sim::Mode::Static));
    open(&guest, &display);
    guest.set_nonblocking(3);

    guest.shared_bus().stall();
    assert_eq!(send(&guest, "number=1"), Ok(()));
    guest.wait_for(true, || guest.shared_bus().is_holding());
    assert_eq!(send(&guest, "number=x"), Err(Errno::EINVAL));
    assert_eq!(send(&guest, "number=123456"), Err(Errno::ERANGE));
    assert_eq!(send(&guest, "number=2"), Ok(()));
    assert_eq!(display.get("number"), "2");
    // Nor does the close wait for the rest of a line.
    guest.sh("echo -n number=3 >&3; exec 3>&-");
    assert_eq!(display.get("number"), "3");
    guest.shared_bus().release();
    display.wait_for_text("    3");

    open(&guest, &display);
    guest.set_nonblocking(3);
    guest.bus().set_dead(true);
    assert_eq!(send(&guest, "number=4"), Ok(()));
    guest.wait_for(true, || guest.bus().counters().errors > 0);
    assert_eq!(send(&guest, "number=5"), Ok(()));
    guest.bus().set_dead(false);
    display.wait_for_text("    5");
}

#[test]
fn a_stuck_bus_holds_up_neither_another_writer_of_the_same_file_nor_a_kill() {
    let guest = Guest::uniprocessor();
    let display = guest.attach(&common::trio()[0]);
    open(&guest, &display);

    guest.shared_bus().stall();
    guest.sh("echo 11 >&3 & first=$!");
    guest.wait_for(true, || guest.shared_bus().is_holding());
    guest.sh("echo 22 >&3 & second=$!");
    guest.wait_for("22".into(), || display.get("message"));
    for writer in ["$second", "$first"] {
        let killed = guest.run(&format!("kill -KILL {writer}; wait {writer}"));
        assert_eq!(killed.status, 128 + 9);
    }
    guest.shared_bus().release();
    display.wait_for_text("22");
}

#[test]
fn an_open_file_outlives_its_display_and_holds_the_module() {
    let guest = Guest::uniprocessor();
    let lcd = common::furnished(common::trio()[0].clone());
    let display = guest.attach(&lcd);
    let assert_dead = || {
        for text in ["12", "-n 12", "leds/icon=1", "''", "bad=1"] {
            assert_eq!(send(&guest, text), Err(Errno::ENODEV), "{text}");
        }
        assert_ne!(guest.run("rmmod pcf85176").status, 0);
    };

    open(&guest, &display);
    guest.sh(&format!("exec 4>{}; echo -n 88 >&4", display.device()));
    assert_ne!(guest.run("rmmod pcf85176").status, 0);
    assert_eq!(send(&guest, "12"), Ok(()));

    common::driver(&guest, "unbind", &lcd).unwrap();
    assert!(!guest.exists(&display.device()));
    assert_dead();

    // The new display has the same name and number, but nothing of the old files reaches it.
    common::driver(&guest, "bind", &lcd).unwrap();
    assert_dead();
    guest.sh("exec 4>&-");
    display.update("line1/message=1");
    display.assert_lit(display.wiring().elements(&["", "1"], &[]));

    common::detach(&guest);
    assert_dead();
    guest.sh("exec 3>&-; rmmod pcf85176 && insmod /lib/modules/pcf85176.ko");
}
