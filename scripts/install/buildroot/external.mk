# SPDX-License-Identifier: GPL-2.0

include $(sort $(wildcard $(BR2_EXTERNAL_PCF85176_PATH)/package/*/*.mk))
