// SPDX-License-Identifier: GPL-2.0

//! Firmware properties that are lists of strings.
//!
//! C header: [`include/linux/property.h`](srctree/include/linux/property.h)

use core::ptr;
use kernel::{
    bindings,
    device::property::FwNode,
    error::to_result,
    prelude::*, //
};

/// The C node behind a [`FwNode`], which is a transparent wrapper of it.
pub(super) fn raw_node(node: &FwNode) -> *mut bindings::fwnode_handle {
    ptr::from_ref(node).cast_mut().cast()
}

/// Reads the strings of a property.
pub(crate) fn strings<'a>(
    node: &'a FwNode,
    name: &CStr,
) -> Result<impl Iterator<Item = &'a CStr> + 'a> {
    let (node, name) = (raw_node(node), name.as_char_ptr());

    // SAFETY: `node` and `name` are valid. With no buffer, the strings are only counted.
    let count =
        unsafe { bindings::fwnode_property_read_string_array(node, name, ptr::null_mut(), 0) };
    to_result(count)?;

    let mut strings = KVVec::from_elem(ptr::null(), count as usize, GFP_KERNEL)?;
    // SAFETY: `node` and `name` are valid, and the buffer has room for as many as are asked for.
    let read = unsafe {
        bindings::fwnode_property_read_string_array(node, name, strings.as_mut_ptr(), strings.len())
    };
    to_result(read)?;
    strings.truncate(read as usize);

    // SAFETY: The call has filled in these pointers with C strings, which live as long as the node.
    Ok((strings.into_iter()).map(|string| unsafe { CStr::from_char_ptr(string) }))
}
