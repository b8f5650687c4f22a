// SPDX-License-Identifier: GPL-2.0
/*
 * The C functions that the bundled kernel crate calls in place of macros and
 * inline functions. It stands in for rust/helpers/helpers.c.
 *
 * A helper hides from Rust any real function of the same name. HAS_* and LACKS_*
 * come from features.mk.
 */

#include <linux/highmem.h>
#include <linux/module.h>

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

#include "older.c"
#ifdef LACKS_LED_REJECT_NAME_CONFLICT
#include "older-led.c"
#endif
#include "print.c"

#ifndef __BINDGEN__
#include "used.h"
#endif
