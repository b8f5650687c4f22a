// SPDX-License-Identifier: GPL-2.0
/*
 * Constants that exist only as C macros, out of bindgen's reach.
 * constants.rs declares each of them.
 */

#include <linux/build_bug.h>
#include <linux/i2c.h>
#include <linux/leds.h>
#include <linux/map_to_14segment.h>
#include <linux/map_to_7segment.h>

const SEG7_DEFAULT_MAP(pcf85176_map_seg7);
static_assert(sizeof(pcf85176_map_seg7) == 128);

const SEG14_DEFAULT_MAP(pcf85176_map_seg14);
static_assert(sizeof(pcf85176_map_seg14) == 256);

const u64 pcf85176_i2c_aq_no_zero_len_write = I2C_AQ_NO_ZERO_LEN_WRITE;
const int pcf85176_led_reject_name_conflict = LED_REJECT_NAME_CONFLICT;
