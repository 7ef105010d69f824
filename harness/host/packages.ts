/** Says how to install what is missing. */
import {spawnSync} from 'node:child_process';

/** Something that the Debian package of this name has. */
type Packaged = {package: string};

/** Ubuntu's archives lack these. One unknown name makes apt refuse the whole command. */
const onlyInDebian = /^linux-(source-.*|perf)$/;

/** Where a package's name differs from Debian's. */
const otherNames: Record<string, {fedora: string; arch: string}> = {
	gcc: {fedora: 'gcc libasan libubsan', arch: 'gcc'},
	'xz-utils': {fedora: 'xz', arch: 'xz'},
	'libc6-dev': {fedora: 'glibc-devel', arch: 'glibc'},
	'libc-bin': {fedora: 'glibc-common', arch: 'glibc'},
	'linux-libc-dev': {fedora: 'kernel-headers', arch: 'linux-api-headers'},
	'libelf-dev': {fedora: 'elfutils-libelf-devel', arch: 'libelf'},
	'qemu-system-arm': {fedora: 'qemu-system-aarch64', arch: 'qemu-system-aarch64'},
	'gcc-aarch64-linux-gnu': {fedora: 'gcc-aarch64-linux-gnu', arch: 'aarch64-linux-gnu-gcc'},
	'musl-tools': {fedora: 'musl-gcc musl-libc-static', arch: 'musl'},
	'busybox-static': {fedora: 'busybox', arch: 'busybox'},
	'dropbear-bin': {fedora: 'dropbear', arch: 'dropbear'},
	'linux-perf': {fedora: 'perf', arch: 'perf'},
	procps: {fedora: 'procps-ng', arch: 'procps-ng'},
};

/** Neither Fedora nor Arch has these. */
const withoutEquivalent = /^(linux-source-.*|rt-app|apt|dpkg|.*-cross|gcc-i686-.*)$/;

const namesOf = (absent: Packaged[]): string[] => [...new Set(absent.map(item => item.package))];

const isKnownToApt = (name: string): boolean =>
	spawnSync('apt-cache', ['show', name], {stdio: 'ignore', timeout: 60_000}).status === 0;

/** The packages to give to this host's apt. */
export const aptPackages = (absent: Packaged[]): string[] =>
	namesOf(absent).filter(name => !onlyInDebian.test(name) || isKnownToApt(name));

/** Returns a command for each family of systems, ready to paste. It is empty if no package would help. */
export const installAdvice = (absent: Packaged[]): string => {
	const sudo = process.getuid?.() === 0 ? '' : 'sudo ';
	const packagesOn = (system: 'fedora' | 'arch'): string[] =>
		namesOf(absent)
			.filter(name => !withoutEquivalent.test(name))
			.map(name => otherNames[name]?.[system] ?? name);
	const commands: Array<[system: string, command: string, packages: string[]]> = [
		['Debian, Ubuntu', 'apt-get install --no-install-recommends', aptPackages(absent)],
		['Fedora', 'dnf install', packagesOn('fedora')],
		['Arch', 'pacman -S --needed', packagesOn('arch')],
	];
	return commands
		.filter(([, , packages]) => packages.length > 0)
		.map(([system, command, packages]) => `  ${`${system}:`.padEnd(16)}${sudo}${command} ${packages.join(' ')}`)
		.join('\n');
};
