// SPDX-License-Identifier: GPL-2.0

//! The whole driver, bound to a device on a fake adapter and used through sysfs.

use super::is_start_up;
use crate::abstractions::testing::{
    adapter::FakeBus,
    files::Sysfs,
    nodes::{
        FakeNode,
        Value, //
    }, //
};
use kernel::{
    prelude::*,
    time::{
        delay::fsleep,
        Delta, //
    }, //
};

const MESSAGE: &CStr = c"class/auxdisplay/kunit/message";

/// A display with the data sheets' example glass.
const EXAMPLE: &[FakeNode] = &[(c"pcf85176", None, &[(c"label", Value::Text(c"kunit"))])];

/// A display with an icon and a bar graph, and no text.
const LEDS: &[FakeNode] = &[
    (c"pcf85176", None, &[(c"label", Value::Text(c"kunit"))]),
    (c"leds", Some(0), &[]),
    (
        c"led@4,1",
        Some(1),
        &[
            (c"reg", Value::Cells(&[4, 1])),
            (c"label", Value::Text(c"kunit::bell")),
        ],
    ),
    (
        c"led@6,0",
        Some(1),
        &[
            (c"reg", Value::Cells(&[6, 0, 6, 1, 6, 2])),
            (c"label", Value::Text(c"kunit::battery")),
        ],
    ),
];

/// Runs a test on a PCF85176 that has started up.
fn with_display(nodes: &[FakeNode], test: impl FnOnce(&FakeBus, &Sysfs) -> Result) -> Result {
    let (bus, sysfs) = (FakeBus::new()?, Sysfs::mount()?);

    bus.with_device(c"pcf85176", 0x38, nodes, || {
        bus.take();
        test(&bus, &sysfs)
    })
}

/// Collects what the worker sends by itself, until that ends in `end`.
fn wait_for(bus: &FakeBus, end: &[u8]) -> Result<KVec<u8>> {
    let mut sent = KVec::new();

    // Ten seconds, which only a failing test takes.
    for _ in 0..1000 {
        sent.extend_from_slice(&bus.take(), GFP_KERNEL)?;
        if sent.ends_with(end) {
            return Ok(sent);
        }
        fsleep(Delta::from_millis(10));
    }
    Err(ETIMEDOUT)
}

#[kunit_tests(pcf85176_device)]
mod suite {
    use super::*;

    #[test]
    fn probe_starts_the_chip_and_removal_switches_it_off() -> Result {
        let (bus, sysfs) = (FakeBus::new()?, Sysfs::mount()?);
        let (mut at_probe, mut cells) = (KVec::new(), KVec::new());

        bus.with_device(c"pcf85176", 0x38, EXAMPLE, || {
            at_probe = bus.take();
            cells = sysfs.read(c"class/auxdisplay/kunit/num_chars")?;
            Ok(())
        })?;

        let head = [0x70, 0xc0, 0xf0, 0xf8, 0xe0, 0x00];
        assert!(is_start_up(&at_probe, &head, 20, &[0x70, 0x48]));
        assert_eq!(cells, b"20\n");
        assert_eq!(bus.take(), [0x70, 0x40]);
        assert_eq!(sysfs.read(MESSAGE).err(), Some(ENOENT));
        Ok(())
    }

    #[test]
    fn an_absent_chip_gets_no_display() -> Result {
        let (bus, sysfs) = (FakeBus::new()?, Sysfs::mount()?);

        bus.set_connected(false);
        bus.with_device(c"pcf85176", 0x38, EXAMPLE, || {
            assert_eq!(sysfs.read(MESSAGE).err(), Some(ENOENT));
            Ok(())
        })
    }

    #[test]
    fn a_write_returns_when_the_chip_has_it() -> Result {
        with_display(EXAMPLE, |bus, sysfs| {
            sysfs.write(MESSAGE, b"8.1\n")?;
            assert_eq!(bus.take(), [0x70, 0xe0, 0x00, 0xff, 0x60]);
            assert_eq!(sysfs.read(MESSAGE)?, b"8.1\n");

            sysfs.write(c"class/auxdisplay/kunit/bias", b"1/2")?;
            assert_eq!(bus.take(), [0x70, 0x4c]);
            Ok(())
        })
    }

    #[test]
    fn a_refused_write_sends_nothing() -> Result {
        with_display(EXAMPLE, |bus, sysfs| {
            let (mode, cells) = (
                c"class/auxdisplay/kunit/mode",
                c"class/auxdisplay/kunit/num_chars",
            );

            assert_eq!(sysfs.write(mode, b"1:5"), Err(EINVAL));
            assert_eq!(sysfs.write(cells, b"4"), Err(EACCES));
            assert_eq!(sysfs.read(mode)?, b"1:4\n");
            assert!(bus.take().is_empty());
            Ok(())
        })
    }

    #[test]
    fn glass_with_no_text_has_only_the_displays_attributes() -> Result {
        with_display(LEDS, |_, sysfs| {
            assert_eq!(sysfs.read(MESSAGE).err(), Some(ENOENT));
            assert_eq!(sysfs.read(c"class/auxdisplay/kunit/ram")?, [0; 40]);
            Ok(())
        })
    }

    #[test]
    fn leds_light_their_elements() -> Result {
        with_display(LEDS, |bus, sysfs| {
            sysfs.write(c"class/leds/kunit::bell/brightness", b"1")?;
            assert_eq!(wait_for(bus, &[0x40])?, [0x70, 0xe0, 0x04, 0x40]);

            assert_eq!(
                sysfs.read(c"class/leds/kunit::battery/max_brightness")?,
                b"3\n"
            );
            sysfs.write(c"class/leds/kunit::battery/brightness", b"2")?;
            assert_eq!(wait_for(bus, &[0xc0])?, [0x70, 0x06, 0xc0]);
            Ok(())
        })
    }

    #[test]
    fn the_worker_heals_a_bus_fault() -> Result {
        with_display(EXAMPLE, |bus, sysfs| {
            bus.set_connected(false);
            assert_eq!(sysfs.write(MESSAGE, b"8."), Err(EIO));
            bus.set_connected(true);

            let (head, tail) = ([0x70, 0xc0, 0xf0, 0xf8, 0xe0, 0x00, 0xff], [0x70, 0x48]);
            assert!(is_start_up(&wait_for(bus, &tail)?, &head, 19, &tail));
            Ok(())
        })
    }

    #[test]
    fn the_worker_scrolls() -> Result {
        with_display(EXAMPLE, |bus, sysfs| {
            // The 8 is in the 21st cell, and so is seen only after a step.
            sysfs.write(MESSAGE, b"                    8")?;
            assert_eq!(wait_for(bus, &[0xef])?[..4], [0x70, 0xe0, 0x26, 0xef]);
            Ok(())
        })
    }
}
