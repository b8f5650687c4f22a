// SPDX-License-Identifier: GPL-2.0

//! The harness and the simulated adapter, tried without the driver.

use std::{
    panic::{self, AssertUnwindSafe},
    time::Duration,
};

use guest_tests::{font, Errno, Guest, Lcd, Wiring};
use lcd_sim::{ChipConfig, Mode, Part};

const MAX6959: &str = r#"&i2c { led@38 { compatible = "maxim,max6959"; reg = <0x38>; }; };"#;

/// Binds the kernel's MAX6959 driver, and returns the path of its `message`.
fn attach_max6959(guest: &Guest) -> String {
    guest.bus().add_max6959(0x38);
    guest.apply_overlay(MAX6959);
    let message = guest.sh("echo /sys/bus/i2c/devices/0-0038/linedisp.*/message");
    // Its greeting scrolls, and the line-display core has no lock against that.
    guest.sh(&format!(
        "echo 0 >{}",
        message.replace("message", "scroll_step_ms")
    ));
    message
}

fn assert_max6959_shows(guest: &Guest, message: &str, text: [char; 4]) {
    guest.write(message, String::from_iter(text)).unwrap();
    guest.wait_for(text.map(font::bits), || guest.bus().max6959(0x38).digits());
}

#[test]
fn commands_give_output_status_and_errors() {
    let guest = Guest::uniprocessor();

    let output = guest.run("echo -n \"it's\"; echo oh >&2; false");
    assert_eq!(output.stdout, b"it's");
    assert_eq!((output.status, &*output.stderr), (1, "oh\n"));
    assert_eq!(guest.run("if").status, 2);
    assert_eq!(guest.write("/sys/power/pm_test", "x"), Err(Errno::EINVAL));
    assert_eq!(guest.write("/none/file", "x"), Err(Errno::ENOENT));
    assert_eq!(guest.read_bytes("/none"), Err(Errno::ENOENT));
}

#[test]
fn sh_fails_when_any_of_its_commands_does() {
    let guest = Guest::uniprocessor();

    for commands in [
        "false; true",
        "true && false\ntrue",
        "false | cat",
        "for n in 1 2; do [ $n = 2 ]; done",
        "f() { false; true; }; f >/dev/null",
        "echo >/none/file; true",
        "if",
    ] {
        let result = panic::catch_unwind(AssertUnwindSafe(|| guest.sh(commands)));
        assert!(result.is_err(), "{commands}");
    }
    assert_eq!(guest.sh("false || echo -n a; echo b"), "ab");
    assert_eq!(guest.run("false; true").status, 0);
}

#[test]
fn a_descriptor_can_be_made_nonblocking() {
    let guest = Guest::uniprocessor();
    let flags = || guest.sh("sed -n 's/^flags:.//p' /proc/$$/fdinfo/3");
    let is_nonblocking = || u32::from_str_radix(&flags(), 8).unwrap() & 0o4000 != 0;

    guest.sh("exec 3>/dev/null");
    assert!(!is_nonblocking());
    guest.set_nonblocking(3);
    assert!(is_nonblocking());
}

#[test]
fn a_test_leaves_nothing_to_the_next() {
    // The pool hands out the guest that came back last, unless another test is quicker.
    for _ in 0..2 {
        let guest = Guest::uniprocessor();
        assert_eq!(guest.kernel_log(), [""; 0]);
        assert_eq!(guest.sh("echo ${left-none} *; ! pidof sleep"), "none *");
        assert_eq!(guest.bus().counters().messages, 0);
        assert!(!guest.exists("/sys/bus/i2c/devices/0-0038"));

        attach_max6959(&guest);
        guest.sh("left=1; : >file; echo noise >/dev/kmsg; sleep 1000 &");
    }
}

#[test]
fn files_carry_any_bytes() {
    let guest = Guest::uniprocessor();
    // The longer goes packed.
    for length in [256, 20_000] {
        let mut bytes = Vec::from_iter((0..=255).cycle().take(length));
        bytes.extend(b"\x001\x00x41\r\n");

        guest.write("file", &bytes).unwrap();
        guest.write_at("file", 3, b"\0-n").unwrap();
        bytes[3..6].copy_from_slice(b"\0-n");
        assert_eq!(guest.read_bytes("file"), Ok(bytes));
    }

    guest.write("file", "-n\n °\\c \n").unwrap();
    assert_eq!(guest.read("file"), "-n\n °\\c ");
}

#[test]
fn a_flood_of_kernel_messages_does_not_garble_the_output() {
    let guest = Guest::uniprocessor();
    let numbers = guest.sh("for n in $(seq 200); do echo noise $n >/dev/kmsg; echo -n $n,; done");

    assert_eq!(
        numbers,
        String::from_iter((1..=200).map(|n| format!("{n},")))
    );
    let log = guest.kernel_log();
    assert_eq!(log.iter().filter(|l| l.starts_with("noise")).count(), 200);
}

