// SPDX-License-Identifier: GPL-2.0-only
/* Reports the state and the policy of every user task. */
#include "../lib/lib.h"

int main(void)
{
	report_states();
	return report_done();
}
