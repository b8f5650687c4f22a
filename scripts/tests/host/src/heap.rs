// SPDX-License-Identifier: GPL-2.0

//! The memory that `lcd` allocates, on the host.

use std::cell::Cell;

use crate::lcd::Result;

pub(crate) type List<T> = Vec<T>;

thread_local! {
    /// How often this thread has asked for memory. `lcd` has no other way to get any.
    pub(crate) static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
    /// How many bytes it has asked [`filled`] for.
    pub(crate) static FILLED_BYTES: Cell<usize> = const { Cell::new(0) };
}

fn count<T>(result: T) -> Result<T> {
    ALLOCATIONS.set(ALLOCATIONS.get() + 1);
    Ok(result)
}

pub(crate) fn push<T>(list: &mut List<T>, item: T) -> Result {
    list.push(item);
    count(())
}

pub(crate) fn filled<T: Clone>(item: T, length: usize) -> Result<List<T>> {
    FILLED_BYTES.set(FILLED_BYTES.get() + length * size_of::<T>());
    count(vec![item; length])
}

pub(crate) fn copied<T: Clone>(items: &[T]) -> Result<List<T>> {
    count(items.to_vec())
}
