// SPDX-License-Identifier: GPL-2.0

//! Counters in debugfs.
//!
//! The files of [`kernel::debugfs`] have their operations in the module that creates them, but do
//! not pin it, so closing one after `rmmod` would read freed memory. These use the core's own.
//!
//! C header: [`include/linux/debugfs.h`](srctree/include/linux/debugfs.h)

use core::ptr;
use kernel::{
    bindings,
    error::from_err_ptr,
    prelude::*,
    str::CString,
    sync::{atomic::Atomic, Arc},
};

/// A file: its name, and how to find its counter.
pub(crate) type Counter<T> = (&'static CStr, fn(&T) -> &Atomic<u64>);

/// A directory of read-only counters, which is removed on drop.
///
/// # Invariants
///
/// There is a reference to `parent`, and the entry `name` in it was created by this object.
pub(crate) struct Counters<T> {
    parent: *mut bindings::dentry,
    name: CString,
    /// What the files point into.
    _data: Arc<T>,
}

// SAFETY: A dentry can be used and released from any thread, and `Arc<T>` is `Send`.
unsafe impl<T: Send + Sync> Send for Counters<T> {}

// SAFETY: There is nothing to do with a shared reference.
unsafe impl<T> Sync for Counters<T> {}

impl<T: 'static> Counters<T> {
    /// Creates `parent/name/`. As is the rule for debugfs, the caller should ignore a failure.
    pub(crate) fn new(
        parent: &CStr,
        name: &CStr,
        data: Arc<T>,
        files: &[Counter<T>],
    ) -> Option<Self> {
        let name = CString::try_from(name).ok()?;

        // SAFETY: `parent` is a C string, and a null directory means the root.
        let parent = unsafe { bindings::debugfs_lookup(parent.as_char_ptr(), ptr::null_mut()) };
        if parent.is_null() {
            return None;
        }

        // SAFETY: `name` is a C string, and the lookup has taken a reference to `parent`.
        let dir = unsafe { bindings::debugfs_create_dir(name.as_char_ptr(), parent) };
        let Ok(dir) = from_err_ptr(dir) else {
            // SAFETY: This gives up that reference.
            unsafe { bindings::dput(parent) };
            return None;
        };

        for (file, counter) in files {
            let value = counter(&data).as_ptr();

            // SAFETY: `dir` was just created. `value` lives as long as `data`, which is kept until
            // the file is removed. C only reads it, at worst torn, as the mode has no write bit.
            unsafe { bindings::debugfs_create_u64(file.as_char_ptr(), 0o444, dir, value) };
        }
        // INVARIANT: The reference from the lookup is kept, and the directory was created above.
        Some(Self {
            parent,
            name,
            _data: data,
        })
    }
}

impl<T> Drop for Counters<T> {
    fn drop(&mut self) {
        // SAFETY: By the type invariant `parent` is valid. This waits for readers of the files.
        unsafe { bindings::debugfs_lookup_and_remove(self.name.as_char_ptr(), self.parent) };
        // SAFETY: This gives up the reference of the type invariant.
        unsafe { bindings::dput(self.parent) };
    }
}
