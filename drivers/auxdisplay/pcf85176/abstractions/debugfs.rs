// SPDX-License-Identifier: GPL-2.0

//! Counters in the debugfs directory that the I2C core makes for each bound client.
//!
//! The files of [`kernel::debugfs`] have their operations in the module that creates them, but do
//! not pin it, so closing one after `rmmod` would read freed memory. These use the core's own.
//!
//! C header: [`include/linux/debugfs.h`](srctree/include/linux/debugfs.h)

use super::i2c::raw_client;
use kernel::{
    bindings,
    device::Core,
    devres,
    i2c::I2cClient,
    prelude::*,
    sync::{atomic::Atomic, Arc},
};

/// A file: its name, and how to find its counter.
pub(crate) type Counter<T> = (&'static CStr, fn(&T) -> &Atomic<u64>);

/// Adds read-only counters, which stay until the client is unbound.
pub(crate) fn add_counters<T: Send + Sync + 'static>(
    client: &I2cClient<Core<'_>>,
    data: &Arc<T>,
    files: &[Counter<T>],
) -> Result {
    // The I2C core removes the directory before it releases managed resources, both at unbind and
    // after a failed probe.
    devres::register(client.as_ref(), data.clone(), GFP_KERNEL)?;

    for (name, counter) in files {
        // SAFETY: The client is valid.
        let dir = unsafe { (*raw_client(client)).debugfs };
        let value = counter(data).as_ptr();

        // SAFETY: In a callback of the bus, `dir` is a directory or an error pointer, which is
        // allowed. `value` lives as long as `data`, and so outlives the file. C only reads it, at
        // worst torn, because the mode has no write bit.
        unsafe { bindings::debugfs_create_u64(name.as_char_ptr(), 0o444, dir, value) };
    }
    Ok(())
}
