// SPDX-License-Identifier: GPL-2.0-only
/* Errors of init go to the console, where the host watches for them. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "init.h"

void fatal(const char *what)
{
	if (errno)
		dprintf(1, "guest: error: %s (%s)\n", what, strerror(errno));
	else
		dprintf(1, "guest: error: %s\n", what);
	for (;;)
		pause();
}
