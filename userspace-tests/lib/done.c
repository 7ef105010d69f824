// SPDX-License-Identifier: GPL-2.0-only
/* The last step of every program: no worker may outlive the report. */
#include "lib.h"

int report_done(void)
{
	kill_workers();
	printf("{\"done\":true}\n");
	return 0;
}
