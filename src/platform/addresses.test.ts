import { expect, test } from 'vitest';
import { isInRanges, isPublicAddress, normalizeAddress, normalizeRange } from './addresses.ts';

test.each([
  ['203.0.113.9', '203.0.113.9/32'],
  [' 203.0.113.9/24 ', '203.0.113.0/24'],
  ['2001:DB8::1/32', '2001:db8::/32'],
  ['::ffff:203.0.113.9', '203.0.113.9/32'],
  ['::ffff:203.0.113.0/120', '203.0.113.0/24'],
  ['::1.2.3.4', '::102:304/128'],
  ['010.0.0.1', null],
  ['10.1', null],
  ['10.0.0.0/33', null],
  ['fe80::1%eth0', null],
  ['example.test', null],
])('the range %s is read as %s', (text, range) => {
  expect(normalizeRange(text)).toBe(range);
});

test.each([
  ['203.0.113.255', '203.0.113.0/24', true],
  ['203.0.114.0', '203.0.113.0/24', false],
  ['::ffff:203.0.113.9', '203.0.113.0/24', true],
  ['2001:db8:ffff::1', '2001:db8::/32', true],
  ['2001:db9::1', '2001:db8::/32', false],
  ['2001:db8::1', '0.0.0.0/0', false],
])('%s in %s: %s', (address, range, expected) => {
  expect(isInRanges(normalizeAddress(address), [range])).toBe(expected);
});

test.each(['93.184.216.34', '2606:2800:220:1::1', '::ffff:93.184.216.34'])('%s is public', (address) => {
  expect(isPublicAddress(normalizeAddress(address))).toBe(true);
});

test.each(
  `0.0.0.0 127.0.0.1 10.1.2.3 172.16.0.1 192.168.1.1 169.254.169.254 100.64.0.1 198.18.0.1 224.0.0.1 255.255.255.255
   :: ::1 ::127.0.0.1 ::ffff:10.0.0.1 fe80::1 fd00::1 fec0::1 ff02::1 64:ff9b::a00:1 2002:a00:1::1 2001::1`.split(
    /\s+/,
  ),
)('%s is not public', (address) => {
  expect(isPublicAddress(normalizeAddress(address))).toBe(false);
});
