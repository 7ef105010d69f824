// SPDX-License-Identifier: GPL-2.0-only
/* What every user task is doing. */
#include "../lib/lib.h"

int main(void)
{
	report_states();
	return report_done();
}
