// SPDX-License-Identifier: GPL-2.0

//! Adapters with limits, made by `testbed/relay.c`, and the kernel's `i2c-stub`.

mod first_errors;
mod habits;

use guest_tests::{Display, Errno, Guest, Lcd, Wiring};
use lcd_sim::{Bus, ChipId, Message, Mode};

use crate::{
    calls::{Call, Caller},
    common,
};

// From <linux/i2c.h>.
const I2C: u32 = 0x1;
const MANGLING: u32 = 0x4;
const QUICK: u32 = 0x1_0000;
const BYTE: u32 = 0x4_0000;
const BYTE_DATA: u32 = 0x10_0000;
const WORD_DATA: u32 = 0x40_0000;
const I2C_BLOCK: u32 = 0x800_0000;

fn functionality(bits: u32) -> String {
    format!("functionality = <{bits:#x}>;")
}

/// Puts displays behind a relay with these properties.
fn relay(guest: &Guest, properties: &str, lcds: &[Lcd]) -> Vec<Vec<ChipId>> {
    let chips = common::add_chips(guest, lcds);
    add_relay(guest, properties, lcds);
    chips
}

/// As [`relay`], but leaves the chips to the caller.
fn add_relay(guest: &Guest, properties: &str, lcds: &[Lcd]) {
    let mut nodes = String::from_iter(lcds.iter().map(Lcd::node));
    if properties.contains("mux;") {
        nodes = format!("i2c@0 {{ reg = <0>; #address-cells = <1>; #size-cells = <0>; {nodes} }};");
    }
    guest.apply_overlay(&format!(
        r#"&i2c {{ relay@10 {{
            compatible = "testbed,relay"; reg = <0x10>; #address-cells = <1>; #size-cells = <0>;
            {properties} {nodes}
        }}; }};"#
    ));
}

/// Fills the RAM with noise: in a mode with banks and in the one that needs an overrun, or else in
/// the modes that the part has.
fn exercise(caller: &Caller, display: &Display) {
    assert!(display.glass().is_blank());
    let mut rng = fastrand::Rng::with_seed(1);
    let mut modes = Mode::of(display.lcd.chip.part);
    if modes == Mode::ALL {
        modes = vec![Mode::Mux2, Mode::Mux3];
    }

    for mode in modes {
        let (columns, all) = (display.lcd.columns_in(mode), mode.full_column());
        let mut picture = Vec::from_iter((0..columns).map(|_| rng.u8(..=all)));
        picture[columns - 1] = all;

        common::set(
            caller,
            display,
            &[("mode", &mode.to_string()), ("bank", "1")],
        );
        let reply = caller.call(Call::write(&display.path("ram"), &picture));
        assert_eq!(reply.result, Ok(columns));
        picture.resize(display.lcd.columns(), 0);
        assert_eq!(display.glass().phases, [picture.clone(), picture]);
    }
}

/// Tries every kind of part on an adapter that can write `longest` bytes. Those whose messages it
/// can carry have to work, and the others to say why not. Returns the wake-up messages.
fn try_adapter(properties: &str, longest: usize) -> Vec<Vec<u8>> {
    let guest = Guest::uniprocessor();
    let lcds = common::every_kind();
    let chips = relay(&guest, properties, &lcds);
    let caller = Caller::new(&guest);
    let log = guest.kernel_log();

    for ((lcd, chips), needed) in lcds.iter().zip(chips).zip([2, 3, 6, 3, 3, 2, 2]) {
        if needed <= longest {
            exercise(&caller, &guest.display(lcd, chips));
            assert_eq!(common::logged(&log, lcd, ""), 0, "{log:?}");
        } else {
            let why = format!("1 to {needed} bytes, but the adapter stops at {longest}");
            assert_eq!(common::logged(&log, lcd, &why), 1, "{log:?}");
            assert!(!common::is_bound(&guest, lcd));
        }
    }

    // The I2C core logs each message that a quirk forbids.
    assert!(!guest.kernel_log().concat().contains("quirk"));
    let (wake_ups, rest): (Vec<Message>, _) =
        (guest.bus().take_log().into_iter()).partition(|message| message.address == 0);
    assert!(rest.iter().all(|message| message.bytes.len() <= longest));
    wake_ups.into_iter().map(|message| message.bytes).collect()
}

#[test]
fn length_limits_are_kept_or_refused() {
    for longest in [1, 2, 3, 5, 6] {
        try_adapter(&format!("max-write = <{longest}>;"), longest);
    }
}

#[test]
fn the_wake_up_needs_no_zero_length_message() {
    for quirk in ["no-zero-length;", "zero-length-errno = <95>;"] {
        assert_eq!(try_adapter(quirk, usize::MAX), [[0x02]; 3]);
    }
}

#[test]
fn mangling_is_used_only_where_it_exists() {
    // The relay warns of I2C_M_IGNORE_NAK unless it has mangling. 6 is ENXIO, 121 EREMOTEIO.
    let mangling = functionality(I2C | QUICK | MANGLING) + "errno = <6>;";
    for properties in [&mangling, "errno = <6>;", "errno = <121>;"] {
        assert_eq!(try_adapter(properties, usize::MAX), [[0u8; 0]; 3]);
    }
}

