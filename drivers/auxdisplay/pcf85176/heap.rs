// SPDX-License-Identifier: GPL-2.0

//! The memory that [`crate::lcd`] allocates, and its errors as the kernel has them.

use crate::lcd;
use kernel::{alloc::AllocError, prelude::*};

/// A large display needs more than can be relied on to be physically contiguous.
pub(crate) type List<T> = KVVec<T>;

// These are not inlined, because there are many calls and none has to be fast.

#[inline(never)]
pub(crate) fn push<T>(list: &mut List<T>, item: T) -> lcd::Result {
    Ok(list.push(item, GFP_KERNEL)?)
}

#[inline(never)]
pub(crate) fn filled<T: Clone>(item: T, length: usize) -> lcd::Result<List<T>> {
    Ok(List::from_elem(item, length, GFP_KERNEL)?)
}

#[inline(never)]
pub(crate) fn copied(bytes: &[u8]) -> lcd::Result<List<u8>> {
    let mut list = List::new();

    list.extend_from_slice(bytes, GFP_KERNEL)?;
    Ok(list)
}

impl From<AllocError> for lcd::Error {
    fn from(_: AllocError) -> Self {
        Self::NoMemory
    }
}

impl From<lcd::Error> for Error {
    fn from(error: lcd::Error) -> Self {
        match error {
            lcd::Error::Invalid => EINVAL,
            lcd::Error::TooLong => E2BIG,
            lcd::Error::PastTheEnd => EFBIG,
            lcd::Error::NoMemory => ENOMEM,
        }
    }
}
