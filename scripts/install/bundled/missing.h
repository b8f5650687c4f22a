/* SPDX-License-Identifier: GPL-2.0 */
/* What the C helpers and the driver's C files name, but older headers lack. */
#ifndef MISSING_H
#define MISSING_H

#include <linux/log2.h>
#include <linux/slab.h>
#include <linux/spinlock.h>
#include <linux/vmalloc.h>

#ifdef LACKS_ATOMIC_ADD_NEGATIVE_RELAXED
/* The fully ordered function does for each. */
#define atomic_add_negative_acquire atomic_add_negative
#define atomic_add_negative_relaxed atomic_add_negative
#define atomic_add_negative_release atomic_add_negative
#define atomic64_add_negative_acquire atomic64_add_negative
#define atomic64_add_negative_relaxed atomic64_add_negative
#define atomic64_add_negative_release atomic64_add_negative
#endif

#ifdef LACKS_LOCAL_INTERRUPT_DISABLE
/* Defined nowhere: the link fails if the driver reaches one. */
void local_interrupt_disable(void);
void local_interrupt_enable(void);
void spin_lock_irq_disable(spinlock_t *lock);
void spin_unlock_irq_enable(spinlock_t *lock);
int spin_trylock_irq_disable(spinlock_t *lock);
#endif

#ifdef LACKS_LED_REJECT_NAME_CONFLICT
/* Only older-led.c sees it. */
#define LED_REJECT_NAME_CONFLICT BIT(30)
#endif

#ifndef krealloc_node_align
/* Every kmalloc() aligns a power of two to its size. */
static inline size_t size_for_alignment(size_t size, size_t align)
{
	return size && align > ARCH_KMALLOC_MINALIGN ? roundup_pow_of_two(max(size, align)) : size;
}

/* The node is only a preference. */
static inline void *krealloc_node_align(const void *p, size_t size, unsigned long align,
					gfp_t flags, int node)
{
	return krealloc(p, size_for_alignment(size, align), flags);
}

#ifdef LACKS_KVREALLOC
/* Defined nowhere. older.rs does without the first, and the driver without the second. */
#undef kvrealloc
#define kvrealloc missing_realloc
#define vrealloc missing_realloc
void *missing_realloc(const void *p, size_t size, gfp_t flags);
#endif

/* vmalloc() gives whole pages. */
static inline void *kvrealloc_node_align(const void *p, size_t size, unsigned long align,
					 gfp_t flags, int node)
{
	return align > PAGE_SIZE ? NULL : kvrealloc(p, size_for_alignment(size, align), flags);
}

static inline void *vrealloc_node_align(const void *p, size_t size, unsigned long align,
					gfp_t flags, int node)
{
	return align > PAGE_SIZE ? NULL : vrealloc(p, size, flags);
}
#endif

#endif /* MISSING_H */
