// SPDX-License-Identifier: GPL-2.0

// What the `kernel` crate names but older headers lack. Where the headers have a name, theirs hides
// the one here. The driver reaches none of the functions; if it did, the link would fail.

pub const EFSBADCRC: u32 = EBADMSG;
pub const EFSCORRUPTED: u32 = EUCLEAN;
pub const EFTYPE: u32 = 134;

/// Only the functions below can make use of one.
#[repr(C)]
pub struct devres_node(());
pub type dr_node_release_t = Option<unsafe extern "C" fn(*mut device, *mut devres_node)>;
pub type dr_node_free_t = Option<unsafe extern "C" fn(*mut devres_node)>;

extern "C" {
    pub fn devres_node_init(_: *mut devres_node, _: dr_node_release_t, _: dr_node_free_t);
    pub fn devres_set_node_dbginfo(_: *mut devres_node, _: *const ffi::c_char, _: usize);
    pub fn devres_node_add(_: *mut device, _: *mut devres_node);
    pub fn devres_node_remove(_: *mut device, _: *mut devres_node) -> bool;
}
