import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';

/** ipaddr.js would read `::1.2.3.4` as `::ffff:1.2.3.4`, which is another address. */
function withoutDots(address: string): string {
  return address.includes(':') ? new URL(`http://[${address}]`).hostname.slice(1, -1) : address;
}

/** An address in its usual spelling, with IPv4-mapped IPv6 read as IPv4. Null for anything else. */
export function normalizeAddress(text: string | undefined): string | null {
  // Node's check comes first because ipaddr.js also reads octal and shortened IPv4.
  const family = isIP(text ?? '');
  if (text === undefined || family === 0) return null;
  return family === 4 ? text : ipaddr.process(withoutDots(text.replace(/%.*/, ''))).toString();
}

/** A CIDR range or a single address, as `network/bits`. Null for anything else. */
export function normalizeRange(text: string): string | null {
  const [, host = '', length] = /^([^/%]+)(?:\/(\d{1,3}))?$/.exec(text.trim()) ?? [];
  if (isIP(host) === 0) return null;
  let address = ipaddr.parse(withoutDots(host));
  const width = address.kind() === 'ipv4' ? 32 : 128;
  let bits = length === undefined ? width : Number(length);
  if (bits > width) return null;
  if (address instanceof ipaddr.IPv6 && address.isIPv4MappedAddress() && bits >= 96) {
    address = address.toIPv4Address();
    bits -= 96;
  }
  const family = address.kind() === 'ipv4' ? ipaddr.IPv4 : ipaddr.IPv6;
  return `${family.networkAddressFromCIDR(`${address}/${bits}`)}/${bits}`;
}

/** Takes a normalized address and normalized ranges. */
export function isInRanges(address: string, ranges: readonly string[]): boolean {
  const parsed = ipaddr.parse(address);
  return ranges.some((range) => {
    const [network, bits] = ipaddr.parseCIDR(range);
    return network.kind() === parsed.kind() && parsed.match(network, bits);
  });
}

/** What to count a client under. One IPv6 customer has a whole /64, and could change address on every request. */
export function networkOf(address: string | null): string {
  return (address?.includes(':') ? normalizeRange(`${address}/64`) : address) ?? 'unknown';
}

/** Whether a normalized address is on the open internet: not private, local, reserved, or a tunnel to such. */
export function isPublicAddress(address: string): boolean {
  const parsed = ipaddr.parse(address);
  return parsed.range() === 'unicast' && (parsed.kind() === 'ipv4' || isInRanges(address, ['2000::/3']));
}
