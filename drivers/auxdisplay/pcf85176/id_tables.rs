// SPDX-License-Identifier: GPL-2.0

//! The names that the driver binds to.

use crate::lcd::part::{self, Part};
use kernel::{i2c, of};

kernel::of_device_table!(
    OF_TABLE,
    Part,
    [
        (of::DeviceId::new(c"nxp,pca85176"), part::PCF85176),
        (of::DeviceId::new(c"nxp,pce85133aug"), part::PCE85133AUG),
        (of::DeviceId::new(c"nxp,pce85176aug"), part::PCE85176AUG),
        (of::DeviceId::new(c"nxp,pcf85134"), part::PCF85134),
        (of::DeviceId::new(c"nxp,pcf85176"), part::PCF85176),
        (of::DeviceId::new(c"nxp,pcf8562"), part::PCF8562),
        (of::DeviceId::new(c"nxp,pcf8576c"), part::PCF85176),
        (of::DeviceId::new(c"nxp,pcf8576d"), part::PCF85176),
    ]
);

kernel::i2c_device_table!(
    I2C_TABLE,
    Part,
    [
        (i2c::DeviceId::new(c"pca85176"), part::PCF85176),
        (i2c::DeviceId::new(c"pce85133aug"), part::PCE85133AUG),
        (i2c::DeviceId::new(c"pce85176aug"), part::PCE85176AUG),
        (i2c::DeviceId::new(c"pcf85134"), part::PCF85134),
        (i2c::DeviceId::new(c"pcf85176"), part::PCF85176),
        (i2c::DeviceId::new(c"pcf8562"), part::PCF8562),
        (i2c::DeviceId::new(c"pcf8576c"), part::PCF85176),
        (i2c::DeviceId::new(c"pcf8576d"), part::PCF85176),
    ]
);

pub(crate) const OF: of::IdTable<Part> = &OF_TABLE;
pub(crate) const I2C: i2c::IdTable<Part> = &I2C_TABLE;
