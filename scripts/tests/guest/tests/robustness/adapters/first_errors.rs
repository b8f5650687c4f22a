// SPDX-License-Identifier: GPL-2.0

//! Errors during a probe: they keep their cause, and teach the driver nothing false.

use guest_tests::{Errno, Guest, Lcd, DRIVER};
use lcd_sim::Part;

use super::{
    habits::{EAGAIN, STUCK, TIMEOUTS},
    relay,
};
use crate::{
    calls::{Caller, EIO, ENOMEM, ENXIO},
    common,
    rails::{self, Rail},
};

/// Unbinds the only display, and returns the name of its I2C device.
fn unbind(guest: &Guest) -> String {
    guest.sh(&format!(
        "cd -P /sys/class/auxdisplay/*/device && client=${{PWD##*/}} && cd /tmp &&
        echo $client >{DRIVER}/unbind && echo $client"
    ))
}

/// The first adapter carries on after a missing acknowledge, and the second reports it oddly.
#[test]
fn with_no_ack_a_passing_fault_is_not_taken_for_a_missing_acknowledge() {
    for (carries_on, properties) in [(true, ""), (false, EAGAIN)] {
        let guest = Guest::uniprocessor();
        let mut lcd = Lcd::new(Part::Pcf85176).property("nxp,no-ack;");
        lcd.chip.acks = false;
        guest.bus().set_ignore_nak(carries_on);
        let chips = relay(&guest, properties, std::slice::from_ref(&lcd)).remove(0);
        guest.defer(&format!("echo N >{STUCK}"));

        // The probe's first message times out. It may give up, but then the next has to work.
        let bind = format!("echo {} >{DRIVER}/bind", unbind(&guest));
        guest.sh(&format!("echo 1 >{TIMEOUTS}; echo Y >{STUCK}; {bind} &"));
        guest.wait_for("0".into(), || guest.read(TIMEOUTS));
        guest.sh(&format!("echo N >{STUCK}; wait $! || {bind}"));

        let display = guest.display(&lcd, chips);
        assert_eq!(display.write("message", "1"), Ok(()));
        guest.sh(&format!("echo 100 >{TIMEOUTS}; echo Y >{STUCK}"));
        assert_eq!(display.write("message", "2"), Err(Errno::EIO));
        guest.sh(&format!("echo N >{STUCK}"));
        if carries_on {
            display.wait_for_text("2");
        }
        guest.wait_for(Ok(()), || display.write("message", "3"));
    }
}

#[test]
fn an_adapter_with_no_memory_is_not_an_absent_chip() {
    for errno in [ENOMEM, ENXIO] {
        let guest = Guest::uniprocessor();
        let lcds = [Lcd::new(Part::Pcf85176)];
        relay(&guest, &format!("errno = <{errno}>;"), &lcds);
        let client = unbind(&guest);

        guest.bus().set_dead(true);
        let result = Caller::new(&guest).write(&format!("{DRIVER}/bind"), client);
        assert_eq!(result, Err(errno));
    }
}

#[test]
fn a_rail_that_fails_gives_the_probe_its_own_error() {
    let guest = Guest::uniprocessor();
    let [lcd, ..] = common::trio();
    rails::attach(&guest, std::slice::from_ref(&lcd));
    let client = unbind(&guest);
    let caller = Caller::new(&guest);

    for rail in Rail::ALL {
        guest.bus().jam_switch(rail.address(&lcd), true);
        let result = caller.write(&format!("{DRIVER}/bind"), &client);
        assert_eq!(result, Err(EIO), "{rail:?}");
        guest.bus().jam_switch(rail.address(&lcd), false);
    }
}
