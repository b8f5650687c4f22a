// SPDX-License-Identifier: GPL-2.0

//! The bytes of each command set. Each transfer starts with its address byte.

use super::*;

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

            assert_eq!(chip.set(c"bias", "1/2")?, [0x70, half_bias]);
            assert_eq!(chip.set(c"enable", "0")?, [0x70, disabled]);
        }
        Ok(())
    }

    #[test]
    fn blink_select() -> Result {
        let mut chip = Chip::started(part::PCF85176, Mode::Static)?;

        for (blink, command) in [("fast", 0x71), ("medium", 0x72), ("slow", 0x73)] {
            assert_eq!(chip.set(c"blink", blink)?, [0x70, command]);
        }
        assert_eq!(chip.set(c"blink_mode", "alternate")?, [0x70, 0x77]);
        assert_eq!(chip.scene.advance(0), None);
        Ok(())
    }

    #[test]
    fn bank_select() -> Result {
        let mut chip = Chip::started(part::PCF85176, Mode::Mux2)?;

        assert_eq!(chip.set(c"bank", "1")?, [0x70, 0x7b]);
        assert_eq!(chip.set(c"bank", "0")?, [0x70, 0x78]);
        Ok(())
    }

    #[test]
    fn a_part_without_blink_toggles_bit_e() -> Result {
        let mut chip = Chip::started(part::PCE85133AUG, Mode::Mux4)?;

        assert!(chip.set(c"blink", "medium")?.is_empty());
        assert!(chip.flush_at(499)?.is_empty());
        assert_eq!(chip.flush_at(500)?, [0x70, 0x00, 0xc0]);
        assert_eq!(chip.flush_at(1000)?, [0x70, 0x00, 0xc8]);
        Ok(())
    }
}

#[kunit_tests(pcf85176_rohm)]
mod rohm {
    use super::*;

    #[test]
    fn rohm_is_reset_set_up_filled_and_enabled() -> Result {
        let mut chip = Chip::new(part::BU9796, Mode::Mux4)?;
        let head = [0x00, 0x7c, 0x6a, 0x7c, 0xe8, 0xa2, 0xfc, 0xf0, 0xc0, 0x00];

        assert!(is_start_up(chip.flush()?, &head, 10, &[0x7c, 0x48]));
        assert_eq!(chip.set(c"blink", "fast")?, [0x7c, 0x73]);
        assert_eq!(chip.set(c"bias", "1/2")?, [0x7c, 0x4c]);
        Ok(())
    }

    #[test]
    fn a_run_goes_round_from_the_last_column_to_the_first() -> Result {
        let mut chip = Chip::started(part::BU9796, Mode::Mux4)?;

        chip.store(c"ram", 19, &[0b0001])?;
        chip.store(c"ram", 0, &[0b1000])?;
        assert_eq!(chip.flush()?, [0x7c, 0x13, 0x81]);
        Ok(())
    }

    #[test]
    fn ic_set_has_the_sixth_bit_of_the_pointer() -> Result {
        let mut chip = Chip::started(part::BU9792, Mode::Mux4)?;

        chip.store(c"ram", 34, &[0b1010, 0b1111])?;
        assert_eq!(chip.flush()?, [0x7c, 0xec, 0x02, 0x5f]);
        chip.store(c"ram", 0, &[0b0001])?;
        assert_eq!(chip.flush()?, [0x7c, 0xe8, 0x00, 0x80]);
        Ok(())
    }
}

#[kunit_tests(pcf85176_holtek)]
mod holtek {
    use super::*;

    #[test]
    fn the_shared_pin_is_set_before_the_display_is_enabled() -> Result {
        for (pin, voltage) in [(SharedPin::Open, 0x10), (SharedPin::Segment, 0x30)] {
            let mut chip = Chip::with_pin(part::HT16C21, Mode::Mux8, Some(pin))?;
            let head = [
                0x70, 0x84, 0x00, 0x70, 0x82, 0x02, 0x70, 0x86, 0x00, 0x70, 0x8a, voltage, 0x70,
                0x88, 0x00, 0x70, 0x80, 0x00,
            ];

            assert!(is_start_up(chip.flush()?, &head, 16, &[0x70, 0x84, 0x03]));
            assert_eq!(chip.set(c"contrast", "12")?, [0x70, 0x8a, voltage | 3]);
        }
        Ok(())
    }

    #[test]
    fn a_pin_that_the_board_feeds_is_set_before_every_enable() -> Result {
        for (pin, voltage) in [(SharedPin::Vdd, 0x00), (SharedPin::Resistor, 0x0f)] {
            let mut chip = Chip::with_pin(part::HT16C21, Mode::Mux4, Some(pin))?;

            chip.set(c"enable", "0")?;
            assert_eq!(
                chip.set(c"enable", "1")?,
                [0x70, 0x8a, voltage, 0x70, 0x84, 0x03]
            );
            assert_eq!(chip.set(c"contrast", "3"), Err(ENOENT));
        }
        Ok(())
    }

    #[test]
    fn holtek_ram_is_lsb_first() -> Result {
        let mut chip = Chip::with_pin(part::HT16C23, Mode::Mux4, Some(SharedPin::Segment))?;

        chip.flush()?;
        chip.store(c"ram", 6, &[0b0111, 0b0100])?;
        assert_eq!(chip.flush()?, [0x7c, 0x80, 0x03, 0x47]);
        Ok(())
    }

    #[test]
    fn the_ht16c22_has_commands_of_one_byte() -> Result {
        let mut chip = Chip::with_pin(part::HT16C22, Mode::Mux4, Some(SharedPin::Segment))?;
        let head = [0x7e, 0x80, 0x7e, 0x70, 0x7e, 0xc0, 0x7e, 0x00];

        assert!(is_start_up(chip.flush()?, &head, 22, &[0x7e, 0x8c]));
        assert_eq!(chip.set(c"blink", "slow")?, [0x7e, 0xc3]);
        chip.store(c"ram", 9, &[0b0100])?;
        assert_eq!(chip.flush()?, [0x7e, 0x04, 0x40]);
        Ok(())
    }
}

#[kunit_tests(pcf85176_register_map)]
mod register_map {
    use super::*;

    #[test]
    fn all_registers_are_written_after_a_reset() -> Result {
        let mut chip = Chip::new(part::PCF8553, Mode::Mux2)?;
        let head = [0x70, 0x00, 0x2c, 0x70, 0x01, 0x04, 0x08, 0x00];

        assert!(is_start_up(chip.flush()?, &head, 10, &[0x70, 0x02, 0x09]));
        assert_eq!(chip.set(c"blink", "slow")?, [0x70, 0x03, 0x02]);
        Ok(())
    }

    #[test]
    fn each_backplane_has_its_own_registers() -> Result {
        let mut chip = Chip::started(part::PCA8561, Mode::Mux4)?;

        chip.store(c"ram", 12, &[0b1000])?;
        assert_eq!(chip.flush()?, [0x70, 0x0e, 0x10]);
        Ok(())
    }
}
