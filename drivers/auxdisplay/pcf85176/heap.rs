// SPDX-License-Identifier: GPL-2.0

//! The memory that [`crate::lcd`] allocates.

use crate::lcd;
use kernel::{
    alloc::AllocError,
    prelude::*, //
};

/// A large display needs more than can be relied on to be physically contiguous.
pub(crate) type List<T> = KVVec<T>;

pub(crate) fn push<T>(list: &mut List<T>, item: T) -> lcd::Result {
    Ok(list.push(item, GFP_KERNEL)?)
}

pub(crate) fn filled<T: Clone>(item: T, length: usize) -> lcd::Result<List<T>> {
    Ok(List::from_elem(item, length, GFP_KERNEL)?)
}

pub(crate) fn copied<T: Clone>(items: &[T]) -> lcd::Result<List<T>> {
    let mut list = List::new();

    list.extend_from_slice(items, GFP_KERNEL)?;
    Ok(list)
}

impl From<AllocError> for lcd::Error {
    fn from(_: AllocError) -> Self {
        Self::NoMemory
    }
}
