import type {Architecture} from './architecture.js';
import {arm64} from './arm64/index.js';
import {i386} from './i386/index.js';
import {amd64} from './x86_64/index.js';

export const architectures: readonly Architecture[] = [amd64, arm64, i386];

const names = architectures.map(({name}) => name);

/** The names of all architectures, as a phrase for messages. */
export const architectureNames = `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;

export const findArchitecture = (name: string): Architecture | undefined =>
	architectures.find(each => [each.name, ...each.aliases].includes(name.toLowerCase()));

/** Whether the host's own programs and compiler serve its guests. */
export const isNative = ({hosts}: Architecture): boolean => hosts[0] === process.arch;

/** The host's architecture if aufair supports it, and otherwise x86_64. */
export const defaultArchitecture = architectures.find(each => isNative(each)) ?? amd64;