#[test]
fn smbus_is_enough() {
    let wake_ups = try_adapter(&functionality(QUICK | BYTE | I2C_BLOCK), 33);
    assert_eq!(wake_ups, [[0u8; 0]; 3]);
    let wake_ups = try_adapter(&functionality(BYTE | BYTE_DATA | WORD_DATA), 3);
    assert_eq!(wake_ups, [[0x02]; 2]);
    try_adapter(&functionality(QUICK | I2C_BLOCK), 0);
}

#[test]
fn any_error_of_the_adapter_is_eio_and_heals() {
    // EAGAIN, which is a lost arbitration, and ETIMEDOUT.
    for errno in [11, 110] {
        let guest = Guest::uniprocessor();
        let lcds = common::every_kind();
        let chips = relay(&guest, &format!("errno = <{errno}>;"), &lcds);

        for (lcd, display) in lcds.iter().zip(guest.displays(&lcds, &chips)) {
            guest.bus().set_dead(true);
            assert_eq!(display.write("message", "12"), Err(Errno::EIO));
            guest.bus().set_dead(false);
            display.wait_for_text("12");
            assert_eq!(common::logged(&guest.kernel_log(), lcd, "bus error"), 1);
        }
    }
}

/// The three parts with SDAACK left open, on a bus whose master can carry on regardless.
fn silent_trio(guest: &Guest, property: &str) -> [Lcd; 3] {
    guest.bus().set_ignore_nak(true);
    common::trio().map(|mut lcd| {
        lcd.chip.acks = false;
        lcd.property(property)
    })
}

#[test]
fn no_ack_works_with_mangling_and_warns_without() {
    let mangling = functionality(I2C | MANGLING) + "sees-no-ack;";
    for (properties, warnings) in [(&*mangling, 0), ("", 1)] {
        let guest = Guest::uniprocessor();
        let lcds = silent_trio(&guest, "nxp,no-ack;");
        let chips = relay(&guest, properties, &lcds);
        let caller = Caller::new(&guest);

        for (lcd, display) in lcds.iter().zip(guest.displays(&lcds, &chips)) {
            exercise(&caller, &display);
            guest.bus().set_ignore_nak(false);
            assert_eq!(display.write("bias", "1/2"), Ok(()));
            guest.bus().set_ignore_nak(true);

            let log = guest.kernel_log();
            assert_eq!(common::logged(&log, lcd, "protocol mangling"), warnings);
            assert_eq!(common::logged(&log, lcd, ""), warnings);
        }
    }
}

#[test]
fn mangling_alone_does_not_hide_a_silent_chip() {
    let guest = Guest::uniprocessor();
    let lcds = silent_trio(&guest, "");
    let properties = functionality(I2C | MANGLING) + "sees-no-ack;";
    relay(&guest, &properties, &lcds);

    let log = guest.kernel_log();
    for lcd in &lcds {
        assert_eq!(common::logged(&log, lcd, "add nxp,no-ack"), 1, "{log:?}");
        assert!(!common::is_bound(&guest, lcd));
    }
}

/// The address and the bytes on the wire of an event such as
/// `i2c-1 a=038 f=0000 c=c8 I2C_BLOCK_DATA l=3 [02-00-81]`.
fn smbus_message(event: &str) -> (u8, Vec<u8>) {
    let hex = |text: &str| u8::from_str_radix(text, 16).unwrap();
    let [_, address, _, command, protocol, _, data] = Vec::from_iter(event.split(' '))[..] else {
        panic!("a garbled event: {event}");
    };
    let data = data.split(['[', '-', ']']).filter(|byte| !byte.is_empty());
    // The first byte of a block is its length, which is not sent.
    let data = data.skip(usize::from(protocol == "I2C_BLOCK_DATA"));
    let command = Some(&command[2..]).filter(|_| protocol != "QUICK");
    let bytes = command.into_iter().chain(data).map(hex);
    (hex(&address[2..]), bytes.collect())
}

/// The stub has no chips behind it, so its traffic is traced, and then played to some.
#[test]
fn the_kernels_stub_carries_every_kind_of_part() {
    let guest = Guest::uniprocessor();
    let mut lcds = common::every_kind();
    // The stub has no device tree, and these parts need a property.
    lcds.retain(|lcd| !lcd.chip.part.has_shared_pin());
    guest.sh("insmod /lib/modules/i2c-stub.ko chip_addr=0x38,0x39,0x3a,0x3b,0x3e");
    guest.defer("rmmod i2c-stub");

    let trace = common::trace(&guest, "smbus/smbus_write", || {
        for (number, lcd) in lcds.iter().enumerate() {
            guest.sh(&format!(
                "echo {} {:#x} >/sys/bus/i2c/devices/i2c-1/new_device &&
                echo 12.34 >/sys/class/auxdisplay/lcd{number}/message",
                lcd.chip.part, lcd.chip.address
            ));
        }
    });

    let mut bus = Bus::new();
    let chips = Vec::from_iter(lcds.iter().map(|lcd| lcd.add_chips(&mut bus)));
    let events = guest.sh(&format!("sed -n 's/.*smbus_write: //p' {trace}"));
    for (address, bytes) in events.lines().map(smbus_message) {
        assert!(bus.write(address, &bytes) || address == 0);
    }
    assert_eq!(bus.violations(), []);
    for (lcd, chips) in lcds.iter().zip(chips) {
        let lit = Wiring::example(Mode::Mux4, lcd.columns()).elements(&["12.34"], &[]);
        let picture = Wiring::picture(lcd.columns(), lit);
        assert_eq!(bus.glass(&chips).phases, [picture.clone(), picture]);
    }
}
