// SPDX-License-Identifier: GPL-2.0

//! The files of sysfs, read and written from within the kernel.
//!
//! C header: [`include/linux/fs.h`](srctree/include/linux/fs.h)

use kernel::{
    bindings,
    error::{
        from_err_ptr,
        to_result, //
    },
    page::PAGE_SIZE,
    prelude::*,
    types::ScopeGuard, //
};

/// A private mount of sysfs. KUnit may run before user space has mounted anything.
///
/// # Invariants
///
/// The pointer came from `kern_mount()`.
pub(crate) struct Sysfs(*mut bindings::vfsmount);

impl Sysfs {
    pub(crate) fn mount() -> Result<Self> {
        // SAFETY: The name is a C string. sysfs cannot be a module, so no reference is taken.
        let sysfs = unsafe { bindings::get_fs_type(c"sysfs".as_char_ptr()) };

        if sysfs.is_null() {
            return Err(ENODEV);
        }
        // SAFETY: `sysfs` is a registered type of file system.
        // INVARIANT: The pointer is the result of the call.
        from_err_ptr(unsafe { bindings::kern_mount(sysfs) }).map(Self)
    }

    /// Returns what one `read()` of a file gives.
    pub(crate) fn read(&self, path: &CStr) -> Result<KVec<u8>> {
        let mut bytes = KVec::from_elem(0, PAGE_SIZE, GFP_KERNEL)?;
        let length = self.access(path, bindings::O_RDONLY, |file| {
            // SAFETY: `file` is open, and the buffer has the stated length.
            unsafe { bindings::kernel_read(file, bytes.as_mut_ptr().cast(), bytes.len(), &mut 0) }
        })?;

        bytes.truncate(length);
        Ok(bytes)
    }

    /// Writes to a file, in one `write()`.
    pub(crate) fn write(&self, path: &CStr, bytes: &[u8]) -> Result {
        self.access(path, bindings::O_WRONLY, |file| {
            // SAFETY: `file` is open, and the buffer has the stated length.
            unsafe { bindings::kernel_write(file, bytes.as_ptr().cast(), bytes.len(), &mut 0) }
        })
        .map(drop)
    }

    /// Keeps a file open during a call that returns a length or an error number.
    fn access(
        &self,
        path: &CStr,
        flags: u32,
        call: impl FnOnce(*mut bindings::file) -> isize,
    ) -> Result<usize> {
        let root = bindings::path {
            mnt: self.0,
            // SAFETY: By the type invariant, the mount is valid.
            dentry: unsafe { (*self.0).mnt_root },
        };
        // SAFETY: `root` is valid as long as the mount, and `path` is a C string.
        let file = unsafe { bindings::file_open_root(&root, path.as_char_ptr(), flags as i32, 0) };
        // SAFETY: This gives up the only reference, after the last use.
        let file =
            ScopeGuard::new_with_data(from_err_ptr(file)?, |file| unsafe { bindings::fput(file) });
        let length = call(*file);

        to_result(length as c_int).map(|()| length as usize)
    }
}

impl Drop for Sysfs {
    fn drop(&mut self) {
        // SAFETY: By the type invariant, it came from `kern_mount()`.
        unsafe { bindings::kern_unmount(self.0) };
    }
}
