import {once} from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import {execaSync} from 'execa';
import {packagePath} from '../../host/paths.js';

const cache = path.join(execaSync('npm', ['config', 'get', 'cache']).stdout, '_cacache/content-v2/sha512');

const locked = Object.entries(JSON.parse(fs.readFileSync(packagePath('package-lock.json'), 'utf8')).packages)
	.filter(([place]) => place !== '')
	.map(([place, entry]) => {
		const name = entry.name ?? place.split('node_modules/').at(-1);
		const hex = Buffer.from(entry.integrity.replace('sha512-', ''), 'base64').toString('hex');
		const file = path.join(cache, hex.slice(0, 2), hex.slice(2, 4), hex.slice(4));
		return {...entry, name, file, url: `/${name}/-/${path.basename(name)}-${entry.version}.tgz`};
	});

/** Whether npm's cache has the tarballs of all locked packages, as it does after `npm ci`. */
export const canServePackages = locked.every(({optional, file}) => optional || fs.existsSync(file));

/** Serves the locked packages on loopback. Resolves to an environment in which npm knows no other server. */
export const startRegistry = async (t, home) => {
	const server = http.createServer(({url}, response) => {
		const tarball = locked.find(entry => entry.url === url && fs.existsSync(entry.file));
		const name = decodeURIComponent(url.slice(1));
		const versions = locked.filter(entry => entry.name === name).map(manifestOf);
		if (tarball) {
			response.end(fs.readFileSync(tarball.file));
		} else if (versions.length > 0) {
			response.end(JSON.stringify({name, 'dist-tags': {}, versions: Object.fromEntries(versions)}));
		} else {
			response.writeHead(404).end();
		}
	});
	const manifestOf = entry => [
		entry.version,
		{...entry, dist: {tarball: address + entry.url, integrity: entry.integrity}},
	];
	await once(server.listen(0, '127.0.0.1'), 'listening');
	t.teardown(() => server.close().closeAllConnections());
	const address = `http://127.0.0.1:${server.address().port}`;

	// ssh2 has optional C++, for which node-gyp would download headers.
	const settings = {
		registry: address,
		dist_url: address,
		noproxy: '127.0.0.1',
		audit: 'false',
		update_notifier: 'false',
	};
	return {
		HOME: home,
		PATH: process.env.PATH.split(':')
			.filter(folder => !folder.includes('node_modules'))
			.join(':'),
		...Object.fromEntries(Object.entries(settings).map(([name, value]) => [`npm_config_${name}`, value])),
	};
};
