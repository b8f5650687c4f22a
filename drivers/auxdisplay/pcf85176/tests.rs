// SPDX-License-Identifier: GPL-2.0

//! KUnit suites. The expected bytes are worked out from the data sheets' tables and figures.
//!
//! Those in this file test the logic in [`crate::lcd`]; those in [`device`] need the kernel.

mod device;

use crate::lcd::{
    self,
    cascade::Cascade,
    command::{
        Bank,
        Bias,
        Blink,
        BlinkMode,
        Mode, //
    },
    part::{
        self,
        Part, //
    },
    plan::{
        Message,
        Planner, //
    },
    ram::Frame,
    scene::{
        Millis,
        Scene, //
    },
    value::{
        self,
        Word, //
    }, //
};
use kernel::prelude::*;

/// One chip with the example glass, and no bus.
struct Chip {
    scene: Scene,
    frame: Frame,
    planner: Planner,
    /// What the last flush sent, with the address byte before each message.
    wire: KVec<u8>,
}

impl Chip {
    fn new(part: Part, mode: Mode) -> Result<Self> {
        let cascade = Cascade::new(part, &[0]).ok_or(EINVAL)?;
        let mut scene = Scene::new(cascade, mode)?;

        scene.add_example(crate::default_fonts())?;
        Ok(Self {
            scene,
            frame: Frame::new(cascade.columns())?,
            planner: Planner::new(&cascade, usize::MAX)?,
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
        self.planner.flush(&mut self.frame, &mut |message| {
            let (address, bytes) = match message {
                Message::WakeUp => (0x00, &[][..]),
                Message::Write(_, bytes) | Message::Overrun(_, bytes) => (0x70, bytes),
            };

            self.wire.push(address, GFP_KERNEL)?;
            self.wire.extend_from_slice(bytes, GFP_KERNEL)
        })?;
        Ok(&self.wire)
    }

    fn flush(&mut self) -> Result<&[u8]> {
        self.flush_at(0)
    }

    fn show(&mut self, text: &str) -> Result<&[u8]> {
        self.scene.set_message(0, text.as_bytes())?;
        self.flush()
    }
}

/// Whether `wire` is `head`, then `zeros` blank data bytes, then `tail`.
fn is_start_up(wire: &[u8], head: &[u8], zeros: usize, tail: &[u8]) -> bool {
    (wire.strip_prefix(head))
        .and_then(|rest| rest.strip_suffix(tail))
        .is_some_and(|data| data.len() == zeros && data.iter().all(|&byte| byte == 0))
}

#[kunit_tests(pcf85176_commands)]
mod commands {
    use super::*;

    #[test]
    fn pcf85176_starts_dark_and_is_enabled_last() -> Result {
        let mut chip = Chip::new(part::PCF85176, Mode::Mux4)?;
        let head = [0x70, 0xc0, 0xf0, 0xf8, 0xe0, 0x00];

        assert!(is_start_up(chip.flush()?, &head, 20, &[0x70, 0x48]));
        Ok(())
    }

    #[test]
    fn pce85176aug_is_woken_first() -> Result {
        let mut chip = Chip::new(part::PCE85176AUG, Mode::Mux4)?;
        let head = [0x00, 0x70, 0xc0, 0xf0, 0xf8, 0xe0, 0x00];

        assert!(is_start_up(chip.flush()?, &head, 20, &[0x70, 0x48]));
        Ok(())
    }

    #[test]
    fn pce85133aug_has_control_bytes_and_no_blink() -> Result {
        let mut chip = Chip::new(part::PCE85133AUG, Mode::Mux4)?;
        let head = [
            0x00, 0x70, 0x80, 0xc0, 0x80, 0xf8, 0x80, 0xe0, 0x80, 0x00, 0x40,
        ];

        assert!(is_start_up(chip.flush()?, &head, 40, &[0x70, 0x00, 0xc8]));
        Ok(())
    }

    #[test]
    fn mode_set() -> Result {
        let modes = [
            (Mode::Static, 0x4d, 0x45),
            (Mode::Mux2, 0x4e, 0x46),
            (Mode::Mux3, 0x4f, 0x47),
            (Mode::Mux4, 0x4c, 0x44),
        ];

        for (mode, half_bias, disabled) in modes {
            let mut chip = Chip::started(part::PCF85176, mode)?;

            chip.scene.settings.bias = Bias::Half;
            assert_eq!(chip.flush()?, [0x70, half_bias]);
            chip.scene.settings.enabled = false;
            assert_eq!(chip.flush()?, [0x70, disabled]);
        }
        Ok(())
    }

    #[test]
    fn blink_select() -> Result {
        let mut chip = Chip::started(part::PCF85176, Mode::Static)?;

        for (blink, command) in [
            (Blink::Fast, 0x71),
            (Blink::Medium, 0x72),
            (Blink::Slow, 0x73),
        ] {
            chip.scene.settings.blink = blink;
            assert_eq!(chip.flush()?, [0x70, command]);
        }
        chip.scene.settings.blink_mode = BlinkMode::Alternate;
        assert_eq!(chip.flush()?, [0x70, 0x77]);
        assert_eq!(chip.scene.advance(0), None);
        Ok(())
    }

    #[test]
    fn bank_select() -> Result {
        let mut chip = Chip::started(part::PCF85176, Mode::Mux2)?;

        chip.scene.settings.bank = Bank::One;
        assert_eq!(chip.flush()?, [0x70, 0x7b]);
        chip.scene.settings.bank = Bank::Zero;
        assert_eq!(chip.flush()?, [0x70, 0x78]);
        Ok(())
    }

    #[test]
    fn a_part_without_blink_toggles_bit_e() -> Result {
        let mut chip = Chip::started(part::PCE85133AUG, Mode::Mux4)?;

        chip.scene.settings.blink = Blink::Medium;
        assert!(chip.flush_at(0)?.is_empty());
        assert!(chip.flush_at(499)?.is_empty());
        assert_eq!(chip.flush_at(500)?, [0x70, 0x00, 0xc0]);
        assert_eq!(chip.flush_at(1000)?, [0x70, 0x00, 0xc8]);
        Ok(())
    }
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
    fn the_last_element_of_1_to_3_mode_overruns_alone() -> Result {
        let mut chip = Chip::started(part::PCF85176, Mode::Mux3)?;

        chip.scene.write_ram(39, &[0b100])?;
        assert_eq!(chip.flush()?, [0x70, 0xe0, 0x27, 0b0010_0000]);
        Ok(())
    }

    #[test]
    fn a_failed_message_makes_everything_be_sent_again() -> Result {
        let mut chip = Chip::started(part::PCF85176, Mode::Mux4)?;

        chip.frame.mode_set.enabled = false;
        assert_eq!(
            chip.planner.flush(&mut chip.frame, &mut |_| Err(EIO)),
            Err(EIO)
        );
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
        assert_eq!(chip.scene.set_message(0, b"a\0b"), Err(lcd::Error::Invalid));
        assert_eq!(chip.scene.set_message(0, b"\xc3"), Err(lcd::Error::Invalid));
        assert_eq!(chip.scene.set_message(0, &long), Err(lcd::Error::TooLong));
        assert_eq!(chip.scene.message(0), b"1");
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
        chip.scene.set_message(0, b"123456")?;
        assert_eq!(chip.scene.advance(400), Some(500));
        assert_eq!(chip.scene.advance(510), Some(1000));
        Ok(())
    }
}

#[kunit_tests(pcf85176_values)]
mod values {
    use super::*;

    #[test]
    fn words() {
        assert_eq!(Mode::parse(b" STATIC\n"), Ok(Mode::Static));
        assert_eq!(Mode::parse(b"3"), Ok(Mode::Mux3));
        assert_eq!(Blink::parse(b"3"), Ok(Blink::Slow));
        assert!(Mode::parse(b"5").is_err());
        assert!(Bias::parse(b"0").is_err());
        assert!(Bank::parse(b"1\0").is_err());
    }

    #[test]
    fn numbers() {
        assert_eq!(value::number(b"4294967295\n"), Ok(u32::MAX));
        assert!(value::number(b"4294967296").is_err());
        assert!(value::number(b"-1").is_err());
        assert!(value::number(b"\n").is_err());
    }

    #[test]
    fn cell_lists() -> Result {
        let mut scene = Chip::new(part::PCF85176, Mode::Static)?.scene;

        scene.set_blinking(0, b"0-1,4\n")?;
        for bad in [&b"2,5"[..], b"3-2", b"1,", b"1-2-3", b"1:"] {
            assert_eq!(scene.set_blinking(0, bad), Err(lcd::Error::Invalid));
        }
        Ok(scene.set_blinking(0, b"\n")?)
    }
}
