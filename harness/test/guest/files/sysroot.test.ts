import fs from 'node:fs';
import path from 'node:path';
import {execa} from 'execa';
import {arm64} from '../../../../qemu/architectures/arm64/index.js';
import {prepareSysroot, guestPackages, sysrootFolder} from '../../../guest/files/sysroot.js';
import {scratch, writeFiles} from '../../helpers/files.js';
import {testWith} from '../../helpers/skip.js';

/** Builds a repository of invented packages in a folder, and makes it apt's only source. */
const setUpRepository = async (t, packages) => {
	const folder = scratch(t);
	let index = '';
	for (const [name, depends] of Object.entries(packages)) {
		const fields = [
			`Package: ${name}`,
			'Version: 1',
			'Architecture: arm64',
			'Maintainer: none',
			'Description: none',
		];
		const control = `${[...fields, ...(depends ? [`Depends: ${depends}`] : [])].join('\n')}\n`;
		const contents = writeFiles(path.join(folder, name), {'DEBIAN/control': control, [`usr/${name}`]: name});
		await execa('dpkg-deb', ['--build', contents]);
		const {stdout: sum} = await execa('sha256sum', [`${contents}.deb`]);
		const {size} = fs.statSync(`${contents}.deb`);
		index += `${control}Filename: ./${name}.deb\nSize: ${size}\nSHA256: ${sum.slice(0, 64)}\n\n`;
	}

	writeFiles(folder, {
		Packages: index,
		'sources.list': `deb [trusted=yes] copy:${folder} ./\n`,
		'apt.conf': `Dir::Etc { sourcelist "${folder}/sources.list"; sourceparts "-"; }; APT::Sandbox::User "root";`,
	});
	Object.assign(process.env, {APT_CONFIG: `${folder}/apt.conf`, XDG_CACHE_HOME: path.join(folder, 'my cache')});
};

testWith('apt-get', "a guest's packages are unpacked with what they need, and no more", async t => {
	await setUpRepository(t, {
		...Object.fromEntries(guestPackages.map(name => [name, 'needed'])),
		needed: '',
		other: '',
	});
	const root = await prepareSysroot(arm64);
	t.deepEqual(fs.readdirSync(root), ['usr']);
	t.deepEqual(fs.readdirSync(path.join(root, 'usr')).sort(), [...guestPackages, 'needed'].sort());
});

testWith('apt-get', 'a repository without the packages is reported, and leaves no sysroot', async t => {
	await setUpRepository(t, {other: ''});
	await t.throwsAsync(prepareSysroot(arm64), {name: 'BuildError', message: /programs for arm64[^]*busybox-static/});
	t.deepEqual(fs.readdirSync(path.dirname(sysrootFolder(arm64))), ['arm64.lock']);
});
