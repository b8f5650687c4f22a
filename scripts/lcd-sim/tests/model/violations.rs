// SPDX-License-Identifier: GPL-2.0

//! Messages that break a rule, beside their lawful neighbours.

use lcd_sim::{Part::*, Rule, Rule::*};

use crate::{broken, single, ADDRESS};

#[test]
fn each_message_breaks_its_rule() {
    let cases: [(_, &[u8], Option<Rule>); 26] = [
        (Pcf85176, &[], None),
        (Pcf85176, &[0x68], Some(UnknownCommand(0x68))),
        (Pcf85176, &[0x7c], Some(UnknownCommand(0x7c))),
        (Bl55028, &[0x60], None),
        (Bl55028, &[0x61], Some(UnknownCommand(0x61))),
        (Bl55028, &[0x78], Some(UnknownCommand(0x78))),
        (Pce85176aug, &[0x61], Some(UnknownCommand(0x61))),
        (Pce85133aug, &[0x00, 0xf1], Some(UnknownCommand(0xf1))),
        (Pcf85134, &[0x00, 0xd0], Some(UnknownCommand(0xd0))),
        (Pcf85176, &[0x40, 0xff], Some(DataWithoutPointer)),
        (Pce85176aug, &[0x00, 0xff], Some(DataWithoutInitializeRam)),
        (
            Pce85176aug,
            &[0x80, 0x60, 0xff],
            Some(DataWithoutInitializeRam),
        ),
        (Pce85176aug, &[0xe0, 0x00, 0xff], None),
        (Pcf8576c, &[0x50], Some(PowerSaving)),
        (Pcf8576d, &[0x50], None),
        (Pcf85176, &[0xc0], Some(UnfinishedCommands)),
        (Pce85133aug, &[0x80, 0xc0], Some(UnfinishedCommands)),
        (Pce85133aug, &[0x00], Some(UnfinishedCommands)),
        (Pce85133aug, &[0x80, 0xc0, 0x00, 0xf8], None),
        (Pce85133aug, &[0x00, 0xc0, 0xf8], Some(UnusualControlBytes)),
        (Pce85133aug, &[0x01, 0xc0], Some(UnusualControlBytes)),
        (Pce85133aug, &[0x80, 0xe0, 0x80, 0, 0x40, 1, 2], None),
        (
            Pce85133aug,
            &[0x80, 0xe0, 0x80, 0, 0x40],
            Some(UnfinishedCommands),
        ),
        (
            Pce85133aug,
            &[0x80, 0xe0, 0x80, 0, 0xc0, 1, 0x40, 2],
            Some(UnusualControlBytes),
        ),
        (
            Pce85133aug,
            &[0x80, 0xe0, 0x80, 0, 0x80, 0xc0, 0x40, 1],
            Some(UnusualControlBytes),
        ),
        (Pcf85134, &[0x80, 0, 0x40, 1], Some(UnusualControlBytes)),
    ];
    for (part, message, rule) in cases {
        let rules = broken(&mut single(part).0, message);
        assert_eq!(rules, Vec::from_iter(rule), "{part} {message:02x?}");
    }
}

#[test]
fn the_chips_cannot_be_read() {
    let (mut bus, _) = single(Pcf85176);
    assert!(!bus.read(ADDRESS, &mut [0]));
    assert_eq!(bus.violations()[0].rule, Read);
}
