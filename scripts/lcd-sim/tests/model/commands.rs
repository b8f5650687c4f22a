// SPDX-License-Identifier: GPL-2.0

//! The command tables, banks and blinking.

use lcd_sim::{Bias, Blink, CommandSet, Mode, Part, Registers, Rule};

use crate::{broken, send, single};

/// The registers after one command, given as each family spells it.
fn after(part: Part, with_c_bit: u8, with_control_byte: u8) -> Registers {
    let (mut bus, chip) = single(part);
    match part.has_control_byte() {
        true => send(&mut bus, &[0x00, with_control_byte]),
        false => send(&mut bus, &[with_c_bit]),
    }
    bus.chip(chip).registers()
}

#[test]
fn mode_set() {
    for part in CommandSet::Pcf85176.parts() {
        for (c_bit, control, expected) in [
            (0x40, 0xc0, (Mode::Mux4, Bias::Third, false)),
            (0x49, 0xc9, (Mode::Static, Bias::Third, true)),
            (0x46, 0xc6, (Mode::Mux2, Bias::Half, false)),
            (0x4f, 0xcf, (Mode::Mux3, Bias::Half, true)),
        ] {
            let got = after(part, c_bit, control);
            assert_eq!((got.mode, got.bias, got.enabled), expected, "{part}");
        }
    }
}

#[test]
fn load_data_pointer() {
    for part in CommandSet::Pcf85176.parts() {
        let last = part.columns() as u8 - 1;
        assert_eq!(after(part, last, last).pointer, usize::from(last));

        let beyond = [0x00, last + 1];
        let message = &beyond[usize::from(!part.has_control_byte())..];
        let rule = Rule::PointerOutOfRange(usize::from(last) + 1);
        assert_eq!(broken(&mut single(part).0, message), [rule]);
    }
}

#[test]
fn device_select() {
    for part in CommandSet::Pcf85176.parts().filter(|part| part.cascades()) {
        assert_eq!(after(part, 0x61, 0xe1).counter, 1);
        if part != Part::Pca85276 {
            assert_eq!(after(part, 0x67, 0xe7).counter, 7);
        }
    }
    assert_eq!(after(Part::Pca85276, 0x63, 0xe3).counter, 3);
    let unknown = [Rule::UnknownCommand(0x64)];
    assert_eq!(broken(&mut single(Part::Pca85276).0, &[0x64]), unknown);
}

#[test]
fn bank_select() {
    for part in CommandSet::Pcf85176
        .parts()
        .filter(|&part| part != Part::Bl55028)
    {
        for (c_bit, control, expected) in [(0x79, 0xf9, (false, true)), (0x7a, 0xfa, (true, false))]
        {
            let got = after(part, c_bit, control);
            assert_eq!((got.input_bank, got.output_bank), expected, "{part}");
        }
    }
}

#[test]
fn blink_select() {
    for part in CommandSet::Pcf85176
        .parts()
        .filter(|&p| p != Part::Pce85133aug)
    {
        for (c_bit, control, expected) in [
            (0x71, 0xf1, (Blink::Fast, false)),
            (0x72, 0xf2, (Blink::Medium, false)),
            (0x77, 0xf7, (Blink::Slow, true)),
            (0x74, 0xf4, (Blink::Off, true)),
        ] {
            let got = after(part, c_bit, control);
            assert_eq!((got.blink, got.alternate), expected, "{part}");
        }
    }
    let periods = Blink::ALL.map(|blink| blink.period().map(|period| period.as_millis()));
    assert_eq!(periods, [None, Some(500), Some(1000), Some(2000)]);
}

#[test]
fn a_bl55077_sleeps_until_its_next_command() {
    let (mut bus, chip) = single(Part::Bl55077);
    send(&mut bus, &[0xc8, 0x00, 0xff]);
    send(&mut bus, &[0x6c]);
    assert!(bus.chip(chip).glass().is_blank());
    send(&mut bus, &[0x70]);
    assert!(!bus.chip(chip).glass().is_blank());
}

#[test]
fn the_glass_follows_mode_bank_and_blink() {
    for (commands, phases) in [
        ([0xc0, 0xf8, 0x70], [0b0000, 0b0000]), // disabled
        ([0xc8, 0xf8, 0x70], [0b1101, 0b1101]), // 1:4
        ([0xcb, 0xf9, 0x70], [0b0101, 0b0101]), // 1:3 has no bank 1
        ([0xca, 0xf8, 0x70], [0b0001, 0b0001]), // 1:2
        ([0xca, 0xf9, 0x70], [0b0011, 0b0011]), // 1:2, bank 1
        ([0xc9, 0xf9, 0x70], [0b0001, 0b0001]), // static, bank 1
        ([0xca, 0xf8, 0x71], [0b0001, 0b0000]), // blink
        ([0xca, 0xf8, 0x75], [0b0001, 0b0011]), // alternate
        ([0xca, 0xf9, 0x75], [0b0011, 0b0001]), // alternate, from bank 1
        ([0xca, 0xf8, 0x74], [0b0001, 0b0001]), // alternate, but off
        ([0xc8, 0xf8, 0x75], [0b1101, 0b0000]), // 1:4 cannot alternate
    ] {
        let (mut bus, chip) = single(Part::Pcf85176);
        bus.chip_mut(chip).set_ram(&[0b1101; 40]);
        send(&mut bus, &commands);
        let expected = phases.map(|column| vec![column; 40]);
        assert_eq!(bus.chip(chip).glass().phases, expected, "{commands:02x?}");
    }
}
