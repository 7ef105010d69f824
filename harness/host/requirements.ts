import {accessSync, constants, existsSync, statSync} from 'node:fs';
import path from 'node:path';
import {debianSource, defaultLineName} from '../../kernel-patch/lines/index.js';
import type {Architecture} from '../../qemu/architectures/architecture.js';
import {defaultArchitecture, isNative} from '../../qemu/architectures/index.js';
import {HostError} from '../errors.js';
import {installAdvice} from './packages.js';

/** What a tool is needed for. The tools for `compile` are needed both to build and to boot. */
export type Purpose = 'compile' | 'build' | 'boot' | 'sandbox' | 'grade' | 'source' | 'develop';

export type Requirement = {
	/** A program on PATH, or an absolute path. */
	name: string;
	/** The Debian package that has it. */
	package: string;
	purpose: Purpose;
};

/** Returns the prefix of the compiler and binutils for an architecture, such as `aarch64-linux-gnu-`. */
export const toolPrefix = (architecture: Architecture): string =>
	isNative(architecture) ? '' : `${architecture.debian.triplet}-`;

export const crossCompilerPackage = ({debian}: Architecture): string => `gcc-${debian.triplet.replace('_', '-')}`;

const needs = (purpose: Purpose, packages: Record<string, string>): Requirement[] =>
	Object.entries(packages).map(([name, debian]) => ({name, package: debian, purpose}));

export const sandboxProgram: Requirement = {name: 'bwrap', package: 'bubblewrap', purpose: 'sandbox'};

export const requirementsOf = (architecture: Architecture): Requirement[] => [
	...needs('compile', {gcc: 'gcc', as: 'binutils', ld: 'binutils', setpriv: 'util-linux', flock: 'util-linux'}),
	...needs('build', {
		make: 'make',
		flex: 'flex',
		bison: 'bison',
		bc: 'bc',
		perl: 'perl',
		lz4: 'lz4',
		xz: 'xz-utils',
		tar: 'tar',
		objcopy: 'binutils',
		'/usr/include/stdio.h': 'libc6-dev',
		'/usr/include/linux/types.h': 'linux-libc-dev',
		'/usr/include/gelf.h': 'libelf-dev',
	}),
	...needs('boot', {[architecture.qemu.program]: architecture.qemu.package}),
	...(isNative(architecture) ? forNativeGuests : forForeignGuests(architecture)),
	sandboxProgram,
	...needs('grade', {patch: 'patch'}),
	...needs('source', {[debianSource(defaultLineName)]: `linux-source-${defaultLineName}`}),
	...needs('develop', {
		git: 'git',
		tmux: 'tmux',
		ccache: 'ccache',
		zip: 'zip',
		bzip2: 'bzip2',
		chromium: 'chromium',
		gdb: 'gdb',
		hackbench: 'rt-tests',
		'rt-app': 'rt-app',
		'stress-ng': 'stress-ng',
		perf: 'linux-perf',
		top: 'procps',
	}),
];

const forNativeGuests = needs('boot', {
	'musl-gcc': 'musl-tools',
	busybox: 'busybox-static',
	dropbear: 'dropbear-bin',
	chrt: 'util-linux',
	ldd: 'libc-bin',
});

// The programs of foreign guests are downloaded and never installed, because they would replace the host's.
const forForeignGuests = (architecture: Architecture): Requirement[] => [
	...needs('compile', {[`${toolPrefix(architecture)}gcc`]: crossCompilerPackage(architecture)}),
	...needs('boot', {
		[`/usr/${architecture.debian.triplet}/include/stdio.h`]: `libc6-dev-${architecture.debian.name}-cross`,
		readelf: 'binutils',
		'apt-get': 'apt',
		'dpkg-deb': 'dpkg',
	}),
];

export const missing = (architecture: Architecture, purposes: Purpose[]): Requirement[] =>
	requirementsOf(architecture).filter(
		({name, purpose}) => purposes.includes(purpose) && findTool(name) === undefined,
	);

export const requireTools = (purpose: Purpose, architecture = defaultArchitecture): void => {
	const absent = missing(architecture, ['compile', purpose]);
	if (absent.length > 0) {
		const names = absent.map(({name}) => name).join(', ');
		throw new HostError(`Cannot ${purpose} without ${names}.\n\n${installAdvice(absent)}`);
	}
};

/** Searches PATH, and the sbin folders that Debian leaves off it for users other than root. */
export const toolsNamed = (name: string): string[] => {
	if (path.isAbsolute(name)) {
		return existsSync(name) ? [name] : [];
	}

	return [...(process.env.PATH ?? '').split(path.delimiter), '/usr/sbin', '/sbin']
		.map(folder => path.resolve(folder, name))
		.filter(file => isExecutable(file));
};

export const findTool = (name: string): string | undefined => toolsNamed(name)[0];

const isExecutable = (file: string): boolean => {
	try {
		accessSync(file, constants.X_OK);
		return statSync(file).isFile();
	} catch {
		return false;
	}
};
