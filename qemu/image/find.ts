import fs from 'node:fs';
import path from 'node:path';
import type {Architecture} from '../architectures/architecture.js';
import {architectures, defaultArchitecture} from '../architectures/index.js';
import {ImageError} from '../errors.js';
import {isElf} from './elf.js';
import {architectureOfElf, readKernelFile, refuseOtherArchitectures} from './header.js';

/** The name of an architecture's image, such as `bzImage`. */
export const imageName = ({image}: Architecture): string => path.basename(image);

/** The paths at which a build may leave its image, relative to the folder that holds vmlinux. */
const imagePaths = [...architectures.map(each => imageName(each)), ...architectures.map(({image}) => image)];

/** Resolves the path of an image, a built tree or a vmlinux to the absolute path of the bootable image. */
export const findImage = async (given: string): Promise<string> => {
	const isFolder = fs.statSync(given, {throwIfNoEntry: false})?.isDirectory();
	const isVmlinux =
		!isFolder && path.basename(given).startsWith('vmlinux') && isElf((await readKernelFile(given)).bytes);
	if (!isFolder && !isVmlinux) {
		return path.resolve(given);
	}

	const folder = isFolder ? given : path.dirname(given).replace(/arch\/\w+\/boot\/compressed$/, '');
	const vmlinux = isFolder ? path.join(folder, 'vmlinux') : given;
	const start = fs.existsSync(vmlinux) ? (await readKernelFile(vmlinux)).bytes : Buffer.alloc(0);
	refuseOtherArchitectures(given, start);
	// A tree that was built for two architectures has the vmlinux of the later build.
	const likely = architectureOfElf(start) ?? defaultArchitecture;
	const files = [imageName(likely), likely.image, ...imagePaths].map(relative => path.resolve(folder, relative));
	const image = files.find(file => fs.existsSync(file));
	if (image === undefined) {
		const advice = `Build it with: make ${imageName(likely)}`;
		throw new ImageError(`${given} has no ${likely.image}, which is what boots. ${advice}`);
	}

	return image;
};
