// SPDX-License-Identifier: GPL-2.0

//! The guest that everything is measured in, and what is on its bus.

use std::{ops::Deref, path::Path, thread};

use guest_tests::{font, Guest, Lcd, Wiring};
use lcd_sim::{Mode, Part};

use crate::workloads::WORKLOADS;

/// One part of each command set, and its address. Each has the meter glass, and its part's name.
pub(crate) const METERS: [(Part, u8); 5] = [
    (Part::Pcf85176, 0x3c),
    (Part::Bu9792, 0x3e),
    (Part::Ht16c24, 0x3d),
    (Part::Ht16c22, 0x3f),
    (Part::Pcf8551, 0x38),
];
pub(crate) const FOUR_DIGITS: &str = "/sys/class/auxdisplay/four";
pub(crate) const FOUR_DIGITS_DEVICE: &str = "/dev/auxdisplay/four";
pub(crate) const TEN_DIGITS: &str = "/sys/class/auxdisplay/ten";
pub(crate) const TEN_DIGITS_CLIENT: &str = "0-003a";
pub(crate) const MAX6959: &str = "/sys/bus/i2c/devices/0-003b/linedisp.0";

/// What the guest's time follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Clock {
    Host,
    /// A nanosecond is an instruction, whatever else the host is doing.
    Instructions,
}

pub(crate) struct Machine(Guest);

impl Machine {
    pub(crate) fn boot(images: &Path, clock: Clock) -> Self {
        let digits = |count: usize| Wiring::example(Mode::Mux4, 2 * count);
        let lcd = |address, label| Lcd::new(Part::Pcf85176).address(address).label(label);
        let meter = |(part, address): (Part, u8)| {
            let glass = format!("nxp,led-prefix = \"{part}\";\n#include \"meter-4-6.dtsi\"");
            Lcd::new(part)
                .address(address)
                .label(part.name())
                .property(&glass)
        };
        let mut lcds = vec![
            lcd(0x39, "four").wiring(digits(4)),
            lcd(0x3a, "ten")
                .wiring(digits(10))
                .property("default-message = \"0123456789\";"),
        ];
        lcds.extend(METERS.map(meter));
        let workloads = WORKLOADS.map(|w| (format!("/workloads/{}", w.name), w.messages.into()));

        let guest = Guest::private(|config, bus| {
            config.kernel = images.join("Image");
            config.busybox = images.join("busybox");
            config.modules = vec![images.join("testbed.ko"), images.join("pcf85176.ko")];
            config.files.extend(workloads);
            // With two, QEMU would count the instructions of one into the time of the other.
            config.cpus = 1;
            if clock == Clock::Instructions {
                config.qemu_args = vec!["-icount".into(), "shift=0".into()];
            }

            for lcd in &lcds {
                lcd.add_chips(bus);
                config.dts += &lcd.dts();
            }
            bus.add_max6959(0x3b);
            config.dts += r#"&i2c { led@3b { compatible = "maxim,max6959"; reg = <0x3b>; }; };"#;
        });
        guest.sh("mount -t tracefs tracefs /sys/kernel/tracing && mkfifo /never");
        // Nothing ever comes out of the FIFO, so this sleeps with no fork.
        guest.sh("exec 9<>/never; pause() { read -r -t $1 _ <&9 || :; }");
        // It scrolls the kernel's version until it is given a text.
        guest.sh(&format!("echo 0000 >{MAX6959}/message"));
        guest.wait_for([font::bits('0'); 4], || guest.bus().max6959(0x3b).digits());
        Self(guest)
    }
}

impl Deref for Machine {
    type Target = Guest;

    fn deref(&self) -> &Guest {
        &self.0
    }
}

impl Drop for Machine {
    /// The harness cannot clean up on this kernel, which has no overlays.
    fn drop(&mut self) {
        if !thread::panicking() {
            self.shut_down("poweroff -f");
        }
    }
}
