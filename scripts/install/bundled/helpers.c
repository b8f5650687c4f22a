// SPDX-License-Identifier: GPL-2.0
/*
 * The C functions that the bundled kernel crate calls in place of macros and
 * inline functions. It stands in for rust/helpers/helpers.c.
 *
 * Where the headers declare a real function of the same name, Rust calls that
 * and not the helper. LACKS_* come from features.mk.
 */

#include <linux/highmem.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/timer.h>

#include "missing.h"

#ifdef __BINDGEN__
#define __rust_helper
#else
/* The compiler drops each that used.h does not name. */
#define __rust_helper static
#endif

#include "helpers/atomic.c"
#include "helpers/atomic_ext.c"
#include "helpers/barrier.c"
#include "helpers/bug.c"
#include "helpers/build_assert.c"
#include "helpers/build_bug.c"
#include "helpers/clk.c"
#include "helpers/completion.c"
#include "helpers/device.c"
#include "helpers/err.c"
#include "helpers/interrupt.c"
#include "helpers/mutex.c"
#include "helpers/of.c"
#include "helpers/page.c"
#include "helpers/pid_namespace.c"
#include "helpers/property.c"
#include "helpers/rcu.c"
#include "helpers/refcount.c"
#include "helpers/regulator.c"
#include "helpers/signal.c"
#include "helpers/slab.c"
#include "helpers/spinlock.c"
#include "helpers/string.c"
#include "helpers/sync.c"
#include "helpers/task.c"
#include "helpers/time.c"
#include "helpers/vmalloc.c"
#include "helpers/wait.c"
#include "helpers/workqueue.c"

#include "print.c"

/* Older kernels declare it, but do not export it. Kbuild hides theirs from bindgen. */
__rust_helper const char *rust_helper_fwnode_get_name_prefix(const struct fwnode_handle *fwnode)
{
	return fwnode_call_ptr_op(fwnode, get_name_prefix);
}

#ifdef LACKS_FWNODE_PROPERTY_READ_BOOL
__rust_helper bool rust_helper_fwnode_property_read_bool(const struct fwnode_handle *fwnode,
							 const char *name)
{
	return fwnode_property_present(fwnode, name);
}
#endif

#ifdef LACKS_TIMER_INIT_KEY
__rust_helper void rust_helper_timer_init_key(struct timer_list *timer,
					      void (*function)(struct timer_list *),
					      unsigned int flags, const char *name,
					      struct lock_class_key *key)
{
	init_timer_key(timer, function, flags, name, key);
}
#endif

#ifndef __BINDGEN__
#include "used.h"
#endif
