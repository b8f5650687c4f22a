// SPDX-License-Identifier: GPL-2.0

//! The names that the driver binds to, made from the table of parts.

use crate::lcd::controller::part::*;
use kernel::{
    c_str,
    i2c,
    of, //
};

macro_rules! id_tables {
    ($($vendor:literal, $name:literal => $part:expr,)*) => {
        kernel::of_device_table!(
            OF_TABLE,
            Part,
            [$((of::DeviceId::new(c_str!(concat!($vendor, ",", $name))), $part),)*]
        );

        kernel::i2c_device_table!(
            I2C_TABLE,
            Part,
            [$((i2c::DeviceId::new(c_str!($name)), $part),)*]
        );
    };
}

with_parts!(id_tables);

/// The compatible strings, such as `nxp,pcf85176`.
pub(crate) const OF: of::IdTable<Part> = &OF_TABLE;

/// The names for `new_device`, such as `pcf85176`.
pub(crate) const I2C: i2c::IdTable<Part> = &I2C_TABLE;
