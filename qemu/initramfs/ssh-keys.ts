import {generateKeyPairSync, randomBytes} from 'node:crypto';

/** One boot's throwaway keys. They exist only in memory and in that guest. */
export type Keys = {
	/** The host key in dropbear's format. */
	hostPrivate: Buffer;
	/** The public host key as the server presents it. The client accepts no other. */
	hostPublic: Buffer;
	/** The client's private key in OpenSSH's format. */
	clientPrivate: string;
	/** The client's public key, as a line for authorized_keys. */
	clientPublic: string;
};

const algorithm = 'ssh-ed25519';

// ssh2's own generator drops a public key's leading zero bytes, which spoils one key in 256.
export const createKeys = (): Keys => {
	const host = createPair();
	const client = createPair();
	const check = randomBytes(4);
	const secret = Buffer.concat([check, check, strings(algorithm, client.rawPublic, client.rawPair, '')]);
	const padding = Buffer.from(Array.from({length: -secret.length & 7}, (_, index) => index + 1));
	const body = Buffer.concat([
		Buffer.from('openssh-key-v1\0'),
		strings('none', 'none', ''),
		uint32(1),
		strings(strings(algorithm, client.rawPublic), Buffer.concat([secret, padding])),
	]);
	const armour = (edge: string): string => `-----${edge} OPENSSH PRIVATE KEY-----\n`;
	return {
		hostPrivate: strings(algorithm, host.rawPair),
		hostPublic: strings(algorithm, host.rawPublic),
		clientPrivate: `${armour('BEGIN')}${body.toString('base64')}\n${armour('END')}`,
		clientPublic: `${algorithm} ${strings(algorithm, client.rawPublic).toString('base64')}\n`,
	};
};

const createPair = (): {rawPublic: Buffer; rawPair: Buffer} => {
	const {publicKey, privateKey} = generateKeyPairSync('ed25519', {
		publicKeyEncoding: {type: 'spki', format: 'der'},
		privateKeyEncoding: {type: 'pkcs8', format: 'der'},
	});
	// Both encodings end in the raw key.
	const rawPublic = publicKey.subarray(-32);
	return {rawPublic, rawPair: Buffer.concat([privateKey.subarray(-32), rawPublic])};
};

// In the ssh wire format, each string follows its length.
const strings = (...values: Array<string | Buffer>): Buffer =>
	Buffer.concat(values.flatMap(value => [uint32(value.length), Buffer.from(value)]));

const uint32 = (value: number): Buffer => {
	const bytes = Buffer.alloc(4);
	bytes.writeUInt32BE(value);
	return bytes;
};
