/* SPDX-License-Identifier: GPL-2.0 */
#ifndef TESTBED_H
#define TESTBED_H

struct dentry;

void testbed_overlay_init(struct dentry *dir);
void testbed_overlay_exit(void);

#endif /* TESTBED_H */
