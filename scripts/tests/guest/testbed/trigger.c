// SPDX-License-Identifier: GPL-2.0
/*
 * The LED trigger "testbed-hold", which is slow to let go of an LED. That holds the removal of the
 * LED still, at the point where its trigger is stopped and its files are still there.
 *
 * trigger_holds: becomes Y when the trigger is asked to let go, which it does once this is N.
 */

#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/jiffies.h>
#include <linux/leds.h>

#include "testbed.h"

/* A test that fails may never end the hold. */
#define LONGEST_HOLD	(60 * HZ)

static bool trigger_holds;

static void trigger_deactivate(struct led_classdev *led)
{
	unsigned long end = jiffies + LONGEST_HOLD;

	WRITE_ONCE(trigger_holds, true);
	while (READ_ONCE(trigger_holds) && time_before(jiffies, end))
		msleep(20);
}

struct led_trigger testbed_trigger = {
	.name = "testbed-hold",
	.deactivate = trigger_deactivate,
};

void testbed_trigger_init(struct dentry *dir)
{
	debugfs_create_bool("trigger_holds", 0600, dir, &trigger_holds);
}
