// SPDX-License-Identifier: GPL-2.0

//! The file operations of the class's character devices, which can only be written.
//!
//! An open file owns its data and pins the module, so it may outlive its device.
//!
//! C header: [`include/linux/fs.h`](srctree/include/linux/fs.h)

use super::class;
use kernel::{
    bindings,
    error::from_result,
    module::this_module,
    prelude::*,
    sync::Arc,
    types::ForeignOwnable, //
};

pub(crate) use kernel::iov::IovIterSource as Input;

/// A device that can be opened.
pub(crate) trait Open: Send {
    fn open(&self) -> Result<Arc<dyn File>>;
}

/// An open file. In both functions, `waits` says that it does not have `O_NONBLOCK`.
pub(crate) trait File: Send + Sync {
    /// Returns how much of the input it has taken. Several threads may call it at once.
    fn write(&self, input: &mut Input<'_>, waits: bool) -> Result<usize>;

    /// The last reference to the file is gone.
    fn close(&self, waits: bool);
}

/// What `private_data` points to, from `open()` until `release()`. It is a thin pointer.
type Private = KBox<Arc<dyn File>>;

pub(super) const OPERATIONS: &bindings::file_operations = &bindings::file_operations {
    owner: this_module::<crate::LocalModule>().as_ptr(),
    open: Some(open),
    write_iter: Some(write_iter),
    release: Some(release),
    ..pin_init::zeroed()
};

/// # Safety
///
/// `file` must be valid.
unsafe fn waits(file: *mut bindings::file) -> bool {
    // SAFETY: `file` is valid. `fcntl()` may change the flags meanwhile, so this is `READ_ONCE()`.
    let flags = unsafe { (&raw const (*file).f_flags).read_volatile() };

    flags & bindings::O_NONBLOCK == 0
}

/// # Safety
///
/// `file` must be in the course of being opened, for `inode`.
unsafe extern "C" fn open(inode: *mut bindings::inode, file: *mut bindings::file) -> c_int {
    from_result(|| {
        // SAFETY: `inode` is valid, and its device number does not change.
        let number = unsafe { (*inode).i_rdev };
        let private: Private = KBox::new(class::open(number)?, GFP_KERNEL)?;

        // SAFETY: `file` is valid, and nothing else uses it yet.
        unsafe { (*file).private_data = private.into_foreign() };
        Ok(0)
    })
}

/// # Safety
///
/// The file of `request` must have been opened by [`open`], and `input` be a source of data that
/// nothing else uses during the call.
unsafe extern "C" fn write_iter(
    request: *mut bindings::kiocb,
    input: *mut bindings::iov_iter,
) -> isize {
    // SAFETY: `request` is valid, and holds a reference to its file.
    let file = unsafe { (*request).ki_filp };
    // SAFETY: `open` has stored this, and `release` is not called while there is a reference.
    let private = unsafe { Private::borrow((*file).private_data) };
    // SAFETY: The requirements are the same as this function's.
    let (input, waits) = unsafe { (Input::from_raw(input), waits(file)) };

    match private.write(input, waits) {
        Ok(count) => count as isize,
        Err(error) => error.to_errno() as isize,
    }
}

/// # Safety
///
/// `file` must have been opened by [`open`], and never be used again.
unsafe extern "C" fn release(_: *mut bindings::inode, file: *mut bindings::file) -> c_int {
    // SAFETY: `file` is valid. `open` has stored the pointer, and this is its last use.
    let (private, waits) = unsafe { (Private::from_foreign((*file).private_data), waits(file)) };

    private.close(waits);
    0
}
