// SPDX-License-Identifier: GPL-2.0

//! The habits of real adapter drivers, each as its source in Linux has it.

use guest_tests::{Errno, Guest, Lcd};
use lcd_sim::{Mode, Outcome, Part};

use super::{
    add_relay, exercise, functionality, relay, silent_trio, try_adapter, I2C, MANGLING, QUICK,
};
use crate::{
    calls::{Call, Caller, EIO},
    common,
};

pub(super) const EAGAIN: &str = "errno = <11>;";
const ETIMEDOUT: &str = "errno = <110>;";
const EREMOTEIO: &str = "errno = <121>;";

pub(super) const STUCK: &str = "/sys/kernel/debug/testbed/relay_stuck";
pub(super) const TIMEOUTS: &str = "/sys/kernel/debug/testbed/relay_timeouts";

fn designware() -> String {
    functionality(I2C | MANGLING) + "never-ignores-nak; no-zero-length;" + EREMOTEIO
}

fn pci1xxxx() -> String {
    functionality(I2C | MANGLING) + "never-ignores-nak;" + ETIMEDOUT
}

#[test]
fn designware_claims_mangling_but_reports_the_overrun() {
    assert_eq!(try_adapter(&designware(), usize::MAX), [[0x02]; 3]);
}

#[test]
fn a_mux_passes_on_the_habits_of_its_parent() {
    let properties = designware() + "max-write = <8>; mux;";
    assert_eq!(try_adapter(&properties, 8), [[0x02]; 3]);
}

#[test]
fn omap_is_not_asked_to_ignore_an_acknowledge() {
    let omap = functionality(I2C | MANGLING) + "forgets-stop; no-zero-length;" + EREMOTEIO;
    try_adapter(&omap, usize::MAX);
}

#[test]
fn a_missing_acknowledge_may_be_any_error() {
    try_adapter(&pci1xxxx(), usize::MAX);
    // SynQuacer, on which the I2C core repeats every such message.
    try_adapter(&format!("{EAGAIN} retries = <5>;"), usize::MAX);
}

/// The element that only an overrun reaches is all that changes here.
#[test]
fn an_unusual_error_in_an_overrun_is_not_taken_on_trust() {
    let guest = Guest::uniprocessor();
    let lcds = common::trio().map(|mut lcd| {
        lcd.chip.acks_overrun = lcd.chip.part.is_pce();
        lcd.mode(Mode::Mux3)
    });
    let lcds = &lcds[1..];
    let chips = relay(&guest, ETIMEDOUT, lcds);

    for (lcd, display) in lcds.iter().zip(guest.displays(lcds, &chips)) {
        let mut picture = vec![0; lcd.columns()];
        picture[lcd.columns() - 1] = 4;
        guest.bus().cut(0, 2);
        assert_eq!(display.write("ram", &picture), Ok(()));
        assert_eq!(display.glass().phases[0], picture);

        guest.bus().set_dead(true);
        picture.fill(0);
        assert_eq!(display.write("ram", &picture), Err(Errno::EIO));
        guest.bus().set_dead(false);
        display.wait_for(&picture);
    }
}

#[test]
fn geni_refuses_an_empty_write_with_enomem() {
    // Once as it is, and once as if it offered SMBus quick.
    for bits in [I2C, I2C | QUICK] {
        let geni = functionality(bits) + "zero-length-errno = <12>; errno = <6>;";
        assert_eq!(try_adapter(&geni, usize::MAX), [[0x02]; 3]);
    }
    assert_eq!(try_adapter(&functionality(I2C), usize::MAX), [[0x02]; 3]);
}

/// No wake-up can reach the chips then, so these have powered up ready for the bus.
#[test]
fn i3c_refuses_address_0() {
    let guest = Guest::uniprocessor();
    let lcds = common::every_kind();
    let chips = common::add_chips(&guest, &lcds);
    guest.bus().write(0, &[]);
    add_relay(&guest, "address-0-errno = <2>;", &lcds);
    let caller = Caller::new(&guest);

    for display in guest.displays(&lcds, &chips) {
        exercise(&caller, &display);
    }
    assert_eq!(guest.kernel_log(), [""; 0]);
}

