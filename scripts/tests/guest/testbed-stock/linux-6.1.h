/* SPDX-License-Identifier: GPL-2.0 */
/* Lets the test bed build for Debian 12's Linux 6.1. */
#ifndef LINUX_6_1_H
#define LINUX_6_1_H

#include <linux/cleanup.h>
#include <linux/file.h>
#include <linux/i2c-mux.h>
#include <linux/i2c.h>
#include <linux/slab.h>
#include <linux/string.h>

/* An I2C driver's probe() is given an id too. Without CFI, it can ignore that. */
#pragma GCC diagnostic ignored "-Wincompatible-pointer-types"

/* Here that is only for kernel threads. */
#define __fput_sync fput
#define xfer master_xfer
#define strscpy(to, from) strscpy(to, from, sizeof(to))
#define i2c_mux_add_adapter(mux, number, channel) i2c_mux_add_adapter(mux, number, channel, 0)

DEFINE_FREE(kvfree, void *, kvfree(IS_ERR(_T) ? NULL : _T))

static inline void *kvmemdup(const void *source, size_t size, gfp_t flags)
{
	void *copy = kvmalloc(size, flags);

	return copy ? memcpy(copy, source, size) : NULL;
}

#endif /* LINUX_6_1_H */
