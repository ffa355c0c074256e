import { type LookupAddress, lookup } from 'node:dns';
import { isIP, type LookupFunction } from 'node:net';
import ipaddr from 'ipaddr.js';
import { HttpFailure } from './types.js';

/** Whether an IP address is anything but a public one: loopback, private, link-local, reserved and so on. */
export function isPrivateAddress(address: string): boolean {
  const parsed = ipaddr.process(address);
  // A NAT64 address stands for the IPv4 address in its last four bytes.
  const meant = parsed.range() === 'rfc6052' ? ipaddr.fromByteArray(parsed.toByteArray().slice(12)) : parsed;
  return meant.range() !== 'unicast';
}

function refusal(hostname: string): HttpFailure {
  return new HttpFailure(
    'refused',
    `${hostname} is a loopback or private address learnt from the network; pass --allow-private to use it`,
  );
}

/** Resolves a name for a connection, so that the address checked is the address used. */
export const lookupPublic: LookupFunction = (hostname, options, done) => {
  lookup(hostname, { ...options, all: true }, (error, addresses: LookupAddress[]) => {
    if (error) done(error, '');
    else if (addresses.some(({ address }) => isPrivateAddress(address))) done(refusal(hostname), '');
    else if (options.all) done(null, addresses);
    else done(null, addresses[0].address, addresses[0].family);
  });
};

/**
 * Refuses the private addresses that `lookupPublic` never sees: those written as numbers, and names that a proxy
 * will resolve. A name that only the proxy knows is left to the proxy.
 */
export async function refusePrivate(url: URL, proxied: boolean): Promise<void> {
  const hostname = url.hostname.replace(/^\[|\]$/g, '');
  if (isIP(hostname)) {
    if (isPrivateAddress(hostname)) throw refusal(hostname);
  } else if (proxied) {
    const error = await new Promise((done) => lookupPublic(hostname, {}, done));
    if (error instanceof HttpFailure) throw error;
  }
}
