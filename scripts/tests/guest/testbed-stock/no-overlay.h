/* SPDX-License-Identifier: GPL-2.0 */
/* Makes the test bed's overlay.c call no-overlay.c, in place of the kernel's stubs. */
#ifndef NO_OVERLAY_H
#define NO_OVERLAY_H

#include <linux/of.h>

#define of_overlay_fdt_apply	no_overlay_apply
#define of_overlay_remove	no_overlay_remove

int no_overlay_apply(const void *fdt, u32 size, int *id, struct device_node *base);
int no_overlay_remove(int *id);

#endif /* NO_OVERLAY_H */
