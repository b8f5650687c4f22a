// SPDX-License-Identifier: GPL-2.0

//! KUnit suites. The expected bytes are worked out from the data sheets' tables and figures.
//!
//! Those in [`device`] need the kernel, and the others test the logic in [`crate::lcd`].

mod command_sets;
mod device;

use crate::lcd::{
    controller::{
        part::{
            self,
            Part, //
        },
        Chips,
        Controller,
        Fault,
        Frame,
        Mode,
        SharedPin,
        Transfer, //
    },
    glass::{
        description::Setup,
        Digits,
        Glass, //
    },
    scene::{
        Field,
        Millis,
        Scene, //
    }, //
};
use kernel::prelude::*;

/// One chip with the example glass, and no bus.
struct Chip {
    scene: Scene,
    frame: Frame,
    controller: Controller,
    address: u8,
    /// What the last flush sent, with the address byte before each transfer.
    wire: KVec<u8>,
}

impl Chip {
    fn new(part: Part, mode: Mode) -> Result<Self> {
        Self::with_pin(part, mode, None)
    }

    fn with_pin(part: Part, mode: Mode, shared_pin: Option<SharedPin>) -> Result<Self> {
        let mut chips = Chips::new(part, [(0, part.columns)].into_iter()).ok_or(EINVAL)?;
        chips.shared_pin = shared_pin;

        let mut glass = Glass {
            lines: KVVec::new(),
            icons: KVVec::new(),
            is_example: true,
        };

        glass
            .lines
            .push(Digits::example(&chips, mode)?, GFP_KERNEL)?;
        Ok(Self {
            scene: Scene::new(Setup::plain(chips, glass, mode), crate::default_fonts())?,
            frame: Frame::new(chips.width())?,
            controller: Controller::new(chips, usize::MAX)?,
            address: (part.addresses.0 << 1) as u8,
            wire: KVec::new(),
        })
    }

    fn started(part: Part, mode: Mode) -> Result<Self> {
        let mut chip = Self::new(part, mode)?;

        chip.flush()?;
        Ok(chip)
    }

    fn flush_at(&mut self, now: Millis) -> Result<&[u8]> {
        self.scene.advance(now);
        self.scene.compose(&mut self.frame);
        self.wire.clear();

        let sent = self.controller.flush(&self.frame, &mut |transfer| {
            let (address, bytes) = match transfer {
                Transfer::WakeUp => (0x00, &[][..]),
                Transfer::Write(bytes) | Transfer::Overrun { bytes, .. } => (self.address, bytes),
            };

            self.wire.push(address, GFP_KERNEL).map_err(|_| Fault)?;
            self.wire
                .extend_from_slice(bytes, GFP_KERNEL)
                .map_err(|_| Fault)
        });
        sent.map_err(|_| ENOMEM)?;
        Ok(&self.wire)
    }

    fn flush(&mut self) -> Result<&[u8]> {
        self.flush_at(0)
    }

    /// Writes to an attribute at an offset, and leaves the chip as it is.
    fn store(&mut self, name: &CStr, offset: usize, input: &[u8]) -> Result {
        let attribute = self
            .scene
            .attributes(0)
            .find(|attribute| attribute.name == name);
        let field = Field {
            name: name.to_bytes(),
            change: attribute.ok_or(ENOENT)?.parse(offset, input)?,
            line: 0,
            bank: None,
        };

        self.scene.update(&[field], 0).result()
    }

    /// Writes to an attribute, and returns what that sends.
    fn set(&mut self, name: &CStr, value: &str) -> Result<&[u8]> {
        self.store(name, 0, value.as_bytes())?;
        self.flush()
    }

    fn show(&mut self, text: &str) -> Result<&[u8]> {
        self.set(c"message", text)
    }

    /// Whether an attribute reads as a value and a newline.
    fn reads(&self, name: &CStr, value: &str) -> bool {
        let mut rest = Iterator::chain(value.bytes(), [b'\n']);
        let mut is_equal = true;

        for attribute in self
            .scene
            .attributes(0)
            .filter(|attribute| attribute.name == name)
        {
            attribute.read(&self.scene, 0, &mut |bytes| {
                is_equal &= bytes.iter().all(|&byte| rest.next() == Some(byte));
            });
        }
        is_equal && rest.next().is_none()
    }
}

