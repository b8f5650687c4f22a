// SPDX-License-Identifier: GPL-2.0

//! Software nodes, which stand in for a device tree.
//!
//! C header: [`include/linux/property.h`](srctree/include/linux/property.h)

use core::ptr;
use kernel::{
    bindings,
    error::to_result,
    prelude::*, //
};

/// The value of a property.
pub(crate) enum Value {
    Cells(&'static [u32]),
    Text(&'static CStr),
}

/// A node: its name, the place of its parent among the nodes before it, and its properties.
pub(crate) type FakeNode = (
    &'static CStr,
    Option<usize>,
    &'static [(&'static CStr, Value)],
);

fn entry((name, value): &(&'static CStr, Value)) -> bindings::property_entry {
    let mut entry = bindings::property_entry {
        name: name.as_char_ptr(),
        ..Default::default()
    };

    match *value {
        Value::Cells(cells) => {
            entry.type_ = bindings::dev_prop_type_DEV_PROP_U32;
            entry.length = size_of_val(cells);
            entry.__bindgen_anon_1.pointer = cells.as_ptr().cast();
        }
        Value::Text(text) => {
            entry.type_ = bindings::dev_prop_type_DEV_PROP_STRING;
            entry.length = size_of::<*const c_char>();
            entry.is_inline = true;
            entry.__bindgen_anon_1.value.str_ = [text.as_char_ptr()];
        }
    }
    entry
}

/// Registers a tree of nodes during a call, which is given the first of them.
///
/// A node lives as long as anybody has a reference to it, which the kernel does not let us find
/// out. So their memory, a few hundred bytes for a test, is never freed.
pub(super) fn with<T>(
    nodes: &[FakeNode],
    call: impl FnOnce(*const bindings::software_node) -> Result<T>,
) -> Result<T> {
    let mut group = KVec::<*const bindings::software_node>::new();

    for &(name, parent, properties) in nodes {
        // An empty entry ends the list.
        let mut entries = KVec::from_elem(Default::default(), properties.len() + 1, GFP_KERNEL)?;

        for (place, property) in entries.iter_mut().zip(properties) {
            *place = entry(property);
        }

        let node = bindings::software_node {
            name: name.as_char_ptr(),
            parent: match parent {
                Some(parent) => *group.get(parent).ok_or(EINVAL)?,
                None => ptr::null(),
            },
            properties: entries.into_raw_parts().0,
        };
        group.push(KBox::into_raw(KBox::new(node, GFP_KERNEL)?), GFP_KERNEL)?;
    }
    group.push(ptr::null(), GFP_KERNEL)?;

    // SAFETY: The list ends with null, and the nodes and their properties stay for ever.
    to_result(unsafe { bindings::software_node_register_node_group(group.as_ptr()) })?;
    let result = call(group[0]);
    // SAFETY: This list was registered above.
    unsafe { bindings::software_node_unregister_node_group(group.as_ptr()) };
    result
}
