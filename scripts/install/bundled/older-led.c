// SPDX-License-Identifier: GPL-2.0
/*
 * Registers an LED by today's rules, with an LED core that renames one whose
 * name is taken, cuts long names, knows fewer colours or ignores
 * max-brightness. Part of helpers.c.
 */

#include <linux/kernfs.h>
#include <linux/leds.h>
#include <linux/property.h>
#include <uapi/linux/uleds.h>

static const char *colour_of(struct fwnode_handle *node)
{
	/* By LED_COLOR_ID_*. */
	static const char names[][sizeof("multicolor")] = {
		"white", "red", "green", "blue", "amber", "violet", "yellow", "ir",
		"multicolor", "rgb", "purple", "orange", "pink", "cyan", "lime",
	};
	u32 id;

	if (fwnode_property_read_u32(node, "color", &id) || id >= ARRAY_SIZE(names))
		return NULL;
	return names[id];
}

/* Returns the length that the name would have if it fitted. */
static int name_led(char *name, const struct led_init_data *data)
{
	const char *label, *function = NULL, *colour = colour_of(data->fwnode);
	u32 number;

	if (!fwnode_property_read_string(data->fwnode, "label", &label))
		return snprintf(name, LED_MAX_NAME_SIZE, "%s", label);

	fwnode_property_read_string(data->fwnode, "function", &function);
	if (!function && !colour)
		return snprintf(name, LED_MAX_NAME_SIZE, "%s:%s",
				data->devicename, data->default_label);
	if (!function || fwnode_property_read_u32(data->fwnode, "function-enumerator", &number))
		return snprintf(name, LED_MAX_NAME_SIZE, "%s:%s", colour ?: "", function ?: "");
	return snprintf(name, LED_MAX_NAME_SIZE, "%s:%s-%d", colour ?: "", function, number);
}

/* The LED core does not export its class, so this goes from any device to /sys/class/leds/. */
static bool is_taken(struct device *dev, const char *name)
{
	const char *const path[] = { "class", "leds", name };
	struct kernfs_node *node = dev->kobj.sd, *folder;

	while (node->parent)
		node = node->parent;
	kernfs_get(node);

	for (size_t i = 0; node && i < ARRAY_SIZE(path); i++) {
		folder = node;
		node = kernfs_find_and_get(folder, path[i]);
		kernfs_put(folder);
	}
	kernfs_put(node);
	return node;
}

/* The driver gives a node, and also both halves of a default name unless the node has a label. */
__rust_helper int rust_helper_led_classdev_register_ext(struct device *parent,
							struct led_classdev *led,
							struct led_init_data *data)
{
	char name[LED_MAX_NAME_SIZE];
	int ret;

	if (name_led(name, data) >= LED_MAX_NAME_SIZE)
		return -E2BIG;
	if ((led->flags & LED_REJECT_NAME_CONFLICT) && is_taken(parent, name))
		return -EEXIST;

	fwnode_property_read_u32(data->fwnode, "max-brightness", &led->max_brightness);
	if (fwnode_property_present(data->fwnode, "retain-state-shutdown"))
		led->flags |= LED_RETAIN_AT_SHUTDOWN;
	led->flags &= ~LED_REJECT_NAME_CONFLICT;

	led->name = name;
	ret = led_classdev_register(parent, led);
	led->name = NULL;
	if (ret)
		return ret;

	/* A trigger looks for its led-pattern in the node, so that comes first. */
	device_set_node(led->dev, data->fwnode);
	fwnode_property_read_string(data->fwnode, "linux,default-trigger", &led->default_trigger);
	led_trigger_set_default(led);
	return 0;
}