/// Whether `wire` is `head`, then `zeros` blank data bytes, then `tail`.
fn is_start_up(wire: &[u8], head: &[u8], zeros: usize, tail: &[u8]) -> bool {
    (wire.strip_prefix(head))
        .and_then(|rest| rest.strip_suffix(tail))
        .is_some_and(|data| data.len() == zeros && data.iter().all(|&byte| byte == 0))
}

#[kunit_tests(pcf85176_ram)]
mod ram {
    use super::*;

    /// "2." is a, b, d, e, g and DP.
    #[test]
    fn filling_order() -> Result {
        let figure = [
            // c b a f g e d DP
            (Mode::Static, 0b0110_1111),
            // a b f g e c d DP
            (Mode::Mux2, 0b1101_1011),
            // b DP c a d g f e
            (Mode::Mux3, 0b1101_1101),
            // a c b DP f e g d
            (Mode::Mux4, 0b1011_0111),
        ];

        for (mode, byte) in figure {
            let mut chip = Chip::new(part::PCE85176AUG, mode)?;

            // The first data of bank 0, after initialize-RAM and a pointer of 0.
            assert!(chip
                .show("2.")?
                .windows(3)
                .any(|bytes| bytes == [0xe0, 0x00, byte]));
        }
        Ok(())
    }

    #[test]
    fn only_changes_are_sent() -> Result {
        let mut chip = Chip::started(part::PCF85176, Mode::Mux4)?;

        // Start-up has filled the last column, which moves the subaddress counter on.
        assert_eq!(chip.show("8")?, [0x70, 0xe0, 0x00, 0xef]);
        assert_eq!(chip.show("8 8.")?, [0x70, 0x04, 0xff]);
        assert!(chip.show("8 8.")?.is_empty());
        Ok(())
    }

    #[test]
    fn the_last_element_of_1_to_3_mode_overruns_alone_and_is_followed_up() -> Result {
        let mut chip = Chip::started(part::PCF85176, Mode::Mux3)?;

        chip.store(c"ram", 39, &[0b100])?;
        // Then a device-select, which has to be acknowledged.
        assert_eq!(chip.flush()?, [0x70, 0xe0, 0x27, 0b0010_0000, 0x70, 0x60]);
        Ok(())
    }

    #[test]
    fn a_failed_transfer_makes_everything_be_sent_again() -> Result {
        let mut chip = Chip::started(part::PCF85176, Mode::Mux4)?;

        chip.frame.drive.enabled = false;
        assert!(chip
            .controller
            .flush(&chip.frame, &mut |_| Err(Fault))
            .is_err());
        assert!(is_start_up(
            chip.flush()?,
            &[0x70, 0xc0, 0xf0, 0xf8, 0xe0, 0x00],
            20,
            &[0x70, 0x48]
        ));
        Ok(())
    }
}

#[kunit_tests(pcf85176_text)]
mod text {
    use super::*;

    /// Checks the data bytes of the first cells in 1:4 mode, which are a c b DP f e g d.
    fn shows(text: &str, cells: &[u8]) -> Result<bool> {
        let mut chip = Chip::new(part::PCF85176, Mode::Mux4)?;
        let data = &chip.show(text)?[6..26];

        Ok(data.starts_with(cells) && data[cells.len()..].iter().all(|&byte| byte == 0))
    }

    #[test]
    fn dots_fold_into_the_cell_before() -> Result {
        assert!(shows("1.7", &[0x70, 0xe0])?);
        assert!(shows("1,7\r\n", &[0x70, 0xe0])?);
        assert!(shows("1...7", &[0x70, 0x10, 0x10, 0xe0])?);
        assert!(shows(".7", &[0x10, 0xe0])?);
        Ok(())
    }

    #[test]
    fn a_character_is_one_cell() -> Result {
        assert!(shows("\u{feff}\u{2212}1°", &[0x02, 0x60, 0xaa])?);
        assert!(shows("€1", &[0x00, 0x60])?);
        Ok(())
    }

    #[test]
    fn bad_text_changes_nothing() -> Result {
        let mut chip = Chip::started(part::PCF85176, Mode::Mux4)?;
        let long = KVec::from_elem(b'x', 4001, GFP_KERNEL)?;

        chip.show("1")?;
        assert_eq!(chip.store(c"message", 0, b"a\0b"), Err(EINVAL));
        assert_eq!(chip.store(c"message", 0, b"\xc3"), Err(EINVAL));
        assert_eq!(chip.store(c"message", 0, &long), Err(E2BIG));
        assert!(chip.reads(c"message", "1"));
        assert!(chip.flush()?.is_empty());
        Ok(())
    }

