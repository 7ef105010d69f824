// SPDX-License-Identifier: GPL-2.0-only
/* Gives the first network card the address to which QEMU forwards ssh. */
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <errno.h>
#include <net/if.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "init.h"

static void bring_up(int sock, const char *name, const char *address)
{
	struct sockaddr_in in = { .sin_family = AF_INET };
	struct ifreq request = { 0 };

	strcpy(request.ifr_name, name);
	inet_pton(AF_INET, address, &in.sin_addr);
	memcpy(&request.ifr_addr, &in, sizeof(in));
	if (ioctl(sock, SIOCSIFADDR, &request))
		fatal("cannot set an IP address");
	request.ifr_flags = IFF_UP;
	if (ioctl(sock, SIOCSIFFLAGS, &request))
		fatal("cannot bring the network up");
}

void start_loopback(void)
{
	int sock = socket(AF_INET, SOCK_DGRAM, 0);

	if (sock < 0)
		fatal("the kernel needs CONFIG_NET and CONFIG_INET");
	bring_up(sock, "lo", "127.0.0.1");
	close(sock);
}

int start_network(void)
{
	int card, sock = socket(AF_INET, SOCK_DGRAM, 0);
	struct ifreq request = { .ifr_name = "eth0" };

	if (ioctl(sock, SIOCGIFHWADDR, &request)) {
		close(sock);
		return -1;
	}
	card = request.ifr_hwaddr.sa_data[5];

	bring_up(sock, "eth0", "10.0.2.15");

	/* A packet sent before the link is up is lost, and resent only late. */
	while (!ioctl(sock, SIOCGIFFLAGS, &request) &&
	       !(request.ifr_flags & IFF_RUNNING))
		usleep(1000);
	close(sock);
	return card;
}

bool host_is_reachable(void)
{
	struct sockaddr_in host = { .sin_family = AF_INET, .sin_port = 1 };
	int sock = socket(AF_INET, SOCK_DGRAM, 0);
	bool has_route;

	/* This only looks up the route, and sends nothing. */
	inet_pton(AF_INET, "10.0.2.2", &host.sin_addr);
	has_route = !connect(sock, (struct sockaddr *)&host, sizeof(host)) ||
		    errno != ENETUNREACH;
	close(sock);
	return has_route;
}
