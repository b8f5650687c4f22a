/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The headers that bindgen reads: those that the driver and the bundled modules
 * of the kernel crate need. It stands in for rust/bindings/bindings_helper.h.
 */

/* First, or bindgen takes a forward declaration of its enum for the definition. */
#include <linux/hrtimer_types.h>

#include <linux/acpi.h>
#include <linux/blkdev.h>
#include <linux/clk.h>
#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/errname.h>
#include <linux/freezer.h>
#include <linux/i2c.h>
#include <linux/leds.h>
#include <linux/mm.h>
#include <linux/of.h>
#include <linux/pid_namespace.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

/* In rust/kernel/print.rs, which checks its signature against this. */
char *rust_fmt_argument(char *buf, char *end, const void *ptr);

/* Macros that bindgen cannot evaluate. Kbuild takes the prefix off again. */
#define CONSTANT(type, name) const type RUST_CONST_HELPER_##name = name

CONSTANT(size_t, ARCH_KMALLOC_MINALIGN);
CONSTANT(size_t, ARCH_SLAB_MINALIGN);
CONSTANT(size_t, PAGE_SIZE);
CONSTANT(gfp_t, GFP_ATOMIC);
CONSTANT(gfp_t, GFP_KERNEL);
CONSTANT(gfp_t, GFP_KERNEL_ACCOUNT);
CONSTANT(gfp_t, GFP_NOWAIT);
CONSTANT(gfp_t, __GFP_HIGHMEM);
CONSTANT(gfp_t, __GFP_NOWARN);
CONSTANT(gfp_t, __GFP_ZERO);
