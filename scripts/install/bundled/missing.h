/* SPDX-License-Identifier: GPL-2.0 */
/* What the kernel's C helpers for Rust call, but older headers lack. */
#ifndef MISSING_H
#define MISSING_H

#include <linux/slab.h>
#include <linux/spinlock.h>
#include <linux/vmalloc.h>

#ifdef LACKS_LOCAL_INTERRUPT_DISABLE
/* Defined nowhere: the link fails if the driver reaches one. */
void local_interrupt_disable(void);
void local_interrupt_enable(void);
void spin_lock_irq_disable(spinlock_t *lock);
void spin_unlock_irq_enable(spinlock_t *lock);
int spin_trylock_irq_disable(spinlock_t *lock);
#endif

#ifndef krealloc_node_align
/*
 * The kernel crate pads a size to its alignment, which kmalloc() then honours.
 * vmalloc() gives whole pages. The node is only a preference.
 */
static inline void *krealloc_node_align(const void *p, size_t size, unsigned long align,
					gfp_t flags, int node)
{
	return krealloc(p, size, flags);
}

static inline void *kvrealloc_node_align(const void *p, size_t size, unsigned long align,
					 gfp_t flags, int node)
{
	return align > PAGE_SIZE ? NULL : kvrealloc(p, size, flags);
}

static inline void *vrealloc_node_align(const void *p, size_t size, unsigned long align,
					gfp_t flags, int node)
{
	return align > PAGE_SIZE ? NULL : vrealloc(p, size, flags);
}
#endif

#endif /* MISSING_H */
