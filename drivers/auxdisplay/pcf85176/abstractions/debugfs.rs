// SPDX-License-Identifier: GPL-2.0

//! Counters in the debugfs directory of a bound I2C client.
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
    sync::{
        atomic::Atomic,
        Arc, //
    }, //
};

/// A file: its name, and how to find its counter.
pub(crate) type Counter<T> = (&'static CStr, fn(&T) -> &Atomic<u64>);

/// Returns the client's directory, or an error pointer. Both at unbind and after a failed probe, it
/// is removed before the managed resources that the client has by now.
#[cfg(not(LACKS_I2C_CLIENT_DEBUGFS))]
fn directory(client: &I2cClient<Core<'_>>) -> Result<*mut bindings::dentry> {
    // SAFETY: The client is valid.
    Ok(unsafe { (*raw_client(client)).debugfs })
}

/// Makes the directory that newer I2C cores make. Managed resources are released last first.
#[cfg(LACKS_I2C_CLIENT_DEBUGFS)]
fn directory(client: &I2cClient<Core<'_>>) -> Result<*mut bindings::dentry> {
    struct Directory(*mut bindings::dentry);

    // SAFETY: A directory can be removed from any thread.
    unsafe impl Send for Directory {}

    impl Drop for Directory {
        fn drop(&mut self) {
            // SAFETY: It is what `debugfs_create_dir()` returned, and its parent is still there,
            // because an adapter unbinds its clients before it removes its own directory.
            unsafe { bindings::debugfs_remove(self.0) };
        }
    }

    let dev: &kernel::device::Device<_> = client.as_ref();
    // SAFETY: A bound client has a valid adapter.
    let parent = unsafe { bindings::i2c_adapter_debugfs((*raw_client(client)).adapter) };
    // SAFETY: The name is a C string, and `parent` is a directory or an error pointer.
    let dir = unsafe { bindings::debugfs_create_dir(dev.name().as_char_ptr(), parent) };

    devres::register(dev, Directory(dir), GFP_KERNEL)?;
    Ok(dir)
}

/// Adds read-only counters, which stay until the client is unbound.
pub(crate) fn add_counters<T: Send + Sync + 'static>(
    client: &I2cClient<Core<'_>>,
    data: &Arc<T>,
    files: &[Counter<T>],
) -> Result {
    devres::register(client.as_ref(), data.clone(), GFP_KERNEL)?;

    let dir = directory(client)?;

    for (name, counter) in files {
        let value = counter(data).as_ptr();

        // SAFETY: In a callback of the bus, `dir` is a directory or an error pointer, which is
        // allowed. `value` lives as long as `data`, and so outlives the file. C only reads it, at
        // worst torn, because the mode has no write bit.
        unsafe { bindings::debugfs_create_u64(name.as_char_ptr(), 0o444, dir, value) };
    }
    Ok(())
}