    #[test]
    fn only_long_text_needs_a_timer() -> Result {
        let mut chip = Chip::started(part::PCF85176, Mode::Static)?;

        chip.show("1.2.3.4.5.")?;
        assert_eq!(chip.scene.advance(0), None);
        chip.show("123456")?;
        assert_eq!(chip.scene.advance(100), Some(500));
        // The same text again does not put the step off.
        chip.store(c"message", 0, b"123456")?;
        assert_eq!(chip.scene.advance(400), Some(500));
        assert_eq!(chip.scene.advance(510), Some(1000));
        Ok(())
    }
}

#[kunit_tests(pcf85176_updates)]
mod updates {
    use super::*;

    fn update(chip: &mut Chip, line: &str, now: Millis) -> Result {
        let mut line = crate::heap::copied(line.as_bytes())?;

        chip.scene.update_from(&mut line, now).result()
    }

    #[test]
    fn an_update_is_all_or_none() -> Result {
        let mut chip = Chip::started(part::PCF85176, Mode::Mux4)?;

        assert_eq!(
            update(&mut chip, "message=8 bias=1/2 blink=9", 0),
            Err(EINVAL)
        );
        assert!(chip.flush()?.is_empty());
        update(&mut chip, "message=\"8 1\" bias=1/2", 0)?;
        assert_eq!(chip.flush()?, [0x70, 0xcc, 0xe0, 0x00, 0xef, 0x00, 0x60]);
        Ok(())
    }

    #[test]
    fn a_field_is_checked_against_those_before_it() -> Result {
        let mut chip = Chip::started(part::PCF85176, Mode::Mux4)?;

        // Of twenty digits, five are left in static mode.
        assert_eq!(
            update(&mut chip, "mode=static blink_chars=5", 0),
            Err(EINVAL)
        );
        assert!(chip.reads(c"mode", "1:4"));
        update(&mut chip, "blink_chars=5 mode=static", 0)
    }

    #[test]
    fn a_reading_expires_and_its_unit_stays() -> Result {
        let mut chip = Chip::started(part::PCF85176, Mode::Static)?;

        update(&mut chip, "timeout_ms=1000 format=%d°C number=8", 5000)?;
        chip.flush_at(5999)?;
        assert!(chip.reads(c"number", "8"));
        // From column 4 on: three cells with only g, and then b, a and f of the degree sign.
        assert!(chip.flush_at(6000)?.ends_with(&[0x04, 0x80, 0x80, 0x87]));
        assert_eq!(chip.scene.advance(6000), None);
        Ok(())
    }
}

#[kunit_tests(pcf85176_values)]
mod values {
    use super::*;

    #[test]
    fn values_read_back_in_their_plain_form() -> Result {
        let mut chip = Chip::new(part::PCF85176, Mode::Mux4)?;

        for (name, written, read) in [
            (c"mode", "3", "1:3"),
            (c"mode", " STATIC\n", "static"),
            (c"blink", "3", "slow"),
            (c"enable", "Off", "0"),
            (c"refresh_ms", "4294967295\n", "4294967295"),
            (c"blink_chars", "4,1,0\n", "0-1,4"),
            (c"blink_chars", "\n", ""),
        ] {
            chip.set(name, written)?;
            assert!(chip.reads(name, read));
        }
        Ok(())
    }

    #[test]
    fn bad_values_are_refused() -> Result {
        let mut chip = Chip::started(part::PCF85176, Mode::Static)?;

        for (name, values) in [
            (c"mode", &["5", "8", "1:8"][..]),
            (c"bias", &["0", "1/4"]),
            (c"bank", &["1\0"]),
            (c"refresh_ms", &["4294967296", "-1", "\n"]),
            (c"blink_chars", &["2,5", "3-2", "1,", "1-2-3", "1:"]),
        ] {
            for value in values {
                assert_eq!(chip.set(name, value), Err(EINVAL));
            }
        }
        assert!(chip.flush()?.is_empty());
        Ok(())
    }
}
