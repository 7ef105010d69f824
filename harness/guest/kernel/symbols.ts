import {inspectImage} from '../../../qemu/image/inspect.js';
import {lookupLimits, runProgram} from '../../../qemu/processes/subprocess.js';
import {findBuildArtifact} from './build-artifacts.js';

/** Maps the addresses of a kernel's functions to their names, and back. */
export class Symbols {
	readonly #functions: Array<{address: bigint; name: string}>;

	/** `listing` is what nm prints, or /proc/kallsyms. */
	constructor(listing: string) {
		this.#functions = [...listing.matchAll(/^([\da-f]+) [tTW] (\S+)/gm)]
			.map(([, address, name = '']) => ({address: BigInt(`0x${address}`), name}))
			.sort((a, b) => Number(a.address - b.address));
	}

	nameOf(address: bigint): string | undefined {
		const found = this.#functions.findLast(each => each.address <= address);
		return found && address - found.address < 0x4000n ? found.name : undefined;
	}

	addressOf(name: string): bigint | undefined {
		return this.#functions.find(each => each.name === name)?.address;
	}
}

/** Finds the vmlinux that an image was made from, if it is still there and has not been rebuilt since. */
export const vmlinuxOf = async (image: string): Promise<string | undefined> => {
	const file = findBuildArtifact(image, 'vmlinux');
	const {version} = await inspectImage(image);
	const isSameBuild =
		file &&
		!(await runProgram('grep', ['-qF', '-e', version, file], {reject: false, env: {LC_ALL: 'C'}}, lookupLimits))
			.failed;
	return isSameBuild ? file : undefined;
};

export const symbolsIn = async (vmlinux: string): Promise<Symbols> =>
	new Symbols((await runProgram('nm', [vmlinux], {reject: false}, lookupLimits)).stdout ?? '');

/** A function as it is in the source, and a line of it, such as `kernel/sched/aufair.c:120`. */
export type Place = {name: string; line: string};

/**
 * Resolves each address to its place, if it has debug information. Where functions were inlined, that is the innermost
 * one in a C file, since a fault in a header's helper is its caller's.
 */
export const placesAt = async (vmlinux: string, addresses: bigint[]): Promise<Array<Place | undefined>> => {
	const input = addresses.map(address => `${address.toString(16)}\n`).join('');
	const args = ['--addresses', '--functions', '--inlines', '-e', vmlinux];
	const {stdout = ''} = await runProgram('addr2line', args, {input, reject: false}, lookupLimits);
	const [, ...answers] = stdout.split(/^0x[\da-f]+\n/m);
	return answers.map(answer => {
		const places = [...answer.matchAll(/^(\w+).*\n([^?\n]+:[1-9]\d*)/gm)].map(([, name = '', line = '']) => ({
			name,
			line: line.replace(/^.*\/\.\.\/|^.*?\/(?=(kernel|arch|include|mm|fs|lib|net|init|drivers)\/)/, ''),
		}));
		return places.find(({line}) => /\.c:\d+$/.test(line)) ?? places[0];
	});
};
