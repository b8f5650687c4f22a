// SPDX-License-Identifier: GPL-2.0

//! Safe types for what the `kernel` crate lacks. They know nothing about LCDs.
//!
//! The `HAS_*` and `LACKS_*` conditions mark what differs in older kernels. Only a build that
//! bundles its own `kernel` crate sets them.

pub(crate) mod chardev;
pub(crate) mod class;
pub(crate) mod constants;
#[cfg(CONFIG_DEBUG_FS)]
pub(crate) mod debugfs;
pub(crate) mod i2c;
pub(crate) mod led;
mod once;
pub(crate) mod pm;
pub(crate) mod property;
pub(crate) mod sysfs;
#[cfg(CONFIG_PCF85176_KUNIT_TEST)]
pub(crate) mod testing;
pub(crate) mod work;

use kernel::{
    bindings,
    device, //
};

/// The C device behind a [`device::Device`], which is a transparent wrapper of it.
fn raw_device<Ctx: device::DeviceContext>(dev: &device::Device<Ctx>) -> *mut bindings::device {
    core::ptr::from_ref(dev).cast_mut().cast()
}
