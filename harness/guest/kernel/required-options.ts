import type {Architecture} from '../../../qemu/architectures/architecture.js';
import type {KernelOptions} from '../../kernel-build/config-fragment.js';

/** What the guest and the R and T tests need, built in. Of `A|B`, one is enough. */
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

/** Old kernels always have these, and no option for them. */
const neededIfOffered = ['TTY', 'MULTIUSER', 'POSIX_TIMERS'];

/** The options that a kernel's .config lacks, as a user would look for them. */
export const missingOptions = (config: KernelOptions, {neededOptions}: Architecture): string[] => {
	const valueOf = (name: string): string | undefined => config.get(`CONFIG_${name}`);
	const describe = (name: string): string => `CONFIG_${name}${valueOf(name) === 'm' ? ' (a module)' : ''}`;
	return [...needed, ...neededOptions, ...neededIfOffered.filter(name => valueOf(name) !== undefined)]
		.map(choice => choice.split('|'))
		.filter(names => names.every(name => valueOf(name) !== 'y'))
		.map(names => names.map(name => describe(name)).join(' or '));
};
