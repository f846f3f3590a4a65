import { expect, test } from 'vitest';
import { isInRanges, normalizeAddress, normalizeRange } from './addresses.ts';

test.each([
  ['203.0.113.9', '203.0.113.9/32'],
  [' 203.0.113.9/24 ', '203.0.113.0/24'],
  ['2001:DB8::1/32', '2001:db8::/32'],
  ['::ffff:203.0.113.9', '203.0.113.9/32'],
  ['::ffff:203.0.113.0/120', '203.0.113.0/24'],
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
