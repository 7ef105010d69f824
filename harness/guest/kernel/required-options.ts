import type {Architecture} from '../../../qemu/architectures/architecture.js';
import type {KernelOptions} from '../../kernel-build/config-fragment.js';

/** The guest and the tests of the exercise's rules need these options built in. `A|B` means that either is enough. */
const needed = [
	'SCHED_AUFAIR',
	'PRINTK',
	'BLK_DEV_INITRD',
	'BINFMT_ELF',
	'UNIX98_PTYS',
	'PROC_FS',
	'SYSFS',
	'PCI',
	'NET',
	'INET',
	'VIRTIO_NET|E1000',
	'VIRTIO_PCI|E1000',
	'FUTEX',
	'HIGH_RES_TIMERS',
];

/** Old kernels always have these features, and no option for them. */
const neededIfOffered = ['TTY', 'MULTIUSER', 'POSIX_TIMERS'];

/** Lists the required options that a .config lacks, under the names that a user would search for. */
export const missingOptions = (config: KernelOptions, {neededOptions}: Architecture): string[] => {
	const valueOf = (name: string): string | undefined => config.get(`CONFIG_${name}`);
	const describe = (name: string): string => `CONFIG_${name}${valueOf(name) === 'm' ? ' (a module)' : ''}`;
	return [...needed, ...neededOptions, ...neededIfOffered.filter(name => valueOf(name) !== undefined)]
		.map(choice => choice.split('|'))
		.filter(names => names.every(name => valueOf(name) !== 'y'))
		.map(names => names.map(name => describe(name)).join(' or '));
};
