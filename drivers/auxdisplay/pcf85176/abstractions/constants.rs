// SPDX-License-Identifier: GPL-2.0

//! The constants in `constants.c`.

use kernel::prelude::*;

// Reading these is safe: `constants.c` defines each as `const`, with the same size and at least
// the same alignment, and every bit pattern is valid for the types.
unsafe extern "C" {
    /// The kernel's default `struct seg7_conversion_map`.
    #[link_name = "pcf85176_map_seg7"]
    pub(crate) safe static MAP_SEG7: [u8; 128];

    /// The kernel's default `struct seg14_conversion_map`.
    #[link_name = "pcf85176_map_seg14"]
    pub(crate) safe static MAP_SEG14: [u8; 256];

    #[link_name = "pcf85176_i2c_aq_no_zero_len_write"]
    pub(super) safe static I2C_AQ_NO_ZERO_LEN_WRITE: u64;

    #[link_name = "pcf85176_led_reject_name_conflict"]
    pub(super) safe static LED_REJECT_NAME_CONFLICT: c_int;
}