#[test]
fn an_absent_chip_gets_its_hint_whatever_the_error() {
    let guest = Guest::uniprocessor();
    let wiring = "check the supply, SA0 and nxp,subaddresses";
    let cases = [
        (Part::Pcf85176, 0x38, "): check the supply, SA0"),
        (Part::Pce85176aug, 0x39, "add nxp,no-ack"),
        (Part::Pcf8566, 0x3e, wiring),
        (Part::Pcf85176, 0x72, "8-bit form: try 0x39"),
        (Part::Pcf8566, 0x7c, "8-bit form: try 0x3e"),
        (Part::Pcf8566, 0x3a, "this part answers at 0x3e or 0x3f"),
    ];
    let lcds = cases.map(|(part, address, _)| Lcd::new(part).address(address));
    add_relay(&guest, ETIMEDOUT, &lcds);

    let log = guest.kernel_log();
    for (lcd, (_, _, hint)) in lcds.iter().zip(cases) {
        assert_eq!(common::logged(&log, lcd, hint), 1, "{log:?}");
    }
}

#[test]
fn no_ack_is_not_advised_when_it_is_set() {
    for adapter in [designware(), pci1xxxx()] {
        let guest = Guest::uniprocessor();
        let lcds = silent_trio(&guest, "nxp,no-ack;");
        guest.bus().set_ignore_nak(false);
        relay(&guest, &adapter, &lcds);

        let log = guest.kernel_log();
        for lcd in &lcds {
            assert_eq!(common::logged(&log, lcd, "wire SDAACK"), 1, "{log:?}");
            assert_eq!(common::logged(&log, lcd, "nxp,no-ack"), 0);
            assert!(!common::is_bound(&guest, lcd));
        }
    }
}

#[test]
fn no_ack_takes_any_one_error_from_an_adapter_without_mangling() {
    let guest = Guest::uniprocessor();
    let lcds = silent_trio(&guest, "nxp,no-ack;");
    guest.bus().set_ignore_nak(false);
    let chips = relay(&guest, EAGAIN, &lcds);
    guest.defer(&format!("echo N >{STUCK}"));

    let display = guest.display(&lcds[0], chips[0].clone());
    assert_eq!(display.write("message", "1"), Ok(()));
    guest.sh(&format!("echo 1 >{TIMEOUTS}; echo Y >{STUCK}"));
    assert_eq!(display.write("message", "2"), Err(Errno::EIO));
}

/// The adapter loses arbitration at each byte of a run from one chip into the next.
#[test]
fn a_message_that_the_core_sends_again_lands_in_the_right_chip() {
    let guest = Guest::uniprocessor();
    let lcds = [Lcd::new(Part::Pcf85176).subaddresses([0, 1, 2])];
    let chips = relay(&guest, &format!("{EAGAIN} retries = <3>;"), &lcds);
    let display = guest.displays(&lcds, &chips).remove(0);
    let caller = Caller::new(&guest);
    let write = |picture: &[u8]| caller.call(Call::write(&display.path("ram"), picture));
    let mut picture = vec![0; 120];

    for after in 0..9 {
        // This leaves the subaddress counter at the first chip, so a run needs no device-select.
        picture[0] = after + 1;
        write(&picture).result.unwrap();

        picture[36..44].fill(after + 1);
        guest.bus().take_log();
        guest.bus().cut(0, after.into());
        let result = write(&picture).result;
        let log = guest.bus().take_log();
        assert_eq!(
            (log[0].outcome, &log[0].bytes),
            (Outcome::Cut, &log[1].bytes)
        );
        match result {
            Ok(_) => assert_eq!(display.glass().phases[0], picture, "{}", log[0]),
            Err(error) => assert_eq!(error, EIO),
        }
        display.wait_for(&picture);
    }
}

/// Each part is written to twice: when the fault is new, and while the worker is retrying.
#[test]
fn a_writer_that_gets_signals_leaves_a_stuck_bus_within_two_timeouts() {
    for lcd in common::trio() {
        let guest = Guest::uniprocessor();
        let lcds = [lcd];
        let chips = relay(&guest, "errno = <6>;", &lcds);
        let display = guest.displays(&lcds, &chips).remove(0);
        guest.defer(&format!("echo N >{STUCK}"));
        guest.sh(&format!("echo 0 >{TIMEOUTS}; echo Y >{STUCK}"));

        // The text is also the number of timeouts that the write may take.
        for text in ["1", "2"] {
            // BusyBox's echo would hide an EINTR by writing again. Its printf does not.
            guest.sh(&format!(
                "(trap : USR1; ! printf {text} >{}) & writer=$!",
                display.path("message"),
            ));
            guest.wait_for(text.into(), || display.get("message"));
            guest.sh(&format!(
                "kill -USR1 $writer; echo {text} >{TIMEOUTS}
                while kill -USR1 $writer; do sleep 0.1; done; wait $writer"
            ));
        }

        guest.sh(&format!("echo N >{STUCK}"));
        display.wait_for_text("2");
    }
}
