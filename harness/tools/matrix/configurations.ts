import path from 'node:path';
import type {BuildOptions} from '../../kernel-build/index.js';
import {defaultOut, packagePath} from '../../host/paths.js';

/** Each of these is the default kernel plus the fragment of that name in configs/. */
const fragments = ['uniprocessor', 'preempt', 'hz100', 'groups', 'debug', 'tickless', 'large', 'plain'];

/** Each of these is the default configuration on another kernel line or architecture. */
const ports: Record<string, BuildOptions> = {'linux-7.3': {linux: '7.3'}, arm64: {arch: 'arm64'}, i386: {arch: 'i386'}};

export const configurations = [...fragments, ...Object.keys(ports)];

export const configOf = (name: string): string => packagePath('harness/tools/matrix/configs', `${name}.config`);
export const outOf = (name: string): string => path.join(defaultOut, 'matrix', name);
export const buildOptionsOf = (name: string): BuildOptions => ({
	out: outOf(name),
	...(ports[name] ?? {configs: [configOf(name)]}),
});