#[test]
fn i2ctransfer_lights_the_example_glass() {
    let guest = Guest::uniprocessor();
    let chip = guest.bus().add(ChipConfig::new(Part::Pce85176aug, 0x38));

    guest.run("i2ctransfer -y 0 w1@0x38 0x40");
    guest.run("i2ctransfer -ya 0 w0@0x00");
    // A 4 and a 2 with its dot, in the order a c b DP f e g d. The last byte is one too many.
    guest.run("i2ctransfer -y 0 w26@0x38 0xc0 0xf8 0xf0 0xe0 0x00 0x6a 0xb7 0x00= w1@0x38 0x48");
    assert!(
        !guest.bus().chip(chip).glass().enabled,
        "sent after a failure"
    );
    guest.sh("i2ctransfer -y 0 w1@0x38 0x48");

    let lit = Wiring::example(Mode::Mux4, 40).elements(&["42."], &[]);
    assert_eq!(
        guest.bus().chip(chip).glass().phases[0],
        Wiring::picture(40, lit)
    );
    let counters = guest.bus().counters();
    assert_eq!(
        (counters.messages, counters.bytes, counters.failed),
        (4, 32, 3)
    );
}

#[test]
fn an_overlay_binds_a_driver_and_the_font_is_the_kernels() {
    let guest = Guest::uniprocessor();
    let message = attach_max6959(&guest);
    assert!(guest.bus().max6959(0x38).is_enabled());

    let characters = Vec::from_iter(" -_0123456789OISBACEFHLPUbcdhnortu  ".chars());
    for text in characters.chunks(4) {
        assert_max6959_shows(&guest, &message, text.try_into().unwrap());
    }

    guest.remove_overlay();
    assert!(!guest.exists(&message));
    assert!(!guest.bus().max6959(0x38).is_enabled());
}

#[test]
fn a_wiring_reaches_the_tree() {
    let guest = Guest::uniprocessor();
    let wiring = Wiring::example(Mode::Mux3, 40).icon("low", (38, 2));
    let lcd = Lcd::new(Part::Pcf85176).wiring(wiring);
    guest.apply_overlay(&lcd.property("status = \"disabled\";").dts());

    let node = "/sys/firmware/devicetree/base/virtio_mmio@a003e00/i2c/lcd@38";
    let property = |path| guest.read_bytes(&format!("{node}/{path}")).unwrap();
    assert_eq!(
        property("line-0/digit@c/segment-names"),
        b"b\0a\0f\0dp\0d\0e\0c\0g\0"
    );
    assert_eq!(
        property("line-0/digit@c/segments")[56..],
        [0, 0, 0, 37, 0, 0, 0, 2]
    );
    assert_eq!(property("leds/led@26,2/label"), b"low\0");
}

#[test]
fn the_bus_and_the_console_survive_a_suspend() {
    let guest = Guest::uniprocessor();
    let message = attach_max6959(&guest);

    for text in [['1', '2', '3', '4'], ['5', '6', '7', '8']] {
        guest.bus().take_log();
        guest.suspend();
        let log = guest.bus().take_log();
        let writes = log.iter().map(|message| &message.bytes[..]);
        let configuration = Vec::from_iter(writes.filter(|bytes| bytes[0] == 0x04));
        assert_eq!(configuration, [[0x04, 0], [0x04, 1]]);
        assert_max6959_shows(&guest, &message, text);
    }
}

#[test]
fn a_stall_holds_the_writer() {
    let guest = Guest::uniprocessor();
    guest.bus().add(ChipConfig::new(Part::Pcf85176, 0x38));

    guest.shared_bus().stall();
    guest.sh("{ i2ctransfer -y 0 w1@0x38 0x40 && : >done; } &");
    guest.wait_for(true, || guest.shared_bus().is_holding());
    guest.sh("sleep 0.2");
    assert!(!guest.exists("done"));
    guest.shared_bus().release();
    guest.sh("wait");
    assert!(guest.exists("done"));
}

#[test]
fn a_delay_spaces_the_messages() {
    let guest = Guest::uniprocessor();
    let delay = Duration::from_millis(200);
    guest.bus().add(ChipConfig::new(Part::Pcf85176, 0x38));

    guest.shared_bus().set_delay(delay);
    guest.sh("i2ctransfer -y 0 w1@0x38 0x40 w1@0x38 0x40");
    let log = guest.bus().take_log();
    assert!(log[1].time - log[0].time >= delay);
}

/// Each half ends its guest, so they share one.
#[test]
fn a_private_guest_powers_off_and_fails_over_a_warning_and_a_violation() {
    let guest = Guest::private(|config, bus| {
        config.cpus = 1;
        config.cmdline += " own=yes";
        config.dts = MAX6959.into();
        bus.add_max6959(0x38);
    });
    assert_eq!(guest.sh("echo $own"), "yes");
    assert!(guest.bus().max6959(0x38).is_enabled());

    guest.bus().add(ChipConfig::new(Part::Pcf85176, 0x39));
    guest.sh("i2ctransfer -y 0 w1@0x39 0x7f");
    // The kernel warns of a property that an overlay adds to a node of the base tree.
    guest.apply_overlay("&i2c { leaked; };");

    guest.shut_down("poweroff -f");
    assert_eq!(guest.kernel_log().last().unwrap(), "reboot: Power down");

    let error = guest.finish().unwrap_err().to_string();
    let (faults, _transcript) = error.split_once("--- kernel log").unwrap();
    assert!(
        faults.contains("WARNING: memory leak will occur"),
        "{error}"
    );
    assert!(faults.contains("0x7f is not a command"), "{error}");
}
