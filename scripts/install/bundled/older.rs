// SPDX-License-Identifier: GPL-2.0

//! A module of the bundled `kernel` crate, with what replaces the parts that `adapt` leaves out.

use crate::{
    bindings,
    device::CoreInternal,
    i2c,
    prelude::*, //
};

impl<T: i2c::Driver> i2c::Adapter<T> {
    /// Unbinds the driver and drops its data, which older driver cores have no callback for.
    ///
    /// The I2C core releases managed resources after this, so the data never outlives them.
    pub(crate) extern "C" fn remove_callback(client: *mut bindings::i2c_client) {
        // SAFETY: The I2C core passes a valid client, with its device locked, and `I2cClient` is a
        // transparent wrapper of one.
        let client = unsafe { &*client.cast::<i2c::I2cClient<CoreInternal<'_>>>() };

        // SAFETY: This is called only after `probe_callback` has succeeded, and so has stored a
        // `T::Data` with `set_drvdata()`.
        T::unbind(client, unsafe { client.as_ref().drvdata_borrow() });

        // SAFETY: It has that type, as above. The borrow has ended with `unbind`, and the device's
        // lock keeps out the other callbacks that borrow it.
        drop(unsafe { client.as_ref().drvdata_obtain::<T::Data<'_>>() });
    }
}

/// Ends a panic with `BUG()`.
///
/// objtool cannot see from this object that the call never returns, and warns unless a trap comes
/// after it. The compiler puts one there only if the function's declaration does not say so.
pub(crate) fn bug() -> ! {
    // SAFETY: The function has no requirements.
    unsafe { bindings::report_bug() };
    // SAFETY: `BUG()` does not return.
    unsafe { core::hint::unreachable_unchecked() }
}

type Probe = Option<unsafe extern "C" fn(*mut bindings::i2c_client) -> c_int>;

/// Sets the callback that takes only a client, in whichever field this kernel has for it.
pub(crate) fn set_probe(driver: &mut bindings::i2c_driver, probe: Probe) {
    // SAFETY: The function writes one field of `driver`, which is valid.
    unsafe { bindings::i2c_driver_set_probe(driver, probe) };
}

/// # Safety
///
/// `iterator` must be valid for reading.
pub(crate) unsafe fn bytes_left(iterator: *const bindings::iov_iter) -> usize {
    // SAFETY: The function only reads `iterator`, which the caller vouches for.
    unsafe { bindings::iov_iter_count(iterator) }
}

/// The kernel's own `kvrealloc()` has to be told the old size, and can neither shrink nor free.
#[cfg(LACKS_KVREALLOC)]
mod kvmalloc {
    use crate::{
        alloc::{
            allocator::KVmalloc,
            dangling_from_layout,
            AllocError,
            Allocator,
            Flags,
            NumaNode, //
        },
        bindings, //
    };
    use core::{
        alloc::Layout,
        ptr::NonNull, //
    };

    // SAFETY: Each result is a new allocation of the size and the alignment asked for, which stays
    // valid until it is passed back. A failure leaves the old one as it was.
    unsafe impl Allocator for KVmalloc {
        const MIN_ALIGN: usize = bindings::ARCH_KMALLOC_MINALIGN;

        unsafe fn realloc(
            old: Option<NonNull<u8>>,
            layout: Layout,
            old_layout: Layout,
            flags: Flags,
            _: NumaNode,
        ) -> Result<NonNull<[u8]>, AllocError> {
            let (size, align) = (layout.size(), layout.align());
            let new = match size {
                0 => dangling_from_layout(layout),
                _ => {
                    // SAFETY: The function has no requirements.
                    let new = unsafe { bindings::kvmalloc_aligned(size, align, flags.as_raw()) };
                    NonNull::new(new.cast()).ok_or(AllocError)?
                }
            };

            if let Some(old) = old.filter(|_| old_layout.size() != 0) {
                // SAFETY: The caller promises that `old` is an allocation of ours with
                // `old_layout`. `new` is another, and neither is shorter than the count.
                unsafe { new.copy_from_nonoverlapping(old, size.min(old_layout.size())) };
                // SAFETY: `old` is from `kvmalloc()`, and the caller gives it up on success.
                unsafe { bindings::kvfree(old.as_ptr().cast()) };
            }
            Ok(NonNull::slice_from_raw_parts(new, size))
        }
    }
}
