// SPDX-License-Identifier: GPL-2.0

// What the `kernel` crate or the driver names, but some headers lack. Where the headers have a
// name, theirs hides the one here.

pub const EFSBADCRC: u32 = EBADMSG;
pub const EFSCORRUPTED: u32 = EUCLEAN;
pub const EFTYPE: u32 = 134;
pub const ITER_DEST: u32 = 0;
pub const ITER_SOURCE: u32 = 1;
pub const wq_misc_consts_WORK_CPU_UNBOUND: u32 = ANY_CPU;

extern "C" {
    /// The same queue, by its older name.
    #[link_name = "system_unbound_wq"]
    pub static mut system_dfl_wq: *mut workqueue_struct;
}

/// Only the functions below can make use of one.
#[repr(C)]
pub struct devres_node(());
pub type dr_node_release_t = Option<unsafe extern "C" fn(*mut device, *mut devres_node)>;
pub type dr_node_free_t = Option<unsafe extern "C" fn(*mut devres_node)>;

// The driver reaches none of these. If it did, the link would fail.
extern "C" {
    pub static mut system_bh_highpri_wq: *mut workqueue_struct;
    pub static mut system_bh_wq: *mut workqueue_struct;
    pub static mut system_unbound_wq: *mut workqueue_struct;
    pub static mut system_wq: *mut workqueue_struct;

    pub fn devres_node_init(_: *mut devres_node, _: dr_node_release_t, _: dr_node_free_t);
    pub fn devres_set_node_dbginfo(_: *mut devres_node, _: *const ffi::c_char, _: usize);
    pub fn devres_node_add(_: *mut device, _: *mut devres_node);
    pub fn devres_node_remove(_: *mut device, _: *mut devres_node) -> bool;
}
