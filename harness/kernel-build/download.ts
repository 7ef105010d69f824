import {createHash} from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import {text} from 'node:stream/consumers';
import {pipeline} from 'node:stream/promises';
import {fileURLToPath} from 'node:url';
import {EnvHttpProxyAgent, fetch} from 'undici';
import {BuildError, messageOf} from '../errors.js';
import type {Listener} from '../events.js';
import {inherited} from '../host/environment.js';
import {createAtomic} from '../host/files.js';
import {cachePath} from '../host/paths.js';

export type DownloadOptions = {
	line: string;
	/** The URL or the local folder that holds the line's tarballs and their sha256sums.asc. */
	mirror?: string;
	folder?: string;
	listener: Listener;
};

/**
 * Downloads the line's newest release and checks its published SHA-256. An earlier download is used instead, if any.
 */
export const downloadRelease = async ({
	line,
	mirror = process.env.AUFAIR_KERNEL_MIRROR || `https://cdn.kernel.org/pub/linux/kernel/v${line.split('.')[0]}.x`,
	folder = cachePath('downloads'),
	listener,
}: DownloadOptions): Promise<string> => {
	const present = newest(line, fs.existsSync(folder) ? fs.readdirSync(folder) : []);
	if (present !== undefined) {
		return path.join(folder, present);
	}

	const list = await text(await get(`${mirror}/sha256sums.asc`, line));
	const sums = new Map([...list.matchAll(/^([\da-f]{64}) +(\S+)/gm)].map(([, sum, name = '']) => [name, sum]));
	const name = newest(line, [...sums.keys()]);
	if (name === undefined) {
		throw new BuildError(`${mirror}/sha256sums.asc lists no ${line} release. Give a tree with --source.`);
	}

	listener({type: 'stage', title: `Downloading ${name}`});
	const file = path.join(folder, name);
	await createAtomic(file, async temporary => {
		const actual = await save(`${mirror}/${name}`, line, temporary, listener);
		if (actual !== sums.get(name)) {
			throw new BuildError(
				`${name} has the checksum ${actual}, not the published ${sums.get(name)}. It was deleted.`,
			);
		}
	});
	return file;
};

const save = async (url: string, line: string, file: string, listener: Listener): Promise<string> => {
	const body = await get(url, line);
	const hash = createHash('sha256');
	let bytes = 0;
	await pipeline(async function* () {
		for await (const chunk of body) {
			hash.update(chunk);
			bytes += chunk.length;
			listener({type: 'progress', detail: `${Math.round(bytes / 1e6)} MB`});
			yield chunk;
		}
	}, fs.createWriteStream(file)).catch((error: unknown) => {
		throw new BuildError(`The download of ${url} broke off: ${messageOf(error)}`);
	});
	return hash.digest('hex');
};

const get = async (url: string, line: string): Promise<AsyncIterable<Uint8Array>> => {
	const fail = (cause: string): never => {
		throw new BuildError(
			`Cannot download ${url}: ${cause}.\nInstall Debian's linux-source-${line}, or give a tree with --source.`,
		);
	};

	if (!/^https?:/i.test(url)) {
		const file = url.startsWith('file:') ? fileURLToPath(url) : url;
		const handle = await fs.promises.open(file).catch((error: unknown) => fail(messageOf(error)));
		return handle.createReadStream();
	}

	const response = await fetchThroughProxy(url).catch((error: Error) => {
		const names = Object.keys(inherited(/^https?_proxy$/i)).join(', ');
		const proxy = names && `. The proxy comes from ${names}, as a URL such as http://proxy:3128`;
		return fail(messageOf(firstCauseOf(error)) + proxy);
	});
	return response.ok ? (response.body as unknown as AsyncIterable<Uint8Array>) : fail(`HTTP ${response.status}`);
};

/** Takes http_proxy, https_proxy and no_proxy from the environment. Proxies often allow a tunnel only for https. */
const fetchThroughProxy = async (url: string): ReturnType<typeof fetch> =>
	fetch(url, {dispatcher: new EnvHttpProxyAgent({proxyTunnel: false})});

const firstCauseOf = (error: unknown): unknown =>
	error instanceof Error && error.cause !== undefined ? firstCauseOf(error.cause) : error;

const newest = (line: string, names: string[]): string | undefined => {
	const releaseName = new RegExp(String.raw`^linux-${line.replace('.', '\\.')}(?:\.(\d+))?\.tar\.xz$`);
	const point = (name: string): number => Number(releaseName.exec(name)?.[1] ?? 0);
	return names.filter(name => releaseName.test(name)).sort((a, b) => point(b) - point(a))[0];
};
