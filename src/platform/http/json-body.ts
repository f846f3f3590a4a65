import { isUtf8 } from 'node:buffer';
import type { FastifyRequest } from 'fastify';
import { isSafeNumber, LosslessNumber, parse } from 'lossless-json';
import { AppError, type ErrorCode, invalidField } from '../errors.ts';
import type { App } from './app.ts';

export const JSON_TYPE = 'application/json; charset=utf-8';

const MAX_DEPTH = 64;

function checkText(text: string, field: string, code: ErrorCode): void {
  if (text.includes('\0')) throw invalidField(field, 'must not hold a NUL character', code);
  if (!text.isWellFormed()) throw invalidField(field, 'must not hold half of a surrogate pair', code);
}

/** Refuses what PostgreSQL cannot store and what could harm the code that walks the value. */
export function checkStorable(value: unknown, code: ErrorCode, path: string = '', depth: number = 1): void {
  const field = path.slice(0, 200) || 'The body';
  if (typeof value === 'string') checkText(value, field, code);
  if (typeof value === 'number' && !Number.isFinite(value))
    throw invalidField(field, 'is out of range', code);
  if (typeof value !== 'object' || value === null) return;
  if (depth > MAX_DEPTH) throw invalidField(field, `is nested deeper than ${MAX_DEPTH} levels`, code);

  if (Array.isArray(value)) {
    for (const [index, child] of value.entries()) checkStorable(child, code, `${path}[${index}]`, depth + 1);
    return;
  }
  for (const [name, child] of Object.entries(value)) {
    checkText(name, 'A field name', code);
    if (name === '__proto__') throw invalidField(field, 'must not have a field named __proto__', code);
    checkStorable(child, code, path ? `${path}.${name}` : name, depth + 1);
  }
}

export function looksLikeJson(bytes: Buffer): boolean {
  return /^\uFEFF?\s*\{\s*["}]/.test(bytes.toString('utf8', 0, 64));
}

/** An empty body counts as `{}`. */
export function parseJsonBody(bytes: Buffer): unknown {
  if (!isUtf8(bytes)) throw new AppError('invalid_json', 'The body is not valid JSON: it must be UTF-8');
  const text = bytes.toString('utf8').replace(/^\uFEFF/, '');
  if (text.trim() === '') return {};

  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    // The parser's own message quotes the body, which may hold a password.
    const position = /at position \d+/.exec(String(error))?.[0];
    throw new AppError('invalid_json', position && `The body is not valid JSON ${position}`);
  }
  checkStorable(value, 'invalid_body');
  return value;
}

/** False proves that JSON.parse rounds nothing in this text. */
export function mayHoldLongNumbers(json: string): boolean {
  return /[\d.]{16}|[:,[\s]-?[\d.]{1,15}e-?\d{3}/i.test(json);
}

/** Parses JSON, with a LosslessNumber for each number that JavaScript would round. */
export function parseExactly(json: string): unknown {
  return parse(json, undefined, {
    parseNumber: (text) => (isSafeNumber(text) ? Number(text) : new LosslessNumber(text)),
    onDuplicateKey: ({ newValue }) => newValue,
  });
}

export function parseExactJsonBody(bytes: Buffer): unknown {
  const rounded = parseJsonBody(bytes);
  const text = bytes.toString('utf8').trim();
  return mayHoldLongNumbers(text) ? parseExactly(text) : rounded;
}

/** Scripts often send JSON under a default content type, so the type is not held against them. */
export function acceptJson(scope: App, read: (bytes: Buffer) => unknown): void {
  scope.removeAllContentTypeParsers();
  for (const type of ['application/json', '*']) {
    scope.addContentTypeParser(type, { parseAs: 'buffer' }, async (_request: FastifyRequest, bytes: Buffer) =>
      read(bytes),
    );
  }
}
