// SPDX-License-Identifier: GPL-2.0

//! An unbound work queue, and ways to start delayed work early and to wait for it.
//!
//! C header: [`include/linux/workqueue.h`](srctree/include/linux/workqueue.h)

use core::ptr;
use kernel::{
    bindings,
    container_of,
    prelude::*,
    sync::Arc,
    workqueue::{
        DelayedWork,
        HasDelayedWork,
        Queue,
        RawWorkItem,
        Work,
        WorkItem, //
    }, //
};

/// The system's queue that is bound to no CPU.
///
/// [`kernel::workqueue::system_unbound`] is its deprecated twin, whose use the kernel logs.
pub(crate) fn unbound_queue() -> &'static Queue {
    // SAFETY: `system_dfl_wq` is a C global that is set early in the boot, and never changes.
    unsafe { Queue::from_raw(bindings::system_dfl_wq) }
}

/// Queues a work item at once, even if it is waiting for its timer. Callable from any context.
pub(crate) fn run_now<T>(queue: &'static Queue, item: Arc<T>)
where
    T: WorkItem<Pointer = Arc<T>> + HasDelayedWork<T> + Send + Sync + 'static,
{
    // `Queue` is a transparent wrapper.
    let queue = ptr::from_ref(queue).cast_mut().cast();
    let enqueue = |work: *mut bindings::work_struct| {
        // SAFETY: By `HasDelayedWork`, `work` is the field of a valid `delayed_work`.
        let delayed = unsafe { container_of!(work, bindings::delayed_work, work) };
        let any_cpu = bindings::wq_misc_consts_WORK_CPU_UNBOUND as c_int;

        // The first call is the cheaper, but leaves pending work to its timer. The second returns
        // whether the work was still pending.
        //
        // SAFETY: The queue is static, and `delayed` stays valid until the work has run: either
        // one of these calls passes a reference on, or the call that made the work pending did.
        unsafe {
            bindings::queue_delayed_work_on(any_cpu, queue, delayed, 0)
                || !bindings::mod_delayed_work_on(any_cpu, queue, delayed, 0)
        }
    };

    // SAFETY: The closure returns `true` only if it causes one more run of the work, which then
    // takes the reference over. `T` is `Send + Sync + 'static`, so it may run anywhere and later.
    // If the work was pending, the reference comes back, and is dropped here.
    let _ = unsafe { RawWorkItem::<0>::__enqueue(item, enqueue) };
}

/// Sleeps until the work has finished, if it is queued or running.
///
/// It waits neither for a timer, nor for a run that [`run_now`] queues again meanwhile.
pub(crate) fn flush<T: WorkItem>(work: &DelayedWork<T>) {
    // SAFETY: `work` is a reference, so it is valid.
    let work = unsafe { DelayedWork::raw_as_work(work) };
    // SAFETY: `work` points into the same object.
    let work = unsafe { Work::raw_get(work) };
    // SAFETY: A `DelayedWork` is initialised when it is created.
    unsafe { bindings::flush_work(work) };
}
